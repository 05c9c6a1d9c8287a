#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/functions.hpp"

namespace timon::detail {

/// Reads declarations. What a monitor cannot honour is only noted, and refused where a template
/// uses it: a file may hold other templates that need it.
class UppaalDeclarations {
 public:
  UppaalDeclarations(UppaalTokens& tokens, UppaalScope& scope, UppaalEvaluator& evaluator)
      : tokens_{tokens}, scope_{scope}, evaluator_{evaluator}, parser_{tokens, scope, evaluator} {}

  void read_all() {
    while (!tokens_.peek().empty()) read_one();
  }

  void read_one() {
    if (tokens_.take(";")) return;
    if (at_update_hook()) return read_update_hook();
    const bool names_type = tokens_.take("typedef");
    const UppaalType type = parser_.type();
    if (type.kind == Kind::channel && tokens_.take("priority")) return read_priorities();
    const bool is_constant = type.is_const && type.is_data();
    const Role role = names_type ? Role::type : is_constant ? Role::constant : Role::variable;
    do {
      UppaalSymbol symbol = parser_.declarator(type, role);
      if (tokens_.peek() == "(") return read_function(std::move(symbol));
      if (!names_type && symbol.refusal.empty()) initialise(symbol);
      scope_.declare(std::move(symbol));
      while (!ends_declarator(tokens_)) tokens_.skip_group();
    } while (tokens_.take(","));
  }

  /// Passes over all else.
  void read_update_hooks() {
    while (!tokens_.peek().empty()) {
      if (at_update_hook()) {
        read_update_hook();
      } else {
        tokens_.next();
      }
    }
  }

 private:
  using Kind = UppaalType::Kind;
  using Role = UppaalSymbol::Role;

  static bool ends_declarator(const UppaalTokens& tokens) {
    return tokens.peek().empty() || tokens.peek() == "," || tokens.peek() == ";";
  }

  /// Gives `symbol` the value that may follow, or else a refusal. Nothing is read.
  void initialise(UppaalSymbol& symbol) {
    UppaalTokens tokens = tokens_;
    UppaalTypeParser parser{tokens, scope_, evaluator_};
    parser_.allocate(symbol);
    std::vector<UppaalNode> parts;
    if (tokens.take("=") || tokens.take(":=")) {
      symbol.has_initialiser = true;
      parser.initial_value(symbol.type, symbol.name, parts);
    } else if (symbol.role == Role::constant) {
      tokens.expected("'='");
    }
    if (!ends_declarator(tokens)) tokens.expected("';'");
    if (!std::ranges::all_of(parts, &UppaalNode::constant))
      tokens.refuse(Errc::bad_input, {"the value depends on a variable"});
    // A single constant is its value, whatever range its type has.
    if (symbol.role == Role::constant) symbol.type.bounded = false;
    Error error = tokens.error();
    if (error.code == Errc::none && symbol.type.base() != Kind::channel) {
      evaluator_.initialise({.line = tokens.line()}, symbol, parts);
      error = evaluator_.take_fault();
    }
    const auto is_zero = [](const UppaalNumber& cell) { return cell.numerator == 0; };
    if (symbol.type.base() == Kind::clock) {
      if (error.code != Errc::none || !std::ranges::all_of(symbol.cells, is_zero))
        symbol.refusal = "a clock that does not start at 0, which is not supported";
    } else if (symbol.role == Role::variable && symbol.type.base() == Kind::real) {
      symbol.refusal = "a data variable of type double; only integers and Booleans may vary";
    } else if (error.code != Errc::none) {
      symbol.refusal = concat({"without a valid initial value: ", error.message});
    }
  }

  void read_function(UppaalSymbol function) {
    function.role = Role::function;
    UppaalTokens tokens = tokens_;
    const std::string_view first = tokens_.peek();
    while (!tokens_.peek().empty() && tokens_.peek() != ";" && !tokens_.skip_group()) {
    }
    function.text = tokens_.since(first);
    UppaalStatementParser{tokens, scope_, evaluator_}.define(function);
    if (function.type.is_compound() || !function.type.is_data()) {
      function.refusal = "a function that returns no number, which is not supported";
    } else if (tokens.error().code != Errc::none) {
      function.refusal = concat({"a function that cannot be used: ", tokens.error().message});
    }
    scope_.declare(std::move(function));
  }

  /// After `chan priority`. Channels that it leaves out share one level, so it does not bear on
  /// them.
  void read_priorities() {
    while (!tokens_.peek().empty() && tokens_.peek() != ";") {
      if (tokens_.at_name()) {
        UppaalSymbol* const known = scope_.find(tokens_.peek());
        (known != nullptr ? *known : scope_.declare({tokens_.peek()})).refusal =
            "a channel with a priority, which is not supported";
      }
      tokens_.skip_group();
    }
  }

  [[nodiscard]] bool at_update_hook() const {
    return tokens_.peek() == "before_update" || tokens_.peek() == "after_update";
  }

  /// `before_update { ... }` or `after_update { ... }`, which is part of every edge. A function or
  /// an undeclared name in it could stand for any clock.
  void read_update_hook() {
    const std::string_view hook = tokens_.next();
    tokens_.expect("{");
    while (!tokens_.peek().empty() && !tokens_.take("}")) {
      const bool is_name =
          tokens_.at_name() && tokens_.peek() != "true" && tokens_.peek() != "false";
      const std::string_view name = tokens_.next();
      if (!is_name) continue;
      UppaalSymbol* const symbol = scope_.find(name);
      if (symbol == nullptr || tokens_.peek() == "(") {
        return tokens_.refuse(Errc::unsupported, {hook, " may change a clock through '", name,
                                                  "'; reset clocks on the edges instead"});
      }
      if (symbol->role == Role::variable && symbol->type.base() != Kind::channel)
        symbol->refusal = concat({"used by ", hook, "; change it on the edges instead"});
    }
  }

  UppaalTokens& tokens_;
  UppaalScope& scope_;
  UppaalEvaluator& evaluator_;
  UppaalTypeParser parser_;
};

}  // namespace timon::detail
