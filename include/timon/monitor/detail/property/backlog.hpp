#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/gates.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// The events that one engine has taken and the other has not. Time advances are left out: all that
/// they say shows in the earliest instant of the next event, and in the current one.
class Backlog {
 public:
  struct Input {
    std::uint64_t low;
    std::uint64_t high;
    Time earliest;
    Time latest;
  };

  [[nodiscard]] std::span<const Input> inputs() const { return {inputs_.data(), size_}; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[gnu::always_inline]] void add(const Input& input) {
    if (size_ == inputs_.size()) [[unlikely]]
      inputs_.resize(2 * size_ + 2);
    inputs_[size_++] = input;
  }
  [[gnu::always_inline]] void add(Batch events) {
    if (size_ + events.size() > inputs_.size()) [[unlikely]]
      inputs_.resize(2 * size_ + events.size());
    Input* input = inputs_.data() + size_;
    for (const auto [instant, names] : events) *input++ = {names, 0, instant, instant};
    size_ += events.size();
  }
  void clear() {
    size_ = 0;
    forget_shape();
  }

  /// Drops the events before `instant`. All are exact.
  [[gnu::noinline]] void drop_before(Time instant) {
    Input* const end = inputs_.data() + size_;
    Input* const kept = std::ranges::lower_bound(inputs_.data(), end, instant, {}, &Input::latest);
    if (kept == inputs_.data()) return;
    size_ = static_cast<std::size_t>(std::copy(kept, end, inputs_.data()) - inputs_.data());
  }

  /// The last event has left the automata in `shape`, where no clock runs. If an earlier one did
  /// so too, the events in between made no difference, and go.
  void cut_loop(std::uint32_t shape) {
    if (shape_ == shape) {
      size_ = size_at_shape_;
    } else if (!shape_) {
      shape_ = shape;
      size_at_shape_ = size_;
    }
  }
  void forget_shape() { shape_.reset(); }

 private:
  Vector<Input> inputs_;
  std::size_t size_ = 0;
  std::optional<std::uint32_t> shape_;
  std::size_t size_at_shape_ = 0;
};

}  // namespace timon::detail
