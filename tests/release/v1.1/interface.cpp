// Uses every public name that release 1.1 added, and opens what that release stored. Nothing in
// this folder ever changes. Usage: interface FOLDER_OF_THIS_FILE
#include <array>
#include <chrono>
#include <cstdint>
#include <limits>
#include <sstream>
#include <string>
#include <timon/timon.hpp>
#include <utility>
#include <vector>

#include "expect.hpp"
#include "generated_code.hpp"
#include "stored_formats.hpp"

#ifdef WITH_OPTIONAL_HEADERS
#include <timon/io/pattern.hpp>
#endif

namespace release_v1_1 {

using namespace std::chrono_literals;
using namespace timon;

constexpr const char* response = "G (a -> F[0,30] b)";
constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Gear : std::uint8_t { neutral, first };

static_assert(SampleValues<Row> && SampleValues<std::vector<NamedValue>> && !SampleValues<int>);
static_assert(Bindable<double> && Bindable<Gear> && Bindable<std::string> && !Bindable<Row>);
static_assert(Duration<decltype(round_seconds(0.5, 1ms))>);
static_assert(round_seconds(0.0299, 10ms).count() == 30);

/// Each enumerator's spelling and number.
template <class Enum>
std::string spelled(std::initializer_list<Enum> values) {
  std::string words;
  for (const Enum value : values)
    words += describe(value) + std::to_string(static_cast<int>(value));
  return words;
}

void core() {
  int number = 13;
  for (const Errc code : {Errc::bad_value, Errc::not_a_number, Errc::off_period, Errc::lost_event})
    EXPECT(static_cast<int>(code) == number++ && *describe(code) != '\0');
  number = 0;
  for (const EngineChoice choice :
       {EngineChoice::automatic, EngineChoice::automaton, EngineChoice::direct})
    EXPECT(static_cast<int>(choice) == number++);
  EXPECT(spelled({Semantics::events, Semantics::held}) == "events0held1");
  EXPECT(spelled({Guarantee::earliest, Guarantee::informative}) == "earliest0informative1");
  EXPECT(spelled({StaticEngine::automaton, StaticEngine::direct, StaticEngine::counters}) ==
         "automaton0direct1counters2");
  EXPECT(spelled({Basis::period}) == "period3");

  const Text part = Text{"abc"}.substr(1);
  EXPECT(part == "bc" && part.substr(0, 1) == "b" && printable("a\x1B") == "a\xEF\xBF\xBD");
  EXPECT(to_string(Dbm<Time>::origin(1).delay(5, 5), std::vector<std::string>{"x"},
                   [](std::int64_t ticks) { return std::to_string(ticks) + "ms"; }) == "x == 5ms");
  const std::vector<std::pair<std::string, Tba>> titled{{"one", divergence_automaton()},
                                                        {"two", divergence_automaton(5)}};
  const std::string graph = to_dot(titled);
  EXPECT(has(graph, "one") && has(graph, "two") && graph.rfind("digraph") == 0);
}

void engines() {
  constexpr const char* punctual = "G (a -> F[5,5] b)";
  EXPECT(!compile(punctual, {.engine = EngineChoice::automaton}));
  const Property property =
      compile(punctual,
              {.engine = EngineChoice::automatic, .max_pending = 1, .semantics = Semantics::events})
          .value();
  Monitor monitor{property};
  EXPECT(property.semantics() == Semantics::events &&
         monitor.observe(*property.event("a"), 1).ok());
  EXPECT(monitor.advance(6) == Verdict::inconclusive && monitor.finish() == Verdict::violated);

  constexpr const char* conflict = "G (a -> F[0,10] b) && G (a -> G[0,20] !b)";
  const Options direct{.engine = EngineChoice::direct};
  EXPECT(guarantee(Monitor{*compile(conflict)}) == Guarantee::earliest &&
         guarantee(Monitor{*compile(conflict, direct)}) == Guarantee::informative);
  const LintReport report = lint(*compile(conflict, direct));
  EXPECT(report.guarantee == Guarantee::informative && report.satisfiability_known);
  EXPECT(lint_warnings(*compile(response)).empty() && !lint_warnings(*compile("O a")).empty());

  Monitor wide{*compile(wide_formula())};
  EXPECT(wide.observe(std::array<std::uint64_t, 3>{}, between(1, 2)) == Verdict::inconclusive);
  EXPECT(wide.observe(std::array<std::uint64_t, 3>{0, 0, 2}, 3) == Verdict::violated);
}

void signals() {
  Monitor monitor{*compile("G (on && gear == 1 && mode == \"run\" -> want / got < 2)")};
  EXPECT(monitor.sample(
             {{"on", true}, {"gear", Gear::first}, {"mode", "run"}, {"want", 3}, {"got", 2.0}},
             1) == Verdict::inconclusive);
  std::vector<NamedValue> values{{.name = "on", .value = Value{true}},
                                 {"gear", 1U},
                                 {"mode", std::string_view{"run"}},
                                 {"want", 0.0F}};
  EXPECT(monitor.sample(values, 2) == Errc::bad_value && has(refusal(monitor).message, "got"));
  values.push_back({"got", 0});
  EXPECT(monitor.sample(values, 2) == Errc::not_a_number &&
         refusal(monitor).code == Errc::not_a_number);
  values[3].value = 1;
  EXPECT(monitor.sample(values, between(2, 3)) == Verdict::violated);

  const Property held = compile("G[2,3] p", {.semantics = Semantics::held}).value();
  Monitor lasting{held};
  EXPECT(held.semantics() == Semantics::held && lasting.sample({{"p", false}}, 0).ok());
  EXPECT(lasting.sample({{"p", true}}, 5) == Verdict::violated);
}

void expressions() {
  using namespace mitl;
  const Expression x = signal("x");
  const Expression y = signal("y");
  const std::pair<Formula, const char*> meanings[] = {
      {-x + y * 2 < x / 0.5 - y % 3, "-x + y * 2 < x / 0.5 - y % 3"},
      {abs(x) <= min(x, max(y, 1)), "abs(x) <= min(x, max(y, 1))"},
      {sqrt(x) == pow(y, 2), "sqrt(x) == pow(y, 2)"},
      {exp(x) != log(y), "exp(x) != log(y)"},
      {sin(x) >= cos(y), "sin(x) >= cos(y)"},
      {bits(x, 1, 2) > prev(y), "bits(x, 1, 2) > prev(y)"},
      {x == "run" || y != "stop", R"(x == "run" || y != "stop")"},
      {contains(x, "part"), R"(contains(x, "part"))"},
      {rise(atom("a")) && fall(x > 1), "rise(a) && fall(x > 1)"}};
  for (const auto& [formula, text] : meanings)
    EXPECT(to_string(formula) == to_string(*parse_formula(text)));
}

void robustness() {
  RobustnessMonitor monitor = RobustnessMonitor::of(*compile("G[0,10] x < 5")).value();
  EXPECT(monitor.robustness() == Robustness{} && monitor.sample({{"x", 1}}, 0) == Errc::none);
  EXPECT(monitor.sample(std::vector<NamedValue>{{"x", 2.5}}, 4) == Errc::none);
  EXPECT(monitor.sample({{"y", 1}}, 5) == Errc::bad_value && has(refusal(monitor).message, "x"));
  EXPECT(monitor.advance(10) == Errc::none &&
         monitor.robustness() == Robustness{.least = -infinity, .most = 2.5});
  monitor.finish();
  EXPECT(monitor.robustness() == Robustness{2.5, 2.5} && monitor.error() == Errc::none);
  monitor.reset();
  EXPECT(monitor.robustness().most == infinity);
}

void timing() {
  const WrittenTime time = WrittenTime::parse("2ms").value();
  EXPECT(time.value == Decimal{2} && time.unit == 1'000'000 && to_string(time) == "2ms");
  EXPECT(time.ticks(1, 10'000).value() == 20 && !time.ticks(1, 100) && !WrittenTime::parse("soon"));
  const Timing timing = timing_of(*read_formula("G (a -> F[3,5] F b)", "file", Dialect::standard));
  EXPECT(timing.bounds.size() == 2 && timing.has_unbounded_eventuality && !timing.semantics);
  const auto& [lower, upper] = timing.windows.at(0);
  EXPECT(lower.value == Decimal{3} && upper.value == Decimal{5} && !read_formula("G"));
  EXPECT(timing_of(divergence_automaton(5)).bounds.at(0).value == Decimal{5});
}

void suites() {
  Report report{"title"};
  report.set_time_unit("furlongs", 1);
  std::vector<LoggedValue> logged;
  const FindingCallback on_finding = [&](const Finding& finding) {
    const Reason reason = explain(finding);
    report.add(finding, {}, reason);
    logged = reason.obligations.at(0).event.value().values;
  };
  std::string changes;
  const ValueCallback on_value = [&](const ValueChange& change) {
    if (change.requirement != 0) return;
    EXPECT(change.name == "brake" && change.key.empty());
    changes += std::to_string(change.time) + (!change.value ? "?" : *change.value ? "+" : "-");
  };
  Suite suite =
      make_suite({{"brake", *compile("G (x > 5 -> F[0,10] x < 2)")},
                  {"rare", *compile("G (x > 99 -> F[0,10] x < 2)")}},
                 on_finding, {.robustness = true, .coverage = true, .pictures = true}, on_value)
          .value();
  EXPECT(suite.sample({{"x", 6}}, 1, {.line = 7}).ok() && suite.deadline() == 11);
  EXPECT(suite.sample({{"y", 6}}, 2) == Errc::bad_value && has(refusal(suite).message, "x"));
  EXPECT(suite.sample(std::vector<NamedValue>{{"x", 1}}, 8, {.line = Origin::no_line}).ok());
  EXPECT(suite.sample(std::vector<NamedValue>{{"x", 9}}, between(20, 20)).ok());
  EXPECT(suite.sample({{"x", 7}}, 31) == Verdict::violated);
  suite.flush_values();
  EXPECT(changes == "1+20-31?" && logged.at(0).name == "x" && logged[0].value == 9);
  EXPECT(suite.now() == 31 && suite.longest_pause() == 12 && suite.robustness(0)->most == -4);

  const std::vector<Standing> standings = suite.standings();
  const Coverage coverage = standings[0].coverage.value();
  const CloseCall closest = coverage.closest.value();
  EXPECT(coverage.triggers == 3U && coverage.unseen.empty() && !is_vacuous(standings[0]));
  EXPECT(closest.spare == 3 && closest.trigger == 1 && closest.line == 7 && closest.key.empty());
  EXPECT(is_vacuous(standings[1]) && has(standings[1].coverage->unseen.at(0), "x > 99"));
  EXPECT(standings[0].guarantee == Guarantee::earliest && standings[0].most_states < 100);

  report.add_run(suite, {});
  EXPECT(has(report.html(standings, suite.verdict(), suite.inputs()), "furlongs"));
  EXPECT(has(report.junit(standings), "<skipped"));

  Suite ending = make_suite({{"soon", *compile("F[0,5] p")}}).value();
  EXPECT(ending.sample({{"p", false}}, 0).ok() && ending.advance(5) == Verdict::inconclusive);
  EXPECT(ending.finish({.line = 9}) == Verdict::violated);
}

/// The stamp of each input, and `+` where the first proposition holds.
template <TraceReader Reader>
std::string transcript(const char* text, const TraceOptions& options) {
  Reader reader{text_source(text), options};
  std::string seen;
  while (const TraceInput* const input = reader.next())
    seen += stamp_text(*input) + ((input->holds[0] & 1U) != 0 ? "+ " : " ");
  EXPECT(reader.error().code == Errc::none);
  return seen;
}

void logs() {
  constexpr const char* console = "booting\n10:00:01 link up\n10:00:02 idle\n";
  constexpr const char* candump = "(1.5) can0 1B4#01\n(2.0) can0 1B4#00\n";
  constexpr const char* asc = "base hex timestamps absolute\n 1.5 1 1B4 Rx d 1 01\n";
  constexpr const char* dump =
      "$timescale 1ns $end $var wire 1 ! clk $end $var wire 1 r req $end $enddefinitions $end\n"
      "#0 0! 1r #10 1! 0r #15 0! #20 1!\n";
  int number = 4;
  for (const auto& [text, format] : {std::pair{console, TraceFormat::text},
                                     {candump, TraceFormat::candump},
                                     {asc, TraceFormat::asc},
                                     {dump, TraceFormat::vcd}}) {
    EXPECT(recognise_format(text_source(text), {}).value() == format &&
           static_cast<int>(format) == number++);
  }

  std::string warnings;
  EXPECT(transcript<TextReader>(console, {.propositions = {R"({message == "idle"})"},
                                          .on_warning = [&](std::string_view text) {
                                            warnings += text;
                                          }}) == "10:00:01 10:00:02+ ");
  EXPECT(has(warnings, "<input>:"));
  EXPECT(transcript<TextReader>(console, {.propositions = {R"({message == "idle"})"},
                                          .is_piece = true}) == "10:00:01 10:00:02+ ");
  TextReader piece{text_source("Feb  2 10:00:00 up\n"), {.is_piece = true}};
  EXPECT(piece.next() == nullptr && piece.error().code == Errc::unsupported);
  const DbcFile dbc{.name = "box.dbc",
                    .bytes = "BO_ 436 Shift: 1 Box\n SG_ gear : 0|4@1+ (1,0) [0|15] \"\" Box\n"};
  EXPECT(transcript<CandumpReader>(candump, {.propositions = {"{gear == 1}"}, .dbc = {dbc}}) ==
         "1.5+ 2 ");
  EXPECT(transcript<AscReader>(asc, {.propositions = {"{id == 436}"}}) == "1.5+ ");
  EXPECT(transcript<VcdReader>(dump, {.propositions = {"req"}, .clock = "clk"}) == "10+ 20 ");
#ifdef WITH_OPTIONAL_HEADERS
  EXPECT(transcript<PatternReader>(
             "done at 7\n",
             {.propositions = {"done"}, .pattern = R"((?P<event>\w+) at (?P<time>\d+))"}) == "7+ ");
#endif
}

void tables() {
  EXPECT(transcript<CsvReader>("time,p\n02/03/2026 10:00:00,1\n",
                               {.propositions = {"p"}, .time_format = "%d/%m/%Y %H:%M:%S"}) ==
         "2026-03-02T10:00:00+ ");
  EXPECT(transcript<CsvReader>("time,p\n2,1\n1,0\n", {.propositions = {"p"}, .reorder = "5"}) ==
         "1 2+ ");
  EXPECT(transcript<CsvReader>("10\n1F\n", {.propositions = {"{x > 30}"},
                                            .count_rows = true,
                                            .columns = {"x"},
                                            .hex_columns = {"x"}}) == "0 1+ ");

  const Property property = compile("G x + y < 5").value();
  CsvReader reader{text_source("time,x,y\n-2,2,3\n"),
                   {.propositions = {property.alphabet().names()[0]},
                    .time_unit = "s",
                    .negative_stamps = true}};
  const TraceInput* const input = reader.next();
  EXPECT(input != nullptr && input->origin - input->earliest.whole == 2 &&
         stamp_text(*input) == "-2");
  EXPECT(!input->names_events && !input->is_time_of_day && input->numbers.size() == 2);
  EXPECT(Monitor{property}.sample(Row{.holds = input->holds, .numbers = input->numbers}, 0) ==
         Verdict::violated);
  EXPECT(CsvReader(text_source("time [s],event\n1,a\n"), {}).next()->unit == Decimal{1});
}

void batches() {
  Suite suite = make_suite({{"reply", *compile(response)}}).value();
  CsvReader reader{text_source("time,a,b\n0,1,0\n1,0,1\n2,1,0\n3,0,0\n9,0,0\n"),
                   {.propositions = {suite.names().begin(), suite.names().end()}}};
  Timeline timeline{10};
  while (const TraceInput* const input = reader.next()) {
    EXPECT(suite.observe(input->holds, timeline.place(*input).earliest).ok());
    const TraceInput* const last = observe_batch(reader, timeline, suite);
    EXPECT(last == nullptr || timeline.stamp_of(suite.now()) == last->earliest);
  }
  EXPECT(suite.verdict() == Verdict::violated && suite.inputs() == 5);
  Timeline again{timeline.ticks_per_stamp()};
  EXPECT(again.restore(timeline.state()) && again.now() == 90);
}

void checkers(const std::string& folder) {
  std::string heard;
  const CheckerOptions options{.on_violation = [&](std::string_view text) { heard = text; },
                               .keep_going = true,
                               .robustness = true,
                               .semantics = Semantics::events,
                               .ticks_per_second = 1000,
                               .time_unit = "ms"};
  Checker checker = Checker::of_text(
      "reply: G (ask -> F[0,30] gear == \"first\")\nslow: G speed < 5\nrare: G (speed > 9 -> ask)",
      options);
  Gear gear = Gear::neutral;
  const Raised tag = raised;
  checker.bind("ask", tag).bind("gear", gear, {"neutral", "first"});
  checker.bind("speed", [] { return 3.5; });
  EXPECT(checker.raise("ask").sample(round_seconds(0.0101, 1ms)).ok() && checker.deadline() == 40);
  gear = Gear::first;
  EXPECT(checker.sample(20ms).ok() && !checker.holds() &&
         checker.allow_untriggered("rare").holds());
  EXPECT(checker.robustness().most == 1.5 && checker.suite()->inputs() == 2);
  gear = Gear::neutral;
  EXPECT(checker.raise("ask").sample(50).ok() && checker.advance(81ms) == Verdict::violated);
  std::ostringstream out;
  out << checker.allow_untriggered();
  EXPECT(has(heard, "reply") && has(checker.summary(), heard) && out.str() == checker.summary());
  EXPECT(!checker.holds() && checker.error().code == Errc::none);

  checker = Checker{folder + "/saved/unit.spec"};
  EXPECT(checker.suite() != nullptr && checker.bind("absent", gear).error().code != Errc::none);
}

void headers() {
  const std::vector<NamedProperty> named{{"one", *compile("G (x > 5 -> F[3,10] b)")}};
  const CFiles files{.c_header_name = "in_c.h", .cpp_header_name = "cpp.hpp", .queue_length = 3};
  const Header header = to_header(named, "space", Capacity{.period = 1}, files).value();
  const Cost cost = header.types.at(0).cost;
  EXPECT(cost.basis == Basis::period && cost.engine == StaticEngine::counters &&
         cost.guarantee == Guarantee::earliest && cost.instructions != 0 && cost.code_bytes != 0);
  EXPECT(header.spec.value().name == "space::Spec" && has(header.warnings.at(0), "x"));
  EXPECT(has(header.c_header, "space_step") && has(header.c_source, "in_c.h") &&
         has(header.c_source, "cpp.hpp"));
}

void run(const std::string& folder) {
  core();
  engines();
  signals();
  expressions();
  robustness();
  timing();
  suites();
  logs();
  tables();
  batches();
  checkers(folder);
  headers();
  generated_code();
  stored_formats(folder);
}

}  // namespace release_v1_1

#ifndef WITHOUT_MAIN
int main(int count, char** words) {
  EXPECT(count == 2);
  release_v1_1::run(words[1]);
}
#endif
