#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "timon/io/jsonl.hpp"
#include "trace_checks.hpp"

// Stamps, headers and cells as other tools write them, and the options that reshape a trace.
namespace table_forms_test {

using namespace timon;
using namespace timon::test;
using Csv = TraceChecks<CsvReader>;
using Json = TraceChecks<JsonlReader>;

TraceOptions with(TraceOptions options, std::vector<std::string> names = {"a"}) {
  options.name = "t";
  options.propositions = std::move(names);
  return options;
}

/// As the program writes them.
std::string stamps(const std::string& text, const TraceOptions& options = {}) {
  CsvReader reader{text_source(text), options};
  std::string all;
  while (const TraceInput* input = reader.next())
    all += (all.empty() ? "" : " ") + stamp_text(*input);
  return all + std::string{reader.error().message};
}

std::string unit_of(const std::string& text, const TraceOptions& options = {}) {
  CsvReader reader{text_source(text), options};
  const TraceInput* const input = reader.next();
  return input == nullptr ? "refused" : std::string{to_string(input->unit)};
}

TEST_CASE("dates with month names or points have one reading") {
  for (const std::string date :
       {"28 Feb 2026 13:05:09", "28-FEB-2026 13:05:09", "28/Feb/2026:13:05:09",
        "February 28, 2026 1:05:09 PM", "Sat Feb 28 13:05:09 2026", "28.02.2026 13:05:09",
        "28.2.2026, 13:05:09", "2026.02.28 13:05:09", "2026-Feb-28 13:05:09",
        "2026-02-28 01:05:09 pm"}) {
    CHECK(stamps("time;x\n" + date + ";\n") == "2026-02-28T13:05:09");
  }
  CHECK(stamps("time;x\nSat, 28 Feb 2026 12:05:09 AM GMT;\n") == "2026-02-28T00:05:09Z");
}

TEST_CASE("a format describes any other date") {
  const auto read = [](const char* format, const std::string& text) {
    return stamps("time;x\n" + text + ";\n", {.time_format = format});
  };
  CHECK(read("%d/%m/%Y %H:%M:%S", "01/02/2026 23:59:58,25") == "2026-02-01T23:59:58.25");
  CHECK(read("%m/%d/%y %I:%M:%S.%f %p", "1/2/26 12:00:01.5 AM") == "2026-01-02T00:00:01.5");
  CHECK(read("%Y%m%d%H%M%S%z", "20260102030405+0100") == "2026-01-02T03:04:05+01:00");
  CHECK(read("%s", "86400.5") == "1970-01-02T00:00:00.5Z");
  CHECK(read("[%M:%S]", "[59:01.5]") == "00:59:01.5");
  CHECK_THAT(read("%d/%m/%Y", "29/02/2026"), support::Has("is no date of the form"));
  for (const char* format : {"%Q", "%", "day", "%I:%M", "%Y %H"})
    CHECK_THAT(read(format, "1"), support::Has("time_format"));
}

TEST_CASE("times of day go on over midnight, and dates without a year over its end") {
  CHECK(stamps("time\n23:59:58.25\n0:00:03\n11:00:00\n22:00:00\n09:59:59\n") ==
        "23:59:58.25 00:00:03+1d 11:00:00+1d 22:00:00+1d 09:59:59+2d");
  CHECK(stamps("time\n13:00:00\n01:00:00\n") == "13:00:00 01:00:00");
  CHECK(stamps("time\n23:00:00\n25:00:00\n") == "23:00:00 01:00:00+1d");
  CHECK(stamps("time\n23:59:58\n00:00:01\n23:59:59\n00:00:09\n", {.reorder = "5"}) ==
        "23:59:58 23:59:59 00:00:01+1d 00:00:09+1d");
  CHECK(stamps("time\nDec 31 23:00:00\nJan  1 01:00:00\nFeb 29 00:00:00\nMar 1 00:00:00\n") ==
        "23:00:00 01:00:00+1d 00:00:00+60d 00:00:00+61d");
  CHECK_THAT(read_all<CsvReader>("time\nFeb 28 23:00:00\nMar 1 00:00:00\n", {}).warnings,
             support::Has(":3:") && support::Has("28 days"));
  CHECK_THAT(stamps("time\n10:00:00\n2026-01-01 10:00:01\n"),
             support::Has("the first was a time of day"));
}

TEST_CASE("a date column completes a time of day, and nothing else") {
  CHECK(stamps("Date,Time\n2026-02-02,23:59:58\n2026-02-05,0:00:04\n") ==
        "2026-02-02T23:59:58 2026-02-05T00:00:04");
  CHECK(stamps("Date,Time\n01/02/2026,5\n") == "5");
  CHECK(stamps("Date,Time\n01/02/2026,10:00:00\n", {.time_format = "%m/%d/%Y %T"}) ==
        "2026-01-02T10:00:00");
  CHECK(stamps("clock,day\n10:00:00,2026-02-02\n", {.time_column = "day,clock"}) ==
        "2026-02-02T10:00:00");
  CHECK_THAT(stamps("s,ns\n12,500\n", {.time_column = "s,ns"}),
             support::Has("no date and time of day"));
  CHECK(Json::read(R"({"date": "1970-01-02", "time": "00:00:01", "a": true})", with({})) ==
        "86401s a");
}

TEST_CASE("a trace may start below zero if the caller allows it") {
  CHECK(stamps("time\n-2.5E-3\n-0.001\n0\n0.5\n7\n8\n", {.negative_stamps = true}) ==
        "-0.0025 -0.001 0 0.5 7 8");
  CHECK_THAT(stamps("time\n0\n-1\n", {.negative_stamps = true}), support::Has("the first was not"));
  CHECK_THAT(stamps("time\n-1\n1\n9223372036854775808\n", {.negative_stamps = true}),
             support::Has("too large"));
}

TEST_CASE("a header may give the unit of the time") {
  CHECK(unit_of("Time [s],a\n1,1\n") == "1");
  CHECK(unit_of("time (us),a\n1,1\n") == "0.000001");
  CHECK(unit_of("timestamp_ms,a\n1,1\n") == "0.001");
  CHECK(unit_of("Time Stamp,a\n1,1\n") == "0");
  CHECK(unit_of("%time,field.x\n1,1\n") == "0.000000001");
  CHECK(unit_of("%time,x\n1.5,1\n") == "0");
  CHECK(unit_of("time,a\n[ms],[V]\n1,1\n") == "0.001");
  CHECK(unit_of("time_min,T (C)\n1,1\n") == "refused");
  CHECK(unit_of("Time [s],a\n1,1\n", {.time_unit = "ms"}) == "1");
  CHECK(unit_of("Time [s],a\n1,1\n", {.time_column = "Time [s]", .time_unit = "ms"}) == "0");
  CHECK(Csv::read("time,x\nticks,V\n1,4\n", with({}, {"{x > 3}"})) == "1 {x > 3}");
  Csv::refuses("time,x\n1,4\nticks,V\n", {"t:3:"}, with({}, {"{x > 3}"}));
  Csv::refuses("time,event\n,a\n", {"t:2:", "no value"});
}

TEST_CASE("a table without a header takes its names from the options") {
  CHECK(Csv::read("# a note\na;5\nb;6\n", with({.columns = {"event", "time"}})) == "5 a; 6 ?b");
  Csv::refuses("5,1\n", {"'a'"}, with({.columns = {"time", "b"}}));
  Csv::refuses("5,1,0\n6,0,1\n", {"TraceOptions::columns"});
}

TEST_CASE("numbers may be hexadecimal or grouped") {
  const auto is = [](const std::string& rows, const std::string& value, TraceOptions options = {}) {
    const std::string name = "{x == " + value + "}";
    return Csv::read("time\tx\n" + rows + "\n", with(std::move(options), {name})).ends_with(name);
  };
  CHECK(is("0\t10\n1\t10", "16", {.hex_columns = {"X"}}));
  CHECK(is("0\t1e3", "483", {.hex_columns = {"x"}}));
  for (const char* text : {"1,130.25", "1.130,25", "1 130,25", "1'130.25"})
    CHECK(is(std::string{"0\t"} + text, "1130.25"));
  CHECK(is("0\t-1,234,567\n1\t1,130", "1130"));
  const TraceOptions compared = with({}, {"{x > 1}"});
  Csv::refuses("time\tx\n0\t0.5\n1\t1,130\n", {"ambiguous"}, compared);
  Csv::refuses("time\tx\n0\t1,13.25\n", {"not a number"}, compared);
  Csv::refuses("time,x\n0,1B4\n", {"hex_columns"}, compared);
  Csv::refuses("time,x\n0,10\n", {"'y'", "hex_columns"}, with({.hex_columns = {"y"}}, {"{x > 1}"}));
}

TEST_CASE("last cells that nothing uses may be absent or surplus, unless a number may be split") {
  const TraceOptions compared = with({}, {"{x > 1}"});
  CHECK(Csv::read("time,x,note\n0,2\n1,0,slow, very slow\n2,2", compared) ==
        "0 {x > 1}; 1 -; 2 {x > 1}");
  CHECK(Csv::read("time,x\n0,2,remark\n", compared) == "0 {x > 1}");
  CHECK(Csv::read("time,x,y,z\n0,2,\n1,0,3,4,\n", compared) == "0 {x > 1}; 1 -");
  for (const char* row : {"1,1,130.25,ok\n", "1,1,130.25,\n", "1\n", "1,1"})
    Csv::refuses(std::string{"time,x,note\n0,2,\n"} + row, {"t:3:", "but the header has 3"},
                 compared);
  Csv::refuses("time,x\n0,1,5\n", {"t:2:", "quote"}, compared);
}

TEST_CASE("counted rows need no stamps") {
  CHECK(Csv::read("a\n1\n0\n1\n1\n", with({.count_rows = true})) == "0 a; 1 -; 2 a; 3 a");
  CHECK(Csv::read("time,a\nsoon,1\n50,0\n7,1\n", with({.count_rows = true})) == "0 a; 1 -; 2 a");
  CHECK(Json::read("{\"a\":1}\n{\"a\":0}\n{\"a\":1}\n", with({.count_rows = true})) ==
        "0 a; 1 -; 2 a");
  CHECK(TraceChecks<AtReader>::read("@5 a @7 @9 a\n", with({.count_rows = true})) ==
        "0 a; 1 tick; 1 a");
}

TEST_CASE("rows are sorted before their gaps are filled") {
  std::mt19937 random{3};
  for (int round = 0; round < 200; ++round) {
    std::vector<std::pair<unsigned, std::string>> rows;
    for (unsigned k = 0; k < 30; ++k) {
      const auto stamp = static_cast<unsigned>(k + random() % 6);
      rows.emplace_back(stamp, std::to_string(stamp) + (random() % 2 == 0 ? ",x" : ",y") +
                                   std::vector{",1\n", ",0\n", ",\n"}[random() % 3]);
    }
    const auto read = [&](const char* span) {
      std::string text = "time,id,a\n";
      for (const auto& row : rows) text += row.second;
      const Transcript all = read_all<CsvReader>(
          text, with({.key_column = "id", .missing = Missing::hold, .reorder = span}));
      return all.inputs + all.message;
    };
    const std::string reordered = read("4");
    const std::multimap<unsigned, std::string> by_stamp{rows.begin(), rows.end()};
    rows.assign(by_stamp.begin(), by_stamp.end());
    REQUIRE(reordered == read(""));
  }
  Csv::refuses("time,a\n10,1\n20,1\n9,1\n", {"t:4:", "longer span"}, with({.reorder = "5"}));
  Csv::refuses("time,a\n10,1\n", {"time_unit"}, with({.reorder = "5ms"}));
  CHECK(Csv::read("time (ms),a\n10,1\n900,0\n9,1\n", with({.reorder = "1s"})) ==
        "9 a; 10 a; 900 -");
}

TEST_CASE("a row without its key is a tick if gaps are false") {
  const TraceOptions keyed = with({.key_column = "id", .missing = Missing::assume_false});
  CHECK(Csv::read("time,id,a\n1,x,1\n2,,1\n", keyed) == "1 <x> a; 2 tick");
  CHECK(Json::read("{\"time\":1,\"id\":7,\"a\":1}\n{\"time\":2}\n", keyed) == "1 <7> a; 2 tick");
  CHECK_THAT(read_all<JsonlReader>("{\"time\":2}\n", keyed).warnings,
             support::Has("the key 'id' never had a value"));
}

TEST_CASE("JSON may be one array") {
  const std::string text =
      "[\n  {\"time\": 0,\r\n   \"a\": true, \"x\": \"}\\\\\"\n  },\n {\"time\": 1, \"a\": false}, "
      "{\"a\": 1, \"n\": {\"t\": \"\\\"{\"}, \"time\": 2}\n]\n";
  CHECK(Json::read(text, with({})) == "0 a; 1 -; 2 a");
  CHECK(read_all<JsonlReader>(text, with({})).lines == "2 5 5");
  CHECK(Json::read(" [ ] ").empty());
  const std::string one = R"({"time":1,"a":1,"b":0})";
  for (const std::string& bad :
       {"[" + one, "[" + one + ",]", "[" + one + one + "]", "[" + one + "] 5", "[" + one + ",7]",
        "[" + one + R"(,{"time":1 2,"a":1,"b":0}])"})
    Json::refuses(bad, {"t:1:"});
}

TEST_CASE("the tuples of a MonPoly time point make one event for each key") {
  using Monpoly = TraceChecks<MonpolyReader>;
  CHECK(Monpoly::read("@1 a(1,\"x,y\")(2,z) b (1,0)\n@2\n@3 c() c(2,2)\n",
                      with({.key_column = "arg1"}, {"a", "b"})) ==
        "1 <1> a b; 1 <2> a; 2 tick; 3 <2> ?c");
  CHECK(Monpoly::read("@1 a(1,\"x,y\")\n", with({.key_column = "arg2"})) == "1 <x,y> a");
  Monpoly::refuses("@1 a(1)\n", {"t:1:", "lacks the argument"}, with({.key_column = "arg2"}));
  Monpoly::refuses("@1 a(1)\n", {"arg1"}, with({.key_column = "id"}));
}

TEST_CASE("a slip among MonPoly's tuples is refused, with keys and without") {
  using Monpoly = TraceChecks<MonpolyReader>;
  for (const TraceOptions& options : {with({}), with({.key_column = "arg1"})}) {
    Monpoly::refuses("@1 c(1),a(1)\n", {"',a'", "punctuation"}, options);
    CHECK(read_all<MonpolyReader>("@1 c(1)\n9 c(2)\n", options).message.starts_with("t:2: '9'"));
    Monpoly::refuses("@1 c(1) // c(2)\n", {"looks like a comment"}, options);
  }
  MonpolyReader typed{text_source("@1 a(1) a()\n@2 a(2)\n"),
                      with({.key_column = "arg1", .interactive = true})};
  CHECK(typed.next() == nullptr);
  const TraceInput* const input = typed.next();
  CHECK((input != nullptr && input->key == "2"));
}

}  // namespace table_forms_test
