#pragma once

#include <optional>
#include <vector>

#include "timon/logic/detail/circuit/foresight.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"
#include "timon/logic/detail/explain/fault.hpp"
#include "timon/logic/detail/explain/held_evaluation.hpp"
#include "timon/logic/detail/monotone/builder.hpp"

namespace timon::detail {

using HeldDemand = DemandAt<monotone::Cell>;
using HeldFault = FaultAt<monotone::Cell>;

/// `Blame` for held values. It finds instants, which need not be those of rows.
class HeldBlame {
  using Cell = monotone::Cell;

 public:
  /// Both must outlive this.
  HeldBlame(const direct::TimedFormula& formula, const HeldEvaluation& values)
      : formula_{formula},
        values_{values},
        foresight_{foresight_of(formula.syntax, [&](Id term) { return formula.spans[term]; })} {
    for (const Term& term : formula.syntax.terms) {
      bool temporal = is_temporal(term.op) && !is_step(term.op);
      for (const Id operand : term.operands) temporal |= has_tense_[operand];
      has_tense_.push_back(temporal);
    }
  }

  /// Empty unless the log proves the formula false.
  [[nodiscard]] std::optional<HeldFault> fault() const;

  /// The first demands that the log has raised and only later time can settle.
  [[nodiscard]] std::vector<HeldFault> open() const {
    std::vector<HeldFault> found;
    if (values_.known() != 0) collect({formula_.syntax.root()}, found);
    return found;
  }

  // As a `Judge`.
  [[nodiscard]] bool fails(const HeldDemand& demand) const {
    return values_.proved(demand.term, !demand.wanted).has(demand.at);
  }
  [[nodiscard]] bool has_tense(Id term) const { return has_tense_[term]; }

  [[nodiscard]] bool is_standing(const HeldDemand& demand) const {
    return !demand.conditional && is_future(term_of(demand).op) &&
           !formula_.spans[demand.term].timed();
  }

  [[nodiscard]] std::optional<Cell> spoiler(const HeldDemand& demand) const {
    const Term& term = term_of(demand);
    if (!is_infix(term.op) && asks(term, demand.wanted) != Asks::all_events) return std::nullopt;
    const held::Stretch cells = window(demand, seeks(term.op, demand.wanted));
    const auto runs =
        values_.proved(spoiling_operand(term, demand.wanted), !demand.wanted).meeting(cells);
    if (cells.empty() || runs.empty()) return std::nullopt;
    if (!is_past(term.op)) return (runs.front() & cells).from;
    // A failure mostly ends just before a row, where no tick is, so its start names it better.
    return (runs.back() & cells).from;
  }

  [[nodiscard]] std::optional<Cell> last_chance(const HeldDemand& demand) const {
    if (!is_future(term_of(demand).op) || !formula_.spans[demand.term].has_upper())
      return std::nullopt;
    const held::Stretch cells = window(demand);
    return cells.empty() ? std::nullopt : std::optional{cells.to};
  }

 private:
  [[nodiscard]] const Term& term_of(const HeldDemand& demand) const {
    return formula_.syntax.terms[demand.term];
  }

  /// The known cells of the demand's window, or `from_demand` all up to its far end.
  [[nodiscard]] held::Stretch window(const HeldDemand& demand, bool from_demand = false) const {
    const Term& term = term_of(demand);
    Span span = formula_.spans[demand.term];
    if (from_demand) span = {0, span.upper, false, span.upper_open};
    const monotone::Window cells = windows_.window(span, is_past(term.op), term.strict);
    held::Stretch stretch{cells.low().from(demand.at), cells.high().from(demand.at)};
    if (!cells.is_bounded())
      (cells.past ? stretch.from : stretch.to) = cells.past ? 0 : monotone::last_cell;
    return stretch & held::Stretch{0, values_.known() - 1};
  }

  /// The first cell at which the time that `term` speaks of may not be over.
  [[nodiscard]] Cell first_open(Id term) const {
    const std::optional<Time> ahead = foresight_[term];
    if (!ahead) return values_.known();
    return *ahead == end_of_time ? 0 : values_.known() - monotone::cells_per_tick * *ahead - 1;
  }

  void collect(const HeldDemand& demand, std::vector<HeldFault>& found) const {
    const bool is_met = values_.proved(demand.term, demand.wanted).has(demand.at);
    if (found.size() == most_open || is_met || fails(demand) || !has_tense(demand.term) ||
        demand.at < first_open(demand.term))
      return;
    const Asks kind = asks(term_of(demand), demand.wanted);
    if (kind == Asks::all_events && is_standing(demand)) {
      const Id operand = term_of(demand).operands[0];
      const Cell from = greater(window(demand).from, first_open(operand));
      const held::Stretch met = values_.proved(operand, demand.wanted).run_at(from);
      const Cell at = met.empty() ? from : met.to + 1;
      if (at < values_.known()) collect({operand, demand.wanted, at}, found);
      return;
    }
    if (kind > Asks::some_part) return found.push_back({demand});
    std::vector<HeldDemand> left = part_demands(formula_.syntax, demand);
    std::erase_if(left, [&](const HeldDemand& part) { return fails(part); });
    if (kind == Asks::some_part && left.size() > 1) return found.push_back({demand});
    for (const HeldDemand& part : left) collect(part, found);
  }

  const direct::TimedFormula& formula_;
  const HeldEvaluation& values_;
  std::vector<std::optional<Time>> foresight_;
  monotone::Builder windows_{monotone::Target::held_truth};
  std::vector<bool> has_tense_;  // An edge has none.
};

inline std::optional<HeldFault> HeldBlame::fault() const {
  if (values_.known() == 0 || !fails({formula_.syntax.root()})) return std::nullopt;
  HeldFault found = FaultSearch<Cell, HeldBlame>{formula_.syntax, *this}.run(0);
  // Several cells have one instant, and a reason cannot tell them apart.
  for (std::optional<Cell>* const other : {&found.offender, &found.decisive}) {
    if (*other && values_.instant_of(**other) == values_.instant_of(found.demand.at))
      other->reset();
  }
  return found;
}

}  // namespace timon::detail
