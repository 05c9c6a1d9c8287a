#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "timon/io/timeline.hpp"

namespace timon::detail {

/// Tells the noise of stamps that were doubles, which may be rounded off, from digits that were
/// meant.
///
/// The first stamp between two ticks must have about all the digits of a double. Later ones may be
/// shorter, as some doubles are by chance. Stamps that differ by more than noise never share a
/// tick, because with held values the second would erase the row of the first.
class StampRounding {
 public:
  /// `last` is the `last()` of an earlier piece.
  explicit StampRounding(const std::optional<Decimal>& last) : last_{last} {}

  /// The last stamp as it was written, once any has been rounded.
  [[nodiscard]] const std::optional<Decimal>& last() const { return last_; }

  /// For each input from the first that was rounded on.
  void note_taken(const TraceInput& input) { last_ = input.earliest; }

  [[nodiscard]] bool may_round(const TraceInput& input) const {
    if (last_ || input.earliest.truncated) return true;
    const Decimal size = gap(input.earliest, {input.origin});
    const Text all = concat({digits(size.whole), fraction_digits(size)});
    return all.size() - lesser(all.find_first_not_of('0'), all.size()) >= least_digits;
  }

  /// For an input that `timeline` has placed at the tick of the last.
  [[nodiscard]] bool may_merge(const TraceInput& input, const Timeline& timeline) const {
    const std::optional<Decimal> before = last_ ? last_ : timeline.stamp_of(timeline.now());
    if (!before || *before == input.earliest) return before.has_value();
    const double size = approximately(gap(input.earliest, {input.origin}));
    const double tick = 1 / static_cast<double>(timeline.ticks_per_stamp());
    return size != 0 &&
           approximately(gap(input.earliest, *before)) <= std::min(size * noise, tick / 100);
  }

 private:
  static constexpr std::size_t least_digits = 14;
  /// Relative to a stamp: the error of some hundred sums of doubles.
  static constexpr double noise = 1e-13;

  /// The distance between two numbers, to 18 places.
  static Decimal gap(const Decimal& a, const Decimal& b) {
    const auto [low, high] = std::minmax(a, b);
    if (high.fraction >= low.fraction)
      return {high.whole - low.whole, high.fraction - low.fraction};
    return {high.whole - low.whole - 1, decimal_one + high.fraction - low.fraction};
  }

  static double approximately(const Decimal& number) {
    return static_cast<double>(number.whole) + static_cast<double>(number.fraction) * 1e-18;
  }

  std::optional<Decimal> last_;
};

}  // namespace timon::detail
