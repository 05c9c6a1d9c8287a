#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/recording.hpp"

// A controller's 1 kHz log, stamped in microseconds with jitter, and requirements that it meets.
namespace bench {

struct SampledRequirement {
  std::string_view name;
  std::string_view formula;
  int temporal_operators;
};

inline constexpr std::array<SampledRequirement, 16> sampled_requirements{{
    {"within", "G (a -> F[0,200ms] b)", 2},
    {"window", "G (a -> F[100ms,200ms] b)", 2},
    {"long_window", "G (a -> F[1s,2s] b)", 2},
    {"narrower", "G (a -> F[1s,1.5s] b)", 2},
    {"narrow", "G (a -> F[1s,1.2s] b)", 2},
    {"tolerance", "G (a -> F[950ms,1050ms] b)", 2},
    {"holds_later", "G (a -> G[1s,1.1s] d)", 2},
    {"cause", "G (late -> O[990ms,1010ms] a)", 2},
    {"settles", "G (a -> F[0,200ms] G[0,50ms] b)", 3},
    {"settles_later", "G (a -> F[100ms,300ms] G[0,50ms] b)", 3},
    {"chain", "G (a -> F[50ms,100ms] (b && F[50ms,100ms] (c && F[50ms,100ms] d)))", 4},
    {"persists", "G (G[0,1s] a -> F[1s,2s] b)", 3},
    {"until", "G (a -> d U[1s,2s] b)", 2},
    {"period", "G (beat -> F'[99ms,101ms] beat)", 2},
    {"slow_period", "G (second -> !second U'[999ms,1001ms] second)", 2},
    {"recovers", "G (F[0,2s] G[0,3s] !a || F[0,6s] G[0,1s] a)", 5},
}};

inline timon::Options sampled_options() {
  return {.alphabet = timon::Alphabet::propositions({"a", "b", "c", "d", "late", "beat", "second"}),
          .ticks_per_second = 1'000'000};
}

inline void fill_sampled(Recording& recording, std::int64_t rows) {
  for (std::int64_t row = 0; row < rows; ++row) {
    const std::int64_t phase = row % 5000;
    const std::array levels{
        phase < 1500,   row % 100 < 60, row % 7 < 5, true, 1000 <= phase && phase < 2500,
        row % 100 == 0, row % 1000 == 0};
    std::uint32_t code = 0;
    for (std::size_t k = 0; k < levels.size(); ++k) code |= levels[k] ? 1U << k : 0;
    recording.inputs.push_back({row * 1000 + row * 7919 % 41, 0, code});
  }
}

}  // namespace bench
