#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/cache/step_cache.hpp"
#include "timon/monitor/detail/property/automata.hpp"

namespace timon::detail {

/// A reach-set that is put aside while its engine steps another.
struct StoredReachSet {
  Progress progress{};
  Words words{};
};

/// Steps automata that were built at run time, behind the step cache.
class AutomataEngine {
 public:
  /// With `latency`, zones have a clock for it. Without `caching`, every step is computed.
  AutomataEngine(std::shared_ptr<const Automata> automata, std::size_t max_states, bool latency,
                 bool caching)
      : engine_{HeapStore{automata->tables, max_states, latency}},
        cache_{automata->shapes, automata->tables, caching},
        alphabet_{automata->tables.alphabet},
        column_mask_{automata->tables.column_mask},
        automata_{std::move(automata)} {}

  /// An engine without automata, for a run that has none. `look_up` always misses, and nothing else
  /// may step it.
  AutomataEngine() : engine_{HeapStore{no_tables, 0}} {}

  [[nodiscard]] bool steps(const Automata* automata) const { return automata_.get() == automata; }
  [[nodiscard]] const Automata& automata() const { return *automata_; }
  [[nodiscard]] Time ticks_per_second() const { return engine_.ticks_per_second(); }
  [[nodiscard]] Time now() const { return engine_.now(); }
  [[nodiscard]] Verdict verdict() const { return engine_.verdict(); }
  [[nodiscard]] Errc failure() const { return engine_.failure(); }
  [[nodiscard]] bool finished() const { return engine_.finished(); }
  [[nodiscard]] Outcome outcome() const { return engine_.outcome(); }
  [[nodiscard]] std::optional<Silence> deadline() const { return current().deadline(); }
  /// The states after the last step that was computed.
  [[nodiscard]] std::size_t size() const { return engine_.progress.size; }
  [[nodiscard]] bool in_zones() const { return engine_.progress.in_zones; }
  [[nodiscard]] bool is_cached() const { return cache_.active(); }

  /// The plain engine, with its states up to date.
  [[nodiscard]] const HeapEngine& current() const {
    if (cache_.active()) cache_.unload(engine_);
    return engine_;
  }
  /// The plain engine, for the caller to change.
  HeapEngine& take_over() {
    if (cache_.active()) cache_.unload(engine_);
    cache_.leave();
    return engine_;
  }

  void reset(Time start) {
    cache_.leave();
    engine_.reset(start);
  }

  Outcome exact(const Event* event, Time instant) {
    return look_up(event, instant) != nullptr ? Verdict::inconclusive : compute(event, instant);
  }

  /// Takes the input if the cache knows the step, and otherwise returns null. Such a step never
  /// gives a verdict.
  [[gnu::always_inline]] const StepCache::Effect* look_up(const Event* event, Time instant) {
    if (instant < now() || (event != nullptr && EventAccess::alphabet(*event) != alphabet_))
        [[unlikely]] {
      return nullptr;
    }
    const StepCache::Effect* const effect = cache_.step(column(event), instant);
    if (effect != nullptr) [[likely]]
      engine_.progress.now = instant;
    return effect;
  }

  /// The same for the first of `events`, as far as the cache has its first choice for them, and
  /// perhaps `only_stutters`. Returns how many it took.
  [[gnu::always_inline]] std::size_t look_up(Batch events, bool constant, bool only_stutters) {
    if (!cache_.active()) return 0;
    const auto column = static_cast<std::uint32_t>(events[0].names) & column_mask_;
    const std::size_t taken =
        constant && events.back().instant <= cache_.stutter_horizon(column, now())
            ? events.size()
            : cache_.step_all(events, column_mask_, only_stutters);
    if (taken != 0) engine_.progress.now = events[taken - 1].instant;
    return taken;
  }

  /// The last instant up to which the cache knows that `event`, or an advance for null, only lets
  /// time pass. Negative if it knows of none.
  [[nodiscard]] Time known_stutter_horizon(const Event* event) const {
    return cache_.active() ? cache_.stutter_horizon(column(event), now()) : -1;
  }

  /// Has the plain engine take the step, and the cache record it.
  [[gnu::noinline]] Outcome compute(const Event* event, Time instant) {
    const std::optional<StepCache::Place> from = cache_.place();
    const Outcome result = take_over().exact(event, instant);
    if (result == Verdict::inconclusive && cache_.load(engine_) && from)
      cache_.learn(*from, column(event), instant);
    return result;
  }

  Outcome uncertain(const Event& event, Time earliest, Time latest) {
    if (earliest == latest) return exact(&event, latest);
    if (step_one_clock(event, earliest, latest)) return Verdict::inconclusive;
    return take_over().uncertain(event, earliest, latest);
  }

  /// Takes an uncertain event if `OneClockZones` can. Such a step never gives a verdict.
  [[gnu::always_inline]] bool step_one_clock(const Event& event, Time earliest, Time latest) {
    return EventAccess::alphabet(event) == alphabet_ && engine_.progress.in_zones &&
           automata_->one_clock.step(engine_, column(&event), earliest, latest);
  }

  void store(StoredReachSet& set) const {
    TIMON_ASSERT(automata_ != nullptr);
    set.progress = engine_.progress;
    set.words.clear();
    set.words.append(current().store.states(), set.progress.size * engine_.stride());
  }
  void restore(const StoredReachSet& set) {
    cache_.leave();
    engine_.progress = set.progress;
    std::ranges::copy(set.words, engine_.store.edit(set.progress.size, engine_.stride()));
  }

 private:
  static constexpr WideTables no_tables{};

  /// The cache is only used where the column is all that the tables read of an event.
  [[nodiscard]] std::uint32_t column(const Event* event) const {
    if (event == nullptr) return cache_.advance_column();
    return static_cast<std::uint32_t>(EventAccess::low(*event)) & column_mask_;
  }

  mutable HeapEngine engine_;
  StepCache cache_;
  std::uint32_t alphabet_ = 0;
  std::uint32_t column_mask_ = 0;
  std::shared_ptr<const Automata> automata_;
};

static_assert(MonitorEngine<AutomataEngine>);

}  // namespace timon::detail
