#pragma once

#include <optional>
#include <string>
#include <vector>

#include "timon/check/result.hpp"

// What more than one front says of a requirement.
namespace timon::detail {

/// Such as `triggered once; the closest reply had 2 ms to spare`. It must have `triggers`.
inline std::string triggers_text(const RequirementResult& one) {
  if (*one.triggers == 0) return "never triggered";
  std::string text =
      *one.triggers == 1 ? "triggered once" : "triggered " + counted(*one.triggers, "time");
  if (!one.closest) return text;
  return concat({text, "; the closest reply had ", one.closest->spare,
                 one.closest->unit.empty() ? "" : " ", one.closest->unit, " to spare"});
}

inline std::string latencies_text(const Latencies& latencies) {
  const auto text = [](const std::optional<std::vector<LatencySpan>>& spans) -> std::string {
    if (!spans) return "not computed";
    std::string all;
    for (const auto& [least, most, has_least, has_most] : *spans)
      join(all, " ", concat({has_least ? "[" : "(", least, ",", most, has_most ? "]" : ")"}));
    return all.empty() ? "none" : all;
  };
  return concat({"latencies consistent with satisfaction: ", text(latencies.satisfaction),
                 "; with violation: ", text(latencies.violation)});
}

}  // namespace timon::detail
