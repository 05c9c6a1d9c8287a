#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "timon/check/check.hpp"
#include "timon/logic/lint.hpp"

// All that `timon lint` does, in one call.
namespace timon {

/// Requirements that are proved not to hold together on any run, or only on runs in which the
/// trigger of one never occurs. The trigger of `G (condition -> ...)` is its condition.
struct Conflict {
  std::vector<std::size_t> requirements{};  ///< Their places in the spec, in order.
  std::optional<std::size_t> trigger{};     ///< The one of them whose trigger cannot occur.
  bool is_smallest = true;                  ///< False if a smaller set could not be ruled out.
};

/// Later releases may add members at the end.
struct SpecLint {
  /// In the order of the spec. `check` has confirmed each `Witness::trace`, with the same spec and
  /// options.
  std::vector<LintReport> requirements{};
  /// Only for a spec that `is_list`. Once requirements cannot hold together, they are left out of
  /// the search for further conflicts.
  std::vector<Conflict> conflicts{};
  /// Whether all can hold together. Empty if that is not settled.
  std::optional<bool> consistent{};
  /// For people: each question about conflicts that is left open, and why.
  std::vector<std::string> unsettled{};
};

/// It reads the `options` that say what the spec means, and the engines and limits. For a list it
/// builds large automata only where they could tell more than their `LintReport::sizes`.
TIMON_IMPL Result<SpecLint> lint(const Spec& spec, const CheckOptions& options = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/lint/lint_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
