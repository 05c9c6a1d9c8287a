#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/check/detail/reader/any_reader.hpp"
#include "timon/check/detail/trace/announcer.hpp"
#include "timon/check/detail/trace/foreign_labels.hpp"
#include "timon/check/detail/trace/late_starts.hpp"
#include "timon/check/detail/trace/refusals.hpp"
#include "timon/check/detail/trace/stamp_rounding.hpp"
#include "timon/io/batch.hpp"

namespace timon::detail {

/// An interval that spans more ticks than a monitor takes.
struct WideStamp {
  WrittenTime width;  ///< Rounded up.
  std::uint64_t line = 0;
};

/// Places the inputs of a trace in time, and hands them to the suite of a session. A method that
/// yields false has refused an input, and `error()` tells why.
class Feeder {
 public:
  /// Both must outlive this, and `core` must keep its plan and suite.
  Feeder(SessionCore& core, Announcer& announcer)
      : core_{core},
        suite_{*core.suite},
        plan_{*core.plan},
        announcer_{announcer},
        labels_{suite_.names(), plan_.requirements[0].property.alphabet().exclusive()},
        starts_{plan_.requirements, !plan_.options.trace.dbc.empty()},
        rounding_{plan_.resumed ? plan_.resumed->last_of_doubles : std::nullopt} {}

  [[nodiscard]] const Error& error() const { return error_; }
  /// Set if that is what the last refusal was about.
  [[nodiscard]] const std::optional<WideStamp>& wide_stamp() const { return wide_stamp_; }
  [[nodiscard]] std::uint64_t last_line() const { return last_line_; }
  /// Whether the rows are values, and not named events, samples of a clock or counted.
  [[nodiscard]] bool has_only_values() const { return has_only_values_; }
  LateStarts& starts() { return starts_; }
  [[nodiscard]] const StampRounding& rounding() const { return rounding_; }

  [[nodiscard]] bool wants_more() const { return !suite_.finished() && !announcer_.has_said_all(); }

  /// An input that is refused changes nothing, unless the suite then has an error.
  [[gnu::noinline]] bool take(const TraceInput& input) {
    const Timeline before = core_.clock.timeline;
    shifted_ = false;
    if (feed(input)) return true;
    if (!shifted_) core_.clock.timeline = before;
    expect_any_stamp();
    return false;
  }

  /// The next stamp may come from another reader, so its kind is checked.
  void expect_any_stamp() {
    has_clock_ = is_routine_ = false;
    starts_.expect_any_gaps();
  }

  /// Takes the first `inputs`, which other monitors have had.
  template <InputSource Reader>
  [[gnu::cold]] Error replay(Reader& reader, std::uint64_t inputs) {
    // Every verdict may then be out before the suite has them all, and a batch would run past that.
    if (inputs != 0) next_batch_ = never;
    while (suite_.inputs() < inputs && !suite_.finished()) {
      const TraceInput* const input = reader.next();
      if (input == nullptr) return reader.error();
      if (!take(*input)) return error_;
    }
    return {};
  }

  /// Up to the end of the trace, the last verdict or an error.
  template <InputSource Reader>
  [[gnu::hot, gnu::noinline]] Error feed_all(Reader& reader) {
    while (wants_more()) {
      const TraceInput* const input = reader.next();
      if (input == nullptr) return reader.error();
      if (!feed(*input)) return error_;
      if constexpr (std::same_as<Reader, CsvReader>) {
        if (suite_.inputs() >= next_batch_ && !feed_batch(reader)) return error_;
      }
    }
    return {};
  }

  /// The same, except that a line which is refused only gets a warning, and can be typed again.
  template <InputSource Reader>
  [[gnu::cold]] Error converse(Reader& reader) {
    for (std::string last_complaint; wants_more();) {
      const TraceInput* const input = reader.next();
      if (input == nullptr) {
        const Error& error = reader.error();
        // A reader that cannot go on repeats itself.
        if (error.code == Errc::none || error.message == last_complaint) return error;
        announcer_.warn(last_complaint = error.message);
      } else if (!take(*input)) {
        if (suite_.error() != Errc::none) return error_;
        announcer_.warn(error_.message);
      }
    }
    return {};
  }

 private:
  static constexpr std::uint64_t never = ~std::uint64_t{0};

  [[gnu::always_inline]] bool feed(const TraceInput& input) {
    if (is_routine_ && input.others.empty() && input.awaited.empty()) [[likely]]
      return deliver(input);
    return feed_with_care(input);
  }

  [[gnu::always_inline]] bool deliver(const TraceInput& input) {
    const Time before = core_.clock.timeline.now();
    const Placement at = core_.clock.timeline.place(input);
    if (at.error != Errc::none) return refuse(at.error, input, misplacement);
    const bool is_of_doubles =
        TimelineAccess::has_rounded(core_.clock.timeline) || rounding_.last();
    if (is_of_doubles && !check_rounding(input, at.earliest + at.shift == before)) return false;
    if (at.shift != 0) {
      rebase(suite_, at.shift);
      shifted_ = true;
    }
    const Origin origin{input.key, input.line};
    const auto stamp = between(at.earliest, at.latest);
    last_line_ = input.line;
    const Outcome outcome = input.is_tick ? suite_.advance(at.earliest, origin)
                            : calculates_
                                ? suite_.sample(Row{input.holds, input.numbers}, stamp, origin)
                                : suite_.observe(input.holds, stamp, origin);
    if (!outcome.ok()) return refuse(outcome.error(), input, refusal_text);
    if (is_of_doubles) note_rounding(input);
    if (suite_.inputs() >= next_review_) review(input);
    return true;
  }

  /// For the first input, and those with foreign labels or signals that have no value yet.
  [[gnu::noinline]] bool feed_with_care(const TraceInput& input) {
    if ((!has_clock_ && !set_clock(input)) || !check_labels(input)) return false;
    if (input.is_tick) return deliver(input);
    starts_.await(input.awaited);
    if (starts_.waiting() != excluded_)
      SuiteAccess::core(suite_).exclude(excluded_ = starts_.waiting());
    if (!deliver(input)) return false;
    for (const LateStarts::News& news : starts_.note_taken(input, suite_.inputs() - 1))
      note_late_start(news, input);
    is_routine_ = starts_.is_settled();
    return true;
  }

  /// Where rows do not go in batches, it tries only now and then.
  [[gnu::noinline]] bool feed_batch(CsvReader& reader) {
    const TraceInput* const last = observe_batch(reader, core_.clock.timeline, suite_);
    if (last == nullptr) next_batch_ = suite_.inputs() + 256;
    if (last != nullptr) last_line_ = last->line;
    return last == nullptr || suite_.error() == Errc::none ||
           refuse(suite_.error(), *last, refusal_text);
  }

  /// The first stamp tells what stamps count. After a resumption, it must agree.
  bool set_clock(const TraceInput& input) {
    if (suite_.inputs() != 0) {
      const std::string complaint = other_kind(input, core_);
      if (!complaint.empty()) return reject(Errc::bad_input, input, complaint);
    } else {
      const auto scale = plan_.resolution.ticks_per_stamp(input);
      if (!scale) return reject(scale.error().code, input, scale.error().message);
      core_.clock.timeline = Timeline{*scale, plan_.uncertainty};
      core_.clock.follow(input);
    }
    if (rounds_stamps()) TimelineAccess::round_to_ticks(core_.clock.timeline);
    const TraceOptions& trace = plan_.options.trace;
    has_only_values_ = !input.names_events && !trace.count_rows && trace.clock.empty();
    return has_clock_ = true;
  }

  /// Ticks that timon chose are far shorter than the bounds need, so the noise of a double may be
  /// rounded off; see `StampRounding`.
  [[nodiscard]] bool rounds_stamps() const {
    return plan_.needs_exact_stamps() && plan_.options.resolution.empty();
  }

  /// Labels that no requirement uses may be slips.
  bool check_labels(const TraceInput& input) {
    for (const std::string_view label : input.others) {
      if (plan_.options.strict) return reject(Errc::bad_input, input, labels_.refusal(label));
      const std::string warning = labels_.warning(label);
      if (!warning.empty()) announcer_.warn(placed(input, "warning: " + warning));
    }
    return true;
  }

  /// Unless every state is shown, it looks at the suite ever more rarely.
  [[gnu::noinline]] void review(const TraceInput& input) {
    const bool is_verbose = plan_.options.verbose;
    if (is_verbose) announcer_.show_states(input.line);
    if (!is_verbose && plan_.may_go_direct()) announcer_.note_slow_automata();
    next_review_ = suite_.inputs() + (is_verbose ? 1 : 1 + suite_.inputs() / 4);
  }

  /// For an input that was rounded, or follows one that was. It `shares_tick` with the last.
  [[gnu::noinline]] bool check_rounding(const TraceInput& input, bool shares_tick) {
    if (input.earliest != input.latest) return true;  // The suite refuses such an event.
    if (!rounding_.may_round(input)) return refuse(Errc::unsupported, input, refusal_text);
    if (!shares_tick || suite_.inputs() == 0 || rounding_.may_merge(input, core_.clock.timeline))
      return true;
    return reject(
        Errc::unsupported, input,
        concat({"held values and CheckOptions::robustness need exact stamps, but ",
                stamp_text(input),
                " differs from the stamp before, and would be rounded to the same tick of ",
                plan_.resolution.text(),
                "; give a finer CheckOptions::resolution, or round the stamps yourself"}));
  }

  [[gnu::noinline]] void note_rounding(const TraceInput& input) {
    rounding_.note_taken(input);
    next_batch_ = never;  // Each stamp must be compared with the last.
    if (!TimelineAccess::has_rounded(core_.clock.timeline) ||
        std::exchange(has_noted_rounding_, true))
      return;
    announcer_.warn(placed(
        input, concat({"note: held values and CheckOptions::robustness need exact stamps, so ",
                       stamp_text(input), " and any like it are rounded to the nearest tick of ",
                       plan_.resolution.text()})));
  }

  [[gnu::cold]] void note_late_start(const LateStarts::News& news, const TraceInput& input) {
    constexpr std::size_t most_notes = 20;
    const bool is_start = news.lacking.empty();
    const std::size_t notes = ++(is_start ? late_starts_ : skipped_keys_);
    if (notes > most_notes) return;
    const Text what =
        is_start ? "starts here, as only now each of its signals has had a value"
                 : concat({"skips the inputs of ", shown(input.key), " until it has a value for ",
                           shown(news.lacking), ", and those of any such key"});
    announcer_.warn(placed(
        input, concat({"warning: '", printable(plan_.requirements[news.requirement].name), "' ",
                       what, notes == most_notes ? "; further requirements go unnamed" : ""})));
  }

  [[gnu::cold, gnu::noinline]] bool refuse(Errc code, const TraceInput& input,
                                           decltype(&refusal_text) wording) {
    reject(code, input, wording(code, input, core_));
    if (code != Errc::overflow || input.earliest == input.latest) return false;
    const std::uint64_t width = input.latest.whole - input.earliest.whole;
    wide_stamp_ = {{{greater(width, width + 1)}, input.is_date ? nanoseconds_per_second : 0},
                   input.line};
    return false;
  }

  bool reject(Errc code, const TraceInput& input, std::string_view message) {
    error_ = {code, placed(input, message)};
    wide_stamp_.reset();
    return false;
  }

  [[nodiscard]] Text placed(const TraceInput& input, std::string_view message) const {
    return concat({place_text(announcer_.name(), input.line), message});
  }

  SessionCore& core_;
  Suite& suite_;
  const PlanData& plan_;
  Announcer& announcer_;
  ForeignLabels labels_;
  LateStarts starts_;
  StampRounding rounding_;
  std::vector<Id> excluded_;  // As the suite has them.
  bool has_clock_ = false;
  bool is_routine_ = false;  // It has the clock, and no signal is known to lack a value.
  bool has_only_values_ = false;
  bool has_noted_rounding_ = false;
  bool shifted_ = false;  // The suite was rebased for the present input.
  // A name in braces compares a signal.
  bool calculates_ = std::ranges::any_of(
      suite_.names(), [](const std::string& name) { return name.starts_with('{'); });
  std::uint64_t last_line_ = 0;
  std::size_t late_starts_ = 0;
  std::size_t skipped_keys_ = 0;
  // In inputs of the suite.
  std::uint64_t next_review_ = 0;
  std::uint64_t next_batch_ = plan_.options.verbose ? never : 0;
  Error error_;
  std::optional<WideStamp> wide_stamp_;
};

}  // namespace timon::detail
