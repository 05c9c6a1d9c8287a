#pragma once

#include "timon/core/result.hpp"
#include "timon/io/detail/text/json_text.hpp"

// Putting messages and JSON together. These helpers are all that the programs take from the
// library's detail.
namespace cli {

using timon::detail::concat;
using timon::detail::fail;
using timon::detail::joined;
using timon::detail::place_text;
using timon::detail::trim;

namespace json = timon::detail::json;

}  // namespace cli
