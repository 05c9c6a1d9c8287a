#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/monitor/finding.hpp"
#include "timon/signals/detail/signal_table.hpp"

namespace timon::detail {

/// Lets each requirement start at the first event at which all its own signals have had a value,
/// and knows the signals that never had one.
class LateStarts {
 public:
  /// As in `TraceInput`, over all events so far. Empty before the first.
  std::optional<std::vector<std::string>> only_gaps;

  explicit LateStarts(std::span<const SuiteEntry> requirements)
      : states_(requirements.size(), State::before_any_event) {
    for (Id id = 0; id < requirements.size(); ++id) {
      const SignalTable own{requirements[id].property.alphabet().names()};
      for (const TableSignal& signal : own.signals()) readers_[signal.name].push_back(id);
    }
  }

  /// For an event that lacks the `awaited` signals: finds the requirements that are `waiting`.
  void await(std::span<const std::string_view> awaited) {
    if (std::ranges::equal(awaited, awaited_)) return;
    awaited_.assign(awaited.begin(), awaited.end());
    waiting_.clear();
    for (const std::string& signal : awaited_) {
      for (const Id id : readers_of(signal)) waiting_.push_back(id);
    }
    std::ranges::sort(waiting_);
    waiting_.erase(std::unique(waiting_.begin(), waiting_.end()), waiting_.end());
    has_news_ = true;
  }

  /// In ascending order.
  [[nodiscard]] const std::vector<Id>& waiting() const { return waiting_; }
  [[nodiscard]] bool is_any_ready() const { return waiting_.size() < states_.size(); }

  /// The monitors have taken the event that was last given to `await`. Returns the requirements
  /// that have started with it, later than some other.
  std::vector<Id> note_taken(const TraceInput& event) {
    if (!only_gaps) only_gaps.emplace(event.only_gaps.begin(), event.only_gaps.end());
    if (!std::ranges::equal(*only_gaps, event.only_gaps)) {
      std::erase_if(*only_gaps, [&](const std::string& signal) {
        return std::ranges::find(event.only_gaps, signal) == event.only_gaps.end();
      });
    }
    std::vector<Id> late;
    for (Id id = 0; has_news_ && id < states_.size(); ++id) {
      if (states_[id] == State::started) continue;
      const bool waits = std::ranges::binary_search(waiting_, id);
      if (!waits && states_[id] == State::waiting) late.push_back(id);
      states_[id] = waits ? State::waiting : State::started;
    }
    has_news_ = false;
    return late;
  }

  /// Whether further events that lack no signal would change nothing here.
  [[nodiscard]] bool is_settled() const {
    return !has_news_ && awaited_.empty() && only_gaps && only_gaps->empty();
  }

  /// Fills in `Coverage::without_value`.
  void complete(std::span<Standing> standings) const {
    const auto add = [&](Id id, const std::string& signal) {
      std::vector<std::string>& names = standings[id].coverage->without_value;
      if (std::ranges::find(names, signal) == names.end()) names.push_back(signal);
    };
    for (const std::string& signal : awaited_) {
      for (const Id id : readers_of(signal)) {
        if (states_[id] != State::started) add(id, signal);
      }
    }
    for (const std::string& signal : only_gaps.value_or(std::vector<std::string>{})) {
      for (const Id id : readers_of(signal)) {
        if (states_[id] == State::started) add(id, signal);
      }
    }
  }

  /// After a resumption, at which all requirements had started.
  void note_started() { states_.assign(states_.size(), State::started); }

 private:
  /// With keys, a requirement has started once it has for some key.
  enum class State : std::uint8_t { before_any_event, waiting, started };

  [[nodiscard]] std::span<const Id> readers_of(const std::string& signal) const {
    const auto place = readers_.find(signal);
    return place == readers_.end() ? std::span<const Id>{} : place->second;
  }

  std::map<std::string, std::vector<Id>> readers_;  // The requirements that read each signal.
  std::vector<State> states_;
  std::vector<std::string> awaited_;  // At the last event, whether it was taken or skipped.
  std::vector<Id> waiting_;
  bool has_news_ = true;  // `states_` may lag behind `waiting_`.
};

}  // namespace timon::detail
