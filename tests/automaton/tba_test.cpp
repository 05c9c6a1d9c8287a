#include <chrono>
#include <string>
#include <utility>

#include "support/catch.hpp"
#include "support/paper.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace tba_test {

using support::contains;
using timon::Errc;
using timon::Label;
using timon::Tba;
using timon::Verdict;

TEST_CASE("the builder keeps its first mistake") {
  using namespace std::chrono_literals;
  Tba tba{timon::Alphabet::letters({"a"})};
  const auto x = tba.clock("x");
  const auto q = tba.location("q").initial().accepting();
  SECTION("a label outside the alphabet") { tba.edge(q, q).on("b"); }
  SECTION("durations beside plain numbers") { tba.edge(q, q).when(x < 3ms && x > 1); }
  SECTION("a constant beyond the limit") { tba.edge(q, q).when(x < timon::max_bound + 1); }
  SECTION("a location of another automaton") {
    Tba other;
    tba.edge(q, other.location("foreign"));
  }
  CHECK(tba.error().code != Errc::none);
  CHECK(timon::compile(tba).error().message == tba.error().message);
  CHECK_FALSE(timon::product(paper::response(), tba));
  CHECK_FALSE(timon::non_empty_states(tba));
}

TEST_CASE("calls on an edge add up, through any of its handles") {
  Tba tba{timon::Alphabet::letters({"a", "b", "c", "d"})};
  const auto x = tba.clock("x");
  const auto y = tba.clock("y");
  const auto q = tba.location("q").initial().accepting();
  q.invariant(y <= 20);
  q.invariant(y <= 50);
  const auto edge = tba.edge(q, q);
  const auto alias = edge;
  edge.on("a");
  edge.on("b");
  alias.on("c");
  edge.when(x >= 2);
  alias.when(x <= 30);
  edge.reset(x);
  alias.reset(y);

  const auto property = timon::compile(tba).value();
  const auto after = [&](const char* name, timon::Time gap) {
    timon::Monitor monitor{property};
    monitor.observe(property.event(name).value(), gap);
    return monitor.observe(property.event(name).value(), 2 * gap).verdict();
  };
  for (const char* name : {"a", "b", "c"}) CHECK(after(name, 18) == Verdict::inconclusive);
  CHECK(after("d", 18) == Verdict::violated);
  CHECK(after("a", 1) == Verdict::violated);
  CHECK(after("a", 21) == Verdict::violated);
}

TEST_CASE("a clock of another automaton is refused, even with the same number and name") {
  Tba tba;
  const auto x = tba.clock("x");
  const auto q = tba.location("q").initial().accepting();
  Tba other;
  const auto foreign = other.clock("x");
  SECTION("in a guard") { tba.edge(q, q).when(x > 1 && foreign < 3); }
  SECTION("in an invariant") { q.invariant(foreign < 3); }
  SECTION("in a reset") { tba.edge(q, q).reset(x, foreign); }
  SECTION("from a copy that has gone its own way") {
    Tba copy = tba;
    tba.clock("y");
    tba.edge(q, q).reset(copy.clock("y"));
  }
  CHECK(tba.error().message == "a clock of another automaton was used");
}

TEST_CASE("handles of an automaton that has been replaced are refused") {
  Tba tba;
  const auto x = tba.clock("x");
  const auto q = tba.location("q");
  const auto edge = tba.edge(q, q);
  tba = Tba{};
  tba.clock("y");
  const auto p = tba.location("p");
  SECTION("a clock") { p.invariant(x < 3); }
  SECTION("a location that is changed") { q.accepting(); }
  SECTION("a location of an edge") { tba.edge(p, q).on("a"); }
  SECTION("an edge") { edge.on("a"); }
  CHECK(contains(tba.error().message, "of another automaton was used"));
}

constexpr std::pair<Tba, timon::Clock> with_a_clock() {
  Tba tba;
  const auto x = tba.clock("x");
  return {std::move(tba), x};
}

constexpr Errc use_clock_in_copy(bool foreign) {
  const auto made = with_a_clock();
  Tba other;
  const auto x = foreign ? other.clock("x") : made.second;
  Tba copy = made.first;
  const auto q = copy.location("q").invariant(x < 3);
  copy.edge(q, q).when(x > 1).reset(x);
  return copy.error().code;
}

TEST_CASE("copies and moves of an automaton keep its clocks, also in the compiler") {
  STATIC_REQUIRE(use_clock_in_copy(false) == Errc::none);
  STATIC_REQUIRE(use_clock_in_copy(true) == Errc::bad_input);
  CHECK(use_clock_in_copy(false) == Errc::none);
  CHECK(use_clock_in_copy(true) == Errc::bad_input);
}

TEST_CASE("labels can be conditions, and guards durations") {
  using namespace std::chrono_literals;
  Tba tba{timon::Alphabet::propositions()};
  const auto x = tba.clock("x");
  const auto closed = tba.location("closed").initial().accepting();
  const auto open = tba.location("open").invariant(x <= 2s);
  tba.edge(closed, closed).on(!Label{"open"});
  tba.edge(closed, open).on(Label{"open"} && !Label{"moving"}).reset(x);
  tba.edge(open, open).on("open");
  tba.edge(open, closed).on(!Label{"open"});

  const auto property = timon::compile(tba, {.ticks_per_second = 1000}).value();
  timon::Monitor monitor{property};
  CHECK(monitor.observe(property.event("open").value(), 1s) == Verdict::inconclusive);
  CHECK(monitor.deadline() == 3000);
  CHECK(monitor.observe(property.empty_event(), 3s) == Verdict::inconclusive);
  CHECK(monitor.observe(property.event("open").value() | property.event("moving").value(), 4s) ==
        Verdict::violated);
}

TEST_CASE("letters and propositions do not mix") {
  Tba other{timon::Alphabet::propositions({"p"})};
  CHECK(contains(timon::product(paper::response(), other).error().message, "letters"));
}

TEST_CASE("only a deterministic automaton has a derived complement") {
  CHECK(timon::compile(paper::response()).value().has_complement());
  CHECK(timon::complement(paper::not_response()).error().code == Errc::unsupported);
  const auto property = timon::compile(paper::not_response()).value();
  CHECK_FALSE(property.has_complement());
  timon::Monitor monitor{property};
  monitor.observe(property.event("a").value(), 0);
  CHECK(monitor.advance(31) == Verdict::inconclusive);
}

TEST_CASE("analysis stops at its budget and names it") {
  Tba tba;
  const auto step = tba.clock("step");
  const auto total = tba.clock("total");
  const auto counting = tba.location("counting").initial();
  const auto done = tba.location("done").accepting();
  tba.edge(counting, counting).on("a").when(step == 2).reset(step);
  tba.edge(counting, done).on("b").when(step == 0 && total == 1'000'000'000);
  tba.edge(done, done);
  const auto slow = timon::compile(tba, {.limits = {.work = 5}});
  CHECK(slow.error().code == Errc::limit);
  CHECK(contains(slow.error().message, "Limits::work"));
  CHECK(contains(timon::compile(tba, {.limits = {.memory = 0}}).error().message, "Limits::memory"));
}

TEST_CASE("a fast heartbeat beside a distant deadline costs little") {
  Tba tba;
  const auto beat = tba.clock("beat");
  const auto total = tba.clock("total");
  const auto running = tba.location("running").initial();
  const auto done = tba.location("done").accepting();
  tba.edge(running, running).on("beat").when(beat <= 1).reset(beat);
  tba.edge(running, done).on("stop").when(beat <= 1 && total >= 1'000'000'000);
  tba.edge(done, done);
  const auto property = timon::compile(tba, {.limits = {.work = 1}}).value();
  CHECK(timon::Monitor{property}.deadline() == 1);
}

}  // namespace tba_test
