#pragma once

#include <set>

// Making a `Suite`, and asking it how things stand.
namespace timon {
namespace detail {

inline constexpr std::size_t max_requirements = 100'000;

/// Whether there is an engine for all that is asked of one requirement.
[[gnu::cold]] inline Error check_engines(const Compiled& compiled, const Observation& observation,
                                         const SuiteOptions& options) {
  if (options.robustness && is_partial(observation))
    return fail(Errc::unsupported,
                {"robustness needs exact stamps, so it takes no latency, jitter or hidden events"});
  if (needs_automata(observation) || (compiled.held && is_partial(observation))) {
    if (const auto automata = automata_for_partial(compiled); !automata) return automata.error();
  }
  return options.robustness ? compiled.margin_program().error() : Error{};
}

/// Whether `compiled` has no channel, or one that goes with all that is asked.
[[gnu::cold]] inline Error check_channel_use(const Compiled& compiled, const SuiteOptions& options,
                                             bool with_values) {
  if (!compiled.options.channel) return {};
  if (with_values || options.robustness) {
    return fail(Errc::unsupported, {"Options::channel leaves open what happened, so there are no "
                                    "values or margins"});
  }
  if (!options.keep_going && !options.by_key) return {};
  return fail(Errc::unsupported,
              {"Options::channel cannot be combined with restarts (SuiteOptions::keep_going) or "
               "keys (SuiteOptions::by_key); leave one out"});
}

[[gnu::cold]] inline Error check_suite(std::span<const SuiteEntry> requirements,
                                       const SuiteOptions& options, bool with_values) {
  if (requirements.empty()) return fail(Errc::bad_input, {"a suite needs a requirement"});
  if (requirements.size() > max_requirements || options.max_instances >= no_id) {
    return fail(Errc::limit,
                {"a suite has a limit of 100,000 requirements and 2^32 - 2 instances"});
  }
  if (options.history != 0 && options.history < History::least_capacity) {
    return fail(Errc::bad_input, {"SuiteOptions::history must be 0 or at least 128"});
  }
  std::set<std::string_view> names;
  for (const auto& [name, property, observation] : requirements) {
    if (!names.insert(name).second) {
      return fail(Errc::bad_input, {"two requirements are called '", name, "'; rename one"});
    }
    if (property.ticks_per_second() != requirements[0].property.ticks_per_second()) {
      return fail(Errc::bad_input, {"the ticks of '", name, "' and '", requirements[0].name,
                                    "' differ; compile both with one Options::ticks_per_second"});
    }
    const Compiled& compiled = PropertyAccess::compiled(property);
    if (Error error = check_channel_use(compiled, options, with_values); error.code != Errc::none)
      return error;
    if (with_values && (!compiled.syntax || !observation.hidden.empty())) {
      return fail(Errc::unsupported, {"a ValueCallback needs formulas, and no hidden events"});
    }
    if (const Error error = check_engines(compiled, observation, options); error.code != Errc::none)
      return fail(error.code, {name, ": ", error.message});
    if (is_partial(observation) && (options.keep_going || options.by_key)) {
      return fail(
          Errc::unsupported,
          {"latency, jitter and hidden events cannot be combined with "
           "restarts (SuiteOptions::keep_going) or keys (SuiteOptions::by_key); leave one out"});
    }
  }
  return {};
}

}  // namespace detail

TIMON_IMPL Suite::Suite(std::unique_ptr<detail::SuiteCore> core) : core_{std::move(core)} {
  detail::SuiteCallbacks callbacks = std::exchange(core_->context.callbacks, {});
  initial_ = std::make_shared<const detail::SuiteCore>(*core_);
  core_->context.callbacks = std::move(callbacks);
  core_->announce_at_start();
}

TIMON_IMPL Suite::Suite(const Suite& other) { *this = other; }

TIMON_IMPL Suite& Suite::operator=(const Suite& other) {
  if (this == &other) return *this;
  TIMON_ASSERT(other.core_ != nullptr);
  if (initial_ == other.initial_) {
    core_->assign(*other.core_);
  } else {
    core_ = std::make_unique<detail::SuiteCore>(*other.core_);
    initial_ = other.initial_;
  }
  detail::SuiteCallbacks& callbacks = core_->context.callbacks;
  if (std::exchange(callbacks.are_internal, false)) {
    callbacks.on_finding = {};
    if (callbacks.on_value) callbacks.on_value = [](const ValueChange& /*change*/) {};
  }
  return *this;
}

TIMON_IMPL void Suite::reset() {
  detail::SuiteCallbacks callbacks = std::move(core_->context.callbacks);
  core_->assign(*initial_);
  core_->context.callbacks = std::move(callbacks);
  core_->announce_at_start();
}

TIMON_IMPL Error Suite::set_callbacks(FindingCallback callback, ValueCallback on_value) {
  if (core_->values.wanted() != (on_value != nullptr)) {
    return detail::fail(
        Errc::unsupported,
        {on_value ? "this suite works out no values; give make_suite a ValueCallback"
                  : "this suite works out values, which would be lost; give "
                    "set_callbacks a ValueCallback too"});
  }
  core_->context.callbacks = {std::move(callback), std::move(on_value)};
  return {};
}

TIMON_IMPL std::optional<Robustness> Suite::robustness(std::size_t requirement) const {
  if (!core_->margins.wanted() || requirement >= core_->context.requirements.size())
    return std::nullopt;
  return core_->margins.bounds(requirement, core_->now(), core_->is_closed());
}

TIMON_IMPL std::optional<Time> Suite::deadline() const {
  if (error() != Errc::none) return std::nullopt;
  const Time earliest = by_key() ? core_->keyed.deadline() : core_->unkeyed.deadline();
  return earliest == detail::end_of_time ? std::nullopt : std::optional{earliest};
}

TIMON_IMPL Standing detail::SuiteAccess::standing(const Suite& suite, std::size_t requirement) {
  const SuiteCore& core = *suite.core_;
  const auto id = static_cast<Id>(requirement);
  const SuiteEntry& entry = core.context.requirements[id];
  const Scoreboard& scores = core.context.scoreboard;
  Standing one{entry.name, entry.property, scores[id].verdict, scores.inputs(id),
               scores[id].violations};
  suite.by_key() ? core.keyed.complete(id, one) : core.unkeyed.complete(id, one);
  return one;
}

TIMON_IMPL std::vector<Standing> Suite::standings() const {
  std::vector<Standing> all;
  for (detail::Id id = 0; id < core_->context.requirements.size(); ++id) {
    all.push_back(detail::SuiteAccess::standing(*this, id));
    if (core_->coverage.wanted())
      all.back().coverage = core_->coverage.coverage(id, now(), core_->is_closed());
  }
  return all;
}

TIMON_IMPL std::optional<bool> Suite::is_open(std::size_t requirement) const {
  const detail::SuiteContext& context = core_->context;
  if (requirement >= context.requirements.size() || error() != Errc::none) return std::nullopt;
  const auto id = static_cast<detail::Id>(requirement);
  if (!context.scoreboard.is_open(id)) return false;
  if (context.obligations.knows(id))
    return context.obligations.is_any_open(id, now(), core_->is_closed());
  if (detail::PropertyAccess::compiled(context.requirements[id].property).syntax)
    return std::nullopt;
  if (by_key()) return core_->keyed.has_owing_state(id);
  const Monitor<Property> current = *monitor(id);
  return has_owing_state(detail::MonitorAccess::engine(current));
}

TIMON_IMPL void Suite::for_each_open(const FindingCallback& visit, std::size_t most_instances) {
  if (error() != Errc::none) return;
  core_->catch_up();
  core_->unkeyed.show_open(core_->now(), core_->is_closed(), visit);
  core_->keyed.show_open(core_->now(), core_->is_closed(), visit, most_instances);
}

TIMON_IMPL void Suite::flush_values() {
  if (error() == Errc::none) core_->values.catch_up(core_->now(), true, core_->is_closed());
}

TIMON_IMPL std::optional<Monitor<Property>> Suite::monitor(std::size_t requirement) const {
  if (by_key() || requirement >= core_->context.requirements.size()) return std::nullopt;
  core_->unkeyed.catch_up();
  return core_->unkeyed.monitor(static_cast<detail::Id>(requirement), core_->now());
}

TIMON_IMPL Result<Suite> make_suite(std::vector<SuiteEntry> requirements, FindingCallback callback,
                                    const SuiteOptions& options, ValueCallback on_value) {
  if (Error error = detail::check_suite(requirements, options, on_value != nullptr);
      error.code != Errc::none)
    return error;
  Suite suite = detail::SuiteAccess::wrap(std::make_unique<detail::SuiteCore>(
      std::move(requirements), options,
      detail::SuiteCallbacks{std::move(callback), std::move(on_value)}));
  if (suite.error() != Errc::none) return Error{suite.error(), describe(suite.error())};
  return suite;
}

}  // namespace timon
