#pragma once

#include <cstddef>
#include <new>

#include "timon/evaluate/detail/direct/evaluation.hpp"

namespace timon::detail::direct {

/// The direct engine at the start of an arena, with its arrays behind it. Stamps are exact.
class ArenaEvaluation : public Evaluation<Storage::arena> {
 public:
  /// The length of the arena.
  template <Storage Source>
  static constexpr std::size_t bytes(const BasicProgram<Source>& program, const ArenaSizes& sizes) {
    return ArenaEvaluation{nullptr}.allot(nullptr, program, sizes);
  }

  /// Starts an engine in `arena`. `program` must outlive it.
  [[gnu::noinline]] static void build(std::byte* arena, const BasicProgram<Storage::arena>& program,
                                      const ArenaSizes& sizes, Time instant) {
    auto* const engine = new (arena) ArenaEvaluation{&program};
    engine->allot(arena, program, sizes);
    engine->start(instant, sizes.positions);
  }

  /// Takes an event, or for null a time advance.
  [[gnu::noinline]] Outcome take(const Names* names, Time instant) {
    if (finished()) return outcome();
    if (const Errc error = check_stamp(state_.now, instant, instant, 0); error != Errc::none)
      return error;
    if (pass_time(instant)) return state_.verdict;
    if (names != nullptr) {
      if (state_.gates.full() || (state_.proofs.stamps.full() && !retire()))
        return state_.failure = Errc::capacity;
      take_event(*names, {instant, instant}, true);
      if (decides()) return state_.verdict;
    }
    state_.now = instant;
    return Verdict::inconclusive;
  }

 private:
  using Evaluation::Evaluation;

  template <Storage Source>
  constexpr std::size_t allot(std::byte* arena, const BasicProgram<Source>& program,
                              const ArenaSizes& sizes) {
    Allotment allotment{arena, sizeof *this};
    state_.proofs.allot(allotment, program, sizes);
    state_.gates.allot(allotment, program, sizes);
    retirement_.allot(allotment, program.nodes.size(), sizes);
    allotment.give(top_, program.top.size());
    return allotment.used;
  }

  bool retire() {
    BasicProofs<Storage::arena>& proofs = state_.proofs;
    const Position shift = retirement_.prepare(*program_, proofs, state_.unread);
    if (shift != 0) retirement_.rearrange(proofs, proofs.sets.capacity(), shift);
    return shift != 0;
  }
};

}  // namespace timon::detail::direct
