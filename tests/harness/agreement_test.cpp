#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <tuple>

#include "harness/random_runs.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

// A suite against plain monitors that take every input.
namespace agreement_test {

using namespace random_runs;
using timon::Verdict;

/// The input's number, the requirement, the key and the verdict.
using Record = std::tuple<std::uint64_t, std::size_t, std::string, Verdict>;

class PlainSuite {
 public:
  PlainSuite(const timon::Property& property, std::size_t place, timon::SuiteOptions options,
             std::vector<Record>& records)
      : property_{property}, place_{place}, options_{options}, records_{records} {
    const timon::Monitor first{property};
    closed_ = first.verdict() != Verdict::inconclusive;
    if (closed_) records.emplace_back(0, place, "", first.verdict());
  }

  void take(const Input& input) {
    ++inputs_;
    const std::string key = options_.by_key ? input.key : "";
    for (auto& [other, monitor] : monitors_) {
      if (options_.by_key) step(other, monitor, {std::nullopt, input.earliest});
    }
    step(key, monitors_.try_emplace(key, property_).first->second, input);
  }

 private:
  void step(const std::string& key, timon::Monitor<timon::Property>& monitor, const Input& input) {
    if (closed_ || monitor.verdict() != Verdict::inconclusive) return;
    const bool silence_decides =
        timon::Monitor{monitor}.advance(input.earliest) == Verdict::violated;
    const timon::Outcome outcome = feed(monitor, property_, input);
    REQUIRE(outcome.ok());
    if (outcome == Verdict::inconclusive) return;
    records_.emplace_back(inputs_, place_, key, outcome.verdict());
    if (outcome != Verdict::violated || !options_.keep_going) return;
    monitor.reset(input.earliest);
    if (silence_decides) step(key, monitor, input);
  }

  timon::Property property_;
  std::size_t place_;
  timon::SuiteOptions options_;
  std::vector<Record>& records_;
  std::map<std::string, timon::Monitor<timon::Property>> monitors_;
  std::uint64_t inputs_ = 0;
  bool closed_;
};

std::size_t compare(const std::vector<timon::SuiteEntry>& requirements,
                    const std::vector<Input>& inputs, const timon::SuiteOptions& options,
                    std::uint64_t rebase_every = 25) {
  std::vector<Record> expected;
  for (std::size_t k = 0; k < requirements.size(); ++k) {
    PlainSuite plain{requirements[k].property, k, options, expected};
    for (const Input& input : inputs) plain.take(input);
  }
  std::vector<Record> found;
  const auto record = [&](const timon::Finding& finding) {
    found.emplace_back(finding.line, finding.requirement, finding.key, finding.verdict);
  };
  auto suite = timon::make_suite(requirements, record, options).value();
  Time shift = 0;
  for (const Input& input : inputs) {
    REQUIRE(feed(suite, input, shift).ok());
    if (suite.inputs() % rebase_every != 0) continue;
    REQUIRE(rebase(suite, input.earliest - shift).ok());
    shift = input.earliest;
  }
  std::ranges::sort(expected);
  std::ranges::sort(found);
  std::vector<Record> differing;
  std::ranges::set_symmetric_difference(found, expected, std::back_inserter(differing));
  for (const auto& [input, requirement, key, verdict] : differing)
    FAIL("r" << requirement << "[" << key << "] " << describe(verdict) << " at input " << input);
  return found.size();
}

TEST_CASE("suites, restarts and keys agree with plain monitors on random formulas", "[oracle]") {
  std::size_t verdicts = 0;
  for (const std::uint64_t seed : support::seeds(240)) {
    oracle::Random random{seed};
    const Setting setting{.letters = seed % 2 == 1,
                          .uncertain = seed % 3 == 2,
                          .atoms = 5,
                          .engine = engine_for(seed)};
    std::vector<timon::SuiteEntry> requirements;
    std::string formulas;
    while (requirements.size() < (seed % 5 == 0 ? 1 : 4)) {
      const oracle::Formula formula = requirement(random, random.below(3));
      if (const auto property = compiled(formula, setting)) {
        requirements.push_back({std::to_string(requirements.size()), *property});
        formulas += to_string(formula) + "\n";
      }
    }
    Setting steady = setting;
    steady.inputs = 700;
    steady.repeats = std::array{95, 99, 40}[seed / 6 % 3];
    INFO("seed " << seed << "\n" << formulas);
    compare(requirements, trace(random, steady), {.keep_going = true}, 331);
    for (int round = 0; round < 6; ++round) {
      INFO("round " << round);
      verdicts += compare(requirements, trace(random, setting),
                          {.keep_going = round % 3 != 0, .by_key = round % 3 == 2});
    }
  }
  CHECK(support::is_plenty(verdicts, 5000));
}

TEST_CASE("the deadline of a suite is the last tick before its next finding", "[oracle]") {
  std::size_t deadlines = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    oracle::Random random{seed};
    const Setting setting{.inputs = 20 + seed % 50, .engine = engine_for(seed), .repeats = 90};
    std::vector<timon::SuiteEntry> requirements;
    while (requirements.size() < 3) {
      if (const auto property = compiled(requirement(random, random.below(3)), setting))
        requirements.push_back({std::to_string(requirements.size()), *property});
    }
    std::size_t findings = 0;
    auto suite =
        timon::make_suite(requirements, [&](const timon::Finding& /*finding*/) { ++findings; },
                          {.keep_going = true, .by_key = seed % 2 == 0})
            .value();
    for (const Input& input : trace(random, setting)) feed(suite, input);
    const std::optional<Time> deadline = suite.deadline();
    findings = 0;
    CAPTURE(seed);
    REQUIRE(suite.advance(deadline.value_or(suite.now() + 1000)).ok());
    REQUIRE(findings == 0);
    if (!deadline) continue;
    suite.advance(*deadline + 1);
    REQUIRE(findings != 0);
    ++deadlines;
  }
  CHECK(support::is_plenty(deadlines, 30));
}

}  // namespace agreement_test
