#pragma once

#include <optional>
#include <string_view>

#include "timon/io/detail/uppaal/expression.hpp"

// Declarations. What a monitor cannot honour is only noted, and refused where a template uses it:
// a file may hold other templates that need it.
namespace timon::detail {

/// Skips a bracketed group, or one token. True if it was a block in braces.
inline bool skip_group(UppaalTokens& tokens) {
  const bool block = tokens.peek() == "{";
  int depth = 0;
  do {
    const std::string_view token = tokens.next();
    if (token == "(" || token == "[" || token == "{") ++depth;
    if (token == ")" || token == "]" || token == "}") --depth;
  } while (depth > 0 && !tokens.peek().empty());
  return block;
}

/// Reads the qualifiers and the type, and returns what the names after them are.
inline UppaalSymbol declared_type(UppaalTokens& tokens) {
  using Kind = UppaalSymbol::Kind;
  bool constant = false;
  std::string_view refusal;
  while (true) {
    if (tokens.take("const")) {
      constant = true;
    } else if (tokens.take("urgent")) {
      refusal = "an urgent channel";
    } else if (tokens.take("hybrid") || tokens.take("typedef")) {
      refusal = "a hybrid clock or a type";
    } else if (!tokens.take("broadcast") && !tokens.take("meta")) {
      break;
    }
  }
  const std::string_view type = tokens.next();
  if (tokens.peek() == "[" || tokens.peek() == "{") skip_group(tokens);
  if (!refusal.empty()) return {.what = refusal};
  if (type == "clock") return {Kind::clock};
  if (type == "chan") return {.kind = Kind::channel, .what = "a channel"};
  if (constant && type != "double") return {.kind = Kind::constant, .what = "a constant"};
  return {.what = "a data variable"};
}

/// The value after `=`, if it is made of whole numbers and known constants. Nothing is read.
inline std::optional<Time> constant_value(UppaalTokens tokens, UppaalScope& scope) {
  for (UppaalTokens ahead = tokens;
       !ahead.peek().empty() && ahead.peek() != ";" && ahead.peek() != ","; ahead.next()) {
    if (!ahead.at_name() || ahead.peek() == "true" || ahead.peek() == "false") continue;
    const UppaalSymbol* const symbol = scope.find(ahead.peek());
    if (symbol == nullptr || symbol->kind != UppaalSymbol::Kind::constant) return std::nullopt;
  }
  const auto value = UppaalExpression{tokens, scope}.constant();
  return tokens.peek() == ";" || tokens.peek() == "," || tokens.peek().empty() ? value
                                                                               : std::nullopt;
}

/// One name with its dimensions and initial value. False if it was a function, which ends the
/// declaration.
inline bool read_declarator(UppaalTokens& tokens, UppaalScope& scope, UppaalSymbol symbol) {
  if (!tokens.at_name()) tokens.expected("a name to declare");
  const std::string_view name = tokens.next();
  if (tokens.peek() == "(") {
    scope.declare(name, {.what = "a function"});
    while (!tokens.peek().empty() && tokens.peek() != ";" && !skip_group(tokens)) {
    }
    return false;
  }
  if (tokens.peek() == "[") symbol = {.what = "an array"};
  const bool initialised = tokens.take("=") || tokens.take(":=");
  if (symbol.kind == UppaalSymbol::Kind::constant) {
    const auto value = constant_value(tokens, scope);
    symbol.value = value.value_or(0);
    if (!value) symbol = {.what = "a constant whose value is not plain integer arithmetic"};
  } else if (symbol.kind == UppaalSymbol::Kind::clock && initialised && tokens.peek() != "0") {
    symbol = {.what = "a clock that does not start at 0"};
  }
  scope.declare(name, symbol);
  while (!tokens.peek().empty() && tokens.peek() != "," && tokens.peek() != ";") skip_group(tokens);
  return true;
}

inline void read_declarations(UppaalTokens& tokens, UppaalScope& scope) {
  while (!tokens.peek().empty()) {
    if (tokens.take(";")) continue;
    const UppaalSymbol symbol = declared_type(tokens);
    if (tokens.peek() == "priority") {
      tokens.refuse(Errc::unsupported, {"channel priority is not supported; remove it"});
    }
    while (read_declarator(tokens, scope, symbol) && tokens.take(",")) {
    }
  }
}

}  // namespace timon::detail
