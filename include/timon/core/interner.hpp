#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "timon/core/hash.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// The number of an element in some table.
using Id = std::uint32_t;
inline constexpr Id no_id = static_cast<Id>(-1);

template <class Sequence>
  requires requires(const Sequence& sequence) { sequence.size(); }
constexpr Id count(const Sequence& sequence) {
  return static_cast<Id>(sequence.size());
}

using Words = Vector<std::int64_t>;

[[gnu::noinline]] constexpr void append(Words& words, std::initializer_list<std::int64_t> more) {
  for (const std::int64_t word : more) words.push_back(word);
}

/// Sorts `numbers` and drops repetitions.
template <std::integral T>
constexpr void make_set(Vector<T>& numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.resize(
      static_cast<std::size_t>(std::unique(numbers.begin(), numbers.end()) - numbers.begin()));
}

/// Numbers distinct sequences of words 0, 1, 2, ... It stands in for std::unordered_map, which
/// does not work at compile time.
class Interner {
 public:
  using Key = std::span<const std::int64_t>;

  [[nodiscard]] constexpr Id size() const { return count(starts_) - 1; }
  [[nodiscard]] constexpr std::size_t bytes() const {
    return 8 * words_.size() + std::size_t{16} * size();
  }

  /// Valid until the next `intern`.
  constexpr Key operator[](Id id) const {
    return {words_.data() + starts_[id], starts_[id + 1] - starts_[id]};
  }

  /// A key not seen before gets the number `size()`.
  [[gnu::noinline]] constexpr Id intern(Key key) {
    if (2 * std::size_t{size()} >= slots_.size()) grow();
    Id& slot = slot_of(key);
    if (slot == no_id) {
      slot = size();
      for (const std::int64_t word : key) words_.push_back(word);
      starts_.push_back(count(words_));
    }
    return slot;
  }

  constexpr Id intern(std::initializer_list<std::int64_t> key) {
    return intern(Key{key.begin(), key.size()});
  }

 private:
  constexpr Id& slot_of(Key key) {
    const std::int64_t* const wanted = key.data();
    const std::size_t length = key.size();
    std::uint64_t hash = length;
    for (std::size_t k = 0; k < length; ++k)
      hash = mix(hash, static_cast<std::uint64_t>(wanted[k]));
    for (auto at = static_cast<std::size_t>(hash);; ++at) {
      Id& slot = slots_[at & (slots_.size() - 1)];
      if (slot == no_id) return slot;
      const Key stored = (*this)[slot];
      if (stored.size() != length) continue;
      const std::int64_t* const words = stored.data();
      std::size_t same = 0;
      while (same < length && words[same] == wanted[same]) ++same;
      if (same == length) return slot;
    }
  }

  constexpr void grow() {
    slots_ = Vector<Id>(slots_.empty() ? 32 : 2 * slots_.size(), no_id);
    for (Id id = 0; id < size(); ++id) slot_of((*this)[id]) = id;
  }

  Words words_;
  Vector<Id> starts_{0};
  Vector<Id> slots_;
};

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
