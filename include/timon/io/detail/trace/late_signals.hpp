#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/trace_numbers.hpp"
#include "timon/io/detail/trace/trace_signals.hpp"
#include "timon/io/detail/trace/trace_valuation.hpp"

namespace timon::detail {

/// Follows which signals have had no value yet. One that is *awaited* keeps its value over gaps, so
/// an event says nothing of it before the first. For the others a gap is false.
class LateSignals {
 public:
  /// The values of one event, after its gaps were filled.
  struct Values {
    const TraceSignals& signals;
    const TraceValuation& valuation;
    const TraceNumbers& numbers;
    bool names_events;
  };

  LateSignals(const TraceOptions& options, const TraceSignals& signals, Missing missing)
      : gives_incomplete_{options.gives_incomplete}, has_keys_{!options.key_column.empty()} {
    for (std::size_t index = 0; index < signals.size(); ++index) {
      const bool is_compared = signals[index].is_compared();
      const bool starts_false = missing == Missing::hold && signals[index].is_proposition();
      if (missing == Missing::assume_false || starts_false) gaps_.push_back(index);
      if (missing == Missing::hold && is_compared && gives_incomplete_) awaited_.push_back(index);
    }
  }

  void await(std::size_t index) { awaited_.push_back(index); }

  /// Whether `review` has nothing more to find.
  [[nodiscard]] bool is_complete() const { return awaited_.empty() && gaps_.empty(); }
  /// As in `TraceInput`, for the event that was last reviewed.
  [[nodiscard]] std::span<const std::string_view> awaited() const { return awaited_names_; }
  [[nodiscard]] std::span<const std::string_view> only_gaps() const { return gap_names_; }

  /// For each event. False if it is to be skipped. It may set `warning`.
  [[gnu::noinline]] bool review(const Values& values, std::string_view key, std::string& warning) {
    find_late(values);
    if (!awaited_names_.empty() && !(gives_incomplete_ && gives_incomplete_(awaited_names_))) {
      ++skipped_;
      last_lacking_ = awaited_names_.front();
      if (has_started_ && !std::exchange(has_skipped_key_, true))
        warning = concat({"the inputs of ", shown(key), " are skipped until it has a value for ",
                          shown(last_lacking_),
                          ", as are those of any such key; with "
                          "Missing::assume_false its comparisons are false there"});
      return false;
    }
    if (!std::exchange(has_started_, true) && skipped_ != 0) {
      warning = concat({"checking starts here, as ", shown(last_lacking_), " had no value in the ",
                        counted(skipped_, "input"),
                        " before; with Missing::assume_false its comparisons are false there"});
    }
    return true;
  }

  /// For the end of the trace: an error if all events were skipped, and nobody was asked.
  [[nodiscard]] Error conclusion() const {
    if (skipped_ == 0 || has_started_ || gives_incomplete_) return {};
    return fail(Errc::bad_input,
                {shown(last_lacking_),
                 " never had a value, so no input was checked; correct the name, or let its "
                 "comparisons be false with Missing::assume_false"});
  }

 private:
  static bool has_value(const Values& values, std::size_t index, bool for_this_key) {
    const TableSignal& signal = values.signals[index];
    if (signal.is_number()) return !is_gap(values.numbers.row()[signal.slot]);
    const std::size_t bit = signal.is_proposition() ? signal.bit : signal.tests[0].bit;
    return for_this_key ? values.valuation.has_held(bit) : values.valuation.was_given(bit);
  }

  /// Where a trace names its events, a name without a column is false if it is left out. That is
  /// no gap.
  static bool is_label(const Values& values, std::size_t index) {
    const TableSignal& signal = values.signals[index];
    return !signal.is_compared() &&
           (values.valuation.was_named(signal.bit) ||
            (values.names_events && !values.valuation.has_column(signal.bit)));
  }

  void find_late(const Values& values) {
    std::erase_if(gaps_, [&](std::size_t index) {
      return has_value(values, index, false) || is_label(values, index);
    });
    gap_names_.clear();
    for (const std::size_t index : gaps_) gap_names_.push_back(values.signals.name(index));
    if (!has_keys_)
      std::erase_if(awaited_, [&](std::size_t index) { return has_value(values, index, true); });
    awaited_names_.clear();
    for (const std::size_t index : awaited_) {
      if (!has_value(values, index, true)) awaited_names_.push_back(values.signals.name(index));
    }
  }

  std::function<bool(std::span<const std::string_view>)> gives_incomplete_;
  std::vector<std::size_t> awaited_;  // With keys, any key may still lack them.
  std::vector<std::size_t> gaps_;
  std::vector<std::string_view> awaited_names_;
  std::vector<std::string_view> gap_names_;
  std::string last_lacking_;  // A signal for which an event was last skipped.
  std::uint64_t skipped_ = 0;
  bool has_keys_;
  bool has_started_ = false;
  bool has_skipped_key_ = false;  // After checking has started for another.
};

}  // namespace timon::detail
