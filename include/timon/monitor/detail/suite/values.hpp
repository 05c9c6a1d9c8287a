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

#include "timon/evaluate/detail/held/held_values.hpp"
#include "timon/monitor/detail/suite/run.hpp"

namespace timon::detail {

/// Works out the value of one formula at each event, and reports the changes in order.
class ValueTrace {
 public:
  ValueTrace(SharedProgram program, const Compiled& compiled)
      : engine_{std::move(program), compiled.ticks_per_second, compiled.max_pending_bytes()} {
    for (const direct::Node& node : engine_.program().nodes)
      waits_for_ever_ |= node.is_unbounded_chain() && !node.past;
  }

  DirectEngine& engine() { return engine_; }

  /// Calls `emit(time, value)` for the events up to the first whose value may yet become known, or
  /// with `to_the_end` for all.
  void report(bool to_the_end, std::invocable<Time, std::optional<bool>> auto emit) {
    const direct::Proofs& proofs = engine_.state().proofs;
    const auto [yes, no] = engine_.program().observed;
    for (direct::Position& at = engine_.state().unread; at < proofs.stamps.size(); ++at) {
      const Value value = proofs.sets.has(yes, at)  ? Value::yes
                          : proofs.sets.has(no, at) ? Value::no
                                                    : Value::unknown;
      if (value == Value::unknown && !to_the_end && !is_final(at)) return;
      if (std::exchange(last_, value) == value) continue;
      emit(proofs.stamps[at].earliest,
           value == Value::unknown ? std::nullopt : std::optional{value == Value::yes});
    }
  }

  /// No further event happens at `instant`, which silence has reached. A tick at the next would say
  /// too much, as it also ends the windows that are open there.
  void close(Time instant) {
    direct::Proofs& proofs = engine_.state().proofs;
    while (instant >= 0 && proofs.timers.earliest() <= direct::moment_of(instant))
      direct::Propagation<direct::Storage::heap>{engine_.program(), proofs}.fire_timer();
  }

  void note_uncertain_stamp() { uncertain_ = true; }

 private:
  enum class Value : std::uint8_t { none, no, unknown, yes };

  /// With exact stamps, a value that is unknown still waits for something.
  bool is_final(direct::Position at) {
    if (!uncertain_ || waits_for_ever_) return false;
    const Vector<direct::Position>& frontiers = engine_.frontiers();
    const auto [yes, no] = engine_.program().observed;
    return at < lesser(frontiers[yes], frontiers[no]);
  }

  DirectEngine engine_;
  Value last_ = Value::none;
  bool waits_for_ever_ = false;
  bool uncertain_ = false;
};

/// Serves the `ValueCallback`, beside the monitors and whatever their verdicts.
class Values {
 public:
  /// `suite` must outlive this.
  explicit Values(SuiteContext& suite) : suite_{suite} {}

  [[nodiscard]] bool wanted() const { return suite_.on_value != nullptr; }

  [[gnu::cold]] void start() {
    for (const SuiteEntry& entry : suite_.requirements) {
      const Compiled& compiled = PropertyAccess::compiled(entry.property);
      Trace& trace = new_traces_.emplace_back();
      if (compiled.held) {
        trace.held.emplace(*compiled.services.held_values(compiled),
                           compiled.alphabet.names().size(), compiled.max_pending_bytes());
      } else {
        trace.events.emplace(compiled.services.values(compiled), compiled);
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
        if (closed) close(id, traces[id], now);
        report(id, key, traces[id], to_the_end);
      }
    }
  }

  [[gnu::cold]] void rebase(Time now, Time shift) {
    catch_up(now, false);
    for (auto& [key, traces] : traces_) {
      for (Trace& trace : traces)
        trace.held ? trace.held->rebase(shift) : trace.events->engine().rebase(shift);
    }
  }

 private:
  /// It has the one for its semantics.
  struct Trace {
    std::optional<ValueTrace> events{};
    std::optional<HeldValues> held{};
  };

  void take(Id id, Trace& trace, const Event* event, Between<Time> stamp) {
    const direct::Names names =
        event != nullptr ? direct::Names::of(*event, suite_.router.further(id)) : direct::Names{};
    const direct::Names* const input = event != nullptr ? &names : nullptr;
    Errc error = Errc::none;
    if (trace.held) {
      error = trace.held->take(input, stamp.earliest);
    } else {
      DirectEngine& engine = trace.events->engine();
      stamp.earliest =
          before_jitter(suite_.requirements[id].observation, stamp.earliest, engine.now());
      if (event != nullptr && stamp.earliest != stamp.latest) trace.events->note_uncertain_stamp();
      error = engine.take(input, stamp.earliest, stamp.latest).error();
    }
    if (error != Errc::none) suite_.scoreboard.fail(error);
  }

  void close(Id id, Trace& trace, Time now) const {
    if (trace.held) {
      trace.held->take(nullptr, now, true);
    } else {
      trace.events->close(now - suite_.requirements[id].observation.jitter);
    }
  }

  void report(Id id, std::string_view key, Trace& trace, bool to_the_end) const {
    const auto emit = [&](Time time, std::optional<bool> value) {
      suite_.on_value({id, suite_.requirements[id].name, key, time, value});
    };
    trace.held ? trace.held->report(to_the_end, emit) : trace.events->report(to_the_end, emit);
  }

  SuiteContext& suite_;
  std::vector<Trace> new_traces_;  // One for each requirement.
  std::map<std::string, std::vector<Trace>, std::less<>> traces_;
};

}  // namespace timon::detail
