#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/core/text.hpp"

namespace timon {

/// What building one property may cost. Past a limit the result is an `Errc::limit` error.
struct Limits {
  /// In millions of elementary steps. A million takes about a millisecond on a desktop.
  std::int64_t work = 8'000;
  /// In megabytes of automata, zones and tables.
  std::int64_t memory = 1'000;
};

namespace detail {

/// Counts what was spent against `Limits`. Algorithms stop early once it is `exhausted()`, and
/// their caller then discards the result.
class Budget {
 public:
  constexpr explicit Budget(const Limits& limits)
      : limits_{limits}, work_{in_units(limits.work)}, bytes_{in_units(limits.memory)} {}

  constexpr void spend(std::size_t steps) { work_ -= static_cast<std::int64_t>(steps); }
  constexpr std::int64_t& work() { return work_; }

  constexpr void hold(std::size_t bytes) {
    bytes_ -= static_cast<std::int64_t>(bytes);
    out_of_memory_ |= bytes_ < 0;
  }
  constexpr void release(std::size_t bytes) { bytes_ += static_cast<std::int64_t>(bytes); }
  constexpr void note_overflow() { overflow_ = true; }

  [[nodiscard]] constexpr bool exhausted() const {
    return work_ <= 0 || out_of_memory_ || overflow_;
  }

  [[nodiscard]] constexpr Error error(std::string_view activity) const {
    if (overflow_) {
      return fail(Errc::limit, {activity,
                                " reached the limit of 64-bit arithmetic; use a coarser "
                                "time unit"});
    }
    if (out_of_memory_) {
      return fail(Errc::limit,
                  {activity, " reached the memory limit of ", signed_digits(limits_.memory),
                   " MB; raise it with Limits::memory"});
    }
    return fail(Errc::limit, {activity, " reached the work limit of ", signed_digits(limits_.work),
                              " million steps; raise it with Limits::work"});
  }

 private:
  static constexpr std::int64_t in_units(std::int64_t millions) {
    constexpr std::int64_t most = std::int64_t{1} << 40;
    return millions < 0 ? 0 : (millions < most ? millions : most) * 1'000'000;
  }

  Limits limits_;
  std::int64_t work_;
  std::int64_t bytes_;
  bool out_of_memory_ = false;
  bool overflow_ = false;
};

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
