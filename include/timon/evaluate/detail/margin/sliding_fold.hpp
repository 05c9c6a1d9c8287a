#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/monotone/cells.hpp"
#include "timon/signals/detail/doubles.hpp"

// Margins over a window that slides, at amortised constant cost whatever its width. Summing up
// an until in this way is due to Mamouras, Chattopadhyay and Wang.
namespace timon::detail::margin {

using monotone::Cell;

/// What some consecutive positions come to. A default one stands for no position, and
/// `then(near, far)` is associative.
template <class S>
concept Summary = std::default_initializable<S> && requires(const S& summary) {
  { then(summary, summary) } -> std::same_as<S>;
};

/// For `some`, `all` and chains: the least hold, and the best goal that the holds before it allow.
struct ChainSummary {
  double hold = infinite;
  double goal = -infinite;

  friend ChainSummary then(ChainSummary near, ChainSummary far) {
    return {std::min(near.hold, far.hold), std::max(near.goal, std::min(near.hold, far.goal))};
  }
};

/// For a sequence: for each i < j, the best margin with which the steps from i to before j occur
/// in order.
struct SequenceSummary {
  std::size_t steps = 0;
  std::vector<double> best{};

  [[nodiscard]] double& at(std::size_t i, std::size_t j) { return best[i * steps + j - 1]; }
  [[nodiscard]] double at(std::size_t i, std::size_t j) const {
    return i == j ? infinite : best[i * steps + j - 1];
  }

  friend SequenceSummary then(const SequenceSummary& near, const SequenceSummary& far) {
    SequenceSummary sum = near.steps == 0 ? far : near;
    for (std::size_t i = 0; i < lesser(near.steps, far.steps); ++i) {
      for (std::size_t j = i + 1; j <= sum.steps; ++j) {
        for (std::size_t k = i; k < j; ++k)
          sum.at(i, j) = std::max(sum.at(i, j), std::min(near.at(i, k), far.at(k, j)));
      }
    }
    return sum;
  }
};

/// A queue of positions, and the summary of a part of it whose ends only move forwards.
///
/// It is a queue of two stacks. The entries from `begin` to `middle` each sum up the rest of that
/// stretch, and `newer` sums up those from there to `end`. When the first stack runs out, the
/// second becomes it, so each entry is combined twice.
template <Summary S>
class SlidingFold {
 public:
  struct Entry {
    Cell at = 0;
    S summary{};
  };

  /// Towards the `past`, later entries are nearer.
  explicit SlidingFold(bool past) : past_{past} {}

  std::vector<Entry> entries;

  [[nodiscard]] std::size_t begin() const { return begin_; }
  [[nodiscard]] std::size_t end() const { return end_; }

  [[nodiscard]] S sum() const {
    return begin_ < middle_ ? in_order(entries[begin_].summary, newer_) : newer_;
  }

  void take_next() {
    TIMON_ASSERT(end_ < entries.size());
    newer_ = in_order(newer_, entries[end_++].summary);
  }

  /// Lets the part begin one entry later, even if it is empty.
  void drop_first() {
    if (begin_ == middle_) [[unlikely]]
      turn();
    ++begin_;
    TIMON_ASSERT(begin_ <= middle_ && middle_ <= end_ && end_ <= entries.size());
  }

  /// For a part that never loses an entry: keeps the sum of all, but only the last one itself.
  void keep_only_sum() { begin_ = middle_ = greater<std::size_t>(end_, 1) - 1; }

  /// Removes the entries before `needed` and before the part, if they are many. Returns how many.
  std::size_t compact(std::size_t needed) {
    needed = lesser(needed, begin_);
    if (2 * needed < entries.size()) return 0;
    entries.erase(entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(needed));
    begin_ -= needed;
    middle_ -= needed;
    end_ -= needed;
    return needed;
  }

 private:
  [[nodiscard]] S in_order(const S& earlier, const S& later) const {
    return past_ ? then(later, earlier) : then(earlier, later);
  }

  void turn() {
    end_ = greater(end_, begin_ + 1);
    for (std::size_t k = end_ - 1; k-- > begin_ + 1;)
      entries[k].summary = in_order(entries[k].summary, entries[k + 1].summary);
    middle_ = end_;
    newer_ = {};
  }

  std::size_t begin_ = 0;
  std::size_t middle_ = 0;
  std::size_t end_ = 0;
  S newer_{};
  bool past_;
};

}  // namespace timon::detail::margin
