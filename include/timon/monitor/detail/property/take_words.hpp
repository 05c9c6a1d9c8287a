#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/monitor/detail/property/observed_automata.hpp"

namespace timon::detail {

/// `holds` has a bit for each name, and no other may be set.
template <std::derived_from<ObservedAutomata> Engine>
inline Outcome take_words(Engine& engine, std::span<const std::uint64_t> holds, Time earliest,
                          Time latest) {
  const Compiled& compiled = engine.compiled();
  const std::size_t names = compiled.alphabet.names().size();
  std::size_t held = 0;
  std::size_t end = 0;  // Of the bits that are set.
  for (std::size_t k = 0; k < holds.size(); ++k) {
    held += static_cast<std::size_t>(std::popcount(holds[k]));
    if (holds[k] != 0) end = 64 * (k + 1) - static_cast<std::size_t>(std::countl_zero(holds[k]));
  }
  if (engine.finished()) return engine.outcome();
  if (64 * holds.size() < names || end > names || (compiled.alphabet.exclusive() && held != 1))
    return Errc::foreign_event;
  const auto word = [&](std::size_t k) { return k < holds.size() ? holds[k] : 0; };
  const Event event = compiled.alphabet.exclusive()
                          ? EventAccess::make(compiled.tag, end - 1)
                          : EventAccess::make(compiled.tag, word(0), word(1));
  if (compiled.further_words() == 0) return engine.uncertain(event, earliest, latest);
  return engine.take(&event, earliest, latest, holds.data() + 2);
}

}  // namespace timon::detail
