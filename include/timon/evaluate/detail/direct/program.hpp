#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "timon/core/interner.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/storage.hpp"

// A formula as the direct engine runs it.
//
// Three-valued evaluation is two monotone ones: where is a sub-formula *proved*, and where is its
// negation? So a program has no negation and no "unknown". Each of its parts stands for one
// sub-formula in one polarity, and collects the positions, that is the events, at which that is
// proved. A part that can never be proved, such as `G a`, is left out, with all that only it needs.
//
// Snapshots and generated headers store programs, so the numbers and meanings of the operators must
// not change, nor the order of the members below.
namespace timon::detail::direct {

/// The distances between two events that an interval allows. Stamps are whole ticks, so an open end
/// is the closed one next to it, and `least` may exceed `most`.
struct Distances {
  Time least = 0;
  Time most = end_of_time;
  bool open = false;    ///< The interval really ends just before `most + 1`, not at `most`.
  bool strict = false;  ///< An event is not in its own window.

  [[nodiscard]] constexpr bool bounded() const { return most != end_of_time; }
  [[nodiscard]] constexpr bool includes_self() const { return !strict && least == 0; }
};

/// A part whose value at an event is final as soon as that event is seen.
struct Gate {
  enum class Op : std::uint8_t {
    constant = 0,  ///< True if `left` is 1.
    atom = 1,      ///< `left` numbers a name.
    not_atom = 2,
    both = 3,
    either = 4,
    since = 5,      ///< `left S right`.
    not_since = 6,  ///< `!(a S b)`, where `left` proves `!a` and `right` proves `!b`.
  };

  Op op = Op::constant;
  Id left = 0;  ///< Operands are earlier gates.
  Id right = 0;
  Distances window{};

  [[nodiscard]] bool has_operands() const { return op >= Op::both; }
  [[nodiscard]] bool is_temporal() const { return op >= Op::since; }
};

/// A program for an engine in an arena is constant data.
template <Storage S, class T>
using List = std::conditional_t<S == Storage::heap, Vector<T>, std::span<const T>>;

enum class NodeOp : std::uint8_t {
  input = 0,  ///< The gate `source`.
  both = 1,
  either = 2,
  step = 3,  ///< The operand holds at the neighbouring event.
  /// Untimed, non-strict until or since: the first operand is the goal, and the second, if there
  /// is one, holds on the way. With a bounded window, no goal beyond that matters.
  chain = 4,
  some = 5,    ///< The operands hold in turn at events in the window: `F`, `O`, `Fn`, `On`.
  all = 6,     ///< Their negations do not: `G`, `H`, `Gn`, `Hn`.
  expiry = 7,  ///< This is the last event before the window of the very first one ends.
};

/// A part that later events can prove at earlier positions. A temporal one looks `past` or ahead.
template <Storage S>
struct BasicNode {
  using Op = NodeOp;

  Op op = Op::input;
  bool past = false;
  Distances window{};
  /// Earlier nodes. Several of `some` and `all` need a strict window from 0.
  List<S, Id> operands{};
  Id source = 0;  ///< The gate of an input; for a temporal node its term, for messages.

  // What `link` works out.
  List<S, Id> listeners{};  ///< The nodes to notify when it gains positions.
  Id timer = no_id;
  /// An input that must hold wherever the node is of any use, as `a` in `a && G[3,5] b`; or
  /// `no_id`.
  /// The timer skips the positions without it.
  Id guard = no_id;

  [[nodiscard]] bool is_unbounded_chain() const { return op == Op::chain && !window.bounded(); }
  [[nodiscard]] bool has_timer() const { return op == Op::expiry || (op == Op::all && !past); }
};

/// A node of the kind `input`.
struct Input {
  Id node = 0;
  Id gate = 0;
  bool has_listeners = false;
};

template <Storage S>
struct BasicProgram {
  bool letters = false;  ///< An event is the number of one name, not a set of them.
  List<S, Gate> gates{};
  List<S, BasicNode<S>> nodes{};
  /// The Boolean top of the formula. Here an atom says that node `left` holds at the first event.
  List<S, Gate> top{};
  Id satisfied = 0;  ///< In `top`.
  Id violated = 0;
  /// Nodes for a formula and its negation that are wanted at every event, or `no_id`.
  std::array<Id, 2> observed{no_id, no_id};

  // What `link` works out.
  List<S, Id> plain_gates{};  ///< They depend on nothing but the event's names.
  List<S, Id> timed_gates{};
  List<S, Input> inputs{};
  List<S, Id> past_nodes{};
  List<S, Id> timers{};                       ///< The node of each.
  std::array<std::uint64_t, 2> read_names{};  ///< The bits of an `Event` that some gate reads.
};

using Node = BasicNode<Storage::heap>;
using Program = BasicProgram<Storage::heap>;

}  // namespace timon::detail::direct
