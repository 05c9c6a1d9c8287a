#include <string>
#include <string_view>
#include <vector>

#include "timon/io/logs.hpp"
#include "trace_checks.hpp"

namespace vcd_test {

using namespace timon;
using namespace timon::test;
using Vcd = TraceChecks<VcdReader>;

const std::string header = R"($comment #5 $var $end $timescale
 10 ns $end
$scope module tb $end
$var wire 1 ! clk $end $var reg 1 " req $end
$var wire 4 # count [3:0] $end $var wire 4 $ up[0:3] $end $var integer 8 % n $end
$var real 1 & level $end $var string 1 ' state $end $var wire 70 ( wide $end $var event 1 ) go $end
$scope module dut $end $var wire 1 ! clk $end $var wire 1 "" req $end $upscope $end
$upscope $end $enddefinitions $end
)";

std::string read(const std::string& body, const std::string& name,
                 Missing missing = Missing::error) {
  std::string inputs = Vcd::read(header + body, using_names({name}, missing));
  for (std::size_t at = inputs.find(name); at != std::string::npos; at = inputs.find(name))
    inputs.replace(at, name.size(), "+");
  return inputs;
}

TEST_CASE("each time step of a dump has the values at its end") {
  const std::string body =
      "#0\n#2\n$dumpvars 0! 1\" 0\"\" $end\n#5 1! 0!\n#5 1!\n$comment 0! $end\n#9\n0!\n#12\n";
  CHECK(read(body, "clk") == "2 -; 5 +; 9 -; 12 -");
  CHECK(read(body, "tb.req") == "2 +; 5 +; 9 +; 12 +");
  CHECK(read(body, "dut.req") == "2 -; 5 -; 9 -; 12 -");
  CHECK(read_all<VcdReader>(header + body, using_names({"clk"})).lines == "10 12 15 17");
  VcdReader reader{text_source(header + body), {}};
  CHECK(to_string(reader.next()->unit) == "0.00000001");
}

TEST_CASE("vectors, their bits, reals and strings are values") {
  CHECK(read("#0 b101 #\n#1 b0 #", "{count == 5}") == "0 +; 1 -");
  CHECK(read("#0 b101 #\n#1 b1 #\n#2 bx1xx #", "count[2]") == "0 +; 1 -; 2 +");
  CHECK(read("#0 b1 $\n#1 b1000 $", "up[0]") == "0 -; 1 +");
  CHECK(read("#0 b11111110 %\n#1 b1111110 %", "{n == -2}") == "0 +; 1 -");
  CHECK(read("#0 r1e-1 &\n#1 r0.1001 &", "{level <= 0.1}") == "0 +; 1 -");
  CHECK(read("#0 sidle '\n#1 sbusy '", "{state == \"idle\"}") == "0 +; 1 -");
  const std::string huge = "#0 b1" + std::string(69, '0') + " (";
  CHECK(read(huge, "wide[69]") == "0 +");
  Vcd::refuses(header + huge, {"64 bits"}, using_names({"{wide > 1}"}));
}

TEST_CASE("x and z are gaps") {
  const std::string body = "#0 H!\n#1 z!\n#2 0!\n";
  CHECK(read(body, "clk", Missing::hold) == "0 +; 1 +; 2 -");
  CHECK(read(body, "clk", Missing::assume_false) == "0 +; 1 -; 2 -");
  CHECK(read("#0 b1 #\n#1 b1x #\n#2", "{count > 0}", Missing::assume_false) == "0 +; 1 -; 2 -");
  Vcd::refuses(header + body, {"t:10:", "x and z", "Missing::"}, using_names({"clk"}));
}

TEST_CASE("a clock samples the values from before each rising edge") {
  TraceOptions options = using_names({"tb.req"});
  options.clock = "clk";
  CHECK(Vcd::read(header + "#0 1! x\"\n#1 0! 0\"\n#2 1\" 1!\n#3 0!\n#4 1! 0\"\n#5 x!\n#6 1!\n#7 1!",
                  options) == "2 -; 4 tb.req; 6 -");
  CHECK_THAT(read_all<VcdReader>(header + "#0 0! 0\"\n#5", options).warnings,
             support::Has("never rose"));
  options.clock = "count";
  Vcd::refuses(header, {"not one bit"}, options);
}

TEST_CASE("the values with which dumping resumes are no edge") {
  TraceOptions options = using_names({"tb.req"}, Missing::assume_false);
  options.clock = "clk";
  const std::string start = header + "#0 0! 1\"\n#1 1!\n#2 $dumpoff x! x\" $end\n";
  const Transcript high =
      read_every_way<VcdReader>(start + "#3 $dumpon 1! 1\" $end\n#4 0!\n#5 1!\n", options);
  CHECK(high.inputs == "1 tb.req; 5 tb.req");
  CHECK_THAT(high.warnings, support::Has("t:11: warning: dumping stops"));
  CHECK(Vcd::read(start + "#3 $dumpon 0! 1\" $end 1! 0\"\n", options) == "1 tb.req; 3 tb.req");
}

TEST_CASE("a test for text may ask for an unknown level") {
  const std::string body = "#0 1!\n#1 x!\n#2 Z!\n#3 U!\n";
  CHECK(read(body, R"({clk == "x"})") == "0 -; 1 +; 2 -; 3 -");
  CHECK(read(body, R"({clk == "z"})", Missing::hold) == "0 -; 1 -; 2 +; 3 -");
  CHECK(read(body, R"({clk == "U"})") == "0 -; 1 -; 2 -; 3 +");
  CHECK(read(body, R"({clk == "1"})") == "0 +; 1 -; 2 -; 3 -");
  CHECK(read(body, R"({clk == "1"})", Missing::hold) == "0 +; 1 +; 2 +; 3 +");
  CHECK(read("#0 b1z #\n#1 bz #\n#2 b1 #\n", R"({count == "x"})") == "0 +; 1 -; 2 -");
  CHECK(read("#0 bx1 #\n#1 b1x #\n", R"({count[3] == "x"})") == "0 +; 1 -");
  CHECK(read("#0 $dumpoff x! $end\n", R"({clk == "x"})", Missing::assume_false) == "0 -");
  CHECK(Vcd::read(header + "#0 1!\n#1 x!\n",
                  using_names({"clk", R"({clk == "x"})"}, Missing::assume_false)) ==
        R"(0 clk; 1 {clk == "x"})");
}

TEST_CASE("the dialects of simulators are read") {
  CHECK(read("#0 0!\n#3.5 1!\n#8.0 0!\n#8\n#1e1\n", "clk") == "0 -; 3.5 +; 8 -; 10 -");
  CHECK(read("#0 1 !\n#1 $date 1! $end 0 !\n", "clk") == "0 +; 1 -");
  CHECK(read("#0 b0b101 #\n#1 b0b0 #\n", "{count == 5}") == "0 +; 1 -");
  CHECK(read("#0 sa\\040\\x62\\'\\q '\n#1 s '\n", "{state == \"a b'\\q\"}") == "0 +; 1 -");
  const auto read_declared = [](const std::string& text, const std::string& name) {
    return Vcd::read(text, using_names({name}));
  };
  CHECK(read_declared("$var integer 1 ! n $end $dumpvars $end #0 1!\n", "{n == 1}") ==
        "0 {n == 1}");
  CHECK(read_declared("META samplerate: 1\n$var wire 1 ! a $end\n#2 1!\n#3 0!\n", "a") ==
        "2 a; 3 -");
  CHECK(read_declared("$var wire 0 ! n $end $enddefinitions\n#0\nb !\n", "{n == 0}") ==
        "0 {n == 0}");
  VcdReader reader{text_source("$timescale 62.5 NS $end $enddefinitions $end #0 1!\n"), {}};
  CHECK(to_string(reader.next()->unit) == "0.0000000625");
}

TEST_CASE("a vector whose bits are declared one by one is a number too") {
  const std::string text =
      "$var wire 1 a n [2] $end $var wire 1 b n [1] $end $var wire 1 c n [0] $end\n"
      "$var wire 1 a up [0] $end $var wire 1 b up [1] $end $enddefinitions $end\n"
      "#0 1a 1b 0c\n#1 0a 1c\n#2 xb\n";
  CHECK(Vcd::read(text, using_names({"{n == 6}", "{n == 3}", "n[0]"}, Missing::assume_false)) ==
        "0 {n == 6}; 1 {n == 3} n[0]; 2 n[0]");
  Vcd::refuses(text, {"one by one", "up[0]"}, using_names({"{up == 1}"}));
}

TEST_CASE("what came before a cut-off last line counts") {
  // The code of `tb.req` is also the start of another.
  for (const std::string& end : std::vector<std::string>{
           "#1", "#", "0", "b10", "b10 ", "r1.", "0\"", "$comment so", {"#1\0\0", 4}}) {
    CAPTURE(end);
    const Transcript cut =
        read_every_way<VcdReader>(header + "#0 0\"\n#20 1\"\n" + end, using_names({"tb.req"}));
    CHECK(cut.inputs + cut.message == "0 -; 20 tb.req");
    CHECK_THAT(cut.warnings, support::Has("t:11: warning: the last line seems to be cut off"));
  }
}

TEST_CASE("a name that fits no variable, or two, and a broken dump are refused") {
  const auto refuses = [](const std::string& text, const std::string& name, std::string_view word) {
    Vcd::refuses(text, {word}, using_names({name}));
  };
  refuses(header, "req", "'tb.req' or 'tb.dut.req'");
  refuses(header, "cont", "nearest name is 'count'");
  refuses(header, "b.req", "no variable");
  refuses(header, "count[4]", "no variable");
  refuses(header, "go", "named event");
  refuses(header.substr(0, 90), "clk", "cut off");
  refuses(header + "#5 1!\n#4\n", "clk", "before the last");
  refuses(header + "#5ns", "clk", "no number");
  refuses(header + "#5 b12 !", "clk", "none of 0, 1");
  refuses(header + "#5 b1\n", "clk", "lacks its variable");
  refuses(header + "#5 1\n0!\n", "clk", "lacks its variable");
  refuses(header + "#18446744073709551616", "clk", "limit of 2^64");
  refuses(header + "#5 1!\n" + header, "clk", "after the end of the declarations");
  refuses(header + "#5 b10 #\n#6", "count", "neither true nor false");
}

}  // namespace vcd_test
