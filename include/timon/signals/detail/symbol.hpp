#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/detail/value_words.hpp"
#include "timon/signals/detail/doubles.hpp"

namespace timon::detail {

/// A value that is no double: a text, a truth value that was written as a word, or the `exact_form`
/// of a number. A signal may have one if it is read as a number only in `a == b`.
///
/// It travels in the signal's slot, as the payload of a quiet NaN. So margins, reasons and pictures
/// see no number there, and only `is_gap` and `are_equal` can tell it from a missing value.
struct Symbol {
  /// Whoever fills a row gives two of its texts the same code exactly if they are equal. Codes mean
  /// nothing across rows. 0 stands for a pure truth value.
  std::uint64_t code = 0;
  std::optional<bool> truth{};

  /// `code_of(text)` gives a code other than 0, and is only called if one is needed.
  ///
  /// A single letter is both a text and a truth value: `t` equals `true`, but the gears `N` and `F`
  /// differ.
  static Symbol of(std::string_view text, auto code_of) {
    const std::optional<bool> truth = parse_truth(text);
    return {truth && text.size() > 1 ? 0 : code_of(text), truth};
  }

  /// Empty if the slot holds a number or a gap.
  static std::optional<Symbol> in_slot(double slot) {
    if (!is_in(slot)) return std::nullopt;
    const auto bits = std::bit_cast<std::uint64_t>(slot);
    Symbol symbol{bits % codes};
    if ((bits & has_truth) != 0) symbol.truth = (bits & is_true) != 0;
    return symbol;
  }

  static constexpr bool is_in(double slot) {
    return std::bit_cast<std::uint64_t>(slot) >> 48U == tag;
  }

  [[nodiscard]] double as_slot() const {
    TIMON_ASSERT(code < codes && (code != 0 || truth));
    return std::bit_cast<double>(tag << 48U | (truth ? has_truth : 0) |
                                 (truth == true ? is_true : 0) | code);
  }

 private:
  // Arithmetic, `quiet_NaN` and filling with ones give NaNs that start otherwise.
  static constexpr std::uint64_t tag = 0x7FFD;
  static constexpr std::uint64_t has_truth = std::uint64_t{1} << 47U;
  static constexpr std::uint64_t is_true = std::uint64_t{1} << 46U;
  static constexpr std::uint64_t codes = std::uint64_t{1} << 46U;
};

/// Whether a slot holds neither a number nor a symbol.
constexpr bool is_gap(double slot) { return is_nan(slot) && !Symbol::is_in(slot); }

/// The truth value of a symbol, or of the numbers 0 and 1.
inline std::optional<bool> truth_in_slot(double slot) {
  if (const auto symbol = Symbol::in_slot(slot)) return symbol->truth;
  return slot == 0 || slot == 1 ? std::optional{slot == 1} : std::nullopt;
}

/// Whether two slots of one row hold the same number, text or truth value. A gap equals nothing.
inline bool are_equal(double a, double b) {
  if (!Symbol::is_in(a) && !Symbol::is_in(b)) return a == b;
  const std::uint64_t first = Symbol::in_slot(a).value_or(Symbol{}).code;
  const std::uint64_t second = Symbol::in_slot(b).value_or(Symbol{}).code;
  if (first != 0 && second != 0) return first == second;
  return truth_in_slot(a) && truth_in_slot(a) == truth_in_slot(b);
}

}  // namespace timon::detail
