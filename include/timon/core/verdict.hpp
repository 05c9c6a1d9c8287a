#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>

#include "timon/core/errc.hpp"

namespace timon {

enum class Verdict : std::uint8_t {
  inconclusive = 0,        ///< Some continuation satisfies the property and some violates it.
  satisfied = 1,           ///< Every continuation satisfies it.
  violated = 2,            ///< No continuation satisfies it.
  outside_assumption = 3,  ///< No continuation obeys the assumption.
};

/// The verdict as the command line spells it.
constexpr const char* describe(Verdict verdict) {
  switch (verdict) {
    case Verdict::satisfied:
      return "satisfied";
    case Verdict::violated:
      return "violated";
    case Verdict::outside_assumption:
      return "outside-assumption";
    case Verdict::inconclusive:
      break;
  }
  return "inconclusive";
}

/// How early a verdict falls. Under either, it is right.
enum class Guarantee : std::uint8_t {
  earliest = 0,     ///< At the first input after which no continuation can change it.
  informative = 1,  ///< No later than three-valued evaluation of the formula gives it.
};

/// The guarantee as the command line spells it.
constexpr const char* describe(Guarantee guarantee) {
  return guarantee == Guarantee::earliest ? "earliest" : "informative";
}

/// A monitor's answer to one input: a verdict, or the reason why the input was refused.
class Outcome {
 public:
  constexpr Outcome(Verdict verdict) : verdict_{verdict} {}
  constexpr Outcome(Errc error) : error_{error} {}

  [[nodiscard]] constexpr bool ok() const { return error_ == Errc::none; }
  [[nodiscard]] constexpr Errc error() const { return error_; }
  /// Inconclusive if the input was refused.
  [[nodiscard]] constexpr Verdict verdict() const { return verdict_; }

  /// A refusal equals no verdict, not even `inconclusive`.
  friend constexpr bool operator==(Outcome, Outcome) = default;

 private:
  Verdict verdict_ = Verdict::inconclusive;
  Errc error_ = Errc::none;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
