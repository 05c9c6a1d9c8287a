#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "timon/io/trace.hpp"
#include "trace_checks.hpp"

namespace stamp_test {

using namespace timon;
using namespace timon::test;
using At = TraceChecks<AtReader>;
using Csv = TraceChecks<CsvReader>;

std::string stamp(const std::string& text) {
  return Csv::read("time;x\n" + text + ";\n", using_names({}));
}

TEST_CASE("Numeric stamps are exact") {
  CHECK(At::read("@0 @2.5E1 @+30 @.5 @-0 @1790000061.000000001 @18446744073709551615\n") ==
        "0 tick; 25 tick; 30 tick; 0.5 tick; 0 tick; 1790000061.000000001 tick; "
        "18446744073709551615 tick");
  std::string digits;
  for (int length = 1; length <= 18; ++length) {
    digits += static_cast<char>('1' + length % 9);
    const std::string number = digits + "." + digits;
    CHECK(At::read("@0 a\n@" + number + " a\n") == "0 a; " + number + " a");
  }
}

TEST_CASE("Digits beyond the eighteenth decimal are marked") {
  AtReader reader{text_source("@0.1234567890123456789 a\n@1 a\n"), {}};
  CHECK(reader.next()->latest.truncated);
  CHECK_FALSE(reader.next()->latest.truncated);
}

TEST_CASE("Bad stamps are named") {
  At::refuses("@0 a\n@x b\n", {"t:2:", "'x'"});
  At::refuses("@0 a\n@-1 b\n", {"t:2:", "negative"});
  At::refuses("@0,5 a\n", {"'0,5'"});
  At::refuses("@0 a\n@", {"t:2:", "cut off"});
  At::refuses("@[1,2 a\n", {"interval"});
  At::refuses("@[1,2,3] a\n", {"interval"});
  CHECK(read_all<AtReader>("@[9,5] b\n", {}).code == Errc::empty_interval);
  CHECK(read_all<AtReader>("@0 a\n@18446744073709551616 b\n", {}).code == Errc::overflow);
}

TEST_CASE("ISO dates count seconds since 1970") {
  CHECK(stamp("1970-01-01") == "0s -");
  CHECK(stamp("2000-03-01T00:00Z") == "951868800s -");
  CHECK(stamp("2024-02-29 23:59:59,25") == "1709251199.25s -");
  CHECK(stamp("2024/02/29 23:59:59 UTC") == "1709251199s -");
  CHECK(stamp("20240301T052959+0530") == "1709251199s -");
  CHECK(stamp("2024-02-29T15:59:59-08") == "1709251199s -");
  CHECK(stamp("2100-03-01T00:00:00.000000001+00:00") == "4107542400.000000001s -");
  CHECK(At::read("@1970-01-02 00:00:01 a @[1970-01-02,1970-01-03] b") ==
        "86401s a; [86400,172800]s b");
}

TEST_CASE("Impossible and ambiguous dates are refused") {
  for (const std::string text : {"01/02/2024", "01.02.24", "2023-02-29", "2024-13-01", "12:00",
                                 "31 Feb 2024", "2024-01-01T24:00", "2024-01-01 10:00 XYZ",
                                 "2024-01-01T10:00:00.", "2024-01-01 13:00 PM"}) {
    Csv::refuses("time;a;b\n" + text + ";1;1\n", {"t:2:", text, "ISO 8601", "time_format"});
  }
  Csv::refuses("time;a;b\n1969-12-31;1;1\n", {"t:2:", "before 1970"});
}

TEST_CASE("A zone that has one meaning is read, however it is written") {
  const std::vector<std::pair<std::string, int>> minutes_east{
      {" CET", 60},
      {"CEST", 120},
      {" cest", 120},
      {" EDT", -240},
      {" (JST)", 540},
      {" ChST", 600},
      {" NST", -210},
      {" WIB", 420},
      {" WITA", 480},
      {" MSK", 180},
      {" MESZ", 120},
      {"z", 0},
      {" UTC+1", 60},
      {" GMT+0100", 60},
      {" GMT-05:00", -300},
      {" UTC+5:30", 330},
      {" UTC\u221205", -300},
      {" UTC +01:00", 60},
      {"\u00A0+0100", 60},
      {"+1:00", 60},
      {" Etc/UTC", 0},
      {" CST -0600", -360},
      {" +0800 CST", 480},
      {"+01:00[Europe/Paris]", 60},
      {" GMT+0100 (Central European Standard Time)", 60}};
  for (const auto& [zone, minutes] : minutes_east) {
    CAPTURE(zone);
    CHECK(stamp("1970-01-02 00:00:00" + zone) == std::to_string(86'400 - 60 * minutes) + "s -");
  }
  CHECK(stamp("Fri Jan  2 01:00:00 CET 1970") == "86400s -");
  CHECK(stamp("Jan 2, 1970 at 1:00:00\u202FPM") == "133200s -");
  CHECK(stamp("1970-01-01 00:00:01.234,100") == "1.2341s -");
  CHECK(stamp("02:59:59 CEST;\n02:00:00 CET") == "10799s -; 10800s -");
  TraceOptions options = using_names({});
  options.time_format = "%d/%m/%Y %T %Z";
  CHECK(Csv::read("time;x\n02/01/1970 01:00:00 CET;\n", options) == "86400s -");
}

TEST_CASE("A zone without one known offset is refused, unless the format spells it out") {
  for (const std::string zone : {"CST", "IST", "BST", "AST", "ET", "Europe/Berlin", "Etc/GMT+1",
                                 "EST5EDT", "CET-1", "UTC+5.5", "GMT+25", "China Standard Time"}) {
    Csv::refuses("time;a;b\n2024-01-01 10:00 " + zone + ";1;1\n",
                 {"t:2:", "the zone '" + zone + "'", "-06:00", "time_format"});
  }
  TraceOptions options = using_names({});
  options.time_format = "%F %T CST";
  CHECK(Csv::read("time;x\n1970-01-01 00:00:05 CST;\n", options) == "5s -");
  const Transcript pacific = read_all<CsvReader>("time;x\n1970-01-01 00:00 PST;\n", {});
  CHECK(pacific.inputs == "28800s -");
  CHECK_THAT(pacific.warnings, support::Has("Pacific time"));
}

TEST_CASE("Kinds of stamps do not mix") {
  At::refuses("@1 a\n@2024-01-01 a\n", {"t:2:", "bare number"});
  At::refuses("@2024-01-01 a\n@1 a\n", {"t:2:", "bare number"});
  At::refuses("@2024-01-01T00:00Z a\n@2024-01-01T00:01 a\n", {"t:2:", "without a zone"});
}

TEST_CASE("A mark that may separate thousands needs evidence") {
  CHECK(stamp("1,234") == "1.234 -");
  CHECK(stamp("0.5;\n1.234") == "0.5 -; 1.234 -");
  CHECK(Csv::read("t,a,b\n\"0,5\",1,0\n\"1,234\",0,1\n") == "0.5 a; 1.234 b");
  Csv::refuses("t;a;b\n1.234;1;0\n", {"1.234", "ambiguous"});
  Csv::refuses("t;a;b\n0,5;1;0\n1.234;1;0\n", {"t:3:", "ambiguous"});
  Csv::refuses("t;a;b\n0.5;1;0\n1,234;1;0\n", {"t:3:", "ambiguous"});
  Csv::refuses("t,a,b\n\"1,234\",1,0\n", {"ambiguous"});
  Csv::refuses("t\ta\tb\n1,234\t1\t0\n", {"ambiguous"});
  Csv::refuses("t;a;b\n1.23,5;1;0\n", {"1.23,5"});
}

}  // namespace stamp_test
