#pragma once

#include <memory>

#include "timon/core/result.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

class Sampler;

/// What a monitor needs to take the values of signals.
struct Sampling {
  /// From the first sample on. It is only room to work in, so a copy makes its own.
  struct Room : std::shared_ptr<Sampler> {
    Room() = default;
    // NOLINTNEXTLINE(bugprone-copy-constructor-init)
    Room(const Room& /*other*/) noexcept : shared_ptr{} {}
    Room& operator=(Room other) noexcept {
      swap(other);
      return *this;
    }
    ~Room() = default;
  };

  Room sampler{};
  Vector<double> memory{};  ///< As in `Sampler::calculate`.
  Error refusal{};
};

}  // namespace timon::detail
