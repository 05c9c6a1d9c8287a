#pragma once

#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

// How many exact states one location can hold, none of which simulates another.
//
// Simulation orders the values of one clock like this: those that have passed all lower guards or
// failed all upper guards form a chain, and each smaller value is comparable only to itself.
namespace timon::detail {

/// Counts of states stop here, and then mean that there is no useful bound.
inline constexpr Id countless = 1U << 16U;

constexpr Id saturated(std::uint64_t states) {
  return static_cast<Id>(lesser<std::uint64_t>(states, countless));
}

/// The most that one step over exact stamps can need.
struct StepBound {
  Id states = countless;
  std::uint64_t edge_tests = 0;
};

/// The values that clocks can have at one instant. Each is the age of an event or of the start.
class ClockValues {
 public:
  constexpr ClockValues(const FlatTables& flat, Time min_gap)
      : ceiling_{flat.scalars.largest_constant + 1}, gap_{greater<Time>(min_gap, 1)} {
    for (const Id location : flat.initial) start_matters_ |= flat.locations[location].clocks != 0;
  }

  /// The chains into which the values fall.
  [[nodiscard]] constexpr Id chains(const tables_v1::Limit<Time>& limit) const {
    return classes(lesser(first_past_lower(limit), first_past_upper(limit)));
  }

  /// The values that some guard tells apart.
  [[nodiscard]] constexpr Id distinct(const tables_v1::Limit<Time>& limit) const {
    return classes(greater(first_past_lower(limit), first_past_upper(limit)));
  }

 private:
  static constexpr Time first_past_lower(const tables_v1::Limit<Time>& limit) {
    return (2 - limit.lower) / 2;
  }
  static constexpr Time first_past_upper(const tables_v1::Limit<Time>& limit) {
    return (limit.upper + 1) / 2;
  }

  /// One class for each value below `end`, and one for all others.
  [[nodiscard]] constexpr Id classes(Time end) const {
    end = lesser(end, ceiling_);
    const Time ages = end == 0 ? 0 : (end - 1) / gap_ + (start_matters_ ? 2 : 1);
    return saturated(static_cast<std::uint64_t>(lesser(end, ages)) + 1);
  }

  Time ceiling_;
  Time gap_;
  bool start_matters_ = false;
};

/// Two states are comparable if they agree on all clocks but one and share a chain on that one.
constexpr Id location_width(const FlatTables& flat, const tables_v1::Location<Id>& location,
                            const ClockValues& values) {
  if (location.immortal) return 0;
  Id agreeing = 1;
  Id width = 1;
  for (Id x = 0; x < location.clocks; ++x) {
    const auto& limit = flat.limits[location.limits + x];
    const std::uint64_t distinct = values.distinct(limit);
    width = saturated(lesser(width * distinct, std::uint64_t{agreeing} * values.chains(limit)));
    agreeing = saturated(agreeing * distinct);
  }
  return width;
}

/// By location, if events are at least `min_gap` apart.
[[gnu::cold]] constexpr Vector<Id> location_widths(const FlatTables& flat, Time min_gap) {
  const ClockValues values{flat, min_gap};
  Vector<Id> widths;
  for (const auto& location : flat.locations) {
    widths.push_back(location_width(flat, location, values));
  }
  return widths;
}

}  // namespace timon::detail
