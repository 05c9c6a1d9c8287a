#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/text.hpp"
#include "timon/monitor/finding.hpp"

// What the HTML and the JUnit form of a report share, with each other and with a check's summary.
namespace timon::detail {

/// A finding, as much of it as a report keeps.
struct Remark {
  std::string headline;
  std::string reason;
  bool is_violation = false;
  std::string picture{};

  [[nodiscard]] std::string text() const {
    return reason.empty() ? headline : headline + ": " + reason;
  }
};

/// All that a report has on one requirement.
struct Remarks {
  std::vector<Remark> findings{};
  std::vector<double> violations{};  ///< The instants of the first, with all rebases undone.
  std::string closest{};             ///< The least time to spare.
  std::string overview{};
  std::string histogram{};
};

/// Why a requirement that `is_vacuous` was not tested.
inline std::string vacuity_text(const Standing& standing) {
  const std::vector<std::string>& signals = standing.coverage->without_value;
  return signals.empty() ? Text{"never triggered"} : concat({"no value of ", list_names(signals)});
}

template <class T>
concept WithVerdict = std::same_as<decltype(T::verdict), Verdict>;

template <WithVerdict T>
std::uint64_t count_with(std::span<const T> requirements, Verdict verdict) {
  return static_cast<std::uint64_t>(std::ranges::count(requirements, verdict, &T::verdict));
}

/// Such as `1 violated, 2 inconclusive`.
template <WithVerdict T>
std::string tally_text(std::span<const T> requirements) {
  std::string text;
  for (const Verdict verdict : {Verdict::violated, Verdict::outside_assumption, Verdict::satisfied,
                                Verdict::inconclusive}) {
    if (const std::uint64_t number = count_with(requirements, verdict); number != 0)
      join(text, ", ", concat({digits(number), " ", describe(verdict)}));
  }
  return text;
}

}  // namespace timon::detail
