#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "timon/logic/detail/circuit/formula_alphabet.hpp"
#include "timon/logic/detail/explain/fault.hpp"
#include "timon/logic/detail/explain/narrator.hpp"

// The values behind a fault: `speed was 131.5 at 2.04, and still 118 at 7.04`.
namespace timon::detail {

/// Prints `value` to 12 digits, which hides the rounding of arithmetic. Where those spell a number
/// of `formula`, the rounding may be what failed, so all digits are shown.
inline std::string value_text(double value, std::string_view formula) {
  std::array<char, 32> buffer{};
  char* const begin = buffer.data();
  const std::string_view rounded{
      begin,
      std::to_chars(begin, begin + buffer.size(), value, std::chars_format::general, 12).ptr};
  const bool is_exact =
      formula.find(concat({" ", rounded})) != std::string_view::npos || value == std::floor(value);
  return std::string{is_exact ? ShortestDecimal{value}.text() : rounded};
}

/// The numbers that the atoms of `fault` had where it began and where it was decided. Gaps, texts
/// and truth values are left out, so it may be empty.
inline std::string values_text(const Syntax& syntax, const Fault& fault, const Narrator& narrator) {
  constexpr std::size_t most = 4;
  const Recording& log = narrator.recording();
  const Compiled& compiled = PropertyAccess::compiled(narrator.property());
  const std::size_t first = fault.demand.at;
  const std::optional<std::size_t> second = fault.decisive;
  Vector<Id> demanded;
  collect_atoms(syntax, fault.demand.term, demanded);
  for (Id& atom : demanded)
    atom = static_cast<Id>(compiled.alphabet.find(syntax.terms[atom].name).value_or(0));

  const auto reading = [&](std::size_t index, std::size_t quantity) {
    const std::string time = narrator.time(Between<Time>{log[index].earliest, log[index].latest});
    return concat({value_text(log.number(index, quantity), compiled.formula),
                   time.empty() ? "" : " at ", time});
  };
  std::string text;
  for (std::size_t k = 0; k < lesser(log.quantities().size(), most); ++k) {
    const LoggedQuantity& quantity = log.quantities()[k];
    const bool has_second =
        second && !is_nan(log.number(*second, k)) &&
        std::ranges::find_first_of(quantity.atoms, demanded) != quantity.atoms.end();
    if (quantity.atoms.empty() || (is_nan(log.number(first, k)) && !has_second)) continue;
    std::string values;
    if (!is_nan(log.number(first, k))) values = reading(first, k);
    if (has_second) join(values, fault.timed_out ? ", and still " : ", and ", reading(*second, k));
    join(text, "; ", concat({quantity.name, " was ", values}));
  }
  return text;
}

}  // namespace timon::detail
