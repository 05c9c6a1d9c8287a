#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <type_traits>

#include "timon/core/detail/invariant.hpp"

namespace timon::detail {

/// The part of std::vector that building a property needs. Each element type costs std::vector
/// some hundred functions, which makes the README's example take about 15% longer to compile, and
/// costs steps when a property is built in the compiler.
template <class T>
class Vector {
 public:
  using value_type = T;

  constexpr Vector() = default;
  constexpr explicit Vector(std::size_t size) { resize(size); }
  constexpr Vector(std::size_t size, const T& value) { assign(size, value); }
  constexpr Vector(std::initializer_list<T> items) { append(items.begin(), items.size()); }
  constexpr Vector(const T* begin, const T* end) {
    append(begin, static_cast<std::size_t>(end - begin));
  }
  constexpr Vector(const Vector& other) { append(other.items_, other.size_); }
  constexpr Vector(Vector&& other) noexcept
      : items_{other.items_}, size_{other.size_}, capacity_{other.capacity_} {
    other.items_ = nullptr;
    other.size_ = other.capacity_ = 0;
  }
  [[gnu::noinline]] constexpr Vector& operator=(const Vector& other) {
    if (this == &other) return *this;
    // Elements that own storage keep it.
    const std::size_t kept = std::is_trivially_copyable_v<T> ? 0
                             : size_ < other.size_           ? size_
                                                             : other.size_;
    truncate(kept);
    for (std::size_t k = 0; k < kept; ++k) items_[k] = other.items_[k];
    append(other.items_ + kept, other.size_ - kept);
    return *this;
  }
  [[gnu::noinline]] constexpr Vector& operator=(Vector&& other) noexcept {
    Vector taken{static_cast<Vector&&>(other)};
    swap(taken);
    return *this;
  }
  [[gnu::noinline]] constexpr ~Vector() {
    if (items_ == nullptr) return;
    clear();
    std::allocator<T>{}.deallocate(items_, capacity_);
  }

  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  [[nodiscard]] constexpr std::size_t capacity() const { return capacity_; }
  [[nodiscard]] constexpr bool empty() const { return size_ == 0; }
  [[nodiscard]] constexpr T* data() { return items_; }
  [[nodiscard]] constexpr const T* data() const { return items_; }
  [[nodiscard]] constexpr T* begin() { return items_; }
  [[nodiscard]] constexpr const T* begin() const { return items_; }
  [[nodiscard]] constexpr T* end() { return items_ + size_; }
  [[nodiscard]] constexpr const T* end() const { return items_ + size_; }
  constexpr T& operator[](std::size_t index) {
    TIMON_ASSERT(index < size_);
    return items_[index];
  }
  constexpr const T& operator[](std::size_t index) const {
    TIMON_ASSERT(index < size_);
    return items_[index];
  }
  [[nodiscard]] constexpr const T& front() const { return (*this)[0]; }
  [[nodiscard]] constexpr T& back() { return (*this)[size_ - 1]; }
  [[nodiscard]] constexpr const T& back() const { return (*this)[size_ - 1]; }

  /// By value, so `item` may be an element.
  [[gnu::noinline]] constexpr T& push_back(T item) {
    if (size_ == capacity_) reserve(size_ + 1);
    std::construct_at(items_ + size_, static_cast<T&&>(item));
    return items_[size_++];
  }
  constexpr void pop_back() {
    TIMON_ASSERT(size_ != 0);
    --size_;
    items_[size_].~T();
  }

  constexpr void clear() { truncate(0); }

  [[gnu::noinline]] constexpr void resize(std::size_t size) {
    if (size_ > size) truncate(size);
    reserve(size);
    for (T *item = end(), *last = items_ + size; item != last; ++item) std::construct_at(item);
    size_ = size;
  }

  /// By value, so `value` may be an element.
  // NOLINTNEXTLINE(performance-unnecessary-value-param)
  [[gnu::noinline]] constexpr void assign(std::size_t size, T value) {
    clear();
    reserve(size);
    for (T *item = items_, *last = items_ + size; item != last; ++item)
      std::construct_at(item, value);
    size_ = size;
  }

  /// `items` are not elements.
  [[gnu::noinline]] constexpr void append(const T* items, std::size_t count) {
    reserve(size_ + count);
    T* const place = end();
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (!std::is_constant_evaluated() && count != 0) {
        __builtin_memcpy(static_cast<void*>(place), items, count * sizeof(T));
        size_ += count;
        return;
      }
    }
    for (std::size_t k = 0; k < count; ++k, ++size_) std::construct_at(place + k, items[k]);
  }

  [[gnu::noinline]] constexpr void reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    Vector larger;
    larger.capacity_ = capacity < 2 * capacity_ ? 2 * capacity_ : capacity;
    larger.items_ = std::allocator<T>{}.allocate(larger.capacity_);
    for (; larger.size_ < size_; ++larger.size_) {
      std::construct_at(larger.end(), static_cast<T&&>(items_[larger.size_]));
    }
    swap(larger);
  }

  constexpr void swap(Vector& other) noexcept {
    T* const items = items_;
    const std::size_t size = size_;
    const std::size_t capacity = capacity_;
    items_ = other.items_;
    size_ = other.size_;
    capacity_ = other.capacity_;
    other.items_ = items;
    other.size_ = size;
    other.capacity_ = capacity;
  }

  friend constexpr bool operator==(const Vector& a, const Vector& b) {
    std::size_t same = 0;
    while (same < a.size_ && same < b.size_ && a[same] == b[same]) ++same;
    return same == a.size_ && same == b.size_;
  }

 private:
  constexpr void truncate(std::size_t size) {
    if constexpr (std::is_trivially_destructible_v<T>) size_ = size;
    while (size_ != size) pop_back();
  }

  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Puts the last element in the place of the one at `index`.
template <class T>
constexpr void remove_unordered(Vector<T>& items, std::size_t index) {
  items[index] = static_cast<T&&>(items.back());
  items.pop_back();
}

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
