#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include "timon/signals/detail/expression.hpp"

namespace timon::detail {

/// The length of the number that `text` starts with: `12`, `.5`, `2.5e-3` or `0x1F`.
constexpr std::size_t number_length(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  std::size_t end = hexadecimal ? 2 : 0;
  const auto is_part = [&](char c) {
    return hexadecimal ? hex_digit(c) >= 0 : is_digit(c) || c == '.';
  };
  while (end < text.size() && is_part(text[end])) ++end;
  if (hexadecimal) return end == 2 ? 0 : end;
  if (end == 0 || end == text.size() || (text[end] | 0x20) != 'e') return end;
  std::size_t exponent = end + 1;
  if (exponent < text.size() && (text[exponent] == '-' || text[exponent] == '+')) ++exponent;
  while (exponent < text.size() && is_digit(text[exponent])) end = ++exponent;
  return end;
}

/// Whether `text` starts with a sign of arithmetic or comparison, and not with an arrow.
constexpr bool starts_with_sign(std::string_view text) {
  if (text.empty() || text.starts_with("->") || text.starts_with("<->") || text.starts_with("=>"))
    return false;
  return text.starts_with("!=") ||
         std::string_view{"+-*/%^<>="}.find(text[0]) != std::string_view::npos;
}

/// Recursive descent over arithmetic and comparisons. After an error its results mean nothing.
class ExpressionParser {
  using Kind = SignalCondition::Kind;

 public:
  /// `scanner` and `named`, which may be null, must outlive this.
  constexpr explicit ExpressionParser(Scanner& scanner, const NamedExpressions* named = nullptr)
      : scanner_{scanner}, named_{named} {}

  [[gnu::cold]] constexpr Postfix expression() {
    sum();
    if (scanner_.error().code != Errc::none) operations_ = {{.text = "0"}};
    return std::move(operations_);
  }

  [[gnu::cold]] constexpr SignalCondition condition() {
    if (scanner_.peek_name() == "contains" && scanner_.rest().substr(8).starts_with('('))
      return contains();
    const std::size_t start = scanner_.position();
    SignalCondition test{.left = expression()};
    read_relation(test);
    const bool is_equality = test.relation == Relation::equal;
    const std::string_view word = scanner_.peek_name();
    if (is_equality && scanner_.rest().starts_with('"')) {
      test.kind = Kind::same_text;
      test.text = scanner_.quoted();
    } else if (is_equality && (word == "true" || word == "false")) {
      test.kind = Kind::truth;
      test.negated ^= word == "false";
      scanner_.skip(word.size());
    } else {
      test.right = expression();
    }
    if (test.kind != Kind::numbers && !is_just(test.left, Arithmetic::signal)) {
      scanner_.refuse(start, {"only a signal can equal text, true or false; to compare with a "
                              "column whose name needs quotes, put that in brackets"});
    }
    if (starts_with_sign(scanner_.rest())) refuse_second_sign(test.kind);
    if (is_just(test.left, Arithmetic::number) && !test.right.empty()) turn_around(test);
    return test;
  }

 private:
  /// Makes `1 < x` into `x > 1`, so that both have one name.
  static constexpr void turn_around(SignalCondition& test) {
    if (is_just(test.right, Arithmetic::number)) return;
    test.left.swap(test.right);
    test.relation = static_cast<Relation>(static_cast<int>(Relation::greater) -
                                          static_cast<int>(test.relation));
  }

  constexpr void refuse_second_sign(Kind kind) {
    scanner_.refuse(scanner_.position(),
                    {kind == Kind::numbers
                         ? "comparisons do not chain; write a < b && b < c"
                         : "quoted text after == or != is a value; to calculate with a column of "
                           "that name, put it in brackets"});
  }

  constexpr void read_relation(SignalCondition& test) {
    test.negated = scanner_.take("!=");
    if (test.negated || scanner_.take("==")) return;
    if (starts_with_sign(scanner_.rest())) {
      for (const Relation relation :
           {Relation::at_most, Relation::at_least, Relation::less, Relation::greater}) {
        test.relation = relation;
        if (scanner_.take(describe(relation))) return;
      }
      return scanner_.refuse(scanner_.position(), {"equality is written =="});
    }
    scanner_.expected("a comparison such as '> 0' after the expression");
  }

  constexpr SignalCondition contains() {
    const std::size_t start = scanner_.position();
    scanner_.skip(9);
    SignalCondition test{Kind::has_text, expression()};
    const bool has_text = scanner_.take(",") && scanner_.rest().starts_with('"');
    if (has_text) test.text = scanner_.quoted();
    if (!is_just(test.left, Arithmetic::signal) || test.text.empty() || !scanner_.take(")"))
      scanner_.refuse(start,
                      {"contains takes a signal and some text: contains(message, \"lost\")"});
    return test;
  }

  constexpr void add(Operation operation) {
    if (operations_.size() < max_operations)
      return void(operations_.push_back(std::move(operation)));
    scanner_.refuse(scanner_.position(),
                    {"the expression exceeds the limit of ", digits(max_operations),
                     " operations; simplify it"},
                    Errc::limit);
  }

  /// Takes the sign of an operation from `first` to `last`.
  constexpr std::optional<Arithmetic> take_infix(Arithmetic first, Arithmetic last) {
    const std::string_view rest = scanner_.rest();
    if (rest.starts_with('^') || rest.starts_with("**"))
      scanner_.refuse(scanner_.position(), {"a power is written pow(x, y)"});
    if (!starts_with_sign(scanner_.rest())) return std::nullopt;
    const std::size_t sign = infix_signs.find(rest[0]);
    const auto op = static_cast<Arithmetic>(static_cast<std::size_t>(Arithmetic::add) + sign);
    if (sign == std::string_view::npos || op < first || op > last) return std::nullopt;
    scanner_.skip(1);
    return op;
  }

  [[gnu::cold]] constexpr void sum() {
    product();
    while (const auto op = take_infix(Arithmetic::add, Arithmetic::subtract)) {
      product();
      add({*op, 2});
    }
  }

  constexpr void product() {
    signed_operand();
    while (const auto op = take_infix(Arithmetic::multiply, Arithmetic::remainder)) {
      signed_operand();
      add({*op, 2});
    }
  }

  [[gnu::cold]] constexpr void signed_operand() {
    if (++depth_ > max_nesting) {
      scanner_.refuse(scanner_.position(),
                      {"the expression exceeds the nesting limit of ", digits(max_nesting),
                       " levels; flatten it"},
                      Errc::limit);
    }
    if (const auto sign = take_infix(Arithmetic::add, Arithmetic::subtract)) {
      signed_operand();
      if (*sign == Arithmetic::subtract) negate();
    } else if (scanner_.take("(")) {
      sum();
      if (!scanner_.take(")")) scanner_.expected("')' or one of + - * / %");
    } else {
      word();
    }
    --depth_;
  }

  /// A negative number stays a number, so that a signal is compared with it exactly.
  [[gnu::cold]] constexpr void negate() {
    if (operations_.empty() || operations_.back().op != Arithmetic::number)
      return add({Arithmetic::negate, 1});
    Text& number = operations_.back().text;
    const bool negative = number.starts_with('-');
    if (number != "0") number = concat({negative ? "" : "-", number.substr(negative ? 1 : 0)});
  }

  [[gnu::cold]] constexpr void word() {
    const std::size_t start = scanner_.position();
    const std::string_view rest = scanner_.rest();
    if (rest.starts_with('"')) {
      add({Arithmetic::signal, 0, scanner_.quoted()});
      if (operations_.back().text.empty()) scanner_.refuse(start, {"a name cannot be empty"});
      return;
    }
    const std::string_view name = rest.substr(0, Scanner::indexed_name_length(rest));
    if (name.empty() || name == "true" || name == "false")
      return scanner_.expected("a number, a signal or '('");
    if (is_digit(name[0]) || name[0] == '.') return number(rest.substr(0, number_length(rest)));
    scanner_.skip(name.size());
    if (scanner_.take("(")) return call(name, start);
    const NamedExpression* const known = named_ == nullptr ? nullptr : named_->find(name);
    if (known == nullptr) return add({Arithmetic::signal, 0, concat({name})});
    if (known->value.empty())
      scanner_.refuse(start, {"'", name, "' names no number or expression"});
    for (const Operation& operation : known->value) add(operation);
  }

  [[gnu::cold]] constexpr void number(std::string_view text) {
    const std::size_t start = scanner_.position();
    scanner_.skip(text.size());
    const std::string_view after = Scanner::name_at(scanner_.adjacent());
    const auto exact = parse_hexadecimal(text) ? parse_hexadecimal(text) : parse_decimal(text);
    if (!after.empty()) {
      scanner_.refuse(start, {"a number in a comparison has no unit, and a name that starts with a "
                              "digit needs quotes"});
    } else if (exact && !exact->truncated) {
      add({.text = to_string(*exact)});
    } else if (parse_huge(text)) {
      add({.text = concat({text})});
    } else {
      scanner_.refuse(start, {"this is no number, or a hexadecimal one of more than 64 bits"});
    }
  }

  [[gnu::cold]] constexpr void call(std::string_view name, std::size_t start) {
    const auto op = function_named(name);
    if (!op) {
      return scanner_.refuse(start, {"'", excerpt(name, 40),
                                     "' is no function on numbers; there are abs, min, max, sqrt, "
                                     "pow, exp, log, sin, cos, bits and prev"});
    }
    Id arguments = 0;
    do {
      sum();
      ++arguments;
    } while (scanner_.take(","));
    if (!scanner_.take(")")) scanner_.expected("',' or ')'");
    const Id wanted = function_of(*op).arguments;
    const bool takes_more = *op == Arithmetic::min || *op == Arithmetic::max;
    if (arguments < wanted || (arguments > wanted && !takes_more)) {
      scanner_.refuse(start, {name, " takes ", digits(wanted), takes_more ? " or more" : "",
                              wanted == 1 ? " argument" : " arguments",
                              *op == Arithmetic::bits ? ": bits(x, first, count)" : ""});
    }
    add({*op, arguments});
  }

  Scanner& scanner_;
  const NamedExpressions* named_;
  Postfix operations_;
  Id depth_ = 0;
};

/// What a computed proposition says. Empty for any other name.
[[gnu::cold]] constexpr std::optional<SignalCondition> parse_computed(std::string_view name) {
  if (computed_text(name).empty()) return std::nullopt;
  Scanner scanner{computed_text(name)};
  SignalCondition condition = ExpressionParser{scanner}.condition();
  if (scanner.error().code != Errc::none || condition.name() != name) return std::nullopt;
  return condition;
}

}  // namespace timon::detail
