#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace expression_test {

using support::contains;
using timon::Errc;
using timon::Verdict;
using Values = std::vector<timon::NamedValue>;

std::string reading(const std::string& text) {
  const auto formula = timon::parse_formula(text);
  if (!formula) return formula.error().message;
  std::string printed = to_string(*formula);
  CHECK(to_string(timon::parse_formula(printed).value()) == printed);
  return printed;
}

timon::Outcome judge(const std::string& condition, const Values& values) {
  return timon::Monitor{timon::compile(condition).value()}.sample(values, 0);
}

bool holds(const std::string& condition, const Values& values = {}) {
  const timon::Outcome outcome = judge(condition, values);
  REQUIRE(outcome.verdict() != Verdict::inconclusive);
  return outcome == Verdict::satisfied;
}

TEST_CASE("comparisons bind tighter than operators, and keep only the brackets they need") {
  CHECK(reading("G got >= seq & a | b") == "((G (got >= seq)) && a) || b");
  CHECK(reading("F (x - y) * 2 > 3") == "F ((x - y) * 2 > 3)");
  CHECK(reading("F((x - (y + 1)) / (2 * z) > +3)") == "F ((x - (y + 1)) / (2 * z) > 3)");
  CHECK(reading("((a * b)) + -c % 2 != min(a, b, - 2)") == "!(a * b + -c % 2 == min(a, b, -2))");
  CHECK(reading("F(0,5] (a) U (b)") == "(F(0,5] a) U b");
  CHECK(reading("rise(a || b) -> fall(x > 1) && rise") ==
        "rise(a || b) -> (fall({x > 1}) && rise)");
}

TEST_CASE("a signal against a constant is the same proposition as in braces") {
  CHECK(reading("120.0 < speed && id != 0x1B4 && x <-1") ==
        "{speed > 120} && !{id == 436} && {x < -1}");
  CHECK(reading("\"Load (N)\" < 40 && mode == \"run\"") == "{Load (N) < 40} && {mode == \"run\"}");
  CHECK(reading("wheel[2].slip > 0 && on == false") == "{wheel[2].slip > 0} && !on");
  CHECK(reading("\"a>b\" > 3 && x == (\"Load (N)\")") == "(\"a>b\" > 3) && (x == (\"Load (N)\"))");
  CHECK(holds("\"a>b\" > 9007199254740992", {{"a>b", 9007199254740993}}));
}

TEST_CASE("an operator's letter names a signal where it can be nothing else") {
  CHECK(reading("G (T > 3 && X == 2 && F < y)") == "G ({T > 3} && {X == 2} && (\"F\" < y))");
  CHECK(reading("X > 3 a && G -x > 3") == "(X(3,inf) a) && (G (-x > 3))");
  CHECK(contains(reading("X - y > 3"), "two ways"));
}

TEST_CASE("a mistake in an expression gets a caret and a remedy") {
  CHECK(reading("G (a => b)") == "=> is written ->\n  G (a => b)\n       ^");
  const std::vector<std::array<std::string, 2>> remedies{
      {"[] (a -> b)", "written G"},
      {"G (a -> <> b)", "written F"},
      {"G <> b", "written F"},
      {"a = 3", "written =="},
      {"1 < a < 3", "a < b && b < c"},
      {"G (a + b)", "a comparison"},
      {"tan(x) > 3", "sqrt"},
      {"x ^ 2 > 3", "pow(x, y)"},
      {"x > 3ms", "no unit"},
      {"bits(x, 1) > 0", "bits(x, first, count)"},
      {"a + b == \"x\"", "only a signal"},
      {"contains(m, x)", "some text"},
      {"x > 0x10000000000000000", "64 bits"},
      {std::string(300, '-') + "x > 1", "nesting limit"}};
  for (const auto& [text, remedy] : remedies) {
    CAPTURE(text, reading(text));
    CHECK((contains(reading(text), remedy) && contains(reading(text), "^")));
  }
}

TEST_CASE("bounds take the units fs, ps and d") {
  CHECK(reading("F[500fs,5 ps] a && G<=2d b") == "(F[0.0005ns,0.005ns] a) && (G[0,2d] b)");
  CHECK(timon::compile("F[0,5ps] a").error().code == Errc::inexact_time);
  CHECK(timon::compile("F[0,5ps] a", {.ticks_per_second = 1'000'000'000'000}).ok());
}

TEST_CASE("let names numbers, signals and expressions") {
  const auto spec = timon::read_spec(
      "let limit = 5\nlet low = -0.5\nlet v = speed\nlet error = want - v\n"
      "r: G (2 * error < limit -> F[0,limit] v > low)\n");
  CHECK(to_string(spec.value()[0].formula) ==
        "G ((2 * (want - speed) < 5) -> (F[0,5] {speed > -0.5}))");
  CHECK(contains(timon::read_spec("let e = a - b\nr: G e").error().message, "names an expression"));
  CHECK(contains(timon::read_spec("let t = 5ms\nr: G x > t").error().message, "no number"));
  CHECK(contains(timon::read_spec("r: G x > 1\nlet x = y").error().message, "not used above"));
  std::string doubling = "let e0 = x\n";
  for (int k = 0; k < 40; ++k)
    doubling += "let e" + std::to_string(k + 1) + " = e" + std::to_string(k) + " + e" +
                std::to_string(k) + "\n";
  CHECK(contains(timon::read_spec(doubling).error().message, "limit"));
}

TEST_CASE("timon::mitl builds the same formulas as the text") {
  using namespace timon::mitl;
  const Expression error = signal("want") - signal("Load (N)");
  const timon::Formula built =
      always(implies(rise(abs(error) * 2 >= 0.1) && signal("mode") == "run",
                     contains(signal("m"), "a\"b") || -prev(error) != signal("G")));
  CHECK(to_string(built) ==
        reading("G (rise(abs(want - \"Load (N)\") * 2 >= 0.1) && mode == \"run\" -> "
                "contains(m, \"a\\\"b\") || -prev(want - \"Load (N)\") != (\"G\"))"));
  CHECK_FALSE(timon::compile(signal("x") > std::numeric_limits<double>::infinity()).ok());
}

TEST_CASE("functions have their usual values") {
  for (const char* const fact :
       {"7 - 2 - 1 == 4", "2 + 3 * 4 / 8 == 3.5", "-1 % 256 == 255", "7.5 % 2 == 1.5",
        "abs(-2) == 2", "min(3, 1, 2) + max(3, 1, 7) == 8", "sqrt(pow(3, 2) + 16) == 5",
        "abs(log(exp(2)) - 2) < 1e-12", "sin(0) + cos(0) == 1", "bits(0x2F, 4, 2) == 2",
        "bits(-1, 60, 4) == 15", "1 / 0 > 1e300"}) {
    CAPTURE(fact);
    CHECK(holds(fact));
  }
}

TEST_CASE("a result that is no number is refused, and changes nothing") {
  timon::Monitor monitor{timon::compile("G (a / b < 5 && a - prev(a) < 2)").value()};
  CHECK(monitor.sample({{"a", 1}, {"b", 1}}, 0) == Verdict::inconclusive);
  CHECK(monitor.sample({{"a", 0}, {"b", 0}}, 9) == Errc::not_a_number);
  CHECK(contains(refusal(monitor).message, "a / b is no number when a is 0 and b is 0"));
  CHECK(monitor.sample({{"b", 1}, {"a", 2.5}}, 1) == Verdict::inconclusive);
  CHECK(monitor.sample({{"a", 4.5}, {"b", 1}}, 2) == Verdict::violated);
  for (const char* const condition :
       {"max(sqrt(x), 1) > 0", "pow(log(x), 0) > 0", "bits(x, 0, 1) > 0", "prev(sqrt(x)) > 0"})
    CHECK(judge(condition, {{"x", -1.5}}) == Errc::not_a_number);
}

TEST_CASE("a sample needs a value of the right kind for every name") {
  timon::Monitor monitor{timon::compile("G (brake -> speed < 5)").value()};
  CHECK(monitor.sample({{"brake", true}, {"sped", 3}}, 0) == Errc::bad_value);
  CHECK(contains(refusal(monitor).message, "'speed' has no value"));
  CHECK(monitor.sample({{"brake", 2}, {"speed", 3}}, 0) == Errc::bad_value);
  CHECK(monitor.sample({{"brake", true}, {"speed", "fast"}}, 0) == Errc::bad_value);
  CHECK(monitor.sample({{"brake", true}, {"speed", std::numeric_limits<double>::quiet_NaN()}}, 0) ==
        Errc::bad_value);
  CHECK(monitor.sample({{"unused", "x"}, {"brake", 1}, {"speed", "7"}}, 0) == Verdict::violated);
}

TEST_CASE("a sampled value meets a threshold as its shortest decimal does") {
  enum class Gear : std::uint8_t { first = 1 };
  CHECK(holds("x == 0.1 && y == 0.1 && z <= 0", {{"x", 0.1}, {"y", 0.1F}, {"z", 0.0F}}));
  CHECK(holds("x < 0.10000000000000001 && x > 0.099999999999999999", {{"x", 0.1}}));
  CHECK(holds("x > 18446744073709551614", {{"x", ~std::uint64_t{0}}}));
  CHECK(holds("x < -9223372036854775807", {{"x", std::numeric_limits<std::int64_t>::min()}}));
  CHECK(holds("x > 5 && gear == 1 && n == \"2\"",
              {{"x", std::numeric_limits<double>::infinity()}, {"gear", Gear::first}, {"n", 2}}));
  CHECK(holds("contains(m, \"os\") && m != \"os\"", {{"m", std::string{"lost"}}}));
}

TEST_CASE("thresholds of one expression are related, and other relations cost the guarantee") {
  const auto monitor_of = [](const char* text) {
    return timon::Monitor{timon::compile(text).value()};
  };
  auto related = monitor_of("G (a - b > 2 -> F[0,5] (a - b < 1 && a - b >= 1))");
  CHECK(related.sample({{"a", 3}, {"b", 0}}, 0) == Verdict::violated);
  CHECK(guarantee(related) == timon::Guarantee::earliest);
  CHECK(guarantee(monitor_of("G (contains(m, \"ask\") -> F[0,5] contains(m, \"got\"))")) ==
        timon::Guarantee::earliest);
  for (const char* const text :
       {"G (a - b > 2 -> F[0,5] a < 1)", "G (a > prev(a))", "G (a -> a > 0.5)",
        "F (m == \"5\" && m > 7)", "G (contains(m, \"as\") || contains(m, \"ask\"))"})
    CHECK(guarantee(monitor_of(text)) == timon::Guarantee::informative);
  CHECK_FALSE(lint(timon::compile("x + 1 > 5 && x < 0").value()).satisfiability_known);
  CHECK_FALSE(lint(timon::compile("1 > 2").value()).satisfiability_known);
  // Both thresholds are one double.
  CHECK(holds("a * 1 == 0.1 && a * 1 == 0.10000000000000001", {{"a", 0.1}}));
}

TEST_CASE("what calculates is refused where it would silently be false") {
  const timon::Property property = timon::compile("G (a - b < 1)").value();
  CHECK(timon::Signal::of(property, "a").error().code == Errc::unsupported);
  timon::Suite suite = timon::make_suite({{"r", property}}).value();
  CHECK(suite.observe(suite.event({}).value(), 0) == Errc::bad_value);
  CHECK(suite.inputs() == 0);
}

TEST_CASE("prev is kept for each key, and in snapshots") {
  const timon::Property property = timon::compile("G (n - prev(n) <= 1)").value();
  timon::Suite keyed = timon::make_suite({{"r", property}}, {}, {.by_key = true}).value();
  keyed.sample({{"n", 1}}, 0, {"a"});
  CHECK(keyed.sample({{"n", 7}}, 1, {"b"}) == Verdict::inconclusive);
  CHECK(keyed.sample({{"n", 3}}, 2, {"a"}) == Verdict::violated);

  timon::Suite first = timon::make_suite({{"r", property}}).value();
  timon::Suite second = timon::make_suite({{"r", property}}).value();
  first.sample({{"n", 1}}, 0);
  REQUIRE(load_snapshot(second, save_snapshot(first).value()).ok());
  CHECK(second.sample({{"n", 3}}, 1) == Verdict::violated);
  timon::Monitor one{property};
  timon::Monitor other{property};
  one.sample({{"n", 1}}, 0);
  REQUIRE(load_snapshot(other, save_snapshot(one)).ok());
  CHECK(other.sample({{"n", 3}}, 1) == Verdict::violated);
  one.reset();
  CHECK(one.sample({{"n", 3}}, 1) == Verdict::inconclusive);
}

TEST_CASE("a reason gives the values, also for a requirement that slept") {
  const timon::Property limiter =
      timon::compile("G (speed > 120 -> F[0,500] speed <= 100)").value();
  for (const bool alone : {true, false}) {
    std::vector<timon::SuiteEntry> entries{{"limiter", limiter}};
    if (!alone) entries.push_back({"other", timon::compile("G speed < 200").value()});
    std::string reason;
    timon::Suite suite = timon::make_suite(entries, [&](const timon::Finding& found) {
                           reason = explain(found).text;
                         }).value();
    for (int now = 0; now < 1000; ++now)
      suite.sample({{"speed", now == 204 ? 131.5 : now < 700 ? 119 : 118}}, now);
    CHECK(reason ==
          "{speed > 120} at 204 (line 205) needed {speed <= 100} by 704; speed was 131.5 at 204, "
          "and still 118 at 704");
  }
}

TEST_CASE("a reason gives the value that broke the requirement, however deep it lies") {
  const auto values = [](const char* demand, timon::Semantics semantics) {
    const auto property =
        timon::compile(std::string{"G (a -> "} + demand + ")", {.semantics = semantics});
    std::string reason;
    timon::Suite suite =
        timon::make_suite({{"r", property.value()}}, [&](const timon::Finding& found) {
          reason = explain(found).text;
        }).value();
    for (const auto [now, x] : {std::array{0, 9}, {1, 1}, {5, 2}, {6, 25}, {7, 1}, {20, 1}})
      suite.sample({{"a", now == 0}, {"x", x}}, now);
    return reason.substr(reason.find("; x was"));
  };
  for (const auto semantics : {timon::Semantics::events, timon::Semantics::held}) {
    CAPTURE(semantics);
    CHECK(values("F[0,5] G[0,5] x < 3", semantics) == "; x was 9 at 0, and 25 at 6");
    CHECK(values("F[0,5] G[0,1] x < 0", semantics) == "; x was 9 at 0, and still 2 at 5");
    CHECK(values("F[0,1] F[0,4] x < 0", semantics) == "; x was 9 at 0, and still 2 at 5");
    CHECK(values("(G[0,6] x < 20) U[0,30] !a", semantics) == "; x was 9 at 0, and 25 at 6");
  }
  const timon::Semantics events = timon::Semantics::events;
  CHECK(values("X G[0,5] x < 3", events) == "; x was 9 at 0, and 25 at 6");
  CHECK(values("!Fn[0,9](x < 3, x > 20)", events) == "; x was 9 at 0, and 25 at 6");
  // The value at 1 would have served, but no event lies in the window.
  CHECK(values("F[2,4] x < 3", events) == "; x was 9 at 0");
}

}  // namespace expression_test
