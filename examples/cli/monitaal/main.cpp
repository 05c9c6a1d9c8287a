#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "common/entry.hpp"
#include "common/paths.hpp"
#include "monitaal/session.hpp"

// timon-monitaal: MoniTAal's command line on timon's engine.
namespace {

int run(int count, char** words) {
  CLI::App app{"Runs scripts written for MoniTAal.", "timon-monitaal"};
  cli::MonitaalArguments arguments;
  std::vector<std::string> divergent;
  std::string type;
  app.add_option("-p,--pos", arguments.property.positive, "The property's automaton")
      ->expected(2)
      ->type_name("NAME FILE")
      ->required();
  app.add_option("-n,--neg", arguments.property.negative, "Its complement")
      ->expected(2)
      ->type_name("NAME FILE")
      ->required();
  app.add_option("-t,--type", type, "Either reads exact and uncertain stamps")
      ->check(CLI::IsMember({"concrete", "interval"}));
  app.add_option("-i,--input", arguments.input, "The trace; without it, prompts for events");
  app.add_option("-d,--div", divergent, "Time diverges; the automata's own labels are used");
  app.add_flag("-v,--verbose", arguments.verbose, "Print the states that the automata can be in");
  app.add_flag("-s,--silent", arguments.silent, "Leave out the closing lines");
  app.add_flag("-o,--print-dot", arguments.print_dot, "Print the automata for Graphviz");
  app.add_flag("-u,--inclusion")->description("Always on");
  app.add_flag("-c,--clock-abstraction")->description("Always on");
  if (const auto status = cli::parse(app, count, words)) return *status;
  std::vector<cli::FileUse> inputs = cli::files_of(arguments.property);
  inputs.push_back({"the trace", arguments.input.empty() ? "-" : arguments.input});
  if (const auto distinct = cli::check_distinct(inputs, {}); !distinct)
    return cli::report(distinct.error());
  arguments.property.no_divergence = divergent.empty();
  return cli::monitaal_session(arguments);
}

}  // namespace

int main(int count, char** words) { return cli::guarded(run, count, words); }
