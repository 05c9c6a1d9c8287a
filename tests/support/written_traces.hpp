#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "oracle/random_formula.hpp"
#include "oracle/trace.hpp"

// Random requirements over p0, p1 and p2, and the same events in several formats. In each, event k
// stands on line k + 2.
namespace support {

inline constexpr std::size_t written_atoms = 3;

/// Mostly `G (condition -> demand)`, and both may look either way.
inline oracle::Formula random_requirement(oracle::Random& random) {
  const auto part = [&](int depth) {
    const oracle::FormulaShape shape{.depth = depth,
                                     .atoms = written_atoms,
                                     .past = random.percent(40),
                                     .strict = random.percent(20),
                                     .pnueli = random.percent(15),
                                     .timed_percent = random.pick(std::array{30, 70, 100}),
                                     .constants = false};
    return random_formula(random, shape);
  };
  if (random.percent(20)) return part(3);
  const oracle::Formula condition = part(random.between(0, 1));
  const oracle::Formula rule{oracle::Operator::implication,
                             {condition, part(random.between(1, 2))}};
  return {oracle::Operator::always, {rule}};
}

/// Exact events whose names change at their own paces, some of them hardly ever.
inline oracle::Trace random_events(oracle::Random& random, std::size_t events) {
  std::array<int, written_atoms> paces{};
  for (int& pace : paces) pace = random.pick(std::array{2, 5, 40, 3000});
  oracle::Trace trace;
  std::size_t letter = random.below(std::size_t{1} << written_atoms);
  for (int now = 0; trace.size() < events; now += random.between(0, 2)) {
    for (std::size_t k = 0; k < written_atoms; ++k)
      letter ^= random.between(1, paces[k]) == 1 ? std::size_t{1} << k : 0;
    trace.push_back(oracle::Input::event(letter, now));
  }
  return trace;
}

inline bool has_atom(const oracle::Input& input, std::size_t atom) {
  return (*input.letter >> atom & 1U) != 0;
}

/// With `keys`, one for each event, it has the column `id`.
inline std::string as_csv(const oracle::Trace& trace, const std::vector<std::string>& keys = {}) {
  std::string text = keys.empty() ? "time,p0,p1,p2\n" : "time,p0,p1,p2,id\n";
  for (std::size_t k = 0; k < trace.size(); ++k) {
    text += std::to_string(trace[k].earliest);
    for (std::size_t atom = 0; atom < written_atoms; ++atom)
      text += has_atom(trace[k], atom) ? ",1" : ",0";
    text += keys.empty() ? "\n" : "," + keys[k] + "\n";
  }
  return text;
}

inline std::string as_jsonl(const oracle::Trace& trace, const std::vector<std::string>& keys = {}) {
  std::string text = "\n";
  for (std::size_t k = 0; k < trace.size(); ++k) {
    text += R"({"time": )" + std::to_string(trace[k].earliest);
    for (std::size_t atom = 0; atom < written_atoms; ++atom)
      text +=
          ", \"p" + std::to_string(atom) + (has_atom(trace[k], atom) ? "\": true" : "\": false");
    text += keys.empty() ? "}\n" : R"(, "id": ")" + keys[k] + "\"}\n";
  }
  return text;
}

inline std::string as_at(const oracle::Trace& trace) {
  std::string text = "# events\n";
  for (const oracle::Input& input : trace) {
    text += "@" + std::to_string(input.earliest);
    for (std::size_t atom = 0; atom < written_atoms; ++atom)
      text += has_atom(input, atom) ? " p" + std::to_string(atom) : "";
    text += *input.letter == 0 ? " -\n" : "\n";
  }
  return text;
}

}  // namespace support
