#pragma once

#include <algorithm>
#include <vector>

#include "timon/check/detail/result/phrases.hpp"
#include "timon/check/detail/session/session_core.hpp"
#include "timon/check/output.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/harness/detail/bindings.hpp"
#include "timon/harness/detail/checker_plan.hpp"

// The members of a `Checker`.
namespace timon {
namespace detail {

/// It is a value, but its session calls it: a copy needs `listen`.
class CheckerCore {
 public:
  /// What a reset forgets, besides the session and the raised events.
  struct Run {
    Error error{};
    bool takes_samples = true;  ///< No error has ended the run.
    std::uint64_t samples = 0;
  };

  Run run;
  Error setup_error;  ///< The first that a new checker with the same bindings would have too.
  std::optional<SessionCore> session;
  std::optional<Bindings> bindings;
  std::vector<bool> may_be_untriggered;
  std::function<void(std::string_view)> on_violation;

  /// `file` is for messages.
  [[gnu::cold]] CheckerCore(const Result<Spec>& spec, std::string_view file,
                            const CheckerOptions& options)
      : on_violation{options.on_violation} {
    if (!set_up(spec.error()) || !set_up(start(*spec, file, options))) return;
    may_be_untriggered.resize(spec->requirements.size());
    unbind();
  }

  void listen() {
    if (has_suite()) session->listen(recorder());
  }

  void reset() {
    run = {setup_error, is_set_up()};
    if (!has_suite()) return;
    bindings->lower_events();
    session->reset();
  }

  void unbind() {
    bindings.emplace(SuiteAccess::core(suite()).context.sampling.sampler.table(),
                     session->plan->holds_values());
  }

  [[nodiscard]] bool is_set_up() const { return setup_error.code == Errc::none; }
  [[nodiscard]] bool has_suite() const { return session && session->suite; }

  Suite& suite() { return *session->suite; }

  /// False if `result` is an error.
  bool set_up(const Error& result) {
    if (result.code == Errc::none) return true;
    TIMON_ASSERT(is_set_up());
    end_run_if(setup_error = result);
    return false;
  }

  /// If `result` is an error, it takes no sample until a reset.
  void end_run_if(const Error& result) {
    if (result.code == Errc::none) return;
    refuse(result);
    run.takes_samples = false;
  }

  [[gnu::cold, gnu::noinline]] Outcome refuse(const Error& problem) {
    if (run.error.code == Errc::none) run.error = problem;
    return problem.code;
  }

  /// Of an input at `instant`.
  [[gnu::cold, gnu::noinline]] Outcome refuse(Errc code, Time instant) {
    const bool is_value = code == Errc::bad_value || code == Errc::not_a_number;
    return refuse(fail(code, {"at ", session->clock.text(instant), ": ",
                              is_value ? refusal(suite()).message : Text{describe(code)}}));
  }

  /// Callers keep to one unit, so the divisions are done once.
  [[gnu::always_inline]] Ticks in_ticks(Time count, Time numerator, Time denominator) {
    if (numerator != numerator_ || denominator != denominator_) [[unlikely]]
      learn_unit(numerator, denominator);
    if (count >= 0 && count <= most_count_) [[likely]]
      return {count * factor_};
    if (numerator == 0)
      return ticks_per_integer_ == 0 ? Ticks{0, Errc::no_time_unit}
                                     : rescale(count, ticks_per_integer_, 1);
    if (ticks_per_second_ == 0) return {0, Errc::no_time_unit};
    return ticks_per_second_ > end_of_time / numerator
               ? Ticks{0, Errc::overflow}
               : rescale(count, ticks_per_second_ * numerator, denominator);
  }

  [[gnu::cold]] Outcome refuse_time(Errc code) {
    if (code != Errc::no_time_unit)
      return refuse(fail(code, {"a time is refused: ", describe(code)}));
    return refuse(
        fail(code, {ticks_per_second_ != 0 ? "a bare integer is no time, as the bounds have units; "
                                             "give a duration, or CheckerOptions::ticks_per_second"
                                           : "a duration is no time, as the bounds have no unit; "
                                             "give an integer, or CheckerOptions::time_unit"}));
  }

  /// What is not seen before a later input, or the end.
  void conclude() {
    if (run.takes_samples && session->plan->holds_values() &&
        !suite().finish({.line = Origin::no_line}).ok())
      refuse(suite().error(), suite().now());
  }

  /// Why nothing, or not all, was tested. Empty if there is no such reason.
  [[nodiscard]] std::string_view omission() const {
    if (run.samples == 0) return "no sample was taken";
    return bindings->has_raised() ? "an event was raised, but no sample followed" : "";
  }

  /// The last stamp that is not after `instant`. Plain bounds with decimals make ticks finer than
  /// the integers that `sample` takes.
  [[nodiscard]] Time as_stamp(Time instant) const {
    return instant / greater<Time>(ticks_per_integer_, 1);
  }

 private:
  Error start(const Spec& spec, std::string_view file, const CheckerOptions& options) {
    const BoundKinds bounds{spec};
    const bool has_rate = options.ticks_per_second != 0;
    CheckOptions checking{.keep_going = options.keep_going, .robustness = options.robustness};
    // A unit that no bound needs must not bear on the ticks, but a slip in it is still refused.
    if (bounds.has_numbers || TimeUnit::named(options.time_unit).seconds == 0)
      checking.time_unit = options.time_unit;
    if (has_rate) checking.resolution = concat({signed_digits(options.ticks_per_second), "Hz"});
    InputTraits traits{TickRule::nanoseconds, options.semantics};
    // Without any bound, the samples may still come with durations.
    if (!bounds.has_numbers) traits.widest = WrittenTime{{1}, 1};

    auto plan = plan_check(spec, checking, traits);
    if (!plan) {
      const bool has_place = plan.error().message.starts_with(file);
      return in_checker_words(fail(
          plan.error().code, {has_place ? "" : file, has_place ? "" : ": ", plan.error().message}));
    }
    const Resolution& resolution = (*plan)->resolution;
    ticks_per_second_ = resolution.ticks_per_second;
    // A bare integer is a time wherever there is no doubt what it counts.
    if (ticks_per_second_ == 0) ticks_per_integer_ = resolution.ticks_per_unit;
    if (has_rate || (!bounds.has_numbers && !bounds.has_units)) ticks_per_integer_ = 1;
    return session.emplace(std::move(*plan), Stamping::ticks).start(recorder());
  }

  FindingCallback recorder() {
    return [this](const Finding& finding) { record(finding); };
  }

  void learn_unit(Time numerator, Time denominator) {
    numerator_ = numerator;
    denominator_ = denominator;
    const bool fits = numerator != 0 && ticks_per_second_ <= end_of_time / numerator &&
                      ticks_per_second_ * numerator % denominator == 0;
    factor_ = numerator == 0 ? ticks_per_integer_
              : fits         ? ticks_per_second_ * numerator / denominator
                             : 0;
    most_count_ = factor_ == 0 ? -1 : end_of_time / factor_;
  }

  [[gnu::cold]] void record(const Finding& finding) {
    if (finding.verdict != Verdict::violated || (!session->has_room_for(finding) && !on_violation))
      return;
    const CheckFinding found =
        session->record(finding, explain(finding, session->clock.spelling()));
    if (on_violation) on_violation(to_string(found));
  }

  Time ticks_per_second_ = 0;
  Time ticks_per_integer_ = 0;  // 0 if a bare integer is refused.
  // The last unit of time, and how to turn up to `most_count_` of it into ticks.
  Time numerator_ = -1;
  Time denominator_ = 0;
  Time factor_ = 0;
  Time most_count_ = -1;
};

/// For a requirement that is not violated.
inline std::string tested_text(const RequirementResult& one) {
  if (one.verdict != Verdict::inconclusive) return describe(one.verdict);
  if (!one.triggers) return "not violated";
  const bool has_suspects = *one.triggers == 0 && !one.unseen.empty();
  return triggers_text(one) + (has_suspects ? "; never true: " + joined(one.unseen, ", ") : "");
}

}  // namespace detail

TIMON_IMPL Checker::Checker(const std::string& spec_file, const CheckerOptions& options)
    : core_{new detail::CheckerCore{Spec::of_file(spec_file), spec_file, options}} {}

TIMON_IMPL Checker Checker::of_text(std::string_view spec, const CheckerOptions& options) {
  return Checker{new detail::CheckerCore{Spec::of_text(spec), "<spec>", options}};
}

TIMON_IMPL Checker::Checker(const Checker& other) : core_{nullptr} { *this = other; }

TIMON_IMPL Checker& Checker::operator=(const Checker& other) {
  if (this == &other) return *this;
  TIMON_ASSERT(other.core_ != nullptr);
  if (core_ == nullptr) {
    core_ = new detail::CheckerCore{*other.core_};
  } else {
    *core_ = *other.core_;
  }
  core_->listen();
  return *this;
}

TIMON_IMPL Checker::~Checker() { delete core_; }

TIMON_IMPL void Checker::reset() { core_->reset(); }

TIMON_IMPL Checker& Checker::on_violation(std::function<void(std::string_view)> callback) {
  core_->on_violation = std::move(callback);
  return *this;
}

TIMON_IMPL Checker& Checker::unbind() {
  if (!core_->is_set_up()) return *this;
  if (core_->bindings->has_raised())
    core_->end_run_if(detail::fail(
        Errc::bad_value, {"unbind would lose an event that is raised; raise it after binding"}));
  core_->unbind();
  return *this;
}

TIMON_IMPL Checker& Checker::bind_source(std::string_view name, detail::ValueSource source,
                                         std::initializer_list<std::string_view> labels) {
  if (core_->is_set_up()) core_->set_up(core_->bindings->bind(name, std::move(source), labels));
  return *this;
}

TIMON_IMPL Checker& Checker::raise(std::string_view name) {
  if (core_->run.takes_samples) core_->end_run_if(core_->bindings->raise(name));
  return *this;
}

TIMON_IMPL Checker& Checker::allow_untriggered(std::string_view requirement) {
  if (!core_->is_set_up()) return *this;
  const std::vector<SuiteEntry>& all = core_->session->plan->requirements;
  detail::NearestName nearest{requirement};
  for (std::size_t k = 0; k < all.size(); ++k) {
    nearest.offer(all[k].name);
    if (requirement.empty() || requirement == all[k].name) core_->may_be_untriggered[k] = true;
  }
  if (!requirement.empty() && std::ranges::count(all, requirement, &SuiteEntry::name) == 0)
    core_->set_up(
        detail::fail(Errc::bad_input,
                     {"'", detail::excerpt(requirement),
                      "' is no requirement of the spec; the nearest is '", nearest.name(), "'"}));
  return *this;
}

TIMON_IMPL Outcome Checker::take(const GivenTime& instant, bool is_sample) {
  detail::CheckerCore& core = *core_;
  if (core.run.takes_samples && !core.bindings->is_complete()) [[unlikely]]
    core.end_run_if(core.bindings->incompleteness());
  if (!core.run.takes_samples) return core.run.error.code;
  const detail::Ticks at =
      instant.count.error != Errc::none
          ? instant.count
          : core.in_ticks(instant.count.count, instant.numerator, instant.denominator);
  if (at.error != Errc::none) return core.refuse_time(at.error);
  detail::SuiteCore& suite = detail::SuiteAccess::core(core.suite());
  constexpr Origin origin{.line = Origin::no_line};
  const Outcome outcome = !is_sample || suite.finished()
                              ? suite.take(nullptr, at.count, at.count, origin)
                          : core.bindings->read(suite.context.sampling.sampler)
                              ? suite.take_sample(at.count, at.count, origin)
                              : Errc::bad_value;
  if (!outcome.ok()) return core.refuse(outcome.error(), at.count);
  if (is_sample) core.bindings->lower_events();
  core.run.samples += is_sample ? 1 : 0;
  return outcome;
}

TIMON_IMPL std::optional<Time> Checker::deadline() const {
  const auto deadline = core_->run.takes_samples ? core_->suite().deadline() : std::nullopt;
  return deadline ? std::optional{core_->as_stamp(*deadline)} : std::nullopt;
}

TIMON_IMPL const Error& Checker::error() const { return core_->run.error; }
TIMON_IMPL const Suite* Checker::suite() const {
  return core_->has_suite() ? &core_->suite() : nullptr;
}

TIMON_IMPL bool Checker::holds() const {
  core_->conclude();
  if (error().code != Errc::none || !core_->omission().empty() ||
      core_->suite().verdict() == Verdict::violated)
    return false;
  const std::vector<Standing> standings = core_->suite().standings();
  for (std::size_t k = 0; k < standings.size(); ++k) {
    if (is_vacuous(standings[k]) && !core_->may_be_untriggered[k]) return false;
  }
  return true;
}

TIMON_IMPL std::string Checker::summary() const {
  core_->conclude();
  std::string text;
  const auto add = [&](std::initializer_list<std::string_view> parts) {
    text.append(detail::concat(parts)).push_back('\n');
  };
  if (error().code != Errc::none) add({"error: ", error().message});
  if (!core_->run.takes_samples) return text;
  if (!core_->omission().empty()) add({core_->omission()});
  const CheckResult result = core_->session->result(core_->suite().standings());
  for (const CheckFinding& violation : result.findings) add({to_string(violation)});
  for (std::size_t k = 0; k < result.requirements.size(); ++k) {
    const RequirementResult& one = result.requirements[k];
    if (one.violations > 1)
      add({one.name, ": ", detail::digits(one.violations), " violations in all"});
    if (one.violations == 0)
      add({one.name, ": ", detail::tested_text(one),
           one.is_vacuous && core_->may_be_untriggered[k] ? " (allowed)" : ""});
  }
  return text;
}

TIMON_IMPL Robustness Checker::robustness() const {
  if (error().code != Errc::none) return {};
  Robustness least{detail::infinite, detail::infinite};
  for (std::size_t k = 0; k < core_->may_be_untriggered.size(); ++k) {
    const Robustness own = core_->suite().robustness(k).value_or(Robustness{});
    least = {std::min(least.least, own.least), std::min(least.most, own.most)};
  }
  return least;
}

}  // namespace timon
