#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/signals/detail/symbol.hpp"

namespace timon::detail {

/// Gives the texts of a trace their codes for a `Symbol`.
///
/// A symbol can outlive its row, as a held value or in a row that waits to be sorted. So a text
/// keeps its code until `collect` finds it in no slot. Memory then follows the slots that a reader
/// keeps, and not the length of the trace.
class TextCodes {
 public:
  static constexpr std::size_t max_bytes = std::size_t{512} << 20U;

  /// Never 0.
  std::uint64_t code_of(std::string_view text) {
    const auto place = codes_.lower_bound(text);
    if (place != codes_.end() && place->first == text) return place->second;
    if (free_.empty()) free_.push_back(++last_code_);
    const std::uint64_t code = free_.back();
    free_.pop_back();
    codes_.emplace_hint(place, text, code);
    bytes_ += bytes_of(text);
    return code;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// Whether enough texts have come since the last `collect` to pay for another.
  [[nodiscard]] bool is_due() const { return bytes_ > due_at_; }

  /// Forgets the texts that are in no slot. `for_each_row(visit)` must call `visit` with all slots
  /// that may still become part of an input.
  void collect(std::invocable<std::function<void(std::span<const double>)>> auto for_each_row) {
    std::vector<bool> is_used(static_cast<std::size_t>(last_code_) + 1);
    std::size_t slots = 0;
    for_each_row([&](std::span<const double> row) {
      slots += row.size();
      for (const double slot : row) {
        if (const auto symbol = Symbol::in_slot(slot))
          is_used[static_cast<std::size_t>(symbol->code)] = true;
      }
    });
    std::erase_if(codes_, [&](const auto& entry) {
      if (is_used[static_cast<std::size_t>(entry.second)]) return false;
      free_.push_back(entry.second);
      bytes_ -= bytes_of(entry.first);
      return true;
    });
    due_at_ = 2 * bytes_ + slots * sizeof(double) + least_bytes;
  }

 private:
  static constexpr std::size_t least_bytes = 16 << 10U;

  /// With an estimate for its node in the map.
  static std::size_t bytes_of(std::string_view text) { return text.size() + 96; }

  std::map<std::string, std::uint64_t, std::less<>> codes_;
  std::vector<std::uint64_t> free_;
  std::uint64_t last_code_ = 0;
  std::size_t bytes_ = 0;
  std::size_t due_at_ = least_bytes;
};

}  // namespace timon::detail
