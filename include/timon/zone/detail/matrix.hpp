#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "timon/core/detail/invariant.hpp"
#include "timon/zone/bound.hpp"

namespace timon {

/// As a template argument: the size is known only at run time.
inline constexpr std::size_t dynamic = static_cast<std::size_t>(-1);

namespace detail {

/// The arithmetic of difference bound matrices (Bengtsson and Yi), on cells owned elsewhere.
/// Cell (i, j) bounds `x_i - x_j`, and `x_0` is 0. A matrix is in *canonical form*, or closed,
/// if no path through other cells is tighter than a cell. Every operation takes a closed, non-empty
/// matrix to one. The owner keeps finite cells within `Bound::max_value`.
template <class Cell, std::size_t Dimension = dynamic>
  requires ZoneNumber<std::remove_const_t<Cell>>
class Matrix {
 public:
  using Int = std::remove_const_t<Cell>;
  static constexpr Int infinity = raw::infinity<Int>;
  static constexpr Int zero = raw::at_most(Int{0});

  constexpr Matrix(Cell* cells, std::size_t dimension) : cells_{cells}, dimension_{dimension} {}

  [[nodiscard]] constexpr std::size_t size() const {
    return Dimension == dynamic ? dimension_ : Dimension;
  }
  [[nodiscard]] constexpr Cell* cells() const { return cells_; }
  constexpr Cell& operator()(std::size_t i, std::size_t j) const { return cells_[i * size() + j]; }

  /// Calls `visit` with each row or column number. GCC would not unroll the loop by itself, which
  /// makes the smallest matrices a third faster.
  [[gnu::always_inline]] constexpr void each(std::invocable<std::size_t> auto visit) const {
#ifndef __OPTIMIZE_SIZE__
    if constexpr (Dimension <= 4) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < Dimension; ++k) visit(k);
      return;
    }
#endif
    for (std::size_t k = 0; k < size(); ++k) visit(k);
  }

  /// Whether each clock equals itself, and no path through `via` is tighter than a cell. The matrix
  /// is closed and not empty exactly if that holds for every `via`.
  [[nodiscard]] constexpr bool is_closed_through(std::size_t via) const {
    for (std::size_t i = 0; i < size(); ++i) {
      if ((*this)(i, i) != zero) return false;
      for (std::size_t j = 0; j < size() && (*this)(i, via) != infinity; ++j) {
        if ((*this)(i, j) > raw::add((*this)(i, via), (*this)(via, j))) return false;
      }
    }
    return true;
  }

  constexpr void make_origin() const {
    for (std::size_t k = 0; k < size() * size(); ++k) cells_[k] = zero;
  }

  constexpr void make_universe() const {
    for (std::size_t k = 0; k < size() * size(); ++k) cells_[k] = k < size() ? zero : infinity;
    for (std::size_t i = 1; i < size(); ++i) (*this)(i, i) = zero;
  }

  constexpr void copy(const Int* other) const {
    for (std::size_t k = 0; k < size() * size(); ++k) cells_[k] = other[k];
  }

  /// Whether some valuation has `x_i - x_j` within `bound`.
  [[nodiscard]] constexpr bool admits(std::size_t i, std::size_t j, Int bound) const {
    TIMON_ASSERT(i < size() && j < size());
    return !raw::contradict(bound, (*this)(j, i));
  }

  /// Keeps the valuations with `x_i - x_j` within `bound`. If there are none, returns false and
  /// changes nothing.
  [[nodiscard]] constexpr bool constrain(std::size_t i, std::size_t j, Int bound) const {
    TIMON_ASSERT(i < size() && j < size());
    if (bound >= (*this)(i, j)) return true;
    if (!admits(i, j, bound)) return false;
    each([&](std::size_t from) {
      if ((*this)(from, i) == infinity) return;
      const Int to_j = raw::add_finite((*this)(from, i), bound);
      if (to_j < (*this)(from, j)) relax(from, j, to_j);
    });
    return true;
  }

  /// Restores closure after cells were loosened (Floyd and Warshall).
  constexpr void close() const {
    for (std::size_t via = 0; via < size(); ++via) {
      for (std::size_t from = 0; from < size(); ++from) {
        if (from != via && (*this)(from, via) != infinity) relax(from, via, (*this)(from, via));
      }
    }
  }

  constexpr void future() const {
    for (std::size_t i = 1; i < size(); ++i) (*this)(i, 0) = infinity;
  }

  constexpr void past() const {
    for (std::size_t j = 1; j < size(); ++j) {
      Int least = zero;
      for (std::size_t i = 1; i < size(); ++i) tighten(least, (*this)(i, j));
      cells_[j] = least;
    }
  }

  /// Lets between `least` and `most` pass.
  constexpr void delay(Int least, Int most) const {
    TIMON_ASSERT(0 <= least && least <= most);
    for (std::size_t i = 1; i < size(); ++i) {
      (*this)(i, 0) = raw::add((*this)(i, 0), raw::at_most(most));
      (*this)(0, i) -= 2 * least;
    }
  }

  /// `x := x + amount`, where the result may be negative.
  constexpr void shift(std::size_t x, Int amount) const {
    TIMON_ASSERT(0 < x && x < size());
    each([&](std::size_t k) {
      if (k == x) return;
      if ((*this)(x, k) != infinity) (*this)(x, k) += 2 * amount;
      if ((*this)(k, x) != infinity) (*this)(k, x) -= 2 * amount;
    });
  }

  constexpr void reset(std::size_t x) const {
    TIMON_ASSERT(0 < x && x < size());
    for (std::size_t k = 0; k < size(); ++k) {
      (*this)(x, k) = (*this)(0, k);
      (*this)(k, x) = (*this)(k, 0);
    }
    (*this)(x, x) = zero;
  }

  constexpr void free(std::size_t x) const {
    TIMON_ASSERT(0 < x && x < size());
    for (std::size_t k = 0; k < size(); ++k) {
      (*this)(k, x) = (*this)(k, 0);
      (*this)(x, k) = infinity;
    }
    (*this)(x, x) = zero;
  }

  [[nodiscard]] constexpr bool includes(const Int* other) const {
    for (std::size_t k = 0; k < size() * size(); ++k) {
      if (other[k] > cells_[k]) return false;
    }
    return true;
  }

  /// A quick test that may miss zones that only three or more bounds keep apart.
  [[nodiscard]] constexpr bool plainly_excludes(const Int* other) const {
    for (std::size_t i = 0; i < size(); ++i) {
      for (std::size_t j = 0; j < size(); ++j) {
        if (!admits(i, j, other[i * size() + j])) return true;
      }
    }
    return false;
  }

  /// Whether the finite cell (i, j) follows from two others.
  [[nodiscard]] constexpr bool has_detour(std::size_t i, std::size_t j) const {
    TIMON_ASSERT(i < size() && j < size() && (*this)(i, j) != infinity);
    for (std::size_t k = 0; k < size(); ++k) {
      if (k != i && k != j && raw::add((*this)(i, k), (*this)(k, j)) == (*this)(i, j)) return true;
    }
    return false;
  }

  /// False only if there is a gap between the zones.
  [[nodiscard]] constexpr bool may_touch(const Int* other) const {
    for (std::size_t i = 0; i < size(); ++i) {
      for (std::size_t j = 0; j < size(); ++j) {
        if (other[i * size() + j] + (*this)(j, i) <= 0) return false;
      }
    }
    return true;
  }

 private:
  static constexpr void tighten(Int& cell, Int bound) { cell = bound < cell ? bound : cell; }

  /// Shortens the paths out of `from` that go through `via`, which lies `distance` away.
  constexpr void relax(std::size_t from, std::size_t via, Int distance) const {
    Cell* const row = cells_ + from * size();
    const Cell* const onward = cells_ + via * size();
    each([&](std::size_t to) {
      tighten(row[to], onward[to] == infinity ? infinity : raw::add_finite(distance, onward[to]));
    });
  }

  Cell* cells_;
  std::size_t dimension_;
};

}  // namespace detail
}  // namespace timon
