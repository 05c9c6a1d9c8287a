#include <regex>

#include "harness/random_runs.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/io/suite_snapshot.hpp"
#include "timon/logic/reason.hpp"

// A suite that is saved and loaded against one that is not.
namespace rollback_test {

using namespace random_runs;
using timon::Suite;

struct Transcript {
  std::vector<std::string> verdicts;
  std::vector<std::string> reasons;  ///< Without their lines.
};

/// `for_each_open` wakes all monitors, as loading does, which makes their logs finer.
enum class AtCut : std::uint8_t { nothing, wake, resume, roll_back };

struct Case {
  std::vector<timon::SuiteEntry> requirements{};
  timon::SuiteOptions options{};
  std::vector<Input> inputs{};
  std::vector<bool> cuts{};

  [[nodiscard]] Transcript run(AtCut action) const {
    static const std::regex lines{R"( \((from )?line \d+\))"};
    Transcript said;
    bool listening = true;
    const auto record = [&](const timon::Finding& finding) {
      if (!listening) return;
      said.verdicts.push_back(to_string(finding) + " on " + std::to_string(finding.line));
      said.reasons.push_back(std::regex_replace(explain(finding).text, lines, ""));
    };
    Suite suite = timon::make_suite(requirements, record, options).value();
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      listening = false;
      if (cuts[k]) cut(suite, action, k, record);
      listening = true;
      said.verdicts.emplace_back(describe(feed(suite, inputs[k]).error()));
    }
    suite.for_each_open(record);
    said.verdicts.emplace_back(describe(suite.verdict()));
    for (const timon::Standing& standing : suite.standings()) {
      said.verdicts.insert(said.verdicts.end(),
                           {describe(standing.verdict), std::to_string(standing.inputs),
                            std::to_string(standing.violations)});
    }
    return said;
  }

  void cut(Suite& suite, AtCut action, std::size_t next,
           const timon::FindingCallback& record) const {
    if (action == AtCut::nothing) return;
    if (action == AtCut::wake) return suite.for_each_open(record);
    const std::string snapshot = save_snapshot(suite).value();
    if (action == AtCut::resume) suite = timon::make_suite(requirements, record, options).value();
    for (std::size_t k = next; k < inputs.size() && action == AtCut::roll_back; k += 3) {
      feed(suite, inputs[k]);
    }
    REQUIRE(load_snapshot(suite, snapshot));
  }
};

Case random_case(oracle::Random& random, const Setting& setting) {
  Case test{.options = {.keep_going = random.percent(60), .history = 128}};
  timon::Observation observation;
  if (!test.options.keep_going && setting.engine == timon::EngineChoice::automaton &&
      random.percent(70))
    observation.latency = timon::Between<>{1, 2};
  for (auto left = random.between(1, 3); left > 0; --left) {
    const auto property = compiled(requirement(random, random.below(3)), setting);
    if (property) test.requirements.push_back({std::to_string(left), *property, observation});
  }
  test.inputs = trace(random, setting);
  while (test.cuts.size() < test.inputs.size()) test.cuts.push_back(random.percent(8));
  return test;
}

TEST_CASE("a suite that is resumed or rolled back gives the verdicts of one that is not") {
  for (const std::uint64_t seed : support::seeds(150)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const Setting setting{seed % 2 == 1,   seed % 3 == 2, 4, seed % 10 == 0 ? 300U : 40U, 1,
                          engine_for(seed)};
    const Case test = random_case(random, setting);
    if (test.requirements.empty()) continue;
    const Transcript resumed = test.run(AtCut::resume);
    const Transcript rolled_back = test.run(AtCut::roll_back);
    REQUIRE(resumed.verdicts == test.run(AtCut::nothing).verdicts);
    REQUIRE(rolled_back.verdicts == resumed.verdicts);
    REQUIRE(rolled_back.reasons == resumed.reasons);
    // An earlier interval can widen the summary of what a monitor slept through.
    if (setting.uncertain && test.requirements.size() > 1) continue;
    REQUIRE(resumed.reasons == test.run(AtCut::wake).reasons);
  }
}

TEST_CASE("a suite refuses a snapshot that does not fit, and stays as it was") {
  const auto make = [](const char* name, const char* second, timon::SuiteOptions options = {}) {
    return timon::make_suite({{"first", timon::compile("G (a -> F[0,30] b)").value()},
                              {name, timon::compile(second).value()}},
                             {}, options)
        .value();
  };
  Suite suite = make("second", "G F b");
  suite.observe(suite.event({"a"}).value(), 5);
  const std::string before = save_snapshot(suite).value();
  for (const Suite& other :
       {make("other", "G F b"), make("second", "G F a"),
        make("second", "G F b", {.keep_going = true}), make("second", "G F b", {.history = 0})}) {
    CHECK_FALSE(load_snapshot(suite, save_snapshot(other).value()));
  }
  CHECK_FALSE(load_snapshot(suite, before.substr(0, before.size() - 1)));
  CHECK(save_snapshot(suite).value() == before);

  Suite keyed = make("second", "G F b", {.by_key = true});
  CHECK(save_snapshot(keyed).error().code == timon::Errc::unsupported);
  CHECK(load_snapshot(keyed, before).error().code == timon::Errc::unsupported);
}

}  // namespace rollback_test
