#pragma once

#include <cstdint>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/core/detail/choices.hpp"

namespace timon::detail {

/// Which answers of a clock test only steer; see `ClockBound::steering`.
struct Steer {
  bool if_true = false;
  bool if_false = false;
  bool lossless = false;
};

/// Enumerates the edges out of a location. The code that describes one event is written as if it
/// knew the event and the clocks, and asks this class. It is run again for each combination of
/// answers, and every run that is not abandoned yields an edge.
class Branch {
 public:
  constexpr Branch(Conditions& conditions, Condition possible)
      : conditions_{conditions}, possible_{possible} {}

  /// The edge so far.
  Edge edge;

  constexpr void begin() {
    edge.label = possible_;
    edge.guard.clear();
    edge.assignments.clear();
    edge.postponed = 0;
    choices_.rewind();
    abandoned_ = false;
  }

  /// Moves on to the next combination. False after the last, and then it starts over.
  constexpr bool advance() { return choices_.next(); }

  [[nodiscard]] constexpr bool abandoned() const { return abandoned_; }
  constexpr void abandon() { abandoned_ = true; }

  /// A free choice.
  [[gnu::noinline]] constexpr bool guess() { return !abandoned_ && choices_.choose(); }

  /// Whether the event satisfies `condition`.
  [[gnu::noinline]] constexpr bool holds(Condition condition) {
    const Condition yes = conditions_.both(edge.label, condition);
    if (yes == never || yes == edge.label) return yes != never;
    const bool answer = guess();
    edge.label = answer ? yes : conditions_.without(edge.label, condition);
    return answer;
  }

  /// Whether the clock is within `bound`.
  [[gnu::noinline]] constexpr bool holds(ClockBound bound, Steer steer = {}) {
    const bool answer = allows(bound) && (!allows(bound.negated()) || guess());
    bound.steering = answer ? steer.if_true : steer.if_false;
    bound.lossless = bound.steering && steer.lossless;
    demand(answer ? bound : bound.negated());
    return answer;
  }

  constexpr void demand(Condition condition) {
    edge.label = conditions_.both(edge.label, condition);
    abandoned_ |= edge.label == never;
  }
  constexpr void demand(const ClockBound& bound) { abandoned_ |= !conjoin(edge.guard, bound); }
  constexpr void prefer(ClockBound bound) {
    bound.steering = true;
    demand(bound);
  }

  [[gnu::noinline]] constexpr void assign(std::uint8_t clock, std::uint8_t source) {
    if (clock != source) edge.assignments.push_back({clock, source});
  }

 private:
  [[nodiscard]] constexpr bool allows(const ClockBound& bound) const {
    if (bound.upper && !bound.holds_at_zero()) return false;
    for (const ClockBound& known : edge.guard) {
      if (known.clock == bound.clock && known.upper != bound.upper &&
          raw::contradict(known.encoded(), bound.encoded())) {
        return false;
      }
    }
    return true;
  }

  Conditions& conditions_;
  Condition possible_;
  Choices choices_;
  bool abandoned_ = false;
};

}  // namespace timon::detail
