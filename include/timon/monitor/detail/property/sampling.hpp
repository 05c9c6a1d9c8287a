#pragma once

#include <memory>

#include "timon/core/result.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

class Sampler;

/// What a monitor needs to take the values of signals.
struct Sampling {
  /// Null until the first sample. A sampler is only scratch memory, so a copy of the monitor makes
  /// its own.
  struct OwnSampler : std::shared_ptr<Sampler> {
    OwnSampler() = default;
    // NOLINTNEXTLINE(bugprone-copy-constructor-init)
    OwnSampler(const OwnSampler& /*other*/) noexcept : shared_ptr{} {}
    OwnSampler& operator=(OwnSampler other) noexcept {
      swap(other);
      return *this;
    }
    ~OwnSampler() = default;
  };

  OwnSampler sampler{};
  Vector<double> memory{};  ///< As in `Sampler::calculate`.
  Error refusal{};
};

}  // namespace timon::detail
