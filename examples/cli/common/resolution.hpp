#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/trace.hpp"
#include "timon/logic/timing.hpp"

namespace cli {

using timon::WrittenTime;

inline constexpr timon::Time nanoseconds_per_second = 1'000'000'000;

/// `option` is for the message.
timon::Result<WrittenTime> parse_time(std::string_view text, std::string_view option);

/// Such as `ms` or `10 ns`.
std::string unit_text(const timon::Decimal& seconds);

/// How long a tick is.
struct Resolution {
  timon::Time ticks_per_unit = 1;
  timon::Time ticks_per_second = 0;  ///< 0 if ticks have no length.
  bool reads_numbers = true;         ///< Stamps that are plain numbers have a meaning.
  bool reads_dates = true;

  [[nodiscard]] timon::Result<timon::Time> ticks(const WrittenTime& time) const;
  /// For stamps of the kind that `like` has.
  [[nodiscard]] timon::Result<timon::Time> ticks_per_stamp(const timon::TraceInput& like) const;
  /// The length of a tick, such as `1ms` or `0.01`.
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Resolution&, const Resolution&) = default;
};

struct ResolutionWish {
  std::vector<WrittenTime> times;  ///< Each must be a whole number of ticks.
  std::string time_unit;
  std::string resolution;  ///< If given, it is taken as it is.
  /// Up to nine more digits than `times` need, so that stamps are rarely widened.
  bool fine = false;
  bool down_to_femtoseconds = false;  ///< And then more, as far as `times` allow.
};

timon::Result<Resolution> choose_resolution(const ResolutionWish& wish);

}  // namespace cli
