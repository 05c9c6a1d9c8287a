#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/hash.hpp"

namespace timon::detail {

/// Pseudo-random numbers that are the same in every run.
class Dice {
 public:
  std::size_t below(std::size_t end) {
    seed_ = mix(seed_, 1);
    return static_cast<std::size_t>((seed_ >> 16U) % end);
  }
  const auto& pick(const auto& items) { return items[below(items.size())]; }

 private:
  std::uint64_t seed_ = 0;
};

}  // namespace timon::detail
