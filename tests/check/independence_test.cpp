#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "check/checking.hpp"
#include "support/seeds.hpp"
#include "support/written_traces.hpp"

// The result of a requirement does not depend on the others in its spec.
namespace check_independence_test {

using checking::checked;
using checking::Checked;
using timon::CheckOptions;
using timon::Missing;
using timon::Verdict;

const CheckOptions hold{.trace = {.missing = Missing::hold}};

CheckOptions with_dbc(Missing missing) {
  const std::string dbc =
      "BO_ 256 Pump: 1 Box\n SG_ pressure : 0|8@1+ (1,0) [0|0] \"\" Box\n"
      "BO_ 512 Heat: 2 Box\n SG_ oil : 0|8@1+ (1,0) [0|0] \"\" Box\n"
      " SG_ fault : 8|1@1+ (1,0) [0|0] \"\" Box\n";
  return {.trace = {.missing = missing, .dbc = {{"b.dbc", dbc}}}};
}

const std::string frames = "(1.0) can0 100#10\n(2.0) can0 100#C8\n";

TEST_CASE("prev does not reach back before the start of its requirement") {
  const std::string spec = "late: G (x - prev(x) > 3 || y > 9)\nearly: F x - prev(x) > 3\n";
  const Checked result = checked(spec, "t.csv", "time,x,y\n0,0,\n1,4,0\n", hold);
  CHECK(result.requirements[0].verdict == Verdict::violated);
  CHECK(result.requirements[1].verdict == Verdict::satisfied);
}

TEST_CASE("the arithmetic of a requirement is no fault before it starts") {
  const std::string spec = "low: G pressure < 100\nratio: G (oil < 9 -> sqrt(pressure - 20) < 3)\n";
  CHECK(checked(spec, "t.log", frames, with_dbc(Missing::error)).verdict == Verdict::violated);
  const std::string ratio = "low: G x < 5\nratio: G (y > 0 -> x / x < 2)\n";
  CHECK(checked(ratio, "t.csv", "time,x,y\n0,0,\n1,1,1\n", hold).inputs == 2);
  CHECK(checking::has(checking::complaint(ratio, "t.csv", "time,x,y\n0,1,\n1,0,1\n", hold),
                      "is no number"));
}

TEST_CASE("a CAN signal that never arrives is vacuous, even if it is only true or false") {
  for (const Missing missing : {Missing::error, Missing::hold, Missing::assume_false}) {
    CHECK(checked("G !fault", "t.log", frames, with_dbc(missing)).warns("fault never had a value"));
    CHECK_FALSE(checked("G !fault", "t.log", frames + "(3.0) can0 200#0000\n", with_dbc(missing))
                    .is_vacuous);
    CHECK_FALSE(checked("G !Heat", "t.log", frames, with_dbc(missing)).is_vacuous);
  }
}

TEST_CASE("rows are counted from the first, wherever a requirement starts") {
  const CheckOptions options{.trace = {.missing = Missing::hold, .count_rows = true}};
  for (const char* const spec : {"G x < 3", "r: G x < 3\nu: G (a -> F !a)\n"})
    CHECK(checked(spec, "t.csv", "x,a\n,0\n,1\n4,0\n", options).findings.at(0).time == "2");
}

TEST_CASE("a key that a requirement skips gets a warning, and its rows let time pass") {
  const CheckOptions options{.trace = {.key_column = "k", .missing = Missing::hold}};
  for (const char* const spec : {"r: F[0,1] x > 3\n", "r: F[0,1] x > 3\nu: G !a\n"}) {
    const Checked result = checked(spec, "t.csv", "time,k,x,a\n0,p,1,0\n1,q,,0\n2,q,,0\n", options);
    CHECK(
        result.warns("t.csv:3: warning: 'r' skips the inputs of 'q' until it has a value for 'x'"));
    CHECK(result.verdict == Verdict::violated);
  }
}

/// The signals a, x, y and z each have their first value at some row, for each of two keys. While y
/// has none, z is negative.
std::string random_rows(oracle::Random& random) {
  std::array<std::array<std::size_t, 4>, 2> starts{};
  for (auto& own : starts) {
    for (std::size_t& start : own) start = random.percent(30) ? 0 : random.below(18);
  }
  // Without keys, a negative z of one would be held into the first y of the other.
  starts[1][3] = starts[0][3];
  std::string text = "time,k,a,x,y,z\n";
  for (std::size_t row = 0, time = 0; row < 16; ++row) {
    const std::size_t key = random.below(2);
    text += std::to_string(time += 1 + random.below(3)) + (key == 0 ? ",p" : ",q");
    for (std::size_t column = 0; column < 4; ++column) {
      text += ",";
      if (row < starts[key][column] || (column < 2 && random.percent(20))) continue;
      const bool is_negative = column == 3 && row < std::min(starts[0][2], starts[1][2]);
      text += is_negative ? "-1" : std::to_string(random.below(column == 0 ? 2 : 4));
    }
    text += "\n";
  }
  return text;
}

std::string formula_on_signals(oracle::Random& random) {
  const std::vector<std::string> atoms{"a",
                                       "(a > 0)",
                                       "(x > 1)",
                                       "(y > 1)",
                                       "(x > prev(x))",
                                       "(prev(prev(x)) < 2)",
                                       "(prev(x) < y)",
                                       "(y > 2 || sqrt(z) > 1)"};
  const std::array<std::string, 3> own{random.pick(atoms), random.pick(atoms), random.pick(atoms)};
  const std::string pattern = to_string(support::random_requirement(random));
  std::string formula;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    formula += pattern[at] == 'p' ? own.at(static_cast<std::size_t>(pattern[++at] - '0'))
                                  : std::string{pattern[at]};
  }
  return formula;
}

std::vector<std::string> findings_of(const Checked& result, std::size_t requirement) {
  std::vector<std::string> found;
  for (const timon::CheckFinding& finding : result.findings) {
    if (finding.requirement == requirement) found.push_back(finding.key + " at " + finding.time);
  }
  std::ranges::sort(found);
  return found;
}

TEST_CASE("each requirement of a spec has the result that it has alone", "[oracle]") {
  int late = 0;
  for (const auto seed : support::seeds(200)) {
    oracle::Random random{seed};
    const std::string trace = random_rows(random);
    std::vector<std::string> lines;
    std::string spec;
    for (int k = 0; k < 4; ++k)
      spec +=
          lines.emplace_back("r" + std::to_string(k) + ": " + formula_on_signals(random) + "\n");
    const CheckOptions options{.trace = {.key_column = random.percent(30) ? "k" : "",
                                         .missing = Missing::hold,
                                         .count_rows = random.percent(30)},
                               .keep_going = random.percent(30),
                               .robustness = random.percent(30),
                               .obligations = true,
                               .engine = timon::EngineChoice::direct};
    CAPTURE(seed, spec, trace, options.trace.key_column, options.keep_going);
    const Checked all = checked(spec, "t.csv", trace, options);
    late += all.warns("starts here") ? 1 : 0;
    for (std::size_t k = 0; k < lines.size(); ++k) {
      const Checked alone = checked(lines[k], "t.csv", trace, options);
      const timon::RequirementResult& expected = alone.requirements[0];
      const timon::RequirementResult& found = all.requirements[k];
      CAPTURE(k);
      REQUIRE(found.verdict == expected.verdict);
      REQUIRE(found.violations == expected.violations);
      REQUIRE(findings_of(all, k) == findings_of(alone, 0));
      REQUIRE(found.is_open == expected.is_open);
      REQUIRE(found.is_vacuous == expected.is_vacuous);
      REQUIRE(found.without_value == expected.without_value);
      REQUIRE(found.robustness.value_or(timon::Robustness{}).most ==
              expected.robustness.value_or(timon::Robustness{}).most);
      if (found.verdict == Verdict::inconclusive) REQUIRE(found.triggers == expected.triggers);
    }
  }
  CHECK(support::is_plenty(late, 100));
}

}  // namespace check_independence_test
