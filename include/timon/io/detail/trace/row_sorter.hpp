#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "timon/io/detail/trace/stamp_unit.hpp"
#include "timon/io/detail/trace/trace_valuation.hpp"

namespace timon::detail {

/// An input whose gaps are not filled yet. They must be filled in order of time, not of lines.
struct RawRow {
  TraceInput input{};
  std::vector<RowBits> bits{};
  std::vector<double> numbers{};
  std::string key{};
  std::string labels{};
  std::uint64_t arrival = 0;

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(RawRow) + bits.size() * sizeof(RowBits) + numbers.size() * sizeof(double) +
           key.size() + labels.size();
  }
};

/// Holds each row back until one comes that is more than a span later. Equal stamps keep their
/// order.
class RowSorter {
 public:
  static constexpr std::size_t max_bytes = std::size_t{512} << 20U;

  /// Empty unless `span` is a number with an optional unit.
  static std::optional<RowSorter> with_span(std::string_view span) {
    const std::size_t end = span.find_last_of("0123456789.") + 1;
    const auto number = parse_decimal(span.substr(0, end));
    const auto unit = end == span.size() ? Decimal{} : seconds_in_unit(trim(span.substr(end)));
    return number && unit ? std::optional{RowSorter{*number, *unit}} : std::nullopt;
  }

  /// Says, in seconds or as 0, what the stamps and a span without a unit count. False if the span
  /// cannot be compared with the stamps.
  bool set_units(const Decimal& of_stamps, const Decimal& of_numbers) {
    const Decimal& unit = unit_ != Decimal{} ? unit_ : of_numbers;
    if (unit != Decimal{} && of_stamps == Decimal{}) return false;
    // Rounding may only make it wait longer.
    span_ = approximate(number_) *
            (unit == Decimal{} ? 1 : approximate(unit) / approximate(of_stamps)) * (1 + 1e-9);
    return true;
  }

  [[nodiscard]] bool is_new() const { return arrivals_ == 0; }
  [[nodiscard]] bool is_full() const { return bytes_ > max_bytes; }
  /// Whether a later row has left already.
  [[nodiscard]] bool is_too_late(const TraceInput& input) const { return input.latest < released_; }

  /// In no particular order.
  [[nodiscard]] const std::vector<RawRow>& waiting() const { return heap_; }

  /// The row for the next `push`, or that of the last `pop`.
  RawRow& spare() { return spare_; }

  void push() {
    spare_.arrival = arrivals_++;
    newest_ = std::max(newest_, spare_.input.earliest);
    bytes_ += spare_.bytes();
    heap_.push_back(std::exchange(spare_, std::exchange(unused_, {})));
    std::ranges::push_heap(heap_, is_later);
  }

  /// False if the first row must still wait, which none does `at_end`.
  bool pop(bool at_end) {
    if (heap_.empty() ||
        (!at_end && approximate(difference(newest_, heap_[0].input.earliest)) <= span_))
      return false;
    std::ranges::pop_heap(heap_, is_later);
    unused_ = std::exchange(spare_, std::move(heap_.back()));
    heap_.pop_back();
    bytes_ -= spare_.bytes();
    released_ = spare_.input.earliest;
    return true;
  }

 private:
  RowSorter(const Decimal& number, const Decimal& unit) : number_{number}, unit_{unit} {}

  static double approximate(const Decimal& number) {
    return static_cast<double>(number.whole) + static_cast<double>(number.fraction) * 1e-18;
  }

  static bool is_later(const RawRow& a, const RawRow& b) {
    return std::tie(a.input.earliest, a.arrival) > std::tie(b.input.earliest, b.arrival);
  }

  Decimal number_;
  Decimal unit_;
  double span_ = 0;  // In the unit of the stamps.
  std::vector<RawRow> heap_;
  RawRow spare_;
  RawRow unused_;  // Its room spares the next row an allocation.
  Decimal newest_{};
  Decimal released_{};
  std::uint64_t arrivals_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace timon::detail
