#include <chrono>
#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace parser_test {

using support::contains;
using timon::Dialect;
using timon::Errc;

std::string reading(const std::string& text, Dialect dialect = Dialect::standard) {
  const auto formula = timon::parse_formula(text, dialect);
  if (!formula) return formula.error().message;
  std::string printed = to_string(*formula);
  CHECK(to_string(timon::parse_formula(printed).value()) == printed);
  return printed;
}

TEST_CASE("operators bind as documented") {
  CHECK(reading("G a -> F b") == "(G a) -> (F b)");
  CHECK(reading("!a U b S c && d || e") == "((!a U (b S c)) && d) || e");
  CHECK(reading("a -> b -> c <-> d") == "(a -> (b -> c)) <-> d");
  CHECK(reading("always (a implies not b or eventually c and once d)") ==
        "G (a -> (!b || ((F c) && (O d))))");
}

TEST_CASE("every spelling of an interval is read") {
  CHECK(reading("F<=30 s") == "F[0,30] s");
  CHECK(reading("F<30ms a") == "F[0,30ms) a");
  CHECK(reading("G>=20(a)") == "G[20,inf) a");
  CHECK(reading("G>2.50 a") == "G(2.5,inf) a");
  CHECK(reading("F (1, 3 min] (a)") == "F(1,3min] a");
  CHECK(reading("F[:5] G[5:] X[1:2] a") == "F[0,5] (G[5,inf) (X[1,2] a))");
  CHECK(reading("F]0,1e3[ a") == "F(0,1000) a");
  CHECK(reading("F(1) && a U(2) ") == "(F 1) && (a U 2)");
}

TEST_CASE("every spelling of an atom is read") {
  CHECK(reading("{a} && \"door open\" && \"G\" && bus.Fn_1 && Fn && trigger") ==
        "a && \"door open\" && \"G\" && bus.Fn_1 && Fn && trigger");
  CHECK(reading("{speed>120.0} || {mode != \"a}b\"}") == "{speed > 120} || !{mode == \"a}b\"}");
  CHECK(reading("a # a comment\n && b") == "a && b");
}

TEST_CASE("strict and Pnueli operators have a spelling in both dialects") {
  CHECK(reading("a U'[1,2] F' b && Fn<5(a, b || c)") ==
        "(a U'[1,2] (F' b)) && Fn[0,5)(a, (b || c))");
  CHECK(reading("Fn[0,inf)(a, b)") == "Fn(a, b)");
  CHECK(reading("Hn[0,inf)(1, 2)") == "Hn(1, 2)");
  CHECK(reading("F* [1,infty) a && G b", Dialect::mightyppl) == "(F[1,inf) a) && (G' b)");
  CHECK(reading("!a U b U* c", Dialect::mightyppl) == "!((a U' b) U c)");
  CHECK(reading("a -> b <-> c -> d", Dialect::mightyppl) == "(a -> (b <-> c)) -> d");
}

TEST_CASE("in MightyPPL's dialect an operator needs no space before its operand") {
  const auto mighty = [](const std::string& text) { return reading(text, Dialect::mightyppl); };
  for (const std::string op : {"F", "G", "O", "H", "X", "Y"}) {
    CHECK(mighty(op + "q") == mighty(op + " q"));
    CHECK(mighty("G" + op + "true") == mighty("G " + op + " true"));
    CHECK(mighty("F" + op + "[1,2](q)") == mighty("F " + op + " [1,2] q"));
  }
  for (const std::string op : {"U", "S", "R", "T"}) {
    CHECK(mighty("p " + op + "q") == "p " + op + "' q");
    CHECK(mighty("(p)" + op + "FG*q") == "p " + op + "' (F' (G q))");
  }
  CHECK(mighty("GFn[0,5](a, Ob)") == "G' Fn[0,5](a, (O' b))");
  CHECK(mighty("Fnear") == "F' near");
  CHECK(mighty("pUq && FAULT && GO && G1 && Start") == "pUq && FAULT && GO && G1 && Start");
  CHECK(reading("Fq") == "Fq");
}

TEST_CASE("in MightyPPL's dialect a word is an atom unless an operand follows") {
  for (const std::string word : {"once", "always", "eventually", "historically", "next", "previous",
                                 "until", "since", "not", "and", "or", "implies"}) {
    const std::string atom = '"' + word + '"';
    CHECK(reading("G* " + word, Dialect::mightyppl) == "G " + atom);
    CHECK(reading(word + " Up <-> (F" + word + ")", Dialect::mightyppl) ==
          "(" + atom + " U' p) <-> (F' " + atom + ")");
  }
  CHECK(reading("always (not p or once[1,2] q until r)", Dialect::mightyppl) ==
        "G' (!p || ((O'[1,2] q) U' r))");
}

TEST_CASE("a syntax error shows its place") {
  CHECK(reading("G (a -> F b") ==
        "expected ')' or an operator at the end\n  G (a -> F b\n             ^");
  CHECK(reading("é && && b") == "expected a formula, found '&'\n  é && && b\n       ^");
  CHECK(timon::parse_formula("a &&\n  b c\n", Dialect::standard, "f.mitl")
            .error()
            .message.starts_with("f.mitl:2: "));
  for (const char* const text :
       {"", "a &&& b", "F[3] a", "F[30,3] a", "F(3,3] a", "F[1,2days] a", "\"a", "{a", "{x < y}",
        "{a || b}", "{!a}", "{a: true}", "U", "Fn[0,1] a", "F[-1,2] a", "F[0,1e30] a"}) {
    CAPTURE(text);
    CHECK(timon::parse_formula(text).error().code == Errc::bad_input);
  }
}

TEST_CASE("a box where an interval belongs is refused, and nothing is read after it") {
  for (const char* const text : {"G [] a", "G []", "a U[] b", "F[][1,2] a"}) {
    CAPTURE(text);
    CHECK(reading(text).starts_with("[] is written G"));
  }
}

TEST_CASE("nesting has a limit, and a long chain does not count as nesting") {
  for (const std::string& text : {std::string(100'000, '('), std::string(100'000, '!') + "a"}) {
    CHECK(timon::parse_formula(text).error().code == Errc::limit);
  }
  std::string arrows = "a";
  std::string chain = "a";
  timon::Formula built{true};
  for (int k = 0; k < 1000; ++k) {
    arrows += " <-> a";
    chain += " && F a";
    built = built && timon::mitl::atom("a");
  }
  CHECK(timon::compile(arrows).error().code == Errc::limit);
  CHECK(timon::compile(chain));
  CHECK(timon::compile(built));
}

TEST_CASE("formulas can be built without text") {
  using namespace std::chrono_literals;
  using namespace timon::mitl;
  const auto a = atom("a");
  const auto b = atom("b");
  CHECK(to_string(always(implies(a, eventually(b, {0, 30ms})))) == "G (a -> (F[0,30ms] b))");
  CHECK(to_string(strict(since(!a, b, timon::Interval::from(2).open_below()))) == "!a S'(2,inf) b");
  CHECK(to_string(once_in_order({a, b}, timon::Interval{0, 5}.open_above())) == "On[0,5)(a, b)");
  CHECK(timon::compile(eventually(a, {-1, 5})).error().code == Errc::inexact_time);
  CHECK(timon::compile(eventually(a, {1s, 5ms})).error().code == Errc::bad_input);
}

}  // namespace parser_test
