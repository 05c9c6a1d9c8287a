#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/evaluate/detail/direct/stamp_list.hpp"

namespace timon::detail::direct {

/// Which events count as being in a window, if stamps are uncertain.
enum class Inside : std::uint8_t { surely, possibly };

/// The stamps of the events that are held. Both their earliest and their latest instants ascend,
/// so every window is a stretch of positions, and both its ends move on as its position does.
///
/// Searches start from a `hint`, which they leave at their answer, and gallop. An operator asks for
/// ascending instants as a rule, and then pays a constant for each event.
template <Storage S>
class BasicStamps : public StampList<S> {
 public:
  using Stamp = Between<Time>;

  using StampList<S>::size;

  /// The ends of the stretch of later events that are in the bounded `window` of the one `at`.
  template <Inside Which>
  [[gnu::always_inline]] Position later_begin(Position at, const Distances& window,
                                              Position& hint) const {
    if (window.least == 0) return window.strict ? at + 1 : at;
    return greater(first_far_enough<Which>(at, window.least, hint), at + 1);
  }
  template <Inside Which>
  [[gnu::always_inline]] Position later_end(Position at, const Distances& window,
                                            Position& hint) const {
    return greater(first_too_far<Which>(at, window.most, hint),
                   window.includes_self() ? at + 1 : at);
  }

  /// The same for the earlier events. They are also those in whose later window this one lies.
  template <Inside Which>
  [[gnu::always_inline]] Position earlier_begin(Position at, const Distances& window,
                                                Position& hint) const {
    return lesser(first_far_enough<Which>(at, -window.most, hint),
                  window.includes_self() ? at : at + 1);
  }
  template <Inside Which>
  [[gnu::always_inline]] Position earlier_end(Position at, const Distances& window,
                                              Position& hint) const {
    if (window.least == 0) return window.strict ? at : at + 1;
    return lesser(first_too_far<Which>(at, -window.least, hint), at);
  }

  /// The first position with that `End` of its stamp at or after `instant`, or `size()`.
  template <Time Stamp::* End>
  [[gnu::always_inline]] Position first_from(Time instant, Position& hint) const {
    Position at = hint;
    if (at < size() && (*this)[at].*End < instant) {
      ++at;
      if (at < size() && (*this)[at].*End < instant) at = gallop(End, instant, at);
    } else if (at > 0 && (*this)[at - 1].*End >= instant) {
      at = gallop(End, instant, at - 1);
    }
    return hint = at;
  }

 private:
  /// The first position that lies at least `distance`, which may be negative, after the one `at`.
  template <Inside Which>
  [[gnu::always_inline]] Position first_far_enough(Position at, Time distance,
                                                   Position& hint) const {
    if constexpr (Which == Inside::surely)
      return first_from<&Stamp::earliest>((*this)[at].latest + distance, hint);
    return first_from<&Stamp::latest>((*this)[at].earliest + distance, hint);
  }
  /// The first that no longer counts as lying at most `distance` after it.
  template <Inside Which>
  [[gnu::always_inline]] Position first_too_far(Position at, Time distance, Position& hint) const {
    constexpr Inside opposite = Which == Inside::surely ? Inside::possibly : Inside::surely;
    return first_far_enough<opposite>(at, distance + 1, hint);
  }

  [[nodiscard, gnu::noinline]] Position gallop(Time Stamp::* end, Time instant,
                                               Position from) const {
    const auto early = [&](Position at) { return (*this)[at].*end < instant; };
    Position low = from;  // The answer lies in [low, high].
    Position high = from;
    for (std::size_t leap = 1; high < size() && early(high); leap *= 2) {
      low = high + 1;
      high = lesser(high + leap, size());
    }
    for (std::size_t leap = 1; low > 0 && !early(low - 1); leap *= 2) {
      high = low - 1;
      low -= lesser(leap, low);
    }
    while (low < high) {
      const Position middle = low + (high - low) / 2;
      if (early(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
};

using Stamps = BasicStamps<Storage::heap>;

}  // namespace timon::detail::direct
