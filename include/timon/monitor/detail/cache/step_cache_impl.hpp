#pragma once

// How a `StepCache` learns, and its steps that are not the commonest.
namespace timon::detail {

[[gnu::always_inline]] inline bool StepCache::apply_any(const Move& move, Time instant) {
  auto& instants = place_.registers.instants;
  for (std::size_t k = 0; k < width_; ++k) {
    if (!move.ages[k].contains(instant - instants[k])) return false;
  }
  if (move.effect.stutters) return true;
  auto before = instants;
  before[current_instant] = instant;
  for (std::size_t k = 0; k < width_; ++k) instants[k] = before[move.sources[k]];
  return true;
}

[[gnu::noinline]] TIMON_IMPL const StepCache::Effect* StepCache::search(Id first, Time instant) {
  // With few registers, `step` has tried the first.
  for (Id id = width_ > 2 ? first : moves_[first].next; id != unknown; id = moves_[id].next) {
    const Move& move = moves_[id];
    auto& instants = place_.registers.instants;
    if (!(width_ > 2 ? apply_any(move, instant)
                     : apply<2>(move, instant, instants[0], instants[1])))
      continue;
    place_.row = move.link.row;
    return &move.effect;
  }
  return nullptr;
}

/// It works on copies of `place_`, so that they stay in the processor's registers.
template <std::size_t Width>
[[gnu::always_inline]] inline std::size_t StepCache::step_all_with(Batch events,
                                                                   std::uint32_t column_mask,
                                                                   bool only_stutters) {
  std::size_t row = place_.row;
  Time newest = place_.registers.instants[0];
  Time second = place_.registers.instants[1];
  std::size_t taken = 0;
  for (const auto [instant, names] : events) {
    const Link& first = first_moves_[row + (static_cast<std::uint32_t>(names) & column_mask)];
    const Move& move = moves_[first.move];
    if ((only_stutters && !move.effect.stutters) || !apply<Width>(move, instant, newest, second))
      break;
    row = first.row;
    ++taken;
  }
  place_.row = static_cast<std::uint32_t>(row);
  place_.registers.instants[0] = newest;
  place_.registers.instants[1] = second;
  return taken;
}

TIMON_IMPL std::size_t StepCache::step_all(Batch events, std::uint32_t column_mask,
                                           bool only_stutters) {
  TIMON_ASSERT(active());
  if (width_ > 2) return 0;
  return width_ == 1 ? step_all_with<1>(events, column_mask, only_stutters)
                     : step_all_with<2>(events, column_mask, only_stutters);
}

[[gnu::noinline]] TIMON_IMPL bool StepCache::load(const HeapEngine& engine) {
  leave();
  if (!usable_ || pause_ > 0) {
    pause_ -= pause_ > 0 ? 1 : 0;
    return false;
  }
  if (known_.bytes() + first_moves_.size() * sizeof(Link) + moves_.size() * sizeof(Move) >
      max_bytes) {
    forget();
    return false;
  }
  TIMON_ASSERT(!engine.finished());
  if (!shapes_->split(engine, shape_, place_.registers)) return false;
  const Id id = known_.intern(shape_);
  if (id == register_counts_.size()) {
    register_counts_.push_back(static_cast<std::uint8_t>(place_.registers.count));
    width_ = greater<std::uint32_t>(width_, register_counts_.back());
    first_moves_.resize(register_counts_.size() * (advance_column_ + 1));
    if (moves_.empty()) moves_.push_back({}).ages[0] = {-1, 0};
  }
  place_.row = id * (advance_column_ + 1);
  horizon_ = last_instant;
  narrow_horizon_ = width_ == 1 ? last_instant : -1;
  return true;
}

[[gnu::noinline]] TIMON_IMPL void StepCache::learn(const Place& from, std::uint32_t column,
                                                   Time instant) {
  TIMON_ASSERT(active() && column <= advance_column_);
  Move fresh = move_from(from, column, instant);
  Link& first = first_moves_[from.row + column];
  Id last = unknown;
  for (Id id = first.move; id != unknown; id = moves_[last = id].next) {
    Move& known = moves_[id];
    if (known.link.row == fresh.link.row && known.sources == fresh.sources &&
        unite(known.ages, fresh.ages))
      return;
  }
  // A move that stutters can come many times in a row, so it is tried before one that does not.
  if (last == unknown || (fresh.effect.stutters && !moves_[first.move].effect.stutters)) {
    fresh.next = std::exchange(first, fresh.link).move;
  } else {
    moves_[last].next = fresh.link.move;
  }
  moves_.push_back(fresh);
}

TIMON_IMPL StepCache::Move StepCache::move_from(Place from, std::uint32_t column,
                                                Time instant) const {
  AgeBoxSearch search{*tables_, *shapes_, from.registers, instant};
  from.registers.count = register_counts_[shape_of(from)];
  const std::uint32_t row = place_.row;
  Move move{.effect = {row == from.row, place_.registers.count == 0 ? row : no_id},
            .ages = search.run(known_[shape_of(from)], column),
            .link = {row, count(moves_)}};
  // A register that is not in use keeps some past instant, which every box allows.
  for (std::size_t k = 0; k < max_registers; ++k) {
    std::size_t source = k;
    if (k < place_.registers.count) {
      // If an old register has this instant too and stays, the box allows it no other age.
      const Time reset = place_.registers.instants[k];
      source = reset == instant && search.resets() ? current_instant : from.registers.find(reset);
    }
    move.sources[k] = static_cast<std::uint8_t>(source);
    move.effect.stutters &= source == k;
  }
  move.renewal = move.sources[0] == current_instant ? -1 : 0;
  move.promotion = move.sources[0] == 1 ? -1 : 0;
  move.demotion = move.sources[1] == 0 ? -1 : 0;
  return move;
}

/// A trace that fills the cache may never repeat itself, so the cache pauses for longer each time.
[[gnu::cold]] TIMON_IMPL void StepCache::forget() {
  known_ = {};
  register_counts_.clear();
  first_moves_.clear();
  moves_.clear();
  pause_ = next_pause_;
  next_pause_ = lesser<std::uint32_t>(2 * next_pause_, 1U << 28U);
}

}  // namespace timon::detail
