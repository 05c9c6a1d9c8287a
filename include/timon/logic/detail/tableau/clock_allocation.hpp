#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/logic/detail/circuit/circuit.hpp"

namespace timon::detail {

/// What a temporal literal owns in the automaton.
struct Resources {
  bool used = false;
  bool once = false;  ///< No run raises it at more than one event.
  Id capacity = 1;    ///< Its most groups of obligations, or its stages.
  Id clocks_per_group = 0;
  std::uint8_t first_clock = 0;
  std::uint64_t acceptance = 0;  ///< Its bit of `Edge::postponed`, if it needs one.
};

/// Decides, before any location is built, what each operator needs.
class ClockAllocation {
 public:
  [[gnu::cold]] constexpr ClockAllocation(const Circuit& circuit, const Syntax& syntax,
                                          Literal root, bool divergence, Automaton& automaton,
                                          Budget& budget)
      : circuit_{circuit}, syntax_{syntax}, resources_(circuit.literal_count()) {
    resources_[root].used = true;
    for (Literal literal = root + 1; literal-- > 0;) {
      if (!resources_[literal].used) continue;
      resources_[owner(literal)].used = true;
      for (std::size_t k = 0; k < circuit.gate(literal).operands.size(); ++k) {
        resources_[circuit.operand(literal, k)].used = true;
      }
    }
    for (Literal literal = 0; literal <= root && automaton.error.code == Errc::none; ++literal) {
      if (!resources_[literal].used || owner(literal) != literal) continue;
      const Gate& gate = circuit.gate(literal);
      if (gate.kind == GateKind::until && gate.span.has_lower()) {
        budget.spend(10 * std::size_t{root});
        resources_[literal].once = raises(root, literal) < 2;
      }
      if (gate.is_future() || gate.is_past()) allot(literal, divergence, automaton);
    }
  }

  constexpr const Resources& operator[](Literal literal) const { return resources_[literal]; }

  /// A past operator over past operands is known exactly, so it and its negation share one record.
  [[nodiscard]] constexpr Literal owner(Literal literal) const {
    const Gate& gate = circuit_.gate(literal);
    return gate.is_past() && !gate.has_future ? literal & ~1U : literal;
  }

  /// The sub-formula that `literal` stands for, in few characters.
  [[nodiscard]] constexpr Text describe(Literal literal, std::size_t length) const {
    const Gate& gate = circuit_.gate(literal);
    const bool opposite = gate.is_future() && is_negated(literal) != gate.term_negates;
    return concat({opposite ? "not " : "", term_text(syntax_, gate.term, length)});
  }

 private:
  /// At how many events, 0, 1 or more, a run can raise `target`.
  [[nodiscard]] constexpr Id raises(Literal root, Literal target) const {
    Vector<Id> times(root + 1);
    times[target] = 1;
    for (Literal literal = (target | 1U) + 1; literal <= root; ++literal) {
      const Gate& gate = circuit_.gate(literal);
      const bool either = gate.kind == GateKind::conjunction && is_negated(literal);
      for (std::size_t k = 0; k < gate.operands.size(); ++k) {
        const Id below = times[circuit_.operand(literal, k)] * (repeats(literal, k) ? 2 : 1);
        times[literal] =
            lesser<Id>(2, either ? greater(times[literal], below) : times[literal] + below);
      }
    }
    return times[root];
  }

  /// Whether raising `literal` once can raise its operand `index` more than once.
  [[nodiscard]] constexpr bool repeats(Literal literal, std::size_t index) const {
    const Gate& gate = circuit_.gate(literal);
    if (gate.kind == GateKind::until) return (index == 0) != is_negated(literal);
    return gate.is_past() || (gate.kind == GateKind::sequence && is_negated(literal));
  }

  /// How many groups an `until` or `since` may need at once. Windows that leave holes lie more
  /// than their width apart, and so do the clusters of goals that serve different groups.
  static constexpr Time groups(const Span& span, bool seeks_goal, bool divergence) {
    const Time fairness = seeks_goal && span.has_lower() && !divergence ? 2 : 1;
    if (!span.two_sided()) return fairness;
    return greater(fairness, (span.upper + span.width() - 1) / span.width());
  }

  [[gnu::cold]] constexpr void allot(Literal literal, bool divergence, Automaton& automaton) {
    const Gate& gate = circuit_.gate(literal);
    Resources& own = resources_[literal];
    const bool chain = gate.kind == GateKind::until || gate.kind == GateKind::since;
    const bool seeks = !is_negated(literal) && gate.is_future() && gate.kind != GateKind::next;
    const bool repeated = chain && !own.once;
    if (repeated && gate.span.two_sided() && gate.span.width() == 0) {
      return automaton.refuse(singular(gate));
    }
    const Time capacity = repeated ? groups(gate.span, seeks, divergence)
                                   : static_cast<Time>(chain ? 1 : gate.operands.size());
    own.clocks_per_group = !gate.span.timed() ? 0 : repeated && gate.span.two_sided() ? 2 : 1;
    if (capacity * own.clocks_per_group > max_clocks - count(automaton.clocks)) {
      return automaton.refuse(too_many_clocks(gate, capacity * own.clocks_per_group));
    }
    own.capacity = static_cast<Id>(capacity);
    own.first_clock = static_cast<std::uint8_t>(automaton.clocks.size() + 1);
    for (Id k = 0; k < own.capacity * own.clocks_per_group; ++k) {
      automaton.add_clock(concat({"x", digits(automaton.clocks.size() + 1)}));
    }
    // If time diverges, a deadline forces its goal, and no acceptance set is needed.
    if (seeks && !(divergence && gate.span.has_upper())) {
      own.acceptance = std::uint64_t{1} << automaton.add_acceptance_sets(1);
    }
  }

  [[nodiscard]] constexpr Error singular(const Gate& gate) const {
    return fail(Errc::unsupported,
                {"'", term_text(syntax_, gate.term), "' has the singular interval ",
                 syntax_.terms[gate.term].bounds.text(),
                 " and is needed at many events, which no finite number of clocks can follow; "
                 "widen the interval"});
  }

  [[nodiscard]] constexpr Error too_many_clocks(const Gate& gate, Time needed) const {
    return fail(Errc::limit, {"'", term_text(syntax_, gate.term), "' needs ", signed_digits(needed),
                              " more clocks, which exceeds the limit of ", digits(max_clocks),
                              "; widen its interval or split the formula"});
  }

  const Circuit& circuit_;
  const Syntax& syntax_;
  Vector<Resources> resources_;
};

}  // namespace timon::detail
