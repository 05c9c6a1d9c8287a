#include <cstdint>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "timon/timon.hpp"

// What users see of the direct engine.
namespace direct_test {

using timon::Errc;
using timon::Guarantee;
using timon::Verdict;
using Monitor = timon::Monitor<timon::Property>;

timon::Property direct(const std::string& formula, timon::Options options = {}) {
  options.engine = timon::EngineChoice::direct;
  return timon::compile(formula, options).value();
}

std::size_t room_for_events(const Monitor& monitor) {
  const auto& standby = timon::detail::MonitorAccess::engine(monitor).standby();
  return standby.direct().state().proofs.sets.capacity();
}

TEST_CASE("a narrow window on a dense log has its deadline, by default") {
  const auto property = timon::compile("G (a -> F[950,1050] b)").value();
  const timon::Event a = property.event("a").value();
  Monitor monitor{property};
  for (int now = 0; now < 5000; ++now)
    monitor.observe(now % 100 == 0 ? a | property.event("b").value() : a, now);
  // The last b, at 4900, serves each a up to 3950.
  CHECK(monitor.deadline() == 3951 + 1050);
  CHECK(monitor.advance(5001) == Verdict::inconclusive);
  CHECK(monitor.advance(5002) == Verdict::violated);
  CHECK(guarantee(monitor) == Guarantee::earliest);
}

TEST_CASE("a conflict between obligations is what `informative` may see late") {
  const std::string formula = "G (a -> F[0,10] b) && G (a -> G[0,20] !b)";
  const auto verdict_after_a = [](const timon::Property& property, Guarantee promised) {
    Monitor monitor{property};
    const Verdict at_once = monitor.observe(property.event("a").value(), 0).verdict();
    CHECK(monitor.advance(11) == Verdict::violated);
    CHECK(guarantee(monitor) == promised);
    CHECK(lint(property).guarantee == promised);
    return at_once;
  };
  CHECK(verdict_after_a(direct(formula), Guarantee::informative) == Verdict::inconclusive);
  CHECK(verdict_after_a(timon::compile(formula).value(), Guarantee::earliest) == Verdict::violated);
}

TEST_CASE("without divergence, time need not reach an unbounded window") {
  const auto property = direct("G (a -> F(1,inf) true)", {.divergence = false});
  Monitor monitor{property};
  CHECK(monitor.observe(property.event("a").value(), 0) == Verdict::inconclusive);
}

TEST_CASE("memory does not follow the trace while an until waits") {
  const auto property = direct("G (a -> c U b)");
  const timon::Event c = property.event("c").value();
  const timon::Event a = property.event("a").value();
  Monitor monitor{property};
  for (int now = 0; now < 200'000; ++now) monitor.observe(now % 3 == 0 ? a | c : c, now);
  CHECK(room_for_events(monitor) <= 2048);
  CHECK(Monitor{monitor}.observe(property.empty_event(), 200'000) == Verdict::violated);
  monitor.observe(property.event("b").value(), 200'000);
  CHECK(monitor.observe(property.empty_event(), 200'001) == Verdict::inconclusive);
}

TEST_CASE("past its limit the direct engine stops with an error, and no verdict") {
  const auto property = direct("G (a -> F[1000000,1000000] b)", {.max_pending = 1});
  Monitor monitor{property};
  int now = 0;
  while (monitor.observe(property.event("a").value(), now).ok() && now < 900'000) ++now;
  CHECK((10'000 < now && now < 100'000));
  CHECK(monitor.advance(3'000'000) == Errc::capacity);
  CHECK(monitor.verdict() == Verdict::inconclusive);
}

TEST_CASE("a formula may have hundreds of propositions") {
  std::string formula = "G (p0";
  for (int k = 1; k < 299; ++k) formula += " && p" + std::to_string(k);
  const auto property = timon::compile(formula + " -> F[5,5] p299)").value();
  Monitor monitor{property};
  const std::uint64_t all = ~std::uint64_t{0};
  const std::vector<std::uint64_t> trigger{all, all, all, all, all >> 21U};
  const std::vector<std::uint64_t> almost{all, all, all, all - 1, all >> 21U};
  const std::vector<std::uint64_t> reply{0, 0, 0, 0, std::uint64_t{1} << 43U};
  CHECK(monitor.observe(trigger, 0) == Verdict::inconclusive);
  CHECK(monitor.observe(almost, 1) == Verdict::inconclusive);
  CHECK(monitor.observe(std::vector<std::uint64_t>(5, all), 2) == Errc::foreign_event);
  CHECK(Monitor{monitor}.advance(6) == Verdict::violated);
  CHECK(monitor.observe(reply, 5) == Verdict::inconclusive);
  CHECK_FALSE(monitor.deadline());
}

TEST_CASE("jitter widens the stamps of the direct engine, and latency is refused") {
  const auto property = direct("G (a -> F[5,5] b)");
  Monitor monitor{property, timon::Observation{.jitter = 2}};
  monitor.observe(property.event("a").value(), 10);
  CHECK(monitor.deadline() == 17);
  CHECK(Monitor{monitor}.advance(18) == Verdict::violated);
  monitor.observe(property.event("b").value(), 14);
  CHECK(monitor.advance(100) == Verdict::inconclusive);
  CHECK(Monitor{property, timon::Observation{.latency = timon::Between<>{0, 1}}}.error() ==
        Errc::unsupported);
}

TEST_CASE("the reach-set of the direct engine shows the oldest open window") {
  const auto property = direct("G (a -> F[5,5] b)");
  Monitor monitor{property};
  monitor.observe(property.event("a").value(), 10);
  monitor.advance(13);
  const timon::ReachSet set = reach_set(monitor, timon::Side::positive);
  CHECK(set.origin == 13);
  REQUIRE(set.states.size() == 2);
  CHECK(set.states[1].location == "{F[5,5] b}");
  CHECK(set.states[1].zone.at(1, 0) == timon::Bound<timon::Time>::at_most(3));
}

}  // namespace direct_test
