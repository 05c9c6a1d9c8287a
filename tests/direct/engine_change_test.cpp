#include <algorithm>
#include <cstdint>
#include <set>

#include "support/catch.hpp"
#include "support/direct_cases.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

// The default engine on traces so long that it changes between automata and the direct engine.
namespace engine_change_test {

using support::feed;
using timon::EngineChoice;
using timon::Verdict;
using timon::detail::Mode;
using Monitor = timon::Monitor<timon::Property>;

Mode mode_of(const Monitor& monitor) {
  return timon::detail::MonitorAccess::engine(monitor).standby().mode;
}

/// `G (p0 -> ...)` with windows that open later, for which there is often a proof.
oracle::Formula windowed(oracle::Random& random) {
  const oracle::Formula body = random_formula(random, {.depth = random.between(1, 2),
                                                       .atoms = 3,
                                                       .past = random.percent(30),
                                                       .timed_percent = 90,
                                                       .max_two_sided = 1,
                                                       .constants = false});
  const oracle::Formula rule{oracle::Operator::implication, {oracle::atom(0), body}};
  return scaled(oracle::Formula{oracle::Operator::always, {rule}}, random.pick(std::array{2, 5}));
}

struct Tally {
  std::set<std::pair<Mode, Mode>> changes;
  std::size_t verdicts = 0;
};

/// Stamps are exact at first. An input that would decide is tried on copies and left out.
void run(oracle::Random& random, support::DirectCase test, const timon::Property& automata,
         Tally& tally) {
  const timon::Options tight{.limits = {.work = 30}, .max_states = 3};
  std::vector monitors{Monitor{automata}, Monitor{*test.compile(EngineChoice::direct)},
                       Monitor{*test.compile(EngineChoice::automatic, {.limits = {.work = 30}})},
                       Monitor{*test.compile(EngineChoice::automatic, tight)}};
  const int first_uncertain = random.between(0, 1600);
  oracle::Trace trace;
  for (int k = 0; k < first_uncertain + 60 && monitors[0].verdict() == Verdict::inconclusive; ++k) {
    test.uncertain_percent = k < first_uncertain ? 0 : 10;
    const oracle::Input input = test.next_input(random, trace);
    std::vector next = monitors;
    for (Monitor& monitor : next) feed(monitor, automata, input);
    if (next[0].error() != timon::Errc::none) return;
    const Verdict earliest = next[0].verdict();
    const Verdict tight_verdict = next[3].verdict();
    const bool may_be_late = next[1].verdict() == Verdict::inconclusive &&
                             guarantee(next[3]) != timon::Guarantee::earliest;
    if (next[2].verdict() != earliest || next[3].error() != timon::Errc::none ||
        (tight_verdict != earliest && (!may_be_late || tight_verdict != Verdict::inconclusive))) {
      FAIL("they differ after " << support::text_of(trace) << "at " << support::text_of({input}));
    }
    if (earliest != Verdict::inconclusive) {
      ++tally.verdicts;
      continue;
    }
    for (const std::size_t n : {2U, 3U})
      tally.changes.emplace(mode_of(monitors[n]), mode_of(next[n]));
    monitors = std::move(next);
    trace.push_back(input);
  }
}

TEST_CASE("the direct engine gets every event after the automata have failed to catch up") {
  const auto property = timon::compile("G (a -> F[3,5] b)").value();
  const timon::Event a = property.event("a").value();
  const timon::Event b = property.event("b").value();
  const timon::Event none = property.empty_event();
  Monitor monitor{property};
  oracle::Random random{1};
  timon::Time now = 2'000'000;
  for (int k = 0; k < 5000 && mode_of(monitor) != Mode::direct_before_automata; ++k)
    monitor.observe(a.when(random.percent(90)) | b, ++now);
  for (int k = 0; k < 20; ++k) monitor.observe(b, ++now);
  REQUIRE(rebase(monitor, 1'000'000).ok());
  now -= 1'000'000;
  for (int k = 0; k < 200; ++k) monitor.observe(k % 20 == 0 ? a : b.when(k % 20 == 3), ++now);
  REQUIRE(mode_of(monitor) == Mode::direct_before_automata);

  // Before the rebase, this would be out of range.
  now = timon::detail::last_instant - 500'000;
  monitor.advance(now);
  monitor.observe(none, timon::between(now + 1, now + 2));
  REQUIRE(mode_of(monitor) == Mode::direct_alone);
  monitor.observe(a, now + 10);
  CHECK(monitor.advance(now + 16) == Verdict::violated);
}

TEST_CASE("changing engines delays no verdict", "[oracle]") {
  Tally tally;
  for (const std::uint64_t seed : support::seeds(120)) {
    oracle::Random random{seed};
    support::DirectCase test{random, 3, false};
    if (seed % 3 != 0) test.formula = windowed(random);
    CAPTURE(seed, to_string(test.formula), test.exclusive);
    const auto automata = test.compile(EngineChoice::automaton, {.limits = {.work = 10}});
    if (automata) run(random, test, *automata, tally);
  }
  CHECK(support::is_plenty(tally.verdicts, 5000));
  CHECK(tally.changes.contains({Mode::automata_before_direct, Mode::direct_alone}));
  CHECK(tally.changes.contains(
      {Mode::automata_before_earliest_direct, Mode::direct_before_automata}));
  CHECK(tally.changes.contains({Mode::direct_before_automata, Mode::automata_before_direct}));
  if (support::rounds() < 1) return;  // The last change is too rare for fewer cases.
  CHECK(tally.changes.contains({Mode::direct_before_new_automata, Mode::automata_before_direct}));
}

}  // namespace engine_change_test
