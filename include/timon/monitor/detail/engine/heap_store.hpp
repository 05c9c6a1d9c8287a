#pragma once

#include <cstddef>

#include "timon/core/interner.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/engine/successors.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

namespace timon::detail {

/// The reach-set in buffers that grow to the largest one so far, and then allocate no more.
class HeapStore {
 public:
  static constexpr std::size_t clocks = dynamic;
  static constexpr bool has_zones = true;

  class Scratch {
   public:
    /// Up to so many states, each new one is compared with all others as it is added.
    static constexpr std::size_t max_pairwise = 16;

    explicit Scratch(std::size_t max_states) : max_states_{max_states} {}

    [[nodiscard]] std::size_t capacity(bool zones, std::size_t stride) const {
      const std::size_t states = zones ? max_states_ / 16 : max_states_;
      return stride <= usual_stride ? states : states / (stride / usual_stride);
    }
    Time* states(std::size_t count, std::size_t stride) {
      return at_least(states_, (count + 1) * stride);
    }
    Time* spare(std::size_t stride) { return at_least(spare_, 2 * stride); }

    /// Removes the states that others simulate, and returns how many are left. Only states with
    /// one `simulation_hash` are compared, so that pending requests cost linear time.
    template <StateDomain Domain>
    [[gnu::noinline]] std::size_t remove_subsumed(const Domain& domain, std::size_t size) {
      const std::size_t stride = domain.stride();
      std::size_t buckets = 64;
      while (buckets < 2 * size) buckets *= 2;
      chains_.assign(size + buckets, no_id);
      for (Id k = 0; k < size; ++k) {
        Time* const state = &states_[k * stride];
        Id& head =
            chains_[size + static_cast<std::size_t>(domain.simulation_hash(state) & (buckets - 1))];
        if (!is_maximal_in_bucket(domain, state, &head)) continue;
        chains_[k] = head;
        head = k;
      }
      std::size_t kept = 0;
      for (std::size_t k = 0; k < size; ++k) {
        if (states_[k * stride] == removed) continue;
        if (kept != k) copy_words(&states_[k * stride], stride, &states_[kept * stride]);
        ++kept;
      }
      return kept;
    }

   private:
    friend HeapStore;
    static constexpr Time removed = -1;
    /// Larger states count as several, which bounds memory whatever the number of clocks.
    static constexpr std::size_t usual_stride = 256;

    static Time* at_least(Words& words, std::size_t size) {
      if (words.size() < size) grow(words, size);
      return words.data();
    }
    [[gnu::noinline]] static void grow(Words& words, std::size_t size) { words.resize(2 * size); }

    /// Removes from the bucket at `link` the states that `state` simulates. If one of them
    /// simulates
    /// `state`, removes that instead and returns false.
    bool is_maximal_in_bucket(const auto& domain, Time* state, Id* link) {
      while (*link != no_id) {
        Time* const other = &states_[*link * domain.stride()];
        if (other[0] == state[0] && domain.simulates(other, state)) {
          state[0] = removed;
          return false;
        }
        if (other[0] == state[0] && domain.simulates(state, other)) {
          other[0] = removed;
          *link = chains_[*link];
        } else {
          link = &chains_[*link];
        }
      }
      return true;
    }

    Words states_;
    Words spare_;
    Vector<Id> chains_;  // For each state the next in its bucket, then each bucket's first.
    std::size_t max_states_;
  };

  /// `tables` must outlive the store.
  HeapStore(const WideTables& tables, std::size_t max_states, bool latency = false)
      : tables_{&tables}, scratch_{max_states}, latency_{latency} {}

  [[nodiscard]] const WideTables& tables() const { return *tables_; }
  [[nodiscard]] bool latency() const { return latency_; }
  [[nodiscard]] Scratch& scratch() const { return scratch_; }
  [[nodiscard]] const Time* states() const { return states_.data(); }
  [[nodiscard]] Time* states() { return states_.data(); }
  /// The states, with space for one more than `count`.
  Time* edit(std::size_t count, std::size_t stride) {
    return Scratch::at_least(states_, (count + 1) * stride);
  }

  static std::size_t bounded(std::size_t size, bool /*zones*/) { return size; }
  void commit(Scratch& scratch, std::size_t /*count*/, std::size_t /*stride*/) {
    states_.swap(scratch.states_);
  }

 private:
  const WideTables* tables_;
  Words states_;
  mutable Scratch scratch_;
  bool latency_;
};

}  // namespace timon::detail
