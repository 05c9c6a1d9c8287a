#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/types.hpp"

namespace timon::detail {

/// Parses functions, and the updates of edges.
class UppaalStatementParser : public UppaalTypeParser {
 public:
  using UppaalTypeParser::UppaalTypeParser;

  /// The parameters and the body. `function` is not in scope yet, so it cannot call itself.
  void define(UppaalSymbol& function) {
    const std::size_t mark = scope().enter();
    tokens().expect("(");
    while (tokens().peek() != ")" && !failed()) {
      if (!function.parameters.empty()) tokens().expect(",");
      function.parameters.push_back(&parameter(Role::local));
    }
    tokens().expect(")");
    function.body = block();
    scope().leave(mark);
    for (const UppaalUse& use : uses()) {
      const auto same = [&](const UppaalUse& other) {
        return other.symbol == use.symbol && other.reads == use.reads;
      };
      if (std::ranges::none_of(function.uses, same)) function.uses.push_back(use);
    }
  }

  /// Expressions with commas between them. A label may have semicolons instead, and one at its end.
  UppaalNode sequence(bool label = false) {
    UppaalNode node{.op = Op::block, .line = tokens().line()};
    do {
      const UppaalNode& part = node.operands.emplace_back(expression());
      if (label && part.op != Op::assign && part.op != Op::postfix && part.op != Op::call &&
          part.op != Op::choice) {
        tokens().refuse(Errc::unsupported,
                        {"'", excerpt(part.text),
                         "' is no update; write an assignment such as 'x = 0', or a call"});
      }
    } while ((tokens().take(",") || (label && tokens().take(";"))) && !tokens().peek().empty());
    return node;
  }

 private:
  UppaalNode block() {
    UppaalNode node{.op = Op::block, .line = tokens().line()};
    const std::size_t mark = scope().enter();
    tokens().expect("{");
    while (!failed() && !tokens().take("}")) {
      if (at_type()) {
        declare_locals(node);
      } else {
        node.operands.push_back(statement());
      }
    }
    scope().leave(mark);
    return node;
  }

  [[nodiscard]] bool at_type() const {
    const std::string_view word = tokens().peek();
    if (const UppaalSymbol* const symbol = scope().find(word)) return symbol->role == Role::type;
    const UppaalType named = named_type(word, scope());
    return named.low <= named.high || word == "const" || word == "meta" || word == "struct";
  }

  void declare_locals(UppaalNode& body) {
    const UppaalType base = type();
    if (!base.is_data()) tokens().expected("the name of an integer or a Boolean");
    do {
      UppaalNode node{.op = Op::declare, .line = tokens().line()};
      UppaalSymbol symbol = declarator(base, Role::local);
      if (tokens().take("=") || tokens().take(":="))
        initial_value(symbol.type, symbol.name, node.operands);
      allocate(symbol);
      node.symbol = &scope().declare(std::move(symbol));
      body.operands.push_back(std::move(node));
    } while (tokens().take(","));
    tokens().expect(";");
  }

  UppaalNode statement() {
    descend();
    const Start start = here();
    UppaalNode node = finish(start, bare_statement());
    ascend();
    return node;
  }

  UppaalNode bare_statement() {
    if (tokens().peek() == "{") return block();
    if (tokens().take("for")) return for_loop();
    if (tokens().take("if")) {
      UppaalNode node = combine(Op::branch, "if", condition());
      node.operands.push_back(statement());
      node.operands.push_back(tokens().take("else") ? statement() : UppaalNode{});
      return node;
    }
    if (tokens().take("while")) {
      UppaalNode test = condition();
      return combine(Op::loop, "while", std::move(test), statement());
    }
    UppaalNode node;
    if (tokens().take("do")) {
      UppaalNode body = statement();
      tokens().expect("while");
      node = combine(Op::do_loop, "do", condition(), std::move(body));
    } else if (tokens().take("return")) {
      node.op = Op::leave;
      if (tokens().peek() != ";") node.operands.push_back(expression());
    } else if (tokens().peek() != ";") {
      node = sequence();
    }
    tokens().expect(";");
    return node;
  }

  UppaalNode condition() {
    tokens().expect("(");
    UppaalNode test = expression();
    tokens().expect(")");
    return test;
  }

  UppaalNode for_loop() {
    tokens().expect("(");
    UppaalTokens ahead = tokens();
    ahead.next();
    if (ahead.peek() == ":") {
      const std::size_t mark = scope().enter();
      UppaalSymbol& symbol = bound_name();
      tokens().expect(")");
      UppaalNode node = combine(Op::range_loop, "for", statement());
      node.symbol = &symbol;
      scope().leave(mark);
      return node;
    }
    UppaalNode first = tokens().peek() == ";" ? UppaalNode{} : sequence();
    tokens().expect(";");
    UppaalNode test = tokens().peek() == ";" ? literal({1}) : expression();
    tokens().expect(";");
    UppaalNode next = tokens().peek() == ")" ? UppaalNode{} : sequence();
    tokens().expect(")");
    UppaalNode body = combine(Op::block, "", statement(), std::move(next));
    return combine(Op::block, "", std::move(first),
                   combine(Op::loop, "for", std::move(test), std::move(body)));
  }
};

}  // namespace timon::detail
