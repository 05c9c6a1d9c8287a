#pragma once

#include <cstdint>

#include "timon/analysis/detail/clock_bounds.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

namespace timon::detail {

/// Appends runs of elements to the arrays of `FlatTables`, and shares equal runs.
class TableWriter {
 public:
  using Range = tables_v1::Range<Id>;

 private:
  enum Run : std::uint8_t { test_run, zone_run, limit_run, origin_run, edge_run };

  // Clang evaluates a member template at compile time only if it stands before its callers.
  template <class Element, std::invocable<Id> At>
  constexpr Range shared(const Words& key, Vector<Element>& array, Id length, At at) {
    budget_.spend(100 + 10 * key.size());
    const Id run = runs_.intern(key);
    if (run == starts_.size()) {
      starts_.push_back(count(array));
      for (Id k = 0; k < length; ++k) array.push_back(at(k));
      budget_.hold(2 * (key.size() * sizeof(Time) + length * sizeof(Element)));
    }
    return {starts_[run], starts_[run] + length};
  }

 public:
  constexpr TableWriter(FlatTables& flat, Budget& budget) : flat_{flat}, budget_{budget} {}

  [[gnu::noinline, gnu::cold]] constexpr Range tests(const Constraints& constraints) {
    Words key{test_run};
    for (const Difference<Time>& test : constraints) {
      append(key, {test.left, test.right, test.bound});
    }
    return shared(key, flat_.tests, count(constraints), [&](Id k) {
      const Difference<Time>& test = constraints[k];
      const Time value = raw::value(test.bound);
      Time& largest = flat_.scalars.largest_constant;
      largest = greater(largest, greater(value, -value));
      return tables_v1::Test<Time>{static_cast<std::uint8_t>(test.left),
                                   static_cast<std::uint8_t>(test.right), test.bound};
    });
  }

  constexpr Range zones(const Vector<Range>& ranges) {
    Words key{zone_run};
    for (const Range& range : ranges) append(key, {range.begin, range.end});
    return shared(key, flat_.zones, count(ranges), [&](Id k) { return ranges[k]; });
  }

  [[gnu::cold]] constexpr Id limits(const Vector<ClockLimits>& by_clock) {
    const auto at = [&](Id k) {
      const ClockLimits limit = k + 1 < by_clock.size() ? by_clock[k + 1] : ClockLimits{};
      return tables_v1::Limit<Time>{limit.lower, limit.upper};
    };
    Words key{limit_run};
    for (Id k = 0; k < flat_.scalars.clocks; ++k) append(key, {at(k).lower, at(k).upper});
    return shared(key, flat_.limits, flat_.scalars.clocks, at).begin;
  }

  constexpr Id origins(const ClockMap& map) {
    const auto at = [&](Id k) { return k + 1 < map.size() ? map[k + 1] : std::uint8_t{0}; };
    Words key{origin_run};
    for (Id k = 0; k < flat_.scalars.clocks; ++k) key.push_back(at(k));
    return shared(key, flat_.origins, flat_.scalars.clocks, at).begin;
  }

  [[gnu::cold]] constexpr Range edges(const Vector<tables_v1::Edge<Id>>& row) {
    Words key{edge_run};
    for (const auto& edge : row) {
      append(key, {edge.target, edge.condition, edge.origins, edge.guard.begin, edge.guard.end});
    }
    return shared(key, flat_.edges, count(row), [&](Id k) { return row[k]; });
  }

  /// `known` remembers the answers for `conditions`.
  [[gnu::cold]] constexpr Id decision(const Conditions& conditions, Condition condition,
                                      Vector<Id>& known) {
    if (condition <= always) return condition;
    if (known.size() <= condition) known.resize(conditions.size());
    if (known[condition] == 0) {
      const Conditions::Test test = conditions.test(condition);
      const Id if_false = decision(conditions, test.if_false, known);
      const Id if_true = decision(conditions, test.if_true, known);
      flat_.decisions.push_back({test.variable, if_false, if_true});
      known[condition] = count(flat_.decisions) + 1;
    }
    return known[condition];
  }

 private:
  FlatTables& flat_;
  Budget& budget_;
  Interner runs_;
  Vector<Id> starts_;
};

}  // namespace timon::detail
