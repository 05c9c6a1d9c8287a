#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "timon/check/detail/file/formats.hpp"
#include "timon/check/detail/plan/planning.hpp"
#include "timon/check/detail/trace/trace_session.hpp"

// The functions of timon/check/check.hpp.
namespace timon {
namespace detail {

/// Reads one trace into a session, and changes its plan where the trace calls for that.
///
/// Ticks start as short as the bounds allow, so that stamps stay exact. Only when an interval
/// arrives that spans too many of them is the trace read again with longer ones. A verdict thus
/// never depends on inputs after it, and a file and a pipe agree.
class TraceReading {
 public:
  /// Both must outlive this.
  TraceReading(TraceSession& session, const TraceSource& trace)
      : session_{session}, trace_{trace}, options_{session.trace_options()} {}

  /// The format is settled after the plan, so that a mistake in the spec shows before a pipe has
  /// sent anything.
  Error run() {
    if (!session_.wants_more()) return {};
    const auto format = settle_format(trace_, session_.plan().options, options_);
    if (!format) return format.error();
    if (Error error = suit_plan_to(*format); error.code != Errc::none) return error;
    while (true) {
      Error error = read(*format);
      if (error.code == Errc::none) return error;
      const std::shared_ptr<const PlanData> roomier = plan_for_wide_stamp();
      if (!roomier && session_.suite().inputs() == 0 && !options_.interactive)
        error.message += format_advice(trace_, *format, session_.plan().options, options_);
      if (!roomier || !trace_.rewind()) return error;
      session_.announcer().warn(
          concat({place_text(trace_.name, session_.wide_stamp()->line),
                  "warning: this interval needs ticks of ", roomier->resolution.text(),
                  "; a stamp between two of them counts as uncertain, which can hide a verdict"}));
      if (error = session_.start_again(roomier); error.code != Errc::none) return error;
    }
  }

 private:
  Error suit_plan_to(TraceFormat format) {
    const PlanData& plan = session_.plan();
    const bool is_waveform = format == TraceFormat::vcd;
    if (is_waveform == plan.is_for_waveform()) return {};
    const auto suited = plan_check(plan.spec, plan.options, traits_of(is_waveform, plan.options));
    return suited ? session_.start_again(*suited) : suited.error();
  }

  Error read(TraceFormat format) {
    if (session_.suite().finished()) return {};
    if (format == TraceFormat::csv) {
      CsvReader reader{trace_.read, options_};
      return session_.read(reader);
    }
    const auto open = reader_for(format, session_.plan().options);
    if (!open) return fail(open.error().code, {trace_.name, ": ", open.error().message});
    AnyReader reader = (*open)(trace_.read, options_);
    return session_.read(reader);
  }

  /// Null if no such stamp ended the reading, or the ticks are settled or can be no longer.
  [[nodiscard]] std::shared_ptr<const PlanData> plan_for_wide_stamp() const {
    const PlanData& plan = session_.plan();
    const std::optional<WideStamp>& stamp = session_.wide_stamp();
    if (!stamp || plan.resumed || options_.interactive || session_.announcer().wants_values() ||
        (plan.traits.widest && stamp->width.value <= plan.traits.widest->value))
      return nullptr;
    InputTraits traits = plan.traits;
    traits.widest = stamp->width;
    const auto roomier = plan_check(plan.spec, plan.options, traits);
    return roomier && (*roomier)->resolution != plan.resolution ? *roomier : nullptr;
  }

  TraceSession& session_;
  const TraceSource& trace_;
  TraceOptions options_;
};

}  // namespace detail

TIMON_IMPL Result<CheckResult> check(const Plan& plan, const TraceSource& trace,
                                     const CheckListener& listener) {
  auto session = Session::start(plan, trace.name, listener);
  if (!session) return session.error();
  const Error error = detail::TraceReading{detail::SessionAccess::inside(*session), trace}.run();
  return error.code == Errc::none ? session->finish() : error;
}

TIMON_IMPL Result<CheckResult> check(const Spec& spec, const TraceSource& trace,
                                     const CheckOptions& options, const CheckListener& listener) {
  const bool is_waveform =
      options.format ? options.format == TraceFormat::vcd : trace.name.ends_with(".vcd");
  auto data = detail::plan_check(spec, options, detail::traits_of(is_waveform, options));
  if (!data) return data.error();
  return check(detail::PlanAccess::wrap(std::move(*data)), trace, listener);
}

}  // namespace timon
