#pragma once

#include <cstddef>
#include <string_view>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

template <class T>
concept Named = requires(const T& item) { std::string_view{item.name}; };

/// Items with distinct names, which are found by bisection, at compile time too.
template <Named T>
class NamedItems {
 public:
  [[nodiscard]] constexpr std::size_t size() const { return items_.size(); }

  /// Null if there is none of that name. Valid until the next `add`.
  [[nodiscard]] constexpr const T* find(std::string_view name) const {
    const std::size_t rank = rank_of(name);
    return rank < size() && items_[sorted_[rank]].name == name ? &items_[sorted_[rank]] : nullptr;
  }

  constexpr void add(T item) {
    TIMON_ASSERT(find(item.name) == nullptr);
    const std::size_t rank = rank_of(item.name);
    sorted_.push_back(0);
    std::size_t* const sorted = sorted_.data();
    for (std::size_t k = size(); k > rank; --k) sorted[k] = sorted[k - 1];
    sorted[rank] = size();
    items_.push_back(std::move(item));
  }

 private:
  /// How many items have a name before `name`.
  [[nodiscard]] constexpr std::size_t rank_of(std::string_view name) const {
    std::size_t low = 0;
    for (std::size_t high = size(); low < high;) {
      const std::size_t middle = low + (high - low) / 2;
      if (std::string_view{items_[sorted_[middle]].name} < name) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  Vector<T> items_;
  Vector<std::size_t> sorted_;  // The places of the items, in the order of their names.
};

}  // namespace timon::detail
