#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace held_test {

using support::contains;
using timon::Errc;
using timon::Guarantee;
using timon::Time;
using timon::Verdict;

timon::Result<timon::Property> held(const char* formula) {
  return timon::compile(formula, {.semantics = timon::Semantics::held});
}

struct Row {
  Time time;
  int a;
  int b;
  const char* key = "";
};

/// The findings and then the open obligations, a line each.
std::string findings(const char* formula, const std::vector<Row>& rows,
                     const timon::SuiteOptions& options = {}) {
  std::string text;
  const auto note = [&](const timon::Finding& found) {
    const std::string reason = explain(found).text;
    if (found.verdict != Verdict::inconclusive || !reason.empty())
      text += to_string(found) + ": " + reason + "\n";
  };
  timon::Suite suite = timon::make_suite({{"r", held(formula).value()}}, note, options).value();
  for (const Row& row : rows)
    REQUIRE(suite.sample({{"a", row.a}, {"b", row.b}}, row.time, {row.key}).ok());
  suite.finish();
  suite.for_each_open(note);
  return text;
}

TEST_CASE("a reason on held values names instants between the rows") {
  CHECK(findings("G[30,35] a <= 87", {{0, 80, 0}, {25, 99, 0}, {40, 80, 0}}) ==
        "r violated at 30: the state at 0 (line 1) needed {a <= 87} throughout [30,35], but then "
        "came the state at 30 (line 2); "
        "a was 80 at 0, and 99 at 30\n");
  CHECK(findings("G (rise(a > 120) -> F[0,50] a <= 100)",
                 {{0, 90, 0}, {20, 131, 0}, {30, 118, 0}, {99, 0, 0}}) ==
        "r violated at 70: {a > 120} at 20 (line 2) needed {a <= 100} by 70; a was 131 at 20, and "
        "still 118 at 70\n");
  CHECK(findings("G (rise(a) -> F[0,50] b)", {{0, 0, 0}, {20, 1, 0}, {30, 0, 0}}) ==
        "r inconclusive: a at 20 (line 2) needs b by 70\n");
}

TEST_CASE("what a log has summarised is no open obligation, and hides none") {
  std::vector<Row> rows;
  for (Time now = 0; now < 2000; ++now)
    rows.push_back({now, now % 20 == 5 ? 1 : 0, now % 20 == 8 ? 1 : 0});
  CHECK(findings("G (a -> F[0,10] b)", rows).empty());
  CHECK(findings("G (b -> O[0,10] a)", rows).empty());
  rows.push_back({2005, 1, 0});
  CHECK(findings("G (a -> F[0,10] b)", rows) ==
        "r inconclusive: a at 2005 (line 2001) needs b by 2015\n");
}

TEST_CASE("a held edge is an instant, and there is none at the first row") {
  CHECK(findings("G !rise(a)", {{0, 1, 0}, {5, 1, 0}}).empty());
  CHECK(findings("G !rise(a)", {{0, 0, 0}, {5, 1, 0}, {5, 0, 0}}).empty());
  CHECK(contains(findings("G !fall(a)", {{0, 1, 0}, {5, 0, 0}}), "violated at 5"));
  CHECK(findings("G (rise(a) -> b)", {{0, 0, 0}, {5, 1, 1}, {6, 1, 0}}).empty());
  // This begins just after 7.
  CHECK(
      contains(findings("G !rise(O(2,3] a)", {{0, 0, 0}, {5, 1, 0}, {20, 1, 0}}), "violated at 5"));
  CHECK(contains(findings("G (rise(O(2,3] a) -> b)", {{0, 0, 0}, {5, 1, 0}, {20, 1, 0}}),
                 "violated at 7"));
}

TEST_CASE(
    "a restart keeps the held values, and sees an edge at the row that revealed the verdict") {
  const std::string text =
      findings("G (rise(a) -> F[0,5] b)", {{0, 0, 0}, {1, 1, 0}, {2, 0, 0}, {10, 1, 0}, {20, 1, 0}},
               {.keep_going = true});
  CHECK(text ==
        "r violated at 6: a at 1 (line 2) needed b by 6\nr violated at 15: a at 10 (line 4) needed "
        "b by 15\n");
  CHECK(findings("G (a -> F[0,5] b)", {{0, 1, 0}, {6, 0, 0}, {12, 0, 0}}, {.keep_going = true}) ==
        "r violated at 5: a at 0 (line 1) needed b by 5\nr violated at 10: a at 5 (line 1) needed "
        "b by 10\n");
  CHECK(findings("G !a", {{0, 1, 0}, {6, 0, 0}}, {.keep_going = true}) ==
        "r violated at 0: a at 0 (line 1) breaks !a\n");
}

TEST_CASE("each key holds its own values") {
  const std::vector<Row> rows{{0, 1, 0, "x"}, {1, 1, 0, "y"}, {2, 0, 1, "x"}, {9, 0, 0, "x"}};
  CHECK(findings("G (a -> F[0,5] b)", rows, {.by_key = true}) ==
        "r[y] violated at 6: a at 1 (line 2) needed b by 6\n");
  CHECK(contains(findings("G (a || b)", rows, {.by_key = true}), "r[x] violated at 9"));
}

TEST_CASE("the last held row counts only when time moves on or the run is finished") {
  timon::Monitor monitor{held("G x < 5").value()};
  CHECK(monitor.sample({{"x", 7}}, 3) == Verdict::inconclusive);
  CHECK(monitor.deadline() == 3);
  CHECK(timon::Monitor{monitor}.finish() == Verdict::violated);
  CHECK(monitor.sample({{"x", 2}}, 3) == Verdict::inconclusive);
  CHECK(monitor.finish() == Verdict::inconclusive);
  CHECK(monitor.sample({{"x", 7}}, 3) == Errc::time_backwards);
  CHECK(monitor.sample(std::vector<timon::NamedValue>{{"x", 7}}, timon::between(4, 5)) ==
        Errc::unsupported);
  CHECK(monitor.advance(Time{1} << 62) == Verdict::inconclusive);
}

TEST_CASE("a held deadline beyond the last stamp does not wrap around") {
  std::string formula = "a";
  for (int k = 0; k < 5; ++k) formula = "F[0,9007199254740992] " + formula;
  timon::Monitor monitor{held(formula.c_str()).value()};
  const Time last = timon::detail::last_instant;
  REQUIRE(monitor.sample({{"a", false}}, last - 1) == Verdict::inconclusive);
  CHECK(monitor.deadline().value() > last);
}

TEST_CASE("held values refuse what needs events or automata") {
  for (const char* const formula :
       {"G (a -> X b)", "G (rise(a) -> Y b)", "G (x > prev(x))", "Fn[0,5](a, b)"})
    CHECK(held(formula).error().code == Errc::unsupported);
  const timon::Property property = held("G (a -> F[0,5] b)").value();
  CHECK(property.automaton(timon::Side::positive).error().code == Errc::unsupported);
  CHECK(timon::Monitor{property, timon::Observation{.jitter = 1}}.error() == Errc::unsupported);
  CHECK_FALSE(timon::make_suite({{"r", property, {.jitter = 1}}}).ok());
  timon::Monitor of_events{timon::compile("G (a -> F[0,5] b)").value()};
  CHECK_FALSE(load_snapshot(of_events, save_snapshot(timon::Monitor{property})).ok());
  CHECK(lint(property).satisfiable);
}

TEST_CASE("a formula keeps the semantics of its spec file") {
  const timon::Formula formula =
      timon::read_spec("version 1\nsemantics held\nr: G a").value()[0].formula;
  CHECK(timon::compile(formula).value().semantics() == timon::Semantics::held);
  CHECK(contains(timon::compile(formula, {.semantics = timon::Semantics::events}).error().message,
                 "semantics held"));
  CHECK(timon::to_automaton(formula).error().code == Errc::unsupported);
  CHECK(contains(timon::read_spec("r: G a\nsemantics held").error().message, "before the first"));
}

TEST_CASE("held verdicts are proved earliest where each signal has one polarity") {
  for (const char* const formula :
       {"G (v > 120 -> F[0,5] v <= 100)", "G (rise(a) -> H[0,2] b && F[1,2] b)"})
    CHECK(guarantee(timon::Monitor{held(formula).value()}) == Guarantee::earliest);
  for (const char* const formula : {"G (a -> F[0,5] b) && G !b", "G (rise(a) -> G[0,2] a)",
                                    "G (v > 3 && v < 2)", "G (a -> O b)"})
    CHECK(guarantee(timon::Monitor{held(formula).value()}) == Guarantee::informative);
}

TEST_CASE("what waits without a bound needs no memory, or is stopped at its limit") {
  const auto outcome = [](const char* formula, timon::Semantics semantics) {
    const timon::Options options{.max_pending = 1, .semantics = semantics};
    timon::Suite suite = timon::make_suite({{"r", timon::compile(formula, options).value()}}, {},
                                           {.robustness = true})
                             .value();
    for (int k = 0; k < 100'000 && !suite.finished(); ++k)
      suite.sample({{"a", k % 2}, {"b", -1}, {"c", 1 + k % 7}, {"d", -2}}, k);
    return suite.error();
  };
  for (const auto semantics : {timon::Semantics::events, timon::Semantics::held}) {
    for (const char* const formula :
         {"G (a -> c > 0 U b > 0)", "G (a -> c > 0 W b > 0)", "G (a -> G[0,5] G[2,inf) c > 0)",
          "G (a -> G[3,inf) c > 0) && G F b > 0", "G (a -> c > 0 U[1,9] c > 6 || O d > 0)"}) {
      CAPTURE(formula, semantics);
      CHECK(outcome(formula, semantics) == Errc::none);
    }
    CHECK(outcome("G (a -> c > 0 U b > 0 || c > 0 U d > 0)", semantics) == Errc::capacity);
  }
}

TEST_CASE("a sequence that is too long has a verdict, but no margin") {
  std::string steps = "a";
  for (int k = 1; k < 33; ++k) steps += ", a";
  const timon::Property property = timon::compile("Fn[0,5](" + steps + ")").value();
  CHECK(contains(timon::RobustnessMonitor::of(property).error().message, "limit of 32 steps"));
  CHECK(timon::make_suite({{"r", property}}, {}, {.robustness = true}).error().code == Errc::limit);
}

}  // namespace held_test
