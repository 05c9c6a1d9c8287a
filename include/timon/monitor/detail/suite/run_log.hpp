#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "timon/monitor/detail/suite/clock_resets.hpp"
#include "timon/monitor/detail/suite/evidence.hpp"
#include "timon/monitor/detail/suite/step.hpp"
#include "timon/monitor/detail/suite/suite_context.hpp"

// How the events of one monitor get into its log, from which reasons are worked out.
namespace timon::detail {

/// One monitor of a suite, with its log.
struct Run {
  SuiteContext& suite;
  Id requirement;
  std::string_view key;
  PropertyEngine& engine;
  History& history;
};

/// Automata tell by their clocks which old events matter. With the direct engine any event of a
/// window may turn out to, so the log keeps them all if it can.
[[gnu::noinline]] inline void make_room(History& history, SuiteContext& suite,
                                        const PropertyEngine& engine, std::size_t quantities) {
  const std::size_t capacity = suite.options.history;
  const std::size_t further = engine.compiled().further_words();
  if (history.grow(capacity, further, quantities)) return;
  suite.resets.clear();
  if (!engine.direct_leads()) {
    find_resets(engine.automata().current(), suite.resets);
    return history.compact(suite.resets, false, suite.kept);
  }
  const bool in_window = history.is_mostly_from(engine.now() - engine.compiled().strategy.horizon);
  if (!in_window || !history.grow(History::window_capacity, further, quantities))
    history.compact({}, true, suite.kept);
}

/// Makes room for an entry in the log. False if the suite keeps none.
[[gnu::always_inline]] inline bool can_log(const Run& run) {
  if (run.history.has_room()) [[likely]]
    return true;
  const std::size_t capacity = run.suite.options.history;
  if (capacity != 0)
    make_room(run.history, run.suite, run.engine,
              run.suite.sampling.quantities(run.requirement).size());
  return capacity != 0;
}

/// For the last entry of the log. `registers` may be null.
[[gnu::always_inline]] inline void log_numbers(const Run& run, const double* registers) {
  const LoggedQuantity* quantity = run.suite.sampling.quantities(run.requirement).data();
  for (double& number : run.history.newest_numbers())
    number = registers == nullptr ? no_value : registers[quantity++->place];
}

[[gnu::always_inline]] inline void log_event(const Run& run, const Step& input) {
  if (!can_log(run)) return;
  run.history.append(Marks::of(*input.event), {input.earliest, input.latest}, input.line);
  if (run.history.has_numbers()) log_numbers(run, run.suite.sampling.registers);
  if (input.further == nullptr) return;
  const std::span<std::uint64_t> words = run.history.newest_further();
  for (std::size_t k = 0; k < words.size(); ++k) words[k] = input.further[k % (words.size() / 2)];
}

}  // namespace timon::detail
