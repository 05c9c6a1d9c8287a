#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "check/checking.hpp"
#include "oracle/obligations.hpp"
#include "support/seeds.hpp"
#include "support/written_traces.hpp"

// Whole results against the definitions, and against each other.
namespace check_oracle_test {

using checking::checked;
using checking::Checked;
using oracle::Kleene;
using timon::Verdict;

oracle::Trace first_inputs(const oracle::Trace& trace, std::uint64_t inputs) {
  return {trace.begin(), trace.begin() + static_cast<std::ptrdiff_t>(inputs)};
}

/// Automata may decide where three-valued evaluation does not.
void compare_with_oracle(const Checked& result, const oracle::Formula& formula,
                         const oracle::Trace& trace) {
  const oracle::ThreeValued values{first_inputs(trace, result.inputs), false};
  const Kleene value = values.verdict(formula);
  if (value != Kleene::unknown)
    REQUIRE(result.verdict == (value == Kleene::yes ? Verdict::satisfied : Verdict::violated));
  if (result.verdict != Verdict::inconclusive) {
    REQUIRE(result.is_open == false);
    return;
  }
  REQUIRE(result.inputs == trace.size());
  REQUIRE(result.is_open == has_open_obligation(values, formula));
  REQUIRE(result.open.size() == (*result.is_open ? 1U : 0U));
  const auto triggers = count_triggers(values, formula);
  REQUIRE(result.requirements[0].triggers == triggers);
  REQUIRE(result.is_vacuous == (triggers == 0U));
}

TEST_CASE("CSV, JSON Lines and @ give one result, and it is the oracle's", "[oracle]") {
  std::array<int, 2> open{};
  for (const auto seed : support::seeds(700)) {
    oracle::Random random{seed};
    const oracle::Formula formula = support::random_requirement(random);
    const std::string text = to_string(formula);
    const oracle::Trace trace = support::random_events(random, random.between<std::size_t>(1, 40));
    CAPTURE(seed, text, support::as_at(trace));
    timon::CheckOptions options{.obligations = true};
    if (random.percent(50)) options.engine = timon::EngineChoice::direct;
    const Checked result = checked(text, "t.csv", support::as_csv(trace), options);
    compare_with_oracle(result, formula, trace);
    if (result.verdict == Verdict::inconclusive) ++open.at(*result.is_open ? 1 : 0);

    for (const auto& [name, written] : {std::pair{"t.jsonl", support::as_jsonl(trace)},
                                        std::pair{"t.trace", support::as_at(trace)}}) {
      const Checked other = checked(text, name, written, options);
      REQUIRE(to_json(other) == to_json(result));
      REQUIRE(other.is_open == result.is_open);
      REQUIRE(other.is_vacuous == result.is_vacuous);
    }
  }
  CHECK(support::is_plenty(open[0], 80));
  CHECK(support::is_plenty(open[1], 80));
}

// The logs of the monitors have been summarised by then, and old events retired.
TEST_CASE("what is open does not fade in a long trace", "[oracle]") {
  int whole = 0;
  for (const auto seed : support::seeds(40)) {
    oracle::Random random{seed};
    oracle::Formula formula = support::random_requirement(random);
    const oracle::Trace trace = support::random_events(random, 2300);
    const timon::CheckOptions options{.obligations = true, .engine = timon::EngineChoice::direct};
    // Its many neighbours leave the requirement a short log.
    std::string spec = "r: " + to_string(formula) + "\n";
    CAPTURE(seed, spec);
    if (checked(spec, "t.csv", support::as_csv(trace), options).verdict != Verdict::inconclusive)
      continue;
    for (int k = 0; k < 600; ++k) spec += "n" + std::to_string(k) + ": p0 || !p0\n";
    const Checked result = checked(spec, "t.csv", support::as_csv(trace), options);
    compare_with_oracle(result, formula, trace);
    REQUIRE(to_json(checked(spec, "t.trace", support::as_at(trace), options)) == to_json(result));
    ++whole;
  }
  CHECK(support::is_plenty(whole, 8));
}

TEST_CASE("with keys, something is open if it is for some key", "[oracle]") {
  std::array<int, 2> open{};
  for (const auto seed : support::seeds(300)) {
    oracle::Random random{seed};
    const oracle::Formula formula = support::random_requirement(random);
    const oracle::Trace trace = support::random_events(random, random.between<std::size_t>(1, 12));
    std::vector<std::string> keys;
    std::map<std::string, oracle::Trace> by_key;
    for (const oracle::Input& input : trace)
      by_key[keys.emplace_back("k" + std::to_string(random.below(3)))].push_back(input);
    CAPTURE(seed, to_string(formula), support::as_csv(trace, keys));
    const timon::CheckOptions options{
        .trace = {.key_column = "id"}, .obligations = true, .engine = timon::EngineChoice::direct};
    const Checked result =
        checked(to_string(formula), "t.csv", support::as_csv(trace, keys), options);
    REQUIRE(to_json(result) == to_json(checked(to_string(formula), "t.jsonl",
                                               support::as_jsonl(trace, keys), options)));
    if (result.verdict != Verdict::inconclusive) continue;

    bool is_open = false;
    std::optional<std::uint64_t> triggers;
    for (auto& [key, own] : by_key) {
      own.push_back(oracle::Input::tick(trace.back().earliest));
      const oracle::ThreeValued values{own, false};
      is_open |= values.verdict(formula) == Kleene::unknown && has_open_obligation(values, formula);
      if (const auto count = count_triggers(values, formula))
        triggers = triggers.value_or(0) + *count;
    }
    REQUIRE(result.is_open == is_open);
    REQUIRE(result.requirements[0].triggers == triggers);
    ++open.at(is_open ? 1 : 0);
  }
  CHECK(support::is_plenty(open[0], 25));
  CHECK(support::is_plenty(open[1], 50));
}

TEST_CASE("a log in pieces leaves open what the whole log does", "[oracle]") {
  int open = 0;
  for (const auto seed : support::seeds(300)) {
    oracle::Random random{seed};
    const std::string formula = to_string(support::random_requirement(random));
    const oracle::Trace trace = support::random_events(random, random.between<std::size_t>(2, 30));
    const auto cut = trace.begin() + random.between<std::ptrdiff_t>(0, std::ssize(trace));
    timon::CheckOptions options{.obligations = true, .engine = timon::EngineChoice::direct};
    if (random.percent(40) && formula.find_first_of("XYn") == std::string::npos)
      options.semantics = timon::Semantics::held;
    CAPTURE(seed, formula, support::as_at(trace), cut - trace.begin(), options.semantics);
    const Checked whole = checked(formula, "t.csv", support::as_csv(trace), options);

    options.save = true;
    const Checked first = checked(formula, "t.csv", support::as_csv({trace.begin(), cut}), options);
    options.save = false;
    options.resume = {"state", first.saved.value()};
    const Checked second = checked(formula, "t.csv", support::as_csv({cut, trace.end()}), options);
    REQUIRE(second.verdict == whole.verdict);
    REQUIRE(second.is_open == whole.is_open);
    REQUIRE_FALSE(second.warns("summary"));
    open += *whole.is_open ? 1 : 0;
  }
  CHECK(support::is_plenty(open, 40));
}

/// Each of p0, p1 and p2 becomes a comparison on a signal that has its first value at `starts`.
std::string with_late_signals(const oracle::Trace& trace,
                              const std::array<std::size_t, 3>& starts) {
  std::string text = "time,p0,p1,p2\n";
  for (std::size_t k = 0; k < trace.size(); ++k) {
    text += std::to_string(trace[k].earliest);
    for (std::size_t atom = 0; atom < starts.size(); ++atom) {
      const bool value = support::has_atom(trace[k], atom);
      const bool repeats = k > starts[atom] && value == support::has_atom(trace[k - 1], atom);
      text += k < starts[atom] || repeats ? "," : value ? ",7" : ",-7";
    }
    text += "\n";
  }
  return text;
}

std::string on_signals(std::string formula) {
  for (auto at = formula.find('p'); at != std::string::npos; at = formula.find('p', at + 2))
    formula.replace(at, 2, "(" + formula.substr(at, 2) + " > 0)");
  return formula;
}

TEST_CASE("each requirement starts where its own signals have had a value", "[oracle]") {
  int late = 0;
  for (const auto seed : support::seeds(150)) {
    oracle::Random random{seed};
    const oracle::Trace trace = support::random_events(random, 30);
    std::array<std::size_t, 3> starts{};
    for (std::size_t& start : starts) start = random.percent(40) ? 0 : random.below(34);
    std::vector<std::string> formulas;
    std::string spec;
    for (int k = 0; k < 4; ++k) {
      formulas.push_back(on_signals(to_string(support::random_requirement(random))));
      spec += "r" + std::to_string(k) + ": " + formulas.back() + "\n";
    }
    CAPTURE(seed, spec, with_late_signals(trace, starts));
    const bool keeps_going = random.percent(30);
    const timon::CheckOptions options{.trace = {.missing = timon::Missing::hold},
                                      .keep_going = keeps_going,
                                      .robustness = random.percent(30),
                                      .obligations = true,
                                      .engine = timon::EngineChoice::direct};
    const Checked all = checked(spec, "t.csv", with_late_signals(trace, starts), options);

    for (std::size_t k = 0; k < formulas.size(); ++k) {
      std::size_t start = 0;
      for (std::size_t atom = 0; atom < starts.size(); ++atom) {
        if (checking::has(formulas[k], "p" + std::to_string(atom)))
          start = std::max(start, starts[atom]);
      }
      start = std::min(start, trace.size());
      const oracle::Trace own{trace.begin() + static_cast<std::ptrdiff_t>(start), trace.end()};
      const Checked alone = checked(formulas[k], "t.csv", with_late_signals(own, {}), options);
      const timon::RequirementResult& expected = alone.requirements[0];
      const timon::RequirementResult& found = all.requirements[k];
      CAPTURE(k, start);
      REQUIRE(found.verdict == expected.verdict);
      REQUIRE(found.violations == expected.violations);
      REQUIRE(found.is_open == expected.is_open);
      REQUIRE(found.robustness.value_or(timon::Robustness{}).most ==
              expected.robustness.value_or(timon::Robustness{}).most);
      if (found.verdict != Verdict::inconclusive) continue;
      REQUIRE(found.triggers == expected.triggers);
      REQUIRE(found.without_value.empty() == !own.empty());
      late += start != 0 ? 1 : 0;
    }
  }
  CHECK(support::is_plenty(late, 80));
}

}  // namespace check_oracle_test
