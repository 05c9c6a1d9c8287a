#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>

namespace timon {

enum class Relation : std::uint8_t { less, at_most, equal, at_least, greater };

namespace detail {

constexpr bool is_strict(Relation relation) {
  return relation == Relation::less || relation == Relation::greater;
}

}  // namespace detail

constexpr const char* describe(Relation relation) {
  switch (relation) {
    case Relation::less:
      return "<";
    case Relation::at_most:
      return "<=";
    case Relation::at_least:
      return ">=";
    case Relation::greater:
      return ">";
    case Relation::equal:
      break;
  }
  return "==";
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
