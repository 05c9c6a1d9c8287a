#include "timon/check/lint.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "check/checking.hpp"
#include "support/formulas.hpp"
#include "support/seeds.hpp"

namespace linting {

using checking::spec_of;
using timon::Verdict;
using Status = timon::Witness::Status;
using Places = std::vector<std::size_t>;

timon::SpecLint linted(std::string_view spec, const timon::CheckOptions& options = {}) {
  return lint(spec_of(spec), options).value();
}

/// The report on the first requirement, after feeding its witnesses to `check`.
timon::LintReport fed_back(const timon::Spec& spec, const timon::CheckOptions& options = {}) {
  const timon::LintReport report = lint(spec, options).value().requirements[0];
  for (const Verdict verdict : {Verdict::satisfied, Verdict::violated}) {
    const auto& witness = verdict == Verdict::satisfied ? report.satisfying : report.violating;
    INFO(witness.trace);
    if (!witness.exists()) continue;
    const auto result = check(spec, timon::TraceSource::of_text("-", witness.trace), options);
    CHECK(result.value().requirements[0].verdict == verdict);
  }
  return report;
}

std::string violation(std::string_view spec, const timon::CheckOptions& options = {}) {
  INFO(spec);
  const timon::Witness witness = fed_back(spec_of(spec), options).violating;
  CHECK(witness.status == Status::shortest);
  return witness.trace;
}

TEST_CASE("witnesses are traces that check takes") {
  CHECK(violation("G (a -> F[0,30] b)") == "@0 a @31");
  CHECK(violation("G (a -> F[0,30) b)") == "@0 a @30");
  CHECK(violation("G (a -> G(0,1) !b)") == "@0 a @0.1 b");
  CHECK(violation("G (a -> F[0,30ms] b)") == "@00:00:00 a @00:00:00.04");
  CHECK(violation("G (a -> F[0,30ms] b)", {.time_unit = "ms"}) == "@0 a @40");
  CHECK(violation("G (a -> F[0,2d] b)") == "@1970-01-01T00:00:00 a @1970-01-03T00:00:01");
  CHECK(violation("G (a -> X b)", {.events = {"a", "b"}}) == "@0 a @0 a");
  CHECK(violation("G !\"door open\"") == "@0 \"door open\"");
  CHECK(violation("G (a -> F[0,30] b)", {.engine = timon::EngineChoice::direct}) == "@0 a @31");
  CHECK(violation("G (a -> F[5,5] b)") == "@0 a @6");
  CHECK(violation("G (a -> F[0,30] b)", {.semantics = timon::Semantics::held}) == "@0 a @30");
  CHECK(fed_back(spec_of("X X X X X X a")).satisfying.inputs.size() == 7);
}

TEST_CASE("witnesses give signals values") {
  CHECK(violation("G (x <= 3 || x >= 3.5)") == "time,x\n0,3.25\n");
  CHECK(violation("G (mode == \"a,b\" -> x > 0)") == "time,mode,x\n0,\"a,b\",0\n");
  CHECK(violation("one: G a\ntwo: G x < 2") == "time,a,x\n0,0,1\n");
  CHECK(fed_back(spec_of("G (abs(x - y) > 5 -> F[0,2] ok)")).violating.inputs.size() == 2);
  CHECK(fed_back(spec_of("G !(x - prev(x) > 5)")).violating.inputs.size() == 2);
  // No values give this, although the monitor cannot know.
  CHECK(fed_back(spec_of("G !(x * x < 0)")).violating.status == Status::unknown);
}

TEST_CASE("no witness is made up") {
  const timon::LintReport liveness = fed_back(spec_of("G (a -> F b)"));
  CHECK(liveness.satisfying.status == Status::none);
  CHECK(liveness.violating.status == Status::none);
  CHECK(violation("a && !a").empty());
  CHECK(fed_back(spec_of("G (a -> F[999,1000] b)")).satisfying.status == Status::none);
  CHECK(fed_back(spec_of("G (a -> G(0,1) !b)"), {.resolution = "1"}).violating.status ==
        Status::unknown);
  // The direct engine needs inputs to see what the automata know at once.
  const auto late = fed_back(spec_of("F[0,1] a && G !a"), {.engine = timon::EngineChoice::direct});
  CHECK(late.violating.inputs.size() == 1);
}

TEST_CASE("automata and assumptions have witnesses") {
  timon::Spec spec = spec_of("F[2,3] b");
  const timon::Tba automaton = timon::compile("F[0,3] b").value().automaton(timon::Side::positive);
  spec.assumption = spec_of("!b && G (b -> Y a)").requirements[0];
  CHECK(fed_back(spec).satisfying.trace == "@0 a @2 b");
  const timon::Spec drawn{.requirements = {{.name = "drawn", .automata = {automaton}}}};
  CHECK(fed_back(drawn, {.resolution = "1"}).violating.trace == "@0 - @4");
  CHECK_FALSE(lint(drawn).value().consistent.has_value());
}

/// Whether some trace of up to `more` further inputs, at most `widest` apart, gives `verdict`.
bool is_reachable(const timon::Monitor<timon::Property>& monitor,
                  const std::vector<timon::Event>& events, Verdict verdict, std::size_t more,
                  timon::Time now, timon::Time widest) {
  if (monitor.verdict() != Verdict::inconclusive || more == 0) return monitor.verdict() == verdict;
  for (timon::Time time = now; time <= now + widest; ++time) {
    for (std::size_t k = 0; k <= events.size(); ++k) {
      timon::Monitor next = monitor;
      static_cast<void>(k < events.size() ? next.observe(events[k], time) : next.advance(time));
      if (is_reachable(next, events, verdict, more - 1, time, 16)) return true;
    }
  }
  return false;
}

std::vector<timon::Event> all_events(const timon::Property& property,
                                     const support::RandomProperty& source) {
  std::vector<timon::Event> events;
  for (std::uint32_t k = 0; k < source.letters(); ++k)
    events.push_back(support::event_of(property, source.exclusive() ? 1U << k : k));
  return events;
}

TEST_CASE("no trace is shorter than a shortest witness") {
  std::size_t long_ones = 0;
  for (const std::uint64_t seed : support::seeds(150)) {
    oracle::Random random{seed};
    support::RandomProperty source = support::random_property(random);
    const std::string text = to_string(source.formula);
    timon::CheckOptions options{.limits = {.work = 500}};
    if (seed % 3 == 0) options.engine = source.options.engine = timon::EngineChoice::direct;
    if (source.exclusive()) options.events = {"p0", "p1", "p2"};
    source.options.ticks_per_unit = 3;
    const auto property = timon::compile(text, source.options);
    if (!property) continue;
    INFO(seed << ": " << text);
    const std::vector<timon::Event> events = all_events(*property, source);
    const timon::LintReport report = fed_back(spec_of(text), options);
    for (const Verdict verdict : {Verdict::satisfied, Verdict::violated}) {
      const auto& witness = verdict == Verdict::satisfied ? report.satisfying : report.violating;
      INFO(describe(verdict) << ": " << witness.trace);
      if (witness.status == Status::found || (witness.exists() && witness.inputs.empty())) continue;
      const std::size_t fewer =
          witness.exists() ? std::min<std::size_t>(witness.inputs.size() - 1, 3) : 3;
      CHECK_FALSE(is_reachable(timon::Monitor{*property}, events, verdict, fewer, 0, 0));
      long_ones += witness.inputs.size() > 1 ? 1U : 0U;
    }
  }
  CHECK(support::is_plenty(long_ones, 30));
}

TEST_CASE("a smallest conflict is named") {
  const auto result = linted(
      "start: F[0,10] a\nother: G (c -> F[1,2] d)\nreply: G (a -> F[0,5] b)\nquiet: G[0,20] !b");
  CHECK(result.consistent == false);
  REQUIRE(result.conflicts.size() == 1);
  CHECK(result.conflicts[0].requirements == Places{0, 2, 3});
  CHECK(result.conflicts[0].is_smallest);
  CHECK_FALSE(result.conflicts[0].trigger);
  CHECK(linted("a: F x > 5\nb: G x < 3\nc: F p\nd: G !p").conflicts.size() == 2);
  CHECK(linted("a: F[0,10] a\nb: G (a -> F[0,5] b)\nc: G[0,4] !b").consistent == true);
}

TEST_CASE("a trigger that cannot occur is named") {
  const auto result =
      linted("reply: G (a -> F[0,5] b)\nother: G (c -> F d)\nquiet: G (b -> H[0,9] !a)");
  CHECK(result.consistent == true);
  REQUIRE(result.conflicts.size() == 1);
  CHECK(result.conflicts[0].requirements == Places{0, 2});
  CHECK(result.conflicts[0].trigger == 0U);
  CHECK(result.unsettled.empty());
}

TEST_CASE("what is not settled about conflicts is said") {
  for (const char* const spec :
       {"semantics held\na: G p\nb: F q", "a: F x + y > 3\nb: G (x < 1 && y < 1)",
        "a: F p\nb: G (p -> F[5,5] q)\nc: G (q -> H[4,6] !p)"}) {
    INFO(spec);
    const auto result = linted(spec, {.limits = {.work = 200}});
    CHECK_FALSE(result.consistent.has_value());
    CHECK(result.conflicts.empty());
    CHECK_FALSE(result.unsettled.empty());
  }
}

TEST_CASE("runs are found for requirements whose automata are too large") {
  const auto result = linted(
      "a: G (a -> F[950ms,1050ms] b)\nb: G (late -> O[990ms,1010ms] a)\n"
      "c: G (beat -> F'[99ms,101ms] beat)\nd: G (second -> !second U'[999ms,1001ms] second)");
  CHECK(result.consistent == true);
  CHECK(result.conflicts.empty());
  CHECK(result.unsettled.empty());
}

/// The size of a smallest set of `formulas` that contradicts `given`; 0 if none does.
std::size_t fewest_against(const std::string& given, const std::vector<std::string>& formulas,
                           unsigned among, unsigned needed, const timon::Options& options) {
  std::size_t fewest = 0;
  for (unsigned set = 1; set < 1U << formulas.size(); ++set) {
    if ((set & ~among) != 0 || (needed & ~set) != 0) continue;
    std::string all = given;
    for (std::size_t k = 0; k < formulas.size(); ++k)
      all += (set >> k & 1U) != 0 ? " && (" + formulas[k] + ")" : "";
    const auto size = static_cast<std::size_t>(std::popcount(set));
    if ((fewest == 0 || size < fewest) &&
        timon::Monitor{timon::compile(all, options).value()}.verdict() == Verdict::violated)
      fewest = size;
  }
  return fewest;
}

TEST_CASE("conflicts are those that the monitors of all subsets show") {
  const timon::Options options{.engine = timon::EngineChoice::automaton};
  std::size_t conflicts = 0;
  for (const std::uint64_t seed : support::seeds(40)) {
    oracle::Random random{seed};
    std::vector<std::string> formulas;
    std::string spec;
    for (const std::string name : {"a", "b", "c", "d"}) {
      const std::string part =
          to_string(random_formula(random, {.depth = 1, .past = true, .strict = true}));
      formulas.push_back(name == "a" ? "G (p0 -> (" + part + "))"
                                     : (name == "b" ? "G (" : "(") + part + ")");
      spec += name + ": " + formulas.back() + "\n";
    }
    INFO(spec);
    const timon::SpecLint result = linted(spec);
    const bool is_consistent = fewest_against("true", formulas, 15, 0, options) == 0;
    CHECK(result.consistent == is_consistent);
    const std::string given = is_consistent ? "F p0" : "true";
    const unsigned needed = is_consistent ? 1 : 0;
    const bool is_named = !result.conflicts.empty() && result.conflicts[0].trigger.value_or(0) == 0;
    const Places named = is_named ? result.conflicts[0].requirements : Places{};
    unsigned set = 0;
    for (const std::size_t k : named) set |= 1U << k;
    CHECK(named.size() == fewest_against(given, formulas, 15, needed, options));
    CHECK(named.size() == fewest_against(given, formulas, set, needed, options));
    conflicts += is_named ? 1U : 0U;
  }
  CHECK(support::is_plenty(conflicts, 10));
}

}  // namespace linting
