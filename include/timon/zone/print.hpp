#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "timon/core/text.hpp"
#include "timon/zone/detail/essential.hpp"
#include "timon/zone/federation.hpp"

namespace timon {
namespace detail {

/// The constraints on one term, given the bounds on it and on its negation that are worth saying.
template <std::invocable<std::int64_t> Number>
std::string range_text(const std::string& term, std::int64_t below, std::int64_t above,
                       Number number) {
  constexpr auto none = raw::infinity<std::int64_t>;
  const auto sign = [](std::int64_t bound) { return raw::is_strict(bound) ? " < " : " <= "; };
  if (below == none) return concat({term, sign(above), number(raw::value(above))});
  const std::string least = number(-raw::value(below));
  if (above == none) return concat({term, raw::is_strict(below) ? " > " : " >= ", least});
  if (raw::value(above) == -raw::value(below)) return concat({term, " == ", least});
  return concat({least, sign(below), term, sign(above), number(raw::value(above))});
}

/// The encoded bound on `x_i - x_j` among `constraints`, or infinity.
template <ZoneNumber Int>
std::int64_t stated_bound(const Vector<Difference<Int>>& constraints, std::size_t i,
                          std::size_t j) {
  for (const Difference<Int>& constraint : constraints) {
    if (constraint.left == i && constraint.right == j) return constraint.bound;
  }
  return raw::infinity<std::int64_t>;
}

template <ZoneNumber Int, std::size_t Clocks, std::invocable<std::int64_t> Number>
std::string zone_text(const Dbm<Int, Clocks>& zone, const Names auto& names, Number number) {
  if (zone.empty()) return "false";
  if (zone.invalid()) return "invalid";
  const auto essential = essential_constraints(zone, Dbm<Int, Clocks>::universe(zone.clocks()));
  const auto stated = [&](std::size_t i, std::size_t j) { return stated_bound(essential, i, j); };
  const auto name = [&](std::size_t i) {
    return i <= names.size() ? concat({names[i - 1]}) : concat({"x", digits(i)});
  };
  std::string text;
  for (std::size_t j = 0; j <= zone.clocks(); ++j) {
    for (std::size_t i = j + 1; i <= zone.clocks(); ++i) {
      std::int64_t below = stated(j, i);
      std::int64_t above = stated(i, j);
      if (lesser(below, above) == raw::infinity<std::int64_t>) continue;
      if (zone.at(i, j) + zone.at(j, i) == Bound<Int>::at_most(0)) {
        below = raw::encode(zone.at(j, i));
        above = raw::encode(zone.at(i, j));
      }
      if (!text.empty()) text += " && ";
      text += j == 0 ? range_text(name(i), below, above, number)
                     : range_text(concat({name(j), " - ", name(i)}), above, below, number);
    }
  }
  return text.empty() ? "true" : text;
}

}  // namespace detail

/// The zone as constraints, such as `1 <= x < 3 && x - y == 1`. `names` starts at clock 1.
template <ZoneNumber Int, std::size_t Clocks, detail::Names Names = std::span<const Text>>
std::string to_string(const Dbm<Int, Clocks>& zone, const Names& names = {}) {
  return detail::zone_text(zone, names, detail::signed_digits);
}

/// The same, with each constant as `spell` writes it.
template <ZoneNumber Int, std::size_t Clocks, std::invocable<std::int64_t> Spell>
std::string to_string(const Dbm<Int, Clocks>& zone, const detail::Names auto& names, Spell spell) {
  return detail::zone_text(zone, names, spell);
}

template <ZoneNumber Int, std::size_t Clocks, detail::Names Names = std::span<const Text>>
std::string to_string(const Federation<Int, Clocks>& federation, const Names& names = {}) {
  if (federation.invalid() || federation.empty()) return federation.empty() ? "false" : "invalid";
  if (federation.zones().size() == 1) return to_string(federation.zones()[0], names);
  std::string text;
  for (const auto& zone : federation.zones()) {
    text += detail::concat({text.empty() ? "(" : " || (", to_string(zone, names), ")"});
  }
  return text;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
