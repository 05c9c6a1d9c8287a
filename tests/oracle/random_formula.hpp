#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "formula.hpp"
#include "random.hpp"

namespace oracle {

struct FormulaShape {
  /// The deepest nesting of operators.
  int depth = 3;
  std::size_t atoms = 2;
  /// At least 2.
  Time max_constant = 4;
  bool future = true;
  bool past = false;
  bool strict = false;
  /// Fn and Gn if `future`, On and Hn if `past`.
  bool pnueli = false;
  /// At least 2.
  std::size_t max_pnueli_operands = 3;
  int timed_percent = 70;
  /// How many finite intervals may exclude 0. Those of X and Y are not counted.
  int max_two_sided = 1;
  /// Those may then be singular.
  bool singular = false;
  bool constants = true;
};

namespace detail {

class FormulaGenerator {
 public:
  FormulaGenerator(Random& random, const FormulaShape& shape)
      : random_{random}, shape_{shape}, two_sided_left_{shape.max_two_sided} {
    using enum Operator;
    const auto allow = [&](bool wanted, const std::vector<Operator>& family) {
      if (!wanted) return;
      for (const Operator op : family) operators_.push_back(op);
    };
    allow(true, {negation, conjunction, disjunction, implication, equivalence});
    allow(shape.future, {next, eventually, eventually, always, always, until, release, weak_until});
    allow(shape.past, {previous, once, once, historically, since, since, trigger});
    allow(shape.future && shape.pnueli, {pnueli_eventually, pnueli_always});
    allow(shape.past && shape.pnueli, {pnueli_once, pnueli_historically});
  }

  Formula generate(int depth) {
    if (depth == 0 || (depth < shape_.depth && random_.percent(25))) return leaf();
    Formula formula{random_.pick(operators_)};
    if (is_pnueli(formula.op)) {
      formula.interval = upper_bounded();
    } else if (is_temporal(formula.op) && random_.percent(shape_.timed_percent)) {
      formula.interval = interval(formula.op == Operator::next || formula.op == Operator::previous);
    }
    formula.strict = shape_.strict && may_be_strict(formula.op) && random_.percent(50);
    for (std::size_t left = arity(formula.op); left > 0; --left) {
      formula.operands.push_back(generate(depth - 1));
    }
    return formula;
  }

 private:
  Formula leaf() {
    if (shape_.constants && random_.percent(5))
      return {random_.pick(std::array{Operator::truth, Operator::falsity})};
    const Formula plain = atom(random_.below(shape_.atoms));
    return random_.percent(25) ? Formula{Operator::negation, {plain}} : plain;
  }

  std::size_t arity(Operator op) {
    using enum Operator;
    if (is_pnueli(op)) return random_.between<std::size_t>(2, shape_.max_pnueli_operands);
    for (const Operator unary :
         {negation, next, eventually, always, previous, once, historically}) {
      if (op == unary) return 1;
    }
    return 2;
  }

  Time constant(Time lowest) { return random_.between(lowest, shape_.max_constant); }

  Interval upper_bounded() {
    if (random_.percent(8)) return {0, 0};
    return {0, constant(1), false, random_.percent(50)};
  }

  Interval interval(bool of_one_step) {
    if ((of_one_step || shape_.singular) && random_.percent(25)) {
      const Time point = constant(0);
      return {point, point};
    }
    if ((of_one_step || two_sided_left_ > 0) && random_.percent(40)) {
      if (!of_one_step) --two_sided_left_;
      const Time lower = random_.between<Time>(0, shape_.max_constant - 1);
      return {lower, constant(lower + 1), lower == 0 || random_.percent(50), random_.percent(50)};
    }
    if (random_.percent(60)) return upper_bounded();
    return {constant(0), {}, random_.percent(50)};
  }

  Random& random_;
  FormulaShape shape_;
  int two_sided_left_;
  std::vector<Operator> operators_;
};

}  // namespace detail

/// Unless the shape allows more, the only singular interval is [0,0], except on X and Y. A negated
/// atom counts as depth 0.
inline Formula random_formula(Random& random, const FormulaShape& shape = {}) {
  return detail::FormulaGenerator{random, shape}.generate(shape.depth);
}

}  // namespace oracle
