#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/core/detail/antichain.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/static/edge_choices.hpp"
#include "timon/monitor/detail/static/location_width.hpp"

namespace timon::detail {

/// A subset construction that forgets the clocks and counts the states at each location. Every
/// reach-set, also while it is being built, lies within one of the counter vectors that it finds.
class CounterAbstraction {
 public:
  /// Without `counting`, a location that is held at all counts as full, which ends sooner.
  constexpr CounterAbstraction(const FlatTables& flat, const Vector<Id>& widths, bool counting,
                               std::int64_t work)
      : flat_{flat}, widths_{widths}, counting_{counting}, work_{work} {}

  /// `countless` states if the work does not suffice.
  [[gnu::cold]] constexpr StepBound run() {
    start();
    while (!open_.empty()) {
      const Counters counters = std::move(open_.back());
      open_.pop_back();
      for (Id column = 0; column < flat_.scalars.columns && work_ > 0; ++column) {
        step(counters, column);
      }
      if (work_ <= 0 || bound_.states == countless) return {};
    }
    return bound_;
  }

 private:
  /// By location. Within a step, a second half says where a state with all clocks at 0 arrived:
  /// that is one state, however many edges lead to it.
  using Counters = Vector<Id>;

  [[nodiscard]] constexpr std::size_t locations() const { return widths_.size(); }

  constexpr void start() {
    Counters arrivals(2 * locations());
    unsigned settled = 0;
    for (const Id id : flat_.initial) {
      arrivals[locations() + id] = 1;
      if (flat_.locations[id].immortal) settled |= flat_.locations[id].side;
    }
    record(std::move(arrivals), settled);
  }

  [[gnu::cold]] constexpr void step(const Counters& counters, Id column) {
    constexpr std::size_t most_outcomes = 64;
    Vector<Counters> outcomes(1, Counters(2 * locations()));
    std::uint64_t edge_tests = 0;
    for (std::size_t id = 0; id < locations() && work_ > 0; ++id) {
      if (counters[id] == 0) continue;
      const auto row = flat_.rows[id * flat_.scalars.columns + column];
      const std::int64_t edges = row.end - row.begin;
      edge_tests += std::uint64_t{counters[id]} * (row.end - row.begin);
      work_ -= edges * (counting_ ? edges : 1);
      Id left = counters[id];
      if (counting_ && edges > 1) {
        const Vector<EdgeSet> choices = edge_choices(flat_, row);
        while (left > 0 && choices.size() > 1 && outcomes.size() < most_outcomes && work_ > 0) {
          outcomes = branch(outcomes, row, choices);
          --left;
        }
      }
      if (left == 0) continue;
      for (Counters& arrivals : outcomes) fire(row, all_edges, left, arrivals);
    }
    bound_.edge_tests = greater(bound_.edge_tests, edge_tests);
    for (Counters& arrivals : outcomes) record(std::move(arrivals), 0);
  }

  /// The outcomes after one more state has made each of its `choices`.
  constexpr Vector<Counters> branch(const Vector<Counters>& outcomes, tables_v1::Range<Id> row,
                                    const Vector<EdgeSet>& choices) {
    Vector<Counters> results;
    for (const Counters& before : outcomes) {
      for (const EdgeSet choice : choices) {
        Counters after = before;
        fire(row, choice, 1, after);
        add_if_maximal(after, results);
      }
    }
    return results;
  }

  constexpr void fire(tables_v1::Range<Id> row, EdgeSet chosen, Id states,
                      Counters& arrivals) const {
    for (Id k = 0; k < row.end - row.begin; ++k) {
      if ((chosen >> (k % 64) & 1U) == 0) continue;
      const auto& edge = flat_.edges[row.begin + k];
      if (keeps_a_clock(edge)) {
        arrivals[edge.target] = lesser(arrivals[edge.target] + states, widths_[edge.target]);
      } else {
        arrivals[locations() + edge.target] = 1;
      }
    }
  }

  [[nodiscard]] constexpr bool keeps_a_clock(const tables_v1::Edge<Id>& edge) const {
    for (Id x = 0; x < flat_.locations[edge.target].clocks; ++x) {
      if (flat_.origins[edge.origins + x] != 0) return true;
    }
    return false;
  }

  /// States of the `settled` sides are counted, but are never stepped.
  constexpr void record(Counters counters, unsigned settled) {
    std::uint64_t total = 0;
    for (std::size_t id = 0; id < locations(); ++id) {
      const Id arrived = counters[id] + counters[locations() + id];
      counters[id] = counting_ || arrived == 0 ? lesser(arrived, widths_[id]) : widths_[id];
      total += counters[id];
      if ((flat_.locations[id].side & settled) != 0) counters[id] = 0;
    }
    counters.resize(locations());
    bound_.states = greater(bound_.states, saturated(total));
    if (add_if_maximal(counters, known_)) add_if_maximal(counters, open_);
  }

  /// Removes those of `list` that lie within `counters`. False if it lies within one itself.
  constexpr bool add_if_maximal(const Counters& counters, Vector<Counters>& list) {
    work_ -= static_cast<std::int64_t>((list.size() + 8) * counters.size());
    const Counters* const cover = prune_antichain(
        list, [&](const Counters& known) { return within(counters, known); },
        [&](const Counters& known) { return within(known, counters); });
    if (cover == nullptr) list.push_back(counters);
    return cover == nullptr;
  }

  static constexpr bool within(const Counters& small, const Counters& big) {
    for (std::size_t k = 0; k < small.size(); ++k) {
      if (small[k] > big[k]) return false;
    }
    return true;
  }

  const FlatTables& flat_;
  const Vector<Id>& widths_;
  bool counting_;
  std::int64_t work_;
  Vector<Counters> known_;
  Vector<Counters> open_;
  StepBound bound_{0, 0};
};

}  // namespace timon::detail
