#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "timon/logic/detail/explain/held_blame.hpp"
#include "timon/logic/detail/monotone/programs.hpp"

// Faults on held values are worded like those on events. For that, the log gets an entry at each
// instant that is blamed, with the values that are held there.
namespace timon::detail {

/// The faults of a finding on held values, and the log to which their indices refer.
struct HeldFaults {
  History log{};
  std::vector<Fault> faults{};
  bool broken = false;
};

/// The log with an entry for each of the ascending `cells`, whose indices it returns.
inline std::vector<std::size_t> split_log(const Evidence& evidence, const HeldEvaluation& values,
                                          const std::vector<monotone::Cell>& cells,
                                          History& split) {
  const History& log = *evidence.history;
  const auto add = [&](std::size_t k, Time instant) {
    if (!split.has_room())
      split.grow(SIZE_MAX, evidence.engine.compiled().further_words(), evidence.quantities.size());
    split.append(log, k, instant);
  };
  std::vector<std::size_t> indices;
  for (std::size_t k = 0; k < log.entries().size(); ++k) {
    add(k, log.entries()[k].earliest);
    while (indices.size() < cells.size() && values.entry_at(cells[indices.size()]) == k) {
      const Time instant = values.instant_of(cells[indices.size()]);
      if (instant != split.entries().back().earliest) add(k, instant);
      indices.push_back(split.entries().size() - 1);
    }
  }
  return indices;
}

inline HeldFaults held_faults(const Evidence& evidence, bool violated) {
  const Compiled& compiled = evidence.engine.compiled();
  const auto formula = direct::time_formula(*compiled.syntax, compiled.options);
  Vector<Id> terms;
  while (terms.size() < compiled.syntax->terms.size()) terms.push_back(count(terms));
  const auto program = monotone::terms_program(*formula, terms);
  HeldFaults result;
  if (!program || evidence.history == nullptr || evidence.history->entries().empty()) return result;
  const HeldEvaluation values{evidence, *program};
  const HeldBlame blame{*formula, values};
  const std::optional<HeldFault> broken = violated ? blame.fault() : std::nullopt;
  const std::vector<HeldFault> faults = broken ? std::vector{*broken} : blame.open();
  result.broken = broken.has_value();

  std::vector<monotone::Cell> cells;
  // The events of a reason reach up to the instant of the verdict.
  if (broken) cells.push_back(values.known() - 1);
  for (const HeldFault& fault : faults) {
    const monotone::Cell at = fault.demand.at;
    cells.insert(cells.end(), {at, fault.offender.value_or(at), fault.decisive.value_or(at)});
    cells.insert(cells.end(), fault.causes.begin(), fault.causes.end());
  }
  std::ranges::sort(cells);
  const std::vector<std::size_t> indices = split_log(evidence, values, cells, result.log);
  const auto index_of = [&](monotone::Cell cell) {
    return indices[static_cast<std::size_t>(std::ranges::lower_bound(cells, cell) - cells.begin())];
  };
  for (const HeldFault& fault : faults) {
    const HeldDemand& demand = fault.demand;
    Fault& found = result.faults.emplace_back(
        Fault{{demand.term, demand.wanted, index_of(demand.at), demand.conditional}});
    if (fault.offender) found.offender = index_of(*fault.offender);
    if (fault.decisive) found.decisive = index_of(*fault.decisive);
    found.timed_out = fault.timed_out;
    found.certain = result.log.entries()[found.demand.at].single();
    for (const monotone::Cell cause : fault.causes) found.causes.push_back(index_of(cause));
  }
  return result;
}

}  // namespace timon::detail
