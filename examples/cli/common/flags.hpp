#pragma once

#include <string>
#include <string_view>

namespace cli {

/// An option as the library's messages name it, and as the command line does.
struct OptionName {
  std::string_view in_library;
  std::string_view flag;
};

/// A phrase comes before any that it contains.
inline constexpr OptionName option_names[] = {
    {"CheckOptions::episodes", "--episodes"},
    {"CheckOptions::format", "--format"},
    {"CheckOptions::hidden", "--hidden"},
    {"CheckOptions::jitter", "--jitter"},
    {"CheckOptions::keep_going", "--keep-going"},
    {"CheckOptions::latency", "--latency"},
    {"CheckOptions::max_instances", "--max-instances"},
    {"CheckOptions::max_pending", "--max-pending"},
    {"CheckOptions::max_states", "--max-states"},
    {"CheckOptions::obligations", "--fail-on open"},
    {"CheckOptions::resolution", "--resolution"},
    {"CheckOptions::resume", "--resume"},
    {"CheckOptions::robustness", "--robustness"},
    {"CheckOptions::save", "--save"},
    {"CheckOptions::strict", "--strict"},
    {"CheckOptions::time_unit", "--time-unit"},
    {"CheckOptions::uncertainty", "--uncertainty"},
    {"Spec::assumption", "--assume"},
    {"leave out the complement", "leave out --neg"},
    {"TraceFormat::", "--format "},
    {"Observation::hidden", "--hidden"},
    {"Observation::jitter", "--jitter"},
    {"Observation::latency", "--latency"},
    {"Options::channel", "--channel"},
    {"Options::assumption", "--assume"},
    {"Options::engine", "--engine"},
    {"Options::keep_both_sides", "--verbose"},
    {"Options::ticks_per_unit or Options::ticks_per_second", "--resolution"},
    {"Options::ticks_per_second", "--time-unit"},
    {"Options::alphabet", "--events"},
    {"EngineChoice::direct", "--engine direct"},
    {"EngineChoice::automaton", "--engine automaton"},
    {"Options::divergence", "--no-divergence"},
    {"Options::semantics", "--semantics"},
    {"Semantics::held", "--semantics held"},
    {"Semantics::events", "--semantics events"},
    {"Options::max_states", "--max-states"},
    {"a ValueCallback", "--values"},
    {"Limits::work", "--max-work"},
    {"Limits::memory", "--max-memory"},
    {"Capacity::min_gap", "--min-gap"},
    {"Capacity::period", "--period"},
    {"Capacity::states", "--capacity"},
    {"SuiteOptions::keep_going", "--keep-going"},
    {"SuiteOptions::by_key", "--by"},
    {"TraceOptions::key_column", "--by"},
    {"TraceOptions::time_column", "--time-column"},
    {"TraceOptions::time_format", "--time-format"},
    {"TraceOptions::time_unit", "--time-unit"},
    {"TraceOptions::count_rows", "--count-rows"},
    {"TraceOptions::reorder", "--reorder"},
    {"TraceOptions::columns", "--columns"},
    {"TraceOptions::hex_columns", "--hex"},
    {"TraceOptions::pattern", "--pattern"},
    {"TraceOptions::dbc", "--dbc"},
    {"TraceOptions::clock", "--clock"},
    {"Missing::hold", "--missing hold"},
    {"Missing::assume_false", "--missing false"},
    {"MonpolyReader", "--format monpoly"},
};

/// A message of the library, for someone who uses the program.
inline std::string with_flags(std::string_view message) {
  std::string text{message};
  for (const auto& [in_library, flag] : option_names) {
    for (std::size_t at = text.find(in_library); at != std::string::npos;
         at = text.find(in_library, at)) {
      text.replace(at, in_library.size(), flag);
    }
  }
  return text;
}

}  // namespace cli
