#pragma once

#include <cstddef>
#include <vector>

#include "automaton.hpp"

namespace oracle {

/// Accepts what `channel` can log of the words that `runs` accepts, with the letter `n` for each
/// lost event, where `n` counts the letters of `runs`. The channel's letter `k` passes the letter
/// `k` on, `n + k` loses it, and `2n + k` invents it.
///
/// A location is one of each automaton, and whether the last step was an event of the run.
inline Automaton logged_through(const Automaton& channel, const Automaton& runs) {
  const std::size_t n = runs.letters;
  const auto number = [&](std::size_t run, std::size_t place, bool real) {
    return (run * channel.locations.size() + place) * 2 + (real ? 1 : 0);
  };
  const auto join = [&](std::vector<Constraint> own, const std::vector<Constraint>& of_channel) {
    for (const Constraint& bound : of_channel)
      own.push_back({runs.clocks + bound.clock, bound.relation, bound.constant});
    return own;
  };
  Automaton logs{n + 1, runs.clocks + channel.clocks};
  for (const Location& run : runs.locations) {
    for (const Location& place : channel.locations) {
      logs.locations.push_back(
          {run.initial && place.initial, false, join(run.invariant, place.invariant)});
      logs.locations.push_back({false, run.accepting, join(run.invariant, place.invariant)});
    }
  }
  const auto add = [&](const Edge& run, const Edge& step) {
    const bool is_lost = step.letter / n == 1;
    Edge edge{0, number(run.target, step.target, step.letter < 2 * n),
              is_lost ? n : step.letter % n, join(run.guard, step.guard), run.resets};
    for (const std::size_t clock : step.resets) edge.resets.push_back(runs.clocks + clock);
    for (const bool real : {false, true}) {
      edge.source = number(run.source, step.source, real);
      logs.edges.push_back(edge);
    }
  };
  for (const Edge& step : channel.edges) {
    for (std::size_t run = 0; step.letter >= 2 * n && run < runs.locations.size(); ++run)
      add({run, run}, step);
    for (const Edge& run : runs.edges) {
      if (step.letter < 2 * n && run.letter == step.letter % n) add(run, step);
    }
  }
  return logs;
}

}  // namespace oracle
