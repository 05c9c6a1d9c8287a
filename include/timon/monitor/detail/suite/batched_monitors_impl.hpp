#pragma once

#include <algorithm>
#include <utility>

// The members of `BatchedMonitors`.
namespace timon::detail {

[[gnu::noinline]] TIMON_IMPL std::size_t BatchedMonitors::take(Batch events,
                                                               std::uint64_t first_line) {
  if (!recent_.continues_with(first_line)) leave();
  if (!is_active_) enter();
  if (recent_.size() > most_rows_) make_room();
  recent_.append(events, first_line);
  const NameRange names = name_range(events);
  for (Id id = 0; id < lanes_.size(); ++id) {
    Lane& lane = lanes_[id];
    // The names of a single requirement are those of the suite.
    lane.events = lanes_.size() == 1 ? events : lane.projection(events, lane.images.data());
    advance(id, 0, lane.projection(names.in_all ^ names.in_any) == 0);
  }

  Scoreboard& scores = suite_.scoreboard;
  std::size_t taken = 0;
  while (!scores.finished()) {
    const auto first = std::ranges::min_element(lanes_, {}, &Lane::stop);
    const std::size_t reached = lesser(first->stop + 1, events.size());
    scores.count_inputs(reached - std::exchange(taken, reached));
    if (first->stop == events.size()) break;
    conclude(static_cast<Id>(first - lanes_.begin()), first_line);
  }
  recent_.truncate(recent_.size() - (events.size() - taken));

  if (!coverage_.wanted()) return taken;
  coverage_.seen[0] |= (taken == events.size() ? names : name_range(events.first(taken))).in_any;
  for (Id id = 0; id < lanes_.size(); ++id)
    coverage_.step(id, lanes_[id].events.first(taken), first_line);
  return taken;
}

[[gnu::noinline]] TIMON_IMPL void BatchedMonitors::leave() {
  for (Id id = 0; id < lanes_.size() && is_active_; ++id) {
    write_log(id, recent_.size());
    lanes_[id].logged = 0;
  }
  recent_.truncate(0);
  is_active_ = false;
}

[[gnu::noinline]] TIMON_IMPL void BatchedMonitors::enter() {
  for (std::size_t id = lanes_.size(); id < suite_.requirements.size(); ++id)
    lanes_.push_back({Projection{suite_.router.numbers_of(static_cast<Id>(id))}});
  monitors_.wake_all();
  if (coverage_.wanted()) coverage_.wake_all();
  suite_.router.clear();
  is_active_ = true;
}

TIMON_IMPL void BatchedMonitors::advance(Id id, std::size_t from, bool constant) {
  Lane& lane = lanes_[id];
  lane.stop = lane.events.size();
  if (!suite_.scoreboard.is_open(id)) return;
  const auto [open, outcome] =
      monitors_.run(id).engine.take_batch(lane.events.subspan(from), constant);
  lane.stop = from + open;
  lane.outcome = outcome;
}

[[gnu::noinline]] TIMON_IMPL void BatchedMonitors::conclude(Id id, std::uint64_t first_line) {
  Lane& lane = lanes_[id];
  write_log(id, recent_.size() - lane.events.size() + lane.stop);
  ++lane.logged;  // `conclude` and `step` log the deciding event themselves.
  const Run run = monitors_.run(id);
  const auto [instant, names] = lane.events[lane.stop];
  const Event event = EventAccess::make(run.engine.compiled().tag, names);
  const Step input{&event, instant, instant, first_line + lane.stop};
  if (detail::conclude(run, input, lane.outcome)) step(run, input);
  advance(id, lane.stop + 1, false);
}

TIMON_IMPL void BatchedMonitors::write_log(Id id, std::size_t end) {
  std::size_t& logged = lanes_[id].logged;
  for (; logged < end && suite_.scoreboard.is_open(id); ++logged) log(id, recent_.entry(logged));
  logged = greater(logged, end);
}

TIMON_IMPL void BatchedMonitors::log(Id id, LogEntry entry) {
  const Projection& own = lanes_[id].projection;
  entry.in_all = {own(entry.in_all.low)};
  entry.in_any = {own(entry.in_any.low)};
  if (const Run run = monitors_.run(id); can_log(run)) run.history.append(entry);
}

TIMON_IMPL std::size_t BatchedMonitors::rows_to_keep() {
  std::size_t rows = suite_.options.history;
  for (Id id = 0; id < lanes_.size() && rows != 0; ++id) {
    const PropertyEngine& engine = monitors_.run(id).engine;
    if (!suite_.scoreboard.is_open(id) || !engine.direct_leads()) continue;
    const std::size_t in_window =
        recent_.count_from(engine.now() - engine.compiled().strategy.horizon);
    // What went before the window is often the cause of what is in it.
    rows = greater(rows, lesser(2 * in_window, History::window_capacity));
  }
  return rows;
}

[[gnu::noinline]] TIMON_IMPL void BatchedMonitors::make_room() {
  constexpr std::size_t least_digest = 4096;
  const std::size_t kept = lesser(rows_to_keep(), SIZE_MAX / 2);
  most_rows_ = kept + greater(least_digest, lesser(kept, History::window_capacity));
  if (recent_.size() <= kept + least_digest / 2) return;
  const std::size_t old = recent_.size() - kept;
  resets_.clear();
  for (Id id = 0; id < lanes_.size(); ++id) {
    const PropertyEngine& engine = monitors_.run(id).engine;
    if (suite_.scoreboard.is_open(id) && !engine.direct_leads())
      find_resets(engine.automata().current(), resets_);
  }
  const std::span<const LogEntry> digest = recent_.digest(old, resets_);
  for (Id id = 0; id < lanes_.size(); ++id) {
    // A log that has had some of those rows gets the others one by one.
    if (lanes_[id].logged == 0 && suite_.scoreboard.is_open(id)) {
      for (const LogEntry& entry : digest) log(id, entry);
    } else {
      write_log(id, old);
      lanes_[id].logged -= old;
    }
  }
  recent_.drop_first(old);
}

}  // namespace timon::detail
