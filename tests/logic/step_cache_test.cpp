#include <cstdint>

#include "support/catch.hpp"
#include "support/formulas.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

namespace step_cache_test {

using timon::Verdict;
using timon::detail::HeapEngine;

/// Feeds the bare engine and a monitor, which caches steps, a long trace that avoids verdicts.
void compare(oracle::Random& random, const timon::Property& property, std::size_t letters) {
  const auto& compiled = timon::detail::PropertyAccess::compiled(property);
  HeapEngine engine{timon::detail::HeapStore{compiled.tables, 100'000}};
  engine.reset(0);
  timon::Monitor monitor{property};
  const int longest_gap = random.between(1, 12);
  for (int step = 0; step < 1200 && !engine.finished(); ++step) {
    const auto letter = static_cast<std::uint32_t>(random.below(letters));
    const timon::Event event =
        support::event_of(property, property.alphabet().exclusive() ? 1U << letter : letter);
    const timon::Time instant = engine.now() + random.between(0, longest_gap);
    const timon::Time latest = instant + (random.below(200) == 0 ? 2 : 0);
    const bool tick = random.percent(15);
    const auto feed = [&](timon::Monitor<timon::Property>& fed) {
      if (tick) return fed.advance(instant);
      return latest == instant ? fed.observe(event, instant)
                               : fed.observe(event, timon::between(instant, latest));
    };
    HeapEngine next = engine;
    const timon::Outcome expected =
        tick ? next.exact(nullptr, instant) : next.uncertain(event, instant, latest);
    if (expected == Verdict::inconclusive) {
      engine = next;
      if (feed(monitor) != expected ||
          timon::detail::MonitorAccess::engine(monitor).max_delay() != engine.max_delay()) {
        FAIL("the monitor left the engine at step " << step);
      }
    } else if (random.percent(10)) {
      timon::Monitor copy = monitor;
      REQUIRE(feed(copy) == expected);
    }
  }
  CHECK(monitor.verdict() == engine.verdict());
}

TEST_CASE("cached steps are the engine's steps") {
  for (const std::uint64_t seed : support::seeds(250)) {
    oracle::Random random{seed};
    support::RandomProperty test = support::random_property(random);
    test.options.keep_both_sides = random.percent(30);
    const std::string text = to_string(test.formula, random.between(1, 3));
    CAPTURE(seed, text);
    if (const auto property = timon::compile(text, test.options))
      compare(random, *property, test.letters());

    const auto automaton =
        random_automaton(random, {.clocks = 3, .max_constant = 9, .accepting_percent = 70});
    compare(random, timon::compile(support::tba_of(automaton)).value(), 2);
  }
}

}  // namespace step_cache_test
