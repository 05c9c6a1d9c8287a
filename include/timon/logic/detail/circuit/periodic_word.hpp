#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/core/budget.hpp"
#include "timon/logic/detail/circuit/circuit.hpp"

namespace timon::detail {

/// An infinite word whose last `loop` events repeat for ever.
struct PeriodicWord {
  std::vector<std::vector<bool>> events{};
  std::vector<Time> gaps{};  ///< After each event, in `WordEvaluator::halves`.
  std::size_t loop = 1;
};

/// Evaluates the literals of a circuit on periodic words, however large their automata would be.
class WordEvaluator {
 public:
  /// It knows only the gates that `circuit` has by now.
  explicit WordEvaluator(const Circuit& circuit)
      : circuit_{circuit}, literals_{circuit.literal_count()} {
    Time unit = 0;
    for (Literal literal = 0; literal < literals_; literal += 2) {
      const Span& span = circuit.gate(literal).span;
      unit = common_divisor(common_divisor(unit, span.lower), span.has_upper() ? span.upper : 0);
    }
    unit_ = greater<Time>(unit, 1);
  }

  /// In halves of the bounds' common divisor, so that instants can fall between bounds.
  [[nodiscard]] Time halves(Time ticks) const { return 2 * (ticks / unit_); }

  /// Unrolls the loop until the past operators are periodic. False if that takes too long, or time
  /// stands still. `word` must stay as it is while it is evaluated.
  bool load(const PeriodicWord& word, Budget& budget) {
    word_ = &word;
    times_.assign(1, 0);
    for (const Time gap : word.gaps) times_.push_back(times_.back() + gap);
    period_ = times_.back() - times_[word.gaps.size() - word.loop];
    times_.pop_back();
    if (period_ == 0) return false;
    Time loops = 0;
    for (Literal literal = 0; literal < literals_; literal += 2) {
      const Gate& gate = circuit_.gate(literal);
      const Time memory = gate.span.has_upper() ? gate.span.upper : gate.span.lower;
      if (gate.is_past()) loops += halves(memory) / period_ + 3;
      if (gate.kind == GateKind::past_sequence) loops += count(gate.operands);
      if (loops > static_cast<Time>(max_length / word.loop)) return false;
    }
    for (std::size_t k = 0; k < static_cast<std::size_t>(loops) * word.loop; ++k) {
      times_.push_back(times_[times_.size() - word.loop] + period_);
    }
    values_.assign(literals_ / 2 * times_.size(), Known::nothing);
    budget.spend(literals_ + times_.size() + values_.size() / 8);
    return true;
  }

  /// At the first event. It means nothing once `budget` is exhausted.
  bool holds(Literal literal, Budget& budget) { return holds_at(literal, 0, budget); }

 private:
  static constexpr std::size_t max_length = 4000;
  enum class Known : std::uint8_t { nothing, fails, holds };

  /// The position among the first `size` that has the same future as `position`.
  [[nodiscard]] std::size_t fold(std::size_t position, std::size_t size) const {
    return position < size ? position : size - word_->loop + (position - size) % word_->loop;
  }
  [[nodiscard]] Time time(std::size_t position) const {
    const std::size_t folded = fold(position, times_.size());
    return times_[folded] + static_cast<Time>((position - folded) / word_->loop) * period_;
  }

  bool holds_at(Literal literal, std::size_t position, Budget& budget) {
    position = fold(position, times_.size());
    Known& known = values_[literal / 2 * times_.size() + position];
    if (known == Known::nothing) {
      budget.spend(20);
      known = value(circuit_.gate(literal), position, budget) ? Known::holds : Known::fails;
    }
    return (known == Known::holds) != is_negated(literal);
  }

  bool value(const Gate& gate, std::size_t position, Budget& budget) {
    if (gate.kind == GateKind::condition) {
      const std::vector<bool>& event = word_->events[fold(position, word_->events.size())];
      return circuit_.conditions.restrict(gate.condition, no_id, [&](Id p) { return event[p]; }) ==
             always;
    }
    if (gate.kind != GateKind::conjunction) return scan(gate, position, budget);
    for (const Literal operand : gate.operands) {
      if (!holds_at(operand, position, budget)) return false;
    }
    return true;
  }

  /// Walks away from `from`, forwards or backwards, until the temporal `gate` is decided.
  bool scan(const Gate& gate, std::size_t from, Budget& budget) {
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
        stage += static_cast<std::size_t>(holds_at(gate.operands[stage], at, budget));
        if (stage == gate.operands.size()) return true;
      } else if (inside && holds_at(gate.operands.back(), at, budget)) {
        return true;
      } else if (gate.operands.size() == 1 || !holds_at(gate.operands[0], at, budget)) {
        return false;
      }
      // By now the word only repeats itself.
      if (inside && ++steps_inside > times_.size() + word_->loop * gate.operands.size())
        return false;
    }
    return false;
  }

  const Circuit& circuit_;
  Id literals_;
  Time unit_ = 1;
  const PeriodicWord* word_ = nullptr;
  Words times_;
  Time period_ = 0;
  std::vector<Known> values_;  // By gate, then by position.
};

}  // namespace timon::detail
