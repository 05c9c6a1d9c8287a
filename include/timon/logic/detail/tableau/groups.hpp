#pragma once

#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/logic/detail/tableau/branch.hpp"
#include "timon/logic/detail/tableau/clock_allocation.hpp"

namespace timon::detail {

/// The instants at which an operator was raised, oldest first, in groups. Of a group only the
/// first and the last instant are kept, each on a clock; with a one-sided interval only one of
/// them. An object follows the list through one event.
class Groups {
 public:
  constexpr Groups() = default;

  /// `state` is what `commit` returned for the location.
  constexpr Groups(const Resources& own, Time state)
      : own_{&own}, size_{static_cast<Id>(state / 2)}, marked_{state % 2 != 0} {}

  [[nodiscard]] constexpr Id size() const { return size_; }
  [[nodiscard]] constexpr bool empty() const { return size_ == 0; }
  [[nodiscard]] constexpr bool full() const { return size_ == own_->capacity; }

  /// The clocks of group `k` before the event.
  [[nodiscard]] constexpr std::uint8_t first(Id k) const { return clock(dropped_ + k, 0); }
  [[nodiscard]] constexpr std::uint8_t last(Id k) const {
    return clock(dropped_ + k, last_place());
  }

  /// One bit about the oldest group, whose meaning is the operator's.
  [[nodiscard]] constexpr bool marked() const { return marked_; }
  constexpr void mark() { marked_ = true; }

  constexpr void drop_oldest() {
    TIMON_ASSERT(!empty());
    ++dropped_;
    --size_;
    marked_ = false;
  }
  constexpr void clear() {
    while (!empty()) drop_oldest();
  }
  constexpr void restart_oldest() { restart_oldest_ = true; }

  /// The current instant becomes the last of the newest group.
  constexpr void extend_newest() { extend_newest_ = true; }
  /// The current instant becomes a group.
  constexpr void open_group() {
    TIMON_ASSERT(!full());
    ++size_;
    opened_ = true;
  }

  /// Gives the edge its assignments, and returns the state for its target.
  [[gnu::noinline]] constexpr Time commit(Branch& branch) const {
    for (Id k = 0; k < size_; ++k) {
      const bool newest = k + 1 == size_;
      for (Id place = 0; place < own_->clocks_per_group; ++place) {
        const bool reset = (newest && opened_) || (k == 0 && place == 0 && restart_oldest_) ||
                           (newest && place == last_place() && extend_newest_);
        branch.assign(clock(k, place), reset ? std::uint8_t{0} : clock(dropped_ + k, place));
      }
    }
    return 2 * Time{size_} + (marked_ ? 1 : 0);
  }

 private:
  [[nodiscard]] constexpr Id last_place() const { return own_->clocks_per_group / 2; }
  [[nodiscard]] constexpr std::uint8_t clock(Id group, Id place) const {
    return static_cast<std::uint8_t>(own_->first_clock + group * own_->clocks_per_group + place);
  }

  const Resources* own_ = nullptr;
  Id size_ = 0;
  Id dropped_ = 0;
  bool marked_ = false;
  bool restart_oldest_ = false;
  bool extend_newest_ = false;
  bool opened_ = false;
};

}  // namespace timon::detail
