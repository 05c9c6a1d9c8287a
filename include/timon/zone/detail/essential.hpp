#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/dbm.hpp"

namespace timon::detail {

/// `x_left - x_right` is within the encoded `bound`.
template <ZoneNumber Int>
struct Difference {
  std::uint32_t left = 0;
  std::uint32_t right = 0;
  Int bound = 0;

  friend constexpr bool operator==(const Difference&, const Difference&) = default;
};

/// Cuts `known` down to its part within `zone` with few constraints, and calls `visit` with each
/// before it is applied. Both zones are valid and meet.
template <ZoneNumber Int, std::size_t Clocks, std::invocable<const Difference<Int>&> Visit>
constexpr void for_each_essential(const Dbm<Int, Clocks>& zone, Dbm<Int, Clocks>& known,
                                  Visit visit) {
  const auto cells = ZoneAccess::cells(zone);
  const auto inside = ZoneAccess::cells(known);
  const auto size = static_cast<std::uint32_t>(cells.size());
  // Where clocks differ by constants, detours justify each other: the second pass adds those.
  for (int pass = 0; pass < 2; ++pass) {
    for (std::uint32_t k = 0; k < size * size; ++k) {
      if (cells.cells()[k] >= inside.cells()[k] || known.empty() || known.invalid()) continue;
      const Difference<Int> constraint{k / size, k % size, cells.cells()[k]};
      if (pass == 0 && cells.has_detour(constraint.left, constraint.right)) continue;
      visit(constraint);
      ZoneAccess::tighten(known, constraint.left, constraint.right, constraint.bound);
    }
  }
}

/// Few constraints that, within `known`, describe `zone`. Both are valid and meet.
template <ZoneNumber Int, std::size_t Clocks>
constexpr Vector<Difference<Int>> essential_constraints(const Dbm<Int, Clocks>& zone,
                                                        Dbm<Int, Clocks> known) {
  TIMON_ASSERT(zone.clocks() == known.clocks() && !zone.empty() && !known.empty());
  TIMON_ASSERT(ZoneAccess::is_canonical(zone));
  Vector<Difference<Int>> constraints;
  for_each_essential(zone, known, [&](const Difference<Int>& one) { constraints.push_back(one); });
  TIMON_ASSERT(zone.invalid() || known.invalid() || zone.includes(known));
  return constraints;
}

}  // namespace timon::detail
