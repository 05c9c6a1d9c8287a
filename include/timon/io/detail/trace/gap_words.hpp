#pragma once

#include <string_view>

#include "timon/core/detail/value_words.hpp"

namespace timon::detail {

/// Whether a cell in place of a truth value or a number is a gap.
constexpr bool says_no_value(std::string_view text) {
  return spells(text, {"", "na", "n/a", "#n/a", "null", "none"}) || spells_nan(text);
}

}  // namespace timon::detail
