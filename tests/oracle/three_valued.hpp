#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "formula.hpp"
#include "trace.hpp"

// Formulas on a finite trace in Kleene's logic, straight from the definitions.
namespace oracle {

enum class Kleene : std::uint8_t { no, unknown, yes };

inline Kleene operator!(Kleene a) { return static_cast<Kleene>(2 - static_cast<int>(a)); }
inline Kleene operator&(Kleene a, Kleene b) { return std::min(a, b); }
inline Kleene operator|(Kleene a, Kleene b) { return std::max(a, b); }

class ThreeValued {
 public:
  using Values = std::vector<Kleene>;

  /// A letter of `trace` is a set of atoms, or with `exclusive` one atom.
  ThreeValued(const Trace& trace, bool exclusive) {
    for (const Input& input : trace) {
      now_ = std::max<Time>(now_, input.earliest);
      if (input.letter)
        events_.push_back(
            {exclusive ? std::size_t{1} << *input.letter : *input.letter, now_, input.latest});
    }
  }

  [[nodiscard]] Kleene verdict(const Formula& formula) const {
    return events_.empty() ? Kleene::unknown : values(formula)[0];
  }

  /// At each event.
  [[nodiscard]] Values values(const Formula& formula) const {
    std::vector<Values> operands;
    for (const Formula& operand : formula.operands) operands.push_back(values(operand));
    using enum Operator;
    const Operator op = formula.op;
    const bool dual = op == always || op == historically || op == release || op == trigger ||
                      op == pnueli_always || op == pnueli_historically;
    const Kleene sign = dual ? Kleene::no : Kleene::yes;
    for (Values& operand : operands) {
      for (Kleene& value : operand) value = agree(value, sign);
    }
    Values result;
    for (std::size_t at = 0; at < events_.size(); ++at) {
      result.push_back(
          agree(is_temporal(op) ? temporal(formula, operands, at) : boolean(formula, operands, at),
                sign));
    }
    return result;
  }

 private:
  struct Seen {
    std::size_t atoms;
    Time earliest;
    Time latest;
  };

  static Kleene of(bool value) { return value ? Kleene::yes : Kleene::no; }
  static Kleene agree(Kleene a, Kleene b) { return (a & b) | ((!a) & (!b)); }
  static bool reaches(const Interval& interval, Time distance) {
    return Interval{interval.lower, {}, interval.lower_open}.contains(distance);
  }
  static bool leaves(const Interval& interval, Time distance) {
    return !Interval{0, interval.upper, false, interval.upper_open}.contains(distance);
  }

  [[nodiscard]] Kleene inside(const Interval& interval, std::size_t a, std::size_t b) const {
    if (a == b) return of(interval.contains(0));
    const Seen& first = events_[std::min(a, b)];
    const Seen& second = events_[std::max(a, b)];
    const Time least = std::max<Time>(second.earliest - first.latest, 0);
    const Time most = second.latest - first.earliest;
    if (!reaches(interval, most) || leaves(interval, least)) return Kleene::no;
    return interval.contains(least) && interval.contains(most) ? Kleene::yes : Kleene::unknown;
  }

  /// What events beyond the trace can do for the operator at `at`.
  [[nodiscard]] Kleene unseen(const Interval& interval, std::size_t at, bool past) const {
    return past || leaves(interval, std::max<Time>(now_ - events_[at].latest, 0)) ? Kleene::no
                                                                                  : Kleene::unknown;
  }

  [[nodiscard]] Kleene boolean(const Formula& formula, const std::vector<Values>& operands,
                               std::size_t at) const {
    using enum Operator;
    if (formula.op == atom) return of((events_[at].atoms >> formula.atom & 1U) != 0);
    if (operands.empty()) return of(formula.op == truth);
    const Kleene a = operands.front()[at];
    const Kleene b = operands.back()[at];
    if (formula.op == negation) return !a;
    if (formula.op == equivalence) return agree(a, b);
    return formula.op == conjunction ? a & b : (formula.op == implication ? !a : a) | b;
  }

  [[nodiscard]] Kleene temporal(const Formula& formula, const std::vector<Values>& operands,
                                std::size_t at) const {
    using enum Operator;
    const Operator op = formula.op;
    if (is_pnueli(op)) return sequence(formula.interval, operands, at, op >= pnueli_once);
    const bool step = op == next || op == previous;
    const auto hold = [&](std::size_t k) {
      return operands.size() == 2 ? operands[0][k] : of(!step);
    };
    const auto goal = [&](std::size_t k) { return operands.back()[k]; };
    const Kleene reached =
        chain(formula.interval, hold, goal, at, op >= previous, formula.strict || step);
    if (op != weak_until) return reached;
    return reached | !chain(
                         formula.interval, [](std::size_t) { return Kleene::yes; },
                         [&](std::size_t k) { return !hold(k); }, at, false, false);
  }

  Kleene chain(const Interval& interval, auto hold, auto goal, std::size_t at, bool past,
               bool strict) const {
    Kleene found = Kleene::no;
    Kleene way = Kleene::yes;
    for (std::size_t k = at; k < events_.size(); past ? --k : ++k) {
      if (k == at && strict) continue;
      found = found | (way & goal(k) & inside(interval, at, k));
      way = way & hold(k);
    }
    return found | (way & unseen(interval, at, past));
  }

  [[nodiscard]] Kleene sequence(const Interval& interval, const std::vector<Values>& steps,
                                std::size_t at, bool past) const {
    Values matched(steps.size(), Kleene::no);  // That many steps, among the events so far.
    matched[0] = Kleene::yes;
    Kleene found = Kleene::no;
    for (std::size_t k = past ? at - 1 : at + 1; k < events_.size(); past ? --k : ++k) {
      found = found | (matched.back() & steps.back()[k] & inside(interval, at, k));
      for (std::size_t n = steps.size() - 1; n > 0; --n)
        matched[n] = matched[n] | (matched[n - 1] & steps[n - 1][k]);
    }
    return found | unseen(interval, at, past);
  }

  std::vector<Seen> events_;
  Time now_ = 0;
};

}  // namespace oracle
