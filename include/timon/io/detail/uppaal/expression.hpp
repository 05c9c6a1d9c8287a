#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/core/decimal.hpp"
#include "timon/io/detail/uppaal/scope.hpp"
#include "timon/io/detail/uppaal/tokens.hpp"

namespace timon::detail {

/// A disjunction of guards.
using Alternatives = std::vector<ClockBounds>;

/// Evaluates UPPAAL expressions over constants and clocks.
class UppaalExpression {
 public:
  UppaalExpression(UppaalTokens& tokens, UppaalScope& scope) : tokens_{tokens}, scope_{scope} {}

  Alternatives guard() { return as_guard(expression(0)); }

  /// Empty if the expression is not constant.
  std::optional<UppaalNumber> constant() {
    const Value value = expression(0);
    if (value.guard || value.clock != 0 || tokens_.error().code != Errc::none) return std::nullopt;
    return value.number;
  }

  /// The number of the clock `name`, which is being reset.
  std::uint8_t reset_clock(std::string_view name) { return name_value(name, true).clock; }

 private:
  static constexpr std::size_t max_alternatives = 256;
  static constexpr int max_depth = 200;
  static constexpr int comparison_level = 7;
  static constexpr int tightest = 10;

  /// `number` plus the value of `clock`, or else a condition.
  struct Value {
    UppaalNumber number{};
    std::uint8_t clock = 0;
    std::optional<Alternatives> guard{};
    std::string_view connective{};  ///< The outermost, unless it is in brackets.
  };

  /// 0 for no binary operator. The words bind looser than the symbols, as in UPPAAL 4.0. Later
  /// versions make them synonyms, so a mix that would then read differently is refused.
  static int level_of(std::string_view op) {
    if (op == "or" || op == "imply") return 1;
    if (op == "and") return 2;
    if (op == "||") return 4;
    if (op == "&&") return 5;
    if (op == "<" || op == "<=" || op == "==" || op == "!=" || op == ">=" || op == ">") {
      return comparison_level;
    }
    if (op == "+" || op == "-") return 8;
    return op == "*" || op == "/" || op == "%" ? 9 : 0;
  }

  Value expression(int above) {
    if (++depth_ > max_depth) {
      tokens_.refuse(Errc::limit, {"the expression exceeds the nesting limit of 200 levels"});
    }
    Value left = operand();
    while (level_of(tokens_.peek()) > above) {
      const std::string_view op = tokens_.next();
      const Value right = expression(level_of(op));
      if (level_of(op) < comparison_level) {
        if (op == "and" && (left.connective == "||" || right.connective == "||"))
          refuse_mix(op, "||");
        left = {.guard = connect(op, as_guard(left), as_guard(right)), .connective = op};
      } else if (left.guard || right.guard) {
        tokens_.refuse(Errc::unsupported, {"'", op,
                                           "' is applied to a condition; write each "
                                           "comparison by itself and join them with &&"});
      } else {
        left = level_of(op) == comparison_level ? compare(op, left, right)
                                                : calculate(op, left, right);
      }
    }
    --depth_;
    return left;
  }

  Value operand() {
    if (tokens_.take("(")) {
      Value inner = expression(0);
      if (!tokens_.take(")")) tokens_.expected("')'");
      inner.connective = {};
      return inner;
    }
    if (tokens_.take("not")) {
      const Value inner = expression(3);
      if (!inner.connective.empty()) refuse_mix("not", inner.connective);
      return {.guard = negate(as_guard(inner))};
    }
    if (tokens_.take("!")) return {.guard = negate(as_guard(expression(tightest)))};
    if (tokens_.peek() == "-" || tokens_.peek() == "+") {
      const std::string_view sign = tokens_.next();
      return calculate(sign, {}, expression(tightest));
    }
    if (tokens_.peek() == "true" || tokens_.peek() == "false")
      return {{tokens_.next() == "true" ? 1 : 0}};
    if (tokens_.at_name()) return name_value(tokens_.next(), false);
    const auto number = parse_decimal(tokens_.peek());
    if (!number) {
      tokens_.expected("a number or a name");
      return {};
    }
    return checked(UppaalNumber::literal(*number, tokens_.next()), 0);
  }

  Value name_value(std::string_view name, bool reset) {
    const UppaalSymbol* const known = scope_.find(name);
    if (known != nullptr && known->kind == UppaalSymbol::Kind::constant && !reset)
      return {known->value};
    const bool applied =
        !reset && (tokens_.peek() == "(" || tokens_.peek() == "[" || tokens_.peek() == "'");
    if (applied || (known != nullptr && known->kind != UppaalSymbol::Kind::clock)) {
      const std::string_view what = known != nullptr ? known->what : "";
      tokens_.refuse(Errc::unsupported,
                     {"'", name, "' is ", what.empty() ? "not a plain clock" : what,
                      "; only clocks and constant numbers are supported"});
      return {};
    }
    UppaalSymbol& symbol = scope_.clock(name, tokens_.line());
    (reset ? symbol.reset : symbol.compared) = true;
    names_[0] = std::exchange(names_[1], name);
    return {{}, symbol.clock};
  }

  Value checked(const std::optional<UppaalNumber>& number, std::uint8_t clock) {
    if (number) return {*number, clock};
    tokens_.refuse(Errc::limit, {"a constant, without its point, exceeds the limit of 2^53"});
    return {};
  }

  /// `number` as a constant of the automaton. It means nothing if it needs a larger denominator.
  Time scaled(const UppaalNumber& number) {
    const auto power = number.decimal_denominator();
    if (!power) {
      tokens_.refuse(Errc::unsupported,
                     {"a clock is compared with ", signed_digits(number.numerator), "/",
                      signed_digits(number.denominator),
                      ", which takes more than 15 decimals; write the model in a finer unit"});
      return 0;
    }
    scope_.need_denominator(*power);
    return checked(number.times({scope_.denominator()}), 0).number.numerator;
  }

  void refuse_mix(std::string_view word, std::string_view symbol) {
    tokens_.refuse(Errc::unsupported, {"versions of UPPAAL differ on whether '", word, "' or '",
                                       symbol, "' binds tighter; add brackets"});
  }

  Value refuse_clocks(bool both) {
    if (both) {
      tokens_.refuse(Errc::unsupported,
                     {"'", names_[0], "' and '", names_[1],
                      "' are both clocks, or undeclared; "
                      "compare one clock with a constant, and declare constants with 'const int'"});
    }
    tokens_.refuse(Errc::unsupported, {"'", names_[1],
                                       "' is a clock, or undeclared, and only a "
                                       "constant can be added to or subtracted from it"});
    return {};
  }

  Value calculate(std::string_view op, const Value& a, const Value& b) {
    if (a.clock != 0 && b.clock != 0) return refuse_clocks(true);
    if (b.guard) tokens_.expected("a number after the sign");
    if (op == "+") return checked(a.number.plus(b.number), std::max(a.clock, b.clock));
    if (op == "-" && b.clock == 0) return checked(a.number.plus(b.number.negated()), a.clock);
    if (a.clock != 0 || b.clock != 0) return refuse_clocks(false);
    if (op == "*") return checked(a.number.times(b.number), 0);
    if (b.number.numerator == 0) {
      tokens_.refuse(Errc::bad_input, {"division by zero"});
      return {};
    }
    if (op == "/") return checked(a.number.over(b.number), 0);
    if (a.number.is_real || b.number.is_real) {
      tokens_.refuse(Errc::bad_input, {"'%' takes integers; write them without a point"});
    }
    return {{a.number.numerator % b.number.numerator}};
  }

  Value compare(std::string_view op, const Value& a, const Value& b) {
    if (a.clock != 0 && b.clock != 0) return refuse_clocks(true);
    const bool reversed = b.clock != 0;
    const std::uint8_t clock = std::max(a.clock, b.clock);
    const UppaalNumber excess = checked(b.number.plus(a.number.negated()), 0).number;
    // Without a clock, only the sign matters.
    const Time constant =
        clock == 0 ? excess.numerator : scaled(reversed ? excess.negated() : excess);
    const auto side = [&](bool upper, bool strict) {
      const ClockBound bound{constant, clock, upper != reversed, strict};
      if (clock != 0) return Alternatives{{bound}};
      return bound.holds_at_zero() ? Alternatives(1) : Alternatives{};
    };
    if (op == "==") return {.guard = connect("&&", side(true, false), side(false, false))};
    if (op == "!=") return {.guard = connect("||", side(true, true), side(false, true))};
    return {.guard = side(op[0] == '<', op.size() == 1)};
  }

  Alternatives as_guard(const Value& value) {
    if (value.guard) return *value.guard;
    if (value.clock != 0) {
      const std::string_view next = tokens_.peek();
      if (!next.empty() && next != ")" && level_of(next) == 0)
        tokens_.expected("a comparison such as <= or ==");
      tokens_.refuse(Errc::unsupported, {"'", names_[1],
                                         "' is used as a condition; data variables "
                                         "are not supported, and a clock must be compared"});
    }
    return value.number.numerator != 0 ? Alternatives(1) : Alternatives{};
  }

  Alternatives connect(std::string_view op, Alternatives a, const Alternatives& b) {
    if (op == "imply") a = negate(a);
    if (op == "&&" || op == "and") {
      for (const ClockBounds& left : std::exchange(a, {})) {
        for (const ClockBounds& right : b) {
          ClockBounds both;
          const auto add = [&](const ClockBound& bound) { return conjoin(both, bound); };
          if (std::ranges::all_of(left, add) && std::ranges::all_of(right, add))
            a.push_back(std::move(both));
        }
      }
    } else {
      a.insert(a.end(), b.begin(), b.end());
    }
    if (a.size() <= max_alternatives) return a;
    tokens_.refuse(Errc::limit,
                   {"the guard exceeds the limit of 256 alternatives; split the edge"});
    return {};
  }

  Alternatives negate(const Alternatives& guard) {
    Alternatives none(1);
    for (const ClockBounds& bounds : guard) {
      Alternatives some_fails;
      for (const ClockBound& bound : bounds) some_fails.push_back({bound.negated()});
      none = connect("&&", std::move(none), some_fails);
    }
    return none;
  }

  UppaalTokens& tokens_;
  UppaalScope& scope_;
  std::array<std::string_view, 2> names_{};  // The last two clocks, for messages.
  int depth_ = 0;
};

}  // namespace timon::detail
