#pragma once

#include <vector>

#include "common/arguments.hpp"
#include "timon/check/compile.hpp"

// From the options that say what to monitor to the library's terms.
namespace cli {

/// Reads the files that the options name, and prints the warnings about models.
timon::Result<timon::Spec> read_spec(const PropertyArguments& arguments);

/// With the members that say what the spec means, and the engines and limits.
timon::CheckOptions options_of(const PropertyArguments& arguments);

/// For the commands that read no trace: the requirements with their ticks chosen.
struct Sources : timon::SpecSettings {
  std::vector<timon::SpecEntry> requirements;
};

/// `rule` and `times` are as for `timon::settings_for`.
timon::Result<Sources> read_sources(const PropertyArguments& arguments,
                                    timon::TickRule rule = timon::TickRule::longest,
                                    std::vector<timon::WrittenTime> times = {});

/// Also prints the warnings that the requirement deserves.
timon::Result<timon::Property> build(const timon::SpecEntry& source, const timon::Options& options);

}  // namespace cli
