#include <CLI/CLI.hpp>
#include <algorithm>
#include <concepts>
#include <string>

#include "argument_checks.hpp"
#include "check/check.hpp"
#include "commands.hpp"
#include "common/entry.hpp"
#include "help.hpp"
#include "timon/core/version.hpp"

namespace {

/// An option that takes one word of comma-separated items, so that it leaves the trace alone.
CLI::Option* add_list(CLI::App& app, const std::string& name, std::vector<std::string>& items,
                      const std::string& help) {
  return app.add_option(name, items, help)->delimiter(',')->allow_extra_args(false);
}

/// An option that takes a whole number. CLI11 by itself would read `010` as octal.
CLI::Option* add_count(CLI::App& app, const std::string& name, std::integral auto& count,
                       const std::string& help) {
  return app.add_option(name, count, help)->transform([](std::string word) {
    const std::size_t first = std::min(word.find_first_not_of(" \t\n\v\f\r+"), word.size());
    while (word[first] == '0' && word[first + 1] >= '0' && word[first + 1] <= '9')
      word.erase(first, 1);
    return word;
  });
}

CLI::Option* add_template(CLI::App& app, const std::string& name, std::vector<std::string>& words,
                          const std::string& help) {
  return app.add_option(name, words, help)->expected(2)->allow_extra_args(false);
}

void add_property_options(CLI::App& command, cli::PropertyArguments& arguments) {
  CLI::App& source = *command.add_option_group("Property");
  source.add_option("--formula", arguments.formula, "A formula, such as 'G (a -> F[0,30] b)'");
  source.add_option("--formula-file", arguments.formula_file, "A file that holds one formula");
  source.add_option("--spec", arguments.spec, "A file of named requirements");
  auto* const positive =
      add_template(source, "--pos", arguments.positive, "An automaton in UPPAAL XML");
  source.require_option(1);

  add_template(command, "--neg", arguments.negative, "The complement of --pos")->needs(positive);
  add_list(command, "--events", arguments.events, "Every event is exactly one of these: a,b,c")
      ->excludes(positive);
  command.add_option("--dialect", arguments.dialect, "The syntax of formulas")
      ->check(CLI::IsMember({"standard", "mightyppl"}));
  command.add_option("--assume", arguments.assumption, "What the system obeys")
      ->expected(1, 2)
      ->allow_extra_args(false);
  command.add_flag("--no-divergence", arguments.no_divergence,
                   "Do not assume that time passes every bound");
  command.add_option("--time-unit", arguments.time_unit, "The unit of plain stamps and bounds")
      ->check(CLI::IsMember({"fs", "ps", "ns", "us", "ms", "s", "min", "h", "d"}));
  command
      .add_option("--semantics", arguments.semantics, "Whether a value lasts until the next row")
      ->check(CLI::IsMember({"events", "held"}));
  command.add_option("--resolution", arguments.resolution,
                     "The length of a tick: 0.01, 1ms, 32768Hz");
  add_count(command, "--max-work", arguments.limits.work, "Millions of steps to build a property")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  add_count(command, "--max-memory", arguments.limits.memory, "Megabytes to build a property")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  add_count(command, "--max-states", arguments.max_states,
            "States that the automata can be in at once")
      ->check(CLI::Range(16, 1'000'000'000))
      ->capture_default_str();
}

void add_engine_option(CLI::App& command, cli::PropertyArguments& arguments) {
  command.add_option("--engine", arguments.engine, "What monitors a formula")
      ->check(CLI::IsMember({"auto", "automaton", "direct"}))
      ->capture_default_str();
}

void add_engine_options(CLI::App& command, cli::PropertyArguments& arguments) {
  add_engine_option(command, arguments);
  add_count(command, "--max-pending", arguments.max_pending,
            "Megabytes for the pending events of the direct engine")
      ->check(CLI::Range(1, 1'000'000'000))
      ->capture_default_str();
}

void add_check_options(CLI::App& command, cli::CheckArguments& arguments) {
  command.add_option("trace", arguments.trace, "The trace file, or - for standard input");
  command
      .add_option("--format", arguments.format, "If neither the extension nor the first lines tell")
      ->check(CLI::IsMember(
          {"at", "csv", "tsv", "jsonl", "json", "monpoly", "text", "candump", "asc", "vcd"}));
  command.add_option("--time-format", arguments.time_format, "Of the stamps: '%d/%m/%Y %H:%M:%S'");
  add_list(command, "--columns", arguments.columns, "The names for a table without a header");
  add_list(command, "--hex", arguments.hex, "These columns are hexadecimal without 0x");
  command.add_option("--pattern", arguments.pattern,
                     "Takes columns from the named groups of each line");
  command.add_option("--dbc", arguments.dbc, "Decodes CAN frames; may be given several times")
      ->allow_extra_args(false);
  command.add_option("--clock", arguments.clock, "Each rising edge in a VCD file is an event");
  command.add_flag("--count-rows", arguments.count_rows, "The stamps are 0, 1, 2, ...");
  command.add_option("--reorder", arguments.reorder,
                     "Sorts inputs that are up to this far out of order");
  command.add_option("--time-column", arguments.time_column,
                     "The column of the stamps, or of their date and time");
  command.add_option("--missing", arguments.missing, "What an absent value means")
      ->check(CLI::IsMember({"hold", "false"}));
  command.add_option("--uncertainty", arguments.uncertainty, "Widens every stamp by this each way");
  add_list(command, "--latency", arguments.latency, "Stamps are late by one constant in LO,HI");
  command.add_option("--jitter", arguments.jitter, "Each stamp is also late by up to this");
  add_list(command, "--hidden", arguments.hidden, "Events that may occur unseen: a,b");
  auto* const by =
      command.add_option("--by", arguments.by, "One monitor for each key in this column");
  add_count(command, "--max-instances", arguments.max_instances, "Monitors held for --by")
      ->check(CLI::Range(1, 1'000'000'000))
      ->capture_default_str();
  command.add_flag("--keep-going", arguments.keep_going,
                   "Restart a violated requirement, and count");
  add_list(command, "--fail-on", arguments.fail_on,
           "Exit with 5 if a requirement was never triggered, or is still open")
      ->check(CLI::IsMember({"vacuous", "open"}));
  command.add_option("--report", arguments.report, "Write an HTML page to this file");
  command.add_option("--junit", arguments.junit, "Write JUnit XML to this file");
  auto* const values =
      command.add_option("--values", arguments.values,
                         "Write to this file, as CSV, when what stands under G changes its value");
  auto* const robustness = command.add_flag("--robustness", arguments.robustness,
                                            "Give the margin by which each requirement is met");
  auto* const save =
      command
          .add_option("--save", arguments.save, "Write the state after the last input to this file")
          ->excludes(by, values, robustness);
  command.add_option("--resume", arguments.resume, "Go on from a file that --save wrote")
      ->excludes(by, values, robustness);
  command.add_flag("--finish", arguments.finish, "No further event happens at the last instant")
      ->excludes(save);
  command.add_flag("--strict", arguments.strict, "A label that no requirement uses is an error");
  command.add_flag("--json", arguments.json, "End with the result as one line of JSON");
  command
      .add_flag("--verbose", arguments.verbose,
                "After each input, print the states that the automata can be in")
      ->excludes(by);
}

void add_gen_options(CLI::App& command, cli::GenArguments& arguments) {
  command.add_option("--name", arguments.name, "The C++ type, or for a spec the namespace")
      ->required();
  auto* const output = command.add_option("--output", arguments.output,
                                          "The header to write; standard output by default");
  command.add_option("--min-gap", arguments.min_gap, "Events are at least this far apart");
  command.add_option("--period", arguments.period, "Samples are exactly this far apart");
  auto* const c =
      command.add_flag("--c", arguments.c, "For a spec, also write a .h and a .cpp file for C")
          ->needs(output);
  add_count(command, "--queue", arguments.queue, "The places of the queue for C; 8 by default")
      ->check(CLI::Range(1, 4096))
      ->needs(c);
  add_count(command, "--capacity", arguments.capacity,
            "Room for states or events, where no bound is proved")
      ->check(CLI::Range(1, 65'535));
  command.add_flag("--uncertain", arguments.uncertain,
                   "Take uncertain stamps, with room for 4 uncertain states");
  add_count(command, "--zone-capacity", arguments.zone_capacity,
            "The same, with room for this many")
      ->check(CLI::Range(1, 65'535));
  command.add_flag("--json", arguments.json, "Print the cost as one line of JSON")->needs(output);
}

/// Says what to give where the command or the property is missing.
std::string usage_error(const CLI::App* app, const CLI::Error& error) {
  const auto reworded = [&](const char* text) {
    return CLI::FailureMessage::simple(app, CLI::Error{error.get_name(), text});
  };
  if (error.get_exit_code() != static_cast<int>(CLI::ExitCodes::RequiredError))
    return CLI::FailureMessage::simple(app, error);
  if (app->get_subcommands().empty())
    return reworded("start with a command: check, lint, gen, dot or export");
  int sources = 0;
  for (const char* const name : {"--formula", "--formula-file", "--spec", "--pos"})
    sources += app->get_subcommands()[0]->count(name) != 0 ? 1 : 0;
  if (sources == 1) return CLI::FailureMessage::simple(app, error);
  return reworded(sources == 0
                      ? "say what to monitor: put --formula before a formula, as in --formula "
                        "'G (a -> F[0,30] b)', or give --formula-file, --spec or --pos"
                      : "give only one of --formula, --formula-file, --spec and --pos");
}

int run(int count, char** words) {
  CLI::App app{
      "Says, as early as possible, whether a trace violates or satisfies a timing requirement.",
      "timon"};
  app.set_version_flag("--version", std::string{"timon "} + timon::version);
  app.require_subcommand(1);
  app.failure_message(usage_error);
  cli::PropertyArguments property;
  const auto add_command = [&](const char* name, const char* help, const char* examples) {
    CLI::App* const command = app.add_subcommand(name, help);
    cli::organise_help(*command, examples);
    add_property_options(*command, property);
    return command;
  };

  cli::CheckArguments check_arguments;
  CLI::App* const check = add_command(
      "check", "Monitor a trace",
      "  timon check --formula 'G (request -> F[0,30] reply)' run.trace\n"
      "  timon check --formula 'G[0,5] abs(want - got) < 1' --semantics held --robustness run.csv\n"
      "  timon check --spec motor.spec --time-unit s --fail-on vacuous --junit results.xml "
      "run.csv\n");
  add_engine_options(*check, property);
  add_check_options(*check, check_arguments);
  add_template(*check, "--channel", property.channel,
               "How the trace can differ from what happened");

  bool json = false;
  CLI::App* const lint = add_command("lint", "Explain a property",
                                     "  timon lint --formula 'G (a -> F[0,30] b) && G !b'\n");
  add_engine_options(*lint, property);
  lint->add_flag("--json", json, "Print one line of JSON");

  cli::GenArguments gen_arguments;
  CLI::App* const gen =
      add_command("gen", "Write a C++ header for a monitor without a heap",
                  "  timon gen --spec gear.spec --name gear --resolution 1ms --output gear.hpp\n"
                  "  timon gen --spec motor.spec --name motor --period 1ms --resolution 1ms --c "
                  "--output motor.hpp\n");
  add_engine_option(*gen, property);
  add_gen_options(*gen, gen_arguments);

  const CLI::App* const dot =
      add_command("dot", "Print the automata for Graphviz",
                  "  timon dot --formula 'G (a -> F[0,30] b)' | dot -Tsvg > automata.svg\n");

  std::string output = "-";
  CLI::App* const export_uppaal = add_command(
      "export", "Write the automata as UPPAAL XML",
      "  timon export --formula 'G (a -> F[0,30] b)' --events a,b --output model.xml\n");
  export_uppaal->add_option("--output", output, "The file to write; standard output by default");

  if (const auto status = cli::parse(app, count, words)) return *status;
  if (*check) cli::reclaim_trace(property, check_arguments);
  const timon::Status sound = cli::check_paths(property, *check ? &check_arguments : nullptr,
                                               *gen ? gen_arguments.output : output);
  if (!sound) return cli::report(sound.error());
  if (*check) return cli::check(property, check_arguments);
  if (*lint) return cli::lint(property, json);
  if (*gen) return cli::gen(property, gen_arguments);
  property.engine = "automaton";  // The other commands write automata.
  if (*dot) return cli::dot(property);
  return cli::export_uppaal(property, output);
}

}  // namespace

int main(int count, char** words) { return cli::guarded(run, count, words); }
