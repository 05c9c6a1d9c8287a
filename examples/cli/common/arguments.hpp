#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "timon/core/budget.hpp"
#include "timon/monitor/finding.hpp"
#include "timon/monitor/options.hpp"

// What the command line said. An empty string or list is an option that was not given.
namespace cli {

struct PropertyArguments {
  std::string formula;
  std::string formula_file;
  std::string spec;
  std::vector<std::string> positive;  ///< A template and its file.
  std::vector<std::string> negative;
  std::vector<std::string> channel;     ///< A template and its file.
  std::vector<std::string> assumption;  ///< A formula, or a template and its file.
  std::vector<std::string> events;
  std::string dialect = "standard";
  std::string engine = "auto";
  std::string semantics;
  std::string time_unit;
  std::string resolution;
  bool no_divergence = false;
  timon::Limits limits;
  std::size_t max_pending = timon::Options{}.max_pending;
  std::size_t max_states = timon::Options{}.max_states;
};

struct CheckArguments {
  std::string trace = "-";
  std::string format;
  std::string time_column;
  std::string time_format;
  std::vector<std::string> columns;
  std::vector<std::string> hex;
  std::string pattern;
  std::vector<std::string> dbc;
  std::string clock;
  std::string reorder;
  std::string missing;
  std::string uncertainty;
  std::vector<std::string> latency;
  std::string jitter;
  std::vector<std::string> hidden;
  std::string by;
  std::size_t max_instances = timon::SuiteOptions{}.max_instances;
  std::vector<std::string> fail_on;
  std::string report;
  std::string junit;
  std::string values;
  std::string save;
  std::string resume;
  bool keep_going = false;
  bool count_rows = false;
  bool finish = false;
  bool robustness = false;
  bool strict = false;
  bool json = false;
  bool verbose = false;
};

struct GenArguments {
  std::string name;
  std::string output = "-";
  std::string min_gap;
  std::string period;
  std::size_t capacity = 0;
  std::size_t zone_capacity = 0;
  bool uncertain = false;
  bool json = false;
  bool c = false;
  std::size_t queue = 8;
};

}  // namespace cli
