#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "timon/logic/detail/circuit/foresight.hpp"
#include "timon/logic/detail/explain/evaluation.hpp"
#include "timon/logic/detail/explain/fault.hpp"

namespace timon::detail {

/// From the values of all sub-formulas at the entries of a log down to those that matter.
class Blame {
 public:
  /// All three must outlive this.
  Blame(const Syntax& syntax, const Recording& recording, const Evaluation& values)
      : syntax_{syntax},
        recording_{recording},
        values_{values},
        foresight_{foresight_of(syntax, [&](Id term) { return values.span(syntax.terms[term]); })} {
    for (const Term& term : syntax.terms) {
      bool temporal = is_temporal(term.op);
      for (const Id operand : term.operands) temporal |= has_tense_[operand];
      has_tense_.push_back(temporal);
    }
    while (!recording[first_].exists()) ++first_;
  }

  /// Empty unless the log proves the formula false.
  [[nodiscard]] std::optional<Fault> fault() const;

  /// The first demands that logged events have raised and only later ones can settle.
  [[nodiscard]] std::vector<Fault> open() {
    if (first_ != recording_.future()) collect({syntax_.root(), true, first_}, first_ == 0);
    return open_;
  }

  // As a `Judge`.
  [[nodiscard]] bool fails(const Demand& demand) const { return met(demand) == Truth::no; }
  [[nodiscard]] bool has_tense(Id term) const { return has_tense_[term]; }

  [[nodiscard]] bool is_standing(const Demand& demand) const {
    const Term& term = syntax_.terms[demand.term];
    return !demand.conditional && is_future(term.op) && !values_.span(term).timed();
  }

  [[nodiscard]] std::optional<std::size_t> spoiler(const Demand& demand) const {
    const Term& term = syntax_.terms[demand.term];
    std::optional<std::size_t> found;
    if (is_step(term.op)) {
      if (!recording_[demand.at].single()) return std::nullopt;
      if (term.op == Op::next) found = demand.at + 1;
      if (term.op == Op::previous && demand.at > 0) found = demand.at - 1;
    } else if (is_prefix(term.op) || is_infix(term.op)) {
      const Chain chain = values_.chain(term);
      found = seeks(term.op, demand.wanted) ? chain.sure_break(demand.at)
                                            : chain.sure_witness(demand.at);
    }
    const bool is_logged = found && *found < recording_.future() && recording_[*found].exists();
    return is_logged ? found : std::nullopt;
  }

  /// Only a single event has values to show.
  [[nodiscard]] std::optional<std::size_t> last_chance(const Demand& demand) const {
    const Term& term = syntax_.terms[demand.term];
    if (!is_future(term.op) || is_step(term.op)) return std::nullopt;
    const Span span = values_.span(term);
    if (!span.has_upper()) return std::nullopt;
    for (std::size_t index = recording_.future(); index-- > demand.at + 1;) {
      if (recording_[index].single() &&
          recording_.distance(demand.at, index).within(HalfTicks::of(span)))
        return index;
    }
    return term.strict || span.has_lower() ? std::nullopt : std::optional{demand.at};
  }

 private:
  /// Places in an operator's direction.
  struct Walked {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] Truth met(const Demand& demand) const {
    return demand.wanted ? values_(demand.term, demand.at) : !values_(demand.term, demand.at);
  }

  /// Unless `anchored`, the demand may really be on an earlier event that the log does not show.
  void collect(const Demand& demand, bool anchored = true) {
    if (open_.size() == most_open || met(demand) != Truth::unknown) return;
    if (is_over(demand)) return;
    const Asks kind = asks(syntax_.terms[demand.term], demand.wanted);
    const bool holds_later_too = kind == Asks::opposite || kind == Asks::all_parts ||
                                 (kind == Asks::all_events && is_standing(demand));
    if (!anchored && !holds_later_too) return;
    if (!visited_.emplace(demand.term, demand.wanted, demand.at).second) return;
    if (kind == Asks::all_events) return collect_events(demand);
    if (kind == Asks::some_event || kind == Asks::other) return list(demand);
    std::vector<Demand> left = part_demands(syntax_, demand);
    std::erase_if(left, [&](const Demand& part) { return fails(part); });
    if (kind == Asks::some_part && left.size() > 1) return list(demand);
    for (const Demand& part : left) collect(part, anchored);
  }

  void collect_events(const Demand& demand) {
    const Term& term = syntax_.terms[demand.term];
    if (is_future(term.op) && !is_standing(demand) && reaches_future(demand) &&
        !has_enough(demand)) {
      open_.push_back({demand});
    }
    if (foresight_[term.operands[0]]) walk_window(demand);
  }

  /// The windows of neighbouring events overlap, so it skips the stretch that the last call has
  /// collected. Otherwise nested windows would take quadratic time.
  void walk_window(const Demand& demand) {
    const Term& term = syntax_.terms[demand.term];
    const HalfTicks span = HalfTicks::of(values_.span(term));
    const Direction way = values_.way(term);
    const std::size_t from = way.index(demand.at);
    const auto distance = [&](std::size_t to) {
      return to == from ? HalfTicks{} : way.distance(from, to);
    };
    std::size_t to = from + (term.strict ? 1 : 0);
    for (std::size_t end = way.size(); to < end;) {
      const std::size_t middle = to + (end - to) / 2;
      distance(middle).least < span.least ? to = middle + 1 : end = middle;
    }
    Walked& known = walked_[{demand.term, demand.wanted}];
    const std::size_t begin = to;
    while (to < way.size() && open_.size() < most_open && distance(to).least <= span.most) {
      if (known.begin <= to && to < known.end) {
        to = known.end;
      } else if (!way[to].single()) {
        ++to;
      } else if (distance(to).within(span)) {
        collect({term.operands[0], demand.wanted, way.index(to++)});
      } else {
        break;  // It may lie beyond the window, and so may all after it.
      }
    }
    known = {begin, to};
  }

  [[nodiscard]] bool is_over(const Demand& demand) const {
    const std::optional<Time> ahead = foresight_[demand.term];
    return !ahead || (*ahead != end_of_time &&
                      recording_.distance(demand.at, recording_.future()).least > 2 * *ahead);
  }

  [[nodiscard]] bool reaches_future(const Demand& demand) const {
    const Span span = values_.span(syntax_.terms[demand.term]);
    return recording_.distance(demand.at, recording_.future()).meets(HalfTicks::of(span));
  }

  void list(const Demand& demand) {
    const Term& term = syntax_.terms[demand.term];
    bool nested = false;
    for (const Id operand : term.operands) nested |= foresight_[operand].has_value();
    if (has_enough(demand) || (!nested && !reaches_future(demand))) return;
    const bool certain = is_future(term.op) && !is_step(term.op) && !is_sequence(term.op) &&
                         seeks(term.op, demand.wanted) &&
                         values_.chain(term).possible_witness(demand.at) == recording_.future();
    open_.push_back({.demand = demand, .certain = certain});
  }

  /// The oldest three of a sub-formula are enough, and leave room for the others.
  [[nodiscard]] bool has_enough(const Demand& demand) const {
    const auto alike = [&](const Fault& other) { return other.demand.term == demand.term; };
    return std::ranges::count_if(open_, alike) >= 3;
  }

  const Syntax& syntax_;
  const Recording& recording_;
  const Evaluation& values_;
  std::vector<std::optional<Time>> foresight_;
  std::vector<bool> has_tense_;
  std::size_t first_ = 0;  // The first entry that surely holds an event.
  std::vector<Fault> open_;
  std::set<std::tuple<Id, bool, std::size_t>> visited_;
  std::map<std::pair<Id, bool>, Walked> walked_;
};

inline std::optional<Fault> Blame::fault() const {
  for (std::size_t at = 0; at <= first_; ++at) {
    if (at == recording_.future() || !fails({syntax_.root(), true, at})) return std::nullopt;
  }
  return FaultSearch<std::size_t, Blame>{syntax_, *this}.run(first_);
}

}  // namespace timon::detail
