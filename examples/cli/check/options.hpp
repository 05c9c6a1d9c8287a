#pragma once

#include "common/arguments.hpp"
#include "timon/check/options.hpp"

namespace cli {

/// The flags of `timon check` in the library's terms. It reads the DBC files and the saved check.
timon::Result<timon::CheckOptions> check_options(const PropertyArguments& property,
                                                 const CheckArguments& arguments);

}  // namespace cli
