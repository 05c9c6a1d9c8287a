#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/io/detail/uppaal/number.hpp"

namespace timon::detail {

struct UppaalSymbol {
  enum class Kind : std::uint8_t { clock, constant, channel, refused };
  enum class Type : std::uint8_t { integer, boolean, real };
  Kind kind = Kind::refused;
  UppaalNumber value{};           ///< Of a constant.
  Type type = Type::integer;      ///< Of a constant.
  std::uint8_t clock = 0;         ///< Its number, once it is used.
  std::string_view what{};        ///< For a refused one: what it is.
  std::size_t undeclared_at = 0;  ///< The line of the first use, if there is no declaration.
  bool compared = false;
  bool reset = false;
};

struct UppaalType {
  UppaalSymbol symbol{};  ///< What a name of this type is, if it is no variable.
  bool is_const = false;
};

/// The names that one template can see.
class UppaalScope {
 public:
  explicit UppaalScope(Automaton& automaton) : automaton_{automaton} {}

  /// The power of ten that the automaton's constants are multiplied by.
  [[nodiscard]] Time denominator() const { return automaton_.denominator; }
  /// The one that would make all constants so far whole.
  [[nodiscard]] Time needed_denominator() const { return needed_denominator_; }
  void need_denominator(Time power) { needed_denominator_ = greater(needed_denominator_, power); }

  void declare(std::string_view name, const UppaalSymbol& symbol) {
    symbols_.insert_or_assign(std::string{name}, symbol);
  }

  [[nodiscard]] const UppaalSymbol* find(std::string_view name) const {
    const auto found = symbols_.find(name);
    return found == symbols_.end() ? nullptr : &found->second;
  }

  void declare_type(std::string_view name, const UppaalType& type) {
    types_.insert_or_assign(std::string{name}, type);
  }

  [[nodiscard]] const UppaalType* find_type(std::string_view name) const {
    const auto found = types_.find(name);
    return found == types_.end() ? nullptr : &found->second;
  }

  /// `name` is a declared clock, or undeclared and then taken for one.
  UppaalSymbol& clock(std::string_view name, std::size_t line) {
    const UppaalSymbol fresh{.kind = UppaalSymbol::Kind::clock, .undeclared_at = line};
    UppaalSymbol& symbol = symbols_.try_emplace(std::string{name}, fresh).first->second;
    if (symbol.clock == 0) symbol.clock = automaton_.add_clock(std::string{name});
    return symbol;
  }

  /// Messages about undeclared clocks that are probably other clocks, mistyped.
  [[nodiscard]] std::vector<std::string> likely_typos(std::string_view file) const {
    std::vector<std::string> warnings;
    for (const auto& [name, symbol] : symbols_) {
      if (symbol.undeclared_at == 0) continue;
      for (const auto& [other, rival] : symbols_) {
        const bool half_used = symbol.compared != symbol.reset;
        const bool completes = rival.undeclared_at == 0 || rival.compared != symbol.compared;
        if (other == name || rival.kind != UppaalSymbol::Kind::clock || !half_used || !completes) {
          continue;
        }
        warnings.push_back(
            concat({file, ":", digits(symbol.undeclared_at), ": '", name,
                    "' is taken for a clock, but it is not declared and never ",
                    symbol.reset ? "compared" : "reset", "; did you mean '", other, "'?"}));
        break;
      }
    }
    return warnings;
  }

 private:
  Automaton& automaton_;
  std::map<std::string, UppaalSymbol, std::less<>> symbols_;
  std::map<std::string, UppaalType, std::less<>> types_;
  Time needed_denominator_ = 1;
};

}  // namespace timon::detail
