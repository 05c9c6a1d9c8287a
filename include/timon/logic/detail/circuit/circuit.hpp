#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "timon/automaton/detail/possible_events.hpp"
#include "timon/core/vector.hpp"
#include "timon/logic/detail/circuit/span.hpp"

// A formula reduced to a few operators, all strict, with equal parts shared.
namespace timon::detail {

/// A gate, times two, plus one if it is negated. Negation normal form needs no rewriting: the dual
/// of an operator is its negated gate, with negated operands.
using Literal = Id;
using Literals = Vector<Literal>;
inline constexpr Literal true_literal = 0;
inline constexpr Literal false_literal = 1;

constexpr Literal negated(Literal literal) { return literal ^ 1U; }
constexpr bool is_negated(Literal literal) { return (literal & 1U) != 0; }

enum class GateKind : std::uint8_t {
  condition,
  conjunction,
  next,
  until,
  sequence,
  previous,
  since,
  past_sequence,
};

struct Gate {
  GateKind kind = GateKind::condition;
  Literals operands{};  ///< Of earlier gates.
  Span span{};
  Condition condition = always;
  bool has_future = false;  ///< Here or anywhere below.
  /// Its value at an event follows from the past and that event alone, so it needs no guess.
  bool present = true;
  Id term = no_id;  ///< The first sub-formula that made it, for messages.
  bool term_negates = false;

  [[nodiscard]] constexpr bool is_future() const {
    return GateKind::next <= kind && kind <= GateKind::sequence;
  }
  [[nodiscard]] constexpr bool is_past() const { return kind >= GateKind::previous; }
};

class Circuit {
 public:
  Conditions conditions;

  constexpr explicit Circuit(const Alphabet& alphabet)
      : possible_{possible_events(alphabet, conditions)} {
    add({.condition = possible_});
  }

  [[nodiscard]] constexpr Id literal_count() const { return 2 * count(gates_); }
  [[nodiscard]] constexpr Condition possible() const { return possible_; }
  [[nodiscard]] constexpr const Gate& gate(Literal literal) const { return gates_[literal / 2]; }

  /// The operand as `literal` needs it: negated under a negated gate.
  [[nodiscard]] constexpr Literal operand(Literal literal, std::size_t index) const {
    return gate(literal).operands[index] ^ (literal & 1U);
  }

  constexpr Condition condition_of(Literal literal) {
    const Condition condition = gate(literal).condition;
    return is_negated(literal) ? conditions.without(possible_, condition) : condition;
  }

  /// Temporal gates made from now on belong to this sub-formula.
  constexpr void attribute_to(Id term, bool negates) {
    term_ = term;
    term_negates_ = negates;
  }

  [[gnu::noinline]] constexpr Literal from_condition(Condition condition) {
    const Condition yes = conditions.both(possible_, condition);
    const Condition no = conditions.without(possible_, condition);
    if (yes == never || no == never) return no == never ? true_literal : false_literal;
    return add({.condition = lesser(yes, no)}) ^ (no < yes ? 1U : 0U);
  }

  constexpr Literal any_of(Literals operands) {
    for (Literal& literal : operands) literal = negated(literal);
    return negated(all_of(operands));
  }

  [[gnu::cold]] constexpr Literal all_of(const Literals& operands) {
    Literals parts = merge_boxes(flatten(operands));
    make_set(parts);
    const auto has = [&](Literal x) { return std::binary_search(parts.begin(), parts.end(), x); };
    for (const Literal part : parts) {
      bool refuted = is_negated(part) && gate(part).kind == GateKind::conjunction;
      for (const Literal inner : gate(part).operands) refuted = refuted && has(inner);
      if (refuted || part == false_literal || has(negated(part))) return false_literal;
    }
    if (parts.size() < 2) return parts.empty() ? true_literal : parts[0];
    return add({GateKind::conjunction, std::move(parts)});
  }

  /// `kind` is `next` or `previous`.
  constexpr Literal step(GateKind kind, Literal goal, const Span& span) {
    const bool certain = goal == true_literal && kind == GateKind::next && !span.timed();
    return certain || goal == false_literal ? goal : add({kind, {goal}, span});
  }

  /// `kind` is `until` or `since`.
  [[gnu::noinline]] constexpr Literal chain(GateKind kind, Literal hold, Literal goal,
                                            const Span& span) {
    if (hold == false_literal || goal == false_literal || (goal == true_literal && !span.timed())) {
      return step(kind == GateKind::until ? GateKind::next : GateKind::previous, goal, span);
    }
    return add({kind, {hold, goal}, span});
  }

  /// `kind` is `sequence` or `past_sequence`.
  constexpr Literal sequence(GateKind kind, Literals steps, const Span& span) {
    return add({kind, std::move(steps), span});
  }

 private:
  /// The conjuncts, with inner conjunctions opened and all conditions joined into one.
  constexpr Literals flatten(const Literals& operands) {
    Literals parts;
    Condition condition = always;
    const auto take = [&](Literal part) {
      if (gate(part).kind == GateKind::condition) {
        condition = conditions.both(condition, condition_of(part));
      } else {
        parts.push_back(part);
      }
    };
    for (const Literal operand : operands) {
      if (gate(operand).kind != GateKind::conjunction || is_negated(operand)) {
        take(operand);
        continue;
      }
      for (const Literal inner : gate(operand).operands) take(inner);
    }
    const Literal joined = from_condition(condition);
    if (joined != true_literal) parts.push_back(joined);
    return parts;
  }

  /// `G a && G b` becomes `G (a && b)`, and so for `H`: one obligation in place of two.
  constexpr Literals merge_boxes(const Literals& parts) {
    Literals merged;
    Interner kinds;
    Vector<Literals> boxes;
    for (const Literal part : parts) {
      const Gate& box = gate(part);
      if (!is_negated(part) || (box.kind != GateKind::until && box.kind != GateKind::since) ||
          box.operands[0] != true_literal) {
        merged.push_back(part);
        continue;
      }
      const Id kind = kinds.intern(key_of({box.kind, {}, box.span}));
      if (kind == boxes.size()) boxes.push_back({});
      boxes[kind].push_back(part);
    }
    for (const Literals& same : boxes) {
      Literals goals;
      for (const Literal part : same) goals.push_back(gate(part).operands[1]);
      const Gate first = gate(same[0]);
      const Literal goal = any_of(goals);
      attribute_to(first.term, first.term_negates);
      const Literal box = negated(chain(first.kind, true_literal, goal, first.span));
      if (box != true_literal) merged.push_back(box);
    }
    return merged;
  }

  static constexpr Words key_of(const Gate& gate) {
    Words key{static_cast<Time>(gate.kind), gate.condition, gate.span.lower, gate.span.upper,
              (gate.span.lower_open ? 2 : 0) + (gate.span.upper_open ? 1 : 0)};
    for (const Literal operand : gate.operands) key.push_back(operand);
    return key;
  }

  [[gnu::noinline]] constexpr Literal add(Gate fresh) {
    const Id id = keys_.intern(key_of(fresh));
    if (id < gates_.size()) return 2 * id;
    fresh.has_future = fresh.is_future();
    fresh.present = !fresh.is_future();
    for (const Literal operand : fresh.operands) {
      fresh.has_future |= gate(operand).has_future;
      fresh.present &= gate(operand).present || fresh.is_past();
    }
    fresh.term = term_;
    fresh.term_negates = term_negates_;
    gates_.push_back(std::move(fresh));
    return 2 * id;
  }

  Condition possible_;
  Vector<Gate> gates_;
  Interner keys_;
  Id term_ = no_id;
  bool term_negates_ = false;
};

}  // namespace timon::detail
