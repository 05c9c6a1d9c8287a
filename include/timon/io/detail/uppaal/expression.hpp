#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/uppaal/evaluator.hpp"
#include "timon/io/detail/uppaal/scope.hpp"
#include "timon/io/detail/uppaal/tokens.hpp"

namespace timon::detail {

/// A type of the language, or a name that `typedef` gave one. Any other name is taken for integers
/// of an unknown range.
inline UppaalType named_type(std::string_view name, const UppaalScope& scope) {
  using Kind = UppaalType::Kind;
  const UppaalSymbol* const defined = scope.find(name);
  if (defined != nullptr && defined->role == UppaalSymbol::Role::type) return defined->type;
  if (name == "int") return {};
  if (name == "bool") return {Kind::boolean, 0, 1, true};
  if (name == "double") return {Kind::real};
  if (name == "clock") return {Kind::clock};
  if (name == "chan") return {Kind::channel};
  if (name == "void") return {Kind::nothing};
  if (name == "string") return {.refusal = "a string"};
  if (name == "int8_t") return {Kind::integer, -128, 127, true};
  if (name == "uint8_t") return {Kind::integer, 0, 255, true};
  if (name == "int16_t") return {Kind::integer, -32768, 32767, true};
  if (name == "uint16_t") return {Kind::integer, 0, 65535, true};
  if (name == "int32_t") return {Kind::integer, -2147483648, 2147483647, true};
  return {Kind::integer, 1, 0, true};
}

/// Parses expressions, and the ranges that they and declarations contain. After an error in the
/// tokens, the nodes must not be evaluated.
class UppaalExpressionParser {
 public:
  using Op = UppaalNode::Op;
  using Role = UppaalSymbol::Role;

  /// In a `label`, an undeclared name is a clock.
  UppaalExpressionParser(UppaalTokens& tokens, UppaalScope& scope, UppaalEvaluator& evaluator,
                         bool label = false)
      : tokens_{tokens}, scope_{scope}, evaluator_{evaluator}, label_{label} {}

  /// What the expressions so far mention, also through functions.
  [[nodiscard]] const std::vector<UppaalUse>& uses() const { return uses_; }

  UppaalNode expression() { return above(0).node; }

  /// A name with its indices and fields.
  UppaalNode place() {
    const Start start = here();
    UppaalNode node = finish(start, name());
    for (int parts = 0; tokens_.peek() == "[" || tokens_.peek() == "."; ++parts) {
      check_depth(parts);
      node =
          finish(start, tokens_.next() == "[" ? element(std::move(node)) : field(std::move(node)));
    }
    if (tokens_.peek() == "'") {
      tokens_.refuse(Errc::unsupported,
                     {"'", excerpt(node.text), "' is given a rate, which is not supported"});
    }
    return node;
  }

  /// `(a, b)`
  std::vector<UppaalNode> arguments() {
    std::vector<UppaalNode> all;
    tokens_.expect("(");
    if (tokens_.take(")")) return all;
    do {
      all.push_back(expression());
    } while (tokens_.take(","));
    tokens_.expect(")");
    return all;
  }

  /// Refuses a `value` that does not have the shape of `type`.
  void check_shape(const UppaalType& type, const UppaalNode& value, std::string_view name) {
    if (value.type != nullptr ? type.has_shape_of(*value.type)
                              : !type.is_compound() && type.is_data()) {
      return;
    }
    tokens_.refuse(Errc::bad_input,
                   {"'", excerpt(value.text), "' does not have the type of '", name, "'"});
  }

  /// Refuses what cannot be passed for `parameter`. A reference needs a place.
  void check_argument(const UppaalSymbol& parameter, const UppaalNode& argument) {
    check_shape(parameter.type, argument, parameter.name);
    if (parameter.is_reference && !is_assignable(argument) &&
        (argument.type == nullptr || !parameter.type.is_const)) {
      tokens_.refuse(Errc::unsupported, {"'", parameter.name, "' is a reference, but '",
                                         excerpt(argument.text), "' is no variable"});
    }
  }

  /// A named type, with its range if one follows. A range that cannot be worked out is empty.
  UppaalType simple_type() {
    UppaalType type = named_type(tokens_.next(), scope_);
    if (tokens_.peek() != "[") return type;
    const auto range = bracketed_range();
    return {UppaalType::Kind::integer, range.first, range.second, true};
  }

  /// `[low, high]`, `[size]` or `[type]`. It is empty, and no error, if it cannot be worked out.
  std::pair<Time, Time> bracketed_range() {
    UppaalTokens inside = tokens_;
    tokens_.skip_group();
    inside.next();
    UppaalExpressionParser parser{inside, scope_, evaluator_};
    parser.depth_ = depth_ + 1;
    parser.check_depth(0);
    const auto range = parser.range();
    return inside.peek() == "]" ? range : std::pair<Time, Time>{1, 0};
  }

  /// Declares the `i` of `i : int[0,3]`.
  UppaalSymbol& bound_name() {
    if (!tokens_.at_name()) tokens_.expected("a name");
    const std::string_view name = tokens_.next();
    tokens_.expect(":");
    UppaalType type = simple_type();
    if (!type.bounded || type.is_compound() || type.low > type.high) {
      tokens_.refuse(Errc::unsupported,
                     {"'", name, "' needs a range of constant integers, such as int[0,3]"});
    }
    type.is_const = true;
    return scope_.declare({name, Role::local, std::move(type), {{}}});
  }

 protected:
  struct Start {
    std::string_view token;
    std::size_t line;
  };

  [[nodiscard]] UppaalTokens& tokens() const { return tokens_; }
  [[nodiscard]] UppaalScope& scope() const { return scope_; }
  [[nodiscard]] UppaalEvaluator& evaluator() const { return evaluator_; }
  [[nodiscard]] bool failed() const { return tokens_.error().code != Errc::none; }
  [[nodiscard]] Start here() const { return {tokens_.peek(), tokens_.line()}; }

  [[nodiscard]] UppaalNode finish(const Start& start, UppaalNode node) const {
    node.text = tokens_.since(start.token);
    node.line = start.line;
    return node;
  }

  /// Call these around each part that may hold another of its kind.
  void descend() {
    ++depth_;
    check_depth(0);
  }
  void ascend() { --depth_; }

  template <class... Operands>
  static UppaalNode combine(Op op, std::string_view symbol, Operands... operands) {
    UppaalNode node{.op = op, .operators = {symbol}, .constant = (operands.constant && ...)};
    (node.operands.push_back(std::move(operands)), ...);
    return node;
  }

  static UppaalNode literal(const UppaalNumber& number) {
    return {.number = number, .constant = true};
  }

 private:
  static constexpr int max_depth = 200;
  static constexpr int not_level = 3;
  static constexpr int assignment_level = 4;
  static constexpr int and_level = 7;
  static constexpr int tightest = 18;

  struct Parsed {
    UppaalNode node{};
    std::string_view outermost{};  ///< Its operator, unless that is in brackets.
  };

  /// 0 for no binary operator. The words bind looser than the symbols, as in UPPAAL 4.0. Later
  /// versions make them synonyms, so a mix that would then read differently is refused.
  static int level_of(std::string_view op) {
    constexpr std::array<std::pair<std::string_view, int>, 26> levels{
        {{"or", 1},  {"imply", 1}, {"xor", 1}, {"and", 2}, {"?", 5},   {"||", 6},  {"&&", 7},
         {"|", 8},   {"^", 9},     {"&", 10},  {"==", 11}, {"!=", 11}, {"<", 12},  {"<=", 12},
         {">=", 12}, {">", 12},    {"<?", 13}, {">?", 13}, {"<<", 14}, {">>", 14}, {"+", 15},
         {"-", 15},  {"*", 16},    {"/", 16},  {"%", 16},  {"**", 17}}};
    for (const auto& [symbol, level] : levels) {
      if (symbol == op) return level;
    }
    return is_uppaal_assignment(op) ? assignment_level : 0;
  }

  void check_depth(int more) {
    if (depth_ + more <= max_depth) return;
    tokens_.refuse(Errc::limit, {"the expression exceeds the nesting limit of 200 levels"});
  }

  void refuse_mix(std::string_view word, std::string_view symbol) {
    tokens_.refuse(Errc::unsupported, {"versions of UPPAAL differ on whether '", word, "' or '",
                                       symbol, "' binds tighter; add brackets"});
  }

  void check_mix(std::string_view op, std::string_view inner) {
    if (level_of(op) > not_level) return;
    if (level_of(inner) == assignment_level || inner == "?" ||
        (inner == "||" && (op == "and" || op == "xor"))) {
      refuse_mix(op, inner);
    }
  }

  Parsed above(int level) {
    descend();
    const Start start = here();
    const std::size_t first_use = uses_.size();
    Parsed left{operand()};
    while (level_of(tokens_.peek()) > level) {
      const std::string_view op = tokens_.next();
      if (level_of(op) == assignment_level) {
        left.node = assignment(op, std::move(left.node), first_use);
      } else if (op == "?") {
        UppaalNode then = expression();
        tokens_.expect(":");
        left.node =
            combine(Op::choice, op, std::move(left.node), std::move(then), above(not_level).node);
      } else {
        extend_chain(left, op);
      }
      left = {finish(start, std::move(left.node)), op};
    }
    ascend();
    return left;
  }

  void extend_chain(Parsed& left, std::string_view op) {
    Parsed right = above(level_of(op));
    check_mix(op, left.outermost);
    check_mix(op, right.outermost);
    if (left.node.op != Op::chain) {
      left.node = combine(Op::chain, op, std::move(left.node));
    } else {
      left.node.operators.push_back(op);
    }
    left.node.constant &= right.node.constant;
    left.node.operands.push_back(std::move(right.node));
  }

  static bool is_assignable(const UppaalNode& node) {
    return node.type != nullptr && !node.symbol->type.is_const;
  }

  /// The mentions in `target` start at `first_use`, with its own if it is no local.
  UppaalNode assignment(std::string_view op, UppaalNode target, std::size_t first_use) {
    if ((op == "=" || op == ":=") && first_use < uses_.size() &&
        uses_[first_use].symbol == target.symbol) {
      uses_[first_use].reads = false;
    }
    return change(Op::assign, op, std::move(target), above(not_level).node);
  }

  UppaalNode change(Op kind, std::string_view op, UppaalNode target, UppaalNode value) {
    const bool plain = op == "=" || op == ":=";
    if (!is_assignable(target) || target.type->base() == UppaalType::Kind::channel ||
        (target.type->is_compound() && (!plain || !target.type->is_data()))) {
      tokens_.refuse(Errc::bad_input, {"'", excerpt(target.text), "' cannot be changed by '", op,
                                       "'; it is no variable, or a constant"});
      return {};
    }
    if (target.type->is_compound() || (value.type != nullptr && value.type->is_compound()))
      check_shape(*target.type, value, target.text);
    return combine(kind, op, std::move(target), std::move(value));
  }

  [[nodiscard]] bool at_step() const { return tokens_.peek() == "++" || tokens_.peek() == "--"; }

  UppaalNode step(Op kind, std::string_view op, UppaalNode target) {
    return change(kind, op == "++" ? "+=" : "-=", std::move(target), literal({1}));
  }

  UppaalNode operand() {
    const Start start = here();
    if (at_step()) {
      const std::string_view op = tokens_.next();
      UppaalNode target = above(tightest).node;
      return target.constant ? target : finish(start, step(Op::assign, op, std::move(target)));
    }
    if (tokens_.take("not")) return finish(start, negation());
    for (const std::string_view op : {"!", "-", "+", "~"}) {
      if (tokens_.take(op)) return finish(start, combine(Op::unary, op, above(tightest).node));
    }
    UppaalNode node = finish(start, primary());
    if (!at_step()) return node;
    if (is_assignable(node))
      return finish(start, step(Op::postfix, tokens_.next(), std::move(node)));
    tokens_.split_signs();
    return node;
  }

  /// Later versions of UPPAAL read `not n > 3` as `(not n) > 3`. With a clock that has no meaning.
  UppaalNode negation() {
    const std::size_t known = uses_.size();
    Parsed inner = above(not_level);
    const bool timed = std::ranges::any_of(std::span{uses_}.subspan(known), [](const auto& use) {
      return !use.symbol->type.is_data();
    });
    if (!inner.outermost.empty() &&
        (level_of(inner.outermost) <= and_level || (!timed && !inner.node.constant))) {
      refuse_mix("not", inner.outermost);
    }
    return combine(Op::unary, "!", std::move(inner.node));
  }

  UppaalNode primary() {
    if (tokens_.take("(")) {
      UppaalNode inner = expression();
      tokens_.expect(")");
      return inner;
    }
    if (tokens_.peek() == "true" || tokens_.peek() == "false")
      return literal({tokens_.next() == "true" ? 1 : 0});
    if (tokens_.at_name()) {
      UppaalTokens ahead = tokens_;
      ahead.next();
      return ahead.peek() == "(" ? application() : place();
    }
    const auto decimal = parse_decimal(tokens_.peek());
    if (!decimal) tokens_.expected("a number or a name");
    const auto number = decimal ? UppaalNumber::literal(*decimal, tokens_.next()) : std::nullopt;
    if (number) return literal(*number);
    tokens_.refuse(Errc::limit, {"a constant, without its point, exceeds the limit of 2^53"});
    return {};
  }

  /// A name before `(`.
  UppaalNode application() {
    const std::string_view word = tokens_.next();
    UppaalSymbol* const function = scope_.find(word);
    if (word == "forall" || word == "exists" || (word == "sum" && function == nullptr))
      return quantifier(word);
    if (word == "abs" && function == nullptr) return combine(Op::unary, word, primary());
    if (function == nullptr || function->role != Role::function) {
      tokens_.refuse(Errc::unsupported,
                     {"'", word, "' is no function that the model has declared"});
      return {};
    }
    check_supported(*function);
    UppaalNode node{.op = Op::call, .operands = arguments(), .symbol = function};
    if (node.operands.size() != function->parameters.size()) {
      tokens_.refuse(Errc::bad_input,
                     {"'", word, "' takes ", digits(function->parameters.size()), " arguments"});
      return {};
    }
    node.constant = function->uses.empty();
    for (std::size_t k = 0; k < node.operands.size(); ++k) {
      check_argument(*function->parameters[k], node.operands[k]);
      node.constant &= node.operands[k].constant;
    }
    uses_.insert(uses_.end(), function->uses.begin(), function->uses.end());
    return node;
  }

  UppaalNode quantifier(std::string_view word) {
    const std::size_t mark = scope_.enter();
    tokens_.expect("(");
    UppaalSymbol& symbol = bound_name();
    tokens_.expect(")");
    const std::string_view op = word == "forall" ? "&&" : word == "exists" ? "||" : "+";
    UppaalNode node = combine(Op::quantifier, op, expression());
    node.symbol = &symbol;
    scope_.leave(mark);
    return node;
  }

  void check_supported(const UppaalSymbol& symbol) {
    if (!symbol.refusal.empty())
      tokens_.refuse(Errc::unsupported, {"'", symbol.name, "' is ", symbol.refusal});
  }

  UppaalNode name() {
    const std::size_t line = tokens_.line();
    const std::string_view word = tokens_.next();
    UppaalSymbol* symbol = scope_.find(word);
    if (symbol == nullptr && label_ && tokens_.peek() != "[" && tokens_.peek() != ".")
      symbol = &scope_.imply_clock(word, line);
    if (symbol == nullptr || symbol->role == Role::function || symbol->role == Role::type) {
      tokens_.refuse(Errc::unsupported, {"'", word, "' is not declared as a variable or constant"});
      return {};
    }
    check_supported(*symbol);

    if (symbol->role == Role::variable) uses_.push_back({symbol, line});
    return {.op = Op::name,
            .symbol = symbol,
            .type = &symbol->type,
            .constant = symbol->role == Role::constant};
  }

  UppaalNode element(UppaalNode array) {
    if (array.type == nullptr || array.type->kind != UppaalType::Kind::array) {
      tokens_.refuse(Errc::bad_input, {"'", excerpt(array.text), "' is not an array"});
      return {};
    }
    UppaalNode node = combine(Op::index, "[", std::move(array), expression());
    tokens_.expect("]");
    node.symbol = node.operands[0].symbol;
    node.type = node.operands[0].type->parts.data();
    return node;
  }

  UppaalNode field(UppaalNode record) {
    const std::string_view word = tokens_.next();
    UppaalNode node = combine(Op::field, ".", std::move(record));
    const UppaalNode& whole = node.operands[0];
    if (whole.type != nullptr && whole.type->kind == UppaalType::Kind::record) {
      node.symbol = whole.symbol;
      for (const UppaalType& part : whole.type->parts) {
        node.type = &part;
        if (part.field == word) return node;
        node.offset += part.cells;
      }
    }
    tokens_.refuse(Errc::bad_input, {"'", excerpt(whole.text), "' has no field '", word, "'"});
    return {};
  }

  std::pair<Time, Time> range() {
    const UppaalType named = named_type(tokens_.peek(), scope_);
    if (tokens_.peek() == "int" || (named.bounded && named.low <= named.high)) {
      const UppaalType type = simple_type();
      return {type.low, type.high};
    }
    const Time first = constant_integer();
    if (tokens_.take(",")) return {first, constant_integer()};
    return {0, first - 1};
  }

  Time constant_integer() {
    const UppaalNode node = expression();
    const bool known = !failed() && node.constant;
    const UppaalNumber value = known ? evaluator_.number(node) : UppaalNumber{};
    if (evaluator_.take_fault().code != Errc::none || !known || value.is_real)
      tokens_.expected("a constant integer");
    return value.numerator;
  }

  UppaalTokens& tokens_;
  UppaalScope& scope_;
  UppaalEvaluator& evaluator_;
  std::vector<UppaalUse> uses_;
  bool label_;
  int depth_ = 0;
};

}  // namespace timon::detail
