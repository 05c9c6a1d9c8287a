#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/trace/exact_ticks.hpp"
#include "timon/io/detail/trace/stamp_text.hpp"
#include "timon/io/trace.hpp"

namespace timon {
namespace detail {
struct TimelineAccess;
}

/// An input's stamp in a monitor's ticks.
struct Placement {
  Time earliest = 0;
  Time latest = 0;
  /// If not 0, every monitor must `rebase` by this much before it takes the input.
  Time shift = 0;
  Errc error = Errc::none;  ///< `time_backwards`, or `overflow` for an interval that is too wide.
};

/// Maps the stamps of one trace to ticks, exactly. A stamp between two ticks is widened to both.
///
/// Stamps can be far larger than `Time` at a fine resolution, so the map moves along with the
/// trace, and it shortens pauses that are much longer than any bound of a property can be.
class Timeline {
 public:
  /// The widest uncertain stamp, in ticks.
  static constexpr Time max_width = 4 * max_bound;

  /// `ticks_per_stamp` lies in [1, 10^18]. Every stamp is widened by `uncertainty` ticks each way.
  explicit Timeline(Time ticks_per_stamp, Time uncertainty = 0)
      : scale_{ticks_per_stamp},
        uncertainty_{uncertainty},
        reach_{uncertainty == 0 ? static_cast<std::uint64_t>(longest_pause / ticks_per_stamp) : 0},
        tick_{static_cast<std::uint64_t>(one % ticks_per_stamp == 0 ? one / ticks_per_stamp : 0)} {}

  /// An input that is refused changes nothing.
  [[gnu::always_inline]] Placement place(const TraceInput& input) {
    if (input.earliest == input.latest && exact_ticks().advance(input.earliest, floor_)) [[likely]]
      return {floor_, floor_};
    return place_slowly(input);
  }

  [[nodiscard]] Time ticks_per_stamp() const { return scale_; }

  /// The earliest instant of the last input.
  [[nodiscard]] Time now() const { return floor_; }

  /// The stamp that `instant` stands for. Empty if that is negative, or so long ago that the map
  /// has forgotten it: 2^61 ticks, or 1,000 shortened pauses.
  [[nodiscard]] std::optional<Decimal> stamp_of(Time instant) const {
    if (instant < known_from_) return std::nullopt;
    Anchor anchor = anchor_;
    for (std::size_t k = earlier_.size(); k-- > 0 && instant < anchor.valid_from;)
      anchor = earlier_[k];
    Time wholes = (instant - anchor.ticks) / scale_;
    Time rest = (instant - anchor.ticks) % scale_;
    if (rest < 0) {
      rest += scale_;
      --wholes;
    }
    if (wholes < 0 && static_cast<std::uint64_t>(-wholes) > anchor.stamp) return std::nullopt;
    Decimal stamp = quotient(rest);
    stamp.whole = anchor.stamp + static_cast<std::uint64_t>(wholes);
    return stamp;
  }

  /// `instant` as a number or a date, whichever the stamp of `like` is. Empty if `stamp_of` is.
  [[nodiscard]] std::string text_of(Time instant, const TraceInput& like) const {
    const std::optional<Decimal> stamp = stamp_of(instant);
    return stamp ? detail::instant_text(*stamp, like) : "";
  }

  /// A span of ticks, which is not negative, in the unit of the stamps.
  [[nodiscard]] Decimal quotient(Time ticks) const {
    const auto divisor = static_cast<std::uint64_t>(scale_);
    Decimal number{static_cast<std::uint64_t>(ticks) / divisor};
    std::uint64_t rest = static_cast<std::uint64_t>(ticks) % divisor;
    for (int place = 0; place < 18; ++place) {
      number.fraction = 10 * number.fraction + 10 * rest / divisor;
      rest = 10 * rest % divisor;
    }
    number.truncated = rest != 0;
    return number;
  }

  /// All that it knows, to store beside a snapshot: seven numbers, a count, and that many triples.
  /// Every later release restores them.
  [[nodiscard]] std::vector<Time> state() const {
    std::vector<Time> numbers{scale_, uncertainty_, floor_, known_from_};
    const auto add = [&](const Anchor& anchor) {
      numbers.insert(numbers.end(),
                     {static_cast<Time>(anchor.stamp), anchor.ticks, anchor.valid_from});
    };
    add(anchor_);
    numbers.push_back(static_cast<Time>(earlier_.size()));
    for (const Anchor& anchor : earlier_) add(anchor);
    return numbers;
  }

  /// Goes on from the `state()` of a timeline that was made with the same arguments, or else gives
  /// `Errc::unsupported`. A state that is refused changes nothing.
  Status restore(std::span<const Time> numbers) {
    if (!is_possible(numbers)) return Error{Errc::bad_input, "the timeline's state is impossible"};
    if (numbers[0] != scale_ || numbers[1] != uncertainty_) {
      return Error{Errc::unsupported, "the timeline had other ticks or another uncertainty"};
    }
    const auto anchor_at = [&](std::size_t k) {
      return Anchor{static_cast<std::uint64_t>(numbers[k]), numbers[k + 1], numbers[k + 2]};
    };
    floor_ = numbers[2];
    known_from_ = numbers[3];
    anchor_ = anchor_at(4);
    earlier_.clear();
    for (std::size_t k = 8; k < numbers.size(); k += 3) earlier_.push_back(anchor_at(k));
    return Done{};
  }

 private:
  friend detail::TimelineAccess;

  /// As a `Decimal::fraction`.
  static constexpr auto one = static_cast<Time>(detail::power_of_ten(18));
  /// Longer than any bound, latency and width together.
  static constexpr Time longest_pause = 3 * max_width;
  static constexpr Time far = Time{1} << 61;

  static constexpr std::size_t most_pauses = 1000;

  struct Anchor {
    std::uint64_t stamp = 0;
    Time ticks = 0;
    Time valid_from = 0;
  };

  [[nodiscard]] detail::ExactTicks exact_ticks() const {
    return {anchor_.stamp, anchor_.ticks, scale_, reach_, tick_};
  }

  /// The ranges are those that placing keeps, and in which its arithmetic is safe.
  static bool is_possible(std::span<const Time> state) {
    const auto within = [&](std::size_t k, Time least, Time most) {
      return least <= state[k] && state[k] <= most;
    };
    if (state.size() < 8 || !within(7, 0, static_cast<Time>(most_pauses)) ||
        state.size() != 8 + 3 * static_cast<std::size_t>(state[7])) {
      return false;
    }
    for (std::size_t k = 8; k < state.size(); k += 3) {
      if (!within(k + 1, -2 * far, 2 * far) || !within(k + 2, -2 * far, 2 * far)) return false;
    }
    return within(2, 0, far + far / 2) && within(3, -far, 2 * far) &&
           within(5, state[2] - far / 2, state[2] + max_bound) && within(6, -2 * far, 2 * far);
  }

  /// The ticks from the stamp `origin` to `stamp`, saturated at `far` in either direction.
  [[nodiscard]] detail::Scaled distance(std::uint64_t origin, const Decimal& stamp) const {
    const bool before = stamp.whole < origin;
    const std::uint64_t wholes = before ? origin - stamp.whole : stamp.whole - origin;
    if (wholes > static_cast<std::uint64_t>(far / scale_)) return {before ? -far : far};
    detail::Scaled part =
        detail::scale({0, stamp.fraction, stamp.truncated}, scale_).value_or(detail::Scaled{});
    part.floor += (before ? -scale_ : scale_) * static_cast<Time>(wholes);
    return part;
  }

  [[nodiscard]] bool is_nearer_next_tick(const Decimal& stamp) const {
    const auto half_ticks = detail::scale({0, stamp.fraction}, 2 * scale_);
    return half_ticks && half_ticks->floor % 2 == 1;
  }

  [[gnu::noinline]] Placement place_slowly(const TraceInput& input) {
    if (input.latest < input.earliest) return {.error = Errc::empty_interval};
    Anchor anchor = anchor_;
    Time earliest = anchor.ticks + distance(anchor.stamp, input.earliest).floor - uncertainty_;
    const Time cut = detail::greater<Time>(earliest - floor_ - longest_pause, 0);
    if (earliest - anchor.ticks > longest_pause) {
      earliest -= cut;
      anchor = {input.earliest.whole,
                earliest + uncertainty_ - distance(input.earliest.whole, input.earliest).floor,
                cut == 0 ? anchor.valid_from : earliest - max_width};
    }
    const detail::Scaled end = distance(anchor.stamp, input.latest);
    Time latest = anchor.ticks + end.floor + (end.exact ? 0 : 1) + uncertainty_;
    const bool is_rounded = rounds_ && !end.exact && input.earliest == input.latest;
    if (is_rounded) earliest = latest -= is_nearer_next_tick(input.latest) ? 0 : 1;
    if (latest < floor_) return {.error = Errc::time_backwards};
    earliest = detail::greater(earliest, floor_);
    if (input.is_tick) latest = earliest;
    if (latest - earliest > max_width) return {.error = Errc::overflow};

    if (anchor.valid_from != anchor_.valid_from) earlier_.push_back(anchor_);
    if (earlier_.size() > most_pauses) {
      earlier_.erase(earlier_.begin());
      known_from_ = detail::greater(known_from_, earlier_.front().valid_from);
    }
    const Time shift = floor_ > far ? floor_ - far / 4 : 0;
    anchor_ = anchor;
    has_rounded_ |= is_rounded;
    floor_ = earliest - shift;
    if (shift != 0) move_back(shift);
    return {floor_, latest - shift, shift};
  }

  void move_back(Time shift) {
    known_from_ = detail::greater(known_from_ - shift, -far);
    earlier_.push_back(anchor_);
    for (Anchor& anchor : earlier_) {
      anchor.ticks = detail::greater(anchor.ticks - shift, -2 * far);
      anchor.valid_from = detail::greater(anchor.valid_from - shift, -2 * far);
    }
    anchor_ = earlier_.back();
    earlier_.pop_back();
  }

  Time scale_;
  Time uncertainty_;
  std::uint64_t reach_;  // `ExactTicks::stamps`. Uncertainty leaves no stamp exact.
  std::uint64_t tick_;   // As in `ExactTicks`.
  Time floor_ = 0;
  Anchor anchor_;
  Time known_from_ = 0;
  std::vector<Anchor> earlier_;
  bool rounds_ = false;
  bool has_rounded_ = false;
};

namespace detail {

struct TimelineAccess {
  static ExactTicks exact_ticks(const Timeline& timeline) { return timeline.exact_ticks(); }
  /// From now on an instant between two ticks goes to the nearer, and is not widened. The timeline
  /// must have no uncertainty.
  static void round_to_ticks(Timeline& timeline) { timeline.rounds_ = true; }
  static bool has_rounded(const Timeline& timeline) { return timeline.has_rounded_; }
  /// `instant` came from `exact_ticks`.
  static void set_now(Timeline& timeline, Time instant) { timeline.floor_ = instant; }
};

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
