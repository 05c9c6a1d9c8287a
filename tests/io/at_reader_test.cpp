#include <string>
#include <vector>

#include "support/catch.hpp"
#include "timon/io/trace.hpp"
#include "trace_checks.hpp"

namespace at_reader_test {

using namespace timon;
using namespace timon::test;
using At = TraceChecks<AtReader>;
using Monpoly = TraceChecks<MonpolyReader>;

TEST_CASE("@ traces hold events, ticks and intervals") {
  CHECK(At::read("@10 a\n@10.5 b a\n@11 -\n@[12, 15] a\n@20\n@21 c") ==
        "10 a; 10.5 a b; 11 -; [12,15] a; 20 tick; 21 ?c");
  CHECK(At::read("@0 a @1\t@ 2 b@[3,3]a") == "0 a; 1 tick; 2 b; 3 a");
  CHECK(At::read("# run\n\n@0 a # @1 b\n@2# c\n  @3\u00A0a\u00A0b\n") == "0 a; 2 tick; 3 a b");
  CHECK(At::read("").empty());
}

TEST_CASE("@ traces count lines with any line end") {
  CHECK(read_every_way<AtReader>("@0 a\r\n\r\n@1 b\r@2\n# c\n@3 @4", {}).lines == "1 3 4 6 6");
}

TEST_CASE("Quoted labels are taken as they are") {
  CHECK(At::read(R"(@1 "door open" "a,b" "@\"#" "-" "7")", using_names({"door open", "a", "b"})) ==
        R"(1 door open ?a,b ?@"# ?- ?7)");
  At::refuses("@1 \"a\n@2 b\n", {"t:1:", "closing quote"});
}

TEST_CASE("A label on the line after its stamp is read or refused, never dropped") {
  const std::string text = "@1\n  a # note\n\n  b\n@2\n@3\nb\n";
  CHECK(read_all<AtReader>(text, using_names({"a", "b"})).inputs == "1 a b; 2 tick; 3 b");
  CHECK(read_all<AtReader>(text, {}, 3).message.starts_with("<input>:2: 'a' has no stamp"));

  std::string file;
  std::string expected = "0 -";
  for (int i = 1; i < 30'000; ++i) {
    file.append("@").append(std::to_string(i)).append("\r\na\r\n");
    expected.append("; ").append(std::to_string(i)).append(" a");
  }
  CHECK(read_all<AtReader>("@0 -\n" + file, using_names({"a"})).inputs == expected);
}

TEST_CASE("Slips in an @ trace do not pass for unknown labels") {
  At::refuses("@0 a\n20 b\n", {"t:2:", "'20'"});
  CHECK(read_all<AtReader>("@0\n20 b\n", {}).message.starts_with("<input>:2: '20'"));
  At::refuses("time,a\n", {"t:1:", "no stamp"});
  At::refuses("@1 000 a\n", {"'000'"});
  At::refuses("@1 ms a\n", {"'ms'"});
  At::refuses("@2026-03-01T10:00 +01:00 a\n", {"+01:00"});
  At::refuses("@2026-03-01 10:00 PM a\n", {"PM"});
  At::refuses("@1 a,b\n", {"'a,b'"});
  At::refuses("@1 \u201Ca\u201D\n", {"t:1:"});
  At::refuses("@1 a#note\n", {"'a#note'"});
  for (const std::string mark : {"//", ";", "/*", "%", "--"}) {
    At::refuses("@1 a " + mark + " b comes later\n", {"looks like a comment"});
  }
  At::refuses("@1 a()\n", {"MonpolyReader"});
  At::refuses("@1 \x1B[1ma\n", {"\\x1B"});
}

TEST_CASE("@ traces have no columns") {
  TraceOptions options;
  options.key_column = "id";
  At::refuses("@1 a\n", {"TraceOptions::key_column"}, options);
  Monpoly::refuses("@1 a\n", {"{x > 1}"}, using_names({"{x > 1}"}));
  At::refuses("@1 a\n", {"twice"}, using_names({"a", "a"}));
}

TEST_CASE("An interactive reader goes on after a bad line") {
  TraceOptions options = using_names({"a"});
  options.interactive = true;
  AtReader reader{text_source("@x a @1 a\noops\n@2 a\n"), options};
  CHECK(reader.next() == nullptr);
  CHECK(reader.error().message.starts_with("t:1:"));
  CHECK(reader.next() == nullptr);
  CHECK(reader.error().message.starts_with("t:2:"));
  const TraceInput* input = reader.next();
  REQUIRE(input != nullptr);
  CHECK(transcribe(*input, options) == "2 a");
  CHECK(reader.next() == nullptr);
  CHECK(reader.error().code == Errc::none);
}

TEST_CASE("Thousands of propositions each have their bit") {
  std::vector<std::string> names;
  for (int i = 0; i < 3000; ++i) names.push_back("p" + std::to_string(i));
  CHECK(read_all<AtReader>("@1 p2999 p0 p64\n@2 p128\n", using_names(names)).inputs ==
        "1 p0 p64 p2999; 2 p128");
}

TEST_CASE("MonPoly logs have no ticks and no data") {
  CHECK(Monpoly::read("@0 a() b ()\n@1 a b; @2;\n@3\n@4 log(1, \"x) @\")(2) b()()") ==
        "0 a b; 1 a b; 2 -; 3 -; 4 b ?log(1, \"x) @\")(2)");
  CHECK(read_all<MonpolyReader>("@0 a()\n  b()\n@1\n", using_names({"a", "b"})).inputs ==
        "0 a b; 1 -");
  Monpoly::refuses("@0 a(1)\n", {"'a(1)'", "data"});
  Monpoly::refuses("@0 a(", {"parenthesis", "cut off"});
  Monpoly::refuses("@0 ()\n", {"name"});
}

TEST_CASE("The tuples of a predicate may go on in later lines") {
  const auto read = [](const std::string& text, const TraceOptions& options) {
    return read_all<MonpolyReader>(text, options);
  };
  const Transcript plain =
      read("@5 job\n(7) # (9)\r\n\n (8) a\n()\n@9 b()\n", using_names({"a", "b"}));
  CHECK(plain.inputs == "5 a ?job(7)(8); 9 b");
  CHECK(plain.lines == "1 6");
  CHECK_THAT(read("@5 a\n(7)\n", using_names({"a"})).message, support::Has("'a(7)' carries data"));
  CHECK_THAT(read("@5 a(7)\n(8\n", {}).message, support::Has(":2: '(8' lacks its closing"));
  CHECK_THAT(read("@5\n(7)\n", {}).message, support::Has("a name is missing"));
  TraceOptions keyed = using_names({"a", "b"});
  keyed.key_column = "arg1";
  CHECK(read("@5 a\n(7)\n(8) b(8)\n(9)\n", keyed).inputs == "5 <7> a; 5 <8> a b; 5 <9> b");
  // On a live source they may come too late, but are never dropped.
  CHECK(read_all<MonpolyReader>("@5 a(7)\n(8)\n", keyed, 1).code == Errc::bad_input);
}

TEST_CASE("A zone's name after a date is not taken for a label") {
  for (const std::string zone :
       {"CEST", "CET", "cest", "PDT", "IST", "MESZ", "NZDT", "Z", "UTC+2", "GMT-05:00", "EST5EDT",
        "(BST)", "[Europe/Paris]", "America/New_York", "p.m."}) {
    At::refuses("@2026-10-25 02:59:50 " + zone + " a\n", {"t:1:", zone});
  }
  Monpoly::refuses("@2026-10-25T02:59:50 CEST a()\n", {"t:1:", "CEST"});
  for (const std::string label : {"TEST", "START", "CAT5", "GET", "PUT/index", "west"}) {
    CHECK(At::read("@1970-01-01 00:00:05 " + label) == "5s ?" + label);
  }
  CHECK(At::read("@1970-01-01 00:00:05 \"CET\" PST") == "5s ?CET ?PST");
  CHECK(At::read("@1970-01-01 00:00:05 WET", using_names({"WET"})) == "5s WET");
  CHECK(At::read("@5 CET") == "5 ?CET");
}

TEST_CASE("MonPoly's commands are no events, and some end the log") {
  for (const std::string command :
       {">print<", "> get_pos <", "> save_state a <", "> split_save \"a<@b\" <",
        ">set_slicer {(0,(a,b))}\r\n{(1)} <"}) {
    CAPTURE(command);
    CHECK(Monpoly::read(command + "@0 b()" + command + "\n@1\n" + command + " @2" + command) ==
          "0 b; 1 -; 2 -");
    CHECK(read_all<MonpolyReader>(command, {}).warnings.empty());
  }
  for (const std::string command :
       {">terminate<", "> print_and_exit <", "> save_and_exit a <", "> split_state (a) <"}) {
    CHECK(Monpoly::read("@0 b()\n" + command + "\n@1 a()\n") == "0 b");
  }
  const Transcript unknown = read_every_way<MonpolyReader>("@0\n> what\r\n<\n@1\n", {});
  CHECK(unknown.lines == "1 4");
  CHECK(unknown.warnings.starts_with("<input>:2: warning: 'what'"));
  Monpoly::refuses("@0 b()\n> print\n@1 a()\n> print <", {"t:2:", "'<'"});
}

}  // namespace at_reader_test
