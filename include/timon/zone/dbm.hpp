#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/bound.hpp"
#include "timon/zone/detail/matrix.hpp"

namespace timon {

namespace detail {
struct ZoneAccess;
}

/// A zone: a convex set of clock valuations, as a closed difference bound matrix.
///
/// Clocks are numbered from 1 to `clocks()`; number 0 is the constant zero. An operation that
/// would leave the range of `Bound`, or names a clock or a zone that does not fit, makes the zone
/// `invalid()` for good. An invalid zone is not empty, includes nothing and equals nothing.
template <ZoneNumber Int = std::int64_t, std::size_t Clocks = dynamic>
class Dbm {
  static constexpr std::size_t extent = Clocks == dynamic ? dynamic : Clocks + 1;
  static constexpr std::size_t default_clocks = Clocks == dynamic ? 0 : Clocks;

 public:
  /// Every valuation.
  static constexpr Dbm universe(std::size_t clocks = default_clocks) {
    Dbm zone{clocks};
    zone.matrix().make_universe();
    return zone;
  }

  /// The one valuation in which every clock is 0.
  static constexpr Dbm origin(std::size_t clocks = default_clocks) {
    Dbm zone{clocks};
    zone.matrix().make_origin();
    return zone;
  }

  [[nodiscard]] constexpr std::size_t clocks() const { return dimension() - 1; }
  [[nodiscard]] constexpr bool empty() const { return state_ == State::empty; }
  [[nodiscard]] constexpr bool invalid() const { return state_ == State::invalid; }

  /// The tightest bound on `x_i - x_j`. Requires a valid, non-empty zone that has both clocks.
  [[nodiscard]] constexpr Bound<Int> at(std::size_t i, std::size_t j) const {
    return detail::raw::decode(matrix()(i, j));
  }

  /// Keeps the valuations in which `x_i - x_j` is within `bound`.
  constexpr Dbm& constrain(std::size_t i, std::size_t j, Bound<Int> bound) {
    if (require(i < dimension() && j < dimension() && !bound.out_of_range())) {
      tighten(i, j, detail::raw::encode(bound));
      TIMON_ASSERT(is_sound(i) && (!usable() || at(i, j) <= bound));
    }
    return *this;
  }

  constexpr Dbm& intersect(const Dbm& other) {
    if (!require(fits(other))) return *this;
    if (other.empty()) state_ = State::empty;
    for (std::size_t i = 0; i < dimension() && usable(); ++i) {
      for (std::size_t j = 0; j < dimension(); ++j) tighten(i, j, other.matrix()(i, j));
    }
    TIMON_ASSERT(is_sound() && (invalid() || other.includes(*this)));
    return *this;
  }

  /// Grows into the smallest zone that also includes `other`.
  constexpr Dbm& hull(const Dbm& other) {
    if (empty() && fits(other)) return *this = other;
    if (!require(fits(other)) || other.empty()) return *this;
    Int* const cells = cells_.data();
    const Int* const others = other.cells_.data();
    for (std::size_t k = 0, count = cells_.size(); k < count; ++k) {
      cells[k] = detail::greater(cells[k], others[k]);
    }
    magnitude_ = detail::greater(magnitude_, other.magnitude_);
    TIMON_ASSERT(is_sound() && includes(other));
    return *this;
  }

  /// Adds every valuation that waiting leads to.
  constexpr Dbm& future() {
    matrix().future();
    TIMON_ASSERT(is_sound());
    return *this;
  }

  /// Adds every valuation from which waiting leads here.
  constexpr Dbm& past() {
    matrix().past();
    TIMON_ASSERT(is_sound());
    return *this;
  }

  /// Lets between `least` and `most` pass; `0 <= least <= most`.
  constexpr Dbm& delay(Int least, Int most) {
    if (require(0 <= least && least <= most && most <= Bound<Int>::max_value)) {
      matrix().delay(least, most);
      grow(magnitude_ + most);
      TIMON_ASSERT(is_sound());
    }
    return *this;
  }

  constexpr Dbm& reset(std::size_t clock) {
    if (require(is_clock(clock))) matrix().reset(clock);
    TIMON_ASSERT(is_sound(clock));
    return *this;
  }

  /// Lets `clock` take any value.
  constexpr Dbm& free(std::size_t clock) {
    if (require(is_clock(clock))) matrix().free(clock);
    TIMON_ASSERT(is_sound(clock));
    return *this;
  }

  /// Forgets what no guard can tell apart, given for each clock the largest constant of a lower
  /// and of an upper guard (Extra+LU of Behrmann, Bouyer, Larsen and Pelánek). The spans start
  /// at clock 1.
  constexpr Dbm& extrapolate(std::span<const Int> lower, std::span<const Int> upper) {
    if (!require(lower.size() == clocks() && upper.size() == clocks())) return *this;
    if (static_cast<std::size_t>(Bound<Int>::max_value / (measure() + 1)) < dimension()) {
      state_ = State::invalid;
      return *this;
    }
    if (loosen(lower, upper)) matrix().close();
    magnitude_ = measure();
    TIMON_ASSERT(is_canonical());
    return *this;
  }

  constexpr Dbm& extrapolate(std::span<const Int> maxima) { return extrapolate(maxima, maxima); }

  [[nodiscard]] constexpr bool includes(const Dbm& other) const {
    if (invalid() || !fits(other)) return false;
    return other.empty() || (!empty() && matrix().includes(other.cells_.data()));
  }

  [[nodiscard]] constexpr bool intersects(const Dbm& other) const {
    if (!usable() || !other.usable() || !fits(other)) return false;
    if (matrix().plainly_excludes(other.cells_.data())) return false;
    return Dbm{*this}.intersect(other).usable();
  }

  /// `valuation` starts at clock 1.
  [[nodiscard]] constexpr bool contains(std::span<const Int> valuation) const {
    if (!usable() || valuation.size() != clocks()) return false;
    for (const Int value : valuation) {
      if (value < 0) return false;
    }
    const auto value = [&](std::size_t i) { return i == 0 ? Int{0} : valuation[i - 1]; };
    for (std::size_t i = 0; i < dimension(); ++i) {
      for (std::size_t j = 0; j < dimension(); ++j) {
        if (Bound<Int>::at_most(value(i) - value(j)) > at(i, j)) return false;
      }
    }
    return true;
  }

  friend constexpr bool operator==(const Dbm& a, const Dbm& b) {
    return a.includes(b) && b.includes(a);
  }

 private:
  friend struct detail::ZoneAccess;
  enum class State : std::uint8_t { usable, empty, invalid };
  using Cells =
      std::conditional_t<Clocks == dynamic, detail::Vector<Int>, std::array<Int, extent * extent>>;

  constexpr explicit Dbm(std::size_t clocks) : dimension_{clocks + 1} {
    if constexpr (Clocks == dynamic) {
      cells_.resize(dimension_ * dimension_);
    } else {
      require(clocks == Clocks);
    }
  }

  [[nodiscard]] constexpr std::size_t dimension() const {
    return Clocks == dynamic ? dimension_ : extent;
  }
  constexpr detail::Matrix<Int, extent> matrix() { return {cells_.data(), dimension_}; }
  [[nodiscard]] constexpr detail::Matrix<const Int, extent> matrix() const {
    return {cells_.data(), dimension_};
  }
  [[nodiscard]] constexpr bool usable() const { return state_ == State::usable; }
  [[nodiscard]] constexpr bool is_clock(std::size_t i) const { return 0 < i && i < dimension(); }
  [[nodiscard]] constexpr bool fits(const Dbm& other) const {
    return !other.invalid() && other.dimension() == dimension();
  }

  /// What every operation leaves, as far as it can be checked in quadratic time: no clock can be
  /// negative, `magnitude_` bounds the cells, and no path through `via` is tighter than a cell.
  [[nodiscard]] constexpr bool is_sound(std::size_t via = 0) const {
    if (!usable()) return true;
    for (std::size_t j = 0; j < dimension(); ++j) {
      if (matrix()(0, j) > detail::raw::at_most(Int{0})) return false;
    }
    return measure() <= magnitude_ && matrix().is_closed_through(via);
  }

  /// The same for the paths through every clock. As that is cubic, large zones have only their
  /// first clocks checked.
  [[nodiscard]] constexpr bool is_canonical() const {
    constexpr std::size_t most_checked = 16;
    bool closed = is_sound();
    for (std::size_t via = 1; usable() && via < detail::lesser(dimension(), most_checked); ++via)
      closed = closed && matrix().is_closed_through(via);
    return closed;
  }

  constexpr bool require(bool precondition) {
    if (!precondition) state_ = State::invalid;
    return usable();
  }

  constexpr void tighten(std::size_t i, std::size_t j, Int bound) {
    if (bound >= matrix()(i, j) || !usable()) return;
    if (matrix().constrain(i, j, bound)) {
      grow(2 * magnitude_ + size_of(bound));
    } else {
      state_ = State::empty;
    }
  }

  static constexpr Int size_of(Int bound) {
    const Int value = detail::raw::value(bound);
    return value < 0 ? -value : value;
  }

  [[nodiscard]] constexpr Int measure() const {
    Int largest = 0;
    for (const Int cell : cells_) {
      if (cell != detail::raw::infinity<Int>) largest = detail::greater(largest, size_of(cell));
    }
    return largest;
  }

  /// The cells are scanned for overflow only when the running estimate no longer rules it out.
  constexpr void grow(Int estimate) {
    magnitude_ = estimate <= Bound<Int>::max_value ? estimate : measure();
    require(magnitude_ <= Bound<Int>::max_value);
  }

  constexpr bool loosen(std::span<const Int> lower, std::span<const Int> upper) {
    const auto cells = matrix();
    const auto limit = [](std::span<const Int> limits, std::size_t clock) {
      return detail::greater(limits[clock - 1], Int{0});
    };
    const auto beyond = [&](std::span<const Int> limits, std::size_t clock) {
      return clock != 0 && -detail::raw::value(cells(0, clock)) > limit(limits, clock);
    };
    bool changed = false;
    for (std::size_t i = 1; i < dimension(); ++i) {
      for (std::size_t j = 0; j < dimension(); ++j) {
        if (i == j || cells(i, j) == cells.infinity) continue;
        if (detail::raw::value(cells(i, j)) > limit(lower, i) || beyond(lower, i) ||
            beyond(upper, j)) {
          cells(i, j) = cells.infinity;
          changed = true;
        }
      }
    }
    for (std::size_t j = 1; j < dimension(); ++j) {
      if (!beyond(upper, j)) continue;
      cells(0, j) = detail::raw::less_than(static_cast<Int>(-limit(upper, j)));
      changed = true;
    }
    return changed;
  }

  Cells cells_{};
  std::size_t dimension_;
  Int magnitude_ = 0;  // No finite cell is larger, in either sign.
  State state_ = State::usable;
};

namespace detail {

/// The encoded cells of a zone, for the layers above.
struct ZoneAccess {
  template <ZoneNumber Int, std::size_t Clocks>
  static constexpr auto cells(const Dbm<Int, Clocks>& zone) {
    return zone.matrix();
  }

  /// For assertions: the zone is empty, invalid, or in canonical form.
  template <ZoneNumber Int, std::size_t Clocks>
  static constexpr bool is_canonical(const Dbm<Int, Clocks>& zone) {
    return zone.is_canonical();
  }

  /// `Dbm::constrain` for clocks that exist and an encoded bound that is in range.
  template <ZoneNumber Int, std::size_t Clocks>
  static constexpr void tighten(Dbm<Int, Clocks>& zone, std::size_t i, std::size_t j, Int bound) {
    TIMON_ASSERT(i <= zone.clocks() && j <= zone.clocks());
    zone.tighten(i, j, bound);
  }

  /// The zone whose cell (i, j) is `cell(i, j)`. Together they must be closed and non-empty.
  template <ZoneNumber Int, std::invocable<std::size_t, std::size_t> Cell>
  static constexpr Dbm<Int> build(std::size_t clocks, Cell cell) {
    Dbm<Int> zone{clocks};
    const auto cells = zone.matrix();
    for (std::size_t i = 0; i <= clocks; ++i) {
      for (std::size_t j = 0; j <= clocks; ++j) cells(i, j) = cell(i, j);
    }
    zone.grow(zone.measure());
    TIMON_ASSERT(zone.is_canonical());
    return zone;
  }
};

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
