// A controller's own state table serves as the automaton that watches it. The monitor's tables are
// built by the compiler, so the program needs no heap.
#include <array>
#include <cstdint>
#include <cstdio>
#include <string_view>
#include <timon/monitor/monitor.hpp>
#include <timon/monitor/static_property.hpp>

namespace {

using timon::ClockConstraint;
using timon::Relation;

// A lift's door. Times are in milliseconds.
struct Door {
  enum State : std::uint8_t { closed, opening, open, closing };
  enum Timer : std::uint8_t { no_timer, in_state };

  struct StateRow {
    const char* name;
    bool initial = false;
    bool accepting = false;
  };
  struct Transition {
    State source;
    std::string_view label;
    State target;
    std::array<ClockConstraint, 1> guard{};
    std::array<Timer, 1> resets{in_state};
  };

  static constexpr timon::Alphabet alphabet() {
    return timon::Alphabet::letters({"call", "at_open", "dwell_over", "blocked", "at_closed"});
  }
  static constexpr std::array<std::string_view, 1> clocks() { return {"in_state"}; }

  // The door must close again and again.
  static constexpr std::array<StateRow, 4> locations() {
    return {{{"closed", true, true}, {"opening"}, {"open"}, {"closing"}}};
  }

  static constexpr std::array<Transition, 5> edges() {
    return {{{closed, "call", opening},
             {opening, "at_open", open, {{{in_state, Relation::at_most, 2000}}}},
             {open, "dwell_over", closing, {{{in_state, Relation::at_least, 3000}}}},
             {closing, "blocked", opening, {{{in_state, Relation::at_most, 2500}}}},
             {closing, "at_closed", closed, {{{in_state, Relation::at_most, 2500}}}}}};
  }

  // The controller itself goes by the same table.
  void handle(std::string_view event) {
    for (const Transition& row : edges()) {
      if (row.source != state || row.label != event) continue;
      state = row.target;
      return;
    }
  }

  State state = closed;
};

static_assert(timon::TimedAutomaton<Door>);

constexpr auto on_time = timon::static_property([] { return Door{}; });

}  // namespace

int main() {
  struct Input {
    timon::Time time;
    std::string_view name;
    timon::Event event;
  };
  constexpr std::array inputs{Input{0, "call", on_time.event("call")},
                              Input{1800, "at_open", on_time.event("at_open")},
                              Input{5000, "dwell_over", on_time.event("dwell_over")}};
  Door door;
  timon::Monitor monitor{on_time};
  for (const auto& [time, name, event] : inputs) {
    door.handle(name);
    monitor.observe(event, time);
  }
  // The door jams: no further event comes.
  timon::Time now = 5000;
  while (now < 10'000 && monitor.advance(now) == timon::Verdict::inconclusive) now += 100;
  std::printf("%s at %d ms, while %s\n", describe(monitor.verdict()), static_cast<int>(now),
              Door::locations()[door.state].name);
}
