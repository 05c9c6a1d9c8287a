#pragma once

#include <concepts>
#include <cstddef>

#include "timon/core/vector.hpp"

namespace timon::detail {

/// Prepares `antichain` for a new element: removes those that it `replaces`, and returns null. If
/// instead some element `covers` the new one, returns that. Then nothing was removed, for the order
/// is transitive and no element covers another.
template <class T, std::predicate<T&> Covers, std::predicate<T&> Replaces>
constexpr T* prune_antichain(Vector<T>& antichain, Covers covers, Replaces replaces) {
  for (std::size_t k = antichain.size(); k-- > 0;) {
    if (covers(antichain[k])) return &antichain[k];
    if (replaces(antichain[k])) remove_unordered(antichain, k);
  }
  return nullptr;
}

}  // namespace timon::detail
