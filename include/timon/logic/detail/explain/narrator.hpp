#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "timon/logic/detail/explain/reason_types.hpp"
#include "timon/logic/detail/explain/recording.hpp"

namespace timon::detail {

/// In ticks if there is no `spelling`.
inline std::string spelled(const TimeSpelling& spelling, Time instant) {
  return spelling ? spelling(instant) : std::string{signed_digits(instant)};
}

inline std::string spelled(const TimeSpelling& spelling, Between<Time> time) {
  std::string from = spelled(spelling, time.earliest);
  if (from.empty() || time.earliest == time.latest) return from;
  return concat({"[", from, ",", spelled(spelling, time.latest), "]"});
}

/// A comparison has brackets, which set it off from the names beside it.
inline std::string name_text(std::string_view name) {
  const std::string_view computed = computed_text(name);
  if (computed.empty()) return std::string{name};
  const bool is_call = computed.starts_with("contains(");
  return concat({is_call ? "" : "(", computed, is_call ? "" : ")"});
}

/// Such as `request at 25 (line 3)`.
inline std::string event_text(const LoggedEvent& event, const TimeSpelling& spelling,
                              Semantics semantics = Semantics::events) {
  std::string text;
  for (const std::string& name : event.names) join(text, " ", name_text(name));
  text = excerpt(text);
  if (text.empty())
    text = concat(
        {semantics == Semantics::held ? "the state" : "the event", event.several ? "s" : ""});
  const std::string time = spelled(spelling, event.time);
  if (!time.empty()) text += (event.several ? " during " : " at ") + time;
  if (event.line == 0) return text;
  return concat({text, event.several ? " (from line " : " (line ", digits(event.line), ")"});
}

/// Puts the entries of a recording into words, and remembers which it was asked for.
class Narrator {
 public:
  /// All three must outlive this.
  Narrator(const Property& property, const Recording& recording, const TimeSpelling& spelling)
      : property_{property}, recording_{recording}, spelling_{spelling} {}

  [[nodiscard]] const Property& property() const { return property_; }
  [[nodiscard]] const Recording& recording() const { return recording_; }
  [[nodiscard]] std::string time(auto instant) const { return spelled(spelling_, instant); }
  [[nodiscard]] std::string text(const LoggedEvent& event) const {
    return event_text(event, spelling_, property_.semantics());
  }

  LoggedEvent cite(std::size_t index) {
    cited_.insert(index);
    return event(index);
  }

  /// The cited entries, then the nearest neighbours of the first and of the end of the log.
  [[nodiscard]] std::vector<LoggedEvent> surroundings() const {
    constexpr std::size_t most = 40;
    const std::size_t end = recording_.future();
    const std::size_t first = cited_.empty() ? end : *cited_.begin();
    std::set<std::size_t> chosen = cited_;
    const auto choose = [&](std::size_t index) {
      if (index < end && recording_[index].single() && chosen.size() < most) chosen.insert(index);
    };
    for (std::size_t k = 1; k < most; ++k) {
      if (k <= 5 && k <= first) choose(first - k);
      choose(first + k);
      if (first + k <= end) choose(end - k);
    }
    std::vector<LoggedEvent> events;
    for (const std::size_t index : chosen) {
      if (events.size() < most) events.push_back(event(index));
    }
    return events;
  }

 private:
  [[nodiscard]] LoggedEvent event(std::size_t index) const {
    const LogEntry& entry = recording_[index];
    LoggedEvent result{{entry.earliest, entry.latest},
                       entry.line == Origin::no_line ? 0 : entry.line,
                       {},
                       !entry.single()};
    const auto names = property_.alphabet().names();

    for (std::uint32_t k = 0; k < names.size(); ++k) {
      if (recording_.holds(index, k, true)) result.names.push_back(names[k]);
    }
    for (std::size_t k = 0; k < recording_.quantities().size(); ++k) {
      const double value = recording_.number(index, k);
      if (!is_nan(value)) result.values.push_back({recording_.quantities()[k].name, value});
    }
    return result;
  }

  const Property& property_;
  const Recording& recording_;
  const TimeSpelling& spelling_;
  std::set<std::size_t> cited_;
};

}  // namespace timon::detail
