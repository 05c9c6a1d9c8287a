#include <cmath>
#include <string>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/timon.hpp"

namespace compile_test {

using support::contains;
using timon::Errc;
using timon::Monitor;
using timon::Verdict;

timon::LintReport lint(const std::string& text, const timon::Options& options = {}) {
  return timon::lint(timon::parse_formula(text).value(), options).value();
}

const timon::Options automata{.engine = timon::EngineChoice::automaton};

TEST_CASE("automata take a singular interval where one clock can follow it") {
  for (const char* const text : {"G (a -> X[5,5] b)", "G (a -> Y[5,5] b)", "G (a -> F[0,0] b)",
                                 "F (a && F[5,5] b) || true", "F[5,5] b", "X (a U[5,5] b)"}) {
    CAPTURE(text);
    CHECK(timon::compile(text, automata));
  }
  const auto refused = timon::compile("G (a -> F[5,5] b)", automata);
  CHECK(refused.error().code == Errc::unsupported);
  CHECK(contains(refused.error().message, "F[5,5] b"));

  const auto property = timon::compile("F[5,5] b", automata).value();
  Monitor monitor{property};
  monitor.observe(property.empty_event(), 2);
  CHECK(Monitor{monitor}.observe(property.event("b").value(), 7) == Verdict::satisfied);
  CHECK(monitor.advance(8) == Verdict::violated);
}

TEST_CASE("a bound must be a whole number of ticks") {
  CHECK(timon::compile("F[0,0.3] a").error().code == Errc::inexact_time);
  CHECK(timon::compile("F[0,1ms] a", {.ticks_per_second = 32768}).error().code ==
        Errc::inexact_time);
  CHECK(timon::compile("F[5,30ms] a").error().code == Errc::bad_input);
  CHECK(timon::compile("F[0,9000h] a").error().code == Errc::limit);
  const auto deadline = [](const char* text, const timon::Options& options) {
    const auto property = timon::compile(text, options).value();
    Monitor monitor{property};
    monitor.observe(property.empty_event(), 0);
    return monitor.deadline();
  };
  CHECK(deadline("F[0,0.3] a", {.ticks_per_unit = 10}) == 3);
  CHECK(deadline("F[0,125ms] a", {.ticks_per_second = 32768}) == 4096);
  CHECK(deadline("F[0,1.5h] a", {.ticks_per_second = 1}) == 5400);
}

TEST_CASE("128 propositions are never enumerated, and automata refuse one more") {
  std::string all = "p0";
  std::string any = "F p0";
  for (int k = 1; k < 127; ++k) {
    all += " && p" + std::to_string(k);
    any += " || F p" + std::to_string(k);
  }
  CHECK(timon::compile(any, automata));
  CHECK(timon::compile(all + " && q && r", automata).error().code == Errc::limit);
  const auto property = timon::compile("G (" + all + " -> F[0,5] q)", automata).value();
  timon::Event event = property.empty_event();
  for (int k = 0; k < 126; ++k) event |= property.event("p" + std::to_string(k)).value();
  Monitor monitor{property};
  monitor.observe(event, 0);
  monitor.observe(event | property.event("p126").value(), 10);
  CHECK(monitor.deadline() == 15);
  monitor.observe(property.event("q").value(), 15);
  CHECK_FALSE(monitor.deadline());
}

TEST_CASE("the size of the bounds does not change the automata") {
  const auto small = lint("G (q && F r -> (p -> !r U[3,10] s) U r)").sizes.value();
  const auto large = lint("G (q && F r -> (p -> !r U[3e9,1e10] s) U r)").sizes.value();
  CHECK(small[0].edges == large[0].edges);
  CHECK(small[1].edges == large[1].edges);
}

TEST_CASE("a window that can only end sooner replaces the others") {
  const auto property = timon::compile("G (F[0,1000] r -> p U r)").value();
  Monitor monitor{property};
  for (int now = 0; now < 500; ++now) monitor.observe(property.event("p").value(), now);
  CHECK(state_count(monitor) <= 3);
}

TEST_CASE("a formula that is too large for automata names its costliest part") {
  const auto narrow = timon::compile("G (a -> F[999,1000] b) && G !c", automata);
  CHECK(narrow.error().code == Errc::limit);
  CHECK(contains(narrow.error().message, "'F[999,1000] b'"));
  const auto nested = timon::compile("G !c && G (a -> F[3,4] G[3,4] F[3,4] b)",
                                     {.limits = {.work = 20}, .engine = automata.engine});
  CHECK(contains(nested.error().message, "Limits::work"));
  CHECK(contains(nested.error().message, "F[3,4] G[3,4] F[3,4] b"));
  CHECK_FALSE(contains(nested.error().message, "!c"));
}

TEST_CASE("lint tells what a formula can and cannot do") {
  const auto response = lint("G (a -> F[0,30] b)");
  CHECK((response.satisfiable && response.never_satisfied && !response.never_violated));
  CHECK(response.warnings.empty());
  CHECK((lint("G F a").never_satisfied && lint("G F a").never_violated));
  CHECK(lint("F[0,5] a -> F a").valid == true);
  CHECK(contains(lint("F[0,5] a -> F a").warnings.at(0), "tautology"));
  CHECK(contains(lint("F a && G !a").warnings.at(0), "unsatisfiable"));
  CHECK(contains(lint("a -> F[0,30] b").warnings.at(0), "first event"));
  CHECK(contains(lint("G c && (a -> F b)").warnings.at(0), "first event"));
  CHECK(lint("ready && G (a -> F b)").warnings.empty());
  CHECK(lint("G (a -> F b) && (cold -> !a && heater)").warnings.empty());
  CHECK(lint("G (a -> F b) && (cold -> X F[0,5] heater)").warnings.empty());
}

TEST_CASE("lint answers for a formula that is too large to monitor") {
  const auto report =
      lint("G F[2,4] p && G (a -> F[3,4] G[3,4] F[3,4] b)", {.limits = {.work = 20}});
  CHECK(report.satisfiable);
  CHECK(report.valid == false);
  CHECK_FALSE(report.sizes);
}

TEST_CASE("thresholds on one signal are known to be related") {
  CHECK(lint("G ({v > 120} -> {v >= 100.5})").valid == true);
  CHECK(lint("G ({v < -1} || {v == -1} || {v > -1})").valid == true);
  CHECK(lint("G ({v > 1} -> {v >= 2})").valid == false);
  CHECK(lint("G ({v > 120} -> {w > 100})").valid == false);
  CHECK_FALSE(lint("F ({mode == \"a\"} && {mode == \"b\"})").satisfiable);
}

TEST_CASE("a signal turns values into events") {
  const auto property = timon::compile("G ({mode == \"park\"} -> {v <= 0.1} && {v > -3})").value();
  const auto v = timon::Signal::of(property, "v").value();
  const auto mode = timon::Signal::of(property, "mode").value();
  const auto first = [&](timon::Event event) { return Monitor{property}.observe(event, 0); };
  CHECK(first(mode.at("park") | v.at(0.1)) == Verdict::inconclusive);
  CHECK(first(mode.at("park") | v.at(0.1F)) == Verdict::inconclusive);
  CHECK(first(mode.at("park") | v.at(0.1000001)) == Verdict::violated);
  CHECK(first(mode.at("park") | v.at(-3)) == Verdict::violated);
  CHECK(first(mode.at("park") | v.at(-1e300)) == Verdict::violated);
  CHECK(first(mode.at("drive") | v.at(50U)) == Verdict::inconclusive);
  CHECK(first(v.at(std::nan(""))) == Errc::foreign_event);
  CHECK(first(mode.at("park")) == Errc::foreign_event);
  CHECK_FALSE(timon::Signal::of(property, "speed"));
}

TEST_CASE("a signal takes numbers as text, and text as numbers") {
  const auto property = timon::compile("G ({speed > 120} -> {gear == \"5\"})").value();
  const auto speed = timon::Signal::of(property, "speed").value();
  const auto gear = timon::Signal::of(property, "gear").value();
  for (const char* const fast : {"131", " 120.5 ", "1.3e2", "1e99", "Inf"}) {
    CHECK(speed.at(fast) == speed.at(131));
  }
  for (const char* const slow : {"120", "-1e99", "-inf"}) CHECK(speed.at(slow) == speed.at(0));
  for (const char* const garbage : {"garbage", "", "131 km/h", "nan"}) {
    CHECK(Monitor{property}.observe(speed.at(garbage), 0) == Errc::foreign_event);
  }
  CHECK((gear.at(5) == gear.at("5") && gear.at(5.0) == gear.at("5")));
  CHECK((gear.at(4) == property.empty_event() && gear.at(5) != property.empty_event()));
}

TEST_CASE("a condition is not ordered by an earlier list of its propositions") {
  std::string any = "false";
  std::string pairs = "false";
  for (int k = 0; k < 40; ++k) {
    const std::string number = std::to_string(k);
    any.append(" || p").append(number);
    pairs.append(" || p").append(number).append(" && q").append(number);
  }
  const auto property = timon::compile("G (" + any + " -> F[0,5] (" + pairs + "))").value();
  timon::Monitor monitor{property};
  monitor.observe(*property.event("p7") | *property.event("q8"), 1);
  CHECK(monitor.deadline() == 6);
  monitor.observe(*property.event("p39") | *property.event("q39"), 2);
  CHECK(!monitor.deadline());
}

TEST_CASE("a warning blames the assumption where that decides") {
  const auto warning = [](const char* assumed) {
    const auto assumption = to_automaton(timon::parse_formula(assumed).value()).value();
    return timon::lint(timon::compile("G a", {.assumption = assumption}).value()).warnings.at(0);
  };
  CHECK(support::contains(warning("G (a && b)"), "the assumption implies"));
  CHECK(support::contains(warning("F !a"), "within the assumption"));
  CHECK(support::contains(warning("false"), "no trace obeys"));
}

}  // namespace compile_test
