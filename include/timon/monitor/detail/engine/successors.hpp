#pragma once

#include <concepts>
#include <cstddef>

#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/zone/detail/matrix.hpp"

namespace timon::detail {

/// `Points` or `ZoneStates`: how states are laid out in words, and how time and edges act on one.
template <class D>
concept StateDomain = requires(const D& domain, typename D::Word* state) {
  { domain.stride() } -> std::same_as<std::size_t>;
  { domain.wait(state, state) } -> std::same_as<bool>;
  { domain.alive(state, state) } -> std::same_as<bool>;
  { domain.simulates(state, state) } -> std::same_as<bool>;
};

/// Where a step builds the next reach-set.
template <class S>
concept StepScratch = requires(S& scratch, std::size_t size) {
  scratch.states(size, size);  // Storage for one state more than a count, of some stride.
  scratch.spare(size);         // Storage for two states.
  { scratch.capacity(true, size) } -> std::same_as<std::size_t>;
  S::max_pairwise;  // Beyond so many states, the scratch finds redundant ones by hashing.
};

/// Removes those of the `size` states in `list` that the candidate after them simulates, and moves
/// the candidate up behind those that are left. False if one of them simulates the candidate.
template <StateDomain Domain>
constexpr bool keep_if_maximal(const Domain& domain, typename Domain::Word* list,
                               std::size_t& size) {
  const std::size_t stride = domain.stride();
  for (std::size_t k = size; k-- > 0;) {
    auto* const known = list + k * stride;
    auto* const fresh = list + size * stride;
    if (known[0] != fresh[0]) continue;
    if (domain.simulates(known, fresh)) return false;
    if (!domain.simulates(fresh, known)) continue;
    copy_words(fresh - stride, stride, known);
    copy_words(fresh, stride, fresh - stride);
    --size;
  }
  return true;
}

/// The reach-set after one input, while it is being built. It holds no state that is dead or that
/// another simulates.
template <StateDomain Domain, StepScratch Scratch>
class NextStates {
 public:
  using Word = typename Domain::Word;

  /// `settled` names the sides that have no bad prefix any more. Their states are not stepped.
  constexpr NextStates(const Domain& domain, Scratch& scratch, unsigned settled)
      : domain_{domain},
        scratch_{scratch},
        spare_{scratch.spare(domain.stride())},
        settled_{settled},
        alive_{settled} {}

  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  [[nodiscard]] constexpr unsigned settled() const { return settled_; }
  [[nodiscard]] constexpr unsigned alive() const { return alive_; }
  [[nodiscard]] constexpr bool overflowed() const { return overflowed_; }

  /// Algorithm 4 of the paper, for one state. Without an event, only time passes.
  constexpr void successors(const Word* state, const Event* event) {
    if (event == nullptr) {
      if (is_stepped(state) && domain_.wait(state, candidate())) admit();
      return;
    }
    if (!leave(state)) return;
    const auto& tables = domain_.tables();
    const auto row = edges_for(tables, static_cast<std::size_t>(state[0]), *event);
    for (std::size_t k = row.begin; k != row.end; ++k) take(tables.edges[k], *event);
  }

  /// Lets `state` wait for the event. False if it takes no edge.
  constexpr bool leave(const Word* state) {
    return is_stepped(state) && domain_.wait(state, spare_);
  }

  /// Tries an edge of the state that was last given to `leave`.
  constexpr void take(const auto& edge, const Event& event) {
    if (!decide(domain_.tables(), edge.condition, event)) return;
    if (domain_.fire(spare_, edge, candidate(), spare_ + domain_.stride())) admit();
  }

  /// Where to write the state that `admit` then considers.
  constexpr Word* candidate() { return states() + size_ * domain_.stride(); }

  constexpr void admit() {
    TIMON_ASSERT(size_ <= scratch_.capacity(Domain::uncertain, domain_.stride()));
    const Word* const state = candidate();
    if (!domain_.alive(state, spare_ + domain_.stride())) return;
    const auto& location = location_of(domain_.tables(), state);
    alive_ |= location.side;
    if (location.immortal && domain_.is_earliest(state)) {
      settled_ |= location.side;
    } else if (size_ >= Scratch::max_pairwise || keep_if_maximal(domain_, states(), size_)) {
      keep();
    }
  }

  constexpr void finish() {
    if constexpr (Scratch::max_pairwise != dynamic) {
      if (size_ > Scratch::max_pairwise) size_ = scratch_.remove_subsumed(domain_, size_);
    }
  }

 private:
  [[nodiscard]] constexpr bool is_stepped(const Word* state) const {
    return (location_of(domain_.tables(), state).side & settled_) == 0;
  }

  constexpr Word* states() { return scratch_.states(size_, domain_.stride()); }

  constexpr void keep() {
    const std::size_t capacity = scratch_.capacity(Domain::uncertain, domain_.stride());
    if (size_ == capacity) finish_with_candidate();
    overflowed_ |= size_ == capacity;
    if (size_ < capacity) ++size_;
  }

  /// Removes the redundant states from a full list and the candidate behind it, since a long list
  /// is
  /// not kept free of them. It stays full unless an eighth goes, so this cannot recur at each
  /// state.
  constexpr void finish_with_candidate() {
    if constexpr (Scratch::max_pairwise != dynamic) {
      if (overflowed_) return;
      const std::size_t left = scratch_.remove_subsumed(domain_, size_ + 1);
      if (left <= size_ - size_ / 8) size_ = left - 1;
    }
  }

  const Domain& domain_;
  Scratch& scratch_;
  Word* spare_;
  std::size_t size_ = 0;
  unsigned settled_;
  unsigned alive_;
  bool overflowed_ = false;
};

}  // namespace timon::detail
