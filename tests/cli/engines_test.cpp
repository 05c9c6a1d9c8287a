#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"

namespace engines_test {

using support::contains;
using support::Run;

TEST_CASE("each engine says which guarantee held") {
  const support::Workspace folder;
  folder.write("t", "@0 a\n@11\n");
  const std::string formula = " --formula 'G (a -> F[0,10] b) && G (a -> G[0,20] !b)' ";
  const Run usual = folder.run("timon check --json" + formula + "t");
  CHECK(contains(usual.out, R"("guarantee": "earliest")"));
  CHECK(contains(usual.out, R"("inputs": 1)"));
  const Run direct = folder.run("timon check --json --engine direct" + formula + "t");
  CHECK(contains(direct.out, R"("guarantee": "informative")"));
  CHECK(contains(direct.out, R"("inputs": 2)"));
  CHECK(contains(folder.run("timon check --engine direct" + formula + "t").out, "informative"));
  CHECK(contains(folder.run("timon lint --engine direct" + formula).out, "informative"));
  CHECK_FALSE(contains(folder.run("timon check" + formula + "t").out, "informative"));
}

TEST_CASE("only the automata refuse a singular interval, and only they follow latency") {
  const support::Workspace folder;
  folder.write("t", "@0 a\n@4 b\n@6 b\n");
  const std::string check = "timon check --formula 'G (a -> F[5,5] b)' t";
  const Run run = folder.run(check);
  CHECK(run.status == 1);
  CHECK(contains(run.out, "violated at 5: a at 0 (line 1) needed b"));
  CHECK(folder.run(check + " --engine automaton").status == 2);
  const Run latency =
      folder.run("timon check --formula 'F[0,9] b' --engine direct --latency 0,1 t");
  CHECK(latency.status == 2);
  CHECK(contains(latency.err, "--engine direct"));
}

TEST_CASE("values are written for the whole trace, and for each key") {
  const support::Workspace folder;
  folder.write("s.spec", "r: G (a -> F[0,2] b)\n");
  folder.write("t.csv", "time,id,a,b\n0,x,1,0\n1,y,1,0\n2,y,0,1\n5,x,0,0\n6,x,1,0\n");
  const std::string check = "timon check --spec s.spec --values v.csv t.csv";
  CHECK(folder.run(check + " --by id").status == 1);
  const std::string values = folder.read("v.csv");
  CHECK(values.starts_with("time,requirement,value\n"));
  for (const char* row : {"0,r[x],false\n", "1,r[y],true\n", "5,r[x],true\n", "6,r[x],unknown\n"})
    CHECK(contains(values, row));
  CHECK(folder.run(check).status == 0);
  CHECK(folder.read("v.csv") == "time,requirement,value\n0,r,true\n6,r,unknown\n");
}

TEST_CASE("a suite of hundreds of propositions gives a reason") {
  const support::Workspace folder;
  std::string any = "p0";
  for (int k = 1; k < 300; ++k) any += " || p" + std::to_string(k);
  folder.write("s.spec", "wide: G (" + any + " -> F[5,5] reply)\nnarrow: G !p0\n");
  folder.write("t", "@0 p290\n@5 reply\n@6 p299\n@20\n");
  const Run run = folder.run("timon check --spec s.spec t");
  CHECK(run.status == 1);
  CHECK(contains(run.out, "wide violated at 11: "));
  CHECK(contains(run.out, "at 6 (line 3) needed reply"));
}

TEST_CASE("the limit on pending events ends a run with an error that names its flag") {
  const Run run = support::Workspace{}.run(
      "seq 200000 | sed 's/.*/@& a/' | "
      "timon check --formula 'G (a -> F[900000,900000] b)' --max-pending 1 -");
  CHECK(run.status == 3);
  CHECK(contains(run.err, "--max-pending"));
}

}  // namespace engines_test
