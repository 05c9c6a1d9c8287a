#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "timon/logic/detail/explain/recording.hpp"

// The semantics of formulas in Kleene's three values, straight from the definitions and without
// any automaton. `yes` or `no` holds at every event of an entry, in every word that fits.
namespace timon::detail {

enum class Truth : std::uint8_t { no, unknown, yes };
using Truths = std::vector<Truth>;

constexpr Truth truth_of(bool surely, bool possibly) {
  return surely ? Truth::yes : possibly ? Truth::unknown : Truth::no;
}
constexpr Truth operator!(Truth a) { return truth_of(a == Truth::no, a != Truth::yes); }
constexpr Truth operator&(Truth a, Truth b) { return a < b ? a : b; }
constexpr Truth operator|(Truth a, Truth b) { return a < b ? b : a; }

inline Truths signed_by(bool positive, Truths values) {
  for (Truth& value : values) value = positive ? value : !value;
  return values;
}

/// `hold U goal` along a direction.
class Chain {
 public:
  Chain(Direction way, const Truths& hold, const Truths& goal, HalfTicks span, bool strict)
      : way_{way},
        hold_{hold},
        goal_{goal},
        span_{span},
        strict_{strict},
        sure_goal_{way.next_where([&](std::size_t k) { return is_sure(goal, k, Truth::yes); })},
        possible_goal_{way.next_where([&](std::size_t k) { return goal[k] != Truth::no; })},
        sure_break_{way.next_where([&](std::size_t k) { return is_sure(hold, k, Truth::no); })},
        possible_break_{way.next_where([&](std::size_t k) { return hold[k] != Truth::yes; })} {}

  [[nodiscard]] Truth at(std::size_t index) const {
    return truth_of(sure_witness(index).has_value(), possible_witness(index).has_value());
  }

  /// The nearest entry that makes the chain true at `index`.
  [[nodiscard]] std::optional<std::size_t> sure_witness(std::size_t index) const {
    if (counts_itself() && goal_[index] == Truth::yes) return index;
    const std::size_t from = way_.index(index);
    if ((!strict_ || !way_[from].single()) && hold_[index] != Truth::yes) return std::nullopt;
    const std::size_t to =
        sure_goal_[way_.first_far(from, [&](HalfTicks d) { return d.least >= span_.least; })];
    if (to == way_.size() || to > possible_break_[from + 1]) return std::nullopt;
    return way_.distance(from, to).within(span_) ? std::optional{way_.index(to)} : std::nullopt;
  }

  /// The nearest entry that may do so.
  [[nodiscard]] std::optional<std::size_t> possible_witness(std::size_t index) const {
    if (counts_itself() && goal_[index] != Truth::no) return index;
    if (!strict_ && hold_[index] == Truth::no) return std::nullopt;
    const std::size_t from = way_.index(index);
    if (!way_[from].single() && goal_[index] != Truth::no &&
        way_.distance(from, from).meets(span_)) {
      return index;
    }
    const std::size_t to =
        possible_goal_[way_.first_far(from, [&](HalfTicks d) { return d.most >= span_.least; })];
    if (to == way_.size() || to > sure_break_[from + 1]) return std::nullopt;
    return way_.distance(from, to).meets(span_) ? std::optional{way_.index(to)} : std::nullopt;
  }

  /// The nearest entry that surely ends the chain before its interval does.
  [[nodiscard]] std::optional<std::size_t> sure_break(std::size_t index) const {
    const std::size_t from = way_.index(index);
    const std::size_t to = sure_break_[from + (strict_ ? 1 : 0)];
    if (to == way_.size() || way_.distance(from, to).least > span_.most) return std::nullopt;
    return way_.index(to);
  }

 private:
  [[nodiscard]] bool counts_itself() const { return !strict_ && span_.least == 0; }
  [[nodiscard]] bool is_sure(const Truths& values, std::size_t index, Truth wanted) const {
    return values[index] == wanted && way_[way_.index(index)].exists();
  }

  Direction way_;
  Truths hold_;
  Truths goal_;
  HalfTicks span_;
  bool strict_;
  std::vector<std::size_t> sure_goal_;
  std::vector<std::size_t> possible_goal_;
  std::vector<std::size_t> sure_break_;
  std::vector<std::size_t> possible_break_;
};

/// `X operand` along a direction: what every event that can be the neighbour agrees on.
inline Truth step_truth(Direction way, const Truths& operand, HalfTicks span, std::size_t index) {
  const std::size_t from = way.index(index);
  bool surely = true;
  bool possibly = false;
  for (std::size_t to = from + (way[from].single() ? 1 : 0); to < way.size(); ++to) {
    const HalfTicks distance = way.distance(from, to);
    surely &= operand[way.index(to)] == Truth::yes && distance.within(span);
    possibly |= operand[way.index(to)] != Truth::no && distance.meets(span);
    if (to != from && way[to].exists()) return truth_of(surely, possibly);
  }
  return truth_of(false, possibly);
}

/// `Fn(steps)` along a direction. The interval starts at 0, so the nearest match is the best.
inline Truths sequence_truths(Direction way, const std::vector<Truths>& steps, HalfTicks span) {
  const std::size_t size = way.size();
  std::vector<std::size_t> sure(size);
  for (std::size_t place = 0; place < size; ++place) sure[place] = place;
  std::vector<std::size_t> possible = sure;
  for (const Truths& step : steps) {
    const auto next_sure = way.next_where(
        [&](std::size_t k) { return step[k] == Truth::yes && way[way.index(k)].exists(); });
    const auto next_possible = way.next_where([&](std::size_t k) { return step[k] != Truth::no; });
    for (std::size_t& at : sure) at = next_sure[lesser(at + 1, size)];
    for (std::size_t& at : possible)
      at = next_possible[at < size && way[at].single() ? at + 1 : at];
  }
  Truths values(size);
  for (std::size_t from = 0; from < size; ++from) {
    values[way.index(from)] =
        truth_of(sure[from] < size && way.distance(from, sure[from]).within(span),
                 possible[from] < size && way.distance(from, possible[from]).meets(span));
  }
  return values;
}

/// The value of every sub-formula at every entry.
class Evaluation {
 public:
  /// `property` was compiled from `syntax`. `recording` must outlive this.
  Evaluation(const Syntax& syntax, const Property& property, const Recording& recording)
      : recording_{recording}, scale_{syntax, PropertyAccess::compiled(property).options} {
    for (const Term& term : syntax.terms) {
      values_.push_back(term.op == Op::atom
                            ? atom(static_cast<Id>(property.alphabet().find(term.name).value_or(0)))
                        : is_temporal(term.op) ? temporal(term)
                                               : boolean(term));
    }
  }

  [[nodiscard]] Truth operator()(Id term, std::size_t index) const { return values_[term][index]; }
  [[nodiscard]] Span span(const Term& term) const { return *scale_.span(term.bounds); }
  [[nodiscard]] Direction way(const Term& term) const { return {recording_, is_past(term.op)}; }

  /// The chain that a prefix or infix operator is, or is the negation of if it `is_dual`.
  [[nodiscard]] Chain chain(const Term& term) const {
    const Truths hold = is_infix(term.op) ? operand(term, 0) : constant(Truth::yes);
    return chain(term, hold, operand(term, term.operands.size() - 1));
  }

 private:
  [[nodiscard]] Truths constant(Truth value) const { return Truths(recording_.size(), value); }

  [[nodiscard]] Truths operand(const Term& term, std::size_t k) const {
    return signed_by(!is_dual(term.op), values_[term.operands[k]]);
  }

  [[nodiscard]] Chain chain(const Term& term, const Truths& hold, const Truths& goal) const {
    return {way(term), hold, goal, HalfTicks::of(span(term)), term.strict};
  }

  [[nodiscard]] Truths tabulate(std::invocable<std::size_t> auto at) const {
    Truths values(recording_.size());
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = at(k);
    return values;
  }

  [[nodiscard]] Truths atom(Id name) const {
    return tabulate([&](std::size_t k) {
      return truth_of(recording_.holds(k, name, true), recording_.holds(k, name, false));
    });
  }

  [[nodiscard]] Truths boolean(const Term& term) const {
    if (term.operands.empty()) return constant(term.op == Op::truth ? Truth::yes : Truth::no);
    return tabulate([&](std::size_t k) {
      Truth a = values_[term.operands.front()][k];
      const Truth b = values_[term.operands.back()][k];
      if (term.op == Op::negation) return !a;
      if (term.op == Op::implication) return (!a) | b;
      if (term.op == Op::equivalence) return (a & b) | ((!a) & (!b));
      for (const Id id : term.operands) {
        a = term.op == Op::conjunction ? a & values_[id][k] : a | values_[id][k];
      }
      return a;
    });
  }

  [[nodiscard]] Truths temporal(const Term& term) const {
    const HalfTicks interval = HalfTicks::of(span(term));
    if (is_step(term.op)) {
      const Truths& inner = values_[term.operands[0]];
      return tabulate([&](std::size_t k) { return step_truth(way(term), inner, interval, k); });
    }
    if (is_sequence(term.op)) {
      std::vector<Truths> steps;
      for (std::size_t k = 0; k < term.operands.size(); ++k) steps.push_back(operand(term, k));
      return signed_by(!is_dual(term.op), sequence_truths(way(term), steps, interval));
    }
    const Chain reached = chain(term);
    if (term.op != Op::weak_until) {
      return signed_by(!is_dual(term.op), tabulate([&](std::size_t k) { return reached.at(k); }));
    }
    const Chain broken = chain(term, constant(Truth::yes), signed_by(false, operand(term, 0)));
    return tabulate([&](std::size_t k) { return reached.at(k) | (!broken.at(k)); });
  }

  const Recording& recording_;
  TickScale scale_;
  std::vector<Truths> values_;
};

}  // namespace timon::detail
