#pragma once

#include <cstddef>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/time.hpp"
#include "timon/evaluate/detail/direct/position_sets.hpp"
#include "timon/signals/detail/batch.hpp"

// The stamps of the events that are held, by position.
namespace timon::detail::direct {

/// Before every instant by more than any bound, and still far from overflow.
inline constexpr Time long_ago = -(Time{1} << 62);

constexpr Time shifted(Time instant, Time shift) {
  return instant < long_ago + shift ? long_ago : instant - shift;
}

template <Storage S>
class StampList;

template <>
class StampList<Storage::heap> {
 public:
  using Stamp = Between<Time>;

  /// Leaves just position 0.
  void clear(Stamp before = {long_ago, long_ago}) {
    stamps_[0] = before;
    size_ = 1;
  }
  /// Drops the first `shift` positions, and sets the `capacity`.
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

  /// Appends an exact stamp. No earlier one reaches beyond `instant`, so none is narrowed.
  void append_exact(Time instant) {
    TIMON_ASSERT(stamps_[size_ - 1].latest <= instant);
    stamps_[size_++] = {instant, instant};
  }
  [[gnu::always_inline]] void append_exact(Batch events) {
    TIMON_ASSERT(!events.empty() && size_ + events.size() <= stamps_.size());
    TIMON_ASSERT(stamps_[size_ - 1].latest <= events.front().instant &&
                 events.front().instant <= events.back().instant);
    Stamp* stamp = stamps_.data() + size_;
    for (const PlainEvent& event : events) *stamp++ = {event.instant, event.instant};
    size_ += events.size();
  }

  void rebase(Time shift) {
    for (Position at = 0; at < size_; ++at) {
      stamps_[at] = {shifted(stamps_[at].earliest, shift), shifted(stamps_[at].latest, shift)};
    }
  }

 private:
  Vector<Stamp> stamps_;
  Position size_ = 0;
};

/// The same for exact stamps. Those that keep a period are computed, not stored.
template <>
class StampList<Storage::arena> {
 public:
  using Stamp = Between<Time>;

  constexpr void allot(Allotment& allotment, std::size_t capacity, Time period) {
    period_ = period;
    allotment.give(instants_, period == 0 ? capacity : 1);
  }

  void clear() {
    instants_[0] = long_ago;
    size_ = 1;
  }
  void rearrange(std::size_t capacity, Position shift) {
    capacity_ = capacity;
    size_ -= shift;
    instants_.resize(period_ == 0 ? capacity : 1);
    if (shift == 0) return;
    if (period_ != 0) {
      origin_ += static_cast<Time>(shift) * period_;
      instants_[0] = origin_;
    }
    for (Position at = 0; at < size_ && period_ == 0; ++at) instants_[at] = instants_[at + shift];
  }

  [[nodiscard]] Position size() const { return size_; }
  [[nodiscard]] bool full() const { return size_ == capacity_; }
  Stamp operator[](Position position) const {
    const Time instant = period_ == 0 || position == 0
                             ? instants_[position]
                             : origin_ + static_cast<Time>(position) * period_;
    return {instant, instant};
  }

  Position append(Stamp stamp) {
    TIMON_ASSERT(!full() && stamp.earliest == stamp.latest);
    if (period_ == 0) instants_[size_] = stamp.latest;
    if (size_ == 1) origin_ = stamp.latest - period_;
    return size_++;
  }

 private:
  Time period_ = 0;
  Time origin_ = 0;  // One period before position 1.
  Slice<Time> instants_;
  std::size_t capacity_ = 0;
  Position size_ = 0;
};

}  // namespace timon::detail::direct
