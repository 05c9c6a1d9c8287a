#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/core/robustness.hpp"
#include "timon/core/verdict.hpp"
#include "timon/logic/detail/explain/reason_types.hpp"

// What a check has found, as plain values. A time is a text, spelled like the stamps of the trace;
// it is empty if it lies before 0, or too long ago to place. A line of 0 is none. Later releases
// may add members at the end of each struct.
namespace timon {

/// A `LoggedEvent`, with its times spelled.
struct CitedEvent {
  std::string earliest{};
  std::string latest{};
  std::uint64_t line = 0;
  std::vector<std::string> names{};
  bool several = false;
  std::vector<LoggedValue> values{};
};

/// An `Obligation`, with its times spelled.
struct CitedObligation {
  std::string formula{};
  std::string location{};
  std::optional<CitedEvent> event{};
  std::string from{};
  std::string until{};
  std::optional<CitedEvent> offender{};
};

/// A `Finding` with its `Reason`: a verdict, or if that is `inconclusive`, what is still open.
struct CheckFinding {
  std::size_t requirement = 0;  ///< Its place in the spec.
  std::string name{};
  std::string key{};
  Verdict verdict = Verdict::inconclusive;
  std::string time{};
  std::uint64_t line = 0;
  std::string headline{};  ///< Such as `reply violated at 55`.
  std::string reason{};    ///< Empty if there is nothing to explain.
  bool broken = false;
  std::vector<CitedObligation> obligations{};
};

/// The trigger of a response that was answered with the least time to spare.
struct ClosestReply {
  std::string spare{};
  std::string unit{};  ///< Of `spare`, if it has a name.
  std::string time{};
  std::uint64_t line = 0;
  std::string key{};
};

struct LatencySpan {
  std::string least{};
  std::string most{};
  bool least_included = true;
  bool most_included = true;
};

/// The latencies that still allow each verdict. A side is empty if it is not computed.
struct Latencies {
  std::optional<std::vector<LatencySpan>> satisfaction{};
  std::optional<std::vector<LatencySpan>> violation{};
};

/// The first members are as in `Standing` and `Coverage`.
struct RequirementResult {
  std::string name{};
  Verdict verdict = Verdict::inconclusive;
  std::uint64_t inputs = 0;
  std::uint64_t violations = 0;
  Guarantee guarantee = Guarantee::earliest;
  std::optional<std::uint64_t> triggers{};
  std::vector<std::string> unseen{};
  std::vector<std::string> without_value{};
  std::optional<ClosestReply> closest{};
  /// It has not failed, but was never triggered or lacked a signal.
  bool is_vacuous = false;
  /// With `CheckOptions::obligations`: whether one is open at the end.
  std::optional<bool> is_open{};
  std::optional<std::size_t> instances{};  ///< With keys: how many are held.
  std::optional<Robustness> robustness{};  ///< With the option of that name, and likewise the next.
  std::optional<Latencies> latencies{};
};

struct CheckResult {
  Verdict verdict = Verdict::inconclusive;  ///< As `Suite::verdict`.
  std::uint64_t inputs = 0;
  std::uint64_t violations = 0;
  std::vector<RequirementResult> requirements{};  ///< In the order of the spec.
  /// The first five verdicts of each requirement in this run, in the order in which they fell.
  std::vector<CheckFinding> findings{};
  /// What is open at the end, for up to ten keys of each requirement, the nearest deadlines first.
  std::vector<CheckFinding> open{};

  /// No input was read, or some requirement `is_vacuous`.
  bool is_vacuous = false;
  /// With `CheckOptions::obligations`: whether some requirement `is_open`.
  std::optional<bool> is_open{};

  bool is_list = true;      ///< As in the `Spec`.
  bool kept_going = false;  ///< `CheckOptions::keep_going`
  /// With keys: the instances of all requirements, unless all are decided.
  std::optional<std::size_t> instances{};

  // With the options `report`, `junit` and `save`. Only saving can fail.
  std::string html{};
  std::string junit{};
  Result<std::string> saved = std::string{};
};

/// Hears of things as they happen. Each member may be empty, and none may call the session.
struct CheckListener {
  std::function<void(const CheckFinding&)> on_finding{};  ///< Every verdict.
  /// A line without its end, about something that is checked but may have been meant otherwise.
  std::function<void(std::string_view)> on_warning{};
  /// The next lines of a CSV file with the value of each formula over time. With this, the whole
  /// trace is read, whatever the verdicts.
  std::function<void(std::string_view)> on_values{};
  /// With `CheckOptions::verbose`: lines with the reach-sets after an input.
  std::function<void(std::string_view)> on_states{};
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
