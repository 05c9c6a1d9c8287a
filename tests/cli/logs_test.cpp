#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"

namespace cli_logs_test {

using support::contains;
using support::Workspace;

const std::string dump =
    "$timescale 1fs $end $var wire 1 ! req $end $var wire 1 ? gnt $end $var wire 1 c clk $end "
    "$enddefinitions $end\n"
    "#0 0! 0? 0c\n#1000000000000001 1! 1c\n#2000000000000000 0c\n#3000000000000002 1? "
    "1c\n#4000000000000000\n";

TEST_CASE("a dump is recognised even on a pipe, has held values, and keeps its femtoseconds") {
  const Workspace here;
  here.write("w.vcd", dump);
  for (const std::string source : {"w.vcd", "< w.vcd"}) {
    const std::string check = "timon check --formula 'G (rise(req) -> F[0,2s] gnt)' " + source;
    CHECK(contains(here.run(check).out, "violated at 3000000000000001"));
    CHECK(contains(here.run(check + " --clock clk").out, "inconclusive after 2 inputs"));
  }
  CHECK(contains(here.run("timon check --formula 'G[0,5] !gnt' w.vcd").err, "they count fs"));
  CHECK(contains(here.run("timon check --formula 'G count < 5'").err, "no input was read"));
  CHECK(here.run("cat w.vcd | timon check --formula 'G[2.5s,2.6s] gnt'").status == 1);
  CHECK(
      here.run("cat w.vcd | timon check --formula 'G[2.5s,2.6s] gnt' --semantics events").status ==
      0);
}

TEST_CASE("the unit that a trace gives is that of its stamps, also when it is resumed") {
  const Workspace here;
  here.write("1.csv", "Time (ms),a,b\n0,1,0\n8,0,1\n20,1,0\n");
  here.write("2.csv", "Time (ms),a,b\n31,0,1\n");
  here.write("3.csv", "Time (s),a,b\n31,0,1\n");
  const std::string check = "timon check --formula 'G (a -> F[0,0.01s] b)' ";
  CHECK(contains(here.run(check + "1.csv --save s").out, "2 ms to spare"));
  CHECK(contains(here.run(check + "2.csv --resume s").out, "violated at 30:"));
  CHECK(contains(here.run(check + "3.csv --resume s").err, "another unit"));
  CHECK(contains(here.run("timon check --formula 'G (a -> F[0,5000] b)' --time-unit us 1.csv").out,
                 "violated at 5:"));
  const std::string plain = "timon check --formula 'G (a -> F[0,20] b)' ";
  CHECK(here.run(plain + "1.csv --save s").status == 0);
  CHECK(contains(here.run(plain + "3.csv --resume s").err, "another unit"));
}

TEST_CASE("in JUnit, a requirement does not pass on an empty trace") {
  const Workspace here;
  here.write("empty", "");
  const std::string check = "timon check --formula 'G !a' --junit - ";
  CHECK(contains(here.run(check + "empty").out, "<skipped message=\"no input\""));
  here.write("one", "@1 b\n");
  CHECK(!contains(here.run(check + "one").out, "skipped"));
}

TEST_CASE("on standard output, what is still open comes before a report") {
  const Workspace here;
  for (const std::string option : {"--junit", "--report"}) {
    const std::string out =
        here.run("echo @0 a | timon check --formula 'G (a -> F[0,5] b)' " + option + " -").out;
    CHECK(out.starts_with("property still open: a at 0 (line 1) needs b by 5\n<"));
    CHECK(out.ends_with(">\nproperty: triggered once\nVerdict: inconclusive after 1 input\n"));
  }
}

TEST_CASE("a log whose dates have no year is not checked in pieces") {
  const Workspace here;
  here.write("syslog", "Feb  2 10:00:00 up\n");
  const auto run = here.run("timon check --formula 'G message == \"up\"' syslog --save s");
  CHECK((run.status == 2 && contains(run.err, "has no year")));
}

TEST_CASE("negative stamps are for formulas") {
  const Workspace here;
  here.write("t.csv", "time,event\n-5,a\n40,b\n");
  CHECK(contains(here.run("timon check --formula 'G (a -> F[0,3] b)' t.csv").out,
                 "violated at -2: a at -5"));
  CHECK(contains(
      here.run("timon check --pos positive $SOURCE/examples/models/response.xml t.csv").err,
      "is negative"));
}

TEST_CASE("a format is advised only if it reads the trace") {
  const Workspace here;
  here.write("can.csv", "(1.0) can0 001#00\n");
  CHECK(contains(here.run("timon check --formula 'G id == 1' can.csv").err, "--format candump"));
  CHECK_FALSE(contains(here.run("timon check --formula 'G speed == 1' can.csv").err, "--format"));
  CHECK_FALSE(contains(here.run("echo 'who knows' | timon check --formula 'G a'").err, "--format"));
  CHECK(contains(here.run("timon check --formula 'G id == 1' --clock c < can.csv").err,
                 "--clock has no meaning for the format candump"));
}

TEST_CASE("a DBC file is an input, and no output replaces it") {
  const Workspace here;
  here.write("can.log", "(1.0) can0 001#07\n");
  here.write("b.dbc", "BO_ 1 M: 1 X\n SG_ s : 0|8@1+ (1,0) [0|0] \"\" X\n");
  CHECK(here.run("timon check --formula 'G s < 7' --dbc b.dbc can.log").status == 1);
  CHECK(here.run("timon check --formula 'G s < 7' --dbc b.dbc can.log --report b.dbc").status == 2);
  CHECK(contains(here.read("b.dbc"), "BO_"));
}

}  // namespace cli_logs_test
