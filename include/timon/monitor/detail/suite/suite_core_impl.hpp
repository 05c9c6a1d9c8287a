#pragma once

// The members of a `SuiteCore` that are not on the shortcut for a single requirement.
namespace timon::detail {

[[gnu::cold]] TIMON_IMPL SuiteCore::SuiteCore(std::vector<SuiteEntry> requirements,
                                              const SuiteOptions& options, SuiteCallbacks callbacks)
    : context{options, std::make_shared<const std::vector<SuiteEntry>>(std::move(requirements)),
              std::move(callbacks)} {
  for (const SuiteEntry& named : context.requirements) {
    const Compiled& compiled = PropertyAccess::compiled(named.property);
    takes_any_event_ &= !named.property.alphabet().exclusive() && compiled.allows_all_events();
    needs_exact_stamps_ |= compiled.held != nullptr;
    if (const auto& latency = named.observation.latency) {
      first_stamp_ = greater(first_stamp_, latency->earliest);
    }
  }
  const SignalTable& signals = context.sampling.sampler.table();
  needs_numbers_ = !signals.computed().empty() || (margins.wanted() && signals.slots() != 0);
  takes_any_event_ &= signals.slots() == 0 && !needs_numbers_;
  if (values.wanted()) values.start();
  if (margins.wanted()) margins.start();
  if (coverage.wanted()) coverage.start();
  if (options.obligations) context.obligations.start(context.requirements);
  if (options.pictures) context.record.start(context.sampling, context.requirements.size());
  if (options.by_key) {
    keyed.start();
  } else {
    unkeyed.start();
    prepare_shortcut();
  }
}

TIMON_IMPL SuiteCore& SuiteCore::operator=(const SuiteCore& other) = default;

TIMON_IMPL void SuiteCore::assign(const SuiteCore& other) {
  TIMON_ASSERT(context.entries == other.context.entries);
  *this = other;
  unkeyed.relink();
  keyed.relink();
}

TIMON_IMPL void SuiteCore::announce_at_start() {
  TIMON_ASSERT(context.scoreboard.inputs() == 0);
  for (Id id = 0; id < context.requirements.size(); ++id) {
    if (!context.scoreboard[id].closed) continue;
    context.options.by_key ? keyed.announce_at_start(id)
                           : announce(unkeyed.run(id), {}, context.callbacks.on_finding);
  }
}

TIMON_IMPL void SuiteCore::restore(Time now, Time first_stamp, bool closed, std::uint64_t inputs,
                                   std::vector<RequirementState> states) {
  leave_batches();
  now_ = now;
  first_stamp_ = first_stamp;
  closed_at_ = -1;
  if (closed) mark_closed();
  context.scoreboard = Scoreboard{states.size(), inputs};
  if (context.options.pictures) (context.record = {}).start(context.sampling, states.size());
  unkeyed.restore(std::move(states));
}

[[gnu::noinline]] TIMON_IMPL Outcome SuiteCore::take_sample(Time earliest, Time latest,
                                                            const Origin& origin) {
  SuiteSampling& sampling = context.sampling;
  Vector<double>* const memory = context.options.by_key
                                     ? sampling.memory(origin.key, context.options.max_instances)
                                     : &sampling.memory();
  if (memory == nullptr) context.scoreboard.fail(Errc::limit);
  if (memory == nullptr) return Errc::limit;
  if (!sampling.sampler.calculate(*memory)) return Errc::not_a_number;
  sampling.registers = sampling.sampler.registers();
  const std::span<const std::uint64_t> holds = sampling.sampler.holds();
  const Event event = EventAccess::make(alphabet_, holds[0]);
  Outcome outcome = Verdict::inconclusive;
  if (only_ != nullptr && earliest == latest && earliest >= now_ && earliest <= last_instant &&
      only_->is_event(event)) {
    step_only(holds[0], accept(earliest, earliest, origin).with(&event));
    outcome = context.scoreboard.outcome();
  } else {
    outcome = take(&holds, earliest, latest, origin);
  }
  if (outcome.ok()) sampling.sampler.remember(*memory);
  sampling.registers = nullptr;
  return outcome;
}

[[gnu::cold]] TIMON_IMPL Outcome SuiteCore::close(const Origin& origin) {
  if (finished() || is_closed() || context.scoreboard.inputs() == 0)
    return context.scoreboard.outcome();
  const std::uint64_t line = origin.line != 0 ? origin.line : context.scoreboard.inputs();
  leave_batches();
  mark_closed();
  unkeyed.close(now_, line);
  keyed.close(now_, line);
  return context.scoreboard.outcome();
}

[[gnu::noinline]] TIMON_IMPL Outcome SuiteCore::take(const std::span<const std::uint64_t>* holds,
                                                     Time earliest, Time latest,
                                                     const Origin& origin) {
  if (finished()) return context.scoreboard.outcome();
  if (const Errc error = check_stamp(now_, earliest, latest, max_span<Time>); error != Errc::none)
    return error;
  if (holds != nullptr && (latest < first_stamp_ || latest == closed_at_))
    return Errc::time_backwards;
  earliest = greater(earliest, now_);
  if (earliest != latest && needs_exact_stamps_) return Errc::unsupported;
  if (batched_.is_active() && take_between_batches(holds, {earliest, latest}, origin))
    return context.scoreboard.outcome();
  if (holds == nullptr) {
    context.router.clear();
  } else if (!context.router.route(*holds)) {
    return Errc::foreign_event;
  }
  const Step input = accept(earliest, latest, origin);
  if (values.wanted())
    values.step(input, holds != nullptr, context.options.by_key ? origin.key : "");
  if (holds != nullptr) measure(*holds, input, origin.key);
  if (holds != nullptr && context.obligations.wanted())
    watch_obligations(input, context.options.by_key ? origin.key : "");
  if (context.options.by_key) {
    keyed.advance(input);
    if (holds != nullptr) keyed.observe(input, origin.key);
  } else {
    unkeyed.step(input, holds != nullptr);
  }
  return context.scoreboard.outcome();
}

TIMON_IMPL Outcome SuiteCore::rebase(Time shift) {
  if (finished()) return context.scoreboard.outcome();
  for (const SuiteEntry& named : context.requirements) {
    if (shift < 0 || shift > greater<Time>(now_ - named.observation.jitter, 0)) {
      return Errc::time_backwards;
    }
  }
  leave_batches();
  unkeyed.rebase(now_, shift);
  keyed.rebase(now_, shift);
  values.rebase(now_, shift);
  margins.rebase(now_, shift);
  coverage.rebase(now_, shift);
  context.obligations.rebase(now_, shift);
  context.record.rebase(shift);
  closed_at_ = is_closed() ? now_ - shift : -1;
  now_ -= shift;
  first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
  return context.scoreboard.outcome();
}

[[gnu::noinline]] TIMON_IMPL std::size_t SuiteCore::observe_batch(Batch events,
                                                                  std::uint64_t first_line) {
  if (is_plain() && context.requirements.size() <= BatchedMonitors::max_requirements &&
      context.router.names().size() <= 64) {
    const Time before = context.scoreboard.inputs() == 0 ? events.front().instant : now_;
    end_shortcut();
    single_events_ = 0;
    const std::size_t taken = batched_.take(events, first_line);
    note_pauses(before, events.first(taken));
    now_ = events[taken - 1].instant;
    return taken;
  }
  std::size_t taken = 0;
  for (; taken < events.size() && !finished(); ++taken) {
    const std::array<std::uint64_t, 2> words{events[taken].names};
    const std::span<const std::uint64_t> holds{words};
    take(&holds, events[taken].instant, events[taken].instant, {.line = first_line + taken});
  }
  return taken;
}

TIMON_IMPL bool SuiteCore::take_between_batches(const std::span<const std::uint64_t>* holds,
                                                Between<Time> stamp, const Origin& origin) {
  constexpr unsigned most_in_a_row = 16;
  const unsigned count = single_events_ + 1;
  if (count > most_in_a_row || holds == nullptr || stamp.earliest != stamp.latest ||
      holds->size() != 2 || holds->back() != 0 ||
      static_cast<std::size_t>(std::bit_width(holds->front())) > context.router.names().size()) {
    leave_batches();
    return false;
  }
  const PlainEvent event{stamp.latest, holds->front()};
  observe_batch({&event, 1}, origin.line != 0 ? origin.line : context.scoreboard.inputs() + 1);
  single_events_ = count;
  return true;
}

TIMON_IMPL void SuiteCore::exclude(std::span<const Id> requirements) {
  leave_batches();
  end_shortcut();
  unkeyed.wake_all();
  if (coverage.wanted()) coverage.wake_all();
  context.router.exclude(requirements);
  context.sampling.follow_exclusions(context.router);
}

[[gnu::noinline]] TIMON_IMPL void SuiteCore::watch_obligations(const Step& input,
                                                               std::string_view key) {
  for (Id id = 0; id < context.requirements.size(); ++id) {
    const Event* const event = context.router.event_for(id);
    if (event == nullptr || !context.scoreboard.is_open(id)) continue;
    context.obligations.sweep(
        id, now_, [&](const std::string& watched) { return keyed.has_instance(id, watched); });
    context.obligations.step(id, key, input.with(event, context.router.further(id)));
  }
}

TIMON_IMPL void SuiteCore::leave_batches() {
  if (!batched_.is_active()) return;
  batched_.leave();
  prepare_shortcut();
}

TIMON_IMPL void SuiteCore::prepare_shortcut() {
  const Compiled& compiled = PropertyAccess::compiled(context.requirements[0].property);
  if (context.requirements.size() != 1 || first_stamp_ != 0 || compiled.further_words() != 0 ||
      !is_plain())
    return;
  alphabet_ = compiled.tag;
  if (!compiled.alphabet.exclusive() && compiled.alphabet.names().size() <= 64) only_ = &compiled;
  if (!compiled.allows_all_events() || needs_numbers_) return;
  shortcut_below_ = std::uint64_t{1} << lesser<std::size_t>(context.router.names().size(), 63);
}

}  // namespace timon::detail
