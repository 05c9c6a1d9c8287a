#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/monitor/detail/cache/shape.hpp"

// For which ages of the registers a step takes the same course.
namespace timon::detail {

/// The ages from `least` to `least + span`.
struct AgeRange {
  Time least = 0;
  std::uint64_t span = last_instant;

  [[nodiscard]] Time most() const { return least + static_cast<Time>(span); }
  [[nodiscard, gnu::always_inline]] bool contains(Time age) const {
    return static_cast<std::uint64_t>(age - least) <= span;
  }
  static AgeRange between(Time least, Time most) {
    return {least, static_cast<std::uint64_t>(most - least)};
  }
  friend bool operator==(const AgeRange&, const AgeRange&) = default;
};

/// A range for each register.
using AgeBox = std::array<AgeRange, max_registers>;

/// Widens `box` by `other` if their union is a box. Otherwise false.
inline bool unite(AgeBox& box, const AgeBox& other) {
  std::size_t differing = 0;
  for (std::size_t k = 0, count = 0; k < max_registers; ++k) {
    if (box[k] == other[k]) continue;
    if (++count > 1) return false;
    differing = k;
  }
  AgeRange& a = box[differing];
  const AgeRange& b = other[differing];
  if (a.least > b.most() + 1 || b.least > a.most() + 1) return false;
  a = AgeRange::between(lesser(a.least, b.least), greater(a.most(), b.most()));
  return true;
}

/// Goes through the comparisons that `Engine` makes in one step from a shape, and narrows a box to
/// the ages that give each the same answer. Those are all the engine reads of a point, so it takes
/// the same edges and drops the same states anywhere in the box. Change both together.
///
/// A comparison of two registers needs no narrowing: the shape has their order and the band of
/// their difference. For the next shape to be the same too, the box also fixes which clocks have
/// grown old, and how each register that stays differs from a new one.
class AgeBoxSearch {
 public:
  /// The step is at `instant`. All references must outlive this.
  AgeBoxSearch(const WideTables& tables, const Shapes& shapes, const Registers& registers,
               Time instant)
      : tables_{tables}, shapes_{shapes}, registers_{registers}, instant_{instant} {}

  /// After `run`: whether the step resets a clock.
  [[nodiscard]] bool resets() const { return resets_; }

  /// The box for the event in `column`, or for a time advance if that is past the last. Call it
  /// once.
  AgeBox run(Interner::Key shape, std::size_t column) {
    Shapes::for_each_state(tables_, shape, [&](Id location, const Time* read) {
      if ((tables_.locations[location].side & shape[0]) != 0) return;  // Settled.
      const Clocks clocks = clocks_of(location, [&](std::size_t x) { return read[x - 1]; });
      if (column == tables_.columns) return arrive(location, clocks);
      const auto row = tables_.rows[location * std::size_t{tables_.columns} + column];
      for (Id k = row.begin; k != row.end; ++k) take(tables_.edges[k], clocks);
    });
    for (const State& state : next_) {
      fix_registers(state);
      if (std::ranges::count(next_, state.location, &State::location) > 1) fix_limits(state);
    }
    return box_;
  }

 private:
  static constexpr Time zero_clock = -2;  // In place of a register, for a clock that is reset.

  /// What each clock reads, from the constant clock 0 on.
  using Clocks = Words;
  struct State {
    Id location;
    Clocks clocks;
  };

  Clocks clocks_of(Id location, std::invocable<std::size_t> auto read) const {
    Clocks clocks{zero_clock};
    for (std::size_t x = 1; x <= tables_.locations[location].clocks; ++x) clocks.push_back(read(x));
    return clocks;
  }

  void take(const tables_v1::Edge<Id>& edge, const Clocks& clocks) {
    if (!passes(edge.guard, clocks)) return;
    arrive(edge.target, clocks_of(edge.target, [&](std::size_t x) {
             return clocks[tables_.origins[edge.origins + x - 1]];
           }));
  }

  void arrive(Id location, const Clocks& clocks) {
    const auto zones = tables_.locations[location].alive;
    Id zone = zones.begin;
    while (zone != zones.end && !passes(tables_.zones[zone], clocks)) ++zone;
    if (zone == zones.end) return;
    resets_ |= std::ranges::count(clocks, zero_clock) > 1;
    next_.push_back({location, clocks});
  }

  bool passes(tables_v1::Range<Id> tests, const Clocks& clocks) {
    Id k = tests.begin;
    while (k != tests.end && passes(tables_.tests[k], clocks)) ++k;
    return k == tests.end;
  }

  bool passes(const tables_v1::Test<Time>& test, const Clocks& clocks) {
    const Time limit = greatest_within(test.bound);
    const Time left = unless_old(clocks[test.left]);
    const Time right = unless_old(clocks[test.right]);
    if (left >= 0 && right < 0) return is_at_most(left, value(right) + limit);
    if (left < 0 && right >= 0) return !is_at_most(right, value(left) - limit - 1);
    return value(left) - value(right) <= limit;
  }

  void fix_registers(const State& state) {
    for (const Time read : state.clocks) {
      if (unless_old(read) < 0 || !resets_) continue;
      is_at_most(read, 0);
      for (const Time difference : shapes_.differences()) is_at_most(read, difference);
    }
  }

  /// Which of two states at one location simulates the other depends on these.
  void fix_limits(const State& state) {
    const auto* limit = tables_.limits + tables_.locations[state.location].limits;
    for (std::size_t x = 1; x < state.clocks.size(); ++x, ++limit) {
      const auto clock = static_cast<std::uint8_t>(x);
      passes({0, clock, limit->lower}, state.clocks);
      passes({clock, 0, limit->upper}, state.clocks);
    }
  }

  Time unless_old(Time read) {
    return read < 0 || is_at_most(read, tables_.largest_constant) ? read : Shapes::old_clock;
  }

  [[nodiscard]] Time value(Time read) const {
    if (read >= 0) return instant_ - registers_.instants[static_cast<std::size_t>(read)];
    return read == zero_clock ? 0 : tables_.largest_constant + 1;
  }

  /// Compares the age of the register `read`, and keeps only the ages with that answer.
  bool is_at_most(Time read, Time limit) {
    AgeRange& range = box_[static_cast<std::size_t>(read)];
    const bool within = value(read) <= limit;
    range = within ? AgeRange::between(range.least, lesser(range.most(), limit))
                   : AgeRange::between(greater(range.least, limit + 1), range.most());
    return within;
  }

  const WideTables& tables_;
  const Shapes& shapes_;
  const Registers& registers_;
  Time instant_;
  AgeBox box_{};
  Vector<State> next_;  // Those that are alive, before the redundant ones go.
  bool resets_ = false;
};

}  // namespace timon::detail
