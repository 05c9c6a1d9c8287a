// The method of the paper, step by step, from timon's public parts alone: zones, predecessors, the
// product with the divergence automaton, the fixpoint, and the reach-set after each input. It ends
// as a small monitor of its own, and is a place to start for a new one.
#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>
#include <timon/analysis/divergence.hpp>
#include <timon/analysis/non_empty.hpp>
#include <timon/analysis/symbolic_steps.hpp>
#include <timon/automaton/complement.hpp>
#include <timon/automaton/product.hpp>
#include <timon/automaton/textbook_form.hpp>
#include <timon/core/verdict.hpp>
#include <timon/zone/print.hpp>
#include <utility>
#include <vector>

namespace {

using timon::Tba;
using timon::Time;
using Zone = timon::Dbm<Time>;
using Zones = timon::Federation<Time>;
/// A set of states: the valuations in each location.
using States = std::vector<Zones>;

void print(const std::string& line) { std::puts(line.c_str()); }

/// G (a -> F[0,30] b)
Tba response() {
  Tba tba{timon::Alphabet::letters({"a", "b", "c"})};
  const auto x = tba.clock("x");
  const auto idle = tba.location("idle").initial().accepting();
  const auto busy = tba.location("busy");
  tba.edge(idle, idle).on("b", "c");
  tba.edge(idle, busy).on("a").reset(x);
  tba.edge(busy, busy).on("a", "c");
  tba.edge(busy, idle).on("b").when(x <= 30);
  return tba;
}

/// The states from which one or more steps lead into `goal`.
States reach_backwards(const Tba& tba, const States& goal) {
  const auto edges = tba.edges();
  States reached(goal.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (const timon::EdgeView& edge : edges) {
      const Zones found = predecessors(Zones{goal[edge.target]}.unite(reached[edge.target]), edge);
      grew |= !reached[edge.source].includes(found);
      reached[edge.source].unite(found);
    }
  }
  return reached;
}

/// The states with a non-empty language: the greatest set from which an accepting state of the same
/// set can be reached again.
States fixpoint(const Tba& tba) {
  const auto locations = tba.locations();
  States alive(locations.size(), Zone::universe(tba.clocks().size()));
  for (;;) {
    States accepting(alive.size());
    for (std::size_t q = 0; q < alive.size(); ++q) {
      if (locations[q].accepting) accepting[q] = alive[q];
    }
    States next = reach_backwards(tba, accepting);
    if (next == alive) return next;
    alive = std::move(next);
  }
}

/// The states that an automaton can be in, and from which it can still accept a word whose time
/// diverges.
class ReachSet {
 public:
  explicit ReachSet(const Tba& tba)
      : tba_{textbook_form(product(tba, timon::divergence_automaton(30)).value()).value()},
        alive_{fixpoint(tba_)} {
    for (const timon::LocationView& location : tba_.locations())
      states_.push_back(location.initial ? Zone::origin(tba_.clocks().size()) : Zones{});
  }

  void observe(std::string_view letter, Time delay) {
    States next(states_.size());
    for (const timon::EdgeView& edge : tba_.edges()) {
      if (!edge.label.holds(letter)) continue;
      Zones found = successors(Zones{states_[edge.source]}.delay(delay, delay), edge);
      next[edge.target].unite(found.intersect(alive_[edge.target]));
    }
    states_ = std::move(next);
  }

  /// Empty if there is no state.
  [[nodiscard]] std::string text() const {
    const auto locations = tba_.locations();
    std::string text;
    for (std::size_t q = 0; q < states_.size(); ++q) {
      if (states_[q].empty()) continue;
      text += " " + std::string{locations[q].name} + " " + to_string(states_[q], tba_.clocks());
    }
    return text;
  }

  /// Whether timon's own fixpoint finds the same states.
  [[nodiscard]] bool agrees_with_library() const {
    return alive_ == non_empty_states(tba_, false).value();
  }

 private:
  Tba tba_;
  States alive_;
  States states_;
};

void show_zones(const Tba& tba) {
  const auto text = [&](const Zones& zones) { return to_string(zones, tba.clocks()); };
  Zone window = Zone::origin(1).delay(10, 20);
  print("a zone: " + text(window));
  print("its past: " + text(Zone{window}.past()));
  print("all but it: " + text(Zones{Zone::universe(1)}.subtract(window)));
  print("before the reply: " + text(predecessors(Zones{window}, tba.edges()[3])));
}

}  // namespace

int main() {
  const Tba property = response();
  show_zones(property);

  ReachSet positive{property};
  ReachSet negative{complement(property).value()};
  if (!positive.agrees_with_library() || !negative.agrees_with_library()) return 1;

  Time now = 0;
  for (const auto& [letter, time] : {std::pair{"a", 10}, {"b", 20}, {"a", 25}, {"c", 56}}) {
    positive.observe(letter, time - now);
    negative.observe(letter, time - now);
    now = time;
    const timon::Verdict verdict = positive.text().empty()   ? timon::Verdict::violated
                                   : negative.text().empty() ? timon::Verdict::satisfied
                                                             : timon::Verdict::inconclusive;
    print("@" + std::to_string(time) + " " + letter + ": " + describe(verdict) + positive.text());
  }
}
