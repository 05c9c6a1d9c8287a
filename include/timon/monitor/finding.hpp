#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/verdict.hpp"
#include "timon/monitor/observation.hpp"
#include "timon/monitor/property.hpp"

// What goes into a `Suite`, and what comes out.
namespace timon {
namespace detail {
struct Evidence;
}

/// One requirement of a suite.
struct SuiteEntry {
  std::string name;
  Property property;
  Observation observation{};
};

/// The formula under a requirement's outer `G`, or else the whole formula, has a new value.
struct ValueChange {
  std::size_t requirement = 0;  ///< Its place in the suite.
  std::string_view name{};
  std::string_view key{};
  Time time = 0;  ///< The earliest instant of the first event with this value.
  /// Empty if uncertain stamps leave it open for good, or if it is open at `Suite::flush_values`.
  std::optional<bool> value{};
};

/// Later releases may add members at the end.
struct SuiteOptions {
  /// Restarts a violated requirement, which forgets every event before.
  bool keep_going = false;
  /// Keeps one monitor for each requirement and `Origin::key`.
  bool by_key = false;
  /// The entries in each monitor's log, from which `explain` works: 0, or at least 128. With the
  /// direct engine the log grows to cover the windows, up to 32,768.
  std::size_t history = 256;
  /// The most monitors that all keys together hold at a time.
  std::size_t max_instances = 4'000'000;
  /// Works out `Suite::robustness`. The suite then takes inputs even after all verdicts.
  bool robustness = false;
  /// Works out `Standing::coverage`.
  bool coverage = false;
  /// Keeps a summary of the whole run for the pictures of a `Report`, and with `coverage` the
  /// delays of replies.
  bool pictures = false;
  /// Works out `Suite::is_open`. That takes a second evaluation of each formula.
  bool obligations = false;
  /// For a `Session`, whose requirements may start at different events: they share nothing that
  /// `prev` remembers, so a comparison with `prev` is among `Suite::names` once for each.
  bool late_starts = false;
};

/// Where an input comes from.
struct Origin {
  /// As a `line`: reasons name the event by its instant alone.
  static constexpr std::uint64_t no_line = ~std::uint64_t{0};

  std::string_view key{};
  std::uint64_t line = 0;  ///< If 0, the input's number, counted from 1.
};

/// A verdict on one requirement, or on one of its keys. It lives only during the callback.
class Finding {
 public:
  explicit Finding(const detail::Evidence& evidence) : evidence_{evidence} {}
  Finding(const Finding&) = delete;
  Finding& operator=(const Finding&) = delete;
  ~Finding() = default;

  std::size_t requirement = 0;  ///< Its place in the suite.
  std::string_view name{};
  std::string_view key{};
  Verdict verdict = Verdict::inconclusive;
  /// When the verdict became certain: the deadline if silence decided it, and otherwise the latest
  /// instant of the deciding event. Without a verdict, the instant of the last input.
  Time time = 0;
  std::uint64_t line = 0;  ///< Of the input that revealed it; 0 if none did.

 private:
  friend detail::Evidence;
  const detail::Evidence& evidence_;
};

/// It must not call the suite.
using FindingCallback = std::function<void(const Finding&)>;
using ValueCallback = std::function<void(const ValueChange&)>;

/// The trigger of a response that was answered with the least time to spare.
struct CloseCall {
  Time spare = 0;    ///< From the reply to the end of the window.
  Time trigger = 0;  ///< Its instant.
  std::uint64_t line = 0;
  std::string key{};
};

/// What the inputs so far have tested of a requirement, whatever its verdict.
struct Coverage {
  /// At how many events the condition of `G (condition -> ...)` is known to have held; with held
  /// values, for how many stretches of time. Empty for another form.
  std::optional<std::uint64_t> triggers{};
  /// Its propositions that never held, as a formula writes them.
  std::vector<std::string> unseen{};
  /// For `G (condition -> F[l,u] reply)` over events with exact stamps, once there was a reply.
  std::optional<CloseCall> closest{};
  /// Its signals that never had a value. A `Session` knows those; a `Suite` alone leaves it empty.
  std::vector<std::string> without_value{};
};

/// How one requirement of a suite stands.
struct Standing {
  std::string name;
  Property property;
  Verdict verdict = Verdict::inconclusive;
  std::uint64_t inputs = 0;  ///< Up to and including the one that gave `verdict`, or all so far.
  std::uint64_t violations = 0;
  std::size_t instances = 0;                  ///< The keys for which it holds a monitor.
  Guarantee guarantee = Guarantee::earliest;  ///< For all its keys and restarts so far.
  /// Of any reach-set so far. A step of the automata costs in proportion.
  std::size_t most_states = 0;
  std::optional<Coverage> coverage{};  ///< With `SuiteOptions::coverage`.
};

/// Whether a requirement has not failed, but was never triggered or lacked a signal. It needs
/// `SuiteOptions::coverage`.
inline bool is_vacuous(const Standing& standing) {
  if (!standing.coverage) return false;
  const bool is_untriggered = standing.coverage->triggers == 0U;
  const bool lacks_signal = !standing.coverage->without_value.empty();
  return standing.verdict == Verdict::inconclusive
             ? is_untriggered || lacks_signal
             : standing.verdict == Verdict::satisfied && lacks_signal;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
