#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/automaton/alphabet.hpp"
#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace cli {

/// What to say about labels that no requirement uses.
class ForeignLabels {
 public:
  /// `names` must outlive this.
  ForeignLabels(std::span<const std::string> names, bool are_letters)
      : names_{names}, are_letters_{are_letters} {
    for (const std::string& name : names) {
      if (lowered_.add(timon::detail::lowered(name)) == originals_.size()) {
        originals_.push_back(name);
      }
    }
  }

  [[nodiscard]] std::string refusal(std::string_view label) const {
    return outside(label) + hint(label) + "; correct it, or leave out --strict to ignore it";
  }

  /// Empty if the label deserves none or has had one. Among propositions, others are ordinary.
  std::string warning(std::string_view label) {
    label = label.substr(0, longest_label);
    if (warned_.size() > most_warnings || warned_.contains(label)) return {};
    const std::string resemblance = hint(label);
    if (!are_letters_ && resemblance.empty()) return {};
    if (warned_.add(label) == most_warnings)
      return "further labels outside the alphabet go unnamed";
    return outside(label) + (are_letters_ ? ", so it only marks the time" : ", so it is ignored") +
           resemblance;
  }

 private:
  static constexpr std::size_t most_warnings = 1000;
  static constexpr std::size_t longest_label = 1000;

  [[nodiscard]] std::string outside(std::string_view label) const {
    return "the label " + timon::detail::shown(label) + " is not in the alphabet (" +
           timon::detail::list_names(names_) + ")";
  }

  [[nodiscard]] std::string hint(std::string_view label) const {
    const std::size_t twin = lowered_.find(timon::detail::lowered(label));
    if (twin == timon::detail::NameIndex::absent) return {};
    return "; it differs from " + timon::detail::shown(originals_[twin]) + " only by case";
  }

  std::span<const std::string> names_;
  bool are_letters_;
  timon::detail::NameIndex lowered_;
  std::vector<std::string_view> originals_;
  timon::detail::NameIndex warned_;
};

}  // namespace cli
