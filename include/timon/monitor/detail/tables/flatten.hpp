#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/analysis/detail/analysis.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/tables/automaton_pair.hpp"
#include "timon/monitor/detail/tables/table_writer.hpp"

// From automata and their non-empty states to the tables.
namespace timon::detail {

/// The locations of one automaton that a monitor can be in.
class SideLayout {
 public:
  /// With `collapse`, one location stands for all that have no bad prefix.
  [[gnu::cold]] constexpr SideLayout(const Analysis& analysis, bool collapse, Id first)
      : analysis_{analysis},
        numbers_(analysis.graph.nodes.size(), no_id),
        first_{first},
        collapse_{collapse} {
    for (Id node = 0; node < numbers_.size(); ++node) {
      if (analysis.starts_at(node)) reach(node);
    }
    initial_count_ = count(nodes_);
    for (std::size_t next = 0; next < nodes_.size(); ++next) {
      if (nodes_[next] == no_id) continue;
      for (const Id arc : analysis.graph.nodes[nodes_[next]].outgoing) {
        reach(analysis.graph.arcs[arc].target);
      }
    }
  }

  /// In the order of the tables, the initial ones first; `no_id` for the absorbing one.
  [[nodiscard]] constexpr const Vector<Id>& nodes() const { return nodes_; }
  [[nodiscard]] constexpr Id initial_count() const { return initial_count_; }
  [[nodiscard]] constexpr Id number(Id node) const {
    TIMON_ASSERT(numbers_[node] != no_id);
    return numbers_[node];
  }
  [[nodiscard]] constexpr bool collapsed(Id node) const {
    return collapse_ && analysis_.no_bad_prefix[node] != 0;
  }

 private:
  constexpr void reach(Id node) {
    Id& known = collapsed(node) ? absorbing_ : numbers_[node];
    if (known == no_id) {
      known = first_ + count(nodes_);
      nodes_.push_back(collapsed(node) ? no_id : node);
    }
    numbers_[node] = known;
  }

  const Analysis& analysis_;
  Vector<Id> numbers_;
  Vector<Id> nodes_;
  Id first_;
  Id initial_count_ = 0;
  Id absorbing_ = no_id;
  bool collapse_;
};

/// The tightest bounds of `guard`, whose bounds on one clock and side stand together.
constexpr Constraints guard_tests(const ClockBounds& guard) {
  Constraints tests;
  for (const ClockBound& bound : guard) {
    const Difference<Time> test{static_cast<Id>(bound.left()), static_cast<Id>(bound.right()),
                                bound.encoded()};
    if (!tests.empty() && tests.back().left == test.left && tests.back().right == test.right) {
      tests.back().bound = lesser(tests.back().bound, test.bound);
    } else {
      tests.push_back(test);
    }
  }
  return tests;
}

/// Writes the locations and rows of one automaton.
class SideFlattener {
 public:
  constexpr SideFlattener(const Automaton& automaton, const Analysis& analysis,
                          const SideLayout& layout, FlatTables& flat, TableWriter& writer)
      : automaton_{automaton}, analysis_{analysis}, layout_{layout}, flat_{flat}, writer_{writer} {}

  [[gnu::cold]] constexpr void write(std::uint8_t side, Budget& budget) {
    for (Id k = 0; k < layout_.initial_count(); ++k) {
      flat_.initial.push_back(count(flat_.locations) + k);
    }
    for (const Id node : layout_.nodes()) {
      budget.hold(2 * sizeof(TableWriter::Range) * flat_.scalars.columns);
      if (budget.exhausted()) return;
      if (node == no_id) {
        write_absorbing(side);
      } else {
        write_location(node, side);
        write_rows(analysis_.graph.nodes[node], budget);
      }
    }
  }

  constexpr Id decision(Condition condition) {
    return writer_.decision(automaton_.conditions, condition, decisions_);
  }

 private:
  [[gnu::cold]] constexpr void write_absorbing(std::uint8_t side) {
    const auto row = writer_.edges({{count(flat_.locations), always, writer_.origins({}), {}}});
    flat_.locations.push_back({writer_.zones({{}}), writer_.limits({}), 0, side, true});
    flat_.provenance.push_back({});
    for (Id column = 0; column < flat_.scalars.columns; ++column) flat_.rows.push_back(row);
  }

  [[gnu::cold]] constexpr void write_location(Id id, std::uint8_t side) {
    const Node& node = analysis_.graph.nodes[id];
    Vector<TableWriter::Range> zones;
    for (const Zone& zone : analysis_.alive[id]) {
      zones.push_back(writer_.tests(essential_constraints(zone, node.domain)));
    }
    flat_.locations.push_back({writer_.zones(zones), writer_.limits(analysis_.limits[id]),
                               static_cast<std::uint8_t>(node.dimension() - 1), side, false});
    flat_.provenance.push_back({id, node.clocks});
  }

  [[gnu::cold]] constexpr void write_rows(const Node& node, Budget& budget) {
    Vector<Vector<tables_v1::Edge<Id>>> rows(flat_.scalars.columns);
    for (const Id id : node.outgoing) {
      const Arc& arc = analysis_.graph.arcs[id];
      const ClockMap none;
      tables_v1::Edge<Id> edge{layout_.number(arc.target), never,
                               writer_.origins(layout_.collapsed(arc.target) ? none : arc.origins),
                               writer_.tests(guard_tests(arc.guard))};
      budget.spend(50 * rows.size());
      for (Id column = 0; column < rows.size() && !budget.exhausted(); ++column) {
        edge.condition = decision(remainder(arc.label, column, budget));
        if (edge.condition != never) rows[column].push_back(edge);
      }
    }
    for (const auto& row : rows) flat_.rows.push_back(writer_.edges(row));
  }

  /// What `label` still asks of an event in `column`.
  [[nodiscard]] constexpr Condition remainder(Condition label, Id column, Budget& budget) const {
    const Conditions& conditions = automaton_.conditions;
    if (automaton_.alphabet.exclusive()) {
      budget.spend(2 * std::size_t{flat_.scalars.columns});
      return conditions.holds_for_letter(label, column) ? always : never;
    }
    Id decided = 0;
    while ((flat_.scalars.columns >> decided) > 1) ++decided;
    return conditions.restrict(label, decided, [&](Id bit) { return (column >> bit & 1U) != 0; });
  }

  const Automaton& automaton_;
  const Analysis& analysis_;
  const SideLayout& layout_;
  FlatTables& flat_;
  TableWriter& writer_;
  Vector<Id> decisions_;
};

/// One column for each letter, or for each set of the first few propositions.
constexpr void choose_columns(const Alphabet& alphabet, std::size_t arcs, WideTables& tables) {
  constexpr std::size_t most_entries = 1U << 20U;
  tables.columns = count(alphabet.names());
  tables.column_mask = no_id;
  if (alphabet.exclusive()) return;
  Id bits = lesser<Id>(tables.columns, 6);
  while (bits > 0 && (arcs << bits) > most_entries) --bits;
  tables.columns = Id{1} << bits;
  tables.column_mask = tables.columns - 1;
}

/// Analyses both automata and lays them out for stepping.
[[gnu::cold]] constexpr Result<FlatTables> flatten(AutomatonPair& pair, const Options& options,
                                                   Budget& budget) {
  const std::array<Analysis, 2> analyses{analyse(pair.sides[0], options.divergence, budget),
                                         analyse(pair.sides[1], options.divergence, budget)};
  if (budget.exhausted()) return budget.error("the analysis");
  const SideLayout first{analyses[0], !options.keep_both_sides, 0};
  const SideLayout second{analyses[1], !options.keep_both_sides, count(first.nodes())};
  const std::array<const SideLayout*, 2> layouts{&first, &second};

  FlatTables flat;
  WideTables& scalars = flat.scalars;
  const Alphabet& alphabet = pair.sides[0].alphabet;
  scalars.alphabet = alphabet_tag(pair.inputs());
  choose_columns(alphabet, analyses[0].graph.arcs.size() + analyses[1].graph.arcs.size(), scalars);
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Node& node : analyses[side].graph.nodes) {
      flat.clocks[side] = greater(flat.clocks[side], node.dimension() - 1);
    }
    for (const Id node : layouts[side]->nodes()) {
      const std::size_t size = node == no_id ? 1 : analyses[side].graph.nodes[node].dimension();
      scalars.clocks = greater(scalars.clocks, static_cast<std::uint8_t>(size - 1));
    }
  }
  TableWriter writer{flat, budget};
  for (std::size_t side = 0; side < 2; ++side) {
    Automaton& automaton = pair.sides[side];
    SideFlattener flattener{automaton, analyses[side], *layouts[side], flat, writer};
    flattener.write(static_cast<std::uint8_t>(side + 1), budget);
    scalars.possible = flattener.decision(
        alphabet.exclusive() ? always : possible_events(alphabet, automaton.conditions));
    if (automaton.conditions.exhausted()) return labels_too_large();
  }
  if (scalars.largest_constant > 4 * max_bound) budget.note_overflow();
  if (budget.exhausted()) return budget.error("building the tables");
  TIMON_ASSERT(flat.rows.size() == flat.locations.size() * scalars.columns);
  TIMON_ASSERT(flat.provenance.size() == flat.locations.size());
  scalars.initial_count = count(flat.initial);
  scalars.ticks_per_second = pair.sides[0].ticks_per_second;
  scalars.has_assumption = pair.has_assumption;
  if (flat.initial.empty() && !pair.has_assumption) {
    return fail(Errc::not_complementary,
                {"both automata reject every word, so they are not complementary"});
  }
  return flat;
}

}  // namespace timon::detail
