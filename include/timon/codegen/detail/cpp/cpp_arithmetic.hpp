#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_tables.hpp"
#include "timon/codegen/detail/cpp/cpp_thresholds.hpp"
#include "timon/signals/detail/calculator.hpp"

// The arithmetic of a spec as C++ statements, in integers wherever those give what doubles give.
//
// A value of integer signals is a numerator over a constant denominator. Doubles hold it exactly if
// that is a power of two, and then it can go into sums and products. Any other, such as `x / 10` or
// 0.3, doubles have rounded once. That keeps equal numbers equal and others in order, so it can
// still be compared. Everything else is done in doubles.
//
// The range of each numerator follows from the types. It gets 32 bits if that is enough, and
// otherwise 64, with a check if even those may not be.
namespace timon::detail::cpp {

/// A variable or a literal.
struct Number {
  std::string code{};  ///< Empty if it is not yet written.
  bool is_real = false;
  double least = 0;  ///< Of the numerator.
  double most = 0;
  std::int64_t denominator = 1;

  [[nodiscard]] double magnitude() const { return std::max(-least, most); }
  [[nodiscard]] bool is_wide() const { return least < INT32_MIN || most > INT32_MAX; }
  [[nodiscard]] bool is_exact() const {
    return !is_real && std::has_single_bit(static_cast<std::uint64_t>(denominator));
  }
  [[nodiscard]] bool is_whole() const { return !is_real && denominator == 1; }
  [[nodiscard]] bool is_constant() const {
    return !is_real && least == most && magnitude() < 0x1p53;
  }
};

class ArithmeticText {
 public:
  /// `calculator` must outlive this.
  ArithmeticText(const Calculator& calculator, const std::vector<Field>& fields)
      : calculator_{calculator}, numbers_(calculator.initial().size()) {
    for (const Field& field : fields) {
      if (field.signal != nullptr && field.signal->in_arithmetic)
        numbers_[field.signal->slot] = load(field);
    }
    for (const Calculator::Instruction& step : calculator.instructions()) {
      const std::size_t before = real_operations_;
      const std::array in{number(step.operands[0]), number(step.operands[1]),
                          number(step.operands[2])};
      numbers_[step.result] =
          step.op == Arithmetic::prev ? previous(in[0]) : calculate(step.op, in);
      const bool from_integers = !in[0].is_real && !in[1].is_real;
      if (real_operations_ != before && from_integers && first_real.empty())
        first_real = calculator.text(step.result);
    }
  }

  /// An expression for a computed proposition. It may add statements.
  std::string test(const Calculator::Atom& atom) {
    Number a = number(atom.left);
    Number b = number(atom.right);
    if (!to_common_denominator(a, b)) {
      if (!a.is_real && !b.is_real && first_real.empty()) first_real = calculator_.text(atom.left);
      a = to_real(a);
      b = to_real(b);
    }
    instructions += a.is_real ? 60 : 6;
    if (a.code == b.code) return literal(in_relation(0, atom.relation, 0));
    return concat({a.code, " ", describe(atom.relation), " ", b.code});
  }

  std::string statements;  ///< They read `inputs` and `memory`, and note failures in `checked`.
  std::string memory;      ///< The members for `prev`,
  std::string remember;    ///< and the statements that set them.
  std::size_t memory_bytes = 0;
  std::size_t instructions = 0;
  std::string first_real;  ///< The first expression of integers that needs doubles.
  bool can_overflow = false;

 private:
  static constexpr std::int64_t largest_denominator = 1'000'000'000;
  static constexpr double unchecked = 0x1p62;

  static std::string type_of(const Number& number) {
    return number.is_real ? "double" : number.is_wide() ? "::std::int64_t" : "::std::int32_t";
  }
  static std::string cast(std::string_view type, const Number& number) {
    return concat({"static_cast<", type, ">(", number.code, ")"});
  }
  static Number whole(std::int64_t value, std::int64_t denominator = 1) {
    const auto size = static_cast<double>(value);
    return {value < 0 ? "(" + literal(value) + ")" : literal(value), false, size, size,
            denominator};
  }

  static std::string real_function(Arithmetic op) {
    if (op == Arithmetic::remainder) return "::timon::tables_v2::floored_remainder";
    if (op == Arithmetic::bits) return "::timon::tables_v2::bit_field";
    return concat({"__builtin_", function_of(op).name});
  }

  /// A literal for `value`: a fraction in lowest terms if its decimal is short, or else a double.
  static Number constant(double value) {
    const ShortestDecimal text{value};
    const auto decimal = parse_signed(text.text());
    for (std::int64_t tens = 1;
         decimal && !decimal->magnitude.truncated && tens <= largest_denominator; tens *= 10) {
      const std::uint64_t unit = decimal_one / static_cast<std::uint64_t>(tens);
      if (decimal->magnitude.fraction % unit != 0 ||
          std::abs(value) * static_cast<double>(tens) >= 0x1p53)
        continue;
      const auto size = static_cast<std::int64_t>(decimal->magnitude.whole) * tens +
                        static_cast<std::int64_t>(decimal->magnitude.fraction / unit);
      const std::int64_t common = common_divisor(size, tens);
      return whole((decimal->negative ? -size : size) / common, tens / common);
    }
    return {"(" + real_literal(text.text()) + ")", true};
  }

  const Number& number(Id place) {
    if (numbers_[place].code.empty()) numbers_[place] = constant(calculator_.initial()[place]);
    return numbers_[place];
  }

  /// Emits a variable for the expression `value`, with the range of `shape`. It takes about `cost`
  /// instructions. A range of one number needs none, and gives a literal.
  Number define(Number shape, std::string_view value, std::size_t cost) {
    if (shape.is_constant())
      return whole(static_cast<std::int64_t>(shape.least), shape.denominator);
    shape.least = std::max(shape.least, -0x1p63);
    shape.most = std::min(shape.most, 0x1p63);
    shape.code = "v" + digits(variables_++);
    statements += concat({"    [[maybe_unused]] const auto ", shape.code, " = static_cast<",
                          type_of(shape), ">(", value, ");\n"});
    instructions += cost;
    return shape;
  }
  Number real(std::string_view value, std::size_t cost) {
    ++real_operations_;
    return define({.is_real = true}, value, cost);
  }

  Number load(const Field& field) {
    const std::string value = "inputs." + field.word;
    if (!field.is_integer()) return real(value, 15);
    const double span = field.type->kind == Field::Kind::truth
                            ? 2
                            : std::ldexp(1, static_cast<int>(8 * field.type->bytes));
    can_overflow |= field.type->name == "uint64";
    const double least = field.type->kind == Field::Kind::signed_integer ? -span / 2 : 0;
    return define({.least = least, .most = least + span - 1},
                  field.type->name == "uint64" ? "checked.to_signed(" + value + ")" : value, 2);
  }

  Number to_real(const Number& a) {
    if (a.is_real) return a;
    const std::string value =
        a.denominator == 1 ? cast("double", a) : cast("double", a) + " / " + literal(a.denominator);
    return a.is_constant() ? Number{"(" + value + ")", true}
                           : real(value, a.denominator == 1 ? 60 : 700);
  }

  /// `op` is one of add, subtract and multiply, on the numerators.
  Number combine(Arithmetic op, const Number& a, const Number& b, std::int64_t denominator) {
    Number result{.least = a.least + b.least, .most = a.most + b.most, .denominator = denominator};
    if (op == Arithmetic::subtract)
      result = {"", false, a.least - b.most, a.most - b.least, denominator};
    if (op == Arithmetic::multiply) {
      const auto [least, most] =
          std::minmax({a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most});
      result = {"", false, least, most, denominator};
    }
    const auto index = static_cast<std::size_t>(op) - static_cast<std::size_t>(Arithmetic::add);
    if (result.magnitude() >= unchecked) {
      can_overflow |= result.magnitude() >= 0x1p63;
      constexpr std::array<std::string_view, 3> names{"add", "subtract", "multiply"};
      return define(result, concat({"checked.", names[index], "(", a.code, ", ", b.code, ")"}),
                    op == Arithmetic::multiply ? 70 : 15);
    }
    const bool is_wide = result.is_wide() || a.is_wide() || b.is_wide();
    return define(result,
                  concat({cast(is_wide ? "::std::int64_t" : "::std::int32_t", a), " ",
                          infix_signs.substr(index, 1), " ", b.code}),
                  is_wide ? 6 : 2);
  }

  Number scaled(const Number& a, std::int64_t factor, std::int64_t denominator) {
    return factor == 1 ? Number{a.code, false, a.least, a.most, denominator}
                       : combine(Arithmetic::multiply, a, whole(factor), denominator);
  }

  /// Scales both to one denominator. False, with no change, if they must be doubles. Rounded
  /// numbers are sure to keep their order only while their numerators are short.
  bool to_common_denominator(Number& a, Number& b) {
    if (a.is_real || b.is_real) return false;
    const std::int64_t both =
        a.denominator / common_divisor(a.denominator, b.denominator) * b.denominator;
    const std::int64_t for_a = both / a.denominator;
    const std::int64_t for_b = both / b.denominator;
    const double longest = std::max(a.magnitude() * static_cast<double>(for_a),
                                    b.magnitude() * static_cast<double>(for_b));
    if (both > largest_denominator || (!(a.is_exact() && b.is_exact()) && longest >= 0x1p51))
      return false;
    a = scaled(a, for_a, both);
    b = scaled(b, for_b, both);
    return true;
  }

  Number extreme(bool is_max, const Number& a, const Number& b) {
    const auto pick = [&](double x, double y) { return is_max ? std::max(x, y) : std::min(x, y); };
    if (a.code == b.code) return a;
    return define({"", a.is_real, pick(a.least, b.least), pick(a.most, b.most), a.denominator},
                  concat({a.code, is_max ? " > " : " < ", b.code, " ? ", a.code, " : ", b.code}),
                  a.is_real ? 60 : 7);
  }

  Number previous(const Number& a) {
    const std::string member = "p" + digits(memory_bytes / 8);
    memory += concat({"    ", type_of(a), " ", member, " = 0;\n"});
    remember += concat({"    memory.", member, " = ", a.code, ";\n"});
    memory_bytes += 8;
    return define(a, concat({"memory.is_set ? memory.", member, " : ", a.code}), 8);
  }

  std::optional<Number> product(const Number& a, const Number& b) {
    if (!a.is_exact() || !b.is_exact() || a.denominator * b.denominator > largest_denominator)
      return std::nullopt;
    return combine(Arithmetic::multiply, a, b, a.denominator * b.denominator);
  }

  std::optional<Number> quotient(const Number& a, const Number& b) {
    const double denominator = static_cast<double>(a.denominator) * b.magnitude();
    if (!a.is_exact() || !b.is_exact() || !b.is_constant() || denominator == 0 ||
        denominator > largest_denominator)
      return std::nullopt;
    return scaled(a, b.least < 0 ? -b.denominator : b.denominator,
                  static_cast<std::int64_t>(denominator));
  }

  std::optional<Number> power(const Number& a, const Number& b) {
    if (!a.is_whole() || !b.is_whole() || !b.is_constant() || b.least < 1 || b.least > 8)
      return std::nullopt;
    Number result = a;
    for (int k = 1; k < b.least; ++k) result = combine(Arithmetic::multiply, result, a, 1);
    return result;
  }

  std::optional<Number> remainder(const Number& a, const Number& b) {
    if (!a.is_whole() || !b.is_whole()) return std::nullopt;
    const bool is_wide = a.is_wide() || b.is_wide();
    // The range is never one point, so that a divisor of 0 is still found.
    return define({.least = std::min(b.least, 0.0), .most = std::max(b.most, 1.0)},
                  concat({"checked.remainder<::std::int", is_wide ? "64" : "32", "_t>(", a.code,
                          ", ", b.code, ")"}),
                  is_wide ? 200 : 20);
  }

  std::optional<Number> bit_range(const std::array<Number, 3>& in) {
    const bool are_whole = std::ranges::all_of(in, &Number::is_whole);
    if (!are_whole || !in[1].is_constant() || !in[2].is_constant() ||
        is_nan(bit_field(0, in[1].least, in[2].least)))
      return std::nullopt;
    const std::uint64_t mask = (std::uint64_t{1} << static_cast<unsigned>(in[2].least)) - 1;
    return define(
        {.most = static_cast<double>(mask)},
        concat({cast("::std::uint64_t", in[0]), " >> ", in[1].code, " & ", digits(mask), "U"}), 6);
  }

  std::optional<Number> in_integers(Arithmetic op, std::array<Number, 3> in) {
    auto& [a, b, c] = in;
    if (a.is_real) return std::nullopt;
    switch (op) {
      case Arithmetic::negate:
        return combine(Arithmetic::subtract, whole(0), a, a.denominator);
      case Arithmetic::abs:
        return extreme(true, a, combine(Arithmetic::subtract, whole(0), a, a.denominator));
      case Arithmetic::add:
      case Arithmetic::subtract:
        if (!a.is_exact() || !b.is_exact() || !to_common_denominator(a, b)) return std::nullopt;
        return combine(op, a, b, a.denominator);
      case Arithmetic::min:
      case Arithmetic::max:
        if (!to_common_denominator(a, b)) return std::nullopt;
        return extreme(op == Arithmetic::max, a, b);
      case Arithmetic::multiply:
        return product(a, b);
      case Arithmetic::divide:
        return quotient(a, b);
      case Arithmetic::remainder:
        return remainder(a, b);
      case Arithmetic::pow:
        return power(a, b);
      case Arithmetic::bits:
        return bit_range(in);
      default:
        return std::nullopt;
    }
  }

  Number calculate(Arithmetic op, const std::array<Number, 3>& in) {
    if (const std::optional<Number> result = in_integers(op, in)) return *result;
    const std::size_t arguments = op >= Arithmetic::abs      ? function_of(op).arguments
                                  : op == Arithmetic::negate ? 1
                                                             : 2;
    std::vector<std::string> list;
    for (std::size_t k = 0; k < arguments; ++k) list.push_back(to_real(in[k]).code);
    if (op == Arithmetic::negate) return real("-" + list[0], 2);
    if (op == Arithmetic::abs) return real("__builtin_fabs(" + list[0] + ")", 2);
    if (op == Arithmetic::min || op == Arithmetic::max)
      return extreme(op == Arithmetic::max, {list[0], true}, {list[1], true});
    if (op < Arithmetic::remainder) {
      const auto sign = static_cast<std::size_t>(op) - static_cast<std::size_t>(Arithmetic::add);
      return real(
          concat({"checked.number(", list[0], " ", infix_signs.substr(sign, 1), " ", list[1], ")"}),
          op == Arithmetic::divide ? 700 : 150);
    }
    return real(concat({"checked.number(", real_function(op), "(", joined(list, ", "), "))"}),
                op == Arithmetic::pow ? 12'000 : 4000);
  }

  const Calculator& calculator_;
  std::vector<Number> numbers_;  // For each register.
  std::size_t variables_ = 0;
  std::size_t real_operations_ = 0;
};

}  // namespace timon::detail::cpp
