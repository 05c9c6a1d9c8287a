#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "timon/check/detail/reader/any_reader.hpp"
#include "timon/monitor/finding.hpp"
#include "timon/monitor/options.hpp"

namespace timon {

/// Makes a reader for `check`: `reader_of<JsonlReader>`.
using ReaderFactory = detail::AnyReader (*)(const ByteSource&, const TraceOptions&);
template <TraceReader Reader>
inline constexpr ReaderFactory reader_of = &detail::AnyReader::open<Reader>;

/// What an earlier check left in `CheckResult::saved`.
struct SavedCheck {
  std::string name;  ///< For messages.
  std::string bytes;
};

/// The options of `timon check`, under the same names; docs/command-line.md explains them. A time
/// is written as in a formula, such as `0.5` or `2ms`, and an empty text is an option that is not
/// given. Later releases may add members at the end.
struct CheckOptions {
  // What the spec means.
  std::vector<std::string> events{};  ///< Every event is exactly one of these.
  std::optional<Semantics> semantics{};
  std::string time_unit{};   ///< Of plain stamps and bounds, such as `ms`.
  std::string resolution{};  ///< The length of a tick: `0.01`, `1ms` or `32768Hz`.
  bool divergence = true;

  // The trace.
  std::optional<TraceFormat> format{};  ///< If empty, the name or the first lines tell.
  /// With a `key_column`, each key is monitored by itself. The check sets `name`, `propositions`,
  /// `time_unit`, `negative_stamps`, `is_piece` and the callbacks.
  TraceOptions trace{};
  /// For the formats that need another library, which cannot be read without them.
  ReaderFactory jsonl_reader = nullptr;
  ReaderFactory pattern_reader = nullptr;
  bool strict = false;  ///< A label that no requirement uses is an error.
  bool finish = false;  ///< No further event happens at the last instant.

  // How the trace can differ from what happened.
  std::string uncertainty{};
  std::optional<std::array<std::string, 2>> latency{};  ///< The least and the most.
  std::string jitter{};
  std::vector<std::string> hidden{};

  // What to work out besides the verdicts.
  bool keep_going = false;
  bool robustness = false;
  bool obligations = false;  ///< `RequirementResult::is_open`
  bool verbose = false;      ///< For `CheckListener::on_states`.
  bool report = false;       ///< `CheckResult::html`
  bool junit = false;        ///< `CheckResult::junit`

  // A log in several pieces.
  bool save = false;  ///< `CheckResult::saved`
  std::optional<SavedCheck> resume{};

  // Engines and limits, as in `Options` and `SuiteOptions`.
  EngineChoice engine = EngineChoice::automatic;
  Limits limits{};
  std::size_t max_states = Options{}.max_states;
  std::size_t max_pending = Options{}.max_pending;
  std::size_t max_instances = SuiteOptions{}.max_instances;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
