#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string>
#include <string_view>

#include "timon/io/detail/text/escape.hpp"

namespace timon {

/// `text` as valid UTF-8 without control characters, which become U+FFFD. Names and keys come from
/// files, and must not be able to steer a terminal.
inline std::string printable(std::string_view text) {
  return detail::escaped(text, [](char /*c*/) { return std::string_view{}; });
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
