#include "timon/io/snapshot.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/direct_cases.hpp"
#include "support/formulas.hpp"
#include "support/refusals.hpp"
#include "support/seeds.hpp"
#include "support/workspace.hpp"
#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/timon.hpp"

namespace snapshot_test {

using timon::Monitor;

TEST_CASE("a monitor that is saved and loaded after each input behaves like one that is not") {
  support::Refusals refusals;
  for (const std::uint64_t seed : support::seeds(100)) {
    oracle::Random random{seed};
    const support::RandomProperty test = support::random_property(random);
    CAPTURE(seed, to_string(test.formula));
    const auto property = timon::compile(to_string(test.formula), test.options);
    if (refusals.count(property)) continue;
    timon::Observation observation;
    if (random.percent(25)) observation.latency = timon::Between<>{0, 2};
    Monitor steady{*property, observation};
    std::string snapshot = save_snapshot(steady);
    for (const auto& input :
         oracle::random_trace(random, {.letters = test.letters(), .uncertain_percent = 25})) {
      Monitor resumed{*property, observation};
      REQUIRE(load_snapshot(resumed, snapshot));
      REQUIRE(support::feed(resumed, *property, input) == support::feed(steady, *property, input));
      REQUIRE(resumed.deadline() == steady.deadline());
      snapshot = save_snapshot(resumed);
    }
  }
  CHECK(refusals.rare());
}

TEST_CASE("the direct engine goes on from a snapshot, also after it has retired events") {
  std::size_t verdicts = 0;
  for (const std::uint64_t seed : support::seeds(200)) {
    oracle::Random random{seed};
    const support::DirectCase test{random, 3, true};
    CAPTURE(seed, to_string(test.formula), test.exclusive);
    const auto engine =
        seed % 2 == 0 ? timon::EngineChoice::direct : timon::EngineChoice::automatic;
    const auto property = test.compile(engine, {.limits = {.work = 3}, .max_states = 4}).value();
    Monitor steady{property};
    Monitor resumed{property};
    oracle::Trace trace;
    const int inputs = seed % 20 == 0 ? 5000 : 60;
    for (int k = 0; k < inputs && steady.verdict() == timon::Verdict::inconclusive; ++k) {
      if (k % (inputs / 60) == 0) {
        Monitor fresh{property};
        REQUIRE(load_snapshot(fresh, save_snapshot(resumed)));
        resumed = fresh;
      }
      const oracle::Input input = test.next_input(random, trace);
      Monitor next = steady;
      Monitor next_resumed = resumed;
      const timon::Outcome outcome = support::feed(next, property, input);
      REQUIRE(support::feed(next_resumed, property, input) == outcome);
      REQUIRE(guarantee(next_resumed) == guarantee(next));
      if (outcome != timon::Verdict::inconclusive) {
        ++verdicts;
        continue;
      }
      trace.push_back(input);
      steady = next;
      resumed = next_resumed;
    }
    REQUIRE(resumed.deadline() == steady.deadline());
  }
  CHECK(support::is_plenty(verdicts, 1000));
}

TEST_CASE("a direct engine's snapshot with any byte changed is refused, or is safe to step") {
  const auto property = timon::compile("G (a -> F[3,3] b && O[1,2] b || c U b)",
                                       {.engine = timon::EngineChoice::direct})
                            .value();
  const timon::Event both = property.event("a").value() | property.event("c").value();
  Monitor monitor{property};
  for (int k = 0; k < 6; ++k) monitor.observe(both, k);
  const std::string snapshot = save_snapshot(monitor);
  const std::size_t checksum = timon::detail::checksum_of("").size();
  std::size_t refused = 0;
  for (std::size_t k = 0; k + checksum < snapshot.size(); ++k) {
    for (const int flip : {1, 2, 4, 64}) {
      std::string bytes = snapshot.substr(0, snapshot.size() - checksum);
      bytes[k] = static_cast<char>(bytes[k] ^ flip);
      Monitor loaded = monitor;
      if (!load_snapshot(loaded, bytes + timon::detail::checksum_of(bytes))) {
        ++refused;
        REQUIRE(save_snapshot(loaded) == snapshot);
      }
      for (int now = 50; now < 60; ++now) {
        loaded.observe(now % 3 == 0 ? property.event("b").value() : both, now);
        REQUIRE(loaded.deadline().value_or(now) >= now);
      }
    }
  }
  CHECK(refused > snapshot.size());
}

TEST_CASE("a snapshot that does not fit is refused, and the monitor stays as it was") {
  const auto property = timon::compile("G (a -> F[0,30] b)").value();
  Monitor monitor{property};
  for (int k = 0; k < 200; ++k) monitor.observe(property.event(k % 2 == 0 ? "b" : "a").value(), k);
  const std::string snapshot = save_snapshot(monitor);
  monitor.observe(property.event("b").value(), 200);

  for (std::size_t k = 0; k < snapshot.size(); ++k) {
    std::string damaged = snapshot;
    damaged[k] = static_cast<char>(damaged[k] ^ 4);
    REQUIRE_FALSE(load_snapshot(monitor, damaged));
    REQUIRE_FALSE(load_snapshot(monitor, snapshot.substr(0, k)));
  }
  const auto from = [&](const Monitor<timon::Property>& other) {
    return load_snapshot(monitor, save_snapshot(other));
  };
  CHECK(
      support::contains(from(Monitor{timon::compile("G (a -> F[0,31] b)").value()}).error().message,
                        "another property"));
  CHECK_FALSE(from(Monitor{property, timon::Observation{.jitter = 1}}));
  CHECK(support::contains(
      load_snapshot(monitor, timon::detail::ByteWriter{}.seal("timon snapshot", 3)).error().message,
      "later release"));
  CHECK_FALSE(monitor.deadline());
  REQUIRE(load_snapshot(monitor, snapshot));
  CHECK(monitor.deadline() == 229);
}

}  // namespace snapshot_test
