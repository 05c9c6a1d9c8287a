#include "timon/monitor/automaton_monitor.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

#include "release/v1.1/generated/loop.hpp"
#include "timon/logic/compile.hpp"
#include "timon/monitor/channels.hpp"
#include "timon/monitor/inspect.hpp"
#include "timon/monitor/static_property.hpp"

namespace automaton_monitor_test {
namespace {

using namespace timon;

/// Each `a` gets a `b` after 5 to 30.
constexpr Tba reply() {
  Tba tba{Alphabet::letters({"a", "b", "c"})};
  const auto x = tba.clock("x");
  const auto idle = tba.location("idle").initial().accepting();
  const auto busy = tba.location("busy").invariant(x <= 30);
  tba.edge(idle, idle).on("b", "c");
  tba.edge(idle, busy).on("a").reset(x);
  tba.edge(busy, busy).on("a", "c");
  tba.edge(busy, idle).on("b").when(x >= 5);
  return tba;
}

/// The same as a type of its own.
struct ReplyTable {
  struct State {
    const char* name;
    bool initial;
    bool accepting;
    std::array<ClockConstraint, 1> invariant{};
  };
  struct Row {
    int source;
    const char* label;
    int target;
    std::array<ClockConstraint, 1> guard{};
    std::array<int, 1> resets{};
  };

  static Alphabet alphabet() { return Alphabet::letters({"a", "b", "c"}); }
  static std::array<const char*, 1> clocks() { return {"x"}; }
  static std::array<State, 2> locations() {
    return {{{"idle", true, true}, {"busy", false, false, {{{1, Relation::at_most, 30}}}}}};
  }
  static std::array<Row, 6> edges() {
    return {{{0, "b", 0},
             {0, "c", 0},
             {0, "a", 1, {}, {1}},
             {1, "a", 1},
             {1, "c", 1},
             {1, "b", 0, {{{1, Relation::at_least, 5}}}}}};
  }
};

/// Some `a` is followed by a `b` within 10. It guesses which.
Tba some_reply() {
  Tba tba{Alphabet::letters({"a", "b"})};
  const auto x = tba.clock("x");
  const auto before = tba.location("before").initial();
  const auto waiting = tba.location("waiting");
  const auto done = tba.location("done").accepting();
  tba.edge(before, before);
  tba.edge(before, waiting).on("a").reset(x);
  tba.edge(waiting, waiting);
  tba.edge(waiting, done).on("b").when(x <= 10);
  tba.edge(done, done);
  return tba;
}

Tba no_reply() {
  return to_automaton(parse_formula("G (a -> G[0,10] !b)").value(),
                      {.alphabet = Alphabet::letters({"a", "b"})})
      .value();
}

/// Gives both monitors the same random inputs, some of them wrong, and returns how many runs ended
/// in a verdict.
template <class A>
int run_beside(Monitor<A> monitor, Monitor<Property> expected, const Property& property) {
  std::mt19937 random{7};
  const auto below = [&](unsigned end) { return static_cast<Time>(random() % end); };
  int verdicts = 0;
  for (int run = 0; run < 60; ++run) {
    Time now = below(3);
    REQUIRE(monitor.reset(now) == expected.reset(now));
    for (int step = 0; step < 12; ++step) {
      const std::string name{static_cast<char>('a' + below(3))};
      const Event event = property.event(name).value();
      now += below(14) - 1;
      const Between<Time> stamp = between(now, now + (run % 2 == 0 ? 0 : below(4)));
      if (const Time kind = below(10); kind == 0) {
        REQUIRE(monitor.advance(now) == expected.advance(now));
      } else if (kind == 1) {
        REQUIRE(rebase(monitor, 4) == rebase(expected, 4));
      } else {
        REQUIRE(monitor.observe(name, stamp) == expected.observe(event, stamp));
      }
      REQUIRE(monitor.deadline() == expected.deadline());
      REQUIRE(state_count(monitor) == state_count(expected));
    }
    REQUIRE(monitor.finish() == expected.finish());
    if (monitor.verdict() != Verdict::inconclusive) ++verdicts;
  }
  return verdicts;
}

TEST_CASE("the monitor of a model steps as the monitor of its property") {
  const Property plain = compile(reply()).value();
  Tba calm{Alphabet::letters({"a", "b", "c"})};
  const auto x = calm.clock("x");
  const auto only = calm.location("only").initial().accepting();
  calm.edge(only, only).on("a", "c");
  calm.edge(only, only).on("b").when(x >= 3).reset(x);
  const Channel lossy = lossy_channel(plain.alphabet(), Alphabet::letters({"b"}), 1, 40);
  const Options options =
      GENERATE_COPY(Options{}, Options{.channel = lossy}, Options{.assumption = calm},
                    Options{.ticks_per_unit = 2, .keep_both_sides = true});
  const Observation observation = GENERATE_COPY(Observation{}, Observation{.jitter = 2},
                                                Observation{.latency = between<Time>(1, 4)},
                                                Observation{.hidden = {plain.event("c").value()}});
  const Property property = compile(reply(), options).value();
  const Monitor expected{property, observation};
  CHECK(run_beside(Monitor<Tba>{reply(), options}, Monitor{property}, property) > 0);
  CHECK(run_beside(Monitor<Tba>{reply(), options, observation}, expected, property) > 0);
  CHECK(run_beside(Monitor{ReplyTable{}, options, observation}, expected, property) > 0);
}

TEST_CASE("a monitor deduces its model") {
  const Tba tba = reply();
  const Monitor monitor{tba};
  STATIC_REQUIRE(Monitorable<Tba>);
  STATIC_REQUIRE(Monitorable<ReplyTable>);
  STATIC_REQUIRE(std::same_as<decltype(monitor), const Monitor<Tba>>);
  STATIC_REQUIRE(std::same_as<decltype(Monitor{monitor}), Monitor<Tba>>);
  STATIC_REQUIRE(std::same_as<decltype(Monitor{tba, {.divergence = false}}), Monitor<Tba>>);
  STATIC_REQUIRE(std::same_as<decltype(Monitor{tba, tba, {.divergence = false}}), Monitor<Tba>>);
  STATIC_REQUIRE(std::same_as<decltype(Monitor{ReplyTable{}, tba}), Monitor<ReplyTable>>);
  STATIC_REQUIRE(std::same_as<decltype(Monitor{tba, tba}), Monitor<Property>>);

  Monitor<Tba> halves{tba, {.ticks_per_unit = 2}};
  halves.observe("a", 20);
  CHECK(halves.deadline() == 80);
  Monitor<Tba> copy = halves;
  CHECK(copy.advance(81) == Verdict::violated);
  CHECK(halves.observe("b", 80) == Verdict::inconclusive);
}

TEST_CASE("a non-deterministic model needs its complement to be satisfied") {
  Monitor<Tba> alone{some_reply()};
  Monitor<Tba> paired{some_reply(), no_reply()};
  Monitor<Tba> with_options{some_reply(), no_reply(), {.keep_both_sides = true}};
  for (Monitor<Tba>* monitor : {&alone, &paired, &with_options}) {
    monitor->observe("a", 5);
    monitor->observe("b", 15);
  }
  CHECK(alone.verdict() == Verdict::inconclusive);
  CHECK(guarantee(alone) == Guarantee::informative);
  CHECK(paired.verdict() == Verdict::satisfied);
  CHECK(guarantee(paired) == Guarantee::earliest);
  CHECK(with_options.verdict() == Verdict::satisfied);
}

TEST_CASE("a refused model leaves its error in the monitor") {
  Tba tba = reply();
  const auto extra = tba.location("extra");
  tba.edge(extra, extra).on("d");
  Monitor<Tba> monitor{tba, {}, Observation{.jitter = 1}};
  CHECK(monitor.error() == Errc::bad_input);
  CHECK(refusal(monitor).message == tba.error().message);
  CHECK(monitor.observe("a", 1) == Errc::bad_input);
  CHECK(monitor.reset() == Errc::bad_input);
  CHECK(Monitor<Tba>{reply(), {.engine = EngineChoice::direct}}.error() == Errc::unsupported);
  CHECK(Monitor<Tba>{reply(), {}, Observation{.jitter = -1}}.error() == Errc::bad_input);
}

TEST_CASE("the monitor of a model takes values and words, and shows its states") {
  Tba tba{Alphabet::propositions()};
  const auto only = tba.location("only").initial().accepting();
  tba.edge(only, only).on(!Label{"{speed > 120}"});
  Monitor<Tba> monitor{tba};
  CHECK(monitor.sample({{"speed", 100}}, 1) == Verdict::inconclusive);
  CHECK(monitor.observe(std::array<std::uint64_t, 1>{0}, 2) == Verdict::inconclusive);
  CHECK(reach_set(monitor, Side::positive).states.at(0).location == "only");
  CHECK(monitor.sample({{"speed", 121}}, 3) == Verdict::violated);

  const Monitor<Tba> late{
      reply(), {.keep_both_sides = true}, Observation{.latency = between<Time>(1, 4)}};
  CHECK(consistent_latencies(late, Side::positive).value().at(0) == LatencyRange{1, 4});
}

template <class P>
void check_names(Monitor<P> monitor) {
  CHECK(monitor.observe("a", 20) == Verdict::inconclusive);
  CHECK(monitor.observe("ab", 90) == Errc::foreign_event);
  CHECK(monitor.observe(std::string_view{}, 90) == Errc::foreign_event);
  CHECK(monitor.error() == Errc::none);
  CHECK(monitor.deadline() == 50);
  CHECK(monitor.observe(std::string{"b"}, 24) == Verdict::violated);
}

TEST_CASE("every monitor observes by name, and an unknown name changes nothing") {
  check_names(Monitor{reply()});
  check_names(Monitor{ReplyTable{}});
  check_names(Monitor{compile(reply()).value()});
  check_names(Monitor{compile("G (a -> (G[0,5) !b && F[5,30] b))").value()});
  check_names(Monitor{static_property([] { return reply(); })});

  Monitor<loop::reply> by_name;
  Monitor<loop::reply> by_event;
  CHECK(by_name.observe("asked", 0) == Errc::foreign_event);
  for (Time now = 0; now < 20; ++now)
    CHECK(by_name.observe("ask", now) == by_event.observe(loop::reply::events::ask, now));
  CHECK(by_name.verdict() == Verdict::violated);

  Monitor monitor{reply()};
  monitor.observe("d", 1);
  CHECK(refusal(monitor).message == "'d' is not in the property's alphabet: a, b, c");
}

}  // namespace
}  // namespace automaton_monitor_test
