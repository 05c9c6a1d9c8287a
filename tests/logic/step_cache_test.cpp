#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/formulas.hpp"
#include "support/refusals.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

namespace step_cache_test {

using timon::Verdict;
using timon::detail::AutomataEngine;
using timon::detail::HeapEngine;

struct Counts {
  std::size_t steps = 0;
  std::size_t cached = 0;
};

/// Word for word, but for the clocks that a location does not have.
bool same_states(const HeapEngine& a, const HeapEngine& b) {
  const auto words = [](const HeapEngine& engine) {
    const timon::detail::Progress& progress = engine.progress;
    std::vector<timon::Time> all{progress.now, progress.settled, progress.in_zones ? 1 : 0};
    engine.for_each_state(timon::detail::both_sides, [&](const auto& domain, const auto* state) {
      std::size_t size = 1U + timon::detail::location_of(engine.tables(), state).clocks;
      if constexpr (requires { domain.zone(state); })
        size = 1 + domain.zone(state).size() * domain.zone(state).size();
      all.insert(all.end(), state, state + size);
    });
    return all;
  };
  return words(a) == words(b);
}

/// A tick if `event` is null.
timon::Outcome feed(AutomataEngine& engine, const timon::Event* event, timon::Between<> stamp,
                    Counts& counts) {
  const auto [earliest, latest] = stamp;
  ++counts.steps;
  if (event != nullptr && earliest != latest) {
    if (!engine.step_one_clock(*event, earliest, latest))
      return engine.uncertain(*event, earliest, latest);
  } else if (engine.look_up(event, earliest) == nullptr) {
    return engine.compute(event, earliest);
  }
  ++counts.cached;
  return Verdict::inconclusive;
}

/// Feeds the plain engine and one with short cuts a long trace that avoids verdicts. So many in a
/// thousand stamps are `uncertain`.
void compare(oracle::Random& random, const timon::Property& property, std::size_t letters,
             Counts& counts, std::size_t uncertain = 5) {
  const auto automata = timon::detail::PropertyAccess::compiled(property).ready;
  HeapEngine engine{timon::detail::HeapStore{automata->tables, 100'000}};
  engine.reset(0);
  AutomataEngine monitor{automata, 100'000, false, true};
  monitor.reset(0);
  const int longest_gap = random.between(1, 12);
  for (int step = 0; step < 1200 && !engine.finished(); ++step) {
    const auto letter = static_cast<std::uint32_t>(random.below(letters));
    const timon::Event event =
        support::event_of(property, property.alphabet().exclusive() ? 1U << letter : letter);
    const timon::Time instant = engine.now() + random.between(0, longest_gap);
    const timon::Time latest =
        instant + (random.below(1000) < uncertain ? random.between(1, 6) : 0);
    const timon::Event* const input = random.percent(15) ? nullptr : &event;
    const bool tick = input == nullptr;
    HeapEngine next = engine;
    const timon::Outcome expected =
        tick ? next.exact(nullptr, instant) : next.uncertain(event, instant, latest);
    if (expected == Verdict::inconclusive) {
      engine = next;
      if (feed(monitor, input, {instant, latest}, counts) != expected ||
          !same_states(monitor.current(), engine)) {
        FAIL("the monitor left the engine at step " << step);
      }
    } else if (random.percent(10)) {
      AutomataEngine copy = monitor;
      REQUIRE(feed(copy, input, {instant, latest}, counts) == expected);
    }
  }
  CHECK(monitor.verdict() == engine.verdict());
}

TEST_CASE("cached steps are the engine's steps", "[oracle]") {
  Counts counts;
  support::Refusals refusals;
  for (const std::uint64_t seed : support::seeds(250)) {
    oracle::Random random{seed};
    support::RandomProperty test = support::random_property(random);
    test.options.keep_both_sides = random.percent(30);
    const std::string text = to_string(test.formula, random.between(1, 3));
    CAPTURE(seed, text);
    const auto property = timon::compile(text, test.options);
    if (!refusals.count(property)) compare(random, *property, test.letters(), counts);

    const auto automaton =
        random_automaton(random, {.clocks = 3, .max_constant = 9, .accepting_percent = 70});
    compare(random, timon::compile(support::tba_of(automaton)).value(), 2, counts);
  }
  CHECK(refusals.rare());
  CHECK(support::is_plenty(counts.steps, 100'000));
  CHECK(2 * counts.cached > counts.steps);
}

TEST_CASE("uncertain steps with one clock are the engine's steps", "[oracle]") {
  Counts counts;
  for (const std::uint64_t seed : support::seeds(150)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const auto automaton =
        random_automaton(random, {.clocks = 1, .max_constant = 9, .accepting_percent = 70});
    compare(random, timon::compile(support::tba_of(automaton)).value(), 2, counts, 900);
    const std::string text = random.pick(std::array{
        "G (p0 -> F[0,9] p1)", "G (p0 -> F[0,9) p1)", "G (p0 -> G(0,7] !p1)", "G (p1 -> O[0,8] p0)",
        "G (p0 -> X(2,9] p1)", "G (F[0,6] p1 -> !p0 U p1)", "G (p1 -> !p0 S[3,inf) p0)"});
    CAPTURE(text);
    const timon::Options options{.keep_both_sides = random.percent(50)};
    compare(random, timon::compile(text, options).value(), 4, counts, 900);
  }
  CHECK(support::is_plenty(counts.steps, 100'000));
  CHECK(2 * counts.cached > counts.steps);
}

TEST_CASE("propositions that no edge reads do not disturb the cache") {
  const timon::Options options{
      timon::Alphabet::propositions({"a", "b", "c", "d", "e", "f", "g", "h"})};
  const auto property = timon::compile("G (a -> F[0,30] b)", options).value();
  const timon::Event noise = property.event("g").value() | property.event("h").value();
  timon::Monitor monitor{property};
  for (int k = 0; k < 400; ++k) {
    REQUIRE(monitor.observe(property.event(k % 2 == 0 ? "a" : "b").value() | noise.when(k > 200), k)
                .ok());
    REQUIRE(monitor.deadline().value_or(-1) == (k % 2 == 0 ? k + 30 : -1));
  }
}

}  // namespace step_cache_test
