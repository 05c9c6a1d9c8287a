#include "check/check.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "check/labels.hpp"
#include "check/output.hpp"
#include "check/plan.hpp"
#include "check/refusals.hpp"
#include "check/resume.hpp"
#include "check/trace.hpp"

#include "common/console.hpp"

namespace cli {
namespace {

using timon::Errc;
using timon::TraceInput;

/// Hands the inputs of a trace to a suite.
class Feeder {
 public:
  /// The references must outlive this.
  Feeder(timon::Suite& suite, const CheckPlan& plan, const CheckArguments& arguments,
         TraceClock& clock, CheckOutput& output)
      : suite_{suite},
        plan_{plan},
        arguments_{arguments},
        clock_{clock},
        output_{output},
        context_{suite, clock, plan.resolution,
                 plan.requirements[0].property.alphabet().exclusive()},
        labels_{suite.names(), context_.has_letters} {}

  /// Up to the end of the trace, the last verdict or an error.
  template <timon::TraceReader Reader>
  [[gnu::hot, gnu::noinline]] timon::Error feed_all(Reader& reader) {
    while (wants_more()) {
      const TraceInput* const input = reader.next();
      if (input == nullptr) return reader.error();
      if (!feed(*input)) return error_;
    }
    return {};
  }

  /// The same, except that a line which is refused can be typed again.
  template <timon::TraceReader Reader>
  timon::Error converse(Reader& reader) {
    for (std::string last_complaint; wants_more();) {
      const TraceInput* const input = reader.next();
      if (input == nullptr) {
        const timon::Error& error = reader.error();
        // A reader that cannot go on repeats itself.
        if (error.code == Errc::none || error.message == last_complaint) return error;
        output_.warn(last_complaint = error.message);
      } else if (!feed_or_undo(*input)) {
        if (suite_.error() != Errc::none) return error_;
        output_.warn(error_.message);
      }
    }
    return {};
  }

 private:
  [[nodiscard]] bool wants_more() const { return !suite_.finished() && !output_.broken(); }

  /// False, with the reason in `error_`, if the input is refused.
  [[gnu::always_inline]] bool feed(const TraceInput& input) {
    if ((!has_clock_ || !input.others.empty()) && !prepare(input)) return false;
    const timon::Placement at = clock_.timeline.place(input);
    if (at.error != Errc::none) return refuse(at.error, input, misplacement);
    if (at.shift != 0) rebase(suite_, shifted_ = at.shift);
    const timon::Origin origin{input.key, input.line};
    const timon::Outcome outcome =
        input.is_tick ? suite_.advance(at.earliest, origin)
                      : suite_.observe(input.holds, timon::between(at.earliest, at.latest), origin);
    if (!outcome.ok()) return refuse(outcome.error(), input, refusal);
    if (arguments_.verbose) output_.show_states(suite_, input.line);
    return true;
  }

  [[gnu::noinline]] bool feed_or_undo(const TraceInput& input) {
    const TraceClock before = clock_;
    shifted_ = 0;
    if (feed(input)) return true;
    if (shifted_ == 0) clock_ = before;
    has_clock_ = false;
    return false;
  }

  /// The first stamp tells what stamps count. After a resumption, it must agree.
  bool set_clock(const TraceInput& input) {
    if (suite_.inputs() != 0) {
      const std::string complaint = other_kind(input, clock_);
      return complaint.empty() || fail(Errc::bad_input, input, complaint);
    }
    const auto scale = plan_.resolution.ticks_per_stamp(input.is_date);
    if (!scale) return fail(scale.error().code, input, scale.error().message);
    clock_.timeline = timon::Timeline{*scale, plan_.uncertainty};
    clock_.like = {.is_date = input.is_date, .zone = input.zone};
    return true;
  }

  /// Labels that no requirement uses may be slips.
  [[gnu::noinline]] bool prepare(const TraceInput& input) {
    if (!has_clock_ && !set_clock(input)) return false;
    has_clock_ = true;
    for (const std::string_view label : input.others) {
      if (arguments_.strict) return fail(Errc::bad_input, input, labels_.refusal(label));
      const std::string warning = labels_.warning(label);
      if (!warning.empty()) output_.warn(placed(input, "warning: " + warning));
    }
    return true;
  }

  [[gnu::cold, gnu::noinline]] bool refuse(Errc code, const TraceInput& input,
                                           decltype(&refusal) wording) {
    return fail(code, input, wording(code, input, context_));
  }

  bool fail(Errc code, const TraceInput& input, const std::string& message) {
    error_ = {code, placed(input, message)};
    return false;
  }

  [[nodiscard]] std::string placed(const TraceInput& input, const std::string& message) const {
    return timon::detail::fail_at({}, trace_name(arguments_), input.line, {message}).message;
  }

  timon::Suite& suite_;
  const CheckPlan& plan_;
  const CheckArguments& arguments_;
  TraceClock& clock_;
  CheckOutput& output_;
  RefusalContext context_;
  ForeignLabels labels_;
  bool has_clock_ = false;
  timon::Time shifted_ = 0;
  timon::Error error_;
};

/// The widest interval in the first block of a file, rounded up.
std::optional<WrittenTime> widest_stamp(const CheckArguments& arguments) {
  const auto source = file_size(arguments.trace) ? open_source(arguments.trace) : timon::Error{};
  if (!source) return std::nullopt;
  std::string block(std::size_t{1} << 16U, '\0');
  const auto length = (*source)(block);
  block.resize(length ? *length : 0);
  if (block.find('[') == std::string::npos) return std::nullopt;

  WrittenTime widest;
  with_reader(format_of(arguments), timon::text_source(std::move(block)), trace_options(arguments),
              [&](auto& reader) {
                while (const TraceInput* const input = reader.next()) {
                  if (input->earliest == input->latest) continue;
                  const std::uint64_t width = input->latest.whole - input->earliest.whole;
                  widest.value.whole = std::max({widest.value.whole, width, width + 1});
                  widest.unit = input->is_date ? timon::detail::nanoseconds_per_second : 0;
                }
              });
  return widest.is_zero() ? std::nullopt : std::optional{widest};
}

timon::Error read_trace(Feeder& feeder, timon::ByteSource source, const timon::Suite& suite,
                        const CheckArguments& arguments, ProgressLine& progress) {
  const timon::TraceFormat format = format_of(arguments);
  timon::TraceOptions options = trace_options(arguments);
  options.propositions.assign(suite.names().begin(), suite.names().end());
  options.interactive = is_typed(arguments.trace) && format == timon::TraceFormat::at;
  if (options.interactive) {
    timon::AtReader reader{prompting(std::move(source)), options};
    return feeder.converse(reader);
  }
  return with_reader(format, progress.following(std::move(source), arguments.trace), options,
                     [&](auto& reader) { return feeder.feed_all(reader); });
}

}  // namespace

int check(const PropertyArguments& property, const CheckArguments& arguments) {
  auto source = open_source(arguments.trace);
  if (!source) return report(source.error());
  const auto saved = checkpoint_to_resume(arguments);
  if (!saved) return report(saved.error());
  const std::optional<WrittenTime> widest = *saved ? widest_of(**saved) : widest_stamp(arguments);
  const auto plan = plan_check(property, arguments, widest);
  if (!plan) return report(plan.error());

  TraceClock clock{plan->resolution};
  ProgressLine progress;
  CheckOutput output{arguments,
                     clock,
                     progress,
                     trace_name(arguments),
                     plan->requirements.size(),
                     !property.spec.empty()};
  // A verdict that needs no input was announced by the first run.
  const auto announce = [&](const timon::Finding& finding) {
    if (!*saved || finding.line != 0) output.announce(finding);
  };
  auto suite = timon::make_suite(plan->requirements, announce, plan->options);
  if (!suite) return report(suite.error());
  const timon::Status resumed = *saved ? resume(**saved, *plan, *suite, clock) : timon::Done{};
  if (!resumed) return report(about_file(arguments.resume, resumed.error()));

  if (!suite->finished()) {
    Feeder feeder{*suite, *plan, arguments, clock, output};
    const timon::Error error = read_trace(feeder, std::move(*source), *suite, arguments, progress);
    progress.erase();
    if (error.code != Errc::none) return report(error);
  }
  // The state is written last, so that a run which fails can be repeated.
  const int status = output.conclude(*suite);
  if (arguments.save.empty() || status != exit_status(suite->verdict())) return status;
  const timon::Status written = save(arguments.save, widest, *suite, clock);
  return written ? status : report(written.error());
}

}  // namespace cli
