#pragma once

#include <cstdint>
#include <string_view>

#include "timon/core/errc.hpp"
#include "timon/signals/event.hpp"

namespace timon::detail {

/// The event that a name stands for, unless there is an `error`.
struct NamedEvent {
  Event event{};
  Errc error = Errc::none;
};

/// Looks `name` up in the `event_names` of a static property.
template <class P>
  requires requires { P::event_names; }
constexpr NamedEvent event_by_name(std::string_view name) {
  std::uint32_t index = 0;
  for (const std::string_view known : P::event_names) {
    if (known == name) {
      // An `Event` holds any letter, but only the first 128 propositions.
      const bool fits = index < 128 || P::tables.alphabet % 2 == 1;
      if (!fits) return {.error = Errc::limit};
      return {tables_v1::event(P::tables.alphabet, index)};
    }
    ++index;
  }
  return {.error = Errc::foreign_event};
}

}  // namespace timon::detail
