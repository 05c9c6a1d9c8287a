#pragma once

// The steps of a `PropertyEngine` that the step cache does not take, and its changes of engine.
namespace timon::detail {

TIMON_IMPL std::optional<Silence> PropertyEngine::deadline() const {
  if (!direct_leads()) return delayed(automata_.deadline());
  return delayed(standby_.is_held() ? standby_.held().deadline() : standby_.direct().deadline());
}

TIMON_IMPL std::optional<Silence> PropertyEngine::deciding_silence() const {
  if (standby_.is_held()) return standby_.held().progress().deciding_silence;
  if (direct_leads()) return delayed(standby_.direct().state().deciding_silence);
  const HeapEngine& engine = automata_.current();
  const Time delay = greater(verdict() == Verdict::satisfied ? 0 : engine.max_delay(positive_side),
                             verdict() == Verdict::violated ? 0 : engine.max_delay(negative_side));
  if (delay == no_deadline<Time>) return std::nullopt;
  return delayed(Silence::outlasting(now(), delay));
}

[[gnu::noinline]] TIMON_IMPL void PropertyEngine::reset(Time start) {
  sampling.memory.clear();
  if (caching_) budget_ = {};  // Otherwise other runs take turns with this one.
  if (compiled().held && refusal_ == Errc::none) return standby_.start_held(compiled(), start);
  if (!standby_.engine.empty() && &standby_.direct().program() != compiled().program.get())
    standby_.engine.clear();
  if (!standby_.engine.empty()) standby_.direct().reset(start);
  standby_.informative = standby_.saw_uncertain = false;
  standby_.enter(first_mode(), start);
  reset_automata(start);
  if (direct_leads() || (automata_.failure() == Errc::capacity && standby_.direct_follows())) {
    hand_over(direct_leads() ? standby_.mode : Mode::direct_alone, start);
  } else {
    apply_observation();
  }
}

TIMON_IMPL Time PropertyEngine::restart(Time start) {
  if (standby_.is_held()) return standby_.restart_held(compiled(), start);
  const bool informative = standby_.informative;
  const StepBudget budget = budget_;
  reset(start);
  budget_ = budget;
  standby_.informative |= informative;
  return start;
}

[[gnu::noinline]] TIMON_IMPL Outcome PropertyEngine::close() {
  if (standby_.is_held()) return standby_.held().close();
  return !finished() && passes_with(deadline(), now()) ? exact(nullptr, now() + 1) : outcome();
}

[[gnu::noinline]] TIMON_IMPL PropertyEngine::BatchOutcome PropertyEngine::take_batch(
    Batch events, bool constant) {
  const std::uint32_t alphabet = compiled().tag;
  for (std::size_t k = 0; k < events.size(); ++k) {
    Outcome outcome = Verdict::inconclusive;
    if (direct_leads() && !takes_no_shortcut_) {
      k += take_passive(events.subspan(k));
      if (k == events.size()) break;
      outcome = take_checked({events[k].names}, events[k].instant);
    } else {
      k = standby_.is_held() ? last_quiet_row(events, k)
                             : k + take_cached(events.subspan(k), constant);
      if (k == events.size()) break;
      const Event event = EventAccess::make(alphabet, events[k].names);
      outcome = exact(&event, events[k].instant);
    }
    if (outcome != Verdict::inconclusive) [[unlikely]]
      return {k, outcome};
  }
  return {events.size()};
}

[[gnu::noinline]] TIMON_IMPL Outcome PropertyEngine::take(const Event* event, Time earliest,
                                                          Time latest,
                                                          const std::uint64_t* further) {
  if (standby_.is_held()) return take_held(event, earliest, latest, further);
  return direct_leads() ? take_directly(event, earliest, latest, further)
                        : take_by_automata(event, earliest, latest);
}

[[gnu::cold]] TIMON_IMPL void PropertyEngine::rebase(Time shift) {
  if (standby_.is_held()) return standby_.held().rebase(shift);
  if (standby_.direct_follows()) standby_.update_direct(compiled(), now());
  if (direct_leads() || standby_.direct_follows()) standby_.direct().rebase(shift);
  if (!direct_leads()) automata_.take_over().progress.now -= shift;
  if (standby_.automata_follow() && shift > last_instant - standby_.backlog_shift)
    standby_.enter(Mode::direct_alone, shift);
  if (standby_.automata_follow()) standby_.backlog_shift += shift;
  standby_.counted_from = greater<Time>(standby_.counted_from - shift, 0);
  first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
}

TIMON_IMPL void PropertyEngine::restore(AutomataEngine automata, Standby standby,
                                        Time first_stamp) {
  automata_ = std::move(automata);
  standby_ = std::move(standby);
  standby_.keeps_long_backlog = standby_.backlog.size() > max_backlog;
  first_stamp_ = first_stamp;
}

[[gnu::noinline]] TIMON_IMPL Outcome PropertyEngine::take_held(const Event* event, Time earliest,
                                                               Time latest,
                                                               const std::uint64_t* further) {
  if (event == nullptr) return standby_.held().take(nullptr, earliest, latest);
  if (!compiled().is_event(*event, further) && !finished()) return Errc::foreign_event;
  const auto names = direct::Names::of(*event, further);
  return standby_.held().take(&names, earliest, latest);
}

TIMON_IMPL Mode PropertyEngine::first_mode() const {
  const Compiled& property = compiled();
  if (!property.program || refusal_ != Errc::none || needs_automata(observation_))
    return Mode::automata_alone;
  const bool earliest = property.strategy.direct_is_earliest && observation_.jitter == 0;
  if (!usual_) {
    const bool may_have_automata = property.options.engine == EngineChoice::automatic &&
                                   property.further_words() == 0 && caching_;
    return earliest && may_have_automata ? Mode::direct_before_new_automata : Mode::direct_alone;
  }
  if (property.strategy.automata_suffice) return Mode::automata_until_uncertain;
  return earliest && !property.options.keep_both_sides ? Mode::automata_before_earliest_direct
                                                       : Mode::automata_before_direct;
}

TIMON_IMPL void PropertyEngine::hand_over(Mode mode, Time now) {
  TIMON_ASSERT(mode >= Mode::direct_before_automata && mode <= Mode::direct_alone);
  standby_.update_direct(compiled(), now);
  standby_.enter(mode, now);
  standby_.informative |= !compiled().strategy.direct_is_earliest || standby_.saw_uncertain;
  automata_.take_over();
}

[[gnu::noinline]] TIMON_IMPL Outcome PropertyEngine::take_event(std::uint32_t alphabet,
                                                                std::uint64_t low,
                                                                std::uint64_t high, Time instant) {
  const Event event = EventAccess::make(alphabet, low, high);
  if (!direct_leads()) return take_by_automata(&event, instant, instant);
  if (!compiled().is_event(event) || takes_no_shortcut_) [[unlikely]]
    return take(&event, instant, instant);
  return take_checked(direct::Names::of(event), instant);
}

inline Outcome PropertyEngine::take_checked(const direct::Names& names, Time instant) {
  TIMON_ASSERT(direct_leads() && !takes_no_shortcut_);
  DirectEngine& engine = standby_.direct();
  const Outcome outcome = engine.repeats(names, instant) ? Outcome{engine.repeat(instant)}
                                                         : engine.take(&names, instant, instant);
  if (outcome != Verdict::inconclusive) [[unlikely]]
    return outcome == Errc::capacity ? fall_back(names, instant, instant) : outcome;
  keep_for_automata(names, instant);
  return outcome;
}

inline std::size_t PropertyEngine::take_cached(Batch events, bool constant) {
  const std::size_t taken =
      automata_.look_up(events, constant, standby_.mode != Mode::automata_alone);
  standby_.events += taken;
  return taken;
}

TIMON_IMPL std::size_t PropertyEngine::last_quiet_row(Batch events, std::size_t k) const {
  const Time until = standby_.held().quiet_until();
  if (until < 0 || !standby_.held().run().has_row({events[k].names})) return k;
  while (k + 1 < events.size() && events[k + 1].names == events[k].names &&
         events[k + 1].instant <= until)
    ++k;
  return k;
}

inline std::size_t PropertyEngine::take_passive(Batch events) {
  DirectEngine& engine = standby_.direct();
  if (!engine.is_passive()) return 0;
  if (standby_.mode == Mode::direct_alone) return engine.repeat_passively(events);
  Backlog& backlog = standby_.backlog;
  if (standby_.backlog_shift != 0 || backlog.size() >= standby_.backlog_limit) return 0;
  const std::size_t space = standby_.backlog_limit - backlog.size() - 1;
  const std::size_t taken = engine.repeat_passively(events.first(lesser(events.size(), space)));
  backlog.add(events.first(taken));
  standby_.events += taken;
  return taken;
}

[[gnu::noinline]] TIMON_IMPL Outcome PropertyEngine::take_by_automata(const Event* event,
                                                                      Time earliest, Time latest) {
  TIMON_ASSERT(!direct_leads());
  const Time before = automata_.now();
  const Outcome outcome = step_automata(event, earliest, latest);
  most_states_ = greater<std::size_t>(most_states_, automata_.size());
  if (standby_.mode == Mode::automata_alone) return outcome;
  if (outcome == Errc::capacity &&
      (standby_.direct_follows() || standby_.mode == Mode::automata_until_uncertain)) {
    hand_over(Mode::direct_alone, before);
    return take_directly(event, earliest, latest, nullptr);
  }
  if (outcome == Verdict::inconclusive) keep_computed(event, latest);
  return outcome;
}

TIMON_IMPL void PropertyEngine::keep_computed(const Event* event, Time latest) {
  TIMON_ASSERT(!direct_leads() && !finished() && standby_.mode != Mode::automata_alone);
  const Time now = automata_.now();
  if (event != nullptr && now != latest) {
    standby_.saw_uncertain = true;
    standby_.mode = Mode::automata_before_direct;
  } else if (standby_.mode == Mode::automata_until_uncertain &&
             (event != nullptr || automata_.is_cached())) {
    standby_.mode = Mode::automata_alone;
  }
  standby_.backlog.forget_shape();  // The cache may have numbered its shapes anew.
  if (event == nullptr || !standby_.direct_follows()) return;
  ++standby_.events;
  standby_.backlog.add({EventAccess::low(*event), EventAccess::high(*event), now, latest});
  if (standby_.mode == Mode::automata_before_direct && !budget_.pay(automata_) &&
      !compiled().options.keep_both_sides)
    return give_up_automata();
  const bool many_states = automata_.size() > HeapStore::Scratch::max_pairwise;
  if (many_states || standby_.backlog.size() >= standby_.backlog_limit)
    review_automata(many_states);
}

[[gnu::noinline]] TIMON_IMPL void PropertyEngine::keep_cached(std::uint64_t low, std::uint64_t high,
                                                              Time instant,
                                                              StepCache::Effect effect) {
  Backlog& backlog = standby_.backlog;
  backlog.add({low, high, instant, instant});
  if (effect.shape_without_clocks != no_id) backlog.cut_loop(effect.shape_without_clocks);
  if (backlog.size() >= standby_.backlog_limit) review_automata(false);
}

[[gnu::noinline]] TIMON_IMPL void PropertyEngine::review_automata(bool many_states) {
  TIMON_ASSERT(standby_.direct_follows());
  const Time now = automata_.now();
  const bool will_fit = standby_.direct_will_fit(compiled(), now);
  const bool mostly_changes = caching_ && standby_.events < 2 * standby_.backlog.size();
  const bool may_leave = standby_.mode == Mode::automata_before_earliest_direct &&
                         (many_states || (mostly_changes && will_fit));
  if (!may_leave && standby_.backlog.size() < standby_.backlog_limit) return;
  standby_.update_direct(compiled(), now);
  if (standby_.direct().finished()) return standby_.enter(Mode::automata_alone, now);
  if (!may_leave) return standby_.enter(standby_.mode, now);
  hand_over(Mode::direct_before_automata, now);
  standby_.keeps_long_backlog = !will_fit;
}

[[gnu::cold]] TIMON_IMPL void PropertyEngine::give_up_automata() {
  const Time now = automata_.now();
  standby_.update_direct(compiled(), now);
  if (standby_.direct().finished()) return standby_.enter(Mode::automata_alone, now);
  hand_over(Mode::direct_alone, now);
}

inline Outcome PropertyEngine::take_directly(const Event* event, Time earliest, Time latest,
                                             const std::uint64_t* further) {
  TIMON_ASSERT(direct_leads() && !standby_.is_held() && !automata_.is_cached());
  DirectEngine& engine = standby_.direct();
  if (event != nullptr && !compiled().is_event(*event, further) && !engine.finished()) [[unlikely]]
    return Errc::foreign_event;
  if (observation_.jitter != 0 && earliest <= latest)
    earliest = lesser(before_jitter(observation_, earliest, engine.now()), latest);
  if (event == nullptr) return engine.take(nullptr, earliest, latest);
  if (earliest != latest && switch_to_automata_for(earliest, latest)) [[unlikely]]
    return take_by_automata(event, earliest, latest);
  const auto names = direct::Names::of(*event, further);
  const Outcome outcome = engine.take(&names, earliest, latest);
  if (outcome != Verdict::inconclusive) [[unlikely]]
    return outcome == Errc::capacity ? fall_back(names, earliest, latest) : outcome;
  keep_for_automata(names, latest);
  return outcome;
}

inline void PropertyEngine::keep_for_automata(const direct::Names& names, Time instant) {
  if (standby_.mode == Mode::direct_alone) return;
  // It may wrap, and then the automata refuse it.
  const auto stamp = static_cast<Time>(static_cast<std::uint64_t>(instant) +
                                       static_cast<std::uint64_t>(standby_.backlog_shift));
  ++standby_.events;
  standby_.backlog.add({names.low, names.high, stamp, stamp});
  if (standby_.backlog.size() >= standby_.backlog_limit) [[unlikely]]
    review_backlog();
}

[[gnu::noinline]] TIMON_IMPL bool PropertyEngine::switch_to_automata_for(Time earliest,
                                                                         Time latest) {
  const bool taken =
      !finished() && check_stamp(now(), earliest, latest, max_span<Time>) == Errc::none;
  if (!taken || greater(earliest, now()) == latest) return false;
  if (standby_.automata_follow() && catch_up(&budget_)) return true;
  standby_.informative = true;
  return false;
}

[[gnu::noinline]] TIMON_IMPL void PropertyEngine::review_backlog() {
  TIMON_ASSERT(standby_.automata_follow());
  const Strategy& strategy = compiled().strategy;
  const Time stamp = standby_.backlog.inputs().back().latest;
  if (strategy.forgets && !strategy.looks_back && stamp > strategy.horizon) {
    const std::size_t before = standby_.missed_events();
    standby_.long_backlog.drop_before(stamp - strategy.horizon);
    standby_.backlog.drop_before(stamp - strategy.horizon);
    if (standby_.missed_events() != before) standby_.mode = Mode::direct_before_new_automata;
  }
  standby_.backlog_limit = greater(standby_.backlog_limit, 4 * standby_.backlog.size());
  if (standby_.backlog.size() < max_backlog / 4) return;
  standby_.backlog_limit = max_backlog;
  if (standby_.backlog.size() < max_backlog / 2) return;
  const bool will_fit = standby_.direct_will_fit(compiled(), now());
  const bool is_full = standby_.long_backlog.bytes() > compiled().max_pending_bytes();
  if (will_fit && (is_full || !standby_.keeps_long_backlog)) {
    standby_.enter(Mode::direct_alone, now());
  } else if (is_full) {
    catch_up();
  } else {
    standby_.keeps_long_backlog = true;
    standby_.long_backlog.append(standby_.backlog.inputs());
    standby_.backlog.clear();
  }
}

[[gnu::cold]] TIMON_IMPL Outcome PropertyEngine::fall_back(const direct::Names& names,
                                                           Time earliest, Time latest) {
  if (!standby_.automata_follow() || !catch_up()) return Errc::capacity;
  standby_.mode = Mode::automata_alone;
  standby_.engine.clear();
  const Event event = EventAccess::make(compiled().tag, names.low, names.high);
  return take_by_automata(&event, earliest, latest);
}

[[gnu::cold]] TIMON_IMPL bool PropertyEngine::catch_up(StepBudget* budget) {
  TIMON_ASSERT(standby_.automata_follow());
  const Time instant = now();
  bool ready = standby_.mode == Mode::direct_before_automata;
  if (const auto automata = ready ? Error{} : compiled().automata()) {
    use_automata(*automata);
    automata_.reset(0);
    ready = true;
  }
  ready = ready && standby_.update_automata(automata_, compiled().tag, instant, budget);
  TIMON_ASSERT(!ready || (automata_.now() == instant && !automata_.finished()));
  // The cache is asked first, so it must be off while the direct engine leads.
  if (!ready) automata_.take_over();
  standby_.enter(ready ? Mode::automata_before_direct : Mode::direct_alone, instant);
  return ready;
}

}  // namespace timon::detail
