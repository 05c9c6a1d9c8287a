#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/logic/detail/circuit/span.hpp"
#include "timon/monitor/detail/suite/evidence.hpp"

namespace timon::detail {

/// Distances and intervals in half ticks, so that an open end is a closed one.
struct HalfTicks {
  Time least = 0;
  Time most = 0;

  static HalfTicks of(const Span& span) {
    return {2 * span.lower + (span.lower_open ? 1 : 0),
            span.has_upper() ? 2 * span.upper - (span.upper_open ? 1 : 0) : end_of_time};
  }
  [[nodiscard]] bool within(HalfTicks other) const {
    return least >= other.least && most <= other.most;
  }
  [[nodiscard]] bool meets(HalfTicks other) const {
    return least <= other.most && most >= other.least;
  }
};

/// All that is known of a whole word: the log, room for hidden events between its entries, and a
/// last entry for everything that is still to come.
class Recording {
 public:
  /// The log must outlive this.
  explicit Recording(const Evidence& evidence)
      : history_{evidence.history},
        quantities_{evidence.engine.observation().hidden.empty()
                        ? evidence.quantities
                        : std::span<const LoggedQuantity>{}},
        tag_{evidence.engine.compiled().tag},
        passed_{evidence.silence.passed} {
    LogEntry hidden{.extent = Extent::any_number};
    for (const Event& event : evidence.engine.observation().hidden) {
      hidden.in_any = hidden.in_any | Marks::of(event);
    }
    const auto add = [&](const LogEntry& entry) {
      if (!evidence.engine.observation().hidden.empty()) {
        hidden.earliest = entries_.empty() ? -(Time{1} << 62) : entries_.back().earliest;
        hidden.latest = entry.latest == end_of_time ? entry.earliest : entry.latest;
        entries_.push_back(hidden);
      }
      entries_.push_back(entry);
    };
    if (evidence.history != nullptr) {
      entries_.reserve(evidence.history->entries().size() + 1);
      for (const LogEntry& entry : evidence.history->entries()) add(entry);
    }
    constexpr Marks all{~std::uint64_t{0}, ~std::uint64_t{0}};
    add({evidence.silence.instant, end_of_time, {}, all, 0, Extent::one_or_more});
    bound_instants(evidence.engine.observation().jitter);
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] std::size_t future() const { return size() - 1; }
  [[nodiscard]] const LogEntry& operator[](std::size_t index) const { return entries_[index]; }

  /// Whether the name with this number holds in `all` events of an entry, or else in any.
  [[nodiscard]] bool holds(std::size_t index, Id name, bool all) const {
    const LogEntry& entry = entries_[index];
    if ((tag_ & 1U) != 0 || name < Alphabet::max_propositions) {
      return (all ? entry.in_all : entry.in_any).covers(Marks::of(tables_v1::event(tag_, name)));
    }
    if (index == future()) return !all;
    // So many propositions rule out hidden events, so the entries are those of the log.
    const std::span<const std::uint64_t> words = history_->further(index);
    return (words[name / 64 - 2 + (all ? 0 : words.size() / 2)] >> name % 64 & 1U) != 0;
  }

  [[nodiscard]] std::span<const LoggedQuantity> quantities() const { return quantities_; }
  /// The value of one of those at an entry; NaN if it is not known.
  [[nodiscard]] double number(std::size_t index, std::size_t quantity) const {
    return index == future() || !entries_[index].single() ? no_value
                                                          : history_->numbers(index)[quantity];
  }

  /// When the events of an entry really happened, but for any constant latency. Both ends ascend.
  [[nodiscard]] Between<Time> instants(std::size_t index) const { return instants_[index]; }

  /// From an event of entry `from` to a later one of entry `to`.
  [[nodiscard]] HalfTicks distance(std::size_t from, std::size_t to) const {
    const Between<Time> a = instants_[from];
    const Between<Time> b = instants_[to];
    const bool strictly = passed_ && to == future() && b.earliest >= a.latest;
    return {halves(a.latest, b.earliest) + (strictly ? 1 : 0),
            to == future() ? beyond + 1 : halves(a.earliest, b.latest)};
  }

 private:
  static constexpr Time beyond = 4 * max_bound;

  static Time halves(Time from, Time to) {
    if (to <= from) return 0;
    const auto ticks = static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from);
    return 2 * static_cast<Time>(lesser<std::uint64_t>(ticks, beyond / 2));
  }

  void bound_instants(Time jitter) {
    instants_.resize(size());
    Time ceiling = end_of_time;
    for (std::size_t k = size(); k-- > 0;) {
      instants_[k] = {entries_[k].earliest - jitter, lesser(entries_[k].latest, ceiling)};
      if (entries_[k].exists()) ceiling = instants_[k].latest;
    }
    for (std::size_t k = 1; k < size(); ++k) {
      instants_[k].latest = greater(instants_[k].latest, instants_[k - 1].latest);
      // A time advance or a lost instant may leave an end lower than the one before; widening is
      // safe.
      Time& before = instants_[size() - k - 1].earliest;
      before = lesser(before, instants_[size() - k].earliest);
    }
  }

  std::vector<LogEntry> entries_;
  std::vector<Between<Time>> instants_;
  const History* history_;
  std::span<const LoggedQuantity> quantities_;
  std::uint32_t tag_;
  bool passed_;
};

/// A recording, read forwards or backwards, so that one rule serves an operator and its mirror.
class Direction {
 public:
  Direction(const Recording& recording, bool backwards)
      : recording_{recording}, backwards_{backwards} {}

  [[nodiscard]] std::size_t size() const { return recording_.size(); }
  /// From a place on the way to an entry's index, and back.
  [[nodiscard]] std::size_t index(std::size_t place) const {
    return backwards_ ? size() - 1 - place : place;
  }
  [[nodiscard]] const LogEntry& operator[](std::size_t place) const {
    return recording_[index(place)];
  }
  [[nodiscard]] HalfTicks distance(std::size_t from, std::size_t to) const {
    return backwards_ ? recording_.distance(index(to), index(from)) : recording_.distance(from, to);
  }

  /// The first place after `from` whose distance `is_far`, or `size()`.
  [[nodiscard]] std::size_t first_far(std::size_t from,
                                      std::predicate<HalfTicks> auto is_far) const {
    std::size_t low = from + 1;
    if (low == size() || is_far(distance(from, low))) return low;
    for (std::size_t high = size(); low < high;) {
      const std::size_t middle = low + (high - low) / 2;
      if (is_far(distance(from, middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /// For each place, and for `size()`, the first from there on that is `wanted`, or `size()`.
  [[nodiscard]] std::vector<std::size_t> next_where(std::predicate<std::size_t> auto wanted) const {
    std::vector<std::size_t> next(size() + 1, size());
    for (std::size_t place = size(); place-- > 0;) {
      next[place] = wanted(index(place)) ? place : next[place + 1];
    }
    return next;
  }

 private:
  const Recording& recording_;
  bool backwards_;
};

}  // namespace timon::detail
