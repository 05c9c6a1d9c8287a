#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/budget.hpp"
#include "timon/io/detail/uppaal/operators.hpp"
#include "timon/io/detail/uppaal/syntax.hpp"

namespace timon::detail {

/// Runs expressions and functions on the cells of their symbols, from left to right.
class UppaalEvaluator : public UppaalOperators {
 public:
  UppaalEvaluator(std::string_view file, Budget& budget) : UppaalOperators{file}, budget_{budget} {}

  [[nodiscard]] Budget& budget() const { return budget_; }

  Alternatives guard(const UppaalNode& node) { return as_guard(node, evaluate(node)); }

  UppaalNumber number(const UppaalNode& node) {
    const UppaalValue value = evaluate(node);
    return (value.is_number() ? value : refuse_clock(node)).number;
  }

  /// Runs a statement that may change variables. The result is the clocks that it resets.
  Vector<Assignment> update(const UppaalNode& statement) {
    updating_ = true;
    run(statement);
    updating_ = false;
    return std::exchange(resets_, {});
  }

  /// The cells that `node` names.
  UppaalPlace locate(const UppaalNode& node) {
    TIMON_ASSERT(node.type != nullptr);
    if (node.op == Op::name)
      return node.symbol->is_reference ? node.symbol->referent : UppaalPlace{node.symbol};
    const UppaalPlace whole = locate(node.operands[0]);
    if (node.op == Op::field) return {whole.symbol, whole.offset + node.offset};
    const UppaalType& array = *node.operands[0].type;
    const UppaalNumber index = number(node.operands[1]);
    if (index.is_real || index.numerator < array.low || index.numerator > array.high) {
      refuse(node, Errc::bad_input,
             {"the index of '", node.symbol->name, "' in '", excerpt(node.text), "' is ",
              index.is_real ? Text{"no integer"} : signed_digits(index.numerator),
              ", outside its range ", array.range()});
    }
    if (failed()) return {};
    return {whole.symbol, whole.offset + static_cast<std::size_t>(index.numerator - array.low) *
                                             node.type->cells};
  }

  /// Gives `symbol` the values of `parts` in a row, or zeros if there are none.
  void initialise(const UppaalNode& at, UppaalSymbol& symbol, std::span<const UppaalNode> parts) {
    Cells cells(parts.empty() ? symbol.cells.size() : 0);
    for (const UppaalNode& part : parts) {
      const Cells more = cells_of(part);
      cells.insert(cells.end(), more.begin(), more.end());
    }
    store(at, {&symbol}, cells);
  }

 private:
  using Op = UppaalNode::Op;
  using Kind = UppaalType::Kind;
  using Cells = std::vector<UppaalNumber>;
  static constexpr int max_depth = 600;
  static constexpr std::size_t steps_per_node = 60;

  UppaalValue refuse_clock(const UppaalNode& node) {
    return refuse(
        node, Errc::unsupported,
        {"'", excerpt(node.text), "' depends on a clock, or on an undeclared name, where a ",
         "number is needed; compare clocks only in guards and invariants"});
  }

  /// Pays for one node. False if evaluation must stop.
  bool proceed(const UppaalNode& node) {
    budget_.spend(steps_per_node);
    if (budget_.exhausted()) refuse(node, Errc::limit, {budget_.error("the model's data").message});
    if (depth_ > max_depth) {
      refuse(node, Errc::limit, {"the calls exceed the nesting limit of 600 levels"});
    }
    return !failed();
  }

  UppaalValue evaluate(const UppaalNode& node) {
    if (!proceed(node)) return {};
    ++depth_;
    UppaalValue value = node.type != nullptr ? load(node, locate(node)) : operate(node);
    --depth_;
    return value;
  }

  UppaalValue operate(const UppaalNode& node) {
    switch (node.op) {
      case Op::unary:
        return unary(node, node.operators[0], evaluate(node.operands[0]));
      case Op::chain:
        return chain(node);
      case Op::choice:
        return evaluate(node.operands[holds(node.operands[0]) ? 1 : 2]);
      case Op::assign:
      case Op::postfix:
        return assign(node);
      case Op::call:
        return call(node);
      case Op::quantifier:
        return quantify(node);
      default:
        TIMON_ASSERT(node.op == Op::number);
        return {node.number};
    }
  }

  bool holds(const UppaalNode& node) { return number(node).numerator != 0 && !failed(); }

  UppaalValue load(const UppaalNode& node, const UppaalPlace& place) {
    if (failed()) return {};
    if (node.type->is_compound() || node.type->kind == Kind::channel) {
      return refuse(node, Errc::unsupported,
                    {"'", excerpt(node.text), "' is ",
                     node.type->is_compound() ? "an array or a record" : "a channel",
                     ", where a number or a clock is needed"});
    }
    const UppaalNumber& cell = place.symbol->cells[place.offset];
    if (node.type->kind != Kind::clock) return {cell};
    return {.added = static_cast<std::uint8_t>(cell.numerator),
            .undeclared = place.symbol->undeclared_at != 0 ? place.symbol->name : ""};
  }

  Cells cells_of(const UppaalNode& node) {
    if (node.type == nullptr || !node.type->is_compound()) return {number(node)};
    const UppaalPlace place = locate(node);
    if (failed()) return {};
    const UppaalNumber* const first = &place.symbol->cells[place.offset];
    return {first, first + node.type->cells};
  }

  void store(const UppaalNode& at, UppaalPlace place, const Cells& cells) {
    budget_.spend(10 * cells.size());
    for (std::size_t k = 0; k < cells.size() && !failed(); ++k, ++place.offset) {
      place.symbol->cells[place.offset] = converted(at, place, cells[k]);
    }
  }

  /// `value` as the cell at `place` would hold it. A constant of plain `int` has no range.
  UppaalNumber converted(const UppaalNode& at, const UppaalPlace& place,
                         const UppaalNumber& value) {
    const UppaalSymbol& symbol = *place.symbol;
    const UppaalType& type = symbol.type.cell(place.offset);
    if (type.kind == Kind::boolean) return {value.numerator != 0 ? 1 : 0};
    if (type.kind == Kind::real) return {value.numerator, value.denominator, true};
    if (value.denominator != 1) {
      refuse(
          at, Errc::bad_input,
          {"'", symbol.name_of_cell(place.offset), "' is an integer, but its value is not whole"});
    } else if ((type.bounded || !symbol.type.is_const) &&
               (value.numerator < type.low || value.numerator > type.high)) {
      refuse(at, Errc::bad_input,
             {"'", symbol.name_of_cell(place.offset), "' would be ", signed_digits(value.numerator),
              ", outside its range ", type.range(), "; widen the range, or keep the value in it"});
    }
    return {value.numerator};
  }

  /// `left op right`, where `right` is not evaluated if `left` settles the result.
  UppaalValue apply(const UppaalNode& at, std::string_view op, UppaalValue left,
                    const UppaalNode& right) {
    if (updating_ && !left.is_number()) return refuse_clock(at);
    if (op == "imply") left = unary(at, "!", left);
    if (op == "imply" || op == "or") op = "||";
    if (op == "and") op = "&&";
    if (left.is_number() && op == (left.number.numerator != 0 ? "||" : "&&")) {
      return UppaalValue::truth(op == "||");
    }
    return binary(at, op, left, evaluate(right));
  }

  UppaalValue chain(const UppaalNode& node) {
    UppaalValue value = evaluate(node.operands[0]);
    for (std::size_t k = 1; k < node.operands.size() && !failed(); ++k) {
      value = apply(node, node.operators[k - 1], std::move(value), node.operands[k]);
    }
    return value;
  }

  UppaalValue quantify(const UppaalNode& node) {
    UppaalValue value = UppaalValue::truth(node.operators[0] == "&&");
    for (Time k = node.symbol->type.low; k <= node.symbol->type.high && proceed(node); ++k) {
      node.symbol->cells[0] = {k};
      value = apply(node, node.operators[0], std::move(value), node.operands[0]);
    }
    return value;
  }

  UppaalValue assign(const UppaalNode& node) {
    const UppaalNode& target = node.operands[0];
    const std::string_view op = node.operators[0];
    const bool plain = op == "=" || op == ":=";
    const UppaalPlace place = locate(target);
    Cells cells = cells_of(node.operands[1]);
    if (failed()) return {};
    if (!updating_ && place.symbol->role != UppaalSymbol::Role::local) {
      return refuse(node, Errc::bad_input,
                    {"'", place.symbol->name, "' is changed outside an update; for a comparison, ",
                     "write =="});
    }
    if (target.type->base() == Kind::clock)
      return reset(node, place, plain ? cells[0].numerator : 1);
    const UppaalValue before{place.symbol->cells[place.offset]};
    if (!plain) cells[0] = binary(node, op.substr(0, op.size() - 1), before, {cells[0]}).number;
    store(node, place, cells);
    return node.op == Op::postfix ? before : UppaalValue{place.symbol->cells[place.offset]};
  }

  UppaalValue reset(const UppaalNode& node, const UppaalPlace& place, Time value) {
    if (value != 0) {
      return refuse(node, Errc::unsupported,
                    {"'", place.symbol->name_of_cell(place.offset), "' is ",
                     place.symbol->undeclared_at != 0 ? "not declared, so it is taken for " : "",
                     "a clock, and is set to something other than 0; a clock can only be reset"});
    }
    const auto clock = static_cast<std::uint8_t>(place.symbol->cells[place.offset].numerator);
    if (std::ranges::find(resets_, clock, &Assignment::clock) == resets_.end())
      resets_.push_back({clock, 0});
    return {};
  }

  /// An argument may call the same function, so all are evaluated before any is passed.
  UppaalValue call(const UppaalNode& node) {
    UppaalSymbol& function = *node.symbol;
    std::vector<std::pair<UppaalPlace, Cells>> arguments;
    for (const UppaalNode& argument : node.operands) {
      if (function.parameters[arguments.size()]->is_reference) {
        arguments.emplace_back(locate(argument), Cells{});
      } else {
        arguments.emplace_back(UppaalPlace{}, cells_of(argument));
      }
    }
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      function.parameters[k]->referent = arguments[k].first;
      store(node, {function.parameters[k]}, arguments[k].second);
    }
    const UppaalNode* const exit = run(function.body);
    if (failed() || function.type.kind == Kind::nothing) return {};
    if (exit == nullptr || exit->operands.empty()) {
      return refuse(node, Errc::bad_input, {"'", function.name, "' ends without a value"});
    }
    return {converted(*exit, {&function}, returned_)};
  }

  /// The `return` statement that ended `node`, if one did.
  const UppaalNode* run(const UppaalNode& node) {
    if (!proceed(node)) return nullptr;
    ++depth_;
    const UppaalNode* const exit = run_statement(node);
    --depth_;
    return exit;
  }

  const UppaalNode* run_statement(const UppaalNode& node) {
    switch (node.op) {
      case Op::block:
        for (const UppaalNode& statement : node.operands) {
          if (const UppaalNode* const exit = run(statement)) return exit;
        }
        return nullptr;
      case Op::declare:
        initialise(node, *node.symbol, node.operands);
        return nullptr;
      case Op::branch:
        return run(node.operands[holds(node.operands[0]) ? 1 : 2]);
      case Op::loop:
      case Op::do_loop:
      case Op::range_loop:
        return run_loop(node);
      case Op::leave:
        if (!node.operands.empty()) returned_ = number(node.operands[0]);
        return &node;
      default:
        number(node);
        return nullptr;
    }
  }

  const UppaalNode* run_loop(const UppaalNode& node) {
    const UppaalNode* exit = node.op == Op::do_loop ? run(node.operands[1]) : nullptr;
    if (node.op != Op::range_loop) {
      while (exit == nullptr && holds(node.operands[0])) exit = run(node.operands[1]);
      return exit;
    }
    const UppaalType& range = node.symbol->type;
    for (Time k = range.low; k <= range.high && exit == nullptr && !failed(); ++k) {
      node.symbol->cells[0] = {k};
      exit = run(node.operands[0]);
    }
    return exit;
  }

  Budget& budget_;
  Vector<Assignment> resets_;
  UppaalNumber returned_;
  bool updating_ = false;
  int depth_ = 0;
};

}  // namespace timon::detail
