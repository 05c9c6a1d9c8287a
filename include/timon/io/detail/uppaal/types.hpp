#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/expression.hpp"

namespace timon::detail {

/// Parses types, and names with their dimensions and initial values.
class UppaalTypeParser : public UppaalExpressionParser {
 public:
  using UppaalExpressionParser::UppaalExpressionParser;
  using Kind = UppaalType::Kind;

  /// The qualifiers and the type.
  UppaalType type() {
    bool is_const = false;
    std::string_view refusal;
    while (true) {
      if (tokens().take("const")) {
        is_const = true;
      } else if (tokens().take("urgent")) {
        refusal = "an urgent channel, which is not supported";
      } else if (tokens().take("hybrid")) {
        refusal = "a hybrid clock, which is not supported";
      } else if (!tokens().take("broadcast") && !tokens().take("meta")) {
        break;
      }
    }
    UppaalType result = tokens().take("struct") ? record() : simple_type();
    if (!refusal.empty()) result.refusal = refusal;
    result.is_const |= is_const;
    return result;
  }

  /// A name and its dimensions. The symbol is not declared yet, and has no cells.
  UppaalSymbol declarator(const UppaalType& base, Role role) {
    if (!tokens().at_name()) tokens().expected("a name to declare");
    UppaalSymbol symbol{tokens().next(), role, dimensions(base)};
    symbol.refusal = symbol.type.refusal;
    return symbol;
  }

  /// Declares one parameter. Clocks and channels are always passed by reference.
  UppaalSymbol& parameter(Role role) {
    const UppaalType base = type();
    const bool is_reference = tokens().take("&") || !base.is_data();
    UppaalSymbol& symbol = scope().declare(declarator(base, role));
    symbol.is_reference = is_reference;
    allocate(symbol);
    return symbol;
  }

  void allocate(UppaalSymbol& symbol) {
    evaluator().budget().hold(symbol.type.cells * sizeof(UppaalNumber));
    if (evaluator().budget().exhausted()) {
      tokens().refuse(Errc::limit, {evaluator().budget().error("the model's data").message});
    }
    symbol.cells.resize(symbol.type.cells);
  }

  /// Adds the expressions of a value such as `{{1, 2}, {3, 4}}` to `parts`.
  void initial_value(const UppaalType& of, std::string_view name, std::vector<UppaalNode>& parts) {
    if (!of.is_compound() || !tokens().take("{")) {
      parts.push_back(expression());
      return check_shape(of.is_data() ? of : UppaalType{}, parts.back(), name);
    }
    const bool is_array = of.kind == Kind::array;
    const std::size_t size = is_array ? of.cells / of.parts[0].cells : of.parts.size();
    for (std::size_t k = 0; k < size && !failed(); ++k) {
      if (k > 0) tokens().expect(",");
      initial_value(of.parts[is_array ? 0 : k], name, parts);
    }
    tokens().expect("}");
  }

 private:
  static constexpr std::size_t max_cells = 65'536;
  static constexpr int max_type_depth = 16;
  static constexpr std::string_view too_large =
      "an array or record beyond the limit of 65,536 values or 16 levels";

  UppaalType dimensions(UppaalType element) {
    std::vector<std::pair<Time, Time>> ranges;
    while (tokens().peek() == "[") ranges.push_back(bracketed_range());
    for (; !ranges.empty() && element.refusal.empty(); ranges.pop_back()) {
      const auto [low, high] = ranges.back();
      if (low > high) return {.refusal = "an array whose size is not a positive constant"};
      if (high - low >= static_cast<Time>(max_cells / element.cells) ||
          element.depth == max_type_depth) {
        return {.refusal = too_large};
      }
      UppaalType array{Kind::array, low, high, false, element.is_const};
      array.cells = static_cast<std::size_t>(high - low + 1) * element.cells;
      array.depth = element.depth + 1;
      array.parts.push_back(std::move(element));
      element = std::move(array);
    }
    return element;
  }

  UppaalType record() {
    UppaalType whole{.kind = Kind::record, .cells = 0};
    descend();
    tokens().expect("{");
    while (!tokens().peek().empty() && !tokens().take("}")) {
      const UppaalType base = type();
      do {
        add_field(whole, declarator(base, Role::variable));
      } while (tokens().take(","));
      tokens().take(";");
    }
    ascend();
    if (whole.cells == 0 && whole.refusal.empty()) whole.refusal = "an empty record";
    return whole.refusal.empty() ? whole : UppaalType{.refusal = whole.refusal};
  }

  static void add_field(UppaalType& whole, UppaalSymbol field) {
    whole.cells += field.type.cells;
    whole.depth = std::max(whole.depth, field.type.depth + 1);
    if (whole.cells > max_cells || whole.depth > max_type_depth) whole.refusal = too_large;
    if (!field.type.is_data() || field.type.base() == Kind::real || !field.refusal.empty())
      whole.refusal = "a record that holds other things than integers and Booleans";
    field.type.field = field.name;
    if (whole.refusal.empty()) whole.parts.push_back(std::move(field.type));
  }
};

}  // namespace timon::detail
