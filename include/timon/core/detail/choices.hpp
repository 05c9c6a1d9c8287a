#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"

namespace timon::detail {

/// Enumerates the outcomes of a computation that makes binary choices, by running it once for
/// each, depth first. Given the same answers, a run must ask the same questions.
class Choices {
 public:
  constexpr bool choose() {
    if (made_ == trail_.size()) trail_.push_back(1);
    return trail_[made_++] != 0;
  }

  /// Starts the current run again.
  constexpr void rewind() { made_ = 0; }

  /// Prepares the next run. False after the last, and then it starts over.
  constexpr bool next() {
    rewind();
    while (!trail_.empty() && trail_.back() == 0) trail_.pop_back();
    if (!trail_.empty()) trail_.back() = 0;
    return !trail_.empty();
  }

 private:
  Vector<std::uint8_t> trail_;
  std::size_t made_ = 0;
};

}  // namespace timon::detail
