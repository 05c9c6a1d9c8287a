#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "timon/logic/detail/syntax/syntax.hpp"

// From a formula that is false down to the part that is to blame. A `Place` is the index of an
// entry of the log, or with held values a cell.
namespace timon::detail {

/// A sub-formula that must have the value `wanted` at a place.
template <std::integral Place>
struct DemandAt {
  Id term = 0;
  bool wanted = true;
  Place at = 0;
  bool conditional = false;  ///< Something at this place raised it.
};

/// A demand that has failed, or that is open.
template <std::integral Place>
struct FaultAt {
  DemandAt<Place> demand;
  std::optional<Place> offender{};  ///< Another place that makes it fail.
  std::vector<Place> causes{};      ///< The places whose own demands led to it.
  /// Where the values fell short in the end, however deep in the sub-formula that was.
  std::optional<Place> decisive{};
  bool timed_out = false;  ///< `decisive` is merely the last place that could have met it.
  bool certain = true;     ///< If it is open: the log surely has not met it yet.
};

using Demand = DemandAt<std::size_t>;
using Fault = FaultAt<std::size_t>;

/// The most open demands that a reason lists.
inline constexpr std::size_t most_open = 10;

/// What an operator asks for, given the value that it must have.
enum class Asks : std::uint8_t { opposite, all_parts, some_part, all_events, some_event, other };

/// Whether a temporal operator with that value needs its goal to occur, rather than to stay away.
constexpr bool seeks(Op op, bool wanted) { return is_dual(op) != wanted; }

/// An edge counts as one whole.
constexpr Asks asks(const Term& term, bool wanted) {
  const Op op = term.op;
  if (term.edging != Edging::none) return Asks::other;
  if (op == Op::negation) return Asks::opposite;
  if (op == Op::conjunction || op == Op::disjunction || op == Op::implication) {
    return (op == Op::conjunction) == wanted ? Asks::all_parts : Asks::some_part;
  }
  if (!is_prefix(op) || is_step(op)) return Asks::other;
  return seeks(op, wanted) ? Asks::some_event : Asks::all_events;
}

/// The operand of a temporal operator that can make it fail before its time is over.
constexpr Id spoiling_operand(const Term& term, bool wanted) {
  return seeks(term.op, wanted) ? term.operands.front() : term.operands.back();
}

/// What a demand on a Boolean operator asks of its operands.
template <std::integral Place>
std::vector<DemandAt<Place>> part_demands(const Syntax& syntax, const DemandAt<Place>& demand) {
  const Term& term = syntax.terms[demand.term];
  const bool conditional = demand.conditional || asks(term, demand.wanted) == Asks::some_part;
  std::vector<DemandAt<Place>> all;
  for (std::size_t k = 0; k < term.operands.size(); ++k)
    all.push_back({term.operands[k], demand.wanted != term.negates(k), demand.at, conditional});
  return all;
}

/// Tells what a log shows.
///
/// - `fails`: the log proves that the demand is not met.
/// - `is_standing`: it is the usual `G` around a requirement, which nothing raises.
/// - `has_tense`: the sub-formula speaks of other places.
/// - `spoiler`: the nearest place, maybe its own, at which the `spoiling_operand` makes it fail.
/// - `last_chance`: the last place that the log shows in its window, if that is bounded and ahead.
template <class J, class Place>
concept Judge = requires(const J& judge, const DemandAt<Place>& demand) {
  { judge.fails(demand) } -> std::same_as<bool>;
  { judge.is_standing(demand) } -> std::same_as<bool>;
  { judge.has_tense(demand.term) } -> std::same_as<bool>;
  { judge.spoiler(demand) } -> std::same_as<std::optional<Place>>;
  { judge.last_chance(demand) } -> std::same_as<std::optional<Place>>;
};

template <std::integral Place, Judge<Place> J>
class FaultSearch {
 public:
  /// Both must outlive this.
  FaultSearch(const Syntax& syntax, const J& judge) : syntax_{syntax}, judge_{judge} {}

  /// The formula fails at `first`.
  [[nodiscard]] FaultAt<Place> run(Place first) const {
    FaultAt<Place> fault{{syntax_.root(), true, first}};
    while (const auto deeper = failing_part(fault.demand)) {
      if (deeper->at != fault.demand.at && fault.demand.conditional)
        fault.causes.push_back(fault.demand.at);
      fault.demand = *deeper;
    }
    const std::optional<Place> spoiler = judge_.spoiler(fault.demand);
    if (spoiler && *spoiler != fault.demand.at) fault.offender = spoiler;
    find_decisive(fault);
    return fault;
  }

 private:
  /// Empty if no one part says more than the whole.
  [[nodiscard]] std::optional<DemandAt<Place>> failing_part(const DemandAt<Place>& demand) const {
    const Term& term = syntax_.terms[demand.term];
    const Asks kind = asks(term, demand.wanted);
    if (kind == Asks::other || kind == Asks::some_event) return std::nullopt;
    if (kind == Asks::all_events) {
      if (!judge_.has_tense(term.operands[0]) && !judge_.is_standing(demand)) return std::nullopt;
      const std::optional<Place> at = judge_.spoiler(demand);
      if (!at) return std::nullopt;
      return DemandAt<Place>{term.operands[0], demand.wanted, *at};
    }
    std::vector<DemandAt<Place>> failing = part_demands(syntax_, demand);
    std::erase_if(failing, [&](const auto& part) { return !judge_.fails(part); });
    if (failing.empty()) return std::nullopt;
    if (kind != Asks::some_part) return failing.front();
    if (term.op == Op::implication && judge_.has_tense(demand.term)) return failing.back();
    std::erase_if(failing, [&](const auto& part) { return !judge_.has_tense(part.term); });
    return failing.size() == 1 ? std::optional{failing.front()} : std::nullopt;
  }

  /// Goes on below the blamed part. `F[0,200] G[0,50] ok` fails at its last chance, where `ok` may
  /// well hold; it is the place that spoils the `G` from there that shows why.
  void find_decisive(FaultAt<Place>& fault) const {
    DemandAt<Place> demand = fault.demand;
    fault.timed_out = true;
    for (bool goes_on = true; goes_on;) {
      const Term& term = syntax_.terms[demand.term];
      const std::optional<Place> spoiler = judge_.spoiler(demand);
      const std::optional<Place> at = spoiler ? spoiler : judge_.last_chance(demand);
      if (!at) break;
      fault.timed_out &= spoiler ? *at == demand.at : seeks(term.op, demand.wanted);
      demand = {spoiler ? spoiling_operand(term, demand.wanted) : term.operands.back(),
                demand.wanted, *at};
      goes_on = !is_sequence(term.op) && judge_.fails(demand);
      while (const auto deeper = goes_on ? failing_part(demand) : std::nullopt) {
        fault.timed_out &= deeper->at == demand.at;
        demand = *deeper;
      }
    }
    if (demand.at != fault.demand.at) fault.decisive = demand.at;
  }

  const Syntax& syntax_;
  const J& judge_;
};

}  // namespace timon::detail
