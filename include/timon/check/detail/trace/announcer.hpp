#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/check/detail/result/phrases.hpp"
#include "timon/check/detail/session/session_core.hpp"
#include "timon/check/detail/trace/earlier_verdicts.hpp"
#include "timon/check/detail/trace/values_csv.hpp"
#include "timon/io/printable.hpp"
#include "timon/io/reach_sets.hpp"
#include "timon/io/report.hpp"

namespace timon::detail {

/// Tells the listener of a session what happens, and draws the report. Each thing is said once,
/// even if the trace is read again.
class Announcer {
 public:
  /// `core` must outlive this. `name` is that of the trace.
  Announcer(SessionCore& core, std::string name, CheckListener listener)
      : core_{core}, name_{std::move(name)}, listener_{std::move(listener)} {
    if (options().report || options().junit) report_.emplace(name_);
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool wants_values() const { return listener_.on_values != nullptr; }
  [[nodiscard]] const EarlierVerdicts& earlier() const { return earlier_; }

  /// Whether every verdict is out, so that reading on is of no use. The suite says so too, unless
  /// it has missed one of the `earlier()`.
  [[nodiscard]] bool has_said_all() const { return decided_ == core_.plan->requirements.size(); }

  /// Those of the suite, and what it has missed.
  [[nodiscard]] std::vector<Standing> standings() const {
    std::vector<Standing> all = core_.suite->standings();
    earlier_.complete(all, options().keep_going);
    return all;
  }

  /// Whether an earlier reading has said all that there is to say on the requirement.
  [[nodiscard]] bool is_settled(std::size_t requirement) const {
    return !options().keep_going && earlier_.is_missed(requirement);
  }

  /// Between these two, new monitors take the inputs that the last ones had, and nothing is said.
  void begin_replay() {
    if (!before_replay_) before_replay_ = standings();
  }
  void end_replay() {
    if (before_replay_) earlier_.record(*before_replay_, core_.suite->standings());
    before_replay_.reset();
  }

  void warn(std::string_view line) const {
    if (listener_.on_warning && !before_replay_) listener_.on_warning(line);
  }

  void announce(const Finding& finding) {
    if (before_replay_ || is_settled(finding.requirement)) return;
    if (finding.verdict == Verdict::satisfied && !finding.key.empty()) return;
    if (!options().keep_going && !core_.plan->by_key() && !wants_values() && !options().robustness)
      ++decided_;
    const bool is_wanted = listener_.on_finding || core_.has_room_for(finding);
    const Reason reason = is_wanted ? explain(finding, core_.clock.spelling()) : Reason{};
    draw(finding, reason);
    if (!is_wanted) return;
    const CheckFinding found = core_.record(finding, reason);
    if (listener_.on_finding) listener_.on_finding(found);
  }

  void draw(const Finding& finding, const Reason& reason) {
    if (report_) report().add(finding, core_.clock.spelling(), reason);
  }

  void add_value(const ValueChange& change) {
    start_values();
    listener_.on_values(values_row(change, core_.clock));
  }

  void show_states(std::uint64_t line) const {
    if (before_replay_ || !listener_.on_states) return;
    std::string text;
    for (std::size_t k = 0; k < core_.plan->requirements.size(); ++k) {
      const SuiteEntry& entry = core_.plan->requirements[k];
      const auto monitor = core_.suite->monitor(k);
      if (!monitor || monitor->verdict() != Verdict::inconclusive) continue;
      text +=
          concat({printable(entry.name), " after input ", digits(core_.suite->inputs()), " (line ",
                  digits(line), "):\n", reach_sets_text(*monitor, core_.clock.timeline)});
      if (options().latency)
        text += latencies_text(latencies_of(*monitor, entry.property, core_.clock)) + "\n";
    }
    if (!text.empty()) listener_.on_states(text);
  }

  /// Says, once, that automata have become slow where the direct engine could take their place.
  void note_slow_automata() {
    constexpr std::size_t many_states = 200;
    if (has_noted_slow_ || before_replay_ || !listener_.on_warning) return;
    for (std::size_t k = 0; k < core_.plan->requirements.size(); ++k) {
      const Standing standing = SuiteAccess::standing(*core_.suite, k);
      if (standing.most_states < many_states || standing.guarantee != Guarantee::earliest) continue;
      has_noted_slow_ = true;
      return warn(concat({"note: the automata of '", printable(standing.name),
                          "' are slow, with up to ", digits(standing.most_states),
                          " states; EngineChoice::direct is fast, but may give a verdict later"}));
    }
  }

  /// At the end: gives the last values, and puts the reports into `result`.
  void conclude(const std::vector<Standing>& standings, CheckResult& result) {
    core_.suite->flush_values();
    if (wants_values()) start_values();
    if (options().report) {
      report().add_run(*core_.suite, core_.clock.spelling());
      result.html = report_->html(standings, result.verdict, result.inputs);
    }
    if (options().junit) result.junit = report_->junit(standings);
  }

 private:
  [[nodiscard]] const CheckOptions& options() const { return core_.plan->options; }

  /// Only the first stamp tells what the times count.
  Report& report() {
    const std::string unit = core_.clock.unit();
    report_->set_time_unit(options().trace.count_rows && unit.empty() ? "rows" : unit,
                           core_.clock.timeline.ticks_per_stamp());
    return *report_;
  }

  void start_values() {
    if (!std::exchange(has_values_, true)) listener_.on_values(values_header);
  }

  SessionCore& core_;
  std::string name_;
  CheckListener listener_;
  std::optional<Report> report_;
  std::optional<std::vector<Standing>> before_replay_;
  EarlierVerdicts earlier_;
  std::size_t decided_ = 0;
  bool has_noted_slow_ = false;
  bool has_values_ = false;
};

}  // namespace timon::detail
