#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "oracle/automaton.hpp"
#include "oracle/periodic_word.hpp"
#include "oracle/trace.hpp"
#include "timon/automaton/tba.hpp"
#include "timon/monitor/property_monitor.hpp"

// The oracles' automata, words and traces in the library's terms. Names are p0, p1, ...
namespace support {

inline std::string name_of(std::size_t index) { return "p" + std::to_string(index); }

inline timon::Alphabet alphabet_of(std::size_t size, bool exclusive) {
  timon::Alphabet alphabet =
      exclusive ? timon::Alphabet::letters() : timon::Alphabet::propositions();
  for (std::size_t index = 0; index < size; ++index) alphabet.add(name_of(index));
  return alphabet;
}

inline timon::Tba tba_of(const oracle::Automaton& automaton) {
  timon::Tba tba{alphabet_of(automaton.letters, true)};
  std::vector<timon::Clock> clocks;
  for (std::size_t k = 0; k < automaton.clocks; ++k)
    clocks.push_back(tba.clock("x" + std::to_string(k)));
  const auto guard_of = [&](const std::vector<oracle::Constraint>& constraints) {
    timon::Guard guard;
    for (const oracle::Constraint& c : constraints) {
      const auto relation = static_cast<timon::Relation>(c.relation);
      guard =
          guard && (c.minus ? timon::Guard{clocks[c.clock] - clocks[*c.minus], relation, c.constant}
                            : timon::Guard{clocks[c.clock], relation, c.constant});
    }
    return guard;
  };
  std::vector<timon::Tba::Location> locations;
  for (const oracle::Location& location : automaton.locations) {
    locations.push_back(tba.location("q" + std::to_string(locations.size())));
    locations.back().invariant(guard_of(location.invariant));
    if (location.initial) locations.back().initial();
    if (location.accepting) locations.back().accepting();
  }
  for (const oracle::Edge& edge : automaton.edges) {
    const auto added = tba.edge(locations[edge.source], locations[edge.target]);
    added.on(name_of(edge.letter)).when(guard_of(edge.guard));
    for (const std::size_t clock : edge.resets) added.reset(clocks[clock]);
  }
  return tba;
}

/// True for just the event whose atoms are the bits of `atoms`.
inline timon::Label label_of(std::uint32_t atoms, std::size_t size) {
  const auto literal = [&](std::size_t k) {
    const timon::Label label{name_of(k)};
    return (atoms >> k & 1U) != 0 ? label : !label;
  };
  timon::Label label = literal(0);
  for (std::size_t k = 1; k < size; ++k) label = label && literal(k);
  return label;
}

/// Accepts just `word`.
inline timon::Tba tba_of(const oracle::PeriodicWord& word, const timon::Alphabet& alphabet) {
  std::vector<oracle::Event> events = word.prefix;
  events.insert(events.end(), word.loop.begin(), word.loop.end());
  events.push_back({word.loop[0].time + word.period, word.loop[0].atoms});

  timon::Tba tba{alphabet};
  const timon::Clock gap = tba.clock("gap");
  std::vector<timon::Tba::Location> before{tba.location("w").initial()};
  oracle::Time now = 0;
  for (std::size_t k = 0; k < events.size(); ++k) {
    before.push_back(k + 1 < events.size() ? tba.location("w").accepting()
                                           : before[word.prefix.size() + 1]);
    tba.edge(before[k], before[k + 1])
        .on(label_of(events[k].atoms, alphabet.names().size()))
        .when(gap == events[k].time - now)
        .reset(gap);
    now = events[k].time;
  }
  return tba;
}

inline timon::Event event_of(const timon::Property& property, std::uint32_t atoms) {
  std::vector<timon::Event> parts;
  for (std::size_t k = 0; (atoms >> k) != 0; ++k) {
    if ((atoms >> k & 1U) != 0) parts.push_back(property.event(name_of(k)).value());
  }
  timon::Event event = parts.empty() ? property.empty_event() : parts[0];
  for (const timon::Event& part : parts) event |= part;
  return event;
}

/// For propositions, the input's letter is a set of atoms.
inline timon::Outcome feed(timon::Monitor<timon::Property>& monitor,
                           const timon::Property& property, const oracle::Input& input) {
  if (!input.letter) return monitor.advance(input.earliest);
  const auto letter = static_cast<std::uint32_t>(*input.letter);
  const timon::Event event =
      event_of(property, property.alphabet().exclusive() ? 1U << letter : letter);
  if (input.earliest == input.latest) return monitor.observe(event, input.earliest);
  return monitor.observe(event, timon::between(input.earliest, input.latest));
}

}  // namespace support
