#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/signals/detail/signal_table.hpp"

namespace timon::detail {

/// The names that a trace must supply, and the guards against near misses of them.
class TraceSignals {
 public:
  explicit TraceSignals(std::span<const std::string> propositions) : table_{propositions} {
    for (const TableSignal& signal : table_.signals()) {
      const std::size_t index = names_.add(signal.name);
      if (lowered_names_.add(lowered(signal.name)) == signal_of_lowered_.size())
        signal_of_lowered_.push_back(index);
      note_accents(signal.name);
      for (const SignalTest& test : signal.tests) note_accents(test.comparison.text);
      if (signal.is_compared())
        compared_ =
            propositions[signal.tests.empty() ? table_.computed()[0].bit : signal.tests[0].bit];
    }
  }

  [[nodiscard]] const SignalTable& table() const { return table_; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const TableSignal& operator[](std::size_t index) const {
    return table_.signals()[index];
  }
  [[nodiscard]] std::string_view name(std::size_t index) const { return names_[index]; }
  [[nodiscard]] std::size_t find(std::string_view name) const { return names_.find(name); }
  /// Some proposition that is a comparison, or empty.
  [[nodiscard]] std::string_view compared() const { return compared_; }
  /// Some proposition that was given twice, or empty.
  [[nodiscard]] std::string_view repeated() const { return table_.repeated(); }

  /// The bit of the proposition `label`, or `NameIndex::absent`.
  [[nodiscard]] std::size_t bit_of(std::string_view label) const {
    const std::size_t index = find(label);
    return index == NameIndex::absent ? index : table_.signals()[index].bit;
  }

  [[nodiscard]] std::size_t find_in_any_case(std::string_view name) const {
    const std::size_t index = lowered_names_.find(lowered(name));
    return index == NameIndex::absent ? index : signal_of_lowered_[index];
  }

  /// Whether `label` is only propositions and punctuation, such as `a,b` or `a!`.
  [[nodiscard]] bool is_list_of_propositions(std::string_view label) const {
    bool found = false;
    for (std::string_view rest = label; !label.empty(); label = rest) {
      std::size_t length = 0;
      while (!rest.empty() && !separates(take_character(rest).code)) {
        length = label.size() - rest.size();
      }
      if (length != 0 && bit_of(label.substr(0, length)) == NameIndex::absent) return false;
      found |= length != 0;
    }
    return found;
  }

  /// Whether `text`, which equals no name in use, may be one in another encoding.
  [[nodiscard]] bool may_be_misencoded(std::string_view text, bool from_code_page) const {
    if (outlines_.size() == 0 || is_all_ascii(text) || accented_.contains(text)) return false;
    if (from_code_page && !all_fit_windows_1252_) return true;
    const Outline outline = outline_of(text);
    return (from_code_page || outline.has_combining_accent != has_combining_accent_) &&
           outlines_.contains(outline.text);
  }

 private:
  static constexpr bool separates(std::uint32_t code) {
    if (code >= 0x80) return code == 0xA0 || (code >= 0x2000 && code < 0x2030);
    const auto c = static_cast<char>(code);
    return !is_letter(c) && std::string_view{" ,;|+&!?'\"()[]{}"}.find(c) != std::string_view::npos;
  }

  void note_accents(std::string_view text) {
    if (is_all_ascii(text)) return;
    const Outline outline = outline_of(text);
    accented_.add(text);
    outlines_.add(outline.text);
    has_combining_accent_ |= outline.has_combining_accent;
    all_fit_windows_1252_ &= outline.fits_windows_1252;
  }

  SignalTable table_;
  NameIndex names_;
  NameIndex lowered_names_;
  std::vector<std::size_t> signal_of_lowered_;
  NameIndex accented_;
  NameIndex outlines_;
  std::string compared_;
  bool has_combining_accent_ = false;
  bool all_fit_windows_1252_ = true;
};

}  // namespace timon::detail
