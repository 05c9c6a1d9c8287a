#include <cstdint>
#include <limits>
#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/harness/checker.hpp"
#include "timon/timon.hpp"

namespace equality_test {

using support::contains;
using timon::Checker;
using timon::Errc;
using timon::Value;
using timon::Verdict;

enum class Mode : std::uint8_t { idle, run };

timon::Outcome judge(const char* formula, Value a, Value b) {
  return timon::Monitor{timon::compile(formula).value()}.sample({{"a", a}, {"b", b}}, 0);
}

TEST_CASE("named values are compared as numbers, truth values or texts") {
  CHECK(judge("a == b", "run", "run") == Verdict::satisfied);
  CHECK(judge("a == b", "run", "idle") == Verdict::violated);
  CHECK(judge("a != b", "run", "idle") == Verdict::satisfied);
  CHECK(judge("a == b", "", "") == Verdict::satisfied);
  CHECK(judge("a == b", "1.0", 1) == Verdict::satisfied);
  CHECK(judge("a == b", "Yes", true) == Verdict::satisfied);
  CHECK(judge("a == b", "run", 0) == Verdict::violated);
  CHECK(judge("a == b && a == \"run\"", "run", "run") == Verdict::satisfied);
  CHECK(judge("a == b", "nan", "nan").error() == Errc::bad_value);
  CHECK(judge("a == b && a < 3", "run", "run").error() == Errc::bad_value);
  CHECK(judge("a <= b", "run", "run").error() == Errc::bad_value);
}

TEST_CASE("named values that round to one double because of their size are told apart") {
  constexpr std::uint64_t id = 1'234'567'890'123'456'789;
  CHECK(judge("a == b", id, id) == Verdict::satisfied);
  CHECK(judge("a == b", id, id + 1) == Verdict::violated);
  CHECK(judge("a == b", id, "1234567890123456789") == Verdict::satisfied);
  CHECK(judge("a == b", -static_cast<std::int64_t>(id), id) == Verdict::violated);
  CHECK(judge("a == b", 1'000'000'000'000'000'000, 1e18) == Verdict::satisfied);
  CHECK(judge("a == b", "12e45678", "98e76543") == Verdict::violated);
  CHECK(judge("a == b", "1e-400", 0) == Verdict::violated);
  CHECK(judge("a == b && a > 0", id, id + 1).error() == Errc::bad_value);
}

TEST_CASE("texts have an infinite margin, and no number in a reason") {
  constexpr double infinite = std::numeric_limits<double>::infinity();
  const auto margin = [](Value a, Value b) {
    auto monitor = timon::RobustnessMonitor::of(timon::compile("a == b").value()).value();
    REQUIRE(monitor.sample({{"a", a}, {"b", b}}, 0) == Errc::none);
    return monitor.robustness().most;
  };
  CHECK(margin("run", "run") == infinite);
  CHECK(margin("run", "idle") == -infinite);
  CHECK(margin("true", "false") == -infinite);
  CHECK(margin(1, 3) == -2);

  std::string reason;
  auto suite = timon::make_suite({{"r", timon::compile("G a == b").value()}},
                                 [&](const timon::Finding& found) { reason = explain(found).text; })
                   .value();
  CHECK(suite.sample({{"a", "run"}, {"b", "run"}}, 0) == Verdict::inconclusive);
  CHECK(suite.sample({{"a", "idle"}, {"b", "idle"}}, 1) == Verdict::inconclusive);
  CHECK(suite.sample({{"a", "idle"}, {"b", "run"}}, 2) == Verdict::violated);
  CHECK(reason.ends_with("breaks a == b"));
}

TEST_CASE("a checker compares a text with another, or with the label of an enumerator") {
  Mode want = Mode::run;
  std::string got = "run";
  std::string shown = "run";
  Checker checker = Checker::of_text("r: G (want == got && got == shown)");
  checker.bind("want", want, {"idle", "run"}).bind("got", got).bind("shown", shown);
  CHECK(checker.sample(0) == Verdict::inconclusive);
  want = Mode::idle;
  got = shown = "idle";
  CHECK(checker.sample(1) == Verdict::inconclusive);
  want = Mode::run;
  CHECK(checker.sample(2) == Verdict::violated);
}

TEST_CASE("two enumerators are compared by number, and none without labels with a text") {
  const Mode mode = Mode::run;
  const std::string text = "run";
  Checker numbers = Checker::of_text("r: a == b");
  numbers.bind("a", mode, {"idle", "run"}).bind("b", mode, {"off", "cruise"});
  CHECK(numbers.sample(0) == Verdict::satisfied);
  Checker mixed = Checker::of_text("r: a == b");
  mixed.bind("a", mode).bind("b", text);
  CHECK(contains(mixed.error().message, "give the labels"));
  Checker ordered = Checker::of_text("r: a == b && b > 0");
  ordered.bind("b", text);
  CHECK(contains(ordered.error().message, "is a number in the spec"));
}

TEST_CASE("two sources of text may share a buffer") {
  std::string buffer;
  const auto writing = [&](const char* text) {
    return [&buffer, text]() -> const std::string& { return buffer = text; };
  };
  Checker checker = Checker::of_text("r: a == b");
  checker.bind("a", writing("left")).bind("b", writing("rite"));
  CHECK(checker.sample(0) == Verdict::violated);
}

}  // namespace equality_test
