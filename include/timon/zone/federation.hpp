#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/dbm.hpp"
#include "timon/zone/detail/difference.hpp"

namespace timon {

/// A finite union of zones over the same clocks. None of them is empty or includes another.
/// The operations mean what those of `Dbm` mean, and `invalid()` carries over from its zones.
template <ZoneNumber Int = std::int64_t, std::size_t Clocks = dynamic>
class Federation {
 public:
  using Zone = Dbm<Int, Clocks>;

  constexpr Federation() = default;
  constexpr Federation(Zone zone) { add(std::move(zone)); }

  [[nodiscard]] constexpr bool empty() const { return zones_.empty() && !invalid_; }
  [[nodiscard]] constexpr bool invalid() const { return invalid_; }
  [[nodiscard]] constexpr std::span<const Zone> zones() const { return zones_; }

  constexpr Federation& add(Zone zone) {
    invalid_ |= zone.invalid() || (!zones_.empty() && zones_[0].clocks() != zone.clocks());
    if (invalid_ || zone.empty()) return *this;
    for (const Zone& known : zones_) {
      if (known.includes(zone)) return *this;
    }
    detail::absorb(zones_, std::move(zone));
    return *this;
  }

  constexpr Federation& unite(const Federation& other) {
    invalid_ |= other.invalid_;
    for (const Zone& zone : other.zones_) add(zone);
    return *this;
  }

  constexpr Federation& intersect(const Federation& other) {
    Federation common;
    common.invalid_ = invalid_ || other.invalid_;
    for (const Zone& mine : zones_) {
      for (Zone theirs : other.zones_) common.add(std::move(theirs.intersect(mine)));
    }
    return *this = std::move(common);
  }

  constexpr Federation& subtract(const Federation& other) {
    if (&other == this) return *this = Federation{};
    invalid_ |= other.invalid_;
    for (const Zone& hole : other.zones_) {
      for (Zone& zone : std::exchange(zones_, {})) {
        invalid_ |= zone.clocks() != hole.clocks();
        if (zone.intersects(hole)) {
          detail::for_each_difference(std::move(zone), hole,
                                      [this](Zone piece) { add(std::move(piece)); });
        } else {
          add(std::move(zone));
        }
      }
    }
    return *this;
  }

  constexpr Federation& constrain(std::size_t i, std::size_t j, Bound<Int> bound) {
    return each([&](Zone& zone) { zone.constrain(i, j, bound); });
  }
  constexpr Federation& future() {
    return each([](Zone& zone) { zone.future(); });
  }
  constexpr Federation& past() {
    return each([](Zone& zone) { zone.past(); });
  }
  constexpr Federation& delay(Int least, Int most) {
    return each([&](Zone& zone) { zone.delay(least, most); });
  }
  constexpr Federation& reset(std::size_t clock) {
    return each([&](Zone& zone) { zone.reset(clock); });
  }
  constexpr Federation& free(std::size_t clock) {
    return each([&](Zone& zone) { zone.free(clock); });
  }
  constexpr Federation& extrapolate(std::span<const Int> lower, std::span<const Int> upper) {
    return each([&](Zone& zone) { zone.extrapolate(lower, upper); });
  }
  constexpr Federation& extrapolate(std::span<const Int> maxima) {
    return extrapolate(maxima, maxima);
  }

  /// Describes the same set with fewer zones, where some can be merged. A convex set becomes one.
  constexpr Federation& reduce() {
    std::int64_t work = detail::unlimited_work;
    for (Zone& zone : std::exchange(zones_, {})) {
      if (!detail::covers(zones_, zone, work)) detail::absorb_grown(zones_, std::move(zone), work);
    }
    detail::merge_if_convex(zones_, work);
    TIMON_ASSERT(invalid_ || has_sound_zones());
    return *this;
  }

  /// Exact: a zone of `other` may be spread over several of these.
  [[nodiscard]] constexpr bool includes(const Federation& other) const {
    if (invalid_ || other.invalid_) return false;
    std::int64_t work = detail::unlimited_work;
    for (const Zone& zone : other.zones_) {
      if (!detail::covers(zones_, zone, work)) return false;
    }
    return true;
  }

  [[nodiscard]] constexpr bool intersects(const Federation& other) const {
    for (const Zone& mine : zones_) {
      for (const Zone& theirs : other.zones_) {
        if (mine.intersects(theirs)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] constexpr bool contains(std::span<const Int> valuation) const {
    for (const Zone& zone : zones_) {
      if (zone.contains(valuation)) return true;
    }
    return false;
  }

  /// Exact: the same valuations, however they are split into zones.
  friend constexpr bool operator==(const Federation& a, const Federation& b) {
    return a.includes(b) && b.includes(a);
  }

 private:
  /// All zones are valid, not empty, and over the same clocks.
  [[nodiscard]] constexpr bool has_sound_zones() const {
    bool sound = true;
    for (const Zone& zone : zones_)
      sound = sound && !zone.invalid() && !zone.empty() && zone.clocks() == zones_[0].clocks();
    return sound;
  }

  template <std::invocable<Zone&> Change>
  constexpr Federation& each(Change change) {
    for (Zone& zone : zones_) change(zone);
    for (std::size_t k = zones_.size(); k-- > 0;) {
      invalid_ |= zones_[k].invalid();
      bool redundant = zones_[k].empty();
      for (std::size_t other = 0; other < zones_.size() && !redundant; ++other) {
        redundant = other != k && zones_[other].includes(zones_[k]);
      }
      if (redundant) detail::remove_unordered(zones_, k);
    }
    TIMON_ASSERT(invalid_ || has_sound_zones());
    return *this;
  }

  detail::Vector<Zone> zones_;
  bool invalid_ = false;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
