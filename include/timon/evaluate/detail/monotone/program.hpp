#pragma once

#include <cstdint>
#include <memory>

#include "timon/core/interner.hpp"
#include "timon/evaluate/detail/monotone/cells.hpp"

// A formula without negation, for held values and for robustness.
//
// Each node stands for a sub-formula in one polarity, and has a value at each *position*: each
// event, or with held values each cell. That value is the least that any continuation can give it,
// with every literal at its least wherever it is not known yet. Values are truth values for
// verdicts and margins for robustness. All operators are made of minima and maxima, so an
// equivalence that holds for any sets of positions holds for margins too.
namespace timon::detail::monotone {

/// The positions at some distances from one position, towards the future or the past.
struct Window {
  static constexpr Cell unbounded = 2 * max_horizon;

  bool past = false;
  Offset near{};
  Offset far{{unbounded, unbounded}};
  /// With events: it leaves out the position itself, though not others with its stamp.
  bool strict = false;
  /// If it has b from a, the same window in the other direction has a from b.
  bool symmetric = true;

  [[nodiscard]] constexpr bool is_bounded() const { return far.most() != unbounded; }
  /// Its earlier and its later end.
  [[nodiscard]] constexpr Offset low() const { return past ? -far : near; }
  [[nodiscard]] constexpr Offset high() const { return past ? -near : far; }
  /// How far before a position its operands still matter one by one.
  [[nodiscard]] constexpr Cell look_back() const {
    return !past ? 0 : is_bounded() ? far.most() : near.most();
  }
};

struct Node {
  /// Snapshots rely on these numbers.
  enum class Op : std::uint8_t {
    falsity,
    truth,
    first,    ///< Holds at the first position.
    literal,  ///< The proposition `name`, or with `dual` its negation.
    both,
    either,
    some,  ///< Its window is bounded.
    all,   ///< Its window is bounded, or with events may be the whole past.
    /// The second operand at some position of the window, and the first at all of the window's
    /// positions that are nearer.
    chain,
    /// With events: the operand at the neighbour, if that is in the window. Otherwise `dual`.
    step,
    sequence,  ///< With events: `Fn` or `On`, or with `dual` `Gn` or `Hn`.
  };

  Op op = Op::falsity;
  Vector<Id> operands{};  ///< Earlier nodes.
  Window window{};
  Id name = 0;
  bool dual = false;
  /// For a future chain without a bound: if not 0, what reads it ignores goals that are further.
  Cell cut = 0;
};

struct Program {
  Vector<Node> nodes{};
  /// For a verdict or a margin: the greatest value of the first root at any position is that of the
  /// formula, and that of the second is that of its negation. Otherwise the nodes asked for.
  Vector<Id> roots{};
  Cell horizon = 0;  ///< The greatest sum of the finite ends of nested windows.
  /// It leaves out a `G` without a bound that the past could have proved for good.
  bool misses_lasting = false;
  /// Positions are cells. Otherwise they are events, at the cells of their stamps.
  bool dense = false;
};

using SharedProgram = std::shared_ptr<const Program>;

}  // namespace timon::detail::monotone
