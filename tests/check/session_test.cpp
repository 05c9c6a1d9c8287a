#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "check/checking.hpp"

namespace check_session_test {

using checking::checked;
using checking::Checked;
using checking::complaint;
using checking::has;
using checking::spec_of;
using timon::CheckOptions;
using timon::Errc;
using timon::TraceSource;
using timon::Verdict;

const std::string response = "G (a -> F[0,30] b)";

TEST_CASE("a result holds verdicts, reasons and coverage in the words of the trace") {
  const Checked result = checked("reply: G (a -> F[0,30ms] b)\nlogged: G (b -> F c)\n", "t.csv",
                                 "time_s,event\n1,a\n1.02,b\n1.5,a\n2,d\n");
  CHECK(to_string(result) ==
        "reply violated at 1.53: a at 1.5 (line 4) needed b by 1.53\n"
        "logged still open: b at 1.02 (line 3) needs c eventually\n"
        "logged: triggered once\n"
        "Verdict: violated after 4 inputs; requirements: 1 violated, 1 inconclusive\n");
  REQUIRE(result.findings.size() == 1);
  CHECK(result.findings[0].obligations.at(0).event->earliest == "1.5");
  const auto& closest = result.requirements[0].closest;
  CHECK((closest->spare == "0.01" && closest->unit == "s" && closest->line == 2));
}

TEST_CASE("one plan serves traces of any format, one after another") {
  const auto plan = make_plan(spec_of("G (a -> F[0,30] b)")).value();
  const auto verdict = [&](const char* name, const char* text) {
    return check(plan, TraceSource::of_text(name, text)).value().verdict;
  };
  CHECK(verdict("t.csv", "time,a,b\n0,1,0\n31,0,1\n") == Verdict::violated);
  CHECK(verdict("unnamed", "time,a,b\n0,1,0\n30,0,1\n") == Verdict::inconclusive);
  CHECK(verdict("t.trace", "@0 a @31") == Verdict::violated);
  // The values of a waveform are held, so the `b` of time 0 lasts.
  CHECK(verdict("dump",
                "$var wire 1 ! a $end $var wire 1 # b $end $enddefinitions $end\n"
                "#0 0! 1#\n#5 1!\n#99\n") == Verdict::inconclusive);
  CHECK(has(check(plan, TraceSource::of_text("t.jsonl", "{}")).error().message, "jsonl_reader"));
}

TEST_CASE("a session takes inputs one by one, and one that it refuses changes nothing") {
  std::vector<std::string> heard;
  auto session = timon::Session::start(
                     make_plan(spec_of(response), {.events = {"a", "b"}}).value(), "live",
                     {.on_finding = [&](const auto& finding) { heard.push_back(finding.time); }})
                     .value();
  timon::AtReader reader{timon::text_source("@10 a\n@5 b\n@900 a b\n@20 b\n@25 a\n@70\n@80 b\n"),
                         session.trace_options()};
  std::vector<Errc> answers;
  while (const timon::TraceInput* const input = reader.next())
    answers.push_back(session.take(*input).error().code);
  CHECK(answers == std::vector{Errc::none, Errc::time_backwards, Errc::foreign_event, Errc::none,
                               Errc::none, Errc::none, Errc::none});
  CHECK((heard == std::vector<std::string>{"55"} && !session.wants_more()));
  CHECK(session.finish().value().inputs == 4);
  CHECK(session.finish().error().code == Errc::bad_input);
}

TEST_CASE("a session reads several files as one run, if their stamps are of one kind") {
  auto session =
      timon::Session::start(make_plan(spec_of(response), {.time_unit = "s"}).value()).value();
  const auto read = [&](const char* text) {
    timon::CsvReader reader{timon::text_source(text), session.trace_options()};
    return session.read(reader).error();
  };
  CHECK(read("time,a,b\n0,1,0\n").code == Errc::none);
  CHECK(has(read("time,a,b\n2026-01-01,0,1\n").message, "write all stamps alike"));
  CHECK(read("time,b,a\n31,1,0\n").code == Errc::none);
  CHECK(session.finish().value().findings.at(0).time == "30");
}

TEST_CASE("a stream is read again for a wide stamp, and nothing is said twice") {
  const std::string text = "@0 a\n@40 c\n@[50,4000000000] c\n";
  const auto in_small_pieces = [whole = timon::text_source(text)](std::span<char> buffer) {
    return whole(buffer.first(std::min<std::size_t>(buffer.size(), 5)));
  };
  int findings = 0;
  const auto result = check(spec_of("r: " + response + "\ns: G !d\n"),
                            TraceSource::of_stream("pipe", in_small_pieces), {},
                            {.on_finding = [&](const auto& /*finding*/) { ++findings; }});
  CHECK((result.value().inputs == 3 && result->violations == 1 && findings == 1));
}

TEST_CASE("rounding takes only the noise of doubles, and erases no row") {
  using timon::Semantics;
  const CheckOptions held{.semantics = Semantics::held};
  const std::string brief = "time,v\n0,0\n1e-10,5\n3e-10,0\n1e-8,0\n";
  CHECK(has(complaint("G v < 3", "t.csv", brief, held), "a finer CheckOptions::resolution"));
  CHECK(checked("G v < 3", "t.csv", brief,
                {.semantics = Semantics::held, .resolution = "0.0000000001"})
            .verdict == Verdict::violated);
  CHECK(has(complaint("F[0,1] v > 3", "t.csv", "time,v\n0,0\n1.0000000001,5\n", held),
            "between two ticks"));

  for (const std::string rows : {"1,5\n1.0000000003333333,0\n", "0.9999999996666667,5\n1,0\n",
                                 "1.0000000001111111,5\n1.0000000003333333,0\n"}) {
    CHECK(has(complaint("G v < 3", "t.csv", "time,v\n0,0\n" + rows, held), "the same tick"));
    const std::size_t cut = rows.find('\n') + 1;
    const Checked first = checked("G v < 3", "t.csv", "time,v\n" + rows.substr(0, cut),
                                  {.semantics = Semantics::held, .save = true});
    CHECK(has(complaint("G v < 3", "t.csv", "time,v\n" + rows.substr(cut),
                        {.semantics = Semantics::held, .resume = {{"state", *first.saved}}}),
              "the same tick"));
  }
  const std::string noisy = "time,v\n0.3,0\n0.30000000000000004,0\n0.5000000001,0\n";
  CHECK(checked("G v < 3", "t.csv", noisy, held).inputs == 3);
}

TEST_CASE("stamps of doubles are rounded where exact ones are needed, with one note") {
  const std::string trace =
      "time,a,x\n0.25,0,2\n0.30000000000000004,1,2\n0.35000000000000003,0,2\n"
      "0.39999999999999997,0,0\n0.44999999999999996,0,0\n";
  const CheckOptions held{.semantics = timon::Semantics::held};
  const Checked in_time = checked("G (a -> F[0,0.1] x < 1)", "t.csv", trace, held);
  CHECK((in_time.verdict == Verdict::inconclusive && in_time.warns("t.csv:3: note:")));
  CHECK(std::ranges::count(in_time.warnings, '\n') == 1);
  CHECK(checked("G (a -> F[0,0.1) x < 1)", "t.csv", trace, held).findings.at(0).time == "0.4");
  CHECK(checked("G[0,0.1] x < 3", "t.csv", trace, {.robustness = true})
            .requirements[0]
            .robustness->least == 1);

  CHECK(has(complaint("G x < 3", "t.csv", trace, {.resolution = "0.01", .robustness = true}),
            "exact stamps"));
  CHECK(has(complaint("G a", "t.trace", "@[0.1,0.30000000000000004] a", held), "exact stamps"));
}

TEST_CASE("a name in the values cannot become a formula of a spreadsheet") {
  std::string rows;
  const auto result = check(spec_of("\"=1+1\": G a\n\"@x,y\": G a\nplain: G a\n"),
                            TraceSource::of_text("t.trace", "@0 a"), {},
                            {.on_values = [&](std::string_view more) { rows += more; }});
  CHECK(result.ok());
  CHECK(rows == "time,requirement,value\n0,'=1+1,true\n0,\"'@x,y\",true\n0,plain,true\n");
}

TEST_CASE("a resumption names the option that differs") {
  const std::string saved = checked(response, "t.trace", "@0 a", {.save = true}).saved.value();
  const auto blames = [&](const char* option, CheckOptions options) {
    options.resume = {"state", saved};
    const std::string message = complaint(response, "t.trace", "@5 b", options);
    INFO(message);
    CHECK(has(message, std::string{option} + " differs"));
  };
  blames("keep_going", {.keep_going = true});
  blames("Options::alphabet", {.events = {"a", "b"}});
  blames("Options::divergence", {.divergence = false});
  blames("Options::semantics", {.semantics = timon::Semantics::held});
  blames("Options::engine", {.engine = timon::EngineChoice::direct});
  blames("Observation::latency", {.latency = {{"0", "0.5"}}});
  blames("Observation::jitter", {.jitter = "0.5"});
  blames("Observation::hidden", {.hidden = {"b"}});
  blames("CheckOptions::uncertainty", {.uncertainty = "1"});
  blames("CheckOptions::uncertainty", {.uncertainty = "0.5"});
  blames(": Options::ticks_per_second", {.time_unit = "ms"});
  blames("Options::ticks_per_unit or Options::ticks_per_second", {.resolution = "1"});
  CHECK(has(complaint("G !a", "t.trace", "", {.resume = {{"state", saved}}}), "another property"));
}

TEST_CASE("a spec or options that make no sense are errors") {
  CHECK(timon::make_plan({}).error().code == Errc::bad_input);
  CHECK(timon::make_plan({.requirements = {{"empty"}}}).error().code == Errc::bad_input);
  CHECK(has(make_plan(spec_of(response), {.time_unit = "week"}).error().message, "time_unit"));
  CHECK(has(make_plan(spec_of(response), {.jitter = "-1"}).error().message, "jitter"));
  CHECK(make_plan(spec_of(response), {.robustness = true, .save = true}).error().code ==
        Errc::unsupported);
  CHECK(timon::Spec::of_file("no/such.spec").error().code == Errc::io);
  CHECK(TraceSource::of_file("no/such.csv").error().code == Errc::io);
}

TEST_CASE("an automaton is open where it has a deadline, also for one key among others") {
  timon::Tba tba;
  const timon::Clock x = tba.clock("x");
  const auto idle = tba.location("idle").initial().accepting();
  const auto waiting = tba.location("waiting");
  tba.edge(idle, idle).on("b");
  tba.edge(idle, waiting).on("a").reset(x);
  tba.edge(waiting, idle).on("b").when(x <= 30);
  const timon::Spec spec{.requirements = {{.name = "reply", .automata = {tba}}}};
  const auto is_open = [&](const char* key, const char* trace) {
    return check(spec, TraceSource::of_text("t.csv", std::string{"time,id,event\n"} + trace),
                 {.trace = {.key_column = key}, .obligations = true})
        .value()
        .is_open;
  };
  CHECK(is_open("", "0,x,a\n") == true);
  CHECK(is_open("", "0,x,a\n1,y,b\n") == false);
  CHECK(is_open("id", "0,x,a\n1,y,b\n") == true);
  CHECK(is_open("id", "0,x,a\n1,x,b\n") == false);
}

}  // namespace check_session_test
