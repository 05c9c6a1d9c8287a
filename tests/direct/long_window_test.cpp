#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "timon/io/snapshot.hpp"
#include "timon/timon.hpp"

// Windows that hold so many events that the direct engine might run out of memory.
namespace long_window_test {

using timon::Errc;
using timon::Time;
using timon::Verdict;
using timon::detail::Mode;
using Monitor = timon::Monitor<timon::Property>;

const timon::detail::PropertyEngine& engine_of(const Monitor& monitor) {
  return timon::detail::MonitorAccess::engine(monitor);
}

/// An event in each tick of [from, until): `a` before `last_request`, and none after it.
void request_until(Monitor& monitor, const timon::Property& property, Time last_request, Time from,
                   Time until) {
  const timon::Event a = property.event("a").value();
  Time now = from;
  while (now < until && monitor.observe(a.when(now < last_request), now) == Verdict::inconclusive)
    ++now;
  REQUIRE(now == until);
}

TEST_CASE("the direct engine leads for hours-long windows while it has memory") {
  const char* const formula =
      GENERATE("G (a -> F[3600000,86400000] b)", "G (a -> F[0,1800000] G[0,1800000] b)");
  const auto property = timon::compile(formula).value();
  Monitor monitor{property};
  const timon::Event both = property.event("a").value() | property.event("b").value();
  for (Time now = 0; now < 70'000 && engine_of(monitor).most_states() < 100; ++now)
    monitor.observe(both.when(now % 2 == 0) | property.event("b").value(), now);
  CHECK(engine_of(monitor).most_states() < 100);
  CHECK(engine_of(monitor).standby().automata_follow());
  CHECK(engine_of(monitor).standby().long_backlog.bytes() < 280'000);
  CHECK(guarantee(monitor) == timon::Guarantee::earliest);
}

TEST_CASE("so it does for each key") {
  const auto property = timon::compile("G (a -> F[3600000,86400000] b)").value();
  auto suite = timon::make_suite({{"r", property}}, {}, {.by_key = true}).value();
  for (Time now = 0; now < 2000; ++now)
    REQUIRE(suite.sample({{"a", 1}, {"b", 0}}, now, {now % 2 == 0 ? "even" : "odd"}).ok());
  CHECK(suite.standings()[0].most_states < 100);
}

TEST_CASE("the automata take over when the direct engine runs out of memory") {
  // The past operator keeps old events from being dropped.
  const char* const formula =
      GENERATE("G (a -> F[100000,300000] b)", "G (a && !Y c -> F[100000,300000] b)");
  const bool resumes = GENERATE(false, true);
  CAPTURE(formula, resumes);
  const auto property = timon::compile(formula, {.max_pending = 1}).value();
  Monitor monitor{property};
  request_until(monitor, property, 40, 0, 30'000);
  REQUIRE(engine_of(monitor).direct_leads());
  if (resumes) {
    const std::string snapshot = save_snapshot(monitor);
    monitor = Monitor{property};
    REQUIRE(load_snapshot(monitor, snapshot));
  }
  request_until(monitor, property, 40, 30'000, 80'000);
  CHECK(engine_of(monitor).standby().mode == Mode::automata_alone);
  CHECK(guarantee(monitor) == timon::Guarantee::earliest);
  CHECK(monitor.advance(300'000) == Verdict::inconclusive);
  CHECK(monitor.advance(300'001) == Verdict::violated);
}

TEST_CASE("without automata that can take over, running out of memory ends monitoring") {
  const auto property =
      timon::compile("G (a -> F[100000,300000] b)", {.max_states = 50, .max_pending = 1}).value();
  Monitor monitor{property};
  for (Time now = 0; now < 80'000; ++now) monitor.observe(property.event("a").value(), now);
  CHECK(monitor.error() == Errc::capacity);
}

TEST_CASE("after a long backlog the automata still take over at an uncertain stamp") {
  const auto property = timon::compile("G (a -> F[3600000,86400000] b)").value();
  Monitor monitor{property};
  request_until(monitor, property, 40, 0, 70'000);
  REQUIRE(engine_of(monitor).direct_leads());
  monitor.observe(property.empty_event(), timon::between(70'000, 70'005));
  CHECK_FALSE(engine_of(monitor).direct_leads());
  CHECK(guarantee(monitor) == timon::Guarantee::earliest);
  CHECK(monitor.deadline() == 86'400'000);
}

TEST_CASE("automata whose reach-set keeps growing give way, and the guarantee says so") {
  const auto property = timon::compile("G (a -> F[3600000,86400000] b)").value();
  const timon::Event a = property.event("a").value();
  // After many exact events, it is catching up that takes too long.
  const Time first_uncertain = GENERATE(0, 40'000);
  Monitor monitor{property};
  request_until(monitor, property, first_uncertain, 0, first_uncertain);
  Time now = first_uncertain;
  for (; now < first_uncertain + 10'000 && guarantee(monitor) == timon::Guarantee::earliest;
       now += 2)
    REQUIRE(monitor.observe(a, timon::between(now, now + 1)) == Verdict::inconclusive);
  CHECK((first_uncertain == 0 ? now > 500 : now == first_uncertain + 2));
  CHECK(engine_of(monitor).most_states() < 1000);
  CHECK(engine_of(monitor).standby().mode == Mode::direct_alone);
  CHECK(guarantee(monitor) == timon::Guarantee::informative);
  const Time deadline = first_uncertain == 0 ? 86'400'001 : 86'400'000;
  CHECK(monitor.advance(deadline) == Verdict::inconclusive);
  CHECK(monitor.advance(deadline + 1) == Verdict::violated);
}

TEST_CASE("packed events come back as they were, and go block by block") {
  using Input = timon::detail::Backlog::Input;
  constexpr auto most = std::numeric_limits<std::uint64_t>::max();
  constexpr Time late = timon::detail::last_instant;
  const std::vector<Input> old{{0, 127, 0, 0}, {128, 1, 5, 5}};
  const std::vector<Input> recent{{most, 0, 5, 5}, {3, most, late, late}};
  timon::detail::PackedEvents packed;
  packed.append(old);
  packed.append(recent);
  const auto words = [&] {
    std::vector<std::uint64_t> all;
    CHECK(packed.all_of([&](const Input& input) {
      all.insert(all.end(), {input.low, input.high, static_cast<std::uint64_t>(input.latest)});
      return input.earliest == input.latest;
    }));
    return all;
  };
  packed.drop_before(5);
  CHECK(words() == std::vector<std::uint64_t>{0, 127, 0, 128, 1, 5, most, 0, 5, 3, most, late});
  packed.drop_before(6);
  CHECK(words() == std::vector<std::uint64_t>{most, 0, 5, 3, most, late});
  CHECK(packed.size() == 2);
}

TEST_CASE("with held values and many open windows, the bound on silence reaches the deadline") {
  const auto property =
      timon::compile("G (a -> F[100000,300000] b)", {.semantics = timon::Semantics::held}).value();
  Monitor monitor{property};
  for (Time now = 0; now < 10'000; now += 5)
    monitor.observe(property.event("a").value().when(now % 10 == 0), now);
  const auto& held = engine_of(monitor).standby().held();
  CHECK(held.silent_until() < 11'000);
  int advances = 0;
  for (; advances < 40 && held.silent_until() < 300'000; ++advances)
    REQUIRE(monitor.advance(held.silent_until() + 1) == Verdict::inconclusive);
  CHECK(advances < 40);
  CHECK(held.silent_until() == monitor.deadline());
}

}  // namespace long_window_test
