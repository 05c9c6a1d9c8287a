#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/codegen/detail/sequential/network.hpp"

// The nodes of a direct program on samples that keep a period, in a form that a network can follow.
//
// Each rewriting keeps not only *whether* a node is proved at a position but also *when*: at the
// sample at which the direct engine proves it. So verdicts fall at the same samples.
namespace timon::detail::sequential {

/// A fact that is proved either exactly `delay` samples after its position, or never. The wire is
/// true at the sample that proves it.
struct Prompt {
  Wire wire = low;
  Time delay = 0;
};

/// Something to prove at a position. A goal never waits for two things that come at times of their
/// own, so whoever waits for it needs to remember only the newest of equal requests.
struct Goal {
  enum class Op : std::uint8_t {
    prompt,    ///< `test`. If `operand` is set, that is the same goal in a form that needs no ring.
    lasting,   ///< `test` holds at all `offsets`, which silence has closed.
    guarded,   ///< `test`, and the `operand`.
    either,    ///< The `operand` or the `other`.
    some,      ///< The `operand` at one of the `offsets`.
    until,     ///< `test` holds up to a position at which the `operand` does.
    sequence,  ///< The `steps` hold in turn within the `offsets`.
  };

  Op op = Op::prompt;
  Prompt test{};
  Id operand = no_id;
  Id other = no_id;
  Offsets offsets{};
  Vector<Wire> steps{};
};

/// Makes a goal for each node that has one. `no_id` stands for none, and passes through all
/// methods.
class GoalWriter {
  using Op = Goal::Op;
  using Node = direct::Node;

 public:
  /// `network` must outlive this.
  [[gnu::cold]] GoalWriter(Network& network, const direct::Program& program, Time period)
      : network_{network},
        period_{period},
        gates_{gate_wires(network, program, period)},
        most_goals_{1000 + 20 * program.nodes.size()} {
    for (const Node& node : program.nodes) of_nodes_.push_back(goal_of(node));
  }

  const Goal& operator[](Id goal) const { return goals_[goal]; }
  [[nodiscard]] Id of_node(Id node) const { return of_nodes_[node]; }

 private:
  [[nodiscard]] bool is(Id goal, Op op) const { return goal != no_id && goals_[goal].op == op; }
  [[nodiscard]] Prompt test_of(Id goal) const { return goals_[goal].test; }
  [[nodiscard]] bool is_known_sooner(Id goal, Id other) const {
    return is(goal, Op::prompt) &&
           (!is(other, Op::prompt) || test_of(goal).delay < test_of(other).delay);
  }
  /// The wire of `test` for a longer `delay`.
  Wire at(Prompt test, Time delay) { return network_.delay(test.wire, delay - test.delay); }

  [[gnu::noinline]] Id add(Goal goal) {
    // Sums of a few delays must not overflow.
    const bool is_far = greater(goal.test.delay, goal.offsets.first) > max_bound ||
                        (goal.offsets.last != forever && goal.offsets.last > max_bound);
    if (goals_.size() >= most_goals_ || is_far) return no_id;
    goals_.push_back(std::move(goal));
    return count(goals_) - 1;
  }
  Id prompt(Wire wire, Time delay, Id without_ring = no_id) {
    return add({Op::prompt, {wire, delay}, without_ring});
  }

  Id goal_of(const Node& node) {
    Vector<Id> operands;
    for (const Id operand : node.operands) {
      if (of_nodes_[operand] == no_id) return no_id;
      operands.push_back(of_nodes_[operand]);
    }
    const Offsets window = Offsets::of(node.window, period_);
    if (node.past || (operands.size() > 1 && node.op >= Node::Op::some))
      return sequence(node, operands, window);
    switch (node.op) {
      case Node::Op::both:
        return both(operands[0], operands[1]);
      case Node::Op::either:
        return either(operands[0], operands[1]);
      case Node::Op::step:
        return some({1, 1}, operands[0]);
      case Node::Op::chain:
        return operands.size() == 1 ? some({}, operands[0]) : until(operands[1], operands[0]);
      case Node::Op::some:
        return some(window, operands[0]);
      case Node::Op::all:
        return all(window, operands[0]);
      case Node::Op::expiry:
        return prompt(
            network_.both(network_.after(window.last + 1), !network_.after(window.last + 2)), 1);
      case Node::Op::input:
        break;
    }
    return prompt(gates_[node.source], 0);
  }

  Id guarded(Prompt test, Id operand) {
    return operand == no_id ? no_id : add({Op::guarded, test, operand});
  }

  Id both(Id a, Id b) {
    if (a == no_id || b == no_id || goals_.size() >= most_goals_) return no_id;
    if (is_known_sooner(b, a)) std::swap(a, b);
    if (is(a, Op::prompt)) {
      const Id in_turn = guarded(test_of(a), b);
      if (!is(b, Op::prompt)) return in_turn;
      const Prompt later = test_of(b);
      return prompt(network_.both(at(test_of(a), later.delay), later.wire), later.delay, in_turn);
    }
    if (!is(a, Op::guarded) && !is(a, Op::either)) std::swap(a, b);
    const Goal split = goals_[a];
    if (split.op == Op::guarded) return guarded(split.test, both(split.operand, b));
    if (split.op != Op::either) return no_id;
    const Id first = both(split.operand, b);
    return first == no_id ? no_id : either(first, both(split.other, b));
  }

  Id either(Id a, Id b) {
    if (a == no_id || b == no_id) return no_id;
    if (is_known_sooner(b, a)) std::swap(a, b);
    if (is(a, Op::prompt) && test_of(a).wire == low) return b;
    const Id apart = add({Op::either, {}, a, b});
    if (!is(b, Op::prompt) || test_of(a).delay != test_of(b).delay) return apart;
    return prompt(network_.either(test_of(a).wire, test_of(b).wire), test_of(a).delay, apart);
  }

  Id some(Offsets window, Id operand) {
    if (operand == no_id || window.size() == 0) return operand == no_id ? no_id : prompt(low, 0);
    const Goal inner = goals_[operand];
    if (inner.op == Op::prompt && inner.test.wire == low) return operand;
    if (inner.op == Op::some) {
      const bool ends = window.last != forever && inner.offsets.last != forever;
      return some(
          {window.first + inner.offsets.first, ends ? window.last + inner.offsets.last : forever},
          inner.operand);
    }
    const Id later = add({Op::some, {}, operand, no_id, window});
    if (inner.op != Op::prompt || window.size() != 1) return later;
    return prompt(inner.test.wire, inner.test.delay + window.first, later);
  }

  Id until(Id hold, Id goal) {
    if (!is(hold, Op::prompt) || goal == no_id) return no_id;
    return is(goal, Op::prompt) && test_of(goal).wire == low
               ? goal
               : add({Op::until, test_of(hold), goal});
  }

  /// A window ahead is closed by the first sample beyond it.
  Id all(Offsets window, Id operand) {
    if (window.last == forever) return no_id;
    if (window.size() == 0) return prompt(high, window.last + 1);
    if (!is(operand, Op::prompt))
      return guarded({high, window.last + 1}, all_served(window, operand));
    const Prompt test = test_of(operand);
    const Time lag = test.delay == 0 ? 1 : 0;
    return prompt(network_.delay(network_.streak(test.wire, window.size()), lag),
                  window.last + test.delay + lag, add({Op::lasting, test, no_id, no_id, window}));
  }

  /// `G[l,u] (excuse || F[a,b] x)`, but for the closing of its window; the excuse may be missing.
  ///
  /// A position is *settled* b later, and is then good or bad for ever. The last one needs an x
  /// from u + a on, and the first such x serves every position that is not yet settled. So all hold
  /// if that x comes by l + b, when none is settled, or if all that were settled until it came are
  /// good. They also hold, without such an x, if by u + a each is served or excused.
  Id all_served(Offsets window, Id operand) {
    const bool has_excuse = is(operand, Op::either) && is(goals_[operand].operand, Op::prompt);
    const Prompt excuse = has_excuse ? test_of(goals_[operand].operand) : Prompt{};
    Id served = has_excuse ? goals_[operand].other : operand;
    const Offsets reach = is(served, Op::some) ? goals_[served].offsets : Offsets{0, 0};
    if (is(served, Op::some)) served = goals_[served].operand;
    if (!is(served, Op::prompt) || reach.last == forever) return no_id;
    const Prompt x = test_of(served);
    // An excuse that is known before x could prove the window at yet another sample.
    const Time known = x.delay + reach.first;
    if (has_excuse && (excuse.delay > known || (excuse.delay < known && known > 1))) return no_id;

    const Wire is_served = network_.recent(high, x.wire, reach.size());
    const Wire good = network_.either(is_served, at(excuse, x.delay + reach.last));
    const Time last_starts = window.last + reach.first;
    const Time first_settles = window.first + reach.last;
    const auto good_until = [&](Time offset) {
      return network_.streak(good, greater<Time>(offset - first_settles + 1, 0));
    };
    const Time start = greater(last_starts, first_settles);
    const Id awaited = guarded({good_until(start), x.delay}, until(prompt(good, x.delay), served));
    const Id with_x =
        either(some({last_starts, first_settles}, served), some({start, start}, awaited));
    if (!has_excuse) return with_x;
    const Wire is_open =
        network_.recent(!x.wire, network_.both(!x.wire, !at(excuse, known)), window.size());
    return either(prompt(network_.both(good_until(last_starts), !is_open), window.last + known),
                  with_x);
  }

  /// `Fn`, `On` and their duals over gates. No other node that looks back has a goal.
  Id sequence(const Node& node, const Vector<Id>& operands, Offsets window) {
    if (node.op < Node::Op::some || window.first != 1 || window.last == forever) return no_id;
    const bool is_all = node.op == Node::Op::all;
    Vector<Wire> steps;
    for (std::size_t k = 0; k < operands.size(); ++k) {
      const Id step = operands[node.past ? operands.size() - 1 - k : k];
      if (!is(step, Op::prompt) || test_of(step).delay != 0) return no_id;
      steps.push_back(is_all ? !test_of(step).wire : test_of(step).wire);
    }
    if (!is_all && !node.past) return add({.op = Op::sequence, .offsets = window, .steps = steps});
    const Wire matched = network_.delay(network_.sequence(steps, window.last), 1);
    return prompt(is_all ? !matched : matched, node.past ? 0 : window.last + 1);
  }

  Network& network_;
  Time period_;
  Vector<Wire> gates_;
  std::size_t most_goals_;
  Vector<Goal> goals_;
  Vector<Id> of_nodes_;
};

}  // namespace timon::detail::sequential
