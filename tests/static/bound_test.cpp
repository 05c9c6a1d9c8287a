#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "oracle/automaton.hpp"
#include "oracle/random_formula.hpp"
#include "random_inputs.hpp"
#include "support/bridge.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/logic/compile.hpp"
#include "timon/monitor/detail/static/static_layout.hpp"

namespace bound_test {

using namespace timon::detail;
using timon::Time;

/// Steps as a fixed store does, and notes the most states that a step held.
struct GaugedStore {
  static constexpr std::size_t clocks = timon::dynamic;
  static constexpr bool has_zones = false;

  struct Scratch {
    static constexpr std::size_t max_pairwise = timon::dynamic;
    static std::size_t capacity(bool /*zones*/, std::size_t /*stride*/) { return timon::dynamic; }
    Time* states(std::size_t count, std::size_t stride) {
      peak = std::max(peak, count);
      next.resize(std::max(next.size(), (count + 1) * stride));
      return next.data();
    }
    Time* spare(std::size_t /*stride*/) { return two_states.data(); }

    std::size_t peak = 0;
    Words next{};
    Words two_states = Words(512);
  };

  [[nodiscard]] const WideTables& tables() const { return *constants; }
  [[nodiscard]] const Time* states() const { return held.data(); }
  [[nodiscard]] Scratch& scratch() const { return *gauge; }
  static bool latency() { return false; }
  static std::size_t bounded(std::size_t size, bool /*zones*/) { return size; }
  void commit(Scratch& from, std::size_t count, std::size_t stride) {
    const Time* const words = from.states(count, stride);
    held = {words, words + count * stride};
  }

  const WideTables* constants;
  Scratch* gauge;
  Words held{};
};

std::uint64_t edges_ahead(const Engine<GaugedStore>& engine, const timon::Event& event) {
  std::uint64_t edges = 0;
  engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* state) {
    const auto row = edges_for(engine.tables(), static_cast<std::size_t>(state[0]), event);
    edges += row.end - row.begin;
  });
  return edges;
}

/// The most that random traces need. An input that ends a trace is taken back.
StepBound observed(const timon::Property& property, Time gap, oracle::Random& random, int traces) {
  GaugedStore::Scratch gauge;
  std::uint64_t edges = 0;
  for (int trace = 0; trace < traces; ++trace) {
    Engine<GaugedStore> engine{{&PropertyAccess::compiled(property).ready->tables, &gauge}};
    engine.reset(0);
    const int percent = random.between(10, 90);
    const Time slack = random.between<Time>(1, 4);
    Time earliest = 0;
    for (int step = 0; step < 40 && !engine.finished(); ++step) {
      auto attempt = engine;
      const timon::Event event = random_inputs::event(random, property, percent);
      const bool tick = random.percent(15);
      const Time now = std::max(engine.now(), tick ? 0 : earliest) + random.between<Time>(0, slack);
      if (!tick) edges = std::max(edges, edges_ahead(engine, event));
      if (attempt.exact(tick ? nullptr : &event, now) != timon::Verdict::inconclusive) continue;
      engine = attempt;
      if (!tick) earliest = now + gap;
    }
  }
  return {static_cast<Id>(gauge.peak), edges};
}

/// Each method by itself must cover what traces need. Returns whether the best one is exact.
bool check_bounds(const timon::Property& property, oracle::Random& random) {
  constexpr std::int64_t work = 5'000'000;
  const FlatTables& flat = PropertyAccess::compiled(property).ready->flat;
  const Time gap = random.between<Time>(0, 3);
  const auto widths = location_widths(flat, gap);
  const StepBound needed = observed(property, gap, random, 20);
  int method = 0;
  Id best = countless;
  for (const StepBound& bound :
       {with_every_location_full(flat, widths), CounterAbstraction{flat, widths, false, work}.run(),
        CounterAbstraction{flat, widths, true, work}.run(),
        SymbolicSearch{flat, gap, work}.run()}) {
    CAPTURE(gap, ++method);
    if (bound.states == countless) continue;
    REQUIRE(needed.states <= bound.states);
    REQUIRE(needed.edge_tests <= bound.edge_tests);
    best = std::min(best, bound.states);
  }
  return best == needed.states;
}

TEST_CASE("no trace needs more than the bounds for a random formula") {
  int exact = 0;
  for (const std::uint64_t seed : support::seeds(200)) {
    oracle::Random random{seed};
    const oracle::FormulaShape shape{.depth = 2, .max_constant = 7, .past = true};
    const std::string inner = to_string(oracle::random_formula(random, shape));
    const std::string formula = seed % 3 == 0 ? inner : "G(p2 -> " + inner + ")";
    timon::Options options{.limits = {.work = 100}, .engine = timon::EngineChoice::automaton};
    // Six unused propositions fill the columns, so that decisions choose the edges.
    if (seed % 8 == 0)
      options.alphabet = timon::Alphabet::propositions({"a", "b", "c", "d", "e", "f"});
    CAPTURE(seed, formula);
    const auto property = timon::compile(formula, options);
    if (property.error().code == timon::Errc::limit) continue;
    exact += check_bounds(*property, random) ? 1 : 0;
  }
  CHECK(support::is_plenty(exact, 150));
}

TEST_CASE("no trace needs more than the bounds for a random automaton") {
  for (const std::uint64_t seed : support::seeds(300)) {
    oracle::Random random{seed};
    const timon::Tba automaton = support::tba_of(oracle::random_automaton(random));
    CAPTURE(seed);
    check_bounds(timon::compile(automaton, {.keep_both_sides = seed % 2 == 0}).value(), random);
  }
}

timon::Result<StaticLayout> layout_of(const char* formula, const timon::Capacity& capacity = {}) {
  const timon::Property property =
      timon::compile(formula, {.engine = timon::EngineChoice::automaton}).value();
  return static_layout(PropertyAccess::compiled(property).ready->flat, capacity, 50'000'000);
}

TEST_CASE("a cost names what its bound rests on") {
  const char* const growing = "G(p -> F[300,1000] s)";
  CHECK(layout_of("G(a -> F[0,30] b)", {.min_gap = 5})->cost.basis == timon::Basis::proved);
  CHECK(layout_of("G(a -> F[0,30] b)", {.states = 9})->cost.states == 1);
  CHECK(layout_of("G(a -> F[0,30] b)", {.zones = 3})->cost.basis == timon::Basis::chosen);
  CHECK(layout_of(growing, {.min_gap = 150})->cost.basis == timon::Basis::min_gap);
  CHECK(layout_of(growing, {.states = 2, .min_gap = 150})->cost.basis == timon::Basis::chosen);
  CHECK(layout_of(growing, {.states = 40})->cost.states == 40);
  CHECK(layout_of(growing).error().code == timon::Errc::limit);
  CHECK(layout_of(growing, {.min_gap = -1}).error().code == timon::Errc::bad_input);
}

TEST_CASE("words have 32 bits as long as the constants allow") {
  STATIC_REQUIRE(max_span<std::int32_t> == 33'554'431);
  CHECK(layout_of("G(a -> F[0,33554431] b)")->word_bytes == 4);
  CHECK(layout_of("G(a -> F[0,33554432] b)")->word_bytes == 8);
}

}  // namespace bound_test
