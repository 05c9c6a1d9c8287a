#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/trace_numbers.hpp"
#include "timon/io/detail/trace/trace_valuation.hpp"

namespace timon::detail {

/// Finds, at the end of a trace, the names and texts that it never had. A slip in one would
/// otherwise make a requirement pass without a word.
class Absences {
 public:
  explicit Absences(const TraceSignals& signals) : samples_(signals.size()) {
    for (const TableSignal& signal : signals.table().signals()) {
      for (const SignalTest& test : signal.tests)
        inputs_to_sample_ = test.comparison.is_text ? first_inputs : inputs_to_sample_;
    }
  }

  /// While it does, it must hear of every text.
  [[nodiscard]] bool samples_texts() const { return inputs_to_sample_ != 0; }

  /// Keeps a few texts to show, and first those that resemble one that is compared.
  void note_text(std::size_t index, const TableSignal& signal, std::string_view text) {
    std::vector<std::string>& kept = samples_[index];
    if (!samples_texts() ||
        std::ranges::find(kept, std::string_view{excerpt(text, 80)}) != kept.end())
      return;
    const std::string lower = lowered(text);
    const bool resembles = std::ranges::any_of(signal.tests, [&](const SignalTest& test) {
      return test.comparison.is_text &&
             lower.find(lowered(test.comparison.text)) != std::string::npos;
    });
    kept.emplace(resembles ? kept.begin() : kept.end(), excerpt(text, 80));
    kept.resize(lesser(kept.size(), most_samples));
  }

  void note_input(bool names_events) {
    inputs_to_sample_ -= samples_texts() ? 1U : 0U;
    has_inputs_ = true;
    has_labels_ |= names_events;
  }

  /// For inputs with labels that `note_input` does not hear of.
  void note_labels() { has_labels_ = true; }

  /// Empty from the second call on.
  [[gnu::cold]] std::vector<std::string> warnings(const TraceSignals& signals,
                                                  const TraceValuation& valuation,
                                                  const TraceNumbers& numbers) {
    std::vector<std::string> found;
    for (std::size_t index = 0; index < signals.size() && has_inputs_; ++index) {
      const TableSignal& signal = signals[index];
      const bool is_absent = !signal.tests.empty() ? !valuation.was_given(signal.tests[0].bit)
                             : signal.is_number()
                                 ? numbers.was_never_given(signal.slot)
                                 : !has_labels_ && !valuation.was_given(signal.bit);
      if (is_absent)
        found.emplace_back(concat({shown(signal.name), " never had a value; check its name"}));
      for (const SignalTest& test : signal.tests) {
        if (is_absent || !test.comparison.is_text || valuation.was_true(test.bit)) continue;
        const std::vector<std::string_view> others(samples_[index].begin(), samples_[index].end());
        found.emplace_back(concat(
            {shown(signal.name), test.comparison.is_part ? " never contained " : " was never ",
             shown(test.comparison.text), others.empty() ? "" : "; among its values are ",
             others.empty() ? "" : shown_list(others)}));
      }
    }
    has_inputs_ = false;
    return found;
  }

 private:
  static constexpr std::size_t first_inputs = 256;
  static constexpr std::size_t most_samples = 5;

  std::vector<std::vector<std::string>> samples_;  // For each signal.
  std::size_t inputs_to_sample_ = 0;
  bool has_inputs_ = false;
  bool has_labels_ = false;
};

}  // namespace timon::detail
