#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "timon/io/detail/csv/csv_header.hpp"

namespace timon::detail {

/// Judges rows with fewer or more cells than the header. Last cells that nothing uses may be absent
/// or surplus, but a stray separator, as in an unquoted `1,130.25`, shifts all cells after it.
class RowWidth {
 public:
  enum class Fit : std::uint8_t { fits, has_surplus, too_short, too_long };

  RowWidth() = default;
  RowWidth(const CsvHeader& header, const TraceSignals& signals) : all_{header.names.size()} {
    for (std::size_t i = 0; i < all_; ++i) {
      const ColumnUse& use = header.uses[i];
      if (!header.names[i].empty()) named_ = i + 1;
      if (use.count() != 0 || i == header.stamps.date) used_ = i + 1;
    }
    const ColumnUse& last = header.uses[greater<std::size_t>(named_, 1) - 1];
    ends_in_text_ = last.is_event || last.is_key ||
                    (last.is_signal() && !signals[last.signal].is_number() &&
                     !signals[last.signal].is_proposition());
    may_end_in_text_ = last.is_signal() && signals[last.signal].takes_symbols();
  }

  /// The columns up to the last that has a name, and up to the last in use.
  [[nodiscard]] std::size_t named() const { return named_; }
  [[nodiscard]] std::size_t used() const { return used_; }

  /// A row that `ends_input` without a line end may be cut off inside a cell.
  Fit judge(const CsvRecord& record, bool ends_input) {
    const std::span<const std::string_view> cells = record.cells();
    const std::size_t width = cells.size();
    if (first_ == 0) {
      first_ = width;
      has_last_separator_ = width != all_ && cells.back().empty();
    }
    if (width < used_ || (width < named_ && ends_input && !has_short_rows_)) return Fit::too_short;
    has_short_rows_ |= width < named_;
    if (width <= all_) return Fit::fits;
    const bool ends_unused = used_ < named_ && !may_be_digits(cells[named_ - 1]);
    if (record.is_blank_from(named_))
      return width == first_ || ends_unused || (has_last_separator_ && width == all_ + 1)
                 ? Fit::fits
                 : Fit::too_long;
    const bool ends_in_text =
        ends_in_text_ ||
        (may_end_in_text_ && !may_be_digits(without_sign(trim(cells[named_ - 1]))));
    const bool is_safe =
        ends_unused || (used_ == named_ && !ends_in_text && !may_be_digits(cells[named_]));
    return is_safe ? Fit::has_surplus : Fit::too_long;
  }

 private:
  /// Whether it may be the end of a number that a separator has cut in two.
  static bool may_be_digits(std::string_view cell) { return cell.empty() || is_digit(cell[0]); }

  std::size_t all_ = 0;
  std::size_t named_ = 0;
  std::size_t used_ = 0;
  std::size_t first_ = 0;  // The width of the first row.
  bool ends_in_text_ = false;
  bool may_end_in_text_ = false;
  bool has_last_separator_ = false;
  bool has_short_rows_ = false;
};

}  // namespace timon::detail
