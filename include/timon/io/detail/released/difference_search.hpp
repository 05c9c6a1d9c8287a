#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/detail/dice.hpp"
#include "timon/monitor/detail/property/compiled.hpp"

namespace timon::detail {

/// Looks for a trace that tells two tables over one alphabet apart.
///
/// A snapshot records a formula by its text, but an automaton or an assumption only by its tables.
/// If those differ from today's, either the release or the property has changed, and only
/// their behaviour shows which. This search walks both through the same inputs, aimed at the
/// constants of their guards, and compares verdicts and deadlines. A difference is proof; finding
/// none is only strong evidence.
class DifferenceSearch {
 public:
  /// All three must outlive this.
  DifferenceSearch(const Compiled& property, const Automata& a, const Automata& b)
      : property_{property}, a_{a}, b_{b} {}

  bool finds_one() {
    for (int walk = 0; walk < walks; ++walk) {
      if (differ_on_a_walk(walk % 2 == 0 ? a_ : b_)) return true;
    }
    return false;
  }

 private:
  static constexpr int walks = 400;
  static constexpr int steps = 100;
  static constexpr std::size_t max_states = 256;

  Event random_event() {
    const Id names = count(property_.alphabet.names());
    const auto named = [&](std::size_t k) {
      return tables_v1::event(property_.tag, static_cast<Id>(k));
    };
    if (property_.alphabet.exclusive()) return named(dice_.below(names));
    Event event = tables_v1::empty_event(property_.tag);
    const std::size_t density = 1 + dice_.below(3);
    for (Id k = 0; k < names; ++k) event |= named(k).when(dice_.below(4) < density);
    return event;
  }

  /// Mostly one that takes some clock of `engine` to a constant of `guide`, or next to it.
  Time random_delay(const HeapEngine& engine, const Automata& guide) {
    const auto nudge = static_cast<Time>(dice_.below(3));
    if (guide.flat.tests.empty() || dice_.below(3) == 0) return nudge;
    const Time constant = raw::value(guide.flat.tests[dice_.below(guide.flat.tests.size())].bound);
    Time age = 0;
    std::size_t clocks = 0;
    engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* state) {
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
        if (dice_.below(++clocks) == 0) age = state[x];
      }
    });
    return greater<Time>(greater(constant, -constant) - age + nudge - 1, 0);
  }

  /// An input that ends both runs alike is taken back, so that the walk gets deep.
  bool differ_on_a_walk(const Automata& guide) {
    HeapEngine a{HeapStore{a_.tables, max_states}};
    HeapEngine b{HeapStore{b_.tables, max_states}};
    a.reset(0);
    b.reset(0);
    for (int step = 0; step < steps && !a.finished() && !b.finished(); ++step) {
      const Event event = random_event();
      const Time instant = a.now() + random_delay(&guide == &a_ ? a : b, guide);
      const bool agree = a.exact(&event, instant) == b.exact(&event, instant);
      if (a.failure() != Errc::none || b.failure() != Errc::none) return false;
      if (!agree || (!a.finished() && a.max_delay() != b.max_delay())) return true;
      a.progress.verdict = b.progress.verdict = Verdict::inconclusive;
    }
    return a.verdict() != b.verdict();
  }

  const Compiled& property_;
  const Automata& a_;
  const Automata& b_;
  Dice dice_;
};

}  // namespace timon::detail
