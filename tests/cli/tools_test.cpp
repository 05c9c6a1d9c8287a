#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"

// The commands other than check and gen, and timon-monitaal.
namespace tools_test {

using support::contains;
using support::Run;

const std::string phi_ab =
    " -p positive \"$SOURCE/examples/models/phi_ab.xml\" -n negative "
    "\"$SOURCE/examples/models/phi_ab.xml\"";
const std::string past20 =
    " --pos positive \"$SOURCE/examples/models/past20.xml\" --neg negative "
    "\"$SOURCE/examples/models/past20.xml\"";

TEST_CASE("lint answers in text and in JSON") {
  const support::Workspace here;
  CHECK(contains(here.run("timon lint --formula 'G a -> F[0,0.5] b'").out,
                 "(G a) -> (F[0,0.5] b)\n"));
  CHECK(here.run("timon lint --json --formula 'G (a -> F[0,30] b)'")
            .out.starts_with(R"({"satisfiable": true, "valid": false,)"));
  here.write("f.mitl", "p && G (!p)\n");
  CHECK(
      contains(here.run("timon lint --json --formula-file f.mitl").out, R"("satisfiable": false)"));
  CHECK(contains(here.run("timon lint --json --dialect mightyppl --formula-file f.mitl").out,
                 R"("satisfiable": true)"));
  here.write("s.spec", "one: F a\n\"t\\\"wo\": G a\n");
  CHECK(contains(here.run("timon lint --json --spec s.spec").out, R"("name": "t\"wo")"));
  CHECK(contains(here.run("timon lint --json" + past20).out, R"("valid": true)"));
}

TEST_CASE("lint prints witnesses that check takes, and conflicts") {
  const support::Workspace here;
  for (const std::string& property : {std::string{" --formula 'G (a -> F[0,30ms] b)'"},
                                      std::string{" --events a,b --formula 'a U[1,2] b'"}}) {
    const std::string witness = "timon lint" + property + " | sed -n 's/^violated by: *//p'";
    CHECK(contains(here.run(witness + " | timon check" + property).out, "Verdict: violated"));
  }
  here.write("s.spec", "one: F a\ntwo: G b\nthree: G !a\n");
  CHECK(contains(here.run("timon lint --spec s.spec").out, "no run meets one, three\n"));
  const auto json = here.run("timon lint --json --spec s.spec");
  CHECK(json.status == 0);
  CHECK(contains(json.out, R"({"trace": "@0 a", "format": "at", "inputs": 1, "shortest": true})"));
  CHECK(contains(json.out,
                 R"({"requirements": ["one", "three"], "trigger": null, "smallest": true})"));
}

TEST_CASE("usage errors and limits have their exit statuses") {
  const support::Workspace here;
  CHECK(here.run("timon").status == 2);
  CHECK(here.run("timon --help").status == 0);
  CHECK(here.run("timon lint").status == 2);
  CHECK(here.run("timon lint --formula 'a U'").status == 2);
  CHECK(here.run("timon lint --spec missing.spec").status == 2);
  CHECK(here.run("timon dot --formula 'G (a -> F[999,1000] b)'").status == 3);
  CHECK(here.run("timon dot --formula 'F a' >/dev/full").status == 2);
}

TEST_CASE("a missing command or property is answered with what to give") {
  const support::Workspace here;
  const Run bare = here.run("timon check 'G (a -> F b)' t");
  CHECK((bare.status == 2 && contains(bare.err, "put --formula before a formula")));
  CHECK(contains(here.run("timon lint 'G a'").err, "put --formula before a formula"));
  CHECK(contains(here.run("timon dot --formula a --spec s").err, "give only one of"));
  CHECK(contains(here.run("timon gen --formula a").err, "--name"));
  CHECK(contains(here.run("timon 'G a' t").err, "start with a command"));
  for (const char* const term : {"alphabet", "reach-set", "converge"})
    CHECK(!contains(here.run("timon check --help").out, term));
}

TEST_CASE("an empty argument, or an output that is also an input, is refused") {
  const support::Workspace here;
  here.write("t", "@0 a");
  here.write("f", "F a");
  for (const std::string options :
       {"check --formula-file f t --report ./t", "check --formula-file f t --junit f",
        "check --formula-file f t --junit x --report x", "gen --formula-file f --name n --output f",
        "check --formula-file f t --uncertainty ''"}) {
    CAPTURE(options);
    CHECK(here.run("timon " + options).status == 2);
  }
  CHECK(here.read("t") + here.read("f") == "@0 aF a");
}

TEST_CASE("the trace may follow an assumed formula") {
  const support::Workspace here;
  here.write("t", "@0 c @4 a @5 c");
  const std::string command =
      "timon check --formula 'G (a -> F[0,30] b)' --events a,b,c --assume 'G (a -> G[0,50) !b)' ";
  CHECK(contains(here.run(command + "t").out, "violated after 2 inputs"));
  CHECK(contains(here.run(command + "- <t").out, "violated after 2 inputs"));
}

TEST_CASE("a hidden heartbeat bridges a long pause in a small reach-set") {
  const support::Workspace here;
  here.write("t", "@0 beat @100000 ok");
  const Run run = here.run(
      "timon check t --formula 'G !fault' --events ok,beat,fault --hidden beat "
      "--max-states 1000 --assume \"G (beat -> F'[0,10] beat)\"");
  CHECK(contains(run.out, "inconclusive after 2 inputs"));
}

TEST_CASE("dot draws both automata in one graph") {
  const Run run = support::Workspace{}.run("timon dot --formula 'G (a -> F[0,1.5] b)'");
  CHECK(contains(run.out, "label=\"property, in ticks of 0.1\""));
  CHECK(contains(run.out, "label=\"not property"));
  CHECK((run.out.starts_with("digraph") && run.out.rfind("digraph") == 0));
  CHECK((contains(run.out, "to_a0_n0 -> a0_n0") && contains(run.out, "to_a1_n0 -> a1_n0")));
  CHECK(contains(run.out, "x1 <= 15"));
}

TEST_CASE("an export is checked like its formula, and a failed one replaces nothing") {
  const support::Workspace here;
  here.write("t", "@0 a @2 b @9 a @20 c");
  REQUIRE(here.run("timon export --formula 'G (a -> F[3,10] b)' --events a,b,c --output m.xml")
              .status == 0);
  CHECK(contains(here.run("timon check --json --pos positive m.xml --neg negative m.xml t").out,
                 R"("violated", "inputs": 4)"));
  const std::string before = here.read("m.xml");
  const Run full = here.run(
      "ulimit -f 1; timon export --formula 'G (a -> F[4,10] b)' --events a,b,c --output m.xml");
  CHECK(full.status == 2);
  CHECK(contains(full.err, "m.xml: cannot write"));
  CHECK(here.read("m.xml") == before);
  CHECK(here.run("ls").out == "m.xml\nt\n");
}

TEST_CASE("timon-monitaal ends as MoniTAal does") {
  const support::Workspace here;
  here.write("late", "@0 a\n@[4,6] a\n@20 b\n@21 a\n");
  here.write("open", "@0 a\n@4 other\n@5\n");
  const Run late = here.run("timon-monitaal -t interval -u -c -i late" + phi_ab);
  CHECK(late.out == "Monitoring ended, verdict is: NEGATIVE\nMonitored 3 events\n");
  CHECK(late.status == 0);
  const Run open = here.run("timon-monitaal --input open" + phi_ab);
  CHECK(open.out == "Monitoring ended, verdict is: INCONCLUSIVE\nMonitored 3 events\n");
  CHECK(open.status == 1);
  CHECK(here.run("timon-monitaal -s -i open" + phi_ab).out.empty());
  CHECK(contains(here.run("timon-monitaal -o -i open" + phi_ab).out, "label=\"negative\""));
}

TEST_CASE("timon-monitaal assumes divergence only when asked") {
  const support::Workspace here;
  here.write("t", "@0 a");
  CHECK(contains(here.run("timon-monitaal -i t" + past20).out, "INCONCLUSIVE"));
  CHECK(
      contains(here.run("timon-monitaal -d a -i t" + past20).out, "POSITIVE\nMonitored 0 events"));
}

TEST_CASE("timon-monitaal prompts, survives a bad line and quits at q") {
  const support::Workspace here;
  here.write("typed", "@0 a\nnonsense\n@4 a\n@1 a\nq\n@99 b\n");
  const Run run = here.run("timon-monitaal -v" + phi_ab + " <typed");
  CHECK(contains(run.out,
                 "Next event: Positive reach-set:\n  p2: x == 0\n  p3_a: x == 0\nNegative "
                 "reach-set:\n  n2: x == 0\n"));
  CHECK(run.out.ends_with("INCONCLUSIVE\nMonitored 2 events\n"));
  CHECK(contains(run.err, "<stdin>:2: "));
  CHECK(contains(run.err, "<stdin>:4: "));
}

}  // namespace tools_test
