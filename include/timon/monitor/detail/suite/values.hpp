#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/evaluate/detail/direct/event_values.hpp"
#include "timon/evaluate/detail/held/held_values.hpp"
#include "timon/monitor/detail/suite/run.hpp"

namespace timon::detail {

/// Serves the `ValueCallback`, beside the monitors and whatever their verdicts.
class Values : public SuitePart {
 public:
  using SuitePart::SuitePart;

  [[nodiscard]] bool wanted() const { return suite_.callbacks.on_value != nullptr; }

  [[gnu::cold]] void start() {
    for (const SuiteEntry& entry : suite_.requirements) {
      const Compiled& compiled = PropertyAccess::compiled(entry.property);
      Trace& trace = new_traces_.emplace_back();
      if (compiled.held) {
        trace.held.emplace(*compiled.services.held_values(compiled),
                           compiled.alphabet.names().size(), compiled.max_pending_bytes());
      } else {
        trace.events.emplace(compiled.services.values(compiled), entry.observation.jitter,
                             compiled.max_pending_bytes());
      }
    }
  }

  /// The router holds the event, if `is_event`. Only the traces of `key` hear of it: the values of
  /// a silent key are reported late, but are the same.
  [[gnu::noinline]] void step(const Step& input, bool is_event, std::string_view key) {
    auto place = traces_.find(key);
    if (place == traces_.end()) {
      if (!is_event) return;
      if (traces_.size() * new_traces_.size() >= suite_.options.max_instances && !traces_.empty())
        return suite_.scoreboard.fail(Errc::limit);
      place = traces_.emplace(key, new_traces_).first;
    }
    for (Id id = 0; id < new_traces_.size(); ++id) {
      take(id, place->second[id], is_event ? suite_.router.event_for(id) : nullptr,
           {input.earliest, input.latest});
      report(id, place->first, place->second[id], false);
    }
  }

  /// Lets time pass for all keys. With `to_the_end`, what is still open is reported as such.
  /// With `closed`, no further row is stamped `now`.
  [[gnu::cold]] void catch_up(Time now, bool to_the_end, bool closed = false) {
    for (auto& [key, traces] : traces_) {
      for (Id id = 0; id < traces.size(); ++id) {
        take(id, traces[id], nullptr, {now, now});
        if (closed) close(traces[id], now);
        report(id, key, traces[id], to_the_end);
      }
    }
  }

  [[gnu::cold]] void rebase(Time now, Time shift) {
    catch_up(now, false);
    for (auto& [key, traces] : traces_) {
      for (Trace& trace : traces)
        trace.held ? trace.held->rebase(shift) : trace.events->rebase(now, shift);
    }
  }

 private:
  /// It has the one for its semantics.
  struct Trace {
    std::optional<EventValues> events{};
    std::optional<HeldValues> held{};
    std::optional<std::optional<bool>> last{};  ///< The value that was last reported.
  };

  void take(Id id, Trace& trace, const Event* event, Between<Time> stamp) {
    const direct::Names names =
        event != nullptr ? direct::Names::of(*event, suite_.router.further(id)) : direct::Names{};
    const direct::Names* const input = event != nullptr ? &names : nullptr;
    const Errc error =
        trace.held ? trace.held->take(input, stamp.earliest) : trace.events->feed(input, stamp);
    if (error != Errc::none) suite_.scoreboard.fail(error);
  }

  static void close(Trace& trace, Time now) {
    if (trace.held) {
      trace.held->take(nullptr, now, true);
    } else {
      trace.events->close(now);
    }
  }

  void report(Id id, std::string_view key, Trace& trace, bool to_the_end) const {
    const auto emit = [&](Time time, std::optional<bool> value) {
      if (trace.last && *trace.last == value) return;
      trace.last.emplace(value);
      suite_.callbacks.on_value({id, suite_.requirements[id].name, key, time, value});
    };
    trace.held ? trace.held->report(to_the_end, emit) : trace.events->report(to_the_end, emit);
  }

  std::vector<Trace> new_traces_;  // One for each requirement.
  std::map<std::string, std::vector<Trace>, std::less<>> traces_;
};

}  // namespace timon::detail
