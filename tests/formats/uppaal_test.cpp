#include "timon/io/uppaal.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/formulas.hpp"
#include "support/seeds.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace uppaal_test {

using support::contains;

struct Parts {
  std::string declaration{};
  std::string guard = "x &lt;= 30";
  std::string assignment = "x := 0";
  std::string location{};
  std::string labels = "<label kind=\"synchronisation\">a!</label>";
};

/// The declaration is on line 2, the location on 4, the guard on 6 and the assignment on 7.
timon::Result<timon::UppaalModel> read(const Parts& parts) {
  return timon::read_uppaal(
      "<nta>\n<declaration>" + parts.declaration + "</declaration>\n<template><name> t </name>\n" +
          "<location id='l'><name>q_a</name>" + parts.location + "</location><init ref='l'/>\n" +
          "<transition><source ref='l'/><target ref='l'/>\n<label kind='guard'>" + parts.guard +
          "</label>\n<label kind='assignment'>" + parts.assignment + "</label>\n" + parts.labels +
          "</transition></template></nta>",
      "t", "m.xml");
}

std::string drawing(const Parts& parts) {
  const auto model = read(parts);
  return model ? to_dot(model->automaton) : std::string{model.error().message};
}

TEST_CASE("guards and resets are read as people write them") {
  const std::string plain = drawing({});
  CHECK(contains(plain, "a\\nx <= 30\\nx := 0"));
  for (const char* const guard :
       {"x&lt;=30", "(30 >= x) and x >= 0", "x - 5 &lt;= 5*5 // late", "not x > 30",
        "!(x > 30) &amp;&amp; true", "x <!-- c --> <![CDATA[<=]]> /* c */ 61/2", "x &lt;= 30.0",
        "(30 >= x || false) and not (x > 30 || false)"}) {
    CAPTURE(guard);
    CHECK(drawing({.guard = guard}) == plain);
  }
  CHECK(drawing({.assignment = "x=(0);"}) == plain);
  CHECK(drawing(
            {.labels =
                 "<label kind='synchronisation'> a ? </label><label kind='comments'>x'</label>"}) ==
        plain);
  CHECK(drawing({"const int[0,99] A = 10, B := 2*A - -10; clock x;", "x &lt;= B"}) == plain);
  CHECK(drawing(
            {"int n; typedef struct { int a, b; } s; int f(int a) { return a; } const int B = 30;",
             "x &lt;= B"}) == plain);
  CHECK(read({.guard = "x &lt; 3 || x != 7"}).value().automaton.edge_count() == 3);
  CHECK(read({.assignment = "x = y = 0, z := 0"}).value().automaton.clocks().size() == 3);
}

TEST_CASE("real constants keep their value") {
  for (const char* const bound :
       {"3.5", "7/2.0", "7./2", "35e-1", "7e0/2", "D", "T/2", "1/3.0*10.5", "B*3.5"}) {
    CAPTURE(bound);
    CHECK(contains(
        drawing({"typedef double real; const double D = 3.5; const real T = 7; const bool B = 5;",
                 std::string{"x > 1 and x &lt;= "} + bound}),
        "x > 1 &amp;&amp; x <= 3.5\\n"));
  }
  CHECK(contains(drawing({"const double D = 7/2;", "x &lt;= D"}), "x <= 3\\n"));

  const timon::Tba half = read({.guard = "x &lt;= 7/2.0"}).value().automaton;
  const timon::Tba whole = read({.guard = "x >= 2"}).value().automaton;
  CHECK(timon::compile(half).error().code == timon::Errc::inexact_time);
  const auto verdict = [](const timon::Tba& tba, timon::Time instant) {
    const auto property = timon::compile(tba, {.ticks_per_unit = 100}).value();
    return timon::Monitor{property}.observe(property.event("a").value(), instant).verdict();
  };
  for (const timon::Tba& both : {product(half, whole).value(), product(whole, half).value()}) {
    for (const timon::Time instant : {199, 200, 350, 351}) {
      CHECK((verdict(both, instant) == timon::Verdict::violated) ==
            (instant < 200 || instant > 350));
    }
  }
  CHECK(verdict(complement(half).value(), 350) == timon::Verdict::inconclusive);
  CHECK(verdict(complement(half).value(), 351) == timon::Verdict::satisfied);
}

TEST_CASE("declarations that do not bear on a template are passed over") {
  for (const char* const declaration :
       {"chan a, u, v; chan priority u &lt; default &lt; v;", "clock y; after_update { y = 0 }",
        "const int Z = 0; clock x = (Z);", "typedef clock timer; timer x = 0.0;"}) {
    CHECK(drawing({declaration}) == drawing({}));
  }
}

TEST_CASE("what cannot be honoured is refused by name and line") {
  const auto refuses = [](const Parts& parts, const std::string& line, const std::string& name) {
    const std::string message = drawing(parts);
    CAPTURE(message);
    CHECK((message.starts_with("m.xml:" + line + ": ") && contains(message, name)));
  };

  refuses({.guard = "on"}, "6", "'on'");
  refuses({.guard = "x &lt;= LIMIT"}, "6", "'LIMIT'");
  refuses({.guard = "x - y &lt; 3"}, "6", "'y'");
  refuses({.guard = "x &lt; 1/3.0"}, "6", "1/3");
  refuses({.guard = "x &lt; 7.0 % 2"}, "6", "integers");
  refuses({"const int N = 7/2.0;", "x &lt; N"}, "6", "not whole");
  refuses({"typedef double real; real r = 2;", "x &lt; r"}, "6", "data variable");
  refuses({"typedef urgent chan soon; soon a;"}, "8", "urgent");
  for (const std::string start : {"5", "0 + 5", "0.5", "(0) + n"}) {
    refuses({"int n; clock x = " + start + ";"}, "6", "does not start at 0");
  }
  refuses({"const string s = \"http://a;b\"; clock x = 5;"}, "6", "does not start at 0");
  for (const std::string hook : {"before_update", "after_update"}) {
    refuses({"clock x; " + hook + " { x = 0 } chan a;"}, "6", hook);
    refuses({"clock x; void f() { x = 0; } " + hook + " { f() }"}, "2", hook);
    refuses({"int n; " + hook + " { n++ } urgent chan a;"}, "8", "urgent");
  }
  refuses({"chan a, b; chan priority b &lt; a;"}, "8", "priority");
  refuses({.assignment = "x := 0.5"}, "7", "other than 0");
  refuses({.guard = "x &lt; 1/0"}, "6", "zero");
  refuses({.guard = "x &lt; 99999999*99999999*99999999"}, "6", "limit");
  refuses({.guard = std::string(5000, '(')}, "6", "limit");
  refuses({.guard = "x = 30"}, "6", "a comparison");
  refuses({"", "x > 1", "", "", "<label kind='synchronisation'>a[0]!</label>"}, "8", "array");
  refuses({.guard = "f(x)"}, "6", "'f'");
  refuses({.guard = "x > 9 || x > 1 and 3 > x"}, "6", "brackets");
  refuses({.guard = "x > 1 and 3 > x || x > 9"}, "6", "brackets");
  refuses({.guard = "not (x > 3) &amp;&amp; x > 1"}, "6", "brackets");
  refuses({"int n = 3; const int B = n;", "x &lt; B"}, "6", "'B'");
  refuses({.assignment = "x := 5"}, "7", "other than 0");
  refuses({.assignment = "n++"}, "7", "'n'");
  refuses({.location = "<urgent/>"}, "4", "urgent");
  refuses({.location = "<committed/>"}, "4", "committed");
  refuses({.location = "<label kind='invariant'>x' == 0</label>"}, "4", "'x'");
  refuses({.labels = "<label kind='select'>i : int</label>"}, "8", "range");
  refuses({.labels = ""}, "5", "synchronisation");
  refuses({"urgent chan a;"}, "8", "urgent");
  refuses({"/* open"}, "2", "*/");
  refuses({.labels = "<label"}, "8", "XML");
}

TEST_CASE("a clock that looks like a typo gets a warning") {
  CHECK(read({}).value().warnings.empty());
  CHECK(contains(read({"clock x;", "xx &lt; 3"}).value().warnings.at(0), "m.xml:6: 'xx'"));
}

TEST_CASE("exported automata read back to the same verdicts") {
  for (const std::uint64_t seed : support::seeds(120)) {
    oracle::Random random{seed};
    support::RandomProperty test = support::random_property(random);
    test.options.alphabet = support::alphabet_of(3, true);
    test.options.divergence = random.percent(50);
    test.options.limits.work = 100;
    CAPTURE(seed, to_string(test.formula));
    const auto property = timon::compile(to_string(test.formula), test.options);
    const auto xml = property ? to_uppaal(*property) : property.error();
    const auto again =
        xml ? timon::compile(timon::read_uppaal(*xml, "positive").value().automaton,
                             timon::read_uppaal(*xml, "negative").value().automaton, test.options)
            : xml.error();
    REQUIRE((again || again.error().code == timon::Errc::limit));
    for (int k = 0; again && k < 10; ++k) {
      timon::Monitor first{*property};
      timon::Monitor second{*again};
      for (const auto& input : oracle::random_trace(
               random, {.inputs = 14, .letters = 3, .max_gap = 2, .uncertain_percent = 10})) {
        REQUIRE(support::feed(first, *property, input) == support::feed(second, *again, input));
      }
    }
  }
}

TEST_CASE("exported locations have no label, which MoniTAal would take for an invariant") {
  const auto property =
      timon::compile("G (a -> F[0,30] b)", {timon::Alphabet::letters({"a", "b"})});
  const std::string xml = to_uppaal(property.value()).value();
  CHECK(contains(xml, "</name></location>"));
  CHECK(!contains(xml, "</name><label"));
}

TEST_CASE("an export that UPPAAL could not hold is refused") {
  CHECK(contains(to_uppaal(timon::compile("F a").value()).error().message, "Options::alphabet"));
  const auto spaced = timon::compile("F \"a b\"", {timon::Alphabet::letters({"a b", "c"})}).value();
  CHECK(contains(to_uppaal(spaced).error().message, "'a b'"));
  for (const std::string word : {"select", "default", "int", "sqrt", "positive"}) {
    const auto property = timon::compile("F " + word, {timon::Alphabet::letters({word, "c"})});
    CHECK(contains(to_uppaal(property.value()).error().message, "'" + word + "'"));
  }
  const auto exported = [](const std::string& bound) {
    return to_uppaal(
        timon::compile("F[0," + bound + "] q0", {timon::Alphabet::letters({"q0", "c"})}).value());
  };
  CHECK(contains(exported("2147483648").error().message, "32 bits"));
  CHECK(contains(exported("2147483647").value(), "2147483647"));
  CHECK_FALSE(contains(exported("5").value(), "<name>q0<"));
}

TEST_CASE("names stay text in DOT") {
  timon::Tba tba;
  const auto q = tba.location("\"]; evil [\\ &amp; \xFF").initial();
  tba.edge(q, q).on("a\nb");
  CHECK(contains(to_dot(tba), "label=\"\\\"]; evil [\\\\ &amp;amp; \xEF\xBF\xBD\""));
  CHECK(contains(to_dot(tba), "label=\"a\\nb\""));
}

}  // namespace uppaal_test
