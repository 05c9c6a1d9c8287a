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

/// The stamp of a line whose message is `message`, or else what went wrong.
std::string stamp_before(const std::string& message, const std::string& line) {
  const TraceOptions options = using_names({"{message == \"" + message + "\"}"});
  if (recognise_format(text_source(line), options).value() != TraceFormat::text) return "no text";
  TextReader reader{text_source(line), options};
  const TraceInput* const input = reader.next();
  if (input == nullptr) return std::string{reader.error().message};
  return input->holds[0] == 1 ? stamp_text(*input) : "another message";
}

TEST_CASE("a zone, a year after it, microseconds and PM belong to the stamp") {
  const std::vector<std::pair<std::string, std::string>> forms{
      {"2026-02-02 10:00:00 CET up", "2026-02-02T10:00:00+01:00"},
      {"[2026-02-02 10:00:00.5 EDT] up", "2026-02-02T10:00:00.5-04:00"},
      {"Mon 2026-02-02 10:00:00 CEST: up", "2026-02-02T10:00:00+02:00"},
      {"2026-02-02 10:00:00 GMT+0100 up", "2026-02-02T10:00:00+01:00"},
      {"2026-02-02 10:00:00 UTC-5 up", "2026-02-02T10:00:00-05:00"},
      {"2026-02-02 10:00:00 -03 up", "2026-02-02T10:00:00-03:00"},
      {"Mon Feb  2 10:00:00 UTC 2026 up", "2026-02-02T10:00:00Z"},
      {"Mon Feb  2 10:00:00 PM +11 2026 up", "2026-02-02T22:00:00+11:00"},
      {"Feb  2 10:00:00 GMT 2026 up", "2026-02-02T10:00:00Z"},
      {"Mon Feb  2 10:00:00 2026 GMT up", "2026-02-02T10:00:00Z"},
      {"Mon Feb  2 10:00:00 CAT 2026 up", "2026-02-02T10:00:00+02:00"},
      {"[Feb  2 10:00:00 2026] up", "2026-02-02T10:00:00"},
      {"[2026-02-02 10:00:00 PKT] up", "2026-02-02T10:00:00+05:00"},
      {"10:00:00Z up", "10:00:00"},
      {"[2026-02-02 10:00:01.234,100] up", "2026-02-02T10:00:01.2341"},
      {"Feb 2, 2026, 1:00:00\u202FPM up", "2026-02-02T13:00:00"},
      {"Feb 2, 2026, 1:00:00?PM up", "2026-02-02T13:00:00"},
      {"1:00:00\xA0PM up", "13:00:00"},
      {"1:00:00\u00A0p.\u00A0m.\u00A0up", "13:00:00"}};
  for (const auto& [line, stamp] : forms) {
    CAPTURE(line);
    CHECK(stamp_before("up", line) == stamp);
  }
  CHECK(stamp_before(",100,up", "2026-02-02 10:00:01.234,100,up") == "2026-02-02T10:00:01.234");
  CHECK(stamp_before("Z axis", "2026-02-02 10:00:01 Z axis") == "2026-02-02T10:00:01");
  CHECK(stamp_before("-12 dBm", "2026-02-02 10:00:01 -12 dBm") == "2026-02-02T10:00:01");
  CHECK(stamp_before("CAT5 up", "10:00:01 CAT5 up") == "10:00:01");
  CHECK(Log::read("Oct 25 02:59:59 CEST x\nOct 25 02:00:00 CET x\n", using_names({})) ==
        "10799s -; 10800s -");
  for (const std::string line : {"2026-02-02 10:00:00 CST up", "Mon Feb  2 10:00:00 XYZT 2026 up",
                                 "10:00:00 IST up", "2026-02-02 10:00:00 Europe/Paris up"})
    Log::refuses(line, {"t:1:", "one known offset"}, using_names({up}));
}

TEST_CASE("the first stamp settles whether a word after a stamp is its zone or year") {
  const Transcript later =
      read_every_way<TextReader>("10:00:00 up\n10:00:01 WET floor\n", using_names({}));
  CHECK(later.inputs == "36000s -; 36001s -");
  CHECK_THAT(later.warnings, support::Has("t:2: warning: 'WET' is read as a part of the message"));
  Log::refuses("10:00:00 WET a\n10:00:01 WET b\n10:00:02 up\n", {"t:3:", "time_format"},
               using_names({}));
  CHECK(Log::read("Feb 2 00:00:01 up\nFeb 2 00:00:02 2048 bytes\n", using_names({})) ==
        "1s -; 2s -");
  TraceOptions options = using_names({});
  options.time_format = "%T";
  CHECK(read_all<TextReader>("10:00:00 CST x\n10:00:01 CST x\n", options).warnings.empty());
  CHECK_THAT(read_all<TextReader>("10:00:00 CST x\n11:00:01 CDT x\n", options).warnings,
             support::Has("'CDT'"));
  CHECK_THAT(read_all<TextReader>("10:00:00 02/02/2026 x\n", {}).warnings,
             support::Has("the date after the stamp"));
}

TEST_CASE("a message that starts like a year or a zone stays whole, and shifts no stamp") {
  const std::vector<std::pair<std::string, std::string>> messages{
      {"1999 ms asked", "2000 ms got"},
      {"2048 bytes", "up"},
      {"2026: a", "2027: b"},
      {"PKT sent", "PKT lost"},
      {"PKT 2000 sent", "PKT 2001 sent"},
      {"CAT a", "EAT b"},
      {"FET on", "FET off"},
      {"[PKT] sent", "[ART] drawn"},
      {"WET floor", "up"},
      {"EST connection", "PKT sent"},
      {"CST a", "up"},
      {"EST 2048 bytes", "up"},
      {"-03 dBm", "up"},
      {"Europe/Paris chosen", "up"}};
  const std::string start = GENERATE("Feb  2 00:00:0", "00:00:0", "1970-01-01 00:00:0");
  const std::string between = GENERATE("\n", "\r\n\r\n  continued\r\n");
  for (const auto& [first, second] : messages) {
    CAPTURE(start, first, second);
    const std::string one = "{message == \"" + first + "\"}";
    const std::string two = "{message == \"" + second + "\"}";
    const std::string log = start + "1 " + first + between + start + "2 " + second + "\n";
    CHECK(read_every_way<TextReader>(log, using_names({one, two})).inputs ==
          "1s " + one + "; 2s " + two);
  }
}

TEST_CASE("a number after a zone is a year only if the next stamp has one too") {
  CHECK(Log::read("Feb 2 00:00:01 UTC 2048 bytes\nFeb 2 00:00:02 UTC up\n", using_names({})) ==
        "1s -; 2s -");
  CHECK(Log::read("Mon Feb 2 00:00:01 BOOT 2000 ms\nMon Feb 2 00:00:02 up\n", using_names({})) ==
        "1s -; 2s -");
  CHECK(Log::read("Jan 1 00:00:01 UTC 1970 a\nJan 1 00:00:02 UTC 1971 b\n", using_names({})) ==
        "1s -; 31536002s -");
}

TEST_CASE("a level before the stamp stays in the message") {
  CHECK(stamp_before("[INFO] [n]: up", "[INFO] [1700000000.123456789] [n]: up") ==
        "1700000000.123456789");
  CHECK(stamp_before("[n-1] [WARN] [n]: up", "[n-1] [WARN] [17.5] [n]: up") == "17.5");
  CHECK(stamp_before("[ INFO] up", "[ INFO] [17.5, 2.25]: up") == "17.5");
  CHECK(stamp_before("[INFO] up", "[INFO] [WallTime: 17.5] up") == "17.5");
  CHECK(stamp_before("[n][INFO] up", "[n][INFO] 2026-02-02 10:00:00,5: up") ==
        "2026-02-02T10:00:00.5");
  CHECK(stamp_before("W 41 a.cc:1] up", "W0102 15:04:05.5    41 a.cc:1] up") == "15:04:05.5");
  CHECK(stamp_before("E up", "E20260102 15:04:05.5 up") == "2026-01-02T15:04:05.5");
  CHECK(stamp_before("I up", "I0000 00:00:1700000000.5 up") == "1700000000.5");
  CHECK(stamp_before("kern  :err   : up", "kern  :err   : [    1.500000] up") == "1.5");
  CHECK(stamp_before("daemon:info  : up", "daemon:info  : [Mon Feb  2 10:00:00 2026] up") ==
        "2026-02-02T10:00:00");
  CHECK(stamp_before("up", "[    1.500000 <    0.250000>] up") == "1.5");
  CHECK(stamp_before("up", "I (10:00:01.234) up") == "10:00:01.234");
  CHECK(stamp_before("up", "E (26-02-03 10:00:01.234) up") == "2026-02-03T10:00:01.234");
  CHECK(stamp_before("I/tag: up", "01-02 15:04:05.5 I/tag: up") == "15:04:05.5");
  CHECK(Log::read("01-31 00:00:01.5 7 8 I t: x\n02-01 00:00:00.0 7 8 W t: x\n", using_names({})) ==
        "1.5s -; 86400s -");
  Log::refuses("01-02 15:04:05 up\n", {"no line starts with a stamp"}, using_names({}));
}

TEST_CASE("the stamps of two clocks are never mixed") {
  const std::string esp = "I (29) boot: x\nI (00:00:01.5) app: x\n";
  TraceOptions options = using_names({});
  Log::refuses(esp, {"t:2:", "could be stamps"}, options);
  Log::refuses("I0102 15:04:05.5 x\n2026-01-02 15:04:06 x\n", {"t:2:", "could be stamps"}, options);
  Log::refuses("box login: [ 1.000000] x\n10:00:00 x\n", {"t:2:", "could be stamps"}, options);
  CHECK(Log::read("[ 1.000000] x\n[INFO] [17.5] x\n[ 2.000000] x\n", options) == "1 -; 2 -");
  options.time_format = "%T";
  CHECK(Log::read(esp, options) == "1.5s -");
}

TEST_CASE("a terminal's codes and a shell's prompt do not hide a stamp") {
  for (const std::string start :
       {"\x1B(B\x1B[m", "\x1B[38:5:2m\x0F", "\x1B]0;title\a", "\x1B]8;;\x1B\\",
        "\x1B[?25l\x1B"
        "7",
        "uart:~$ ", "uart:~$ uart:~$ ", "uart:~$ net if", "esp32> ", "[root@box ~]# ", "/ # ",
        "box login: ", "\x1B[1;32mready: \x1B[m\x1B[7D\x1B[J"}) {
    CAPTURE(start);
    CHECK(stamp_before("up", start + "[    1.500000] up") == "1.5");
  }
  CHECK(stamp_before("a up", "[\x1B[32m10:00:00\x1B[2m.250\x1B[0m] a \x1B[1mup\x1B[0m") ==
        "10:00:00.25");
  CHECK(Log::read("00:00:01 x\n# 00:00:02 x\n> 00:00:03 x\n<t>00:00:04 x\ndue -> 00:00:05\n"
                  "nsh> 00:00:06 x\n",
                  using_names({})) == "1s -; 6s -");
  TraceOptions options = using_names({"a"});
  options.pattern = R"(^(?P<time>\d+) (?P<event>\w+))";
  CHECK(Pattern::read("\x1B[32m5\x1B[0m a\n", options) == "5 a");
}

TEST_CASE("no part of a log's stamp is lost in its message") {
  TraceOptions options = using_names({up});
  for (const char* const line : {"10:00:00:250 up\n", "10:00:00.250.500 up\n",
                                 "[10:00:00,250,500] up\n", "1:05:09 PM: up\n"})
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

TEST_CASE("a pattern or a header that is too large is told of its limit") {
  TraceOptions options = using_names({});
  options.pattern = R"((?P<time>\pL{1000})\pN{1000}\pL{1000})";
  CHECK(read_all<PatternReader>("", options).code == Errc::limit);
  CHECK(recognise_format(text_source("time" + std::string(1'000'000, ',')), {}).value() ==
        TraceFormat::csv);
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
      {"[INFO] [17.5] starting\ntime,a\n", TraceFormat::csv},
      {"[INFO] [17.5] starting\n", TraceFormat::text},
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
