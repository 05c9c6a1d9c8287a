#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/held_trigger_watch.hpp"
#include "timon/monitor/detail/suite/look_ahead_watch.hpp"
#include "timon/monitor/detail/suite/run.hpp"
#include "timon/monitor/detail/suite/trigger_watch.hpp"

namespace timon::detail {

/// Measures the `Coverage` of each requirement, beside the monitors and whatever their verdicts.
/// Like them, a watch sleeps through events that do not concern it.
class CoverageMeter : public SuitePart {
 public:
  /// It has the one that suits its `Trigger`.
  struct Watch {
    std::optional<TriggerWatch> events{};
    std::optional<HeldTriggerWatch> held{};
    std::optional<LookAheadWatch> ahead{};
  };

  struct Measured {
    std::shared_ptr<const Trigger> trigger{};  ///< Its watches, and their copies, point to it.
    Tally tally{};
    /// With keys, a new one, which stands in for each key that has none of its own.
    Watch watch{};
    std::unordered_map<std::string, Watch> by_key{};
    bool is_awake = false;
  };

  std::vector<std::uint64_t> seen;  ///< A bit for each name of the suite that has held.
  std::vector<Measured> measured;   ///< For each requirement. It is never resized.
  bool knows_seen = true;           ///< False after a snapshot that does not tell.

  using SuitePart::SuitePart;

  [[nodiscard]] bool wanted() const { return suite_.options.coverage; }

  [[gnu::cold]] void start() {
    seen.assign(suite_.sampling.sampler.holds().size(), 0);
    is_new_ = true;
    saw_uncertain_ = false;
    knows_seen = true;
    measured.clear();
    measured.resize(suite_.requirements.size());
    awake_.clear();
    for (Id id = 0; id < measured.size(); ++id) {
      const Compiled& compiled = PropertyAccess::compiled(suite_.requirements[id].property);
      Measured& one = measured[id];
      one.trigger = std::make_shared<const Trigger>(
          compiled.syntax ? compiled.services.trigger(compiled) : Trigger{});
      if (one.trigger->gates) one.watch.events.emplace(*one.trigger);
      if (one.trigger->held) one.watch.held.emplace(*one.trigger, compiled);
      const Time jitter = suite_.requirements[id].observation.jitter;
      if (one.trigger->values) one.watch.ahead.emplace(*one.trigger, compiled, jitter);
      one.tally.is_exact = jitter == 0;
      if (suite_.options.pictures && one.trigger->reply != no_id)
        one.tally.delays.resize(Tally::bins);
      wake(id);
    }
  }

  /// For a suite of one requirement, whose names all lie in `holds`.
  [[gnu::always_inline]] void step_only(std::uint64_t holds, const Step& input) {
    seen[0] |= holds;
    const direct::Names names{EventAccess::low(*input.event)};
    Measured& only = measured[0];
    if (!only.watch.events) return step(only.watch, input, {}, only.tally);
    only.watch.events->step(names, {input.latest, input.latest}, {.line = input.line}, only.tally);
  }

  /// For events over the propositions of one requirement, on consecutive lines. They leave `seen`
  /// to the caller.
  [[gnu::noinline]] void step(Id id, Batch events, std::uint64_t first_line) {
    auto& [watch, held, ahead] = measured[id].watch;
    Tally& tally = measured[id].tally;
    if (watch) watch->step(events, first_line, tally);
    for (std::size_t k = 0; ahead && k < events.size(); ++k)
      ahead->step({events[k].names}, {events[k].instant, events[k].instant}, tally);
    for (std::size_t k = 0; held && k < events.size(); ++k) {
      if (k == 0 || events[k].names != events[k - 1].names)
        held->step({events[k].names}, events[k].instant, tally);
    }
  }

  /// Before events that are not routed.
  void wake_all() {
    is_new_ = true;
    for (Id id = 0; id < measured.size(); ++id) wake(id);
  }

  /// The router holds the event, whose names are `holds`.
  [[gnu::noinline]] void step(std::span<const std::uint64_t> holds, const Step& input,
                              std::string_view key) {
    if (input.earliest != input.latest && !std::exchange(saw_uncertain_, true)) {
      for (Measured& one : measured) one.tally.is_exact = false;  // Also where a watch sleeps.
    }
    // A single requirement may have had other events in between, which were not routed.
    const bool is_same = suite_.router.repeats() && !suite_.options.by_key && measured.size() > 1 &&
                         !std::exchange(is_new_, false);
    if (!is_same) {
      for (std::size_t word = 0; word < lesser(holds.size(), seen.size()); ++word)
        seen[word] |= holds[word];
      for (const Id id : suite_.router.concerned()) wake(id);
    }
    std::size_t still_awake = 0;
    for (const Id id : awake_) {
      Measured& one = measured[id];
      const bool is_repeated = is_same && suite_.router.concerns(id) && one.watch.events;
      if (is_repeated &&
          one.watch.events->repeat({input.earliest, input.latest}, input.line, one.tally)) {
        awake_[still_awake++] = id;
        continue;
      }
      if (const Event* const event = suite_.router.event_for(id)) {
        const Step own = input.with(event, suite_.router.further(id));
        suite_.options.by_key ? step_key(one, own, key) : step(one.watch, own, {}, one.tally);
        // With keys, another may have a watch that is not at rest.
        one.is_awake = suite_.options.by_key || suite_.router.concerns(id) || one.watch.ahead ||
                       (one.watch.events && !one.watch.events->is_at_rest());
      }
      if (one.is_awake) awake_[still_awake++] = id;
    }
    awake_.resize(still_awake);
  }

  [[gnu::cold]] void rebase(Time now, Time shift) {
    for (Measured& one : measured) {
      const auto move = [&](Watch& watch) {
        if (watch.events) watch.events->rebase(shift);
        if (watch.held) watch.held->advance(now, one.tally);
        if (watch.held) watch.held->rebase(shift);
        if (watch.ahead) watch.ahead->rebase(now, shift);
      };
      move(one.watch);
      for (auto& [key, watch] : one.by_key) move(watch);
      one.tally.closest.trigger = direct::shifted(one.tally.closest.trigger, shift);
    }
  }

  [[nodiscard, gnu::cold]] Coverage coverage(Id id, Time now, bool closed) const {
    const Measured& one = measured[id];
    Tally tally = one.tally;
    const auto conclude = [&](const Watch& watch) {
      if (watch.held) HeldTriggerWatch{*watch.held}.conclude(now, closed, tally);
      if (watch.ahead) LookAheadWatch{*watch.ahead}.conclude(now, closed, tally);
    };
    conclude(one.watch);
    for (const auto& [key, watch] : one.by_key) conclude(watch);
    Coverage result;
    if (one.trigger->exists() && tally.is_complete) result.triggers = tally.triggers;
    if (tally.is_complete && tally.is_exact && tally.closest.spare != end_of_time)
      result.closest = tally.closest;
    for (const Id bit : suite_.router.numbers_of(id)) {
      const std::string& name = suite_.router.names()[bit];
      if (knows_seen && (seen[bit / 64] >> bit % 64 & 1U) == 0 &&
          suite_.router.is_mentioned(id, name))
        result.unseen.emplace_back(computed_text(name).empty() ? std::string_view{name}
                                                               : computed_text(name));
    }
    return result;
  }

 private:
  void wake(Id id) {
    if (measured[id].trigger->exists() && !std::exchange(measured[id].is_awake, true))
      awake_.push_back(id);
  }

  static void step(Watch& watch, const Step& input, std::string_view key, Tally& tally) {
    const auto names = direct::Names::of(*input.event, input.further);
    if (watch.events)
      watch.events->step(names, {input.earliest, input.latest}, {key, input.line}, tally);
    if (watch.held) watch.held->step(names, input.latest, tally);
    if (watch.ahead) watch.ahead->step(names, {input.earliest, input.latest}, tally);
  }

  /// About how many instances of a monitor take the memory of one watch.
  static std::size_t watch_weight(const Trigger& trigger) { return trigger.values ? 16 : 1; }

  /// A key has a watch of its own only while that differs from a new one.
  void step_key(Measured& one, const Step& input, std::string_view key) {
    if (!one.tally.is_complete) return;
    auto place = one.by_key.empty() ? one.by_key.end() : one.by_key.find(key_.assign(key));
    const bool has_memory = !one.trigger->gates || one.trigger->settles_after != 0;
    if (place == one.by_key.end() && has_memory) place = one.by_key.emplace(key, one.watch).first;
    const bool is_own = place != one.by_key.end();
    Watch& watch = is_own ? place->second : one.watch;
    step(watch, input, key, one.tally);
    const bool is_fresh =
        (watch.events && watch.events->is_fresh()) || (watch.ahead && watch.ahead->is_as_new());
    if (is_own && is_fresh) one.by_key.erase(place);
    if (!is_own && !is_fresh)
      one.by_key.emplace(key, std::exchange(one.watch, {TriggerWatch{*one.trigger}}));
    const std::size_t weight = watch_weight(*one.trigger);
    if (one.by_key.size() <= greater<std::size_t>(suite_.options.max_instances / weight, 1)) return;
    one.tally.is_complete = false;
    one.by_key.clear();
  }

  std::vector<Id> awake_;
  bool is_new_ = true;          // Then it has not had the event that the router has.
  bool saw_uncertain_ = false;  // Spares further uncertain events a pass over all tallies.
  std::string key_;             // Spares a look-up its allocation.
};

}  // namespace timon::detail
