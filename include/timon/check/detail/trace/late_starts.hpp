#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/check/detail/saved/checkpoint.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/monitor/finding.hpp"
#include "timon/signals/detail/signal_table.hpp"

namespace timon::detail {

/// Lets each requirement start at the first event at which all its own signals have had a value,
/// and knows the signals that never had one.
class LateStarts {
 public:
  /// What an event has changed for some requirement.
  struct News {
    Id requirement = 0;
    /// Empty if it has started, later than some other. Otherwise it had started for another key,
    /// and for the first time skips an event, which lacks this signal.
    std::string_view lacking{};
  };

  /// With `awaits_propositions`, even a signal that is only true or false is unknown at first, as
  /// those of a DBC file are.
  LateStarts(std::span<const SuiteEntry> requirements, bool awaits_propositions)
      : states_(requirements.size(), State::before_any_event) {
    for (Id id = 0; id < requirements.size(); ++id) {
      const SignalTable own{requirements[id].property.alphabet().names()};
      for (const TableSignal& signal : own.signals()) {
        Readers& readers = readers_[signal.name];
        readers.all.push_back(id);
        if (signal.is_compared() || awaits_propositions) readers.awaiting.push_back(id);
      }
    }
  }

  /// Over all events so far. Empty before the first.
  [[nodiscard]] const std::optional<LeadingGaps>& gaps() const { return gaps_; }
  [[nodiscard]] bool has_had_event() const { return gaps_.has_value(); }

  /// For an event that lacks the `awaited` signals: finds the requirements that are `waiting`.
  void await(std::span<const std::string_view> awaited) {
    if (std::ranges::equal(awaited, awaited_)) return;
    awaited_.assign(awaited.begin(), awaited.end());
    waiting_.clear();
    for (const std::string& signal : awaited_) {
      for (const Id id : awaiting(signal)) waiting_.push_back(id);
    }
    std::ranges::sort(waiting_);
    waiting_.erase(std::unique(waiting_.begin(), waiting_.end()), waiting_.end());
    has_news_ = true;
  }

  /// The next event may come from another reader.
  void expect_any_gaps() { listed_gaps_.reset(); }

  /// In ascending order.
  [[nodiscard]] const std::vector<Id>& waiting() const { return waiting_; }
  [[nodiscard]] bool is_any_ready() const { return waiting_.size() < states_.size(); }

  /// The monitors have taken the event that was last given to `await`, after `earlier` inputs. The
  /// result is valid until the next `await`.
  std::vector<News> note_taken(const TraceInput& event, std::uint64_t earlier) {
    note_gaps(event.only_gaps, earlier);
    std::vector<News> news;
    for (Id id = 0; has_news_ && id < states_.size(); ++id) {
      const bool waits = std::ranges::binary_search(waiting_, id);
      if (!has_started(id)) {
        if (!waits && states_[id] == State::waiting) news.push_back({id});
        states_[id] = waits ? State::waiting : State::started;
      } else if (waits && std::exchange(states_[id], State::skipped_key) == State::started) {
        news.push_back({id, *std::ranges::find_if(awaited_, [&](const std::string& signal) {
                          return std::ranges::binary_search(awaiting(signal), id);
                        })});
      }
    }
    has_news_ = false;
    return news;
  }

  /// Whether further events that lack no signal would change nothing here.
  [[nodiscard]] bool is_settled() const {
    return !has_news_ && awaited_.empty() && gaps_ && open_gaps_.empty();
  }

  /// Fills in `Coverage::without_value`. What came after a verdict does not count for it, as that
  /// is read only for the sake of other requirements.
  void complete(std::span<Standing> standings) const {
    const auto add = [&](Id id, const std::string& signal) {
      if (standings[id].inputs == 0 && standings[id].verdict != Verdict::inconclusive) return;
      standings[id].coverage->without_value.push_back(signal);
    };
    for (const std::string& signal : awaited_) {
      for (const Id id : awaiting(signal)) {
        if (!has_started(id)) add(id, signal);
      }
    }
    for (const auto& [signal, readers] : readers_) {
      if (!gaps_ || !gaps_->contains(signal)) continue;
      for (const Id id : readers.all) {
        if (has_started(id) && gaps_->at(signal) >= standings[id].inputs) add(id, signal);
      }
    }
    for (Standing& standing : standings) std::ranges::sort(standing.coverage->without_value);
  }

  /// Goes on from the `gaps()` of an earlier piece, in which all requirements had started.
  void resume(LeadingGaps gaps) {
    gaps_ = std::move(gaps);
    for (const auto& [signal, inputs] : *gaps_) {
      if (inputs == still_a_gap) open_gaps_.push_back(signal);
    }
    states_.assign(states_.size(), State::started);
  }

 private:
  /// With keys, a requirement has started once it has for some key.
  enum class State : std::uint8_t { before_any_event, waiting, started, skipped_key };

  /// The requirements that read a signal, in ascending order.
  struct Readers {
    std::vector<Id> all;
    std::vector<Id> awaiting;  ///< Those for which it is not simply false until it has a value.
  };

  [[nodiscard]] bool has_started(Id id) const { return states_[id] >= State::started; }

  /// That another requirement compares a signal does not keep one waiting that takes it as true or
  /// false. If none compares it, the trace has awaited it for all.
  [[nodiscard]] std::span<const Id> awaiting(const std::string& signal) const {
    const auto place = readers_.find(signal);
    if (place == readers_.end()) return {};
    return place->second.awaiting.empty() ? place->second.all : place->second.awaiting;
  }

  /// The list of a reader only ever gets shorter, so its length tells whether it has changed.
  void note_gaps(std::span<const std::string_view> only_gaps, std::uint64_t earlier) {
    if (!gaps_) {
      gaps_.emplace();
      open_gaps_.assign(only_gaps.begin(), only_gaps.end());
      for (const std::string& signal : open_gaps_) gaps_->emplace(signal, still_a_gap);
    }
    if (std::exchange(listed_gaps_, only_gaps.size()) == only_gaps.size()) return;
    std::size_t next = 0;  // Where it is if both lists have the same order.
    std::erase_if(open_gaps_, [&](const std::string& signal) {
      if (next == only_gaps.size() || only_gaps[next] != signal)
        next = static_cast<std::size_t>(std::ranges::find(only_gaps, signal) - only_gaps.begin());
      const bool has_value = next == only_gaps.size();
      if (has_value) gaps_->at(signal) = earlier;
      next += has_value ? 0 : 1;
      return has_value;
    });
  }

  std::map<std::string, Readers> readers_;
  std::optional<LeadingGaps> gaps_;
  std::vector<std::string> open_gaps_;      // Those that are `still_a_gap`.
  std::optional<std::size_t> listed_gaps_;  // At the last event, if it came from the same reader.
  std::vector<State> states_;
  std::vector<std::string> awaited_;  // At the last event, whether it was taken or skipped.
  std::vector<Id> waiting_;
  bool has_news_ = true;  // `states_` may lag behind `waiting_`.
};

}  // namespace timon::detail
