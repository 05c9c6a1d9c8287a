#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "timon/logic/detail/explain/fault.hpp"
#include "timon/logic/detail/explain/narrator.hpp"
#include "timon/logic/detail/explain/values_text.hpp"

namespace timon::detail {

/// Words the faults of a formula.
class FormulaReason {
 public:
  /// Both must outlive this.
  FormulaReason(const Syntax& syntax, Narrator& narrator)
      : syntax_{syntax},
        scale_{syntax, PropertyAccess::compiled(narrator.property()).options},
        narrator_{narrator} {}

  Obligation broken(const Fault& fault) {
    Obligation obligation = obligation_of(fault.demand);
    const Term& term = syntax_.terms[fault.demand.term];
    for (const std::size_t cause : fault.causes) {
      obligation.text +=
          concat({"given ", trigger_text(narrator_.cite(cause), fault.demand.term), ", "});
    }
    const bool needed = is_temporal(term.op) || fault.demand.conditional;
    // Otherwise the event may itself be what goes against the demand, so all its names matter.
    const bool fails_elsewhere =
        fault.offender || fault.decisive || asks(term, fault.demand.wanted) == Asks::some_event;
    obligation.text += concat({fails_elsewhere ? demander_text(*obligation.event, fault.demand)
                                               : narrator_.text(*obligation.event),
                               needed ? " needed " : " breaks ", wish(fault.demand, obligation)});
    if (fault.offender) {
      obligation.offender = narrator_.cite(*fault.offender);
      obligation.text += concat({is_past(term.op) ? ", but before it came " : ", but then came ",
                                 narrator_.text(*obligation.offender)});
    }
    const std::string values = values_text(syntax_, fault, narrator_);
    if (!values.empty()) obligation.text += "; " + values;
    return obligation;
  }

  Obligation open(const Fault& fault) {
    Obligation obligation = obligation_of(fault.demand);
    obligation.text =
        concat({demander_text(*obligation.event, fault.demand),
                fault.certain ? " needs " : " may still need ", wish(fault.demand, obligation)});
    return obligation;
  }

 private:
  /// The event at which the demand is made. What holds there is no cause of an unconditional one.
  [[nodiscard]] std::string demander_text(const LoggedEvent& event, const Demand& demand) const {
    if (!is_temporal(syntax_.terms[demand.term].op)) return narrator_.text(event);
    return trigger_text(event, demand.conditional ? demand.term : syntax_.root());
  }

  /// The event by the names that can have raised `part`: those that also stand outside it. A letter
  /// is the event itself, so it stays.
  [[nodiscard]] std::string trigger_text(LoggedEvent event, Id part) const {
    if (narrator_.property().alphabet().exclusive()) return narrator_.text(event);
    std::set<std::string_view> outside;
    std::vector<bool> is_reached(syntax_.terms.size());
    is_reached[syntax_.root()] = true;
    for (Id id = syntax_.root() + 1; id-- > 0;) {
      if (!is_reached[id] || id == part) continue;
      outside.insert(syntax_.terms[id].name);
      for (const Id operand : syntax_.terms[id].operands) is_reached[operand] = true;
    }
    std::erase_if(event.names, [&](const std::string& name) { return !outside.contains(name); });
    return narrator_.text(event);
  }

  [[nodiscard]] std::string formula_text(Id id, bool wanted, std::size_t length) const {
    const Term& term = syntax_.terms[id];
    if (term.op == Op::negation && !wanted) return formula_text(term.operands[0], true, length);
    std::string text = term_text(syntax_, id, length);
    if (wanted) return text;
    return is_primary(term) ? "!" + text : "!(" + text + ")";
  }

  Obligation obligation_of(const Demand& demand) {
    Obligation obligation{.formula = formula_text(demand.term, demand.wanted, std::string::npos),
                          .event = narrator_.cite(demand.at)};
    const Term& term = syntax_.terms[demand.term];
    if (!is_temporal(term.op)) return obligation;
    // The window is the widest that the event's stamp allows.
    const Span span = *scale_.span(term.bounds);
    const Between<Time> at = narrator_.recording().instants(demand.at);
    if (is_past(term.op)) {
      if (span.has_upper()) obligation.from = at.earliest - span.upper;
      obligation.until = at.latest - span.lower;
    } else {
      obligation.from = at.earliest + span.lower;
      if (span.has_upper()) obligation.until = at.latest + span.upper;
    }
    return obligation;
  }

  /// Such as `reply by 55`; the sub-formula itself where plainer words would not be exact.
  [[nodiscard]] std::string wish(const Demand& demand, const Obligation& obligation) const {
    const Term& term = syntax_.terms[demand.term];
    const Asks kind = asks(term, demand.wanted);
    const Between<Time> at = narrator_.recording().instants(demand.at);
    const bool plain =
        kind == Asks::some_event || (kind == Asks::all_events && at.earliest == at.latest);
    const std::string when = plain ? window_text(term, kind, obligation) : "";
    if (when.empty()) return formula_text(demand.term, demand.wanted, 120);
    const std::string what = formula_text(term.operands[0], demand.wanted, 120);
    const Term& inner = syntax_.terms[term.operands[0]];
    const bool tight = is_primary(inner) || inner.op == Op::negation || !demand.wanted;
    return concat({tight ? "" : "(", what, tight ? " " : ") ", when});
  }

  /// Empty if an instant can no longer be spelled.
  [[nodiscard]] std::string window_text(const Term& term, Asks kind, const Obligation& ends) const {
    const Span span = *scale_.span(term.bounds);
    const bool past = is_past(term.op);
    const bool some = kind == Asks::some_event;
    const std::string from = ends.from ? narrator_.time(*ends.from) : "";
    const std::string until = ends.until ? narrator_.time(*ends.until) : "";
    if ((ends.from && from.empty()) || (ends.until && until.empty())) return {};
    if (term.strict && !span.has_lower()) return {};
    if (span.timed()) return timed_text(span, past, some, from, until);
    if (past) return some ? "then or earlier" : "all along";
    return some ? "eventually" : "from then on";
  }

  /// An end that is empty is infinite.
  static std::string timed_text(const Span& span, bool past, bool some, const std::string& from,
                                const std::string& until) {
    const bool from_open = past ? span.upper_open : span.lower_open;
    const bool until_open = past ? span.lower_open : span.upper_open;
    const bool from_now = !past && !span.has_lower();
    if (some && (from_now || from.empty())) return (until_open ? "before " : "by ") + until;
    if (from_now) return (until_open ? "until before " : "until ") + until;
    return concat({some ? "in " : "throughout ", from_open ? "(" : "[",
                   from.empty() ? "-inf" : from, ",", until.empty() ? "inf" : until,
                   until_open ? ")" : "]"});
  }

  const Syntax& syntax_;
  TickScale scale_;
  Narrator& narrator_;
};

}  // namespace timon::detail
