#pragma once

#include "timon/evaluate/detail/monotone/program.hpp"

namespace timon::detail {

/// A sub-formula that a requirement demands at the first instant, or as an invariant at all.
struct HeldDemandProgram {
  monotone::SharedProgram values;
  bool is_invariant = false;
};

}  // namespace timon::detail
