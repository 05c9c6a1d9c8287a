#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/automaton/tba.hpp"
#include "timon/core/detail/impl.hpp"
#include "timon/logic/parser.hpp"

namespace timon {

/// A requirement as it was written, before its ticks are chosen: a formula, or else an automaton
/// and perhaps its complement.
struct SpecEntry {
  std::string name;
  std::optional<Formula> formula{};
  std::vector<Tba> automata{};
  std::string place{};  ///< What messages about it start with, such as `motor.spec:3: stall: `.
};

/// What to check. Later releases may add members at the end.
struct Spec {
  std::vector<SpecEntry> requirements{};
  std::optional<SpecEntry> assumption{};  ///< What the system is known to obey.
  /// It is a list of named requirements, so a summary counts their verdicts.
  bool is_list = true;
  /// How the trace can differ from what happened: an automaton as `channel_of` takes it.
  std::optional<Tba> channel{};

  /// From the bytes of a spec file. `file` is for messages.
  static Result<Spec> of_text(std::string_view bytes, std::string_view file = "<spec>",
                              Dialect dialect = Dialect::standard);
  static Result<Spec> of_file(const std::string& path, Dialect dialect = Dialect::standard);
  /// One requirement, which is called `property`.
  static Result<Spec> of_formula(std::string_view formula, Dialect dialect = Dialect::standard);
};

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/plan/spec_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
