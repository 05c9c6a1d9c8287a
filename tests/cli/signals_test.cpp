#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"

namespace signals_test {

using support::contains;
using support::Workspace;

TEST_CASE("check calculates, and says where a result is no number") {
  const Workspace here;
  here.write("t.csv", "time,want,got\n0,5,4.9\n1,5,3\n2,5,3.1\n9,0,0\n");
  const auto late = here.run(
      "timon check --semantics events --formula 'G (want - got > 1 -> F[0,3] abs(want - got) < "
      "0.5)' t.csv");
  CHECK(late.status == 1);
  CHECK(
      contains(late.out, "want - got was 2 at 1; abs(want - got) was 2 at 1, and still 1.9 at 2"));
  const auto divided = here.run("timon check --formula 'G (got / want < 1)' t.csv");
  CHECK(divided.status == 2);
  CHECK(contains(divided.err, "t.csv:5: at 9 got / want is no number when got is 0 and want is 0"));
  CHECK(contains(here.run("timon check --json --formula 'G got > 4' t.csv").out,
                 R"("values": [{"name": "got", "value": "3"}])"));
}

TEST_CASE("a reason names an event by what can have triggered the demand") {
  const Workspace here;
  here.write("t.csv", "time,a,p,m\n0,1,80,asking\n25,0,99,idle\n");
  for (const std::string semantics : {"events", "held"}) {
    const auto said = [&](const std::string& formula) {
      return here.run("timon check t.csv --semantics " + semantics + " --formula '" + formula + "'")
          .out;
    };
    const std::string start = semantics == "held" ? ": the state at 0 " : ": the event at 0 ";
    CHECK(contains(said("G[30,35] p <= 87.5"), start + "(line 2) needs"));
    CHECK(contains(said("a && G[0,35] p <= 87.5"), start + "(line 2) needed"));
    CHECK(contains(said("G (a -> G[0,35] p <= 87.5)"), ": a at 0 (line 2) needed"));
    CHECK(contains(said("G[0,35] !a"), ": a at 0 (line 2) needed !a"));
    CHECK(contains(said("G (contains(m, \"ask\") -> F[0,5] p > 90)"),
                   ": contains(m, \"ask\") at 0 (line 2) needed"));
  }
}

TEST_CASE("gaps in the signals of an expression follow --missing") {
  const Workspace here;
  here.write("t.jsonl",
             "{\"time\": 0, \"a\": 1, \"b\": 1}\n{\"time\": 1, \"a\": 2, \"b\": 1}\n{\"time\": 2, "
             "\"a\": 9}\n");
  const std::string check = "timon check --formula 'G !(a - b > 5)' t.jsonl";
  CHECK(contains(here.run(check).err, "t.jsonl:3: 'b' has no value"));
  CHECK(here.run(check + " --missing hold").status == 1);
  CHECK(here.run(check + " --missing false").status == 0);
}

TEST_CASE("an index finds the element of a JSON list") {
  const Workspace here;
  here.write("t.jsonl", R"({"time": 0, "a": [1, 9], "w": [{"slip": 2}]})");
  CHECK(contains(here.run("timon check --formula 'G (a[1] < w[0].slip)' t.jsonl").out,
                 "a[1] was 9 at 0; w[0].slip was 2"));
}

TEST_CASE("sparse rows get one note unless the semantics was chosen") {
  const Workspace here;
  here.write("t.csv", "time,p\n0,80\n25,99\n40,80\n");
  here.write("events.csv", "time,event\n0,a\n25,b\n");
  const std::string check = "timon check --formula 'G[30,35] p <= 87.5' t.csv";
  const auto unchosen = here.run(check);
  CHECK((unchosen.status == 0 && contains(unchosen.err, "up to 25 apart") &&
         contains(unchosen.err, "--semantics held")));
  CHECK(here.run(check + " --semantics events").err.empty());
  CHECK(contains(here.run(check + " --semantics held").out, "violated at 30"));
  CHECK(here.run("timon check --formula 'G F[0,25] p > 0' t.csv").err.empty());
  CHECK(here.run("timon check --formula 'G (b -> F[0,5] a)' events.csv").err.empty());
}

TEST_CASE("a run on held values goes on from --save, even at the same stamp") {
  const Workspace here;
  here.write("s.spec", "semantics held\nr: G (rise(a) -> F[0,10] x < 5)\n");
  here.write("1.csv", "time,a,x\n0,0,9\n3,1,9\n6,1,2\n");
  here.write("2.csv", "time,a,x\n6,1,8\n20,1,2\n");
  CHECK(here.run("timon check --spec s.spec 1.csv --save state").status == 0);
  CHECK(contains(here.run("timon check --spec s.spec 2.csv --resume state").out,
                 "r violated at 13: a at 3 needed"));
  CHECK(contains(here.run("timon check --spec s.spec 1.csv --semantics events").err,
                 "leave out --semantics"));
  CHECK(contains(here.run("timon dot --spec s.spec").err, "--semantics held"));
}

TEST_CASE("robustness covers the whole trace, and --finish closes the last instant") {
  const Workspace here;
  here.write("t.csv", "time,x\n0,1\n1,7\n2,9.5\n3,2\n");
  const std::string check = "timon check --robustness t.csv --formula ";
  CHECK(contains(here.run(check + "'G x < 5' --json").out,
                 R"("robustness": {"least": "-inf", "most": "-4.5"})"));
  CHECK(contains(here.run(check + "'G[0,3] x < 10'").out,
                 "robustness from -inf to 0.5\nVerdict: inconclusive"));
  CHECK(contains(here.run(check + "'G[0,3] x < 10' --finish").out,
                 "robustness 0.5\nVerdict: satisfied"));
  CHECK(here.run(check + "'G x < 5' --uncertainty 1").status == 2);
}

TEST_CASE("--finish settles the values whose windows end with the last instant") {
  const Workspace here;
  here.write("t.csv", "time,id,x\n20,k,9\n30,k,7\n");
  const auto values = [&](const std::string& window, const std::string& options) {
    const std::string formula = "'G (x > 5 -> F" + window + " x < 2)' ";
    CHECK(here.run("timon check t.csv --values v --formula " + formula + options).status < 2);
    return here.read("v");
  };
  CHECK(values("[0,10]", "").ends_with("\n20,property,unknown\n"));
  CHECK(values("[0,10]", "--finish").ends_with("\n20,property,false\n30,property,unknown\n"));
  CHECK(contains(values("[0,10]", "--finish --by id"), "\n20,property[k],false\n"));
  CHECK(values("[0,11)", "--finish --resolution 1").ends_with("\n20,property,unknown\n"));
  CHECK(values("[0,10]", "--finish --jitter 1").ends_with("value\n19,property,unknown\n"));
}

TEST_CASE("stamps and bounds can be in picoseconds or days") {
  const Workspace here;
  here.write("t.trace", "@1000 a\n@2501 b\n");
  CHECK(
      contains(here.run("timon check --formula 'G (a -> F[0,1.5ns] b)' --time-unit ps t.trace").out,
               "violated at 2500"));
  CHECK(contains(here.run("timon check --formula 'G (a -> F[0,1d] b)' --time-unit min t.trace").out,
                 "violated at 2440"));
}

}  // namespace signals_test
