#include "timon/io/batch.hpp"

#include <array>
#include <map>
#include <string>
#include <vector>

#include "harness/random_runs.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/logic/reason.hpp"

// Rows in batches against the same rows one by one.
namespace batch_test {

using namespace random_runs;

constexpr Time ticks_per_stamp = 4;

/// Values last, as in a sampled log. Now and then a row is one that no batch takes.
std::string random_log(oracle::Random& random, bool gaps, bool on_ticks = false) {
  const std::string line_end = random.percent(30) ? "\r\n" : "\n";
  const int change = random.pick(std::array{2, 10, 60});
  constexpr std::array quarters{"", ".25", ".5", ".75"};
  const std::array<std::string, 6> values{"0", "1", "0", "1", "true", gaps ? "" : "no"};
  std::string log = "time,p0,unused,p1,p2" + line_end;
  std::array<std::string, 4> cells{"0", "7", "1", "0"};
  for (std::size_t row = 0, tick = 0; row < 1500; ++row) {
    tick += random.percent(2) ? 9 : random.below(2);
    log += std::to_string(tick / 4) + quarters[tick % 4];
    if (!on_ticks && tick % 4 != 0 && random.below(2000) == 0) log += "01";  // Between two ticks.
    if (random.percent(change)) cells[random.below(4)] = values[random.below(values.size())];
    for (const std::string& cell : cells) log += "," + cell;
    log += random.below(300) == 0 ? line_end + line_end : line_end;
  }
  return log;
}

struct Run {
  std::vector<std::string> transcript;
  std::map<std::string, std::vector<std::string>> reasons;  // By requirement.
  timon::CloseCall closest{};                               // Of the last requirement.
  std::size_t batched = 0;
};

std::string text_of(const timon::TraceInput& input) {
  return stamp_text(input) + " " + std::to_string(input.holds[0]) + " " +
         std::to_string(input.line);
}

Run run(const std::vector<timon::SuiteEntry>& requirements, const std::string& log,
        timon::SuiteOptions options, timon::Missing missing, bool batches) {
  Run result;
  const auto record = [&](const timon::Finding& finding) {
    result.transcript.push_back(to_string(finding) + " on line " + std::to_string(finding.line));
    result.reasons[std::string{finding.name}].push_back(explain(finding).text);
  };
  auto suite = timon::make_suite(requirements, record, options).value();
  timon::CsvReader reader{
      timon::text_source(log),
      {.propositions = {suite.names().begin(), suite.names().end()}, .missing = missing}};
  timon::Timeline timeline{ticks_per_stamp};
  std::string last;
  while (const timon::TraceInput* input = suite.finished() ? nullptr : reader.next()) {
    const timon::Placement at = timeline.place(*input);
    const timon::Outcome outcome =
        suite.observe(input->holds, timon::between(at.earliest, at.latest), {.line = input->line});
    if (at.error != timon::Errc::none || (!outcome.ok() && !suite.finished()))
      FAIL("line " << input->line << " is refused");
    last = text_of(*input);
    const std::uint64_t before = suite.inputs();
    // Now and then a stretch goes row by row.
    if (const auto* end =
            batches && before % 500 < 450 ? observe_batch(reader, timeline, suite) : nullptr)
      last = text_of(*end);
    result.batched += suite.inputs() - before;
  }
  REQUIRE(reader.error().code == timon::Errc::none);
  result.transcript.emplace_back(describe(suite.error()));
  suite.for_each_open(record);
  for (const timon::Standing& standing : suite.standings()) {
    const timon::Coverage coverage = standing.coverage.value_or(timon::Coverage{});
    const timon::CloseCall& closest = result.closest =
        coverage.closest.value_or(timon::CloseCall{});
    for (const std::uint64_t number :
         {standing.inputs, standing.violations, coverage.triggers.value_or(0), closest.line,
          static_cast<std::uint64_t>(closest.spare), std::uint64_t{coverage.unseen.size()}})
      result.transcript.push_back(std::to_string(number));
  }
  result.transcript.push_back(std::to_string(suite.longest_pause()));
  result.transcript.push_back(last + " " + std::to_string(suite.inputs()) + " " +
                              std::to_string(suite.now()) + " " + std::to_string(timeline.now()));
  return result;
}

TEST_CASE("batches give the findings and reasons of single rows", "[oracle]") {
  std::size_t batched = 0;
  std::size_t findings = 0;
  for (const std::uint64_t seed : support::seeds(100)) {
    oracle::Random random{seed};
    std::vector<timon::SuiteEntry> requirements;
    std::string formulas;
    while (requirements.size() < (seed % 7 < 3 ? 3 : 1)) {
      const oracle::Formula shape = requirement(random, random.below(3));
      const oracle::Formula formula = scaled(shape, random.pick(std::array{1, 8}));
      if (const auto property = compiled(formula, {.engine = engine_for(seed)})) {
        requirements.push_back({std::to_string(requirements.size()), *property});
        formulas += to_string(formula) + "\n";
      }
    }
    INFO("seed " << seed << "\n" << formulas);
    const auto missing = static_cast<timon::Missing>(seed % 3);
    const std::string log = random_log(random, missing != timon::Missing::error);
    const timon::SuiteOptions options{
        .keep_going = seed % 4 != 0, .history = seed % 5 == 0 ? 0U : 2048U, .coverage = true};
    const Run single = run(requirements, log, options, missing, false);
    const Run many = run(requirements, log, options, missing, true);
    REQUIRE(many.transcript == single.transcript);
    // Among several, single rows let monitors sleep, and their logs only have summaries of that.
    if (requirements.size() == 1) REQUIRE(many.reasons == single.reasons);
    batched += many.batched;
    findings += many.transcript.size();
  }
  CHECK(support::is_plenty(batched, 60'000));
  CHECK(support::is_plenty(findings, 2000));
}

TEST_CASE("a reason finds its events after a long run of batches") {
  const auto engine = GENERATE(timon::EngineChoice::automatic, timon::EngineChoice::direct);
  const auto entry = [&](const std::string& name, const std::string& formula) {
    return timon::SuiteEntry{name, timon::compile(formula, {.engine = engine}).value()};
  };
  std::string log = "time,noise,b,a\n";
  for (int row = 0; row < 50'000; ++row) {
    const bool a = row == 100 || row == 30'000 || row == 30'010;
    log += std::to_string(row) + (row % 3 == 0 ? ",1" : ",0") + (row == 9500 ? ",1" : ",0") +
           (a ? ",1\n" : ",0\n");
  }
  const Run many = run({entry("other", "G F[0,20] noise"), entry("within", "G (a -> F[0,60000] b)"),
                        entry("window", "G (a -> F[36000,40000] b)")},
                       log, {}, timon::Missing::error, true);
  CHECK(many.batched > 40'000);
  CHECK_THAT(many.reasons.at("within").at(0), support::Has("a at 120000 (line 30002) needed b"));
  CHECK_THAT(many.reasons.at("window").at(0), support::Has("a at 120000 (line 30002) needed b"));
}

TEST_CASE("batches of held values give the findings of single rows", "[oracle]") {
  std::size_t findings = 0;
  for (const std::uint64_t seed : support::seeds(12)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    std::vector<timon::SuiteEntry> requirements;
    for (const char* formula : {"G (p0 -> F[0,40] p1)", "G (rise(p2) -> G[3,90] !p0)"}) {
      requirements.push_back(
          {formula, timon::compile(formula, {.semantics = timon::Semantics::held}).value()});
    }
    const std::string log = random_log(random, false, true);
    const timon::SuiteOptions options{.keep_going = true, .coverage = true};
    const Run many = run(requirements, log, options, timon::Missing::error, true);
    REQUIRE(many.transcript ==
            run(requirements, log, options, timon::Missing::error, false).transcript);
    findings += many.reasons.at(requirements[0].name).size();
  }
  CHECK(support::is_plenty(findings, 30));
}

TEST_CASE("batches count the triggers of a condition with a memory", "[oracle]") {
  const std::string formula = GENERATE(
      "G (p1 && O (p0 && p2) -> F[0,9] p2)", "G (p1 && H !(p0 && p2) -> F[1,9] p2)",
      "G (p1 && O' (p0 && O !p1) -> p2)", "G (p0 || H p1 -> F[0,9] (p1 && O p2))",
      "G (p1 && (p2 S p0) -> F[0,9] p2)", "G (p1 && O[20,inf) p0 -> p2)", "G (Y p0 -> F[0,9] p1)");
  const std::vector<timon::SuiteEntry> requirements{{"r", timon::compile(formula).value()}};
  const timon::SuiteOptions options{.keep_going = true, .history = 0, .coverage = true};
  std::size_t batched = 0;
  for (const std::uint64_t seed : support::seeds(10)) {
    CAPTURE(formula, seed);
    oracle::Random random{seed};
    const std::string log = random_log(random, false);
    const Run many = run(requirements, log, options, timon::Missing::error, true);
    REQUIRE(many.transcript ==
            run(requirements, log, options, timon::Missing::error, false).transcript);
    batched += many.batched;
  }
  CHECK(batched > 0);
}

TEST_CASE("a trigger that lasts is timed anew after each missed deadline") {
  const bool batches = GENERATE(false, true);
  std::string log = "time,a,b\n";
  for (int row = 0; row < 260; ++row)
    log += std::to_string(row) + (row < 259 ? ",1,0\n" : ",0,1\n");
  const Run result = run({{"r", timon::compile("G (a -> F[0,400] b)").value()}}, log,
                         {.keep_going = true, .coverage = true}, timon::Missing::error, batches);
  CHECK(result.closest.trigger == 202 * ticks_per_stamp);
  CHECK(result.closest.spare == 43 * ticks_per_stamp);
}

TEST_CASE("an uncertain stamp leaves no closest reply, even on a row that changes nothing") {
  const bool batches = GENERATE(false, true);
  const auto spare_after = [&](const std::string& stamp) {
    return run({{"r", timon::compile("G (a -> F[0,40] b)").value()}},
               "time,a,b\n0,1,0\n1,0,1\n2,0,0\n3,0,0\n4,0,0\n" + stamp + ",0,0\n",
               {.coverage = true}, timon::Missing::error, batches)
        .closest.spare;
  };
  CHECK(spare_after("5.25") == 36);
  CHECK(spare_after("5.26") == 0);
}

TEST_CASE("a nested demand whose time is over is not open") {
  std::string log = "time,a,b\n";
  for (int row = 0; row < 9000; ++row)
    log += std::to_string(row) + (row % 9 == 0 && row < 8900 ? ",1," : ",0,") +
           (row % 5 < 3 ? "1\n" : "0\n");
  const Run result = run(
      {{"r",
        timon::compile("G (a -> F[0,40] G[0,4] b) && G (a -> (F[0,30] b || G[0,9] a))").value()}},
      log, {}, timon::Missing::error, GENERATE(false, true));
  CHECK(result.reasons.at("r") == std::vector<std::string>{""});
}

TEST_CASE("a batch stops before a row that would be refused") {
  auto suite = timon::make_suite({{"r", timon::compile("G (a -> F[0,30] b)").value()}}).value();
  const std::string bad = GENERATE("1,0,1", "4,,0", "4,0,maybe", "4,0,1,0", "4.5,0,1");
  const std::string log = "time,a,b\n1,1,0\n2,1,0\n3,0,1\n" + bad + "\n5,0,0\n";
  timon::CsvReader reader{timon::text_source(log), {.propositions = {"a", "b"}}};
  timon::Timeline timeline{1};
  const timon::TraceInput& first = *reader.next();
  REQUIRE(suite.observe(first.holds, timeline.place(first).earliest).ok());
  const timon::TraceInput* const last = observe_batch(reader, timeline, suite);
  REQUIRE(last != nullptr);
  CHECK(last->line == 4);
  CHECK(suite.inputs() == 3);
  CHECK(observe_batch(reader, timeline, suite) == nullptr);
  const timon::TraceInput* const next = reader.next();
  CHECK((next != nullptr ? next->line == 5 : reader.error().message.starts_with("<input>:5:")));
}

}  // namespace batch_test
