#pragma once

#include "common/arguments.hpp"

namespace cli {

/// `timon check`. Returns the exit status.
int check(const PropertyArguments& property, const CheckArguments& arguments);

}  // namespace cli
