#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#include "arithmetic.hpp"
#include "mixed.hpp"
#include "periodic.hpp"
#include "pump.hpp"
#include "random_specs.hpp"
#include "spaced.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/codegen/header.hpp"
#include "timon/io/spec.hpp"
#include "timon/logic/compile.hpp"
#include "timon/monitor/property_monitor.hpp"
#include "timon/monitor/suite.hpp"

namespace spec_monitor_test {

using namespace std::chrono_literals;
using timon::Errc;
using timon::Time;
using timon::Verdict;
using timon::Wrapping;

/// Each with the engine that its generated monitor has.
template <class Spec>
std::vector<timon::Monitor<timon::Property>> references(const std::string& text) {
  const auto requirements = timon::read_spec(text).value();
  std::vector<timon::Monitor<timon::Property>> monitors;
  const Spec spec{};
  Spec::each(spec, [&]<class Watch>(std::size_t k, const Watch& /*watch*/) {
    const bool has_tables = requires { Watch::Property::tables.locations; };
    const timon::Options options{.engine = has_tables ? timon::EngineChoice::automaton
                                                      : timon::EngineChoice::direct};
    monitors.emplace_back(timon::compile(requirements[k].formula, options).value());
  });
  return monitors;
}

/// Gives one input to both. Each requirement starts again after its verdict. Returns how many did.
template <class Spec>
int compare_input(timon::SpecMonitor<Spec>& subject,
                  std::vector<timon::Monitor<timon::Property>>& monitors,
                  const typename Spec::Inputs* in, Time now, std::uint32_t offset) {
  constexpr Time never = std::numeric_limits<Time>::max();
  const Wrapping reading{offset + static_cast<std::uint32_t>(now)};
  const auto failed = in == nullptr ? subject.advance(reading) : subject.step(*in, reading);
  Time deadline = never;
  int verdicts = 0;
  for (std::size_t k = 0; k < monitors.size(); ++k) {
    const auto id = static_cast<typename Spec::Requirement>(k);
    const timon::Outcome expected =
        in == nullptr ? monitors[k].advance(now)
                      : monitors[k].sample({{"p0", in->p0}, {"p1", in->p1}, {"p2", in->p2}}, now);
    if (subject.standing(id).verdict != expected.verdict() ||
        failed.contains(id) != (expected == Verdict::violated))
      FAIL(subject.name(id) << " differs at " << now);
    deadline = std::min(deadline, monitors[k].deadline().value_or(never));
    if (expected == Verdict::inconclusive) continue;
    ++verdicts;
    subject.restart(id);
    monitors[k].reset(now);
  }
  if (Spec::period != 0) deadline = now + Spec::period;
  const auto found = subject.deadline();
  REQUIRE(found.has_value() == (deadline != never));
  if (found) REQUIRE(static_cast<std::uint32_t>(*found - deadline) == offset);
  return verdicts;
}

/// The counter wraps on the way.
template <class Spec>
void compare_spec(std::uint64_t spec_seed) {
  static_assert(std::is_trivially_copyable_v<timon::SpecMonitor<Spec>>);
  auto monitors = references<Spec>(random_specs::whole_spec(spec_seed));
  int verdicts = 0;
  for (const std::uint64_t seed : support::seeds(25)) {
    CAPTURE(spec_seed, seed);
    oracle::Random random{seed};
    const auto offset = static_cast<std::uint32_t>(-random.between(0, 300));
    timon::SpecMonitor<Spec> subject;
    REQUIRE(subject.reset(Wrapping{offset}).error() == Errc::none);
    for (auto& monitor : monitors) monitor.reset();
    const std::array biases{random.between(2, 98), random.between(2, 98), random.between(2, 60)};
    Time now = 0;
    for (int step = 0; step < 300; ++step) {
      now += Spec::period != 0 ? Spec::period : random.pick(std::array{1, 1, 1, 2, 5});
      const typename Spec::Inputs in{random.percent(biases[0]), random.percent(biases[1]),
                                     random.percent(biases[2])};
      const bool is_tick = Spec::period == 0 && random.percent(10);
      verdicts += compare_input(subject, monitors, is_tick ? nullptr : &in, now, offset);
    }
  }
  CHECK(support::is_plenty(verdicts, 2000));
}

TEST_CASE("a generated spec agrees with run-time monitors") {
  compare_spec<periodic::Spec>(1);
  compare_spec<spaced::Spec>(2);
  compare_spec<mixed::Spec>(3);
}

TEST_CASE("the stated memory is enough, and not far too much") {
  std::vector<timon::NamedProperty> properties;
  for (const auto& requirement : timon::read_spec(random_specs::whole_spec(1)).value())
    properties.push_back(
        {requirement.name,
         timon::compile(requirement.formula, {.engine = timon::EngineChoice::direct}).value()});
  const timon::Header header = timon::to_header(properties, "periodic", {.period = 2}).value();
  const periodic::Spec spec{};
  periodic::Spec::each(spec, [&]<class Watch>(std::size_t k, const Watch& /*watch*/) {
    CHECK(header.types[k].cost.ram_bytes - sizeof(timon::Monitor<typename Watch::Property>) <= 8);
  });
  CHECK(header.spec->cost.ram_bytes - sizeof(timon::SpecMonitor<periodic::Spec>) <=
        16 * periodic::Spec::size);
  CHECK(header.types[0].cost.engine == timon::StaticEngine::counters);
  CHECK(header.types[4].cost.engine == timon::StaticEngine::direct);
}

TEST_CASE("generated comparisons and arithmetic give what the library's do") {
  std::vector<timon::SuiteEntry> requirements;
  for (const auto& requirement : timon::read_spec(random_specs::arithmetic_spec()).value())
    requirements.push_back(
        {requirement.name,
         timon::compile(requirement.formula, {.engine = timon::EngineChoice::direct}).value()});
  timon::Suite suite = timon::make_suite(requirements, {}, {.coverage = true}).value();
  timon::SpecMonitor<arithmetic::Spec> subject;
  oracle::Random random{1};
  const auto whole = [&]<class T>(T& value) {
    using Limits = std::numeric_limits<T>;
    value = random.percent(15) ? random.pick(std::array{Limits::min(), Limits::max()})
                               : static_cast<T>(random.between(Limits::is_signed ? -12 : 0, 12));
  };
  for (Time now = 0; now < 1500; ++now) {
    arithmetic::Spec::Inputs in;
    whole(in.a);
    whole(in.b);
    whole(in.big);
    // Larger ones could take products beyond what doubles hold exactly.
    in.c = random.percent(10) ? 70'001 : random.between(-40, 40);
    in.d = static_cast<std::uint32_t>(random.percent(10) ? 300'000 : random.between(0, 20));
    in.x = static_cast<float>(random.between(-5, 5)) / 10;
    in.y = random.between(-5, 5) / 10.0;
    in.on = random.percent(50);
    in.mode = random.pick(std::array{"run", "running", "ru", "", "undo"});
    REQUIRE(subject.step(in, now).none());
    REQUIRE(suite
                .sample({{"a", in.a},
                         {"b", in.b},
                         {"c", in.c},
                         {"d", in.d},
                         {"big", in.big},
                         {"x", in.x},
                         {"y", in.y},
                         {"on", in.on},
                         {"mode", in.mode},
                         {"done", in.done}},
                        now)
                .ok());
    const auto standings = suite.standings();
    for (std::size_t k = 0; k < standings.size(); ++k) {
      if (subject.standing(static_cast<arithmetic::Spec::Requirement>(k)).triggers !=
          standings[k].coverage->triggers)
        FAIL(requirements[k].name << " differs at " << now);
    }
  }
  arithmetic::Spec::Inputs in;
  CHECK(subject.step(in, 1500).error() == Errc::bad_value);
  in.mode = "";
  in.y = std::numeric_limits<double>::quiet_NaN();
  CHECK(subject.step(in, 1500).error() == Errc::bad_value);
}

using Pump = timon::SpecMonitor<pump::Spec>;
using enum pump::Spec::Requirement;

TEST_CASE("one requirement fails, names its trigger and restarts, while the others go on") {
  static constinit Pump monitor;
  CHECK(monitor.reset().none());
  CHECK(monitor.step({.demand = true, .rate = 1}, 5ms).none());
  CHECK(monitor.step({.demand = true, .rate = 1}, 20ms).none());
  CHECK(monitor.standing(start).triggered_at == 20);
  CHECK(monitor.deadline() == 35);
  const auto failed = monitor.advance(36ms);
  CHECK((failed.contains(start) && !failed.contains(stop) && !failed.none()));
  CHECK(monitor.standing(start).triggered_at == 5);
  CHECK(monitor.standing(start).triggers == 2U);
  CHECK(monitor.standing(stop).triggers == 0U);
  CHECK_FALSE(monitor.standing(stop).triggered_at);
  CHECK_FALSE(monitor.standing(amount).triggers);

  CHECK(monitor.step({.halt = true, .rate = 1, .running = true}, 40ms).contains(start));
  monitor.restart(start);
  CHECK(monitor.failures().none());
  CHECK(monitor.deadline() == 50);
  CHECK(monitor.advance(51ms).contains(stop));
  CHECK(Pump::name(stop) == std::string{"stop"});
}

TEST_CASE("a sample whose arithmetic fails is refused, and changes nothing") {
  Pump monitor;
  constexpr std::int64_t large = std::int64_t{1} << 32;
  CHECK(monitor.step({.demand = true, .limit = large, .rate = 1, .volume = large}, 9).error() ==
        Errc::overflow);
  CHECK(monitor.step({.demand = true, .rate = 0}, 9).error() == Errc::not_a_number);
  CHECK(monitor.step({.limit = large, .rate = 1, .volume = -large / 2}, 3).none());
  CHECK(monitor.step({.rate = 1}, 2).error() == Errc::time_backwards);
  CHECK(monitor.standing(start).triggers == 0U);
}

TEST_CASE("a sample off the period is refused, and an overdue one is reported") {
  timon::Monitor<periodic::ring> single;
  timon::SpecMonitor<periodic::Spec> whole;
  const auto both_give = [&](Time now, bool is_tick, Errc error) {
    CHECK((is_tick ? single.advance(now) : single.observe(periodic::ring::empty_event(), now))
              .error() == error);
    CHECK((is_tick ? whole.advance(now) : whole.step({}, now)).error() == error);
  };
  CHECK_FALSE(single.deadline());
  both_give(7, false, Errc::none);
  for (const Time now : {7, 8, 10, 11}) both_give(now, false, Errc::off_period);
  both_give(9, true, Errc::none);
  both_give(10, true, Errc::off_period);
  both_give(9, false, Errc::none);
  CHECK(single.deadline() == 11);
  CHECK(single.observe(periodic::retries::events::p1, 11) == Errc::foreign_event);
  CHECK(single.deadline() == 11);
}

TEST_CASE("a wrapping counter is followed from a first reading of 0, and before the first sample") {
  Pump monitor;
  CHECK(monitor.step({.demand = true, .rate = 1}, Wrapping{0}).none());
  CHECK(monitor.advance(Wrapping{UINT32_MAX}).error() == Errc::time_backwards);

  timon::Monitor<periodic::ring> single;
  timon::SpecMonitor<periodic::Spec> whole;
  for (const std::uint32_t quarter : {1U, 2U, 3U, 4U, 5U}) {
    CHECK(single.advance(Wrapping{quarter << 30U}).ok());
    CHECK(whole.advance(Wrapping{quarter << 30U}).none());
  }
  CHECK(whole.now() == Time{5} << 30U);
}

TEST_CASE("counters blame the trigger whose window failed, though it is held high") {
  timon::SpecMonitor<periodic::Spec> monitor;
  constexpr auto ring = periodic::Spec::Requirement::ring;
  Time now = 0;
  while (!monitor.step({.p0 = now <= 100, .p2 = true}, now).contains(ring)) now += 2;
  CHECK(now == 124);
  CHECK(monitor.standing(ring).triggered_at == 32);
}

}  // namespace spec_monitor_test
