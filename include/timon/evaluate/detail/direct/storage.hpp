#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"

// Where the direct engine keeps its arrays: on the heap, or in the fixed memory of a generated
// monitor.
namespace timon::detail::direct {

enum class Storage : std::uint8_t {
  heap,   ///< They grow as needed.
  arena,  ///< They share one block of bytes with the engine, and have a proved length.
};

/// The part of `Vector` that the engine needs, for elements that lie in the same arena as this
/// object and need no destructor. It finds them by their distance, so a copy of the arena's bytes
/// is a working engine.
template <class T>
class Slice {
 public:
  Slice() = default;
  Slice(const Slice&) = default;
  Slice& operator=(const Slice&) = delete;
  ~Slice() = default;

  void place(std::byte* elements, std::size_t capacity) {
    distance_ = static_cast<std::int32_t>(elements - reinterpret_cast<std::byte*>(this));
    capacity_ = static_cast<std::uint32_t>(capacity);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool full() const { return size_ == capacity_; }
  [[nodiscard]] T* data() const {
    // The sum is of integers, so that no compiler takes the result for a part of this object.
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return reinterpret_cast<T*>(reinterpret_cast<std::intptr_t>(this) + distance_);
  }
  [[nodiscard]] T* begin() const { return data(); }
  [[nodiscard]] T* end() const { return data() + size_; }
  [[nodiscard]] T& back() const { return (*this)[size_ - 1]; }
  T& operator[](std::size_t index) const {
    TIMON_ASSERT(index < size_);
    return data()[index];
  }

  void push_back(const T& item) {
    TIMON_ASSERT(!full());
    std::construct_at(data() + size_++, item);
  }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  void resize(std::size_t size) {
    while (size_ < size) push_back({});
    size_ = static_cast<std::uint32_t>(size);
  }
  void assign(std::size_t size, const T& value) {
    for (clear(); size_ < size;) push_back(value);
  }
  void append(const T* items, std::size_t count) {
    for (std::size_t k = 0; k < count; ++k) push_back(items[k]);
  }

 private:
  std::int32_t distance_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
};

/// How long the arrays in an arena are. Generated headers store it.
struct ArenaSizes {
  std::uint32_t positions = 0;  ///< A multiple of 64.
  std::uint32_t groups = 0;     ///< The most for the goals of any one `since`.
  std::uint32_t cuts = 0;
  std::uint32_t rules = 0;
  std::uint32_t premises = 0;
  Time min_gap = 0;
  Time period = 0;  ///< If it is not 0, every stamp is known to keep it.
};

/// Hands out the bytes of an arena from `used` on. Without an arena it only counts them.
struct Allotment {
  std::byte* arena = nullptr;
  std::size_t used = 0;

  template <class T>
  constexpr void give(Slice<T>& slice, std::size_t capacity) {
    used = (used + alignof(T) - 1) / alignof(T) * alignof(T);
    if (arena != nullptr) slice.place(arena + used, capacity);
    used += capacity * sizeof(T);
  }
};

template <Storage S, class T>
using Array = std::conditional_t<S == Storage::heap, Vector<T>, Slice<T>>;

template <class List>
  requires requires(List list) { list.append(list.data(), list.size()); }
void copy_elements(List& to, const List& from) {
  to.clear();
  to.append(from.data(), from.size());
}

}  // namespace timon::detail::direct
