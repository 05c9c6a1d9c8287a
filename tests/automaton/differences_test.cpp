#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "oracle/region_monitor.hpp"
#include "support/bridge.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

// Guards on the difference of two clocks.
namespace differences_test {

using timon::Verdict;

oracle::Constraint random_difference(oracle::Random& random, std::size_t clocks) {
  return {random.below(clocks), static_cast<oracle::Relation>(random.between(0, 4)),
          random.between(-3, 3), random.below(clocks)};
}

oracle::Automaton with_differences(oracle::Random& random, const oracle::AutomatonShape& shape) {
  oracle::Automaton automaton = random_automaton(random, shape);
  const std::array some{random_difference(random, shape.clocks),
                        random_difference(random, shape.clocks),
                        random_difference(random, shape.clocks)};
  for (oracle::Edge& edge : automaton.edges) {
    if (random.percent(35)) edge.guard.push_back(random.pick(some));
  }
  return automaton;
}

TEST_CASE("differences of bounded clocks match the region graph", "[oracle]") {
  int lasting = 0;
  for (const std::uint64_t seed : support::seeds(400)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const std::size_t clocks = 2 + random.below(2);
    oracle::Automaton automaton = with_differences(
        random, {.locations = 3, .clocks = clocks, .accepting_percent = 70, .reset_percent = 55});
    for (oracle::Location& location : automaton.locations) {
      if (random.percent(10)) location.invariant.push_back(random_difference(random, clocks));
      for (std::size_t clock = 0; clock < clocks; ++clock)
        location.invariant.push_back({clock, oracle::Relation::less_equal, 5});
    }
    const auto trace = random_trace(random, {.inputs = 6, .max_gap = 2, .uncertain_percent = 25});
    const std::vector<bool> alive = can_accept(automaton, trace);
    const auto property =
        timon::compile(support::tba_of(automaton), support::tba_of(oracle::accepting_everything(2)))
            .value();
    timon::Monitor monitor{property};
    for (std::size_t k = 0; k <= trace.size() && (k == 0 || alive[k - 1]); ++k) {
      if (k > 0) REQUIRE(support::feed(monitor, property, trace[k - 1]).ok());
      REQUIRE(monitor.verdict() == (alive[k] ? Verdict::inconclusive : Verdict::violated));
    }
    lasting += alive[3] ? 1 : 0;
  }
  CHECK(lasting > 0);
}

/// One run of a deterministic automaton on exact stamps.
struct Run {
  std::size_t location = 0;
  std::vector<int> clocks;

  [[nodiscard]] bool satisfies(const oracle::Constraint& bound) const {
    const int value = clocks[bound.clock] - (bound.minus ? clocks[*bound.minus] : 0);
    if (value == bound.constant)
      return bound.relation != oracle::Relation::less &&
             bound.relation != oracle::Relation::greater;
    return value < bound.constant ? bound.relation < oracle::Relation::equal
                                  : oracle::Relation::equal < bound.relation;
  }

  bool step(const oracle::Automaton& automaton, std::size_t letter, int delay) {
    for (int& clock : clocks) clock += delay;
    for (const oracle::Edge& edge : automaton.edges) {
      const auto holds = [&](const oracle::Constraint& bound) { return satisfies(bound); };
      if (edge.source != location || edge.letter != letter) continue;
      if (!std::ranges::all_of(edge.guard, holds)) continue;
      for (const std::size_t clock : edge.resets) clocks[clock] = 0;
      location = edge.target;
      return true;
    }
    return false;
  }
};

TEST_CASE("differences of clocks that outgrow every constant match a run", "[oracle]") {
  for (const std::uint64_t seed : support::seeds(300)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    oracle::Automaton automaton = with_differences(random, {.clocks = 3,
                                                            .deterministic = true,
                                                            .accepting_percent = 100,
                                                            .invariant_percent = 0,
                                                            .reset_percent = 20,
                                                            .missing_edge_percent = 0});
    // A third letter keeps every run alive, and a fourth ends it.
    automaton.letters = 4;
    for (std::size_t q = 0; q < automaton.locations.size(); ++q)
      automaton.edges.push_back({q, q, 2});
    const auto property = timon::compile(support::tba_of(automaton)).value();
    REQUIRE(property.has_complement());
    timon::Monitor monitor{property};
    Run run{0, {0, 0, 0}};
    for (int now = 0, inputs = 0; inputs < 30; ++inputs) {
      const int delay = random.percent(20) ? 20 : random.between(0, 2);
      const std::size_t letter = random.below(2);
      Run next = run;
      timon::Monitor after{monitor};
      const bool goes_on = next.step(automaton, letter, delay);
      REQUIRE(support::feed(after, property, oracle::Input::event(letter, now + delay)) ==
              (goes_on ? Verdict::inconclusive : Verdict::violated));
      if (!goes_on) continue;
      run = next;
      monitor = after;
      now += delay;
    }
  }
}

TEST_CASE("guards are written either way round, and on differences") {
  using timon::ClockConstraint;
  using enum timon::Relation;
  timon::Tba tba;
  const auto x = tba.clock("x");
  const auto y = tba.clock("y");
  const auto q = tba.location("q").initial().accepting();
  tba.edge(q, q).on("a").when(5 <= x && 6 < x && 9 >= y && 8 > y && 7 == x);
  tba.edge(q, q).on("a").when(x - y <= 3 && -2 < y - x && x < y);
  const auto guard = [&](std::size_t edge) {
    const auto constraints = tba.edges()[edge].guard;
    return std::vector(constraints.begin(), constraints.end());
  };
  CHECK(guard(0) == std::vector<ClockConstraint>{{1, at_least, 5},
                                                 {1, greater, 6},
                                                 {2, at_most, 9},
                                                 {2, less, 8},
                                                 {1, at_least, 7},
                                                 {1, at_most, 7}});
  CHECK(guard(1) ==
        std::vector<ClockConstraint>{{1, at_most, 3, 2}, {2, greater, -2, 1}, {1, less, 0, 2}});
  CHECK(timon::to_dot(tba).find("x - y <= 3") != std::string::npos);

  timon::Tba other;
  tba.edge(q, q).when(x - other.clock("z") <= 1);
  CHECK(tba.error().code == timon::Errc::bad_input);
}

TEST_CASE("the non-empty states include differences that no run reaches") {
  timon::Tba tba;
  const auto x = tba.clock("x");
  const auto y = tba.clock("y");
  const auto first = tba.location("first").initial();
  const auto second = tba.location("second");
  const auto done = tba.location("done").accepting();
  tba.edge(first, second).on("a").reset(y);
  tba.edge(second, done).on("a").when(x - y <= 3 && y - x < 2);
  tba.edge(done, done);
  const auto states = timon::non_empty_states(tba).value();
  CHECK(to_string(states[first.index()], tba.clocks()) == "x <= 3");
  CHECK(to_string(states[second.index()], tba.clocks()) == "-2 < x - y <= 3");
}

TEST_CASE("too many differences are refused within the limits") {
  timon::Tba tba;
  std::vector<timon::Clock> clocks;
  for (int k = 0; k < 40; ++k) clocks.push_back(tba.clock("x" + std::to_string(k)));
  const auto q = tba.location("q").initial().accepting();
  for (const timon::Clock& clock : clocks) {
    tba.edge(q, q).on("a").reset(clock);
    tba.edge(q, q).on("b").when(clock - clocks[0] <= 3);
  }
  CHECK(timon::compile(tba, {.limits = {.work = 3}}).error().code == timon::Errc::limit);
  CHECK(timon::non_empty_states(tba, true, {.work = 3}).error().code == timon::Errc::limit);
}

}  // namespace differences_test
