#pragma once

#include <string>

#include "common/arguments.hpp"

// Each command returns the exit status.
namespace cli {

int lint(const PropertyArguments& property, bool json);
int gen(const PropertyArguments& property, const GenArguments& arguments);
int dot(const PropertyArguments& property);
int export_uppaal(const PropertyArguments& property, const std::string& output);

}  // namespace cli
