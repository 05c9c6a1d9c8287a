#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/direct/position_sets.hpp"
#include "timon/monitor/detail/direct/program.hpp"
#include "timon/monitor/detail/engine/batch.hpp"

namespace timon::detail::direct {

/// Before every instant by more than any bound, and still far from overflow.
inline constexpr Time long_ago = -(Time{1} << 62);

constexpr Time shifted(Time instant, Time shift) {
  return instant < long_ago + shift ? long_ago : instant - shift;
}

/// Which events count as being in a window, if stamps are uncertain.
enum class Inside : std::uint8_t { surely, possibly };

/// The stamps of the events that are held. Both their earliest and their latest instants ascend,
/// so every window is a stretch of positions, and both its ends move on as its position does.
///
/// Searches start from a `hint`, which they leave at their answer, and gallop. An operator asks for
/// ascending instants as a rule, and then pays a constant for each event.
class Stamps {
 public:
  using Stamp = Between<Time>;

  /// Leaves just position 0.
  void clear(Stamp before = {long_ago, long_ago}) {
    stamps_[0] = before;
    size_ = 1;
  }
  /// Each position becomes less by `shift`.
  [[gnu::noinline]] void rearrange(std::size_t capacity, Position shift) {
    for (Position at = shift; at < size_ && shift != 0; ++at) stamps_[at - shift] = stamps_[at];
    size_ -= shift;
    stamps_.resize(capacity);
  }

  /// The position that the next event will have.
  [[nodiscard]] Position size() const { return size_; }
  [[nodiscard]] bool full() const { return size_ == stamps_.size(); }
  const Stamp& operator[](Position position) const { return stamps_[position]; }

  /// No earlier event happened later than this one, which may narrow their stamps. Returns the
  /// first position whose stamp is new or changed.
  Position append(Stamp stamp) {
    Position changed = size_;
    stamps_[size_++] = stamp;
    while (changed > 0 && stamps_[changed - 1].latest > stamp.latest) [[unlikely]]
      stamps_[--changed].latest = stamp.latest;
    return changed;
  }

  /// No earlier stamp reaches beyond `instant`.
  void append_exact(Time instant) { stamps_[size_++] = {instant, instant}; }
  [[gnu::always_inline]] void append_exact(Batch events) {
    Stamp* stamp = stamps_.data() + size_;
    for (const PlainEvent& event : events) *stamp++ = {event.instant, event.instant};
    size_ += events.size();
  }

  void rebase(Time shift) {
    for (Position at = 0; at < size_; ++at) {
      stamps_[at] = {shifted(stamps_[at].earliest, shift), shifted(stamps_[at].latest, shift)};
    }
  }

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
    if (at < size_ && stamps_[at].*End < instant) {
      ++at;
      if (at < size_ && stamps_[at].*End < instant) at = gallop(End, instant, at);
    } else if (at > 0 && stamps_[at - 1].*End >= instant) {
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
      return first_from<&Stamp::earliest>(stamps_[at].latest + distance, hint);
    return first_from<&Stamp::latest>(stamps_[at].earliest + distance, hint);
  }
  /// The first that no longer counts as lying at most `distance` after it.
  template <Inside Which>
  [[gnu::always_inline]] Position first_too_far(Position at, Time distance, Position& hint) const {
    constexpr Inside opposite = Which == Inside::surely ? Inside::possibly : Inside::surely;
    return first_far_enough<opposite>(at, distance + 1, hint);
  }

  [[nodiscard, gnu::noinline]] Position gallop(Time Stamp::* end, Time instant,
                                               Position from) const {
    const auto early = [&](Position at) { return stamps_[at].*end < instant; };
    Position low = from;  // The answer lies in [low, high].
    Position high = from;
    for (std::size_t leap = 1; high < size_ && early(high); leap *= 2) {
      low = high + 1;
      high = lesser(high + leap, size_);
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

  Vector<Stamp> stamps_;
  Position size_ = 0;
};

}  // namespace timon::detail::direct
