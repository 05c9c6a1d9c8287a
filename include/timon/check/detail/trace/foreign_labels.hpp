#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "timon/automaton/alphabet.hpp"
#include "timon/io/printable.hpp"

namespace timon::detail {

/// What to say about labels that no requirement uses.
class ForeignLabels {
 public:
  ForeignLabels(std::span<const std::string> names, bool are_letters)
      : names_{list_names(names)},
        in_any_case_{names.begin(), names.end()},
        are_letters_{are_letters} {}

  [[nodiscard]] std::string refusal(std::string_view label) const {
    return outside(label) + hint(label) +
           "; correct it, or leave out CheckOptions::strict to ignore it";
  }

  /// Empty if the label deserves none or has had one. Among propositions, others are ordinary.
  std::string warning(std::string_view label) {
    label = label.substr(0, longest_label);
    if (!are_letters_ && !in_any_case_.contains(label)) return {};
    if (warned_.size() > most_warnings || warned_.contains(label)) return {};
    warned_.emplace(label);
    if (warned_.size() > most_warnings) return "further labels outside the alphabet go unnamed";
    return outside(label) + (are_letters_ ? ", so it only marks the time" : ", so it is ignored") +
           hint(label);
  }

 private:
  static constexpr std::size_t most_warnings = 1000;
  static constexpr std::size_t longest_label = 1000;

  /// By length first, which settles most comparisons at once.
  struct CaselessLess {
    using is_transparent = void;
    bool operator()(std::string_view a, std::string_view b) const {
      if (a.size() != b.size()) return a.size() < b.size();
      const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
      return std::ranges::lexicographical_compare(a, b, {}, lower, lower);
    }
  };

  [[nodiscard]] std::string outside(std::string_view label) const {
    return printable(
        concat({"the label '", excerpt(label, 80), "' is not in the alphabet (", names_, ")"}));
  }

  [[nodiscard]] std::string hint(std::string_view label) const {
    const auto twin = in_any_case_.find(label);
    if (twin == in_any_case_.end()) return {};
    return printable(concat({"; it differs from '", excerpt(*twin, 80), "' only by case"}));
  }

  std::string names_;
  std::set<std::string, CaselessLess> in_any_case_;
  std::set<std::string, std::less<>> warned_;
  bool are_letters_;
};

}  // namespace timon::detail
