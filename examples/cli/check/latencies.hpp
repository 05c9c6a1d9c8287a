#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/finding_json.hpp"
#include "timon/io/timeline.hpp"
#include "timon/monitor/inspect.hpp"

namespace cli {

/// The latencies that still allow each verdict, with times in the unit of the stamps.
class Latencies {
 public:
  /// `timeline` must outlive this.
  Latencies(const timon::Monitor<timon::Property>& monitor, const timon::Property& property,
            const timon::Timeline& timeline)
      : timeline_{timeline},
        satisfaction_{ranges_of(monitor, timon::Side::positive, timon::Verdict::satisfied)},
        violation_{property.has_complement()
                       ? ranges_of(monitor, timon::Side::negative, timon::Verdict::violated)
                       : std::nullopt} {}

  [[nodiscard]] std::string text() const {
    return "latencies consistent with satisfaction: " + text(satisfaction_) +
           "; with violation: " + text(violation_);
  }

  [[nodiscard]] std::string json() const {
    return json::object({{"satisfaction", json(satisfaction_)}, {"violation", json(violation_)}});
  }

 private:
  /// Empty if they are not known.
  using Ranges = std::optional<std::vector<timon::LatencyRange>>;

  /// A verdict leaves none for the other side. Those of its own side are known only as they were
  /// before the deciding input, which may have narrowed them.
  static Ranges ranges_of(const timon::Monitor<timon::Property>& monitor, timon::Side side,
                          timon::Verdict own) {
    if (monitor.verdict() == own) return std::nullopt;
    if (monitor.verdict() != timon::Verdict::inconclusive) return Ranges{std::in_place};
    const auto ranges = consistent_latencies(monitor, side);
    return ranges ? Ranges{*ranges} : std::nullopt;
  }

  [[nodiscard]] std::string number(timon::Time ticks) const {
    return to_string(timeline_.quotient(ticks));
  }

  [[nodiscard]] std::string text(const Ranges& ranges) const {
    if (!ranges) return "not computed";
    std::vector<std::string> parts;
    for (const timon::LatencyRange& range : *ranges) {
      parts.push_back(concat({range.least_included ? "[" : "(", number(range.least), ",",
                              number(range.most), range.most_included ? "]" : ")"}));
    }
    return parts.empty() ? "none" : joined(parts, " ");
  }

  [[nodiscard]] std::string json(const Ranges& ranges) const {
    if (!ranges) return "null";
    std::vector<std::string> parts;
    for (const timon::LatencyRange& range : *ranges) {
      parts.push_back(json::object({{"least", json::text(number(range.least))},
                                    {"most", json::text(number(range.most))},
                                    {"least_included", json::boolean(range.least_included)},
                                    {"most_included", json::boolean(range.most_included)}}));
    }
    return json::list(parts);
  }

  const timon::Timeline& timeline_;
  Ranges satisfaction_;
  Ranges violation_;
};

}  // namespace cli
