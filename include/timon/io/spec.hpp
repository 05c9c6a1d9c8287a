#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/logic/parser.hpp"

namespace timon {

struct Requirement {
  std::string name;
  Formula formula;  ///< It keeps the semantics that the file chose.
  std::size_t line = 0;
};

/// The requirements in the bytes of a spec file, with its `let` definitions filled in.
TIMON_IMPL Result<std::vector<Requirement>> read_spec(std::string_view bytes,
                                                      std::string_view file = "<spec>",
                                                      Dialect dialect = Dialect::standard);

/// The one formula in the bytes of a file, which may be in any encoding that a spec file may.
TIMON_IMPL Result<Formula> read_formula(std::string_view bytes, std::string_view file = "<formula>",
                                        Dialect dialect = Dialect::standard);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/io/detail/spec/spec_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
