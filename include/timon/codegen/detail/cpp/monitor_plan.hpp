#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "timon/codegen/detail/arena/direct_room.hpp"
#include "timon/codegen/detail/cpp/cpp_network.hpp"
#include "timon/codegen/detail/cpp/cpp_program.hpp"
#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/monitor/detail/property/compiled.hpp"
#include "timon/monitor/detail/static/static_layout.hpp"

// Which engine a generated monitor gets.
namespace timon::detail::cpp {

/// One way to monitor a property without a heap.
struct Plan {
  Cost cost{};            ///< Without the clock that a period adds.
  std::string members{};  ///< The private and then the public ones that the engine reads.

  /// Time, RAM and flash as one number, to compare plans. Flash weighs least, as controllers have
  /// most of it.
  [[nodiscard]] std::uint64_t weight() const {
    return std::uint64_t{cost.instructions} + cost.ram_bytes +
           (cost.table_bytes + cost.code_bytes) / 16;
  }
};

/// The cheapest engine that gives up neither a proved bound nor, for anything that automata can
/// follow, the earliest verdicts.
class Planner {
 public:
  /// `compiled` must outlive this. `blames` says whether counters are to find the trigger that is
  /// to blame.
  Planner(const Compiled& compiled, const Capacity& wish, bool blames)
      : compiled_{compiled},
        wish_{wish},
        gap_{greater(wish.min_gap, wish.period)},
        blames_{blames} {}

  [[nodiscard]] Result<Plan> plan() const {
    if (compiled_.held) {
      return fail(Errc::unsupported, {"a generated monitor takes samples as events, and cannot "
                                      "hold values; choose Semantics::events"});
    }
    if (compiled_.has_losses()) {
      return fail(Errc::unsupported,
                  {"a generated monitor cannot follow an Options::channel that loses events"});
    }
    const bool can_evaluate = compiled_.program && wish_.zones == 0;
    const bool must_evaluate = compiled_.options.engine == EngineChoice::direct;
    if (must_evaluate && !can_evaluate) {
      return fail(
          Errc::unsupported,
          {"without a heap, uncertain stamps need automata; leave out EngineChoice::direct"});
    }
    const std::optional<Plan> evaluated = can_evaluate ? proved_evaluation() : std::nullopt;
    const bool is_as_early = evaluated && compiled_.strategy.direct_is_earliest;
    // Automata can then be cheaper only if they are small, and their bound is soon found.
    const bool is_good = is_as_early && evaluated->weight() < cheap;
    if (evaluated && (must_evaluate || (is_good && !compiled_.ready))) return *evaluated;
    Result<Plan> tables = must_evaluate ? no_room() : automata(is_good ? 2'000'000 : 500'000'000);
    if (tables && !(evaluated && prefers(*evaluated, *tables))) return tables;
    if (evaluated) return *evaluated;
    if (const auto chosen = can_evaluate ? chosen_evaluation() : std::nullopt) return *chosen;
    return can_evaluate ? no_room() : tables;
  }

 private:
  static constexpr std::uint64_t cheap = 2000;
  static constexpr std::size_t ample_bytes = 64'000;
  static constexpr std::size_t most_ram = 16'000'000;

  /// With a period, automata give way if they have no bound or are too large. Otherwise they give
  /// way only to verdicts that are as early: if those are cheaper, or if they trade a chosen
  /// capacity for a proved bound that a controller can still hold.
  [[nodiscard]] bool prefers(const Plan& evaluated, const Plan& tables) const {
    const bool is_proved = tables.cost.basis != Basis::chosen;
    if (wish_.period != 0 && (!is_proved || tables.cost.table_bytes >= ample_bytes)) return true;
    if (!compiled_.strategy.direct_is_earliest) return false;
    return is_proved ? evaluated.weight() < tables.weight()
                     : evaluated.cost.ram_bytes < ample_bytes;
  }

  [[nodiscard]] Error no_room() const {
    if (direct::rule_bound(*compiled_.program).cuts > direct::RuleBound::most_cuts) {
      return fail(Errc::limit,
                  {"more than ", digits(direct::RuleBound::most_cuts),
                   " operators without a bound wait on each other; split the requirement"});
    }
    if (gap_ == 0) {
      return fail(Errc::limit,
                  {"what it must remember depends on how dense events are; give a Capacity::period "
                   "or a Capacity::min_gap, or choose Capacity::states"});
    }
    return fail(Errc::limit,
                {"its windows hold so many events that it would need over 16 MB; give a larger "
                 "Capacity::period or Capacity::min_gap, or choose Capacity::states"});
  }

  [[nodiscard]] Basis basis_of_gap() const {
    return wish_.period != 0 ? Basis::period : Basis::min_gap;
  }
  [[nodiscard]] Guarantee guarantee(bool is_earliest) const {
    return is_earliest && !compiled_.strategy.hides_relations ? Guarantee::earliest
                                                              : Guarantee::informative;
  }

  [[nodiscard]] Result<Plan> automata(std::int64_t bound_work) const {
    const Result<SharedAutomata> built = compiled_.automata();
    if (!built) return built.error();
    const FlatTables& flat = (*built)->flat;
    const auto layout = static_layout(flat, {wish_.states, wish_.zones, gap_}, bound_work,
                                      ChosenCapacity::without_bound);
    if (!layout) return layout.error();
    Plan plan{layout->cost,
              concat({sizes(layout->capacity, layout->zone_capacity), "  using Word = ::std::int",
                      digits(8 * layout->word_bytes), "_t;\n  using Index = ::std::uint",
                      digits(8 * layout->index_bytes), "_t;\n\n", arrays(flat), "\n public:\n",
                      descriptor(flat)})};
    if (plan.cost.basis == Basis::min_gap) plan.cost.basis = basis_of_gap();
    plan.cost.guarantee = guarantee((*built)->pair.has_complement);
    return plan;
  }

  static std::string sizes(std::size_t capacity, std::size_t zones) {
    return concat({"  static constexpr ::std::size_t capacity = ", digits(capacity),
                   ";\n  static constexpr ::std::size_t zone_capacity = ", digits(zones),
                   ";\n\n private:\n"});
  }

  /// Counters or an arena. The arena rests on the gap only if that makes it smaller.
  [[nodiscard]] std::optional<Plan> proved_evaluation() const {
    const auto counted = wish_.period != 0 ? counters() : std::nullopt;
    const auto for_all = direct::room_for(*compiled_.program, 0);
    auto room = gap_ == 0 ? for_all : direct::room_for(*compiled_.program, gap_);
    const bool needs_gap = !for_all || (room && room->groups < for_all->groups);
    const auto held = needs_gap ? in_arena(room, basis_of_gap()) : in_arena(for_all, Basis::proved);
    return counted && (!held || counted->weight() < held->weight()) ? counted : held;
  }

  [[nodiscard]] std::optional<Plan> chosen_evaluation() const {
    if (wish_.states == 0) return std::nullopt;
    return in_arena(direct::room_for(*compiled_.program, gap_, static_cast<Time>(wish_.states)),
                    Basis::chosen);
  }

  /// What `Counters` and `Direct` start with.
  [[nodiscard]] std::string first_fields() const {
    const Verdict initial = DirectEngine{compiled_.program, 0, 0}.verdict();
    return concat({digits(compiled_.tag), "U, ", literal(compiled_.ticks_per_second),
                   ", ::timon::Verdict::", describe(initial)});
  }

  [[nodiscard]] std::optional<Plan> counters() const {
    const auto network = sequential::verdict_network(*compiled_.program, wish_.period);
    if (!network) return std::nullopt;
    const Code code = NetworkText{network->network, compiled_.program->letters}.verdicts(
        "Network_", *network, blames_ ? wish_.period : 0);
    if (code.bytes > most_ram) return std::nullopt;
    const std::size_t checks = 5 * compiled_.event_check.tests().size();
    // The verdict after the network can take a word of its own.
    return Plan{{.ram_bytes = static_cast<std::size_t>(rounded_up(code.bytes) + 8),
                 .states = 1,
                 .basis = Basis::period,
                 .engine = StaticEngine::counters,
                 .guarantee = guarantee(compiled_.strategy.direct_is_earliest),
                 .instructions = 25 + code.instructions + checks,
                 .code_bytes = 100 + 4 * (code.instructions + checks)},
                concat({sizes(1, 0), code.text, "\n public:\n", event_check(compiled_.event_check),
                        "  static constexpr ::timon::tables_v2::Counters<Network_> tables{",
                        first_fields(), "};\n"})};
  }

  [[nodiscard]] std::optional<Plan> in_arena(std::optional<direct::ArenaSizes> room,
                                             Basis basis) const {
    if (!room) return std::nullopt;
    room->period = wish_.period;
    const direct::Program& program = *compiled_.program;
    const std::uint64_t most_bytes = std::uint64_t{room->positions} * program.nodes.size() / 4 +
                                     std::uint64_t{room->groups} * program.timed_gates.size();
    if (most_bytes > most_ram) return std::nullopt;  // The exact number could overflow.
    const auto bytes =
        static_cast<std::size_t>(16 + rounded_up(direct::ArenaEvaluation::bytes(program, *room)));
    if (bytes > most_ram) return std::nullopt;
    const ProgramText text{program};
    return Plan{
        {.table_bytes = text.bytes,
         .ram_bytes = bytes,
         .stack_bytes = wish_.period == 0 && !program.timers.empty() ? bytes : 0,
         .states = room->positions,
         .basis = basis,
         .engine = StaticEngine::direct,
         .guarantee = guarantee(compiled_.strategy.direct_is_earliest),
         .instructions = direct::worst_step(program, *room),
         .code_bytes = direct::code_bytes},
        concat({sizes(room->positions, 0), text.arrays, "\n public:\n",
                event_check(compiled_.event_check),
                "  static constexpr ::timon::tables_v2::Direct tables{\n      ", first_fields(),
                ",\n      ", literal(*room), ",\n      ", text.initialiser, "};\n"})};
  }

  const Compiled& compiled_;
  Capacity wish_;
  Time gap_;
  bool blames_;
};

}  // namespace timon::detail::cpp
