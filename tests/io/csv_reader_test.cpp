#include <string>

#include "support/catch.hpp"
#include "timon/io/trace.hpp"
#include "trace_checks.hpp"

namespace csv_reader_test {

using namespace timon;
using namespace timon::test;
using Csv = TraceChecks<CsvReader>;

TEST_CASE("A table reads the same however it was saved") {
  const std::string text = GENERATE(
      as<std::string>{}, "time,a,b\n0,1,0\n2.5,0,1\n7,1,1\n",
      "b,T,a\r\nFalse,0,True\r\nTrue,2.5,False\r\nTrue,7,True",
      "Time;A;B\r0;WAHR;FALSCH\r2,5;FALSE;TRUE\r7;1,0;1,00\r",
      "timestamp\ta\tb\n0e0\t1.0\t0.0\n25E-1\toff\ton\n7\ty\tt\n", "t|a|b\n0|1|0\n2.5|0|1\n7|1|1\n",
      "sep=;\ntime;a;b;x,y,z,w,v\n0;1;0;\n2,5;0;1;\n7;1;1;\n",
      "Run 7, \"cold\n\nTime,12:00\n,,\ntime,a,b\n0,1,0\n,,\n \n# pause, long\n2.5,0,1\n7,1,1\n\n",
      "# time,a,b\n0,1,0\n2.5,0,1\n7,1,1\n", "time,a,b\n0,1,0\ntime,a,b\n2.5,0,1\n7,1,1\n",
      "time,a,b\n0,1,0,\n2.5,0,1,\n7,1,1,\n", "time,a,b,,\n0,1,0\n2.5,0,1,,\n7,1,1,\n",
      "id,time,a,b,t,x,x\n#1,0,1,0,,,\n#2,2.5,0,1,,,\n#3,7,1,1,,,\n",
      "\"time\"; \"a\" ;b\u00A0;\"n\no\"\n0; yes; no; "
      "\"x;\"\"\r\n\"\n2,5;no;yes;5\"\n7;1;\"1\";\n");
  CAPTURE(text);
  CHECK(Csv::read(text) == "0 a; 2.5 b; 7 a b");
}

TEST_CASE("A table without rows has no inputs") {
  CHECK(Csv::read("").empty());
  CHECK(Csv::read("\n,,\n").empty());
  CHECK(Csv::read("time,a,b").empty());
}

TEST_CASE("Line numbers count the breaks inside quotes") {
  CHECK(read_every_way<CsvReader>("t,x\n1,\"\r\n\n\"\n2,\r\n3,\r\n", {}).lines == "2 5 6");
}

TEST_CASE("A time cell may be an interval") {
  CHECK(Csv::read("t,a,b\n0,0,0\n[1,2],1,0\n\"[3, 4.5]\",0,1\n") == "0 -; [1,2] a; [3,4.5] b");
  CHECK(Csv::read("t;a;b\n[1,5;2,5];1;0\n") == "[1.5,2.5] a");
}

TEST_CASE("An event column supplies the propositions that have no column") {
  CHECK(Csv::read("time,Event\n0,a\n1,\n2,-\n3,other one\n4,b\n") ==
        "0 a; 1 -; 2 -; 3 ?other one; 4 b");
  CHECK(Csv::read("time,event,b\n0,a,1\n1,a,0\n2,b,\n") == "0 a b; 1 a; 2 b");
  CHECK(Csv::read("t,event,v\n0,a,3\n1,,1\n", using_names({"a", "{v > 2}"})) == "0 a {v > 2}; 1 -");
  CHECK(Csv::read("t,event\n0,1\n", using_names({"event"})) == "0 event");
  Csv::refuses("time,event,b\n0,a,1\n1,b,0\n", {"t:3:", "'b'", "false"});
  Csv::refuses("time,event,b\n0,a,1\n1,a,\n", {"t:3:", "Missing::hold"});
  Csv::refuses("time,event\n0,a b\n", {"t:2:", "'a b'"});
  Csv::refuses("time,event,B\n0,a,1\n", {"t:1:", "case"});
}

TEST_CASE("Comparisons read numbers and text") {
  const TraceOptions options = using_names({"{v > -1.5}", "{v == 2}", "{m == \"NA\"}"});
  CHECK(Csv::read("t;v;m\n0;-1,5;na\n1;2,0;NA\n2;1e30;x\n3;-inf;x\n", options) ==
        "0 -; 1 {v > -1.5} {v == 2} {m == \"NA\"}; 2 {v > -1.5}; 3 -");
  Csv::refuses("t,v,m\n0,5 km,x\n", {"t:2:", "'5 km'", "'v'"}, options);
  Csv::refuses("t,v,m\n0,\"1,000\",x\n", {"ambiguous"}, options);
  Csv::refuses("t,v,m\n0,NaN,x\n", {"Missing::hold"}, options);
  Csv::refuses("t,v\n0,\n", {"t:2:", "'v' has no value yet"},
               using_names({"{v < 1}"}, Missing::hold));
  Csv::refuses("t,v,m\n0,,x\n", {"'v' has no value;"}, options);
  Csv::refuses("t,v,m\n0,1,\n", {"'m' has no value;"}, options);
}

TEST_CASE("A gap means what the options say") {
  const std::string text = "t,a,b\n0,1,\n1,,1\n2,0,NA\n3,,\n";
  Csv::refuses(text, {"t:2:", "'b'", "Missing::hold"});
  CHECK(Csv::read(text, using_names({"a", "b"}, Missing::hold)) == "0 a; 1 a b; 2 b; 3 b");
  CHECK(Csv::read(text, using_names({"a", "b"}, Missing::assume_false)) == "0 a; 1 b; 2 -; 3 -");
  CHECK(Csv::read("t,event,b\n0,a,1\n1,,\n", using_names({"a", "b"}, Missing::hold)) ==
        "0 a b; 1 b");
}

TEST_CASE("Values are held for each key") {
  TraceOptions options = using_names({"a"}, Missing::hold);
  options.key_column = "id";
  CHECK(Csv::read("t,a,id\n0,1,x\n1,,y\n2,,x\n", options) == "0 <x> a; 1 <y> -; 2 <x> a");
  Csv::refuses("t,a,id\n0,1,\n", {"t:2:", "TraceOptions::key_column"}, options);
  Csv::refuses("t,a\n0,1\n", {"t:1:", "'id'", "TraceOptions::key_column"}, options);
}

TEST_CASE("The time column is chosen or unmistakable") {
  TraceOptions options = using_names({"a"});
  options.time_column = "when";
  CHECK(Csv::read("time,when,a\n1,2,1\n", options) == "2 a");
  CHECK(Csv::read("t,time\n1,2\n", using_names({"t"})) == "2 t");
  Csv::refuses("time,a\n1,1\n", {"'when'", "TraceOptions::time_column"}, options);
  Csv::refuses("Run 7\nwhen,a,b\n0,1,0\n", {"t:2:", "'when'", "TraceOptions::time_column"});
  Csv::refuses("time,timestamp,a,b\n0,0,1,0\n", {"t:1:", "TraceOptions::time_column"});
  Csv::refuses("@0 a\n", {"no time column"});
}

TEST_CASE("A bad table is refused at its line") {
  Csv::refuses("time,a,c\n0,1,0\ntime,a,b\n1,1,1\n", {"t:1:", "'b'"});
  Csv::refuses("time,a,b,a\n0,1,0,1\n", {"t:1:", "'a'", "twice"});
  Csv::refuses("time,a,b,time\n0,1,0,1\n", {"t:1:", "twice"});
  Csv::refuses("time,a,b\n0,1,0\n1,0,maybe\n", {"t:3:", "maybe"});
  Csv::refuses("time,a,b\n0,1,0\n1,0,2\n", {"t:3:", "'2'"});
  Csv::refuses("time,a,b\n0,1,0\n1,0\n", {"t:3:", "2 cells"});
  Csv::refuses("time,a,b\n0,1,0\n1,0,1,\n", {"t:3:", "4 cells"});
  Csv::refuses("time,a,b\n0,1,0\n#N/A,0,1\n", {"t:3:", "#N/A"});
  Csv::refuses("time,a,b\n0,1,0\n,0,1\n", {"t:3:", "stamp"});
  Csv::refuses("time,a,b\n0,1,0\n1,0,Fal", {"t:3:", "cut off"});
  Csv::refuses("time,a,b,x\n0,1,0,\"x\n1,1,1,y\n", {"t:2:", "closing quote"});
  Csv::refuses("time,a,b\n0,\"1\"0,0\n", {"t:2:", "closing quote"});
}

TEST_CASE("The fast path for rows agrees with the general one") {
  Csv::paths_agree("t,a,x,b\n0.5,1,,0\n", "1,True,note,False\r\n22.5,0,,1\n123456789,no,7,\n");
  Csv::paths_agree("t,a,x,b\n0.5,1,,0\n",
                   "1,1,ab,0\n2,1,cd,0\n30.5,1,ef,0\n40,0,ef,0\r\n41,0,12,0\r\n");
  Csv::paths_agree("t,event,x\n0,a,1\n", "1,a,1\n2,a,2\n3,b,2\n4,b,3\n");
  Csv::paths_agree("a;t;event\n1;0,5;b\n", "1;1,250;b\n0;2;\n;3,5;a\n");
}

TEST_CASE("A quote that swallows a row gets a warning") {
  const auto warnings = [](std::string_view text) {
    return read_every_way<CsvReader>(text, using_names({"a"})).warnings;
  };
  CHECK(warnings("time\ta\tpipe\n1\t1\t\"\n2\t0\tx\n3\t1\t\"\n").starts_with("t:2: warning:"));
  CHECK(warnings("pipe,time,a\r\nx,0,1\r\n\",1,0\r\n5\",2,1\r\n").starts_with("t:3: warning:"));
  CHECK(warnings("time,a,note\n1,1,\"first\nthen, later, last\n2 of them\"\n").empty());
}

TEST_CASE("Arithmetic in braces is named as such") {
  Csv::refuses("time,x,y\n0,1,2\n", {"'x-y'", "calculate nothing"}, using_names({"{x-y > 1}"}));
}

TEST_CASE("A table beyond a limit is told of that limit") {
  const std::string wide = "time,a,b" + std::string(999'998, ',') + "\n";
  TraceOptions given = using_names({"a", "b"});
  given.columns = {"time", "a", "b"};
  for (const Transcript& result :
       {read_all<CsvReader>(wide, using_names({"a", "b"})), read_all<CsvReader>(wide, given)}) {
    CHECK(result.code == Errc::limit);
    CHECK_THAT(result.message, support::Has("t:1: the row exceeds the limit of 1000000 columns"));
  }
  const std::string table = "time,a\n1,1\n";
  CHECK(read_all<CsvReader>(std::string(1000, '\n') + table, {}).code == Errc::limit);
  CHECK_THAT(read_all<CsvReader>("title" + std::string(1000, '\n') + table, {}).message,
             support::Has("limit of 1000 rows"));
}

}  // namespace csv_reader_test
