#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/arguments.hpp"
#include "common/resolution.hpp"
#include "timon/logic/formula.hpp"
#include "timon/logic/lint.hpp"
#include "timon/monitor/property.hpp"

namespace cli {

/// A requirement as it was read: a formula, or one or two automata.
struct Source {
  std::string name;
  std::string place;  ///< `file:line: name: ` in a spec file, otherwise empty.
  std::optional<timon::Formula> formula{};
  std::vector<timon::Tba> automata{};
};

/// All that the PROPERTY options name, as it was read.
struct WrittenSources {
  std::vector<Source> requirements;
  Source assumption;
};

/// The same with its ticks chosen, but not yet analysed.
struct Sources {
  std::vector<Source> requirements;
  timon::Options options;
  Resolution resolution;
};

timon::Result<WrittenSources> read_written(const PropertyArguments& arguments);

/// `times` are further times that the resolution must express; `fine` is as in `ResolutionWish`.
timon::Result<Sources> in_ticks(const WrittenSources& written, const PropertyArguments& arguments,
                                std::vector<WrittenTime> times, bool fine);

/// Both steps.
timon::Result<Sources> read_sources(const PropertyArguments& arguments,
                                    std::vector<WrittenTime> times = {}, bool fine = false);

timon::Result<timon::Property> build_quietly(const Source& source, const timon::Options& options);

/// Also prints the warnings that the requirement deserves.
timon::Result<timon::Property> build(const Source& source, const timon::Options& options);

timon::Result<timon::LintReport> examine(const Source& source, const timon::Options& options);

}  // namespace cli
