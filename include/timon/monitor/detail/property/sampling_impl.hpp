#pragma once

#include "timon/monitor/detail/property/take_values.hpp"

// `Monitor<Property>::sample`.
namespace timon::detail {

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest) {
  return take_values(engine, values, earliest, latest);
}

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, const Row& row, Time earliest, Time latest) {
  return take_values(engine, row, earliest, latest);
}

}  // namespace timon::detail
