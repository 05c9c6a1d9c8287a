#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/text.hpp"
#include "timon/io/detail/uppaal/syntax.hpp"

namespace timon::detail {

/// The names of a model. A symbol keeps its address, also after its name has gone out of scope.
class UppaalScope {
 public:
  UppaalSymbol& declare(UppaalSymbol symbol) {
    UppaalSymbol& declared = symbols_.emplace_back(std::move(symbol));
    UppaalSymbol*& visible = visible_[declared.name];
    hidden_.emplace_back(declared.name, std::exchange(visible, &declared));
    return declared;
  }

  /// An undeclared name is taken for a clock, in the whole template.
  UppaalSymbol& imply_clock(std::string_view name, std::size_t line) {
    UppaalSymbol& clock = symbols_.emplace_back(UppaalSymbol{
        .name = name, .type = {UppaalType::Kind::clock}, .cells = {{}}, .undeclared_at = line});
    visible_[name] = &clock;
    return clock;
  }

  [[nodiscard]] UppaalSymbol* find(std::string_view name) const {
    const auto found = visible_.find(name);
    return found == visible_.end() ? nullptr : found->second;
  }

  /// `leave(enter())` takes all names that were declared in between out of scope.
  [[nodiscard]] std::size_t enter() const { return hidden_.size(); }
  void leave(std::size_t mark) {
    for (; hidden_.size() > mark; hidden_.pop_back()) {
      visible_[hidden_.back().first] = hidden_.back().second;
    }
  }

  /// Says that all symbols so far belong to the whole system.
  void end_globals() {
    for (UppaalSymbol& symbol : symbols_) symbol.is_global = true;
  }

  /// In the order of their declaration.
  [[nodiscard]] const std::deque<UppaalSymbol>& symbols() const { return symbols_; }

  /// Messages about undeclared clocks that are probably other clocks, mistyped.
  [[nodiscard]] std::vector<std::string> likely_typos(std::string_view file) const {
    std::vector<std::string> warnings;
    for (const auto& [name, symbol] : visible_) {
      if (symbol == nullptr || symbol->undeclared_at == 0) continue;
      const bool compared = symbol->first_read != 0;
      if (compared == symbol->written) continue;
      for (const auto& [other, rival] : visible_) {
        if (rival == nullptr || rival == symbol || rival->role != UppaalSymbol::Role::variable ||
            rival->type.kind != UppaalType::Kind::clock ||
            (rival->undeclared_at != 0 && (rival->first_read != 0) == compared)) {
          continue;
        }
        warnings.push_back(
            concat({file, ":", digits(symbol->undeclared_at), ": '", name,
                    "' is taken for a clock, but it is not declared and never ",
                    compared ? "reset" : "compared", "; did you mean '", other, "'?"}));
        break;
      }
    }
    return warnings;
  }

 private:
  std::deque<UppaalSymbol> symbols_;
  std::map<std::string_view, UppaalSymbol*> visible_;
  /// For each declaration in scope, its name and what that meant before.
  std::vector<std::pair<std::string_view, UppaalSymbol*>> hidden_;
};

}  // namespace timon::detail
