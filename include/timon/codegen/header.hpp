#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/monitor/cost.hpp"
#include "timon/monitor/property.hpp"

namespace timon {

struct NamedProperty {
  std::string name;
  Property property;
};

/// C++ source that defines one `StaticProperty` for each property.
struct Header {
  struct Type {
    std::string name;  ///< As C++ spells it, with its namespace.
    Cost cost;
  };

  std::string text;
  std::vector<Type> types;  ///< In the order of the properties.
  /// For a spec, the `StaticSpec`. Its cost is that of the whole `SpecMonitor`, whatever the
  /// engines.
  std::optional<Type> spec{};
  std::vector<std::string> warnings{};
  std::string c_header{};  ///< With `CFiles`: the text of the C99 header,
  std::string c_source{};  ///< and of the C++ file behind it.
};

/// Asks for an interface in C. Later releases may add members at the end.
struct CFiles {
  /// What the C++ file behind it writes in its `#include` lines.
  std::string c_header_name;
  std::string cpp_header_name;
  std::size_t queue_length = 8;
};

/// The cost in a few lines, each after `prefix`.
inline std::string to_string(const Cost& cost, std::string_view prefix = {}) {
  using detail::concat;
  using detail::digits;
  constexpr std::array<std::string_view, 4> bases{
      "proved for all traces", "proved for traces that keep the minimum gap",
      "a chosen capacity, which a trace may exceed", "proved for the period"};
  std::string step = "each counter and ring once";
  if (cost.engine == StaticEngine::direct)
    step = concat({"at most ", digits(cost.states), " events held"});
  if (cost.engine == StaticEngine::automaton) {
    step =
        concat({"at most ", digits(cost.states), cost.states == 1 ? " state and " : " states and ",
                digits(cost.edge_tests), cost.edge_tests == 1 ? " edge test" : " edge tests"});
  }
  return concat({prefix,
                 "memory: ",
                 digits(cost.table_bytes),
                 " bytes of tables in flash, ",
                 digits(cost.ram_bytes),
                 " of RAM a monitor, ",
                 digits(cost.stack_bytes),
                 " of buffers on the stack\n",
                 prefix,
                 "step:   ",
                 step,
                 "\n",
                 prefix,
                 "basis:  ",
                 bases[static_cast<std::size_t>(cost.basis)],
                 "\n",
                 prefix,
                 "engine: ",
                 describe(cost.engine),
                 ", with the guarantee '",
                 describe(cost.guarantee),
                 "'\n",
                 prefix,
                 "budget: about ",
                 digits(cost.instructions),
                 " instructions in the worst step and ",
                 digits(cost.code_bytes),
                 " bytes of code, on a Cortex-M3\n"});
}

/// A header that defines the type `name`.
TIMON_IMPL Result<Header> to_header(const Property& property, std::string_view name,
                                    const Capacity& capacity = {});

/// A header that defines the namespace `name`, with a type for each property and one for them all.
TIMON_IMPL Result<Header> to_header(std::span<const NamedProperty> properties,
                                    std::string_view name, const Capacity& capacity = {});

/// As above, and also a C99 header with the C++ file that implements it.
TIMON_IMPL Result<Header> to_header(std::span<const NamedProperty> properties,
                                    std::string_view name, const Capacity& capacity,
                                    const CFiles& files);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/codegen/detail/cpp/header_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
