// With LACKS from 1 to 3, the model lacks a part, and the compiler must say so in one error.
#include <array>
#include <timon/automaton/complement.hpp>

#ifndef LACKS
#define LACKS 0
#endif

namespace {

struct Model {
  struct Location {
    const char* name = "only";
    bool initial = true;
#if LACKS != 1
    bool accepting = true;
#endif
  };
  struct Edge {
    int source = 0;
    int target = 0;
    const char* label = "a";
    std::array<timon::ClockConstraint, 0> guard{};
#if LACKS != 2
    std::array<int, 0> resets{};
#endif
  };

  static timon::Alphabet alphabet() { return timon::Alphabet::letters({"a"}); }
#if LACKS != 3
  static std::array<const char*, 0> clocks() { return {}; }
#endif
  static std::array<Location, 1> locations() { return {}; }
  static std::array<Edge, 1> edges() { return {}; }
};

}  // namespace

int main() { return timon::complement(Model{}).ok() ? 0 : 1; }
