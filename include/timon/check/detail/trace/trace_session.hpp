#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/check/detail/trace/conclusion.hpp"
#include "timon/check/detail/trace/resumption.hpp"

namespace timon::detail {

/// All that is behind a `Session`. Its parts refer to each other, so it never moves.
class TraceSession {
 public:
  TraceSession(std::shared_ptr<const PlanData> plan, std::string name, CheckListener listener)
      : core_{std::move(plan), Stamping::trace},
        announcer_{core_, std::move(name), std::move(listener)} {}
  TraceSession(const TraceSession&) = delete;
  TraceSession& operator=(const TraceSession&) = delete;
  ~TraceSession() = default;

  [[nodiscard]] const PlanData& plan() const { return *core_.plan; }
  [[nodiscard]] const Suite& suite() const { return *core_.suite; }
  [[nodiscard]] const Announcer& announcer() const { return announcer_; }
  [[nodiscard]] const std::optional<WideStamp>& wide_stamp() const { return feeder_->wide_stamp(); }
  [[nodiscard]] bool wants_more() const { return !is_over_ && feeder_->wants_more(); }

  /// Call it once, before all else.
  [[gnu::cold]] Error start() {
    if (plan().is_piece() && announcer_.wants_values()) {
      return fail(Errc::unsupported, {"CheckListener::on_values cannot be combined with "
                                      "CheckOptions::save or CheckOptions::resume"});
    }
    // A verdict that needs no input was announced by the run that saved.
    return start_monitors(!plan().resumed);
  }

  /// Goes on with another plan for the same spec, and a reader that starts again. What was said of
  /// the inputs so far stands, and is not said again.
  [[gnu::cold]] Error start_again(std::shared_ptr<const PlanData> other) {
    const std::uint64_t resumed_inputs = plan().resumed ? suite().inputs() : 0;
    if (suite().inputs() > resumed_inputs) announcer_.begin_replay();
    replayed_inputs_ = greater(replayed_inputs_, suite().inputs() - resumed_inputs);
    feeder_.reset();
    core_.plan = std::move(other);
    return start_monitors(false);
  }

  /// They refer to this.
  [[nodiscard]] TraceOptions trace_options() {
    TraceOptions options = plan().options.trace;
    options.name = announcer_.name();
    options.propositions.assign(suite().names().begin(), suite().names().end());
    options.time_unit = plan().options.time_unit;
    options.is_piece = plan().is_piece();
    options.negative_stamps = !plan().starts_at_zero() && !plan().is_piece();
    options.on_warning = [this](std::string_view warning) { announcer_.warn(warning); };
    options.gives_incomplete = [this](std::span<const std::string_view> awaited) {
      feeder_->starts().await(awaited);
      // Even an event that no requirement takes lets time pass for those of other keys.
      return feeder_->starts().is_any_ready() || feeder_->starts().has_had_event();
    };
    return options;
  }

  Error take(const TraceInput& input) {
    if (is_over_) return over();
    return !wants_more() || feeder_->take(input) ? Error{} : feeder_->error();
  }

  template <InputSource Reader>
  Error read(Reader& reader) {
    if (is_over_) return over();
    feeder_->expect_any_stamp();
    if (plan().options.trace.interactive) return feeder_->converse(reader);
    Error error = feeder_->replay(reader, replayed_inputs_);
    if (error.code == Errc::none) {
      announcer_.end_replay();
      error = feeder_->feed_all(reader);
    }
    return error.code == Errc::none ? error : with_constant_hint(std::move(error));
  }

  [[gnu::cold]] Result<CheckResult> finish() {
    if (std::exchange(is_over_, true)) return over();
    const CheckOptions& options = plan().options;
    note_likely_options(core_, *feeder_, announcer_);
    // A run that is saved goes on later, so its last row does not count yet.
    if (!options.save && (options.finish || plan().holds_values()))
      core_.suite->finish({.line = feeder_->last_line()});
    if (const Errc error = suite().error(); error != Errc::none)
      return fail(error, {place_text(announcer_.name(), feeder_->last_line()), describe(error)});

    std::vector<Standing> standings = announcer_.standings();
    feeder_->starts().complete(standings);
    CheckResult result = core_.result(standings);
    for (std::size_t k = 0; k < standings.size(); ++k) {
      RequirementResult& one = result.requirements[k];
      one.robustness = suite().robustness(k);
      if (options.latency)
        one.latencies = latencies_of(*suite().monitor(k), standings[k].property, core_.clock);
    }
    OpenListing{core_, announcer_, result}.run();
    warn_of_untested(result, announcer_);
    warn_of_lost_counts(result, suite(), announcer_);
    announcer_.conclude(standings, result);
    if (options.save) result.saved = saved();
    return result;
  }

 private:
  static Error over() { return fail(Errc::bad_input, {"the session is finished"}); }

  Error start_monitors(bool announces_at_once) {
    is_starting_silently_ = !announces_at_once;
    ValueCallback on_value;
    if (announcer_.wants_values())
      on_value = [this](const ValueChange& change) { announcer_.add_value(change); };
    const auto on_finding = [this](const Finding& finding) {
      if (!is_starting_silently_) announcer_.announce(finding);
    };
    Error error = core_.start(on_finding, std::move(on_value));
    is_starting_silently_ = false;
    if (error.code != Errc::none) return error;
    feeder_.emplace(core_, announcer_);
    if (!plan().resumed) return {};
    if (error = resume(*plan().resumed, core_); error.code != Errc::none)
      return cannot_resume(plan().options.resume->name, error);
    if (plan().resumed->gaps) feeder_->starts().resume(*plan().resumed->gaps);
    return {};
  }

  /// A table lacks a column for such a proposition.
  [[nodiscard, gnu::cold]] Error with_constant_hint(Error error) const {
    for (const std::string& name : suite().names()) {
      if (suite().inputs() == 0 && looks_like_constant(name) &&
          error.message.find("'" + name + "'") != Text::npos)
        error.message += "; " + constant_hint(name);
    }
    return error;
  }

  [[nodiscard]] Result<std::string> saved() {
    if (!announcer_.earlier().is_any_missed())
      return save(core_, feeder_->starts().gaps(), feeder_->rounding().last());
    return fail(Errc::unsupported, {"cannot save: the longer ticks miss a verdict of this run; "
                                    "narrow the wide interval, or give CheckOptions::resolution"});
  }

  SessionCore core_;
  Announcer announcer_;
  std::optional<Feeder> feeder_;  // For the present plan.
  std::uint64_t replayed_inputs_ = 0;
  bool is_starting_silently_ = false;
  bool is_over_ = false;
};

}  // namespace timon::detail
