#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/signals/detail/doubles.hpp"
#include "timon/signals/detail/symbol.hpp"

namespace timon::detail {

/// The numbers of an input, each in its slot, given its values and the rule for gaps.
class TraceNumbers {
 public:
  TraceNumbers(std::size_t slots, Missing missing)
      : row_(slots, no_value), held_{row_}, missing_{missing} {}

  [[nodiscard]] std::span<const double> row() const { return row_; }
  double* slots() { return row_.data(); }
  void clear() {
    for (double& number : row_) number = no_value;
  }

  /// It keeps its value over gaps even with `Missing::assume_false`.
  void declare_held(std::size_t slot) { held_slots_.push_back(slot); }

  /// Under `Missing::hold`, a slot then needs no value before its first.
  void allow_late_values() { allows_late_values_ = missing_ == Missing::hold; }

  /// Switches to the held values of the key with this number. Keys are numbered as they come.
  void select_key(std::size_t key) {
    first_held_ = key * row_.size();
    if (first_held_ >= held_.size()) held_.resize(first_held_ + row_.size(), no_value);
  }
  /// Of all keys.
  [[nodiscard]] std::span<const double> held() const { return held_; }
  [[nodiscard]] std::size_t held_bytes() const { return held_.size() * sizeof(double); }

  /// Fills the gaps. Returns a slot that needs a value and has none, or else `row().size()`.
  std::size_t fill_gaps() {
    if (missing_ == Missing::assume_false) {
      for (const std::size_t slot : held_slots_) {
        if (is_gap(row_[slot])) row_[slot] = held_[first_held_ + slot];
      }
      return row_.size();
    }
    for (std::size_t slot = 0; slot < row_.size(); ++slot) {
      if (is_gap(row_[slot])) row_[slot] = held_[first_held_ + slot];
      if (is_gap(row_[slot]) && !allows_late_values_) return slot;
    }
    return row_.size();
  }

  /// For an input that is taken.
  void hold() {
    if (missing_ == Missing::error) return;
    for (std::size_t slot = 0; slot < row_.size(); ++slot) {
      if (!is_gap(row_[slot])) held_[first_held_ + slot] = row_[slot];
    }
  }

  /// Whether a slot has been a gap in every input, as only `Missing::assume_false` allows.
  [[nodiscard]] bool was_never_given(std::size_t slot) const {
    if (missing_ != Missing::assume_false) return false;
    for (std::size_t at = slot; at < held_.size(); at += row_.size()) {
      if (!is_gap(held_[at])) return false;
    }
    return true;
  }

 private:
  std::vector<double> row_;
  std::vector<double> held_;  // A row for each key.
  std::vector<std::size_t> held_slots_;
  std::size_t first_held_ = 0;
  Missing missing_;
  bool allows_late_values_ = false;
};

}  // namespace timon::detail
