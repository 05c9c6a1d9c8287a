#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// What one row says about the first 64 propositions.
struct RowBits {
  std::uint64_t given = 0;   ///< These have a value in their own column,
  std::uint64_t values = 0;  ///< which is this one.
  std::uint64_t labels = 0;  ///< These are named as events.

  friend bool operator==(const RowBits&, const RowBits&) = default;
};

/// Which propositions hold at an input, given its values, its labels and the rule for gaps.
class TraceValuation {
 public:
  TraceValuation(std::size_t propositions, Missing missing)
      : words_(propositions <= 128 ? 2 : (propositions + 63) / 64),
        holds_(words_.size()),
        held_(words_.size()),
        missing_{missing} {
    for (std::size_t bit = 0; bit < propositions; ++bit) {
      words_[bit / 64].all |= mask_of(bit);
      if (missing == Missing::hold) declare_held(bit);
    }
  }

  [[nodiscard]] std::span<const std::uint64_t> holds() const { return holds_; }
  [[nodiscard]] Missing missing() const { return missing_; }
  /// Whether what an input gives can depend on earlier ones.
  [[nodiscard]] bool holds_values() const { return holds_values_; }
  [[nodiscard]] bool has_column(std::size_t bit) const {
    return ((words_[bit / 64].columns | words_[bit / 64].ever.given) & mask_of(bit)) != 0;
  }
  /// Whether some input has given it a value of its own, and whether one has given it true.
  [[nodiscard]] bool was_given(std::size_t bit) const {
    return (words_[bit / 64].ever.given & mask_of(bit)) != 0;
  }
  [[nodiscard]] bool was_true(std::size_t bit) const {
    return (words_[bit / 64].ever.values & mask_of(bit)) != 0;
  }

  [[nodiscard]] bool was_named(std::size_t bit) const {
    return (words_[bit / 64].ever.labels & mask_of(bit)) != 0;
  }

  /// From now on, an event label does not excuse the absence of this value.
  void declare_column(std::size_t bit) { words_[bit / 64].columns |= mask_of(bit); }
  void declare_comparison(std::size_t bit) {
    declare_column(bit);
    words_[bit / 64].comparisons |= mask_of(bit);
  }

  /// It is left to the monitor, so it needs no value and is false here.
  void declare_computed(std::size_t bit) { words_[bit / 64].all &= ~mask_of(bit); }

  /// It keeps its value over gaps, whatever the rule for the others.
  void declare_held(std::size_t bit) {
    words_[bit / 64].held |= mask_of(bit);
    holds_values_ = true;
  }
  /// Under `Missing::hold`, a comparison is false until its signal has a value, and is no fault.
  void allow_late_values() { allows_late_values_ = true; }
  /// After `resolve`: whether there is a value that it keeps.
  [[nodiscard]] bool has_held(std::size_t bit) const {
    return (held_[first_held_ + bit / 64].given & mask_of(bit)) != 0;
  }

  /// What the present input says of the propositions from `64 * word` on.
  RowBits& row(std::size_t word) { return words_[word].row; }

  void clear() {
    for (Word& word : words_) word.row = {};
  }
  void clear_value(std::size_t bit) {
    RowBits& row = words_[bit / 64].row;
    row.given &= ~mask_of(bit);
    row.values &= ~mask_of(bit);
  }
  void set_label(std::size_t bit) { words_[bit / 64].row.labels |= mask_of(bit); }
  void set_value(std::size_t bit, bool value) {
    RowBits& row = words_[bit / 64].row;
    row.given |= mask_of(bit);
    row.values |= value ? mask_of(bit) : 0;
  }

  /// Switches to the held values of the key with this number. Keys are numbered as they come.
  void select_key(std::size_t key) {
    first_held_ = key * words_.size();
    if (first_held_ >= held_.size()) held_.resize(first_held_ + words_.size());
  }
  [[nodiscard]] std::size_t held_bytes() const { return held_.size() * sizeof(Held); }

  struct Fault {
    std::size_t bit = NameIndex::absent;  ///< Absent if all is well.
    bool is_conflict = false;             ///< It is named but false, rather than without a value.
  };

  /// Computes `holds`. If the input `names_events`, whatever has no column and no label is false.
  Fault resolve(bool names_events) {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      const RowBits& row = words_[i].row;
      if (const std::uint64_t faults = faults_of(i, row, names_events); faults != 0) {
        const std::size_t bit = 64 * i + static_cast<std::size_t>(std::countr_zero(faults));
        return {bit, (row.given & mask_of(bit)) != 0};
      }
      apply(i, row);
    }
    return {};
  }

  /// The same in two steps, for at most 64 propositions.
  [[nodiscard]] bool allows_first_word(const RowBits& row, bool names_events) const {
    return faults_of(0, row, names_events) == 0;
  }
  std::uint64_t apply_first_word(const RowBits& row) {
    apply(0, row);
    return holds_[0];
  }
  /// Changes `holds`, and no value that is held.
  void show_first_word(std::uint64_t holds) { holds_[0] = holds; }

 private:
  struct Word {
    RowBits row;
    RowBits ever;
    std::uint64_t all = 0;
    std::uint64_t columns = 0;
    std::uint64_t comparisons = 0;
    std::uint64_t held = 0;
  };
  struct Held {
    std::uint64_t given = 0;
    std::uint64_t values = 0;
  };

  static constexpr std::uint64_t mask_of(std::size_t bit) { return std::uint64_t{1} << (bit % 64); }

  [[nodiscard]] std::uint64_t faults_of(std::size_t i, const RowBits& row,
                                        bool names_events) const {
    const Word& word = words_[i];
    std::uint64_t needed = 0;
    if (missing_ == Missing::error)
      needed = names_events ? word.columns | word.ever.given : word.all;
    if (missing_ == Missing::hold && !allows_late_values_)
      needed = word.comparisons & ~held_[first_held_ + i].given;
    return (needed & ~(row.given | row.labels)) | (row.labels & row.given & ~row.values);
  }

  void apply(std::size_t i, const RowBits& row) {
    std::uint64_t values = row.values;
    if (holds_values_) {
      Held& held = held_[first_held_ + i];
      values |= held.values & ~row.given & words_[i].held;
      held = {held.given | row.given, values};
    }
    words_[i].ever.given |= row.given;
    words_[i].ever.values |= row.values;
    words_[i].ever.labels |= row.labels;
    holds_[i] = values | row.labels;
  }

  std::vector<Word> words_;
  std::vector<std::uint64_t> holds_;
  std::vector<Held> held_;  ///< `words_.size()` for each key.
  std::size_t first_held_ = 0;
  Missing missing_;
  bool holds_values_ = false;
  bool allows_late_values_ = false;
};

}  // namespace timon::detail
