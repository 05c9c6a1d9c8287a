#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/margin/windows.hpp"

namespace timon::detail::margin {

/// Works out the least margin of each node of a program, a batch of inputs at a time. Each node
/// runs one short loop over what its operands have newly settled.
class Network {
  using Kind = Node::Op;

 public:
  explicit Network(monotone::SharedProgram program) : program_{std::move(program)} {
    for (const Node& node : program_->nodes) {
      parts_.push_back({ChainWindow{node.window.past}, SequenceWindow{node.window.past}});
      parts_.back().waiting.resize(node.operands.size());
    }
  }

  [[nodiscard]] const monotone::Program& program() const { return *program_; }
  /// The greatest value that a root has had.
  [[nodiscard]] double best(std::size_t root) const { return best_[root]; }

  /// Takes rows at the cells `stamps`. `margins` has `width` numbers for each, one for each
  /// proposition. With held values, the stamps ascend strictly and lie before the frontier.
  void run(const std::vector<Cell>& stamps, const double* margins, std::size_t width,
           Frontier frontier) {
    TIMON_ASSERT(frontier.next >= known_ && std::ranges::is_sorted(stamps));
    TIMON_ASSERT(stamps.empty() || (known_ <= stamps.front() && stamps.back() <= frontier.next));
    for (std::size_t id = 0; id < parts_.size(); ++id) {
      const Node& node = program_->nodes[id];
      Part& part = parts_[id];
      part.out.clear();
      if (node.op == Kind::literal) {
        const double sign = node.dual ? -1 : 1;
        part.out.resize(stamps.size());
        for (std::size_t k = 0; k < stamps.size(); ++k)
          part.out[k] = {stamps[k], sign * margins[k * width + node.name]};
      }
      node.operands.empty() ? finish_leaf(node, part, stamps, frontier)
                            : operate(node, part, frontier.is_end);
    }
    for (std::size_t root = 0; root < best_.size(); ++root) {
      for (const Sample& sample : parts_[program_->roots[root]].out)
        best_[root] = std::max(best_[root], sample.value);
    }
    started_ |= !stamps.empty();
    known_ = frontier.next;
  }

  /// About how much memory is taken by what is pending.
  [[nodiscard]] std::size_t bytes() const {
    std::size_t sum = 0;
    for (const Part& part : parts_) {
      const std::size_t steps = part.waiting.size();
      sum += 24 * part.chain.size() + (56 + 8 * steps * steps) * part.sequence.size();
      for (const Waiting& queue : part.waiting) sum += sizeof(Sample) * queue.samples.size();
    }
    return 2 * sum;
  }

  /// Moves all cells back as far as what is pending allows, and returns how far.
  [[gnu::cold]] Cell move_back() {
    Cell shift = known_;
    for (std::size_t id = 0; id < parts_.size(); ++id)
      shift = lesser(shift, parts_[id].next - program_->nodes[id].window.look_back());
    shift = greater<Cell>(shift / monotone::cells_per_tick - 2, 0) * monotone::cells_per_tick;
    for (Part& part : parts_) {
      part.chain.move_back(shift);
      part.sequence.move_back(shift);
      part.neighbour.move_back(shift);
      part.next -= shift;
      for (Waiting& queue : part.waiting) {
        for (Sample& sample : queue.samples) sample.at -= shift;
      }
    }
    known_ -= shift;
    return shift;
  }

 private:
  using ChainWindow = SlidingWindow<ChainSummary>;
  using SequenceWindow = SlidingWindow<SequenceSummary>;

  /// The values of an operand that is ahead of another.
  struct Waiting {
    std::vector<Sample> samples{};
    std::size_t taken = 0;
    double current = 0;  ///< With held values, the last that was taken.

    [[nodiscard]] std::size_t left() const { return samples.size() - taken; }
    void refill(const std::vector<Sample>& more) {
      if (2 * taken >= samples.size())
        samples.erase(samples.begin(),
                      samples.begin() + static_cast<std::ptrdiff_t>(std::exchange(taken, 0)));
      samples.insert(samples.end(), more.begin(), more.end());
    }
  };

  struct Part {
    ChainWindow chain;
    SequenceWindow sequence;
    Neighbour neighbour{};
    std::vector<Waiting> waiting{};
    std::vector<Sample> out{};  ///< What the last batch has settled.
    Cell next = 0;              ///< As in `Frontier`.
  };

  /// At the end, held literals are at their least for all time to come.
  void finish_leaf(const Node& node, Part& part, const std::vector<Cell>& stamps,
                   Frontier frontier) const {
    const double usual = node.op == Kind::truth ? infinite : -infinite;
    part.next = frontier.next;
    if (!program_->dense) {
      for (std::size_t k = 0; k < stamps.size() && node.op != Kind::literal; ++k)
        put(part.out, stamps[k], node.op == Kind::first && k == 0 && !started_ ? infinite : usual);
      return;
    }
    if (node.op == Kind::literal && frontier.is_end) put(part.out, frontier.next, usual);
    if (node.op != Kind::literal && known_ == 0 && (frontier.next != 0 || frontier.is_end)) {
      if (node.op == Kind::first) put(part.out, 0, infinite);
      put(part.out, node.op == Kind::first ? 1 : 0, usual);
    }

    if (frontier.is_end) part.next = monotone::last_cell;
  }

  void operate(const Node& node, Part& part, bool is_end) {
    Frontier frontier{monotone::last_cell, is_end};
    for (const Id operand : node.operands)
      frontier.next = lesser(frontier.next, parts_[operand].next);
    const std::vector<Sample>& in = parts_[node.operands[0]].out;
    part.next = frontier.next;
    switch (node.op) {
      case Kind::both:
        return pair_up(node, part,
                       [&](Cell at, double a, double b) { put(part.out, at, std::min(a, b)); });
      case Kind::either:
        return pair_up(node, part,
                       [&](Cell at, double a, double b) { put(part.out, at, std::max(a, b)); });
      case Kind::step:
        part.next = part.neighbour.take(node, in, frontier, part.out);
        return;
      case Kind::sequence:
        line_up(node, part);
        return slide(node, part.sequence, part, frontier);
      case Kind::chain:
        pair_up(node, part,
                [&](Cell at, double hold, double goal) { part.chain.add(at, {hold, goal}); });
        break;
      case Kind::all:
        for (const Sample& sample : in) part.chain.add(sample.at, {sample.value, -infinite});
        break;
      default:
        for (const Sample& sample : in) part.chain.add(sample.at, {infinite, sample.value});
    }
    slide(node, part.chain, part, frontier);
  }

  template <Summary S>
  void slide(const Node& node, SlidingWindow<S>& window, Part& part, Frontier frontier) const {
    if constexpr (std::same_as<S, ChainSummary>) {
      if (program_->dense) return void(part.next = window.slide(node, frontier, part.out));
    }
    part.next = node.window.past ? window.look_back(node, frontier, part.out)
                                 : window.look_ahead(node, frontier, part.out);
  }

  /// Gives `take` the values of both operands at each position before `part.next` where either has
  /// a sample.
  void pair_up(const Node& node, Part& part, std::invocable<Cell, double, double> auto take) {
    Waiting& a = part.waiting[0];
    Waiting& b = part.waiting[1];
    a.refill(parts_[node.operands[0]].out);
    b.refill(parts_[node.operands[1]].out);
    if (!program_->dense) {
      const std::size_t pairs = lesser(a.left(), b.left());
      const Sample* const left = a.samples.data() + a.taken;
      const Sample* const right = b.samples.data() + b.taken;
      for (std::size_t k = 0; k < pairs; ++k) take(left[k].at, left[k].value, right[k].value);
      a.taken += pairs;
      b.taken += pairs;
      return;
    }
    const auto start = [&](const Waiting& side) {
      return side.left() == 0 ? part.next : side.samples[side.taken].at;
    };
    for (Cell at = 0; (at = lesser(start(a), start(b))) < part.next;) {
      if (start(a) == at) a.current = a.samples[a.taken++].value;
      if (start(b) == at) b.current = b.samples[b.taken++].value;
      take(at, a.current, b.current);
    }
  }

  /// The same for the steps of a sequence.
  void line_up(const Node& node, Part& part) {
    const std::size_t steps = node.operands.size();
    std::size_t events = SIZE_MAX;
    for (std::size_t k = 0; k < steps; ++k) {
      part.waiting[k].refill(parts_[node.operands[k]].out);
      events = lesser(events, part.waiting[k].left());
    }
    SequenceSummary event{steps, std::vector<double>(steps * steps, -infinite)};
    for (Cell at = 0; events-- > 0; part.sequence.add(at, event)) {
      for (std::size_t k = 0; k < steps; ++k) {
        const Sample& sample = part.waiting[k].samples[part.waiting[k].taken++];
        event.at(k, k + 1) = node.dual ? -sample.value : sample.value;
        at = sample.at;
      }
    }
  }

  monotone::SharedProgram program_;
  std::vector<Part> parts_;
  std::array<double, 2> best_{-infinite, -infinite};
  Cell known_ = 0;
  bool started_ = false;
};

}  // namespace timon::detail::margin
