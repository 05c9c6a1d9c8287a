#pragma once

#include <string>

#include "timon/logic/timing.hpp"

namespace timon::detail {

inline constexpr Time femtoseconds_per_second = 1'000'000 * nanoseconds_per_second;
/// The most ticks in a second, a unit or a stamp.
inline constexpr Time finest_scale = nanoseconds_per_second * nanoseconds_per_second;

/// A unit that is `seconds / parts` seconds long; 0 for none.
struct TimeUnit {
  Time seconds = 0;
  Time parts = 1;

  static TimeUnit named(const std::string& name) {
    const auto one = WrittenTime::parse("1" + name);
    if (!one || one->unit == 0) return {};
    if (one->unit >= nanoseconds_per_second) return {one->unit / nanoseconds_per_second};
    return {1, femtoseconds_per_second / *one->ticks(1, femtoseconds_per_second)};
  }
};

/// Such as `ms` or `10 ns`.
inline std::string unit_text(const Decimal& seconds) {
  for (const char* const name : {"d", "h", "min", "s", "ms", "us", "ns", "ps", "fs"}) {
    const auto [length, parts] = TimeUnit::named(name);
    const auto number = WrittenTime{seconds}.ticks(parts, 0);
    if (!number || *number % length != 0) continue;
    return *number == length ? Text{name} : concat({signed_digits(*number / length), " ", name});
  }
  return concat({to_string(seconds), " s"});
}

}  // namespace timon::detail
