#include <array>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "harness/random_runs.hpp"
#include "signals/random_signals.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/harness/checker.hpp"
#include "timon/timon.hpp"

// Copies and resets of a `Suite` and a `Checker`.
namespace copy_test {

using namespace std::chrono_literals;
using support::Has;
using timon::Checker;
using timon::Errc;
using timon::Suite;
using timon::Time;
using timon::Verdict;

static_assert(std::copyable<Suite> && std::copyable<Checker>);

/// All that a suite says, in order.
struct Transcript {
  std::ostringstream text;

  timon::FindingCallback on_finding() {
    return [this](const timon::Finding& finding) {
      text << to_string(finding) << ' ' << finding.line << ' ' << explain(finding).text << '\n';
    };
  }
  timon::ValueCallback on_value(bool wanted) {
    if (!wanted) return {};
    return [this](const timon::ValueChange& change) {
      text << change.name << change.key << '@' << change.time << '='
           << (change.value ? int{*change.value} : 2) << '\n';
    };
  }
  void add(const timon::Standing& one) {
    text << describe(one.verdict) << ' ' << one.inputs << ' ' << one.violations << ' '
         << one.instances << ' ' << one.most_states << ' ' << static_cast<int>(one.guarantee);
    if (!one.coverage) return;
    text << ' ' << one.coverage->triggers.value_or(9999) << ' ' << one.coverage->unseen.size();
    if (const auto& call = one.coverage->closest)
      text << ' ' << call->spare << ' ' << call->trigger << ' ' << call->line << call->key;
  }
  std::string conclude(Suite& suite) {
    text << suite.deadline().value_or(-1) << ' ' << suite.longest_pause() << '\n';
    suite.finish();
    suite.flush_values();
    suite.for_each_open(on_finding());
    const std::vector<timon::Standing> standings = suite.standings();
    for (std::size_t k = 0; k < standings.size(); ++k) {
      add(standings[k]);
      const timon::Robustness margin = suite.robustness(k).value_or(timon::Robustness{});
      const std::optional<bool> is_open = suite.is_open(k);
      text << ' ' << margin.least << ' ' << margin.most << ' ' << (is_open ? int{*is_open} : 2)
           << '\n';
    }
    timon::Report report{"run"};
    report.add_run(suite);
    const auto snapshot = save_snapshot(suite);
    text << refusal(suite).message << (snapshot ? *snapshot : "") << report.html(suite);
    return take();
  }
  std::string take() { return std::exchange(text, {}).str(); }
};

using Call = std::function<timon::Outcome(Suite&)>;

struct Scenario {
  std::vector<timon::SuiteEntry> requirements;
  timon::SuiteOptions options;
  bool has_values = false;
  std::vector<Call> calls{};

  Suite build(Transcript& out) const {
    return make_suite(requirements, out.on_finding(), options, out.on_value(has_values)).value();
  }
  void play(Suite& suite, std::size_t from, std::size_t to, Transcript& out) const {
    for (std::size_t k = from; k < to; ++k) {
      const timon::Outcome outcome = calls[k](suite);
      out.text << (outcome.ok() ? describe(outcome.verdict()) : describe(outcome.error())) << '\n';
    }
  }
  std::string play_rest(Suite& suite, std::size_t from, Transcript& out) const {
    play(suite, from, calls.size(), out);
    return out.conclude(suite);
  }
};

Scenario without_requirements(oracle::Random& random) {
  return {{},
          {.keep_going = random.percent(70),
           .by_key = random.percent(40),
           .history = 128,
           .max_instances = random.percent(5) ? 2U : 1000U,
           .coverage = random.percent(60),
           .pictures = random.percent(20),
           .obligations = random.percent(30)},
          random.percent(25)};
}

/// The input as a batch, if the suite takes one.
timon::Outcome feed_batch(Suite& suite, const random_runs::Input& input) {
  timon::detail::SuiteCore& core = timon::detail::SuiteAccess::core(suite);
  if (!input.atoms || input.earliest != input.latest || !core.takes_batches())
    return random_runs::feed(suite, input);
  const timon::detail::PlainEvent event{input.latest,
                                        *input.atoms & ((1U << suite.names().size()) - 1)};
  core.observe_batch({&event, 1}, suite.inputs() + 1);
  return suite.verdict();
}

/// Letters or propositions, on all engines, perhaps with uncertain stamps or in batches.
Scenario of_events(oracle::Random& random, std::uint64_t seed) {
  const random_runs::Setting setting{.letters = random.percent(25),
                                     .uncertain = random.percent(25),
                                     .inputs = random.percent(25) ? 400U : 60U,
                                     .engine = random_runs::engine_for(seed),
                                     .repeats = random.percent(30) ? 90 : 0};
  Scenario scenario = without_requirements(random);
  for (const std::size_t count = 1 + random.below(3); scenario.requirements.size() < count;) {
    const std::size_t k = scenario.requirements.size();
    if (const auto property = random_runs::compiled(random_runs::requirement(random, k), setting))
      scenario.requirements.push_back({"r" + std::to_string(k), *property});
  }
  const bool in_batches = random.percent(30);
  for (const random_runs::Input& input : random_runs::trace(random, setting)) {
    scenario.calls.emplace_back([=](Suite& suite) {
      return in_batches ? feed_batch(suite, input) : random_runs::feed(suite, input);
    });
  }
  return scenario;
}

/// Numbers, with `prev`, robustness and a rebase, as events or held.
Scenario of_signals(oracle::Random& random) {
  const auto semantics = random.percent(50) ? timon::Semantics::held : timon::Semantics::events;
  Scenario scenario = without_requirements(random);
  scenario.options.robustness = random.percent(50);
  for (const char* name : {"first", "second"}) {
    scenario.requirements.push_back(
        {name,
         random_signals::property_of(random_signals::formula_for(random, semantics), semantics)});
  }
  if (semantics == timon::Semantics::events) {
    scenario.requirements.push_back(
        {"change", timon::compile("G (x0 - prev(x0) > 4 -> F[0,3] x1 > prev(x2))").value()});
  }
  Time shift = 0;
  for (const oracle::SampledRow& row : random_signals::rows_for(random, 60)) {
    scenario.calls.emplace_back([=, key = std::to_string(random.below(3))](Suite& suite) {
      return suite.sample(random_signals::values_of(row), row.time - shift, {key});
    });
    if (!random.percent(3)) continue;
    scenario.calls.emplace_back(
        [by = row.time - shift](Suite& suite) { return rebase(suite, by); });
    shift = row.time;
  }
  scenario.calls.emplace_back([](Suite& suite) { return suite.sample({{"x0", 1}}, 1000); });
  return scenario;
}

TEST_CASE("a copied, an assigned and a reset suite give the whole result of a new one") {
  std::size_t with_findings = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const Scenario scenario = seed % 2 == 0 ? of_events(random, seed) : of_signals(random);
    const std::size_t cut = random.below(scenario.calls.size() + 1);
    Transcript out;
    Suite used = scenario.build(out);
    scenario.play(used, 0, cut, out);
    const std::string head = out.take();
    const std::string tail = scenario.play_rest(used, cut, out);
    with_findings += tail.find(" violated at ") < tail.find("<!") ? 1U : 0U;

    auto source = std::make_unique<Suite>(scenario.build(out));
    scenario.play(*source, 0, cut, out);
    out.take();
    Suite copy = *source;
    Suite interrupted = *source;
    used = *source;
    REQUIRE(out.take().empty());
    REQUIRE(scenario.play_rest(*source, cut, out) == tail);
    source.reset();
    REQUIRE(scenario.play_rest(copy, cut, out) == tail);
    REQUIRE(scenario.play_rest(used, cut, out) == tail);

    for (Suite* const suite : {&copy, &interrupted}) {
      suite->reset();
      REQUIRE(scenario.play_rest(*suite, 0, out) == head + tail);
    }
  }
  CHECK(support::is_plenty(with_findings, 120));
}

Suite suite_of(const char* formula, timon::FindingCallback callback = {},
               const timon::SuiteOptions& options = {}, timon::ValueCallback on_value = {}) {
  return timon::make_suite({{"r", timon::compile(formula).value()}}, std::move(callback), options,
                           std::move(on_value))
      .value();
}

TEST_CASE("a reset keeps a callback as it is, and tells it again of a verdict without input") {
  const bool by_key = GENERATE(false, true);
  int heard = 0;
  const auto count = [&heard, own = 0](const timon::Finding&) mutable { heard = ++own; };
  Suite suite = suite_of("a && !a", count, {.by_key = by_key});
  const Suite copy = suite;
  CHECK((heard == 1 && copy.verdict() == Verdict::violated));
  suite.reset();
  CHECK(heard == 2);
}

TEST_CASE("a suite takes the place of another, or of one that was moved from") {
  const Suite source = suite_of("G (a -> F[0,30] b)");
  Suite suite = suite_of("G !c");
  const Suite moved = GENERATE(false, true) ? std::move(suite) : Suite{suite};
  suite = source;
  suite.advance(500);
  suite.reset();
  suite.observe(suite.event({"a"}).value(), 5);
  CHECK((suite.deadline() == 35 && source.inputs() == 0 && moved.names().size() == 1));
}

TEST_CASE("new callbacks must keep to whether a suite works out values") {
  Transcript first;
  Transcript second;
  Suite suite = suite_of("G a", first.on_finding(), {}, first.on_value(true));
  CHECK_THAT(suite.set_callbacks({}).message, Has("would be lost"));
  CHECK_THAT(suite_of("G a").set_callbacks({}, second.on_value(true)).message, Has("no values"));
  CHECK(suite.set_callbacks(second.on_finding(), second.on_value(true)).code == Errc::none);
  suite.observe(suite.event({}).value(), 4);
  CHECK(first.take().empty());
  CHECK_THAT(second.take(), Has("r@4=0") && Has("r violated at 4"));
}

struct Plant {
  double x = 0;
  int mode = 0;
  bool ok = false;

  void bind(Checker& checker) const {
    checker.bind("x", x).bind("mode", mode, {"off", "on"}).bind("ok", ok);
  }
  /// Each step depends only on `seed` and its number. Some are refused.
  void run(Checker& checker, std::uint64_t seed, int from, int to) {
    for (int t = from; t < to; ++t) {
      oracle::Random random{1000 * seed + static_cast<std::uint64_t>(t)};
      x = random.between(0, 9);
      mode = random.between(0, 400) == 0 ? 2 : random.between(0, 1);
      ok = random.percent(40);
      checker.sample(t * 1ms);
    }
  }
};

const std::string plant_spec =
    "reply: G (x > 7 && mode == \"on\" -> F[0,3ms] ok)\n"
    "calm: G (x > 8 -> F[2ms,9ms] G[0,1ms] x < 6)\n";
const std::string spec_with_prev = plant_spec + "slope: G (x - prev(x) > 7 -> G[0,2ms] x > 1)\n";

std::string result_of(const Checker& checker) {
  return checker.summary() + (checker.holds() ? "holds " : "fails ") +
         std::to_string(checker.robustness().least) + ' ' +
         std::to_string(checker.deadline().value_or(-1));
}

TEST_CASE("a copied, an assigned and a reset checker give the whole result of a new one") {
  for (const std::uint64_t seed : support::seeds(40)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    std::string heard;
    const timon::CheckerOptions options{
        .on_violation = [&](std::string_view text) { heard += text; },
        .keep_going = random.percent(70),
        .robustness = random.percent(50),
        .semantics = random.percent(50) ? timon::Semantics::held : timon::Semantics::events};
    const int cut = random.between(0, 150);
    Plant plant;
    const auto rest = [&](Checker& checker, int from) {
      plant.run(checker, seed, from, 150);
      const std::string result = result_of(checker);
      return std::exchange(heard, {}) + result;
    };
    auto source = std::make_unique<Checker>(Checker::of_text(
        options.semantics == timon::Semantics::held ? plant_spec : spec_with_prev, options));
    plant.bind(*source);
    REQUIRE(source->error().code == Errc::none);
    plant.run(*source, seed, 0, cut);
    const std::string head = std::exchange(heard, {});
    Checker copy = *source;
    Checker assigned = Checker::of_text("other: G y");
    assigned = *source;
    const std::string tail = rest(*source, cut);
    source.reset();
    REQUIRE(rest(copy, cut) == tail);
    REQUIRE(rest(assigned, cut) == tail);
    copy.reset();
    REQUIRE(rest(copy, 0) == head + tail);
  }
}

TEST_CASE("copies of a checker serve other threads, with their own variables and callbacks") {
  Plant plant;
  int heard = 0;
  Checker source = Checker::of_text(
      spec_with_prev, {.on_violation = [&](std::string_view) { ++heard; }, .keep_going = true});
  plant.bind(source);
  plant.run(source, 1, 0, 50);
  const int before = std::exchange(heard, 0);
  std::array<std::string, 2> results;
  std::array<int, 2> counts{};
  const auto work = [&](std::size_t k) {
    Plant own;
    Checker copy = source;
    own.bind(copy.unbind().on_violation([&](std::string_view) { ++counts[k]; }));
    own.run(copy, 1, 50, 150);
    results[k] = result_of(copy);
    copy.reset();
    own.run(copy, 1, 0, 150);
  };
  std::thread other{work, 0U};
  work(1);
  other.join();
  CHECK(heard == 0);
  plant.run(source, 1, 50, 150);
  CHECK(results == std::array{result_of(source), result_of(source)});
  CHECK((heard > 0 && counts == std::array{before + 2 * heard, before + 2 * heard}));
}

TEST_CASE("a reset forgets the errors of a run, but none of loading or binding") {
  bool b = true;
  Checker checker = Checker::of_text("reply: G (a -> F[0,30] b)");
  checker.bind("a", timon::raised).bind("b", b).allow_untriggered();
  checker.raise("a").raise("typo");
  CHECK(checker.sample(1).error() == Errc::bad_value);
  checker.reset();
  CHECK_THAT(checker.summary(), Has("no sample was taken"));
  checker.sample(0);
  CHECK(checker.holds());
  CHECK(checker.suite()->standings()[0].coverage->triggers == 0U);

  checker.sample(-1);
  checker.bind("c", b).reset();
  CHECK_THAT(checker.error().message, Has("'c' is no name"));
  CHECK(!checker.sample(0).ok());

  Checker broken = Checker::of_text("reply: G (");
  const std::string summary = broken.summary();
  broken.unbind().reset();
  CHECK((Checker{broken}.summary() == summary && !broken.holds()));
}

TEST_CASE("a copy has the raised events, and unbind loses nothing silently") {
  const bool b = false;
  Checker checker = Checker::of_text("reply: G (a -> F[0,30] b)");
  checker.bind("a", timon::raised).bind("b", b);
  Checker forgetful = checker;
  forgetful.unbind().bind("a", timon::raised).sample(0);
  CHECK_THAT(forgetful.error().message, Has("'b', which nothing is bound to"));

  Checker copy = checker.raise("a");
  copy.sample(5);
  CHECK(copy.deadline() == 35);
  CHECK_THAT(checker.unbind().error().message, Has("would lose an event"));
}

TEST_CASE("a reset checker reports a violation that needs no sample once") {
  Checker checker = Checker::of_text("never: a && !a");
  const std::string summary = checker.summary();
  checker.reset();
  CHECK_THAT(summary, Has("never violated"));
  CHECK(checker.summary() == summary);
}

TEST_CASE("a copy of the suite of a checker does not report to the checker") {
  int heard = 0;
  const Checker checker =
      Checker::of_text("calm: G !a", {.on_violation = [&](std::string_view) { ++heard; }});
  Suite suite = *checker.suite();
  CHECK(suite.observe(suite.event({"a"}).value(), 1) == Verdict::violated);
  CHECK(heard == 0);
}

}  // namespace copy_test
