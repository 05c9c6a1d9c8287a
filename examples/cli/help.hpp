#pragma once

#include <CLI/CLI.hpp>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "common/text.hpp"

// The `--help` of a command: its options by task, and then examples.
namespace cli {

/// A heading, or an option as it is typed. A command shows those that it has.
inline constexpr std::string_view help_outline[] = {
    "What to monitor (give one of the first four)",
    "--formula TEXT",
    "--formula-file FILE",
    "--spec FILE",
    "--pos TEMPLATE FILE",
    "--neg TEMPLATE FILE",
    "What it means",
    "--semantics events|held",
    "--events A,B",
    "--time-unit UNIT",
    "--dialect standard|mightyppl",
    "--assume FORMULA | TEMPLATE FILE",
    "--no-divergence",
    "Reading the trace",
    "--format at|csv|tsv|jsonl|json|monpoly|text|candump|asc|vcd",
    "--columns A,B",
    "--hex A,B",
    "--pattern REGEX",
    "--dbc FILE",
    "--clock NAME",
    "--missing hold|false",
    "--by COLUMN",
    "--strict",
    "--finish",
    "Its stamps",
    "--time-column NAME | DATE,TIME",
    "--time-format FORMAT",
    "--count-rows",
    "--reorder TIME",
    "Imprecise observation",
    "--uncertainty TIME",
    "--latency TIME,TIME",
    "--jitter TIME",
    "--hidden A,B",
    "--channel TEMPLATE FILE",
    "The generated monitor",
    "--name NAME",
    "--period TIME",
    "--min-gap TIME",
    "--capacity N",
    "--uncertain",
    "--zone-capacity N",
    "--c",
    "--queue N",
    "Results",
    "--output FILE",
    "--keep-going",
    "--fail-on vacuous,open",
    "--robustness",
    "--json",
    "--report FILE",
    "--junit FILE",
    "--values FILE",
    "--verbose",
    "A log in several files",
    "--save FILE",
    "--resume FILE",
    "Engines and limits",
    "--engine auto|automaton|direct",
    "--resolution TIME",
    "--max-pending MB",
    "--max-states N",
    "--max-instances N",
    "--max-work N",
    "--max-memory MB",
};

inline std::string help_line(std::string_view typed, const CLI::Option& option) {
  constexpr std::size_t column = 27;
  const std::string gap = typed.size() + 4 <= column ? std::string(column - typed.size() - 2, ' ')
                                                     : "\n" + std::string(column, ' ');
  const std::string& usual = option.get_default_str();
  return concat({"  ", typed, gap, option.get_description(),
                 usual.empty() ? "" : " (default: " + usual + ")", "\n"});
}

/// `examples` has one on each line.
inline void organise_help(CLI::App& command, std::string_view examples) {
  command.formatter_fn(
      [examples](const CLI::App* app, const std::string& /*name*/, CLI::AppFormatMode /*mode*/) {
        const bool has_trace = app->get_option_no_throw("trace") != nullptr;
        std::string text = concat(
            {app->get_description(), "\nUsage: timon ", app->get_name(), " OPTIONS",
             has_trace ? " [TRACE]\nWithout a TRACE, or with -, it reads standard input." : "",
             "\nA TIME is a number with an optional UNIT: fs, ps, ns, us, ms, s, min, h or d.\n"});
        std::string heading;
        for (const std::string_view entry : help_outline) {
          if (!entry.starts_with("--")) heading = concat({"\n", entry, ":\n"});
          const CLI::Option* const option =
              entry.starts_with("--")
                  ? app->get_option_no_throw(std::string{entry.substr(0, entry.find(' '))})
                  : nullptr;
          if (option != nullptr) text += std::exchange(heading, {}) + help_line(entry, *option);
        }
        return concat({text, "\nExamples:\n", examples});
      });
}

}  // namespace cli
