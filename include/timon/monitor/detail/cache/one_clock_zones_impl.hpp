#pragma once

// The arithmetic of `OneClockZones`.
namespace timon::detail {

[[gnu::cold]] TIMON_IMPL OneClockZones::OneClockZones(const FlatTables& flat)
    : columns_{flat.scalars.columns}, old_{raw::less_than(-flat.scalars.largest_constant)} {
  if (flat.scalars.clocks != 1 || !flat.decisions.empty()) return;
  for (const auto& location : flat.locations) {
    if (location.alive.end - location.alive.begin != 1) return;
  }
  for (const auto& edge : flat.edges) {
    const auto& target = flat.locations[edge.target];
    const Interval guard = interval_of(flat, edge.guard);
    const Interval alive = interval_of(flat, flat.zones[target.alive.begin]);
    const bool resets = flat.origins[edge.origins] == 0;
    const Interval origin{.upper = raw::at_most(Time{0})};
    const Interval enabling = resets ? guard : guard & alive;
    const bool is_dead = enabling.empty() || (resets && (alive & origin).empty());
    const Interval nothing{.upper = -raw::infinity<Time>};
    edges_.push_back(
        {guard, is_dead ? nothing : enabling, edge.target, target.side, resets, target.immortal});
  }
  rows_ = flat.rows;
}

TIMON_IMPL OneClockZones::Interval OneClockZones::interval_of(const FlatTables& flat,
                                                              tables_v1::Range<Id> tests) {
  Interval passing;
  for (Id k = tests.begin; k != tests.end; ++k) {
    Time& bound = flat.tests[k].left == 0 ? passing.lower : passing.upper;
    bound = lesser(bound, flat.tests[k].bound);
  }
  return passing;
}

// After its location, a state has the matrix over 0, the clock and the global clock, row by row.

[[gnu::always_inline]] inline OneClockZones::Zone OneClockZones::Zone::of(const Time* state) {
  return {{state[4], state[2]}, {state[7], state[3]}, {state[8], state[6]}};
}

[[gnu::always_inline]] inline void OneClockZones::Zone::write(Id location, Time* state) const {
  state[0] = location;
  state[1] = state[5] = state[9] = raw::at_most(Time{0});
  state[2] = clock.lower;
  state[3] = global.lower;
  state[4] = clock.upper;
  state[6] = reset.lower;
  state[7] = global.upper;
  state[8] = reset.upper;
}

[[gnu::always_inline]] inline OneClockZones::Zone OneClockZones::wait(const Zone& zone,
                                                                      Time elapsed,
                                                                      Time width) const {
  Zone next;
  TIMON_ASSERT(elapsed >= 0 && width > 0 && !zone.lies_after(elapsed + width));
  next.reset = {zone.reset.upper - 2 * elapsed, zone.reset.lower + 2 * elapsed};
  next.global = {raw::at_most(width),
                 lesser(zone.global.lower + 2 * elapsed, raw::at_most(Time{0}))};
  next.clock = next.global + -next.reset;
  next.clock.lower = lesser(next.clock.lower, zone.clock.lower);
  if (next.clock.lower <= old_) {
    next.clock = {raw::infinity<Time>, old_};
    next.reset = {raw::add_finite(next.global.upper, old_), raw::infinity<Time>};
  }
  return next;
}

[[gnu::always_inline]] inline OneClockZones::Zone OneClockZones::fire(const Zone& zone,
                                                                      const Edge& edge) {
  Zone next;
  TIMON_ASSERT(zone.clock.meets(edge.enabling));
  next.clock = zone.clock & edge.guard;
  next.global = zone.global & (zone.reset + next.clock);
  if (edge.resets) return {{.upper = raw::at_most(Time{0})}, next.global, next.global};
  // The guard of an old clock has let all of the zone pass.
  if (zone.clock.upper == raw::infinity<Time>) return zone;
  next.reset = zone.reset & (next.global + -next.clock);
  return next;
}

[[gnu::always_inline]] inline std::size_t OneClockZones::add(const WideTables& tables, Id location,
                                                             const Zone& zone, Time* states,
                                                             std::size_t size) {
  Time* const end = states + size * stride;
  bool shares_location = false;
  for (const Time* known = states; known != end; known += stride) {
    if (known[0] != location) continue;
    if (Zone::of(known) == zone) return size;
    shares_location = true;
  }
  zone.write(location, end);
  return shares_location ? keep_last_if_maximal(tables, states, size) : size + 1;
}

[[gnu::noinline]] TIMON_IMPL std::size_t OneClockZones::keep_last_if_maximal(
    const WideTables& tables, Time* states, std::size_t size) {
  return keep_if_maximal(ZoneStates<WideTables, 1>{tables}, states, size) ? size + 1 : size;
}

[[gnu::always_inline]] inline std::span<const OneClockZones::Edge> OneClockZones::edges_of(
    const Time* state, std::uint32_t column) const {
  const auto row = rows_[static_cast<std::size_t>(state[0]) * columns_ + column];
  return {edges_.data() + row.begin, edges_.data() + row.end};
}

[[gnu::always_inline]] inline bool OneClockZones::has_lost_reset(const Zone& zone) const {
  return greater(zone.reset.upper, zone.reset.lower) == raw::infinity<Time> &&
         zone.clock.lower > old_;
}

[[gnu::noinline]] TIMON_IMPL bool OneClockZones::step_each(HeapEngine& engine, std::uint32_t column,
                                                           Time elapsed, Time width) const {
  Progress& progress = engine.progress;
  const WideTables& tables = engine.tables();
  HeapStore::Scratch& scratch = engine.store.scratch();
  const std::size_t capacity =
      lesser(scratch.capacity(true, stride), HeapStore::Scratch::max_pairwise);
  Time* const next = scratch.states(capacity, stride);
  std::size_t size = 0;
  unsigned alive = progress.settled;
  const Time* state = engine.store.states();
  for (const Time* const end = state + progress.size * stride; state != end; state += stride) {
    const Zone before = Zone::of(state);
    if (before.lies_after(elapsed + width) ||
        (location_of(tables, state).side & progress.settled) != 0)
      continue;
    if (has_lost_reset(before)) [[unlikely]]
      return false;
    const Zone waited = wait(before, elapsed, width);
    for (const Edge& edge : edges_of(state, column)) {
      if (!waited.clock.meets(edge.enabling)) continue;
      if (edge.may_settle || size == capacity) return false;
      alive |= edge.side;
      size = add(tables, edge.target, fire(waited, edge), next, size);
    }
  }
  if (alive != both_sides) return false;
  engine.store.commit(scratch, size, stride);
  progress.size = static_cast<std::uint32_t>(size);
  return true;
}

[[gnu::noinline]] TIMON_IMPL bool OneClockZones::step_in_place(HeapEngine& engine,
                                                               std::uint32_t column, Time elapsed,
                                                               Time width) const {
  Time* const state = engine.store.states();
  const Zone before = Zone::of(state);
  if (before.lies_after(elapsed + width) || has_lost_reset(before)) [[unlikely]]
    return false;
  const Zone waited = wait(before, elapsed, width);
  const Edge* only = nullptr;
  for (const Edge& edge : edges_of(state, column)) {
    if (!waited.clock.meets(edge.enabling)) continue;
    if (only != nullptr) return step_each(engine, column, elapsed, width);
    only = &edge;
  }
  // No verdict falls if the state keeps one side alive, and the other is settled.
  if (only == nullptr || only->may_settle || (only->side ^ engine.progress.settled) != both_sides)
      [[unlikely]]
    return false;
  fire(waited, *only).write(only->target, state);
  return true;
}

}  // namespace timon::detail
