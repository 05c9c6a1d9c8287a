#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <string_view>
#include <utility>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/guard.hpp"
#include "timon/automaton/label.hpp"

namespace timon {
namespace detail {
struct TbaAccess;
}

/// A timed Büchi automaton, and its builder:
///
///     Tba tba{Alphabet::letters({"a", "b"})};
///     const auto x = tba.clock("x");
///     const auto idle = tba.location("idle").initial().accepting();
///     const auto busy = tba.location("busy");
///     tba.edge(idle, busy).on("a").reset(x);
///     tba.edge(busy, idle).on("b").when(x <= 30);
///
/// The first mistake is kept as `error()`, and whatever is made from the automaton reports it.
class Tba {
 public:
  /// Names a location, and changes it while the `Tba` has not moved.
  class Location {
   public:
    [[nodiscard]] constexpr std::size_t index() const { return index_; }

    constexpr Location initial() const {
      data().initial = true;
      return *this;
    }
    constexpr Location accepting() const {
      data().accepting = true;
      return *this;
    }
    /// Must hold whenever a run is here.
    constexpr Location invariant(const Guard& guard) const {
      owner_->append(guard, data().invariant);
      return *this;
    }

   private:
    friend Tba;
    constexpr Location(Tba& owner, detail::Id index) : owner_{&owner}, index_{index} {}
    [[nodiscard]] constexpr detail::Location& data() const {
      return owner_->data_.locations[index_];
    }
    Tba* owner_;
    detail::Id index_;
  };

  /// Changes an edge while the `Tba` has not moved.
  class Edge {
   public:
    /// An edge without `on` fires on every event. Several names or calls are alternatives.
    constexpr Edge on(const Label& label) const {
      const detail::Condition added = owner_->condition_of(label);
      data().label = labelled_ ? owner_->data_.conditions.either(data().label, added) : added;
      return {*owner_, index_, true};
    }
    template <std::convertible_to<std::string_view>... More>
    constexpr Edge on(std::string_view name, const More&... more) const {
      return on((Label{name} || ... || Label{more}));
    }

    constexpr Edge when(const Guard& guard) const {
      owner_->append(guard, data().guard);
      return *this;
    }

    template <std::same_as<Clock>... Clocks>
    constexpr Edge reset(Clocks... clocks) const {
      (data().assignments.push_back({owner_->checked(clocks.index_), 0}), ...);
      return *this;
    }

   private:
    friend Tba;
    constexpr Edge(Tba& owner, detail::Id index, bool labelled)
        : owner_{&owner}, index_{index}, labelled_{labelled} {}
    [[nodiscard]] constexpr detail::Edge& data() const { return owner_->data_.edges[index_]; }
    Tba* owner_;
    detail::Id index_;
    bool labelled_;
  };

  /// An alphabet without names collects those that the edges use. One with names refuses others.
  constexpr explicit Tba(Alphabet alphabet = Alphabet::letters())
      : data_{std::move(alphabet)}, closed_{!data_.alphabet.names().empty()} {}

  constexpr Clock clock(std::string_view name) { return Clock{data_.add_clock(name)}; }

  constexpr Location location(std::string_view name) {
    return {*this, data_.add_location({detail::concat({name})})};
  }

  constexpr Edge edge(Location source, Location target) {
    if (source.owner_ != this || target.owner_ != this) refuse_foreign("location");
    data_.edges.push_back({source.index_, target.index_});
    return {*this, detail::count(data_.edges) - 1, false};
  }

  [[nodiscard]] constexpr const Alphabet& alphabet() const { return data_.alphabet; }
  [[nodiscard]] constexpr std::span<const Text> clocks() const { return data_.clocks; }
  [[nodiscard]] constexpr std::size_t location_count() const { return data_.locations.size(); }
  [[nodiscard]] constexpr std::size_t edge_count() const { return data_.edges.size(); }
  /// Has the code `none` if the automaton is well formed.
  [[nodiscard]] constexpr const Error& error() const { return data_.error; }

 private:
  friend detail::TbaAccess;

  constexpr void refuse_foreign(std::string_view what) {
    data_.refuse(detail::fail(Errc::bad_input, {"a ", what, " of another automaton was used"}));
  }

  constexpr std::uint8_t checked(std::uint8_t clock) {
    if (clock > data_.clocks.size()) refuse_foreign("clock");
    return clock;
  }

  constexpr detail::Condition condition_of(const Label& label) {
    for (const Text& name : label.names_.names()) {
      if (!closed_ || data_.alphabet.find(name)) continue;
      data_.refuse(detail::fail(Errc::bad_input,
                                {"the label '", name, "' is not in the alphabet, which has: ",
                                 detail::list_names(data_.alphabet.names())}));
    }
    if (label.conditions_.exhausted()) data_.refuse(detail::labels_too_large());
    data_.refuse(detail::check_size(data_.alphabet));
    if (data_.error.code != Errc::none) return detail::never;
    return label.copy_to(data_.conditions, data_.alphabet);
  }

  constexpr void append(const Guard& guard, detail::ClockBounds& bounds) {
    has_numbers_ |= guard.has_numbers_;
    if (guard.has_durations_) data_.ticks_per_second = detail::nanoseconds_per_second;
    if (has_numbers_ && data_.ticks_per_second != 0) {
      data_.refuse(detail::fail(Errc::bad_input, {"guards mix durations and plain numbers"}));
    }
    if (!guard.representable_) {
      data_.refuse(detail::fail(Errc::limit, {"a guard's constant is finer than a nanosecond or "
                                              "beyond the limit of 2^53; use another unit"}));
    }
    for (const detail::ClockBound& bound : guard.bounds_) {
      checked(bound.clock);
      bounds.push_back(bound);
    }
  }

  detail::Automaton data_;
  bool closed_;
  bool has_numbers_ = false;
};

namespace detail {

struct TbaAccess {
  static constexpr const Automaton& data(const Tba& tba) { return tba.data_; }

  static constexpr Tba wrap(Automaton automaton) {
    Tba tba;
    tba.data_ = std::move(automaton);
    tba.closed_ = true;
    return tba;
  }
};

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
