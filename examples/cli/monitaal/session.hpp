#pragma once

#include <string>

#include "common/arguments.hpp"

namespace cli {

struct MonitaalArguments {
  PropertyArguments property;
  std::string input;
  bool verbose = false;
  bool silent = false;
  bool print_dot = false;
};

/// Monitors the input, and returns MoniTAal's exit status: 1 if inconclusive, else 0.
int monitaal_session(const MonitaalArguments& arguments);

}  // namespace cli
