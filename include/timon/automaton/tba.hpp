#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <string_view>
#include <utility>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/detail/handle_identity.hpp"
#include "timon/automaton/detail/model_reader.hpp"
#include "timon/automaton/guard.hpp"
#include "timon/automaton/label.hpp"
#include "timon/automaton/timed_automaton.hpp"
#include "timon/automaton/views.hpp"

namespace timon {
namespace detail {
struct TbaAccess;
}

/// A `TimedAutomaton`, and its builder:
///
///     Tba tba{Alphabet::letters({"a", "b"})};
///     const auto x = tba.clock("x");
///     const auto idle = tba.location("idle").initial().accepting();
///     const auto busy = tba.location("busy");
///     tba.edge(idle, busy).on("a").reset(x);
///     tba.edge(busy, idle).on("b").when(x <= 30);
///
/// Calls add up, and none replaces an earlier one. The first mistake is kept as `error()`, and
/// whatever is made from the automaton reports it.
class Tba {
 public:
  /// Names a location, and changes it while the `Tba` has not moved.
  class Location {
   public:
    [[nodiscard]] constexpr std::size_t index() const { return index_; }

    constexpr Location initial() const {
      if (owner_->owns(*this)) data().initial = true;
      return *this;
    }
    constexpr Location accepting() const {
      if (owner_->owns(*this)) data().accepting = true;
      return *this;
    }
    /// Must hold whenever a run is here.
    constexpr Location invariant(const Guard& guard) const {
      if (owner_->owns(*this)) owner_->append(guard, data().invariant);
      return *this;
    }

   private:
    friend Tba;
    constexpr Location(Tba& owner, detail::Id index, detail::HandleIdentity identity)
        : owner_{&owner}, index_{index}, identity_{identity} {}
    [[nodiscard]] constexpr detail::Location& data() const {
      return owner_->data_.locations[index_];
    }
    Tba* owner_;
    detail::Id index_;
    detail::HandleIdentity identity_;
  };

  /// Changes an edge while the `Tba` has not moved.
  class Edge {
   public:
    /// An edge without `on` fires on every event. Several names or calls are alternatives.
    constexpr Edge on(const Label& label) const {
      if (!owner_->owns(*this)) return *this;
      const detail::Condition added =
          detail::LabelAccess::add_to(owner_->data_, label, owner_->closed_);
      const bool labelled = std::exchange(owner_->labelled_[index_], true);
      data().label = labelled ? owner_->data_.conditions.either(data().label, added) : added;
      return *this;
    }
    template <std::convertible_to<std::string_view>... More>
    constexpr Edge on(std::string_view name, const More&... more) const {
      return on((Label{name} || ... || Label{more}));
    }

    /// The guards of several calls must all hold.
    constexpr Edge when(const Guard& guard) const {
      if (owner_->owns(*this)) owner_->append(guard, data().guard);
      return *this;
    }

    template <std::same_as<Clock>... Clocks>
    constexpr Edge reset(Clocks... clocks) const {
      if (owner_->owns(*this) && (owner_->owns(clocks) && ...))
        (data().assignments.push_back({clocks.index_, 0}), ...);
      return *this;
    }

   private:
    friend Tba;
    constexpr Edge(Tba& owner, detail::Id index) : owner_{&owner}, index_{index} {}
    [[nodiscard]] constexpr detail::Edge& data() const { return owner_->data_.edges[index_]; }
    Tba* owner_;
    detail::Id index_;
  };

  /// An alphabet without names collects those that the edges use. One with names refuses others.
  constexpr explicit Tba(Alphabet alphabet = Alphabet::letters())
      : data_{std::move(alphabet)}, closed_{!data_.alphabet.names().empty()} {}

  /// Reads any `TimedAutomaton`. Its locations and clocks keep their numbers.
  template <class A>
    requires(!std::derived_from<A, Tba> && detail::MeantAsAutomaton<A>)
  constexpr Tba(const A& model) : data_{detail::read_model(model)}, closed_{true} {}

  constexpr Clock clock(std::string_view name) {
    const std::uint8_t index = data_.add_clock(name);
    clock_identities_.resize(index);
    return {index, clock_identities_.back() = {this, name}};
  }

  constexpr Location location(std::string_view name) {
    const detail::Id index = data_.add_location({detail::concat({name})});
    location_identities_.resize(index);
    return {*this, index, location_identities_.push_back({this, name})};
  }

  constexpr Edge edge(Location source, Location target) {
    if (!owns(source) || !owns(target)) return {*this, detail::no_id};
    data_.edges.push_back({source.index_, target.index_});
    labelled_.resize(data_.edges.size());
    return {*this, detail::count(data_.edges) - 1};
  }

  [[nodiscard]] constexpr const Alphabet& alphabet() const { return data_.alphabet; }
  [[nodiscard]] constexpr std::span<const Text> clocks() const { return data_.clocks; }
  [[nodiscard]] constexpr std::size_t location_count() const { return data_.locations.size(); }
  [[nodiscard]] constexpr std::size_t edge_count() const { return data_.edges.size(); }
  [[nodiscard]] constexpr TimeScale scale() const {
    return {data_.ticks_per_second, data_.denominator};
  }

  /// A random-access range, by `Location::index()`.
  [[nodiscard]] constexpr detail::Vector<LocationView> locations() const& {
    detail::Vector<LocationView> views;
    for (const detail::Location& each : data_.locations) views.push_back(detail::view_of(each));
    return views;
  }

  /// A random-access range, in the order in which the edges were added.
  [[nodiscard]] constexpr detail::Vector<EdgeView> edges() const& {
    detail::Vector<EdgeView> views;
    for (const detail::Edge& each : data_.edges) views.push_back(detail::view_of(data_, each));
    return views;
  }

  // The views would outlive the automaton.
  void locations() const&& = delete;
  void edges() const&& = delete;

  /// Has the code `none` if the automaton is well formed.
  [[nodiscard]] constexpr const Error& error() const { return data_.error; }

 private:
  friend detail::TbaAccess;

  /// Each `owns` tells whether a handle names a part of this automaton, and if not keeps that as a
  /// mistake.
  constexpr bool owns(const Clock& clock) {
    return require_own("a clock", clock.index_ <= clock_identities_.size() &&
                                      clock_identities_[clock.index_ - 1U] == clock.identity_);
  }

  constexpr bool owns(const Location& location) {
    return require_own("a location",
                       location.owner_ == this && location.index_ < location_identities_.size() &&
                           location_identities_[location.index_] == location.identity_);
  }

  constexpr bool owns(const Edge& edge) {
    return require_own("an edge", edge.index_ < labelled_.size());
  }

  constexpr bool require_own(std::string_view what, bool is_own) {
    if (!is_own)
      data_.refuse(detail::fail(Errc::bad_input, {what, " of another automaton was used"}));
    return is_own;
  }

  constexpr void append(const Guard& guard, detail::ClockBounds& bounds) {
    for (const Clock& clock : guard.clocks_) {
      if (!owns(clock)) return;
    }
    has_numbers_ |= guard.has_numbers_;
    if (guard.has_durations_) data_.ticks_per_second = detail::nanoseconds_per_second;
    if (has_numbers_ && data_.ticks_per_second != 0) {
      data_.refuse(detail::fail(Errc::bad_input, {"guards mix durations and plain numbers"}));
    }
    if (!guard.representable_) {
      data_.refuse(detail::fail(Errc::limit, {"a guard's constant is finer than a nanosecond or "
                                              "beyond the limit of 2^53; use another unit"}));
    }
    for (const detail::ClockBound& bound : guard.bounds_) bounds.push_back(bound);
  }

  detail::Automaton data_;
  detail::Vector<detail::HandleIdentity> clock_identities_;
  detail::Vector<detail::HandleIdentity> location_identities_;
  detail::Vector<bool> labelled_;  // For each edge, whether `on` has been called.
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
