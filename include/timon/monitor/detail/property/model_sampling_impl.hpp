#pragma once

#include "timon/monitor/detail/property/take_values.hpp"

// `Monitor::sample` for a timed automaton.
namespace timon::detail {

TIMON_IMPL Outcome take_sample(ModelEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest) {
  return take_values(engine, values, earliest, latest);
}

TIMON_IMPL Outcome take_sample(ModelEngine& engine, const Row& row, Time earliest, Time latest) {
  return take_values(engine, row, earliest, latest);
}

}  // namespace timon::detail
