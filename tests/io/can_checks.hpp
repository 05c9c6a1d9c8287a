#pragma once

#include <string>
#include <utility>
#include <vector>

#include "timon/io/logs.hpp"
#include "trace_checks.hpp"

namespace timon::test {

using Candump = TraceChecks<CandumpReader>;
using Asc = TraceChecks<AscReader>;

inline TraceOptions with_dbc(const std::string& dbc, std::vector<std::string> names,
                             Missing missing = Missing::error) {
  TraceOptions options = using_names(std::move(names), missing);
  options.dbc = {{"d", dbc}};
  return options;
}

}  // namespace timon::test
