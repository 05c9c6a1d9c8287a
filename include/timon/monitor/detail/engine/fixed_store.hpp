#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "timon/monitor/detail/engine/unrolled.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/zone/detail/matrix.hpp"

namespace timon::detail {

/// A type that carries the tables of automata as constants. Its monitors hold `capacity` exact
/// states or `zone_capacity` uncertain ones.
template <class P>
concept StaticAutomata = requires {
  requires AnyTables<std::remove_cv_t<decltype(P::tables)>>;
  requires P::capacity > 0;
  { P::zone_capacity } -> std::convertible_to<std::size_t>;
};

/// The lengths of a fixed store's arrays.
struct FixedWords {
  constexpr FixedWords(std::size_t clocks, std::size_t capacity, std::size_t zone_capacity) {
    const std::size_t point = 1 + clocks;
    const std::size_t zone = zone_capacity == 0 ? 0 : 1 + (clocks + 2) * (clocks + 2);
    held = greater(capacity * point, zone_capacity * zone);
    next = held + greater(point, zone);
    spare = 2 * greater(point, zone);
  }

  std::size_t held = 0;
  std::size_t next = 0;
  std::size_t spare = 0;
};

/// The reach-set in an array. A step builds the next one on the stack.
template <StaticAutomata P>
class FixedStore {
  using Word = typename std::remove_cv_t<decltype(P::tables)>::Word;

 public:
  static constexpr std::size_t clocks = P::tables.clocks;
  static constexpr bool has_zones = P::zone_capacity > 0;
  using Unroller = Unrolled<P::tables>;
  static constexpr bool unrolls = P::capacity == 1 && !has_zones && Unroller::worthwhile;

 private:
  static constexpr FixedWords words{clocks, P::capacity, P::zone_capacity};

 public:
  // NOLINTBEGIN(*-avoid-c-arrays, *-member-init): a step writes each word before it reads it.
  class Scratch {
   public:
    static constexpr std::size_t max_pairwise = dynamic;

    constexpr Scratch() {
      if (!std::is_constant_evaluated()) return;
      for (Word& word : states_) word = 0;
      for (Word& word : spare_) word = 0;
    }
    static constexpr std::size_t capacity(bool zones, std::size_t /*stride*/) {
      return zones ? P::zone_capacity : P::capacity;
    }
    constexpr Word* states(std::size_t /*count*/, std::size_t /*stride*/) { return states_; }
    constexpr Word* spare(std::size_t /*stride*/) { return spare_; }

   private:
    Word states_[words.next];
    Word spare_[words.spare];
  };

  static constexpr const auto& tables() { return P::tables; }
  static constexpr bool latency() { return false; }
  static constexpr Scratch scratch() { return {}; }
  [[nodiscard]] constexpr const Word* states() const { return states_; }

  /// `size`, in a form that tells the compiler how large it can be.
  static constexpr std::size_t bounded(std::size_t size, bool zones) {
    return lesser(size, Scratch::capacity(zones, 0));
  }

  constexpr void commit(Scratch& scratch, std::size_t count, std::size_t stride) {
    copy_words(scratch.states(count, stride), lesser(count * stride, words.held), states_);
  }

 private:
  Word states_[words.held]{};
  // NOLINTEND(*-avoid-c-arrays, *-member-init)
};

}  // namespace timon::detail
