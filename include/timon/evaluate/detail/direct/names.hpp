#pragma once

#include <cstdint>

#include "timon/signals/event.hpp"

namespace timon::detail::direct {

/// The names of an event. `further` has those from number 128 on, or is null for none.
struct Names {
  std::uint64_t low = 0;  ///< Or the number of a letter.
  std::uint64_t high = 0;
  const std::uint64_t* further = nullptr;

  static constexpr Names of(const Event& event, const std::uint64_t* further = nullptr) {
    return {EventAccess::low(event), EventAccess::high(event), further};
  }

  [[nodiscard]] constexpr bool has(std::uint32_t name) const {
    if (name >= 128 && further == nullptr) return false;
    const std::uint64_t word = name < 64 ? low : name < 128 ? high : further[name / 64 - 2];
    return (word >> name % 64 & 1U) != 0;
  }
};

}  // namespace timon::detail::direct
