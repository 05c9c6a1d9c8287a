#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/logic/detail/tableau/stages.hpp"
#include "timon/logic/detail/tableau/windows.hpp"

namespace timon::detail {

/// What one run asserts about the current event. Whatever can be known is looked up; a future
/// operator is guessed, and if it is claimed it is raised, so that later events must bear it out.
/// Declining a claim puts no demand on later events, so a word that satisfies the formula is
/// accepted by the run that claims exactly what is true.
class Claims {
 public:
  constexpr Claims(Circuit& circuit, const ClockAllocation& allocation, Branch& branch,
                   const Words& states)
      : circuit_{circuit}, allocation_{allocation}, branch_{branch}, states_{states} {}

  constexpr void begin() { marks_.assign(circuit_.literal_count(), Mark::open); }

  [[nodiscard]] constexpr bool raised(Literal literal) const {
    return marks_[literal] == Mark::holds;
  }

  /// Whether this run has `literal` true at the event.
  [[gnu::noinline]] constexpr bool claim(Literal literal) {
    if (marks_[literal] != Mark::open) return raised(literal);
    if (raised(negated(literal))) return false;
    const bool answer = decide(literal);
    if (answer && circuit_.gate(literal).is_future()) require(literal);
    marks_[literal] = answer ? Mark::holds : Mark::declined;
    return answer;
  }

  /// Abandons the run unless `literal` is true at the event.
  [[gnu::noinline]] constexpr void require(Literal literal) {
    if (raised(literal) || branch_.abandoned()) return;
    if (marks_[literal] == Mark::declined || raised(negated(literal))) return branch_.abandon();
    const Gate& gate = circuit_.gate(literal);
    if (gate.kind == GateKind::condition) {
      branch_.demand(circuit_.condition_of(literal));
    } else if (gate.is_past()) {
      if (!recall(literal)) branch_.abandon();
    } else if (gate.kind == GateKind::conjunction && is_negated(literal)) {
      require_one(literal);
    } else if (gate.kind == GateKind::conjunction) {
      for (const Literal operand : gate.operands) require(operand);
    }
    marks_[literal] = Mark::holds;
  }

  /// Whether the record of the past operator `literal` must count its operand `index` as true:
  /// if it is claimed or, under a negation, unless its opposite is.
  constexpr bool counts(Literal literal, std::size_t index) {
    return claim(circuit_.operand(literal, index)) != is_negated(literal);
  }

 private:
  enum class Mark : std::uint8_t { open, holds, declined };

  constexpr bool decide(Literal literal) {
    const Gate& gate = circuit_.gate(literal);
    if (gate.kind == GateKind::condition) return branch_.holds(circuit_.condition_of(literal));
    if (gate.is_past()) return recall(literal);
    if (gate.is_future()) return is_implied(literal) || branch_.guess();

    const bool any = is_negated(literal);
    std::size_t guesses = 0;
    for (std::size_t k = 0; k < gate.operands.size(); ++k) {
      if (!is_present(literal, k)) {
        ++guesses;
      } else if (claim(circuit_.operand(literal, k)) == any) {
        return any;
      }
    }
    // Claiming some conjuncts and then not the rest would raise obligations for nothing.
    if (!any && guesses > 1) {
      const bool all = branch_.guess();
      if (all) require(literal);
      return all;
    }
    for (std::size_t k = 0; k < gate.operands.size(); ++k) {
      if (claim(circuit_.operand(literal, k)) == any) return any;
    }
    return !any;
  }

  constexpr void require_one(Literal literal) {
    const std::size_t size = circuit_.gate(literal).operands.size();
    std::size_t last = size - 1;
    for (std::size_t k = 0; k < size; ++k) {
      if (raised(circuit_.operand(literal, k))) return;
      if (!is_present(literal, k)) last = k;
    }
    for (const bool present : {true, false}) {
      for (std::size_t k = 0; k < size; ++k) {
        if (k != last && is_present(literal, k) == present && claim(circuit_.operand(literal, k))) {
          return;
        }
      }
    }
    require(circuit_.operand(literal, last));
  }

  [[nodiscard]] constexpr bool is_present(Literal literal, std::size_t index) const {
    return circuit_.gate(circuit_.operand(literal, index)).present;
  }

  /// A `G` without bounds that is already pending holds at every later event.
  [[nodiscard]] constexpr bool is_implied(Literal literal) const {
    const Gate& gate = circuit_.gate(literal);
    return gate.kind == GateKind::until && is_negated(literal) && !gate.span.timed() &&
           gate.operands[0] == true_literal && states_[literal] != 0;
  }

  /// A past operator is strict, so its record before the event decides it.
  constexpr bool recall(Literal literal) {
    const Gate& gate = circuit_.gate(literal);
    const Literal owner = allocation_.owner(literal);
    const Resources& own = allocation_[owner];
    bool found = states_[owner] != 0;
    if (gate.kind == GateKind::since) {
      Groups groups{own, states_[owner]};
      found = in_window(groups, gate.span, branch_, is_negated(owner));
    } else if (gate.kind == GateKind::past_sequence) {
      Stages stages{own, states_[owner]};
      stages.drop_expired(gate.span, branch_, is_negated(owner));
      found = stages.occupied(stages.size() - 1);
    } else {
      found = found && within(gate.span, own.first_clock, branch_);
    }
    return found != is_negated(literal);
  }

  Circuit& circuit_;
  const ClockAllocation& allocation_;
  Branch& branch_;
  const Words& states_;
  Vector<Mark> marks_;
};

}  // namespace timon::detail
