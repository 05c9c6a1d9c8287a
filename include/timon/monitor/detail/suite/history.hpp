#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/time.hpp"
#include "timon/signals/detail/batch.hpp"
#include "timon/signals/detail/doubles.hpp"
#include "timon/signals/event.hpp"

// The bounded log from which reasons are worked out. It loses precision, never truth.
namespace timon::detail {

/// The names that hold in an event. A proposition is one bit, and a letter one in each word.
struct Marks {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  [[gnu::always_inline]] static Marks of(const Event& event) {
    const std::uint64_t low = EventAccess::low(event);
    if ((EventAccess::alphabet(event) & 1U) == 0) return {low, EventAccess::high(event)};
    return {std::uint64_t{1} << (low % 64), std::uint64_t{1} << (low / 64)};
  }

  [[nodiscard]] bool covers(Marks other) const { return (*this & other) == other; }

  friend Marks operator&(Marks a, Marks b) { return {a.low & b.low, a.high & b.high}; }
  friend Marks operator|(Marks a, Marks b) { return {a.low | b.low, a.high | b.high}; }
  friend Marks operator^(Marks a, Marks b) { return {a.low ^ b.low, a.high ^ b.high}; }
  friend bool operator==(Marks, Marks) = default;
};

/// How many events an entry stands for.
enum class Extent : std::uint8_t { one, one_or_more, any_number };

/// An event, or a summary of consecutive ones.
struct LogEntry {
  Time earliest = 0;
  Time latest = 0;
  Marks in_all{};
  Marks in_any{};
  std::uint64_t line = 0;  ///< Of the first; 0 if it is not known.
  Extent extent = Extent::one;

  [[nodiscard]] bool single() const { return extent == Extent::one; }
  [[nodiscard]] bool exists() const { return extent != Extent::any_number; }
};

class History {
 public:
  static constexpr std::size_t least_capacity = 128;
  /// How far it grows to keep every event of a window.
  static constexpr std::size_t window_capacity = 32'768;
  /// Several events can share the instant at which a clock was reset; so many of them are kept.
  static constexpr std::size_t kept_at_reset = 4;
  /// Instants before `lost` become the interval from `first_instant` to it.
  static constexpr Time lost = -(Time{3} << 60);
  static constexpr Time first_instant = lost - 8 * max_bound;

  [[nodiscard]] std::span<const LogEntry> entries() const { return {entries_.data(), size_}; }
  /// For the propositions from number 128 on, which `Marks` has no room for: the words for those in
  /// all events of an entry, and then the words for those in any.
  [[nodiscard]] std::span<const std::uint64_t> further(std::size_t index) const {
    return {further_.data() + index * width_, width_};
  }
  /// Of the last entry.
  std::span<std::uint64_t> newest_further() {
    return {further_.data() + (size_ - 1) * width_, width_};
  }

  /// The values of the requirement's quantities at an entry that is a single event; NaN where they
  /// are not known.
  [[nodiscard]] std::span<const double> numbers(std::size_t index) const {
    return {numbers_.data() + index * quantities_, quantities_};
  }
  std::span<double> newest_numbers() {
    return {numbers_.data() + (size_ - 1) * quantities_, quantities_};
  }
  [[nodiscard]] bool has_numbers() const { return quantities_ != 0; }

  [[nodiscard]] bool has_room() const {
    return entries_.data() + size_ != std::to_address(entries_.end());
  }
  [[nodiscard]] std::size_t room() const { return entries_.size() - size_; }
  /// There must be room.
  void append(const LogEntry& entry) {
    entries_[size_++] = entry;
    for (double& number : newest_numbers()) number = no_value;
  }
  /// The same with all that `other` has on an entry, but at `instant`.
  void append(const History& other, std::size_t index, Time instant) {
    entries_[size_++] = other.entries_[index];
    entries_[size_ - 1].earliest = instant;
    entries_[size_ - 1].latest =
        other.entries_[index].single() ? instant : greater(instant, other.entries_[index].latest);
    std::ranges::copy(other.further(index), newest_further().begin());
    std::ranges::copy(other.numbers(index), newest_numbers().begin());
  }
  /// Leaves only the last entry, as an event at `instant`.
  void keep_last(Time instant) {
    if (size_ > 1) merge(size_ - 1, size_, 0);
    size_ = lesser<std::size_t>(size_, 1);
    if (size_ != 0) entries_[0].earliest = entries_[0].latest = instant;
  }
  [[gnu::always_inline]] void append(Marks marks, Between<Time> stamp, std::uint64_t line) {
    TIMON_ASSERT(has_room());
    LogEntry& entry = entries_[size_++];
    entry.earliest = stamp.earliest;
    entry.latest = stamp.latest;
    // Copying one to the other would stall: a wide load cannot be served by two narrow stores.
    entry.in_all = marks;
    entry.in_any = marks;
    entry.line = line;
    entry.extent = Extent::one;
  }
  /// Their numbers are not known.
  void append(Batch events, const std::uint64_t* lines) {
    TIMON_ASSERT(events.size() <= room());
    std::ranges::fill(std::span{numbers_.data() + size_ * quantities_, events.size() * quantities_},
                      no_value);
    for (const auto [instant, names] : events)
      entries_[size_++] = {instant, instant, {names}, {names}, *lines++};
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::size_t capacity() const { return entries_.size(); }
  void swap(History& other) noexcept {
    entries_.swap(other.entries_);
    further_.swap(other.further_);
    std::swap(size_, other.size_);
    std::swap(width_, other.width_);
    numbers_.swap(other.numbers_);
    std::swap(quantities_, other.quantities_);
  }

  /// Makes more room, unless `capacity` is reached.
  bool grow(std::size_t capacity, std::size_t further_words, std::size_t quantities) {
    if (size_ >= capacity) return false;
    entries_.resize(lesser(greater<std::size_t>(2 * size_, 1), capacity));
    width_ = 2 * further_words;
    further_.resize(entries_.size() * width_);
    quantities_ = quantities;
    numbers_.resize(entries_.size() * quantities_);
    return true;
  }

  /// Whether more than half of the entries reach `instant`.
  [[nodiscard]] bool is_mostly_from(Time instant) const {
    return entries_[size_ / 2].latest >= instant;
  }

  /// Summarises the older three quarters, or with `keep_half` the older half, but for the first
  /// entry, those at the instants in `resets`, and those around the last change of each name. That
  /// frees at least an eighth. `kept` is room to work in.
  void compact(std::span<Between<Time>> resets, bool keep_half, std::vector<std::size_t>& kept) {
    const std::span<const LogEntry> old = entries().first(size_ / 4 * (keep_half ? 2 : 3));
    const std::size_t most = size_ / 6;
    kept.assign(1, 0);
    std::ranges::sort(resets, {}, &Between<Time>::earliest);
    for (const Between<Time>& reset : resets) {
      if (kept.size() < most / 2) keep_reset(old, reset, kept);
    }
    keep_last_changes(old, most, kept);
    kept.push_back(old.size());
    std::ranges::sort(kept);

    std::size_t size = 0;
    std::size_t next = 0;
    for (const std::size_t index : kept) {
      if (index < next) continue;
      if (index > next) merge(next, index, size++);
      merge(index, index + 1, size++);
      next = index + 1;
    }
    if (size != next) {
      std::ranges::copy(entries().subspan(next), &entries_[size]);
      std::ranges::copy(std::span{further_.data() + next * width_, (size_ - next) * width_},
                        further_.data() + size * width_);
      std::ranges::copy(
          std::span{numbers_.data() + next * quantities_, (size_ - next) * quantities_},
          numbers_.data() + size * quantities_);
    }
    size_ -= next - size;
  }

  /// Instants that would leave the range become one interval, too wide to prove anything.
  void rebase(Time shift) {
    const auto moved = [&](Time instant, Time otherwise) {
      return instant < lost + shift ? otherwise : instant - shift;
    };
    for (LogEntry& entry : std::span{entries_.data(), size_}) {
      entry.earliest = moved(entry.earliest, first_instant);
      entry.latest = moved(entry.latest, lost);
    }
  }

 private:
  static void keep_reset(std::span<const LogEntry> old, Between<Time> reset,
                         std::vector<std::size_t>& kept) {
    const auto first = std::ranges::lower_bound(old, reset.earliest, {}, &LogEntry::earliest);
    auto index = static_cast<std::size_t>(first - old.begin());
    if (index > 0 && old[index - 1].latest >= reset.earliest) --index;
    if (kept.size() > 1 && index <= kept.back()) index = kept.back() + 1;
    for (const std::size_t end = lesser(index + kept_at_reset, old.size()); index < end; ++index) {
      if (old[index].earliest <= reset.latest) kept.push_back(index);
    }
  }

  static void keep_last_changes(std::span<const LogEntry> old, std::size_t most,
                                std::vector<std::size_t>& kept) {
    Marks seen;
    for (std::size_t index = old.size() - 1; index > 0; --index) {
      const Marks changed = old[index].in_any ^ old[index - 1].in_any;
      if (seen.covers(changed)) [[likely]] {
        continue;
      }
      if (kept.size() + 2 > most) return;
      seen = seen | changed;
      kept.push_back(index);
      kept.push_back(index - 1);
    }
  }

  /// Writes the summary of the entries from `begin` to `end` at a place that is not after `begin`.
  void merge(std::size_t begin, std::size_t end, std::size_t place) {
    entries_[place] = summary(entries().subspan(begin, end - begin));
    for (std::size_t k = 0; k < quantities_; ++k)
      numbers_[place * quantities_ + k] = end - begin == 1 ? numbers(begin)[k] : no_value;
    for (std::size_t word = 0; word < width_; ++word) {
      std::uint64_t sum = further(begin)[word];
      for (std::size_t k = begin + 1; k < end; ++k)
        sum = 2 * word < width_ ? sum & further(k)[word] : sum | further(k)[word];
      further_[place * width_ + word] = sum;
    }
  }

  static LogEntry summary(std::span<const LogEntry> run) {
    LogEntry sum = run.front();
    for (const LogEntry& entry : run.subspan(1)) {
      sum.latest = greater(sum.latest, entry.latest);
      sum.in_all = sum.in_all & entry.in_all;
      sum.in_any = sum.in_any | entry.in_any;
    }
    const bool exists = std::ranges::any_of(run, &LogEntry::exists);
    if (run.size() > 1) sum.extent = exists ? Extent::one_or_more : Extent::any_number;
    return sum;
  }

  std::vector<LogEntry> entries_;
  std::size_t size_ = 0;
  std::vector<std::uint64_t> further_;
  std::size_t width_ = 0;
  std::vector<double> numbers_;
  std::size_t quantities_ = 0;
};

}  // namespace timon::detail
