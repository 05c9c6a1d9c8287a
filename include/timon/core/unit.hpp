#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <optional>
#include <string_view>

#include "timon/core/time.hpp"

namespace timon::detail {

/// The nanoseconds in `ns`, `us`, `ms`, `s`, `min` or `h`.
constexpr std::optional<Time> parse_unit(std::string_view name) {
  if (name == "ns") return 1;
  if (name == "us" || name == "\xC2\xB5s" || name == "\xCE\xBCs") return 1'000;
  if (name == "ms") return 1'000'000;
  if (name == "s") return nanoseconds_per_second;
  if (name == "min") return 60 * nanoseconds_per_second;
  if (name == "h") return 3600 * nanoseconds_per_second;
  return std::nullopt;
}

/// Empty unless `parse_unit` gives `nanoseconds`.
constexpr std::string_view unit_name(Time nanoseconds) {
  for (const std::string_view name : {"ns", "us", "ms", "s", "min", "h"}) {
    if (parse_unit(name) == nanoseconds) return name;
  }
  return {};
}

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
