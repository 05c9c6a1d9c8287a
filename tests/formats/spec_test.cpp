#include "timon/io/spec.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/logic/timing.hpp"

namespace spec_test {

using support::contains;

std::string listing(const std::string& text) {
  const auto requirements = timon::read_spec(text, "s");
  if (!requirements) return requirements.error().message;
  std::string list;
  for (const timon::Requirement& one : *requirements) {
    list += std::to_string(one.line) + " " + one.name + ": " + to_string(one.formula) + "\n";
  }
  return list;
}

TEST_CASE("a spec holds requirements, definitions and comments") {
  CHECK(listing(
            "# door\nversion 1\nlet soon = 30 ms\nlet busy = open || moving # either\n\n"
            "REQ-1.2: G (busy ->\n    F[0:soon] \"#done\")\n\"a b\" : F(0,soon] {busy}\nlet: a") ==
        "6 REQ-1.2: G ((open || moving) -> (F[0,30ms] \"#done\"))\n8 a b: F(0,30ms] busy\n9 let: "
        "a\n");
}

TEST_CASE("a spec reads the same in any encoding and with any line ends") {
  const std::string expected = "1 a: p\n2 b: q\n";
  CHECK(listing("\xEF\xBB\xBF"
                "a: p\r\nb: q\r\n") == expected);
  CHECK(listing("a: p\rb: q") == expected);
  CHECK(listing(std::string{"\xFF\xFE"
                            "a\0:\0p\0\n\0b\0:\0q\0",
                            16}) == expected);
}

TEST_CASE("a mistake in a spec names its line") {
  CHECK(listing("a: p\n\nb: q &&\n# more\n").starts_with("s:3: "));
  CHECK(listing("a: p\na: q").starts_with("s:2: two requirements"));
  CHECK(listing("G p").starts_with("s:1: expected 'name: formula'"));
  CHECK(listing("a: busy\nlet busy = p").starts_with("s:2: 'let'"));
  CHECK(listing("let d = 3\na: d").starts_with("s:2: 'd' names a bound"));
  CHECK(contains(listing("# nothing\n"), "no requirement"));
}

TEST_CASE("both versions of a spec have all syntax, and a later one is refused") {
  const std::string rest = "\nsemantics held\nsignal x: int8\na: x + 1 > 2";
  for (const char* const first : {"", "version 1", "version 2"})
    CHECK(listing(first + rest) == "4 a: x + 1 > 2\n");
  for (const char* const first : {"version 3", "version 12", "version 20"})
    CHECK(contains(listing(first + rest), "up to version 2; upgrade"));
}

TEST_CASE("definitions cannot blow a spec up") {
  std::string text = "let f0 = p\n";
  for (int k = 1; k < 60; ++k) {
    const std::string inner = "f" + std::to_string(k - 1);
    text += timon::detail::concat({"let f", std::to_string(k), " = ", inner, " U ", inner, "\n"});
  }
  CHECK(timon::read_spec(text).error().code == timon::Errc::limit);
}

TEST_CASE("a formula file tells the times that its ticks must suit") {
  const auto formula = timon::read_formula("\xEF\xBB\xBF G (a -> F[1.5ms,2s] b)\r&& F c").value();
  const timon::Timing timing = timing_of(formula);
  REQUIRE(timing.bounds.size() == 2);
  CHECK(to_string(timing.bounds[0]) + " " + to_string(timing.bounds[1]) == "1.5ms 2s");
  CHECK(timing.has_unbounded_eventuality);
  CHECK(timing.bounds[0].ticks(1, 10'000).value() == 15);
  CHECK(timing.bounds[0].ticks(1, 1'000).error().code == timon::Errc::inexact_time);
  CHECK(timing.bounds[0].ticks(1, 0).error().code == timon::Errc::no_time_unit);
  CHECK(timon::WrittenTime::parse("2.5").value().ticks(10, 0).value() == 25);
  CHECK_FALSE(timon::WrittenTime::parse("2 days"));
}

}  // namespace spec_test
