#include <string>
#include <utility>
#include <vector>

#include "timon/io/logs.hpp"
#include "timon/io/pattern.hpp"
#include "trace_checks.hpp"

namespace text_log_test {

using namespace timon;
using namespace timon::test;
using Log = TraceChecks<TextReader>;
using Pattern = TraceChecks<PatternReader>;

const std::string up = R"({message == "up"})";

TEST_CASE("a log's stamp is found as consoles write it, and the rest is its message") {
  const std::vector<std::pair<std::string, std::string>> forms{
      {"2026-02-02 10:00:00,100 up", "2026-02-02T10:00:00.1"},
      {"[2026-02-02T10:00:00.5+01:00] up", "2026-02-02T10:00:00.5+01:00"},
      {"2026-02-02 10:00:00 -0500 up", "2026-02-02T10:00:00-05:00"},
      {"<34>1 2026-02-02T10:00:00Z up", "2026-02-02T10:00:00Z"},
      {"2026/02/02 10:00:00: up", "2026-02-02T10:00:00"},
      {"[Mon Feb  2 10:00:00 2026] up", "2026-02-02T10:00:00"},
      {"Feb  2 10:00:00 up", "10:00:00"},
      {"1:05:09 PM\tup", "13:05:09"},
      {"<6>[    1.500000] up", "1.5"},
      {"\x1B[0;32m[25:00:01.200,500] up", "01:00:01.2005+1d"},
      {"I (1234) up", "1234"},
      {"1700000000.25 up", "1700000000.25"}};
  for (const auto& [line, stamp] : forms) {
    CAPTURE(line);
    TextReader reader{text_source(line), using_names({up})};
    const TraceInput* const input = reader.next();
    REQUIRE(input != nullptr);
    CHECK(stamp_text(*input) == stamp);
    CHECK(input->holds[0] == 1);
  }
  TraceOptions android = using_names({up});
  android.time_format = "%m-%d %H:%M:%S";
  CHECK(Log::read("01-31 00:00:01.5 up\n02-01 00:00:00\n", android) == "1.5s " + up + "; 86400s -");
}

TEST_CASE("no part of a log's stamp is lost in its message") {
  TraceOptions options = using_names({up});
  for (const char* const line : {"10:00:00:250 up\n", "10:00:00.250.500 up\n", "1:05:09 PM: up\n"})
    Log::refuses(line, {"t:1:", "may be a part of it"}, options);
  CHECK(Log::read("00:00:01.5:77:INFO\n[00:00:02] PM: suspend\n", options) == "1.5s -; 2s -");
  options.time_format = "%T:%f.%f";
  CHECK(Log::read("00:00:01:250.500 down\n", options) == "1.2505s -");
}

TEST_CASE("a stamp from before the first one's midnight is not sorted to the end of the day") {
  TraceOptions options = using_names({up});
  options.reorder = "10s";
  Log::refuses("00:00:01 x\n23:59:59 x\n", {"t:2:", "a day before the first"}, options);
  CHECK(Log::read("23:59:59 x\n00:00:01 x\n", options) == "86399s -; 86401s -");
}

TEST_CASE("lines without a stamp like the first are skipped and counted") {
  const Transcript all = read_every_way<TextReader>(
      "banner\n[ 1.000000] up\n\n  at frame\n2.5 volts\n[3/4] step\n[ 2.000000] down\n",
      using_names({up}));
  CHECK(all.inputs == "1 " + up + "; 2 -");
  CHECK(all.lines == "2 7");
  CHECK_THAT(all.warnings, support::Has("t:1: warning: the line 'banner'") &&
                               support::Has("4 lines were skipped"));
  Log::refuses("2.5 GHz\n[ 1.000000] up\n", {"t:2:", "could be stamps"}, using_names({up}));
  Log::refuses("one\ntwo\n", {"no line starts with a stamp"}, using_names({up}));
  Log::refuses("[ 1.000000] up\n", {"'up'", "contains(message"}, using_names({"up"}));
}

TEST_CASE("the named groups of a pattern are columns") {
  TraceOptions options = using_names({"start", "{load > 5}"}, Missing::assume_false);
  options.pattern = R"(\((?P<time>\d+)\) (job) (?P<id>\S+): (?P<event>\w+)(?: at (?P<load>\d+))?)";
  options.key_column = "id";
  CHECK(Pattern::read("I (1) job x: start at 7\nnoise\nI (2) job \xE9: stop\n", options) ==
        "1 <x> start {load > 5}; 2 <\u00E9> ?stop");
  Pattern::refuses("noise\n", {"no line matches"}, options);
  for (const auto& [pattern, word] : std::vector<std::pair<std::string, std::string>>{
           {"(?P<time>", "missing )"},
           {"(?P<time>.)(?P<event>.)(?P<id>.)", "'load'"},
           {"(?P<load>.)(?P<event>.)(?P<id>.)", "stamp"},
           {"(?P<time>.)(?P<event>.)(?P<load>.)", "'id'"}}) {
    options.pattern = pattern;
    Pattern::refuses("I (1) job x: start\n", {"TraceOptions::pattern", word}, options);
  }
}

TEST_CASE("the rules for the names of columns hold for groups") {
  TraceOptions options = using_names({"a"});
  options.pattern = R"((?P<time>\d) (?P<event>\w) (?P<A>\d))";
  Pattern::refuses("0 x 1\n", {"only in case"}, options);
  options.pattern = R"((?P<t>\d) (?P<time_ms>\d) (?P<a>\d))";
  CHECK_THAT(read_all<PatternReader>("0 1 1\n", options).warnings,
             support::Has("'t' is taken for the time"));
  options.time_column = "time_ms";
  options.time_unit = "s";
  PatternReader reader{text_source("0 1 1\n"), options};
  const TraceInput* const input = reader.next();
  CHECK((input != nullptr && input->unit == Decimal{}));
}

TEST_CASE("a format is recognised by its first lines") {
  const std::vector<std::pair<std::string, TraceFormat>> samples{
      {"", TraceFormat::at},
      {"# time,a\n\n  @1 a\n", TraceFormat::at},
      {"Run 7\ntime;b\n1;1\n", TraceFormat::csv},
      {"x-axis,a\n", TraceFormat::csv},
      {"{\"time\": 1}\n", TraceFormat::jsonl},
      {"[\n{", TraceFormat::jsonl},
      {"*** boot ***\n[    1.000000] a, time\n", TraceFormat::text},
      {"(1.0) can0 123#\n", TraceFormat::candump},
      {"  can0  123   [1]  00\n", TraceFormat::candump},
      {"date Mon Feb 2 10:00:00 2026\nbase hex  timestamps absolute\n", TraceFormat::asc},
      {"  0.01 1 1B4 Rx d 1 00\n", TraceFormat::asc},
      {"$date today $end\n", TraceFormat::vcd}};
  for (const auto& [text, format] : samples) {
    CAPTURE(text);
    CHECK(recognise_format(chunked_source(text, 1), using_names({"a"})).value() == format);
  }
  const std::string message =
      recognise_format(text_source("\n10 a\n"), using_names({"a"})).error().message;
  CHECK_THAT(message, support::Has("t:2: '10 a' has no stamp"));
}

}  // namespace text_log_test
