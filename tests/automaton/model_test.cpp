#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "oracle/region_monitor.hpp"
#include "support/bridge.hpp"
#include "support/catch.hpp"
#include "support/paper.hpp"
#include "support/seeds.hpp"
#include "timon/timon.hpp"

// Models of `TimedAutomaton` other than `Tba`, and the walk over a `Tba`.
namespace model_test {

using timon::ClockConstraint;
using timon::Relation;
using timon::Tba;
using timon::Verdict;

/// A `b` within 30 of an `a`.
struct Model {
  struct Location {
    std::string name;
    bool initial = false;
    bool accepting = false;
    std::vector<ClockConstraint> invariant{};
  };
  struct Edge {
    int source = 0;
    int target = 0;
    std::string label;
    std::vector<ClockConstraint> guard{};
    std::vector<int> resets{};
  };

  std::vector<Location> places{{"idle", true, true},
                               {"busy", false, false, {{1, Relation::at_most, 30}}}};
  std::vector<Edge> arrows{{0, 1, "a", {}, {1}}, {1, 0, "b"}};
  timon::TimeScale units{};

  [[nodiscard]] static timon::Alphabet alphabet() { return timon::Alphabet::letters({"a", "b"}); }
  [[nodiscard]] static auto clocks() { return std::array{"x"}; }
  [[nodiscard]] const auto& locations() const { return places; }
  [[nodiscard]] const auto& edges() const { return arrows; }
  [[nodiscard]] timon::TimeScale scale() const { return units; }
};

/// Shows a `Tba` through the concept alone.
struct Walked {
  Tba tba;
  [[nodiscard]] const timon::Alphabet& alphabet() const { return tba.alphabet(); }
  [[nodiscard]] auto clocks() const { return tba.clocks(); }
  [[nodiscard]] auto locations() const { return tba.locations(); }
  [[nodiscard]] auto edges() const { return tba.edges(); }
};

static_assert(timon::TimedAutomaton<Tba> && timon::TimedAutomaton<Model> &&
              timon::TimedAutomaton<Walked>);
static_assert(!timon::TimedAutomaton<int> && !timon::TimedAutomaton<timon::Options>);

template <class T>
Verdict after_a(const timon::Result<timon::Property>& property, T silence) {
  timon::Monitor monitor{property.value()};
  monitor.observe(property->event("a").value(), T{});
  return monitor.advance(silence).verdict();
}

TEST_CASE("whatever takes a Tba takes a model") {
  const Model model;
  CHECK(after_a(timon::compile(model), 30) == Verdict::inconclusive);
  CHECK(after_a(timon::compile(model), 31) == Verdict::violated);
  CHECK(after_a(timon::compile(model, timon::complement(model).value()), 31) == Verdict::violated);
  CHECK(after_a(timon::compile(timon::product(model, model).value()), 31) == Verdict::violated);
  CHECK(to_string(timon::non_empty_states(model).value()[1], Tba{model}.clocks()) == "x <= 30");
  CHECK(timon::to_dot(model).find("busy\\nx <= 30") != std::string::npos);
  const timon::Options assuming{.alphabet = Model::alphabet(), .assumption = model};
  CHECK(timon::Monitor{timon::compile("G (a -> F[0,40] b)", assuming).value()}.verdict() ==
        Verdict::satisfied);
}

TEST_CASE("a model says what its constants mean") {
  using namespace std::chrono_literals;
  const Model in_milliseconds{.units = {.ticks_per_second = 1000}};
  CHECK(after_a(timon::compile(in_milliseconds), 30'000us) == Verdict::inconclusive);
  CHECK(after_a(timon::compile(in_milliseconds), 30'001us) == Verdict::violated);
  const Model in_tenths{.units = {.denominator = 10}};
  CHECK(after_a(timon::compile(in_tenths), 3) == Verdict::inconclusive);
  CHECK(after_a(timon::compile(in_tenths), 4) == Verdict::violated);
}

TEST_CASE("a mistake in a model is an error that says what is wrong") {
  const auto message = [](auto change) {
    Model model;
    change(model);
    return std::string{timon::compile(model).error().message};
  };
  using Catch::Matchers::StartsWith;
  CHECK_THAT(message([](Model& m) { m.arrows[0].target = 2; }),
             StartsWith("an edge names location 2"));
  CHECK_THAT(message([](Model& m) { m.arrows[0].source = -1; }),
             StartsWith("an edge names location"));
  CHECK_THAT(message([](Model& m) { m.arrows[0].resets = {257}; }),
             StartsWith("the automaton uses clock 257"));
  CHECK_THAT(message([](Model& m) { m.places[1].invariant[0].minus = 2; }),
             StartsWith("the automaton uses clock 2"));
  CHECK_THAT(message([](Model& m) { m.places[1].invariant[0].clock = 0; }),
             StartsWith("a constraint is on clock 0"));
  CHECK_THAT(message([](Model& m) { m.places[1].invariant[0].constant = INT64_MIN; }),
             StartsWith("a guard's constant is beyond"));
  CHECK_THAT(message([](Model& m) { m.arrows[0].label = "c"; }),
             StartsWith("the label 'c' is not in the alphabet"));
  CHECK_THAT(message([](Model& m) { m.units.denominator = 3; }), StartsWith("a TimeScale has"));
}

TEST_CASE("a Tba can be walked") {
  const Tba tba = paper::response();
  const auto locations = tba.locations();
  const auto edges = tba.edges();
  REQUIRE(locations.size() == 3);
  REQUIRE(edges.size() == 6);
  CHECK((locations[0].name == "q1" && locations[0].initial && !locations[1].accepting));
  CHECK((edges[1].source == 0 && edges[1].target == 1 && edges[1].resets[0] == 1));
  CHECK((edges[2].label.holds("a") && !edges[2].label.holds("b")));
  CHECK(edges[4].guard[0] == ClockConstraint{1, Relation::greater, 30});
}

TEST_CASE("a walked automaton and its textbook form keep the language", "[oracle]") {
  for (const std::uint64_t seed : support::seeds(150)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const oracle::AutomatonShape shape{.locations = 3, .clocks = 1, .accepting_percent = 70};
    oracle::MonitorOptions options;
    const oracle::Automaton automaton = random_automaton(random, shape);
    options.assumption = random_automaton(random, shape);
    const Tba first = support::tba_of(automaton);
    CHECK(timon::to_dot(Walked{first}) == timon::to_dot(first));

    const Tba both = timon::product(first, support::tba_of(*options.assumption)).value();
    const oracle::Trace trace = random_trace(random, {.inputs = 5});
    const std::vector<bool> alive = can_accept(automaton, trace, options);
    for (const Tba& form : {Tba{Walked{both}}, timon::textbook_form(both).value()}) {
      const auto property =
          timon::compile(form, support::tba_of(oracle::accepting_everything(2))).value();
      timon::Monitor monitor{property};
      for (std::size_t k = 0; k < trace.size() && alive[k]; ++k)
        REQUIRE((support::feed(monitor, property, trace[k]) == Verdict::violated) == !alive[k + 1]);
    }
  }
}

TEST_CASE(
    "a walk keeps conditions on propositions, and asks for the textbook form where clocks move") {
  const auto formula = timon::parse_formula("G (a && !c -> F[5,10] b)").value();
  const Tba translated = timon::to_automaton(formula).value();
  CHECK_THAT(std::string{Tba{Walked{translated}}.error().message},
             Catch::Matchers::EndsWith("textbook_form"));
  const auto property = timon::compile(Walked{timon::textbook_form(translated).value()});
  CHECK(after_a(property, 10) == Verdict::inconclusive);
  CHECK(after_a(property, 11) == Verdict::violated);
}

TEST_CASE("predecessors and successors follow one edge") {
  Tba tba;
  const auto x = tba.clock("x");
  const auto y = tba.clock("y");
  const auto q = tba.location("q");
  tba.edge(q, q).on("a").when(2 < x && x - y <= 1).reset(x);
  const timon::EdgeView edge = tba.edges()[0];
  const auto all = timon::Dbm<timon::Time>::universe(2);
  CHECK(to_string(successors(all, edge), tba.clocks()) == "x == 0 && y > 1");
  auto goal = all;
  constrain(goal, std::array{ClockConstraint{2, Relation::equal, 4}});
  auto expected = all;
  constrain(expected, std::array<ClockConstraint, 3>{{{2, Relation::at_most, 4},
                                                      {1, Relation::at_most, 1, 2},
                                                      {2, Relation::less, 2, 1}}});
  CHECK(predecessors(goal, edge) == expected);
  CHECK(predecessors(timon::Federation{goal}, edge) == timon::Federation{expected});
}

}  // namespace model_test
