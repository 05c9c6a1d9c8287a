#pragma once

#include <span>

#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/evaluate/detail/held/held_engine.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/monitor/detail/suite/history.hpp"
#include "timon/monitor/detail/suite/sampling.hpp"
#include "timon/monitor/finding.hpp"

namespace timon::detail {

struct SuiteContext;

/// All that is known behind a finding.
struct Evidence {
  const PropertyEngine&
      engine;              ///< After a verdict, its states are those before the deciding input.
  const History* history;  ///< Null if none is kept.
  Silence silence;
  bool by_silence = false;  ///< Otherwise a deciding event is the last of `history`.
  std::span<const LoggedQuantity> quantities{};  ///< What the numbers of `history` are.
  const SuiteContext* suite = nullptr;

  static const Evidence& of(const Finding& finding) { return finding.evidence_; }
};

}  // namespace timon::detail
