#pragma once

#include <cstddef>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/margin/sliding_fold.hpp"
#include "timon/evaluate/detail/monotone/program.hpp"

// The temporal operators on margins. Each takes positions in order, and gives its own values in
// order as soon as they are final.
namespace timon::detail::margin {

using monotone::Node;
using monotone::Window;

/// The value at an event, or with held values from a cell on.
struct Sample {
  Cell at = 0;
  double value = 0;
};

/// Appends a sample, member by member. Copying one that was just made would stall the processor,
/// because a wide load cannot be served by two narrow stores.
[[gnu::always_inline]] inline void put(std::vector<Sample>& samples, Cell at, double value) {
  Sample& sample = samples.emplace_back();
  sample.at = at;
  sample.value = value;
}

/// How far the operands have come.
struct Frontier {
  Cell next = 0;        ///< No position that is still to come lies before this.
  bool is_end = false;  ///< The values that are still open are wanted too, at their least.
};

/// The value of the operator for what its window holds so far. The value `is_final` if no further
/// position can change it.
struct Reading {
  double value = 0;
  bool is_final = false;
  bool rises = true;  ///< Further positions can only raise it.
};

inline Reading reading(const Node& node, const ChainSummary& sum) {
  const bool is_all = node.op == Node::Op::all;
  return {is_all ? sum.hold : sum.goal, sum.hold <= sum.goal, !is_all};
}

/// The dual of a sequence is summed up with all signs turned.
inline Reading reading(const Node& node, const SequenceSummary& sum) {
  const double best = sum.steps == 0 ? -infinite : sum.at(0, sum.steps);
  return {node.dual ? -best : best, best == infinite, !node.dual};
}

template <Summary S>
class SlidingWindow {
 public:
  explicit SlidingWindow(bool past) : fold_{past} {}

  [[gnu::always_inline]] void add(Cell at, const S& summary) {
    TIMON_ASSERT(fold_.entries.empty() || fold_.entries.back().at <= at);
    auto& entry = fold_.entries.emplace_back();  // As in `put`.
    entry.at = at;
    entry.summary = summary;
  }
  [[nodiscard]] std::size_t size() const { return fold_.entries.size(); }

  /// Over events. These return the frontier of what they have given.
  Cell look_ahead(const Node& node, Frontier frontier, std::vector<Sample>& out) {
    const auto& entries = fold_.entries;
    const Window& window = node.window;
    const std::size_t size = entries.size();
    const Cell near = window.near.most();
    const Cell far = window.is_bounded() ? window.far.most() : monotone::last_cell;
    for (; asked_ < size; ++asked_) {
      const Cell at = entries[asked_].at;
      while (fold_.begin() < size && (fold_.begin() < asked_ + (window.strict ? 1 : 0) ||
                                      entries[fold_.begin()].at < at + near))
        fold_.drop_first();
      while (fold_.end() < size && entries[fold_.end()].at - at <= far) fold_.take_next();
      const Reading found = reading(node, fold_.sum());
      const bool is_final = fold_.end() < size || frontier.next - at > far || found.is_final;
      if (!is_final && !frontier.is_end) break;
      put(out, at, is_final || found.rises ? found.value : -infinite);
    }
    const Cell next = asked_ < size ? entries[asked_].at : frontier.next;
    asked_ -= fold_.compact(asked_);
    return next;
  }

  Cell look_back(const Node& node, Frontier frontier, std::vector<Sample>& out) {
    const auto& entries = fold_.entries;
    const Window& window = node.window;
    for (; asked_ < entries.size(); ++asked_) {
      const Cell at = entries[asked_].at;
      while (fold_.end() < asked_ + (window.strict ? 0 : 1) &&
             at - entries[fold_.end()].at >= window.near.most())
        fold_.take_next();
      while (window.is_bounded() && fold_.begin() < fold_.end() &&
             at - entries[fold_.begin()].at > window.far.most())
        fold_.drop_first();
      put(out, at, reading(node, fold_.sum()).value);
    }
    if (!window.is_bounded()) fold_.keep_only_sum();
    asked_ -= fold_.compact(asked_);
    return frontier.next;
  }

  /// Over cells, in either direction. An entry lasts until the next, and counts once however many
  /// of its cells are in the window, as `then(s, s)` is `s`. So the value changes only where an end
  /// of the window passes from one entry to the next.
  Cell slide(const Node& node, Frontier frontier, std::vector<Sample>& out) {
    const auto& entries = fold_.entries;
    const monotone::Offset low = node.window.low();
    const monotone::Offset high = node.window.high();
    const bool has_low = !node.window.past || node.window.is_bounded();
    const bool has_high = node.window.past || node.window.is_bounded();
    const auto start_of = [&](std::size_t k) {
      return k < entries.size() ? entries[k].at : frontier.next;
    };
    while (cell_ < frontier.next && low.from(cell_) < frontier.next) {
      while (has_low && start_of(fold_.begin() + 1) <= low.from(cell_)) fold_.drop_first();
      while (fold_.end() < entries.size() &&
             (!has_high || entries[fold_.end()].at <= high.from(cell_)))
        fold_.take_next();
      const Reading found = reading(node, fold_.sum());
      const bool is_whole = has_high && high.from(cell_) < frontier.next;
      if (!is_whole && (has_high || !(found.is_final || frontier.is_end))) break;
      if (found.value != last_) put(out, cell_, last_ = found.value);
      cell_ = frontier.next;
      if (has_low) cell_ = lesser(cell_, low.first_reaching(start_of(fold_.begin() + 1)));
      if (has_high) cell_ = lesser(cell_, high.first_reaching(start_of(fold_.end())));
    }
    if (!has_low) fold_.keep_only_sum();
    fold_.compact(entries.size());
    return cell_;
  }

  /// What is older than `shift` stays out of every window that is still to come.
  void move_back(Cell shift) {
    for (auto& entry : fold_.entries) entry.at = greater<Cell>(entry.at - shift, 0);
    cell_ = greater<Cell>(cell_ - shift, 0);
  }

 private:
  SlidingFold<S> fold_;
  std::size_t asked_ = 0;  // The entry of the next event to answer for.
  Cell cell_ = 0;          // The next cell to answer for.
  double last_ = no_value;
};

/// `X`, `Y` and their duals, over events.
class Neighbour {
 public:
  Cell take(const Node& node, const std::vector<Sample>& in, Frontier frontier,
            std::vector<Sample>& out) {
    const Window& window = node.window;
    const double without = node.dual ? infinite : -infinite;
    for (const Sample& sample : in) {
      const Cell distance = sample.at - last_.at;
      const bool fits = has_last_ && window.near.most() <= distance &&
                        (!window.is_bounded() || distance <= window.far.most());
      if (window.past) put(out, sample.at, fits ? last_.value : without);
      if (!window.past && has_last_) put(out, last_.at, fits ? sample.value : without);
      last_ = sample;
      has_last_ = true;
    }
    if (window.past || !has_last_) return frontier.next;
    const bool is_late = window.is_bounded() && frontier.next - last_.at > window.far.most();
    if (!is_late && !frontier.is_end) return last_.at;
    put(out, last_.at, is_late ? without : -infinite);
    has_last_ = false;
    return frontier.next;
  }

  void move_back(Cell shift) { last_.at = greater<Cell>(last_.at - shift, 0); }

 private:
  Sample last_;
  bool has_last_ = false;
};

}  // namespace timon::detail::margin
