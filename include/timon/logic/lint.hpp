#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/logic/compile.hpp"
#include "timon/logic/witness.hpp"

namespace timon {

struct AutomatonSize {
  std::size_t locations = 0;
  std::size_t edges = 0;
  std::size_t clocks = 0;  ///< The most that matter at one location.
};

struct LintReport {
  bool satisfiable = false;
  /// Empty for an automaton without a complement, and if a formula without automata leaves it open.
  std::optional<bool> valid{};
  /// Proved: no trace gives this verdict. False means only that there is no such proof.
  bool never_satisfied = false;
  bool never_violated = false;
  /// Of the property and of its complement. Empty if the formula has no automata.
  std::optional<std::array<AutomatonSize, 2>> sizes{};
  std::vector<std::string> warnings{};
  /// What a monitor gives with exact stamps, as long as its automata stay within their limit.
  Guarantee guarantee = Guarantee::earliest;
  /// False if, for want of automata or because of arithmetic, `satisfiable` is true only because
  /// nothing shows otherwise.
  bool satisfiability_known = true;
  /// Traces after which a monitor says `satisfied` and `violated`; with held values, once the run
  /// is finished.
  Witness satisfying{};
  Witness violating{};
};

namespace detail {

enum class AutomataEffort : std::uint8_t {
  full,
  if_needed,  ///< Large automata are not built where they would add only their sizes.
};

TIMON_IMPL LintReport lint_property(const Property& property, AutomataEffort effort);

}  // namespace detail

/// It builds the automata of a formula if it can, and otherwise looks for words that satisfy and
/// violate it. Both take as long as the property's `Options::limits` allow, and each search
/// for a witness a few hundredths of that.
TIMON_IMPL LintReport lint(const Property& property);

/// Those warnings of `lint` that cost nothing beyond what `compile` has done.
TIMON_IMPL std::vector<std::string> lint_warnings(const Property& property);

/// With `EngineChoice::automaton`, it also answers for many formulas that are too large for that.
TIMON_IMPL Result<LintReport> lint(const Formula& formula, const Options& options = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/logic/detail/lint/lint_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
