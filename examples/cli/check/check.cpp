#include "check/check.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "check/feeder.hpp"
#include "check/resume.hpp"
#include "common/console.hpp"

namespace cli {
namespace {

using timon::Errc;

/// The values of a VCD file are held, unless a clock samples them.
void suit_to_dump(PropertyArguments& property, const CheckArguments& arguments, bool is_dump) {
  property.has_fine_stamps = is_dump;
  property.usual_semantics =
      is_dump && arguments.clock.empty() ? std::optional{timon::Semantics::held} : std::nullopt;
}

/// One run of `timon check`.
///
/// Ticks start as short as the bounds allow, so that stamps stay exact. Only when an interval
/// arrives that spans too many of them is the trace read again with longer ones. A verdict thus
/// never depends on inputs after it, and a file and a pipe agree.
class Check {
 public:
  /// The references must outlive this.
  Check(const WrittenSources& written, PropertyArguments property, const CheckArguments& arguments,
        const std::optional<Checkpoint>& saved, timon::TraceOptions options, CheckPlan plan)
      : written_{written},
        property_{std::move(property)},
        arguments_{arguments},
        saved_{saved},
        widest_{widest_of(saved)},
        options_{std::move(options)},
        plan_{std::move(plan)},
        clock_{plan_.resolution, property_.time_unit, arguments.is_piece()},
        output_{arguments,
                clock_,
                progress_,
                trace_name(arguments),
                plan_.requirements.size(),
                !property_.spec.empty()} {}

  /// Returns the exit status.
  int run(const std::shared_ptr<InputFile>& trace) {
    for (std::uint64_t read_before = 0;;) {
      auto suite = start_suite();
      if (!suite) return report(suite.error());
      if (!format_ && !suite->finished()) {
        const timon::Result<bool> is_replanned = meet(trace, *suite);
        if (!is_replanned) return report(is_replanned.error());
        if (*is_replanned) continue;
      }
      Feeder feeder{*suite, plan_, arguments_, clock_, output_};
      timon::Error error = read(trace, feeder, *suite, read_before);
      if (error.code == Errc::none) error = feeder.end();
      progress_.erase();
      if (error.code == Errc::none) return conclude(*suite);
      auto roomier = feeder.wide_stamp() ? plan_for(*feeder.wide_stamp()) : std::nullopt;
      if (!roomier && format_ && suite->inputs() == 0 && !is_typed(arguments_.trace))
        error.message += format_advice(trace, *format_, options_);
      if (!roomier || !trace->rewind()) return report(error);

      output_.warn(
          concat({feeder.wide_stamp()->place, "warning: this interval needs ticks of ",
                  roomier->resolution.text(),
                  "; a stamp between two of them counts as uncertain, which can hide a verdict"}));
      output_.begin_replay(*suite);
      read_before = std::max(read_before, suite->inputs());
      widest_ = feeder.wide_stamp()->width;
      adopt(std::move(*roomier));
    }
  }

 private:
  void adopt(CheckPlan plan) {
    plan_ = std::move(plan);
    clock_ = TraceClock{plan_.resolution, property_.time_unit, arguments_.is_piece()};
  }

  /// Settles the format. That comes after the plan, so that a mistake in the property shows before
  /// a pipe has sent anything. True if the format needs another plan.
  timon::Result<bool> meet(const std::shared_ptr<InputFile>& trace, const timon::Suite& suite) {
    options_.propositions.assign(suite.names().begin(), suite.names().end());
    options_.on_warning = [this](std::string_view warning) { output_.warn(warning); };
    const bool is_prompted = is_typed(arguments_.trace) && !named_format(arguments_);
    const auto format =
        is_prompted ? timon::TraceFormat::at : settle_format(trace, arguments_, options_);
    if (!format) return format.error();
    format_ = *format;
    options_.interactive = is_interactive();
    if ((format_ == timon::TraceFormat::vcd) == property_.has_fine_stamps) return false;
    suit_to_dump(property_, arguments_, format_ == timon::TraceFormat::vcd);
    auto plan = plan_check(written_, property_, arguments_, widest_, false);
    if (!plan) return plan.error();
    adopt(std::move(*plan));
    is_replanned_ = true;
    return true;
  }

  timon::Result<timon::Suite> start_suite() {
    // A verdict that needs no input was announced by the run that saved, or for the first plan.
    const auto announce = [this](const timon::Finding& finding) {
      if ((!saved_ && !is_replanned_) || finding.line != 0) output_.announce(finding);
    };
    timon::ValueCallback on_value;
    if (!arguments_.values.empty())
      on_value = [this](const timon::ValueChange& change) { output_.add_value(change); };
    auto suite = timon::make_suite(plan_.requirements, announce, plan_.options, on_value);
    if (!suite || !saved_) return suite;
    const timon::Status resumed = resume(*saved_, plan_, *suite, clock_);
    if (!resumed) return about_file(arguments_.resume, resumed.error());
    return suite;
  }

  timon::Error read(const std::shared_ptr<InputFile>& trace, Feeder& feeder,
                    const timon::Suite& suite, std::uint64_t read_before) {
    if (suite.finished()) return {};
    if (options_.interactive) {
      AnyReader reader{prompting(bytes_of(trace)), options_};
      return feeder.converse(reader);
    }
    return with_reader(*format_, progress_.following(bytes_of(trace), arguments_.trace), options_,
                       [&](auto& reader) {
                         if (timon::Error error = feeder.replay(reader, read_before);
                             error.code != Errc::none)
                           return error;
                         output_.end_replay(suite);
                         return feeder.feed_all(reader);
                       });
  }

  [[nodiscard]] bool is_interactive() const {
    return is_typed(arguments_.trace) && format_ == timon::TraceFormat::at;
  }

  /// Empty if the ticks are settled, or can be no longer.
  [[nodiscard]] std::optional<CheckPlan> plan_for(const WideStamp& stamp) const {
    if (saved_ || is_interactive() || !arguments_.values.empty() ||
        (widest_ && stamp.width.value <= widest_->value))
      return std::nullopt;
    auto plan = plan_check(written_, property_, arguments_, stamp.width, false);
    if (!plan || plan->resolution == plan_.resolution) return std::nullopt;
    return std::move(*plan);
  }

  /// The state is written last, so that a run which fails can be repeated.
  int conclude(timon::Suite& suite) {
    if (format_ == timon::TraceFormat::vcd && !plan_.resolution.reads_dates &&
        clock_.like.unit != timon::Decimal{})
      output_.warn(concat({"note: the bounds have no unit, so they count ", clock_.unit(),
                           ", as the stamps of this file do"}));
    const int status = output_.conclude(suite);
    if (arguments_.save.empty() || status != output_.status_of(output_.results(suite)))
      return status;
    if (!output_.is_all_in_suite()) {
      return report(
          fail(Errc::unsupported, {arguments_.save,
                                   ": cannot save: the longer ticks miss a verdict of this run; "
                                   "narrow the wide interval, or give --resolution"}));
    }
    const timon::Status written = save(arguments_.save, widest_, suite, clock_);
    return written ? status : report(written.error());
  }

  const WrittenSources& written_;
  PropertyArguments property_;
  const CheckArguments& arguments_;
  const std::optional<Checkpoint>& saved_;
  std::optional<WrittenTime> widest_;  ///< The interval for which `plan_` has room.
  timon::TraceOptions options_;
  std::optional<timon::TraceFormat> format_;
  bool is_replanned_ = false;
  CheckPlan plan_;
  TraceClock clock_;
  ProgressLine progress_;
  CheckOutput output_;
};

}  // namespace

int check(const PropertyArguments& property, const CheckArguments& arguments) {
  const auto trace = open_input(arguments.trace);
  if (!trace) return report(trace.error());
  const auto saved = checkpoint_to_resume(arguments);
  if (!saved) return report(saved.error());
  const auto written = read_written(property);
  if (!written) return report(written.error());
  auto options = trace_options(property, arguments);
  if (!options) return report(options.error());
  PropertyArguments suited = property;
  suit_to_dump(
      suited, arguments,
      arguments.format.empty() ? arguments.trace.ends_with(".vcd") : arguments.format == "vcd");
  auto plan = plan_check(*written, suited, arguments, widest_of(*saved), true);
  if (!plan) return report(plan.error());
  return Check{*written, std::move(suited),   arguments,
               *saved,   std::move(*options), std::move(*plan)}
      .run(*trace);
}

}  // namespace cli
