#pragma once

#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/signals/event.hpp"

namespace timon::detail {

/// An input, as one monitor sees it.
struct Step {
  const Event* event = nullptr;  ///< Null for a time advance.
  Time earliest = 0;
  Time latest = 0;
  std::uint64_t line = 0;

  const std::uint64_t* further = nullptr;  ///< As in `PropertyEngine::take`.

  [[nodiscard]] Step with(const Event* other, const std::uint64_t* more = nullptr) const {
    return {other, earliest, latest, line, more};
  }
};

}  // namespace timon::detail
