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

/// A type of the language, or a name that `typedef` gave one. The others, such as `int32_t`, are
/// ranges of integers.
inline UppaalType named_type(std::string_view name, const UppaalScope& scope) {
  using Kind = UppaalSymbol::Kind;
  using Type = UppaalSymbol::Type;
  if (const UppaalType* const defined = scope.find_type(name)) return *defined;
  if (name == "clock") return {{Kind::clock}};
  if (name == "chan") return {{.kind = Kind::channel, .what = "a channel"}};
  if (name == "struct" || name == "string") return {{.what = "a record or a string"}};
  const Type type = name == "double" ? Type::real : name == "bool" ? Type::boolean : Type::integer;
  return {{.kind = Kind::constant, .type = type, .what = "a constant"}};
}

/// Reads the qualifiers and the type.
inline UppaalType declared_type(UppaalTokens& tokens, const UppaalScope& scope) {
  bool is_const = false;
  std::string_view refusal;
  while (true) {
    if (tokens.take("const")) {
      is_const = true;
    } else if (tokens.take("urgent")) {
      refusal = "an urgent channel";
    } else if (tokens.take("hybrid")) {
      refusal = "a hybrid clock";
    } else if (!tokens.take("broadcast") && !tokens.take("meta")) {
      break;
    }
  }
  UppaalType type = named_type(tokens.next(), scope);
  if (tokens.peek() == "[" || tokens.peek() == "{") skip_group(tokens);
  if (!refusal.empty()) type.symbol = {.what = refusal};
  type.is_const |= is_const;
  return type;
}

inline bool ends_declarator(const UppaalTokens& tokens) {
  return tokens.peek().empty() || tokens.peek() == "," || tokens.peek() == ";";
}

/// The value after `=`, if it is made of numbers and known constants. Nothing is read.
inline std::optional<UppaalNumber> constant_value(UppaalTokens tokens, UppaalScope& scope) {
  for (UppaalTokens ahead = tokens; !ends_declarator(ahead); ahead.next()) {
    if (!ahead.at_name() || ahead.peek() == "true" || ahead.peek() == "false") continue;
    const UppaalSymbol* const symbol = scope.find(ahead.peek());
    if (symbol == nullptr || symbol->kind != UppaalSymbol::Kind::constant) return std::nullopt;
  }
  const auto value = UppaalExpression{tokens, scope}.constant();
  return ends_declarator(tokens) ? value : std::nullopt;
}

/// The constant `symbol` with `value`, converted to its type.
inline UppaalSymbol with_value(UppaalSymbol symbol, const std::optional<UppaalNumber>& value) {
  using Type = UppaalSymbol::Type;
  if (!value) return {.what = "a constant whose value is not plain arithmetic"};
  if (symbol.type == Type::integer && value->denominator != 1) {
    return {.what = "an integer whose value is not whole"};
  }
  symbol.value = {value->numerator, value->denominator, symbol.type == Type::real};
  if (symbol.type == Type::boolean) symbol.value = {value->numerator != 0 ? 1 : 0};
  return symbol;
}

/// What a name of `type` is, given the initial value that may be at the cursor.
inline UppaalSymbol initialised(UppaalTokens& tokens, UppaalScope& scope, const UppaalType& type) {
  const bool has_value = tokens.take("=") || tokens.take(":=");
  if (type.symbol.kind == UppaalSymbol::Kind::constant) {
    if (!type.is_const) return {.what = "a data variable"};
    return with_value(type.symbol, constant_value(tokens, scope));
  }
  if (type.symbol.kind != UppaalSymbol::Kind::clock || !has_value) return type.symbol;
  const auto start = constant_value(tokens, scope);
  if (start && start->numerator == 0) return type.symbol;
  return {.what = "a clock that does not start at 0"};
}

/// One name with its dimensions and initial value. False if it was a function, which ends the
/// declaration.
inline bool read_declarator(UppaalTokens& tokens, UppaalScope& scope, UppaalType type,
                            bool names_type) {
  if (!tokens.at_name()) tokens.expected("a name to declare");
  const std::string_view name = tokens.next();
  if (tokens.peek() == "(") {
    scope.declare(name, {.what = "a function"});
    while (!tokens.peek().empty() && tokens.peek() != ";" && !skip_group(tokens)) {
    }
    return false;
  }
  if (tokens.peek() == "[") type.symbol = {.what = "an array"};
  if (names_type) scope.declare_type(name, type);
  scope.declare(name,
                names_type ? UppaalSymbol{.what = "a type"} : initialised(tokens, scope, type));
  while (!ends_declarator(tokens)) skip_group(tokens);
  return true;
}

/// After `chan priority`. Channels that it leaves out share one level, so it does not bear on them.
inline void read_priorities(UppaalTokens& tokens, UppaalScope& scope) {
  while (!tokens.peek().empty() && tokens.peek() != ";") {
    if (tokens.at_name()) scope.declare(tokens.peek(), {.what = "a channel with a priority"});
    skip_group(tokens);
  }
}

inline bool at_update_hook(const UppaalTokens& tokens) {
  return tokens.peek() == "before_update" || tokens.peek() == "after_update";
}

/// `before_update { ... }` or `after_update { ... }`, which is part of every edge. A function or
/// an undeclared name in it could stand for any clock.
inline void read_update_hook(UppaalTokens& tokens, UppaalScope& scope) {
  const std::string_view hook = tokens.next();
  const std::string_view what =
      hook == "after_update" ? "a clock that after_update uses" : "a clock that before_update uses";
  if (!tokens.take("{")) tokens.expected("'{'");
  while (!tokens.peek().empty() && !tokens.take("}")) {
    const bool is_name = tokens.at_name() && tokens.peek() != "true" && tokens.peek() != "false";
    const std::string_view name = tokens.next();
    if (!is_name) continue;
    const UppaalSymbol* const symbol = scope.find(name);
    if (symbol == nullptr || tokens.peek() == "(") {
      return tokens.refuse(Errc::unsupported, {hook, " may change a clock through '", name,
                                               "'; reset clocks on the edges instead"});
    }
    if (symbol->kind == UppaalSymbol::Kind::clock) scope.declare(name, {.what = what});
  }
}

inline void read_declarations(UppaalTokens& tokens, UppaalScope& scope) {
  while (!tokens.peek().empty()) {
    if (tokens.take(";")) continue;
    if (at_update_hook(tokens)) {
      read_update_hook(tokens, scope);
      continue;
    }
    const bool names_type = tokens.take("typedef");
    const UppaalType type = declared_type(tokens, scope);
    if (type.symbol.kind == UppaalSymbol::Kind::channel && tokens.take("priority")) {
      read_priorities(tokens, scope);
      continue;
    }
    while (read_declarator(tokens, scope, type, names_type) && tokens.take(",")) {
    }
  }
}

/// Of the system definition, only the hooks bear on a template.
inline void read_system(UppaalTokens& tokens, UppaalScope& scope) {
  while (!tokens.peek().empty()) {
    if (at_update_hook(tokens)) {
      read_update_hook(tokens, scope);
    } else {
      tokens.next();
    }
  }
}

}  // namespace timon::detail
