#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/core/hash.hpp"
#include "timon/logic/detail/circuit/circuit.hpp"

namespace timon::detail {

/// Evaluates a formula on random periodic words. One word that satisfies it proves it satisfiable,
/// however large its automaton would be.
class WitnessSearch {
 public:
  struct Found {
    bool satisfying = false;
    bool violating = false;
  };

  WitnessSearch(const Circuit& circuit, std::size_t propositions)
      : circuit_{circuit}, bias_(propositions) {
    Time unit = 0;
    for (Literal literal = 0; literal < circuit.literal_count(); literal += 2) {
      const Span& span = circuit.gate(literal).span;
      for (const Time bound : {span.lower, span.has_upper() ? span.upper : 0}) {
        if (bound != 0) gaps_.push_back(bound);
        unit = common_divisor(unit, bound);
      }
    }
    unit_ = greater<Time>(unit, 1);
  }

  Found run(Literal root, Budget& budget) {
    constexpr int tries = 3000;
    Found found;
    for (int k = 0; k < tries && !(found.satisfying && found.violating); ++k) {
      if (!choose_word()) continue;
      evaluate(budget);
      if (budget.exhausted()) break;
      (holds(root, 0) ? found.satisfying : found.violating) = true;
    }
    return found;
  }

 private:
  static constexpr std::size_t max_length = 4000;

  std::size_t below(std::size_t end) {
    seed_ = mix(seed_, 1);
    return static_cast<std::size_t>((seed_ >> 16U) % end);
  }

  /// In halves of the bounds' common divisor, so that instants can fall between bounds.
  [[nodiscard]] Time halves(Time ticks) const { return 2 * (ticks / unit_); }

  Time random_gap() {
    if (gaps_.empty() || below(4) == 0) return static_cast<Time>(below(3));
    return lesser(halves(gaps_[below(gaps_.size())]) >> below(2), Time{1} << 40);
  }

  std::vector<bool> random_event() {
    std::vector<bool> event;
    Condition rest = circuit_.possible();
    for (Id variable = 0; variable < bias_.size(); ++variable) {
      bool value = below(4) < bias_[variable];
      if (const auto test = circuit_.conditions.test(rest); test.variable == variable) {
        if ((value ? test.if_true : test.if_false) == never) value = !value;
        rest = value ? test.if_true : test.if_false;
      }
      event.push_back(value);
    }
    return event;
  }

  /// Unrolls the loop until the past operators are periodic. False if that takes too long.
  bool choose_word() {
    const std::size_t common = below(8);
    for (std::size_t& bias : bias_) bias = common <= 4 && below(4) != 0 ? common : below(5);
    const std::size_t prefix = below(5);
    loop_ = 1 + below(6);
    const Time steady = below(2) == 0 ? random_gap() : -1;
    events_.clear();
    times_.assign(1, 0);
    for (std::size_t k = 0; k < prefix + loop_; ++k) {
      events_.push_back(random_event());
      times_.push_back(times_.back() + (steady >= 0 ? steady : random_gap()));
    }
    period_ = times_.back() - times_[prefix];
    times_.pop_back();
    if (period_ == 0) return false;
    Time loops = 0;
    for (Literal literal = 0; literal < circuit_.literal_count(); literal += 2) {
      const Gate& gate = circuit_.gate(literal);
      const Time memory = gate.span.has_upper() ? gate.span.upper : gate.span.lower;
      if (gate.is_past()) loops += halves(memory) / period_ + 3;
      if (loops > static_cast<Time>(max_length / loop_)) return false;
    }
    for (std::size_t k = 0; k < static_cast<std::size_t>(loops) * loop_; ++k) {
      times_.push_back(times_[times_.size() - loop_] + period_);
    }
    return true;
  }

  /// The position among the first `size` that has the same future as `position`.
  [[nodiscard]] std::size_t fold(std::size_t position, std::size_t size) const {
    return position < size ? position : size - loop_ + (position - size) % loop_;
  }
  [[nodiscard]] Time time(std::size_t position) const {
    const std::size_t folded = fold(position, times_.size());
    return times_[folded] + static_cast<Time>((position - folded) / loop_) * period_;
  }
  [[nodiscard]] bool holds(Literal literal, std::size_t position) const {
    const std::size_t size = times_.size();
    return values_[literal / 2 * size + fold(position, size)] != is_negated(literal);
  }

  void evaluate(Budget& budget) {
    values_.clear();
    for (Literal literal = 0; literal < circuit_.literal_count(); literal += 2) {
      for (std::size_t position = 0; position < times_.size() && !budget.exhausted(); ++position) {
        budget.spend(20);
        values_.push_back(value(circuit_.gate(literal), position, budget));
      }
    }
  }

  [[nodiscard]] bool value(const Gate& gate, std::size_t position, Budget& budget) const {
    if (gate.kind == GateKind::condition) {
      const std::vector<bool>& event = events_[fold(position, events_.size())];
      return circuit_.conditions.restrict(gate.condition, no_id, [&](Id p) { return event[p]; }) ==
             always;
    }
    if (gate.kind != GateKind::conjunction) return scan(gate, position, budget);
    for (const Literal operand : gate.operands) {
      if (!holds(operand, position)) return false;
    }
    return true;
  }

  /// Walks away from `from`, forwards or backwards, until the temporal `gate` is decided.
  [[nodiscard]] bool scan(const Gate& gate, std::size_t from, Budget& budget) const {
    const Span& span = gate.span;
    const bool is_sequence =
        gate.kind == GateKind::sequence || gate.kind == GateKind::past_sequence;
    const Time youngest = halves(span.lower) + static_cast<Time>(span.lower_open);
    const Time oldest =
        span.has_upper() ? halves(span.upper) - static_cast<Time>(span.upper_open) : end_of_time;
    std::size_t stage = 0;
    std::size_t steps_inside = 0;
    for (std::size_t at = from; (gate.is_future() || at > 0) && !budget.exhausted();) {
      budget.spend(20);
      at = gate.is_future() ? at + 1 : at - 1;
      const Time age = gate.is_future() ? time(at) - time(from) : time(from) - time(at);
      if (age > oldest) return false;
      const bool inside = age >= youngest;
      if (is_sequence) {
        stage += static_cast<std::size_t>(holds(gate.operands[stage], at));
        if (stage == gate.operands.size()) return true;
      } else if (inside && holds(gate.operands.back(), at)) {
        return true;
      } else if (gate.operands.size() == 1 || !holds(gate.operands[0], at)) {
        return false;
      }
      // By now the word only repeats itself.
      if (inside && ++steps_inside > times_.size() + loop_ * gate.operands.size()) return false;
    }
    return false;
  }

  const Circuit& circuit_;
  Words gaps_;
  Time unit_ = 1;
  std::uint64_t seed_ = 0;
  std::vector<std::size_t> bias_;  // For each proposition, in how many events of four it holds.
  std::vector<std::vector<bool>> events_;
  Words times_;
  std::size_t loop_ = 1;
  Time period_ = 0;
  std::vector<bool> values_;  // By gate, then by position.
};

}  // namespace timon::detail
