#include "timon/io/snapshot.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/formulas.hpp"
#include "support/refusals.hpp"
#include "support/seeds.hpp"
#include "support/workspace.hpp"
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
      load_snapshot(monitor, timon::detail::ByteWriter{}.seal("timon snapshot", 2)).error().message,
      "later release"));
  CHECK_FALSE(monitor.deadline());
  REQUIRE(load_snapshot(monitor, snapshot));
  CHECK(monitor.deadline() == 229);
}

}  // namespace snapshot_test
