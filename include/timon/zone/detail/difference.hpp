#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/dbm.hpp"
#include "timon/zone/detail/essential.hpp"

// Subtraction of zones, and the exact questions about unions that need it.
namespace timon::detail {

/// Calls `piece` with disjoint zones whose union is `zone` less `other`.
template <ZoneNumber Int, std::size_t Clocks, std::invocable<Dbm<Int, Clocks>> Piece>
constexpr void for_each_difference(Dbm<Int, Clocks> zone, const Dbm<Int, Clocks>& other,
                                   Piece piece) {
  for_each_essential(other, zone, [&](const Difference<Int>& wall) {
    Dbm<Int, Clocks> outside = zone;
    ZoneAccess::tighten(outside, wall.right, wall.left, raw::negate(wall.bound));
    TIMON_ASSERT(outside.invalid() || !outside.empty());
    piece(std::move(outside));
  });
  if (zone.invalid()) piece(std::move(zone));
}

inline constexpr std::int64_t unlimited_work = std::numeric_limits<std::int64_t>::max();

/// Whether the union of `zones` includes the non-empty `zone`. It takes the cells it visits off
/// `work`, and answers false once that is used up.
template <ZoneNumber Int, std::size_t Clocks>
constexpr bool covers(const Vector<Dbm<Int, Clocks>>& zones, const Dbm<Int, Clocks>& zone,
                      std::int64_t& work) {
  using Part = Dbm<Int, Clocks>;
  TIMON_ASSERT(!zone.empty());
  const auto cells = static_cast<std::int64_t>((zone.clocks() + 1) * (zone.clocks() + 1));
  const auto within_one = [&](const Part& part, std::size_t first) {
    work -= static_cast<std::int64_t>((zones.size() - first) * (zone.clocks() + 1));
    for (std::size_t k = first; k < zones.size(); ++k) {
      if (zones[k].includes(part)) return true;
    }
    return false;
  };
  if (within_one(zone, 0)) return true;
  if (zones.size() < 2) return false;

  struct Rest {
    Part part;
    std::size_t first;  // Earlier zones do not meet `part`.
  };
  Vector<Rest> rests{{zone, 0}};
  while (!rests.empty() && work > 0) {
    Rest rest = std::move(rests.back());
    rests.pop_back();
    if (rest.part.invalid()) return false;
    std::size_t k = rest.first;
    for (; k < zones.size() && !zones[k].intersects(rest.part); ++k) work -= cells / 2;
    if (k == zones.size()) return false;
    for_each_difference(std::move(rest.part), zones[k], [&](Part part) {
      work -= 5 * cells;
      if (!within_one(part, k + 1)) rests.push_back({std::move(part), k + 1});
    });
  }
  return rests.empty();
}

/// Adds `zone` to `zones` and removes those that it includes.
template <ZoneNumber Int, std::size_t Clocks>
constexpr void absorb(Vector<Dbm<Int, Clocks>>& zones, Dbm<Int, Clocks> zone) {
  TIMON_ASSERT(!zone.empty());
  for (std::size_t k = zones.size(); k-- > 0;) {
    if (zone.includes(zones[k])) remove_unordered(zones, k);
  }
  zones.push_back(std::move(zone));
}

/// Adds `zone` to `zones`, and returns it grown: to its convex hull with each neighbour for which
/// the union includes that hull. Stops growing when `work` is used up.
template <ZoneNumber Int, std::size_t Clocks>
constexpr Dbm<Int, Clocks> absorb_grown(Vector<Dbm<Int, Clocks>>& zones, Dbm<Int, Clocks> zone,
                                        std::int64_t& work) {
  absorb(zones, zone);
  for (std::size_t k = 0; k + 1 < zones.size() && work > 0; ++k) {
    if (!ZoneAccess::cells(zone).may_touch(ZoneAccess::cells(zones[k]).cells())) continue;
    Dbm<Int, Clocks> hull = zone;
    if (!covers(zones, hull.hull(zones[k]), work)) continue;
    zone = std::move(hull);
    absorb(zones, zone);
    k = static_cast<std::size_t>(-1);
  }
  return zone;
}

/// Replaces `zones` by one if their union is convex.
template <ZoneNumber Int, std::size_t Clocks>
constexpr void merge_if_convex(Vector<Dbm<Int, Clocks>>& zones, std::int64_t& work) {
  if (zones.size() < 3) return;
  Dbm<Int, Clocks> hull = zones[0];
  for (const auto& zone : zones) hull.hull(zone);
  if (covers(zones, hull, work)) absorb(zones, std::move(hull));
}

}  // namespace timon::detail
