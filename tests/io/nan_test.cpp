#include <string>

#include "timon/io/jsonl.hpp"
#include "timon/io/logs.hpp"
#include "trace_checks.hpp"

namespace nan_test {

using namespace timon;
using namespace timon::test;

const std::string warning =
    "warning: 'x' is NaN, which is filled in like any other gap; later NaNs get no warning\n";

TraceOptions above(Missing missing) { return using_names({"{x > 0}"}, missing); }

std::string table(const std::string& cell) {
  return "time,x\n0,1\n1,\n2," + cell + "\n3," + cell + "\n";
}

TEST_CASE("NaN in any spelling is a gap, and the first that is filled gets a warning") {
  for (const std::string nan :
       {"NaN", "nan", "-nan", "+nan", "NAN", "-nan(ind)", "nan(0x7)", "nan(snan)", "nanq", "NaNS",
        "1.#QNAN", "-1.#IND", "1.#SNAN", "1.#QNAN0", "-1.#IND00", "-1.#IND00e+000"}) {
    CAPTURE(nan);
    const Transcript held = read_every_way<CsvReader>(table(nan), above(Missing::hold));
    CHECK(held.inputs == "0 {x > 0}; 1 {x > 0}; 2 {x > 0}; 3 {x > 0}");
    CHECK(held.warnings == "t:4: " + warning);
    const Transcript absent = read_all<CsvReader>(table(nan), above(Missing::assume_false));
    CHECK(absent.inputs == "0 {x > 0}; 1 -; 2 -; 3 -");
    CHECK(absent.warnings == "t:4: " + warning);
    CHECK(read_all<CsvReader>(table(nan), using_names({"x"}, Missing::hold)).warnings ==
          "t:4: " + warning);
    CHECK(read_all<CsvReader>("time,x\n0," + nan, above(Missing::error))
              .message.starts_with("t:2: 'x' has no value"));
  }
}

TEST_CASE("other gaps and texts get no warning of NaN, and near misses are no gaps") {
  CHECK(read_all<CsvReader>(table("null"), above(Missing::hold)).warnings.empty());
  CHECK(read_all<CsvReader>(table("nan"), using_names({"{x == \"nan\"}"}, Missing::hold))
            .warnings.empty());
  for (const std::string cell : {"nano", "nan(", "--nan", "1.#", "1.#J", "2.#INF", "infinite"}) {
    CAPTURE(cell);
    CHECK(read_all<CsvReader>(table(cell), above(Missing::hold)).code == Errc::bad_input);
  }
}

TEST_CASE("the warning of NaN names its own line, in any format and order") {
  TraceOptions sorted = above(Missing::hold);
  sorted.reorder = "10";
  CHECK(read_all<CsvReader>("time,x\n5,nan\n0,1\n6,1\n", sorted).warnings == "t:2: " + warning);

  const auto objects = [](const std::string& value) {
    return "{\"time\":0,\"x\":1,\"y\":NaN}\n{\"time\":1,\"x\":null}\n{\"time\":2,\"x\":" + value +
           "}\n";
  };
  for (const std::string nan : {"NaN", "-nan", "\"NaN\""})
    CHECK(read_every_way<JsonlReader>(objects(nan), above(Missing::hold)).warnings ==
          "t:3: " + warning);
  CHECK(read_all<JsonlReader>(objects("NaN"), using_names({"{x == \"1\"}"}, Missing::hold))
            .warnings == "t:3: " + warning);

  CHECK(read_all<VcdReader>("$timescale 1ns $end $var real 1 ! x $end $enddefinitions $end\n"
                            "#0 r1 !\n#1 r-nan !\n#2 r2 !\n",
                            above(Missing::hold))
            .warnings == "t:3: " + warning);

  TraceOptions can = above(Missing::hold);
  can.dbc = {
      {"d", "BO_ 256 M: 4 Box\n SG_ x : 0|32@1- (1,0) [0|0] \"\" Box\nSIG_VALTYPE_ 256 x : 1;\n"}};
  CHECK(
      read_all<CandumpReader>("(1.0) can0 100#0000803F\n(2.0) can0 100#0000C07F\n", can).warnings ==
      "t:2: " + warning);
}

TEST_CASE("an infinity in any spelling lies beyond every number") {
  const TraceOptions options = using_names({"{x > 1000}", "{x < -1000}"});
  for (const std::string word :
       {"inf", "Inf", "INF", "Infinity", "1.#INF", "1.#INF00", "1.#INF00e+000", "\xE2\x88\x9E"}) {
    CAPTURE(word);
    CsvReader reader{text_source("time,x\n0," + word + "\n1,+" + word + "\n2,-" + word), options};
    for (const double sign : {1, 1, -1}) {
      const TraceInput* const input = reader.next();
      REQUIRE(input != nullptr);
      CHECK(input->holds[0] == (sign > 0 ? 1U : 2U));
      CHECK(input->numbers[0] == sign * detail::infinite);
    }
  }
  CHECK(read_all<JsonlReader>("{\"time\":0,\"x\":Infinity}\n{\"time\":1,\"x\":-inf}\n", options)
            .inputs == "0 {x > 1000}; 1 {x < -1000}");
}

}  // namespace nan_test
