#pragma once

#include <cstdint>
#include <memory>

#include "timon/monitor/detail/property/automata.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"

namespace timon::detail {

struct Syntax;

/// Everything that is worked out once for a property.
struct Compiled {
  Alphabet alphabet;
  std::uint32_t alphabet_tag = 0;
  Time ticks_per_second = 0;
  Options options{};
  Text formula{};                          ///< In the default syntax; empty for automata.
  std::shared_ptr<const Syntax> syntax{};  ///< Null for automata.
  std::shared_ptr<const Automata> automata{};

  /// Whether `event` is of the alphabet, and some values of the signals give it.
  [[nodiscard]] bool is_event(const Event& event) const {
    return in_alphabet(automata->tables, event);
  }
};

}  // namespace timon::detail
