#pragma once

// The flags, exit status and JSON keys that release 1.1 added, and the files that it saved.

#include <initializer_list>
#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"

namespace release_v1_1 {

/// `parts` are in the standard output of `command`, which ends with `status`.
inline void gives(const std::string& command, int status,
                  std::initializer_list<const char*> parts) {
  const support::Run run = support::Workspace{}.run(command);
  INFO(command << '\n' << run.err);
  CHECK(run.status == status);
  for (const char* const part : parts) CHECK_THAT(run.out, support::Has(part));
}

TEST_CASE("release 1.1: engines, signals and coverage on the command line") {
  const std::string check = R"(printf 'time,x\n0,6\n8,1\n20,9\n31,7\n' | )"
                            "timon check --format csv --formula 'G (x > 5 -> F[0,10] x < 2)' ";
  gives(check + "--engine direct --max-pending 1 --semantics events --robustness --json", 1,
        {R"("guarantee": "earliest")", R"("triggers": 3)", R"("unseen": [])",
         R"("closest": {"spare": "2", "time": "0", "line": 2, "key": null)",
         R"("robustness": {"least": "-inf", "most": "-4")",
         R"("values": [{"name": "x", "value": "9")"});
  gives(check + "--engine automaton --values v.csv; cat v.csv", 0,
        {"time,requirement,value\n0,property,true\n20,property,false\n31,property,unknown\n"});

  const std::string reply = "timon check --engine auto --formula 'G (a -> F[0,5] b)' --json ";
  gives("echo @0 b | " + reply + "--fail-on vacuous", 5, {R"("unseen": ["a"])"});
  gives("echo @0 a | " + reply + "--fail-on vacuous,open", 5, {R"("closest": null)"});
  gives("echo @0 a @5 | " + reply + "--finish", 1, {R"("time": "5")"});
  gives(
      "timon lint --engine direct --max-pending 1 --json "
      "--formula 'G (a -> F[0,10] b) && G (a -> G[0,20] !b)'",
      0, {R"("guarantee": "informative")"});
}

TEST_CASE("release 1.1: logs and tables on the command line") {
  const auto violates = [](const std::string& text, const std::string& options,
                           const std::string& time) {
    gives("printf '" + text + "' > log && timon check log --json " + options, 1,
          {(R"("time": ")" + time + '"').c_str()});
  };
  violates(R"(10:00:01 up\n10:00:02 a panic\n)",
           R"f(--format text --formula 'G !contains(message, "panic")')f", "10:00:02");
  violates(R"(a at 7\n)", R"f(--pattern '(?P<event>\w+) at (?P<time>\d+)' --formula 'G !a')f", "7");
  violates(R"(base hex timestamps absolute\n 1.5 1 1B4 Rx d 1 01\n)",
           "--format asc --formula 'G id != 0x1B4'", "1.5");
  gives(R"(printf 'BO_ 436 Shift: 1 Box\n SG_ gear : 0|4@1+ (1,0) [0|15] "" Box\n' > box.dbc && )"
        "echo '(2.5) can0 1B4#01' | "
        "timon check --format candump --dbc box.dbc --formula 'G gear == 0' --json",
        1, {R"("time": "2.5")"});
  violates(R"($timescale 1ns $end $var wire 1 ! clk $end $var wire 1 r req $end )"
           R"($enddefinitions $end\n#0 0! 1r #10 1! 0r\n)",
           "--format vcd --clock clk --formula 'G !req'", "10");
  violates(R"(10\n1F\n)", "--format csv --columns x --hex x --count-rows --formula 'G x < 31'",
           "1");
  violates(R"(day,at,p\n02/03/2026,10:00:05,1\n02/03/2026,10:00:04,1\n)",
           "--format csv --time-column day,at --time-format '%d/%m/%Y %H:%M:%S' --reorder 2s "
           "--formula 'G !p'",
           "2026-03-02T10:00:04");
  violates(R"([{"time": 3, "p": true}])", "--format json --time-unit d --formula 'G !p'", "3");
  violates(R"(@0 a(1) a(2)\n@1 b(1)\n@9\n)",
           "--format monpoly --by arg1 --formula 'G (a -> F[0,5] b)'", "5");
  violates(R"(@0 a\n@2000\n)", "--time-unit fs --formula 'G (a -> F[0,1ps] b)'", "1000");
}

TEST_CASE("release 1.1: gen with a period, and for C") {
  gives(
      "echo 'r: G (a -> F[3,10] b)' > s.spec && "
      "timon gen --spec s.spec --name s --period 1 --engine direct --c --queue 3 "
      "--output s.hpp --json && cat s.h s.cpp",
      0,
      {R"("basis": "period")", R"("engine": "counters")", R"("guarantee": "earliest")",
       R"("instructions": )", R"("code_bytes": )", R"("spec": {"type": "s::Spec")",
       "s_failures s_step(", "#include \"s.hpp\""});
}

// unit.saved is from these options on the rows 0,1,0,1 and 200,1,0,20 and 1000,0,1,25.
TEST_CASE("release 1.1: a saved file has its unit, windows, prev and coverage") {
  const std::string resume =
      R"(,request,reply,speed\n1100,0,0,35\n1300,0,0,35\n' | )"
      "(cd $SOURCE/tests/release/v1.1/saved && "
      "timon check --format csv --spec unit.spec --keep-going --resume unit.saved --json)";
  gives("printf 'time [ms]" + resume, 1,
        {R"("inputs": 5, "violations": 3)", R"("time": "1100")", R"("time": "1250")",
         R"("earliest": "200")", R"("triggers": 2)", R"("spare": "50")"});
  gives("printf 'time [s]" + resume, 2, {});
}

// day.saved is from these options on the rows 10:00:00,0 and 10:00:30,1.
TEST_CASE("release 1.1: a saved file has times of day and held values") {
  const std::string resume =
      R"(,0\n' | timon check --format csv --formula 'G (hot -> F[0,1min] !hot)' --semantics held )"
      "--resume $SOURCE/tests/release/v1.1/saved/day.saved --json";
  gives(R"(printf 'time,hot\n10:01:30)" + resume, 0, {R"("inputs": 3)"});
  gives(R"(printf 'time,hot\n10:01:31)" + resume, 1, {R"("time": "10:01:30")"});
}

}  // namespace release_v1_1
