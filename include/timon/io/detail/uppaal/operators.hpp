#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/conjoin.hpp"
#include "timon/core/result.hpp"
#include "timon/io/detail/uppaal/syntax.hpp"

namespace timon::detail {

/// A disjunction of guards.
using Alternatives = std::vector<ClockBounds>;

/// What an expression yields where the variables are known and the clocks are not: `number` plus
/// one clock minus another, or else a condition on the clocks.
struct UppaalValue {
  UppaalNumber number{};
  std::uint8_t added = 0;
  std::uint8_t subtracted = 0;
  std::optional<Alternatives> guard{};
  std::string_view undeclared{};  ///< The name of a clock in it that has no declaration.

  static UppaalValue truth(bool holds) { return {{holds ? 1 : 0}}; }
  [[nodiscard]] bool has_clock() const { return added != 0 || subtracted != 0; }
  [[nodiscard]] bool is_number() const { return !has_clock() && !guard; }
};

/// Applies UPPAAL's operators to values. It keeps the first fault; results after one mean nothing.
class UppaalOperators {
 public:
  explicit UppaalOperators(std::string_view file) : file_{file} {}

  [[nodiscard]] bool failed() const { return fault_.code != Errc::none; }
  Error take_fault() { return std::exchange(fault_, {}); }

  UppaalValue refuse(const UppaalNode& at, Errc code,
                     std::initializer_list<std::string_view> message) {
    if (!failed()) fault_ = fail_at(code, file_, at.line, message);
    return {};
  }

  /// Bounds on clocks come multiplied by a power of ten. They are right only while that is at
  /// least `needed_denominator()`, the one that would make all bounds so far whole.
  void set_denominator(Time power) { denominator_ = power; }
  [[nodiscard]] Time needed_denominator() const { return needed_denominator_; }

  UppaalValue unary(const UppaalNode& at, std::string_view op, const UppaalValue& a) {
    if (op == "-" || op == "+") return binary(at, op, {}, a);
    if (op == "~") return binary(at, "^", {{-1}}, a);
    if (op == "abs") return binary(at, ">?", a, binary(at, "-", {}, a));
    if (a.is_number()) return UppaalValue::truth(a.number.numerator == 0);
    return {.guard = negate(at, as_guard(at, a))};
  }

  UppaalValue binary(const UppaalNode& at, std::string_view op, const UppaalValue& a,
                     const UppaalValue& b) {
    if (op == "&&" || op == "||") return connect(at, op == "&&", a, b);
    if (a.guard || b.guard) {
      return refuse(at, Errc::unsupported,
                    {"'", op, "' is applied to a condition on clocks; write each comparison by ",
                     "itself and join them with &&"});
    }
    if (op == "+" || op == "-") return sum(at, a, op == "+" ? b : negated(b));
    if (op == "<" || op == "<=" || op == "==" || op == "!=" || op == ">=" || op == ">") {
      return compare(at, op, sum(at, a, negated(b)));
    }
    if (a.has_clock() || b.has_clock()) return refuse_clocks(at, a.has_clock() ? a : b);
    return calculate(at, op, a.number, b.number);
  }

  Alternatives as_guard(const UppaalNode& at, const UppaalValue& value) {
    if (value.guard) return *value.guard;
    if (value.has_clock()) {
      refuse(at, Errc::unsupported,
             {"'", excerpt(at.text), "' uses a clock, or an undeclared name, as a condition; ",
              "write a comparison such as <= or =="});
    }
    return Alternatives(value.number.numerator != 0 ? 1 : 0);
  }

 private:
  static constexpr std::size_t max_alternatives = 256;

  UppaalValue checked(const UppaalNode& at, const std::optional<UppaalNumber>& number) {
    if (number) return {*number};
    return refuse(
        at, Errc::limit,
        {"a number in '", excerpt(at.text), "', without its point, exceeds the limit ", "of 2^53"});
  }

  UppaalValue refuse_clocks(const UppaalNode& at, const UppaalValue& value) {
    if (!value.undeclared.empty()) {
      return refuse(at, Errc::unsupported,
                    {"'", value.undeclared, "' is not declared, and '", excerpt(at.text),
                     "' needs that; declare it as a 'clock', an 'int' or a 'const int'"});
    }
    return refuse(at, Errc::unsupported,
                  {"'", excerpt(at.text), "' calculates with clocks; compare one clock, or the ",
                   "difference of two, with a number"});
  }

  static UppaalValue negated(const UppaalValue& a) {
    return {a.number.negated(), a.subtracted, a.added, {}, a.undeclared};
  }

  /// In `x <= LIMIT`, an undeclared name is more likely a forgotten constant than a second clock.
  UppaalValue sum(const UppaalNode& at, const UppaalValue& a, const UppaalValue& b) {
    UppaalValue total = checked(at, a.number.plus(b.number));
    total.undeclared = b.undeclared.empty() ? a.undeclared : b.undeclared;
    if ((a.added != 0 && b.added != 0) || (a.subtracted != 0 && b.subtracted != 0) ||
        (a.has_clock() && b.has_clock() && !total.undeclared.empty())) {
      return refuse_clocks(at, total);
    }
    total.added = std::max(a.added, b.added);
    total.subtracted = std::max(a.subtracted, b.subtracted);
    if (total.added == total.subtracted) total.added = total.subtracted = 0;
    return total;
  }

  UppaalValue calculate(const UppaalNode& at, std::string_view op, const UppaalNumber& a,
                        const UppaalNumber& b) {
    if (op == "*") return checked(at, a.times(b));
    if (op == "xor") return UppaalValue::truth((a.numerator != 0) != (b.numerator != 0));
    if (op == "<?" || op == ">?") {
      const bool less = checked(at, a.plus(b.negated())).number.numerator < 0;
      const UppaalNumber& chosen = less == (op == "<?") ? a : b;
      return {{chosen.numerator, chosen.denominator, a.is_real || b.is_real}};
    }
    if ((op == "/" || op == "%") && b.numerator == 0) {
      return refuse(at, Errc::bad_input, {"division by zero in '", excerpt(at.text), "'"});
    }
    if (op == "/") return checked(at, a.over(b));
    if (a.is_real || b.is_real) {
      return refuse(at, Errc::bad_input, {"'", op, "' takes integers; write them without a point"});
    }
    return calculate_whole(at, op, a.numerator, b.numerator);
  }

  UppaalValue calculate_whole(const UppaalNode& at, std::string_view op, Time a, Time b) {
    if (op == "%") return {{a % b}};
    if (op == "&") return {{a & b}};
    if (op == "|") return {{a | b}};
    if (op == "^") return {{a ^ b}};
    if (b < 0 || b > 31) {
      return refuse(at, Errc::bad_input,
                    {"in '", excerpt(at.text), "', '", op, "' is followed by ", signed_digits(b),
                     ", outside the range [0,31]"});
    }
    if (op == ">>") return {{a >> b}};
    if (op == "<<") return checked(at, UppaalNumber{a}.times({Time{1} << b}));
    TIMON_ASSERT(op == "**");
    UppaalValue power{{1}};
    for (; b > 0; --b) power = checked(at, power.number.times({a}));
    return power;
  }

  Time scaled(const UppaalNode& at, const UppaalNumber& number) {
    const auto power = number.decimal_denominator();
    if (!power) {
      refuse(at, Errc::unsupported,
             {"a clock is compared with ", signed_digits(number.numerator), "/",
              signed_digits(number.denominator),
              ", which takes more than 15 decimals; write the model in a finer unit"});
      return 0;
    }
    needed_denominator_ = greater(needed_denominator_, *power);
    return checked(at, number.times({denominator_})).number.numerator;
  }

  /// `excess op 0`
  UppaalValue compare(const UppaalNode& at, std::string_view op, const UppaalValue& excess) {
    const bool reversed = excess.added == 0 && excess.subtracted != 0;
    const UppaalValue term = reversed ? negated(excess) : excess;
    // Without a clock, only the sign matters.
    const Time constant =
        term.has_clock() ? scaled(at, term.number.negated()) : -term.number.numerator;
    const auto side = [&](bool upper, bool strict) {
      const ClockBound bound{.constant = constant,
                             .clock = term.added,
                             .upper = upper != reversed,
                             .strict = strict,
                             .minus = term.subtracted};
      if (term.has_clock()) return UppaalValue{.guard = Alternatives{{bound}}};
      return UppaalValue::truth(bound.holds_at_zero());
    };
    if (op == "==") return connect(at, true, side(true, false), side(false, false));
    if (op == "!=") return connect(at, false, side(true, true), side(false, true));
    return side(op[0] == '<', op.size() == 1);
  }

  UppaalValue connect(const UppaalNode& at, bool conjunction, const UppaalValue& a,
                      const UppaalValue& b) {
    const auto decides = [&](const UppaalValue& value) {
      return value.is_number() && (value.number.numerator != 0) != conjunction;
    };
    if (decides(a) || decides(b)) return UppaalValue::truth(!conjunction);
    if (a.is_number() && b.is_number()) return UppaalValue::truth(conjunction);
    Alternatives left = as_guard(at, a);
    const Alternatives right = as_guard(at, b);
    if (conjunction) return {.guard = both(at, left, right)};
    left.insert(left.end(), right.begin(), right.end());
    return {.guard = limited(at, std::move(left))};
  }

  Alternatives both(const UppaalNode& at, const Alternatives& a, const Alternatives& b) {
    Alternatives all;
    for (const ClockBounds& left : a) {
      for (const ClockBounds& right : b) {
        ClockBounds joined;
        ClockBounds differences;
        const auto add = [&](const ClockBound& bound) {
          if (bound.minus == 0) return conjoin(joined, bound);
          if (std::ranges::find(differences, bound) == differences.end())
            differences.push_back(bound);
          return true;
        };
        if (!std::ranges::all_of(left, add) || !std::ranges::all_of(right, add)) continue;
        joined.append(differences.data(), differences.size());
        all.push_back(std::move(joined));
      }
    }
    return limited(at, std::move(all));
  }

  Alternatives limited(const UppaalNode& at, Alternatives guard) {
    if (guard.size() <= max_alternatives) return guard;
    refuse(at, Errc::limit, {"the guard exceeds the limit of 256 alternatives; split the edge"});
    return {};
  }

  Alternatives negate(const UppaalNode& at, const Alternatives& guard) {
    Alternatives none(1);
    for (const ClockBounds& bounds : guard) {
      Alternatives some_fails;
      for (const ClockBound& bound : bounds) some_fails.push_back({bound.negated()});
      none = both(at, none, some_fails);
    }
    return none;
  }

  std::string_view file_;
  Error fault_;
  Time denominator_ = 1;
  Time needed_denominator_ = 1;
};

}  // namespace timon::detail
