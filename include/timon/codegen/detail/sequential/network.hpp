#pragma once

#include <cstdint>
#include <utility>

#include "timon/core/interner.hpp"
#include "timon/evaluate/detail/direct/program.hpp"

// Sequential networks: Boolean circuits over the present sample and a few kinds of counter, which
// monitor/detail/generated/counters.hpp defines. A step evaluates each element once.
namespace timon::detail::sequential {

/// A length that has no end.
inline constexpr Time forever = end_of_time;

/// The output of an element, or its negation.
struct Wire {
  Id element = 0;
  bool is_negated = false;

  Wire operator!() const { return {element, !is_negated}; }
  [[nodiscard]] std::int64_t code() const {
    return 2 * std::int64_t{element} + (is_negated ? 1 : 0);
  }
  friend bool operator==(Wire, Wire) = default;
};

inline constexpr Wire high{0};
inline constexpr Wire low{0, true};

struct Element {
  enum class Op : std::uint8_t {
    truth,
    atom,  ///< The name whose number is `length`.
    both,
    delay,
    streak,
    recent,  ///< The operands are the hold and the goal. With an endless `length` it is a latch.
    sequence,
    since,  ///< The same operands with a `window` in ticks, for events that keep no period.
  };

  Op op = Op::truth;
  Vector<Wire> operands{};  ///< Of earlier elements.
  Time length = 0;          ///< In samples.
  direct::Distances window{};
};

/// Makes elements. Equal ones are shared, and those that are constant or depend only on the time
/// since the start take no ring.
class Network {
  using Op = Element::Op;

 public:
  Network() { add({}); }

  [[nodiscard]] const Vector<Element>& elements() const { return elements_; }

  Wire atom(Id name) { return add({Op::atom, {}, name}); }

  Wire both(Wire a, Wire b) {
    if (a == high || a == b) return b;
    if (b == high) return a;
    if (a == low || b == low || a == !b) return low;
    return a.code() < b.code() ? add({Op::both, {a, b}}) : add({Op::both, {b, a}});
  }
  Wire either(Wire a, Wire b) { return !both(!a, !b); }

  /// True from sample number `samples` on; the first has the number 0.
  Wire after(Time samples) { return samples == 0 ? high : add({Op::streak, {high}, samples + 1}); }

  Wire delay(Wire operand, Time length) {
    if (length == 0 || operand == low) return operand;
    if (!is_timetable_[operand.element]) return add({Op::delay, {operand}, length});
    if (operand.is_negated) return both(after(length), !delay(!operand, length));
    if (const Time start = start_of(operand); start >= 0) return after(start + length);
    const Vector<Wire> sides = elements_[operand.element].operands;
    const Wire first = delay(sides[0], length);
    return both(first, delay(sides[1], length));
  }

  Wire streak(Wire operand, Time length) {
    if (length <= 1 || operand == low) return length == 0 ? high : operand;
    const Time start = start_of(operand);
    return start >= 0 ? after(start + length - 1) : add({Op::streak, {operand}, length});
  }

  Wire recent(Wire hold, Wire goal, Time length) {
    if (length == 0 || goal == low) return low;
    if (length == 1 || hold == low || start_of(goal) >= 0) return goal;
    if (const Time end = start_of(!goal); hold == high && end >= 0)
      return length == forever ? high : !after(end + length - 1);
    return add({Op::recent, {hold, goal}, length});
  }

  Wire sequence(Vector<Wire> steps, Time length) {
    if (steps.size() == 1) return recent(high, steps[0], length);
    return length < Time{count(steps)} ? low : add({Op::sequence, std::move(steps), length});
  }

  Wire since(Wire hold, Wire goal, const direct::Distances& window) {
    return add({Op::since, {hold, goal}, 0, window});
  }

 private:
  /// The n of a wire that is `after(n)`; negative for any other.
  [[nodiscard]] Time start_of(Wire wire) const {
    const Element& element = elements_[wire.element];
    if (wire == high) return 0;
    const bool counts = !wire.is_negated && element.op == Op::streak && element.operands[0] == high;
    return counts ? element.length - 1 : -1;
  }

  [[gnu::noinline]] Wire add(Element element) {
    Words key{static_cast<int>(element.op), element.length, element.window.least,
              element.window.most, element.window.strict ? 1 : 0};
    for (const Wire operand : element.operands) key.push_back(operand.code());
    const Wire made{keys_.intern({key.data(), key.size()})};
    if (made.element != elements_.size()) return made;
    const bool joins = element.op == Op::both && is_timetable_[element.operands[0].element] &&
                       is_timetable_[element.operands[1].element];
    elements_.push_back(std::move(element));
    is_timetable_.push_back(joins || start_of(made) >= 0);
    return made;
  }

  Vector<Element> elements_;
  Vector<bool> is_timetable_;  // It is a Boolean combination of `after`.
  Interner keys_;
};

/// The distances of a window in samples. It is empty if `first` exceeds `last`.
struct Offsets {
  Time first = 0;
  Time last = forever;

  static Offsets of(const direct::Distances& window, Time period) {
    return {greater<Time>((window.least + period - 1) / period, window.strict ? 1 : 0),
            window.bounded() ? window.most / period : forever};
  }

  [[nodiscard]] Time size() const {
    return last == forever ? forever : greater<Time>(last - first + 1, 0);
  }
};

/// `hold S goal` with a window in samples. A strict one does not need `hold` at the present one.
inline Wire sampled_since(Network& network, Wire hold, Wire goal, Offsets window, bool strict) {
  const Wire from_zero = network.recent(hold, goal, window.size());
  if (window.first == 0) return from_zero;
  const Time held = window.first - (strict ? 1 : 0);
  const Time lag = strict ? 1 : 0;
  if (window.last == forever && held != 0) {
    // It stays true for as long as `hold` does, so a count can stand in for the ring.
    return network.delay(network.streak(network.both(hold, network.delay(from_zero, 1)), held),
                         lag);
  }
  const Wire kept = network.delay(network.streak(hold, held), held == 0 ? 0 : lag);
  return network.both(kept, network.delay(from_zero, window.first));
}

/// A wire for each gate of `program`. The `period` is 0 if events keep none.
inline Vector<Wire> gate_wires(Network& network, const direct::Program& program, Time period) {
  using Op = direct::Gate::Op;
  Vector<Wire> wires;
  const auto since = [&](Wire hold, Wire goal, const direct::Distances& window) {
    const bool is_timed = window.least != 0 || window.bounded();
    if (is_timed && period == 0) return network.since(hold, goal, window);
    return sampled_since(network, hold, goal, Offsets::of(window, greater<Time>(period, 1)),
                         window.strict);
  };
  const auto wire_of = [&](const direct::Gate& gate) {
    switch (gate.op) {
      case Op::atom:
        return network.atom(gate.left);
      case Op::not_atom:
        return !network.atom(gate.left);
      case Op::both:
        return network.both(wires[gate.left], wires[gate.right]);
      case Op::either:
        return network.either(wires[gate.left], wires[gate.right]);
      case Op::since:
        return since(wires[gate.left], wires[gate.right], gate.window);
      case Op::not_since:
        return !since(!wires[gate.left], !wires[gate.right], gate.window);
      case Op::constant:
        break;
    }
    return gate.left == 1 ? high : low;
  };
  for (const direct::Gate& gate : program.gates) wires.push_back(wire_of(gate));
  return wires;
}

}  // namespace timon::detail::sequential
