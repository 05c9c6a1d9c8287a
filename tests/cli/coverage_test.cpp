#include <string>

#include "oracle/obligations.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "support/workspace.hpp"
#include "support/written_traces.hpp"

namespace cli_coverage_test {

using support::contains;
using support::Workspace;

TEST_CASE("the closing lines tell a requirement that was tested from one that never ran") {
  const Workspace here;
  here.write("s.spec", "reply: G (a -> F[0,30] b)\nalarm: G (fire -> F[0,5] b)\n");
  here.write("t.trace", "@0 a\n@20 b\n@25 a\n@53 b\n");
  const auto run = here.run("timon check --spec s.spec t.trace --junit j.xml");
  CHECK(run.status == 0);
  CHECK(contains(run.out,
                 "reply: triggered 2 times; the closest reply had 2 to spare, for the trigger at "
                 "25 (line 3)\nalarm: never triggered\n"));
  CHECK(run.err ==
        "warning: 'alarm' was never triggered, so it was not tested; never true: fire\n");
  CHECK(contains(here.read("j.xml"), "name=\"alarm\">\n      <skipped"));
  CHECK(contains(
      here.run("timon check --spec s.spec t.trace --json").out,
      R"("triggers": 2, "unseen": [], "closest": {"spare": "2", "time": "25", "line": 3, "key": null})"));
}

TEST_CASE("--fail-on gives 5 for what was not tested, unless something is violated") {
  const Workspace here;
  const auto status = [&](const std::string& trace, const std::string& reasons) {
    return here
        .run("printf '" + trace + "' | timon check --formula 'G (a -> F[0,5] b)' --fail-on " +
             reasons)
        .status;
  };
  CHECK(status("", "vacuous") == 5);
  CHECK(status("@0 b", "vacuous") == 5);
  CHECK(status("@0 b", "open") == 0);
  CHECK(status("@0 a", "vacuous") == 0);
  CHECK(status("@0 a", "vacuous,open") == 5);
  CHECK(status("@0 a @1 b", "vacuous,open") == 0);
  CHECK(status("@0 a @9 a", "open") == 1);
  CHECK(status("@0 a", "closed") == 2);
}

TEST_CASE("check warns of an empty trace, and of names and texts that never occur") {
  const Workspace here;
  here.write("empty.csv", "time,a\n");
  CHECK(contains(here.run("timon check --formula 'G a' empty.csv").err,
                 "empty.csv: warning: no input was read"));
  here.write("t.csv", "time,ID\n0,00000310\n1,000001B4\n");
  CHECK(here.run("timon check --formula 'G ID != \"1B4\"' t.csv").err ==
        "t.csv: warning: 'ID' was never '1B4'; among its values are '000001B4', '00000310'\n");
  here.write("t.jsonl", "{\"time\": 0, \"a\": 1, \"x\": 1}\n{\"time\": 1, \"a\": 0}\n");
  const auto run = here.run(
      "timon check --formula 'G !(b || y > 1 || z - x > 1 || a && x > 5)' --missing false t.jsonl");
  for (const char* const name : {"b", "y", "z"})
    CHECK(contains(run.err, std::string{"'"} + name + "' never had a value"));
  CHECK((!contains(run.err, "'a'") && !contains(run.err, "'x'")));
}

TEST_CASE("triggers are counted in batches as in single rows, and across --save") {
  const Workspace here;
  std::string rows = "time,a,b\n";
  for (int k = 0; k < 3000; ++k)
    rows +=
        std::to_string(k) + (k % 50 < 3 ? ",1," : ",0,") + (k % 50 == 9 + k / 1000 ? "1\n" : "0\n");
  here.write("t.csv", rows);
  here.write("more.csv", "time,a,b\n3000,1,0\n");
  const std::string check = "timon check --formula 'G (a -> F[5,20] b)' ";
  CHECK(contains(here.run(check + "t.csv --save state").out,
                 "triggered 180 times; the closest reply had 9 to spare, for the trigger at 2000 "
                 "(line 2002)"));
  CHECK(
      contains(here.run(check + "more.csv --resume state").out,
               "triggered 181 times; the closest reply had 9 to spare, for the trigger at 2000\n"));
}

TEST_CASE("the exit status is the oracle's, and all output the same, in every format", "[oracle]") {
  const support::Workspace here;
  for (const auto seed : support::seeds(25)) {
    oracle::Random random{seed};
    const oracle::Formula formula = support::random_requirement(random);
    const oracle::Trace trace = support::random_events(random, random.between<std::size_t>(1, 20));
    const auto run = [&](const std::string& format, const std::string& text) {
      here.write("t", text);
      return here.run("timon check t --json --engine direct --fail-on vacuous,open --format " +
                      format + " --formula \"" + to_string(formula) + "\"");
    };
    CAPTURE(seed, to_string(formula), support::as_at(trace));
    const oracle::ThreeValued values{trace, false};
    const oracle::Kleene verdict = values.verdict(formula);
    const bool is_untested =
        has_open_obligation(values, formula) || count_triggers(values, formula) == 0U;
    const support::Run first = run("csv", support::as_csv(trace));
    CHECK(first.status == (verdict == oracle::Kleene::no                       ? 1
                           : verdict == oracle::Kleene::unknown && is_untested ? 5
                                                                               : 0));
    for (const support::Run& other :
         {run("jsonl", support::as_jsonl(trace)), run("at", support::as_at(trace))})
      CHECK((other.status == first.status && other.out == first.out));
  }
}

}  // namespace cli_coverage_test
