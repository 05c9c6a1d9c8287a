#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "timon/check/detail/plan/planning.hpp"

namespace timon::detail {

/// An error of `check/`, for someone who gave `CheckerOptions`.
[[gnu::cold]] inline Error in_checker_words(const Error& error) {
  using Renaming = std::pair<std::string_view, std::string_view>;
  std::string message = error.message;
  for (const auto& [from, to] :
       {Renaming{"CheckOptions::time_unit", "CheckerOptions::time_unit"},
        Renaming{"CheckOptions::resolution", "CheckerOptions::ticks_per_second"}}) {
    for (auto at = message.find(from); at != std::string::npos; at = message.find(from, at))
      message.replace(at, from.size(), to);
  }
  return {error.code, message};
}

/// The bounds of a spec that are not 0.
struct BoundKinds {
  bool has_units = false;
  bool has_numbers = false;

  explicit BoundKinds(const Spec& spec) {
    for (const Timing& timing : timings_of(spec)) {
      for (const WrittenTime& bound : timing.bounds) {
        if (bound.value != Decimal{}) (bound.unit != 0 ? has_units : has_numbers) = true;
      }
    }
  }
};

}  // namespace timon::detail
