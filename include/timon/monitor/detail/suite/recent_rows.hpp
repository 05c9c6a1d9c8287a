#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/monitor/detail/suite/history.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// The last events of a suite, on consecutive lines, that its logs have not had yet. Few events
/// ever matter to a reason, so they wait here once for all requirements, at a quarter of the size
/// of a log entry. A log gets them one by one only when it is read, and otherwise a digest.
class RecentRows {
 public:
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] bool continues_with(std::uint64_t line) const {
    return rows_.empty() || line == first_line_ + size();
  }
  /// How many are not before `instant`.
  [[nodiscard]] std::size_t count_from(Time instant) const {
    return static_cast<std::size_t>(
        rows_.end() - std::ranges::lower_bound(rows_, instant, {}, &PlainEvent::instant));
  }
  [[nodiscard]] LogEntry entry(std::size_t index) const {
    const auto [instant, names] = rows_[index];
    return {instant, instant, {names}, {names}, first_line_ + index};
  }

  void append(Batch events, std::uint64_t first_line) {
    if (rows_.empty()) first_line_ = first_line;
    rows_.insert(rows_.end(), events.begin(), events.end());
  }
  void truncate(std::size_t size) { rows_.resize(size); }
  void drop_first(std::size_t count) {
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(count));
    first_line_ += count;
  }

  /// Summarises the first `count` events by the rules of `History::compact`: the first one, those
  /// at the instants in `resets` and those around the last change of each name stand by themselves.
  /// Valid until the next call.
  std::span<const LogEntry> digest(std::size_t count, std::span<const Between<Time>> resets) {
    const Batch old{rows_.data(), count};
    singles_.assign(1, 0);
    for (const Between<Time>& reset : resets) keep_reset(old, reset);
    keep_last_changes(old);
    singles_.push_back(count - 1);
    std::ranges::sort(singles_);

    digest_.clear();
    std::size_t next = 0;
    for (const std::size_t index : singles_) {
      if (index < next) continue;
      if (index > next) digest_.push_back(summary(next, index));
      digest_.push_back(entry(index));
      next = index + 1;
    }
    return digest_;
  }

 private:
  void keep_reset(Batch old, Between<Time> reset) {
    const auto first = std::ranges::lower_bound(old, reset.earliest, {}, &PlainEvent::instant);
    auto index = static_cast<std::size_t>(first - old.begin());
    for (const std::size_t end = lesser(index + History::kept_at_reset, old.size()); index < end;
         ++index) {
      if (old[index].instant <= reset.latest) singles_.push_back(index);
    }
  }

  void keep_last_changes(Batch old) {
    std::uint64_t unseen = ~std::uint64_t{0};
    for (std::size_t index = old.size() - 1; index > 0; --index) {
      const std::uint64_t changed = (old[index].names ^ old[index - 1].names) & unseen;
      if (changed == 0) [[likely]]
        continue;
      unseen &= ~changed;
      singles_.push_back(index);
      singles_.push_back(index - 1);
    }
  }

  [[nodiscard]] LogEntry summary(std::size_t begin, std::size_t end) const {
    LogEntry sum = entry(begin);
    const NameRange names = name_range(Batch{rows_}.subspan(begin, end - begin));
    sum.latest = rows_[end - 1].instant;
    sum.in_all = {names.in_all};
    sum.in_any = {names.in_any};
    sum.extent = end - begin == 1 ? Extent::one : Extent::one_or_more;
    return sum;
  }

  std::vector<PlainEvent> rows_;
  std::uint64_t first_line_ = 0;
  std::vector<std::size_t> singles_;
  std::vector<LogEntry> digest_;
};

}  // namespace timon::detail
