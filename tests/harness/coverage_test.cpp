#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oracle/margins.hpp"
#include "oracle/random_formula.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

namespace coverage_test {

using timon::Time;
using Rows = std::vector<oracle::SampledRow>;

timon::Suite suite_of(const std::vector<std::string>& formulas, timon::SuiteOptions options = {},
                      timon::Semantics semantics = timon::Semantics::events) {
  std::vector<timon::SuiteEntry> entries;
  for (const std::string& formula : formulas) {
    const timon::Options direct{.engine = timon::EngineChoice::direct, .semantics = semantics};
    entries.push_back(
        {"r" + std::to_string(entries.size()), timon::compile(formula, direct).value()});
  }
  options.coverage = options.keep_going = true;
  return timon::make_suite(entries, {}, options).value();
}

void feed(timon::Suite& suite, const oracle::SampledRow& row, const char* key = "") {
  REQUIRE(suite
              .sample({{"p0", row.margins[0] > 0}, {"p1", row.margins[1] > 0}, {"q", false}},
                      row.time, {key})
              .ok());
}

/// The least time to spare, by looking for each trigger's reply. Empty if there is no reply.
std::optional<Time> least_spare(const Rows& rows, const oracle::Formula& condition,
                                const oracle::Formula& response, bool& missed) {
  const oracle::EventLine line{rows, rows.back().time};
  const auto triggers = ranges(condition, line);
  const auto replies = ranges(response.operands[0], line);
  std::optional<Time> least;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (triggers[i].least < 0) continue;
    std::size_t k = i + (response.strict ? 1 : 0);
    while (k < rows.size() &&
           (replies[k].least <= 0 || !response.interval.contains(line.distance(i, k))))
      ++k;
    missed |= k == rows.size() && line.distance(i, k - 1) >= *response.interval.upper;
    if (k < rows.size())
      least = std::min(least.value_or(99), *response.interval.upper - line.distance(i, k));
  }
  return least;
}

Rows slow_rows(oracle::Random& random) {
  Rows rows{{0, {-1, 1}}};
  while (rows.size() < 60) {
    rows.push_back({rows.back().time + random.between<Time>(0, 2), rows.back().margins});
    for (double& margin : rows.back().margins) margin *= random.percent(25) ? -1 : 1;
  }
  return rows;
}

TEST_CASE("triggers and the closest reply are those of the definitions", "[oracle]") {
  int timed = 0;
  for (const auto seed : support::seeds(600)) {
    oracle::Random random{seed};
    const auto past = [&] {
      return random_formula(random, {.depth = random.between(0, 2),
                                     .future = false,
                                     .past = true,
                                     .strict = true,
                                     .timed_percent = 30,
                                     .constants = false});
    };
    const oracle::Formula condition = past();
    const oracle::Formula response{
        oracle::Operator::eventually,
        {past()},
        {random.pick(std::vector<Time>{0, 0, 2}), random.between<Time>(8, 30), random.percent(20),
         random.percent(30)},
        random.percent(30)};
    const std::string formula = "G (" + to_string(condition) + " -> " + to_string(response) + ")";
    CAPTURE(seed, formula);
    const Rows rows = slow_rows(random);
    // Alone, among others so that it sleeps, for one of two keys, and across a snapshot.
    std::vector<timon::Suite> suites;
    suites.push_back(suite_of({formula}));
    suites.push_back(suite_of({formula, "G !q"}));
    suites.push_back(suite_of({formula, "G !q"}, {.by_key = true}));
    suites.push_back(suite_of({formula, "G !q"}));
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (timon::Suite& suite : suites) feed(suite, rows[k], "x");
      feed(suites[2], rows[k], "y");
      if (k % 16 == 7) REQUIRE(load_snapshot(suites[3], save_snapshot(suites[3]).value()).ok());
    }
    const auto values = ranges(condition, oracle::EventLine{rows, rows.back().time});
    const auto triggers = static_cast<std::uint64_t>(
        std::ranges::count_if(values, [](oracle::Range value) { return value.least > 0; }));
    bool missed = false;
    const std::optional<Time> spare = least_spare(rows, condition, response, missed);
    timed += spare && !missed ? 1 : 0;
    for (std::size_t k = suites[0].finished() ? 1 : 0; k < suites.size(); ++k) {
      CAPTURE(k);
      const timon::Coverage coverage = suites[k].standings()[0].coverage.value();
      REQUIRE(coverage.triggers == triggers * (k == 2 ? 2U : 1U));
      if (!missed)
        REQUIRE((coverage.closest ? std::optional{coverage.closest->spare} : std::nullopt) ==
                spare);
    }
  }
  CHECK(support::is_plenty(timed, 200));
}

TEST_CASE("only a condition under a G without bounds is counted") {
  timon::Suite suite = suite_of({"G (q -> F[0,5] p0)", "G !q", "G (F[0,1] p0 -> p1)",
                                 "G[0,9] (p0 -> p1)", "G (p0 -> F[0,5] p1)"});
  feed(suite, {0, {1, -1}});
  feed(suite, {4, {-1, 1}});
  const std::vector<timon::Standing> standings = suite.standings();
  CHECK(is_vacuous(standings[0]));
  CHECK(standings[0].coverage->unseen == std::vector<std::string>{"q"});
  CHECK(standings[2].coverage->triggers == 1U);
  for (const std::size_t k : {1U, 3U})
    CHECK((!standings[k].coverage->triggers && !is_vacuous(standings[k])));
  const timon::CloseCall closest = standings[4].coverage->closest.value();
  CHECK((closest.spare == 1 && closest.trigger == 0 && closest.line == 1));
  CHECK(timon::Report{"t"}.junit(suite).find("<skipped") != std::string::npos);
}

TEST_CASE("with held values a trigger counts once for each stretch of time") {
  timon::Suite suite = suite_of({"G (p0 -> !q)", "G (rise(p0) -> !q)", "G (H[0,3] p0 -> !q)"}, {},
                                timon::Semantics::held);
  for (const auto& row : Rows{{0, {-1, 1}},
                              {1, {1, 1}},
                              {2, {1, -1}},
                              {3, {-1, -1}},
                              {4, {1, -1}},
                              {4, {-1, -1}},
                              {5, {1, -1}},
                              {9, {1, -1}}})
    feed(suite, row);
  const std::vector<timon::Standing> standings = suite.standings();
  CHECK(standings[0].coverage->triggers == 2U);
  CHECK(standings[1].coverage->triggers == 2U);
  CHECK(standings[2].coverage->triggers == 1U);
}

TEST_CASE("coverage that a snapshot lacks is unknown, not zero") {
  const timon::Property property = timon::compile("G (p0 -> !q)").value();
  timon::Suite without = timon::make_suite({{"r", property}}).value();
  feed(without, {0, {1, 1}});
  timon::Suite with = timon::make_suite({{"r", property}}, {}, {.coverage = true}).value();
  REQUIRE(load_snapshot(with, save_snapshot(without).value()).ok());
  const timon::Coverage coverage = with.standings()[0].coverage.value();
  CHECK((!coverage.triggers && coverage.unseen.empty()));
}

}  // namespace coverage_test
