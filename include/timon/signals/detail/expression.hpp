#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/core/detail/scanner.hpp"
#include "timon/core/interner.hpp"
#include "timon/signals/detail/named_items.hpp"

// Arithmetic on signals, the tests that make propositions of it, and the one spelling of each.
namespace timon::detail {

/// The functions come last, in the order of `functions`.
enum class Arithmetic : std::uint8_t {
  number,
  signal,
  negate,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  abs,
  min,
  max,
  sqrt,
  pow,
  exp,
  log,
  sin,
  cos,
  bits,
  prev,
};

struct Function {
  std::string_view name;
  Id arguments;  ///< `min` and `max` also take more.
};

inline constexpr std::array<Function, 11> functions{{{"abs", 1},
                                                     {"min", 2},
                                                     {"max", 2},
                                                     {"sqrt", 1},
                                                     {"pow", 2},
                                                     {"exp", 1},
                                                     {"log", 1},
                                                     {"sin", 1},
                                                     {"cos", 1},
                                                     {"bits", 3},
                                                     {"prev", 1}}};

/// In the order of `Arithmetic`, from `add` on.
inline constexpr std::string_view infix_signs = "+-*/%";

constexpr const Function& function_of(Arithmetic op) {
  return functions[static_cast<std::size_t>(op) - static_cast<std::size_t>(Arithmetic::abs)];
}

constexpr std::optional<Arithmetic> function_named(std::string_view name) {
  for (std::size_t k = 0; k < functions.size(); ++k) {
    if (functions[k].name == name)
      return static_cast<Arithmetic>(static_cast<std::size_t>(Arithmetic::abs) + k);
  }
  return std::nullopt;
}

/// One step of a stack machine: it takes `arguments` values off the stack, and leaves one.
struct Operation {
  Arithmetic op = Arithmetic::number;
  Id arguments = 0;
  Text text{};  ///< The name of a signal, or a number in decimal.
};

/// An expression, with operands before their operation.
using Postfix = Vector<Operation>;

inline constexpr std::size_t max_operations = 10'000;

/// What a `let` name stands for in an expression. Empty if it is no number.
struct NamedExpression {
  Text name{};
  Postfix value{};
};
using NamedExpressions = NamedItems<NamedExpression>;

/// The text of an expression, with no more brackets than it needs.
struct Spelled {
  enum class Level : std::uint8_t { sum, product, negation, primary };

  Text text{};
  Level level = Level::primary;

  /// Brackets it unless it binds at least as tightly as `least`.
  constexpr void bind(Level least) {
    if (level < least) *this = {concat({"(", text, ")"})};
  }
};

/// Whether formulas give `name` a meaning of their own.
constexpr bool is_reserved(std::string_view name) {
  constexpr std::string_view words =
      " X Y F O G H U S R T W Fn On Gn Hn next previous eventually once always historically until "
      "since true false not and or implies ";
  return words.find(concat({" ", name, " "})) != std::string_view::npos;
}

[[gnu::cold]] constexpr Spelled spell_signal(std::string_view name) {
  const bool bare = !name.empty() && Scanner::indexed_name_length(name) == name.size() &&
                    !is_digit(name[0]) && name[0] != '.' && !is_reserved(Scanner::name_at(name));
  if (bare) return {concat({name})};
  return {in_quotes(name)};
}

constexpr Spelled spell_number(std::string_view number) {
  return {concat({number}),
          number.starts_with('-') ? Spelled::Level::negation : Spelled::Level::primary};
}

/// The text of `op`, which is neither a number nor a signal, applied to `operands`. It may move
/// from them.
[[gnu::cold]] constexpr Spelled spell_operation(Arithmetic op, std::span<Spelled> operands) {
  using Level = Spelled::Level;
  if (op == Arithmetic::negate) {
    operands[0].bind(Level::primary);
    return {concat({"-", operands[0].text}), Level::negation};
  }
  if (op >= Arithmetic::abs) {
    Text list;
    for (const Spelled& operand : operands) join(list, ", ", operand.text);
    return {concat({function_of(op).name, "(", list, ")"})};
  }
  // Doubles do not associate, so brackets on the right stay.
  const bool is_sum = op <= Arithmetic::subtract;
  operands[0].bind(is_sum ? Level::sum : Level::product);
  operands[1].bind(is_sum ? Level::product : Level::negation);
  const auto sign = static_cast<std::size_t>(op) - static_cast<std::size_t>(Arithmetic::add);
  operands[0].text += concat({" ", infix_signs.substr(sign, 1), " ", operands[1].text});
  return {std::move(operands[0].text), is_sum ? Level::sum : Level::product};
}

/// The expression that ends with the last of `operations`.
[[gnu::cold]] constexpr Text expression_text(std::span<const Operation> operations) {
  Vector<Spelled> stack;
  for (const Operation& step : operations) {
    Spelled result;
    if (step.op == Arithmetic::number) result = spell_number(step.text);
    if (step.op == Arithmetic::signal) result = spell_signal(step.text);
    if (step.arguments != 0)
      result = spell_operation(step.op, {stack.end() - step.arguments, step.arguments});
    stack.resize(stack.size() - step.arguments);
    stack.push_back(std::move(result));
  }
  return std::move(stack.back().text);
}

constexpr bool is_just(const Postfix& expression, Arithmetic leaf) {
  return expression.size() == 1 && expression[0].op == leaf;
}

/// A proposition about signals.
struct SignalCondition {
  enum class Kind : std::uint8_t {
    numbers,    ///< `left` and `right` are in the `relation`.
    same_text,  ///< The signal `left` is `text`.
    has_text,   ///< The signal `left` contains `text`.
    truth,      ///< The signal `left` is true.
  };

  Kind kind = Kind::numbers;
  Postfix left{};
  Relation relation = Relation::equal;
  Postfix right{};
  Text text{};
  bool negated = false;  ///< As by `!=`. The name is that of the positive form.

  /// Set if it tests one signal against a constant, which needs no arithmetic and is exact.
  [[nodiscard, gnu::cold]] constexpr std::optional<Comparison> comparison() const {
    if (kind == Kind::truth || !is_just(left, Arithmetic::signal)) return std::nullopt;
    if (kind != Kind::numbers)
      return Comparison{left[0].text, relation, true, {}, text, kind == Kind::has_text};
    if (!is_just(right, Arithmetic::number)) return std::nullopt;
    const auto number = parse_signed(right[0].text);
    if (!number || number->magnitude.truncated) return std::nullopt;
    return Comparison{left[0].text, relation, false, *number};
  }

  /// Whether it is `a == b` for two signals, whose values may then be texts or truth values too.
  [[nodiscard]] constexpr bool equates_signals() const {
    return kind == Kind::numbers && relation == Relation::equal &&
           is_just(left, Arithmetic::signal) && is_just(right, Arithmetic::signal);
  }

  /// Its canonical name in an alphabet: `{speed > 120}` for a signal against a constant where that
  /// form can spell it, and otherwise `{= ...}`.
  [[nodiscard, gnu::cold]] constexpr Text name() const {
    if (kind == Kind::truth) return left[0].text;
    const Text first = expression_text(left);
    if (kind == Kind::has_text) return concat({"{= contains(", first, ", ", in_quotes(text), ")}"});
    if (const auto exact = comparison(); exact && fits_braces(*exact)) return exact->name();
    if (kind == Kind::same_text) return concat({"{= ", first, " == ", in_quotes(text), "}"});
    const Text second = expression_text(right);
    const bool looks_like_text = relation == Relation::equal && second.starts_with('"');
    return concat({"{= ", first, " ", describe(relation), looks_like_text ? " (" : " ", second,
                   looks_like_text ? ")}" : "}"});
  }

 private:
  static constexpr bool fits_braces(const Comparison& exact) {
    return exact.signal.find_first_of("<>=!\"{}") == std::string_view::npos &&
           trim(exact.signal) == exact.signal && exact.text.find('"') == std::string_view::npos;
  }
};

}  // namespace timon::detail
