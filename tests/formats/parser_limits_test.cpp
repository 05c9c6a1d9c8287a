#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/io/spec.hpp"
#include "timon/logic/expression.hpp"
#include "timon/logic/lint.hpp"

namespace parser_limits_test {

using support::contains;
using timon::Errc;

std::string times(int count, const std::string& text) {
  std::string all;
  for (int k = 0; k < count; ++k) all += text;
  return all;
}

TEST_CASE("every limit of formulas and expressions is a limit in a spec too, with one place") {
  constexpr int many = 20'000;
  for (const std::string& text :
       {times(many, "(") + "a" + times(many, ")"), times(many, "(") + "x" + times(many, ")") + ">1",
        "x > " + times(many, "("), times(many, "abs(") + "x", times(many, "-") + "x > 1",
        times(many, "G ") + "a", times(many, "rise("), times(many, "Fn("),
        times(many, "x + ") + "x > 1", "max(" + times(many, "x, ") + "x) > 1"}) {
    CAPTURE(text.substr(0, 20));
    CHECK(timon::parse_formula(text).error().code == Errc::limit);
    for (const std::string& spec : {"\nr: " + text, "\nlet z = " + text + "\nr: z"}) {
      const timon::Error error = timon::read_spec(spec, "s").error();
      CHECK(error.code == Errc::limit);
      CHECK(error.message.starts_with("s:2: the "));
    }
  }
  CHECK(timon::parse_formula(times(many, "G") + "p", timon::Dialect::mightyppl).error().code ==
        Errc::limit);
}

TEST_CASE("an expression that definitions or C++ make too large passes a limit") {
  const auto chain = [](int length, const std::string& step) {
    std::string spec = "let n0 = x\n";
    for (int k = 0; k < length; ++k) {
      const std::string last = "n" + std::to_string(k);
      spec += timon::detail::concat({"let n", std::to_string(k + 1), " = min(", last, ", ",
                                     step.empty() ? last : step, ")\n"});
    }
    return timon::read_spec(spec + "r: n" + std::to_string(length) + " > 1").error().code;
  };
  CHECK(chain(10, "") == Errc::none);
  CHECK(chain(20, "") == Errc::limit);
  CHECK(chain(150, "1") == Errc::none);
  CHECK(chain(250, "1") == Errc::limit);
  CHECK(timon::read_spec("let n = " + times(300, "(") + "1 + 2" + times(300, ")")).error().code ==
        Errc::limit);
  timon::mitl::Expression deep = timon::mitl::signal("x");
  for (int k = 0; k < 250; ++k) deep = abs(deep);
  CHECK(timon::compile(deep > 1).error().code == Errc::limit);
}

TEST_CASE("brackets around arithmetic are told from those around formulas at any depth") {
  const auto reading = [](const std::string& text) {
    return std::string{to_string(timon::parse_formula(text).value())};
  };
  CHECK(reading("((((a)) + 1) * 2 > 3)") == "(a + 1) * 2 > 3");
  CHECK(reading("(((a)) && ((b) > (c)))") == "a && (b > c)");
  CHECK(reading("((a) U ((b) - 1) > (c))") == "a U (b - 1 > c)");
}

std::string warnings(const timon::Formula& formula) {
  std::string all;
  for (const std::string& warning : timon::lint_warnings(timon::compile(formula).value()))
    all += warning;
  return all;
}

TEST_CASE("a comment that looks like a cycle delay gets a warning") {
  const auto of_text = [](const char* text) {
    return warnings(timon::parse_formula(text).value());
  };
  CHECK(of_text("G a ##1 b").starts_with("'##1 b' is a comment"));
  CHECK(of_text("G a##[1:3] b\n && G c").starts_with("'##[1:3] b' is a comment"));
  for (const char* const text : {"G a #1", "G a ## 1", "G a # not ##1", "G \"a ##1\"", "G a ##"})
    CHECK(of_text(text).empty());
  CHECK(contains(timon::lint(timon::parse_formula("G a ##1 b").value())->warnings.at(0), "##1"));
  CHECK(contains(warnings(timon::read_formula("G a\n##2 b", "f").value()), "'##2 b' on line 2"));

  const std::vector<timon::Requirement> spec =
      timon::read_spec("let p = a ##1 b\nr: G p\ns: G a\n  ##2 b\nt: G a\n").value();
  CHECK(contains(warnings(spec[0].formula), "'##1 b' on line 1"));
  CHECK(contains(warnings(spec[1].formula), "'##2 b' on line 4"));
  CHECK(warnings(spec[2].formula).empty());
}

}  // namespace parser_limits_test
