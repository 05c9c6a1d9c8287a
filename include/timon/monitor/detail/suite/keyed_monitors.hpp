#pragma once

#include <algorithm>
#include <cstddef>
#include <forward_list>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "timon/monitor/detail/suite/initial_equivalence.hpp"
#include "timon/monitor/detail/suite/owing_states.hpp"
#include "timon/monitor/detail/suite/run.hpp"
#include "timon/monitor/detail/suite/stutter.hpp"
#include "timon/monitor/detail/suite/timer_queue.hpp"

namespace timon::detail {

/// One monitor for each requirement and key. It exists only while it differs from a new one, and
/// between its inputs it is parked: all keys of a requirement take turns on one engine.
class KeyedMonitors : public SuitePart {
 public:
  using SuitePart::SuitePart;

  [[gnu::cold]] void start() {
    for (const SuiteEntry& named : suite_.requirements) {
      const Id id = count(kinds_);
      PropertyEngine engine{named.property, PropertyEngine::Shared{}};
      History none;
      detail::begin({suite_, id, {}, engine, none});
      kinds_.push_back({engine, std::nullopt, engine.guarantee()});
      if (!engine.direct_leads())
        kinds_.back().equivalence.emplace(engine.automata().automata(),
                                          engine.automata().current());
      if (!ignores(kinds_.back(), suite_.router.idle_event(id))) made_by_idle_events_.push_back(id);
    }
  }

  /// Must follow an assignment.
  void relink() {
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        instance.key = &key;
        timers_.relink(instance);
      }
    }
  }

  /// For a requirement that is decided before any input.
  void announce_at_start(Id requirement) {
    History none;
    announce({suite_, requirement, {}, kinds_[requirement].engine, none}, {},
             suite_.callbacks.on_finding);
  }

  void complete(Id requirement, Standing& standing) const {
    const Kind& kind = kinds_[requirement];
    standing.instances = kind.held;
    standing.guarantee = kind.guarantee;
    standing.most_states = kind.engine.most_states();
  }

  /// Lets time pass for all keys, the earliest deadline first.
  void advance(const Step& input) {
    while (Instance* const due = timers_.due(input.earliest)) {
      if (step(*due, input.with(nullptr), true)) continue;
      const auto place = keys_.find(*due->key);
      place->second.remove_if([&](const Instance& instance) { return &instance == due; });
      if (place->second.empty()) keys_.erase(place);
    }
  }

  /// The router holds the event.
  void observe(const Step& input, std::string_view key) {
    const auto place = keys_.try_emplace(key_.assign(key)).first;
    std::forward_list<Instance>& instances = place->second;
    for (const Instance& instance : instances)
      kinds_[instance.requirement].met = suite_.scoreboard.inputs();
    for (const Id id : made_by_idle_events_) create(id, *place, input.earliest);
    for (const Id id : suite_.router.concerned()) create(id, *place, input.earliest);
    instances.remove_if([&](Instance& instance) {
      return !step(instance, input.with(suite_.router.event_for(instance.requirement),
                                        suite_.router.further(instance.requirement)));
    });
    if (instances.empty()) keys_.erase(place);
  }

  /// A verdict can fall only for those whose timers are due at once.
  void close(Time now, std::uint64_t line) {
    std::vector<Instance*> open;
    while (Instance* const due = timers_.due(now + 1)) {
      timers_.set(*due, end_of_time);
      if (!is_open(*due)) continue;
      PropertyEngine& engine = kinds_[due->requirement].engine;
      detail::close(run(*due), now, line);
      due->satisfied = engine.finished();
      engine.park(due->parked);
      if (!due->satisfied) open.push_back(due);
    }
    for (Instance* const instance : open) timers_.set(*instance, now);
  }

  void rebase(Time now, Time shift) {
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        if (instance.satisfied) continue;
        PropertyEngine& engine = resume(instance);
        engine.exact(nullptr, now);
        engine.rebase(shift);
        engine.park(instance.parked);
        instance.history.rebase(shift);
        if (instance.expiry != end_of_time) instance.expiry -= shift;
      }
    }
    timers_.rebase(shift);
  }

  /// The earliest deadline of any instance, or `end_of_time`. None is before its timer.
  Time deadline() {
    Time earliest = end_of_time;
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        if (!is_open(instance) || instance.quiet_until >= earliest) continue;
        PropertyEngine& engine = resume(instance);
        if (const std::optional<Silence> silence = engine.deadline())
          earliest = lesser(earliest, silence->last_tick_before());
        engine.park(instance.parked);
      }
    }
    return earliest;
  }

  [[nodiscard]] bool has_instance(Id requirement, const std::string& key) const {
    const auto place = keys_.find(key);
    return place != keys_.end() &&
           std::ranges::count(place->second, requirement, &Instance::requirement) != 0;
  }

  /// For a requirement that is an automaton: whether it has one for some key.
  bool has_owing_state(Id requirement) {
    bool found = false;
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        if (found || instance.requirement != requirement || !is_open(instance)) continue;
        PropertyEngine& engine = resume(instance);
        found = detail::has_owing_state(engine);
        engine.park(instance.parked);
      }
    }
    return found;
  }

  /// Shows the `most` whose deadlines are nearest.
  void show_open(Time now, bool closed, const FindingCallback& visit, std::size_t most) {
    const OpenObligations& obligations = suite_.obligations;
    std::vector<Instance*> open;
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        const Id id = instance.requirement;
        if (is_open(instance) &&
            (!obligations.knows(id) || obligations.is_open(id, key, now, closed)))
          open.push_back(&instance);
      }
    }
    const auto end = open.begin() + static_cast<std::ptrdiff_t>(lesser(most, open.size()));
    std::partial_sort(open.begin(), end, open.end(), [](const Instance* a, const Instance* b) {
      return std::tie(a->quiet_until, *a->key, a->requirement) <
             std::tie(b->quiet_until, *b->key, b->requirement);
    });
    std::for_each(open.begin(), end, [&](Instance* at) {
      announce(run(*at), {{now}}, visit);
      kinds_[at->requirement].engine.park(at->parked);
    });
  }

 private:
  struct Instance : Timer {
    Id requirement = 0;
    const std::string* key = nullptr;
    Time expiry = end_of_time;  // From then on its clocks tell nothing, and it may be released.
    bool satisfied = false;     // Or decided in any way by `close`.
    PropertyEngine::Parked parked{};
    History history{};
  };
  using Keys = std::unordered_map<std::string, std::forward_list<Instance>>;

  /// What the instances of one requirement share.
  struct Kind {
    PropertyEngine engine;
    std::optional<InitialEquivalence> equivalence;  // If a new instance starts with automata.
    Guarantee guarantee;
    std::size_t held = 0;
    std::uint64_t met = 0;  // The last input whose key had an instance.
    Words spare_words{};
    History spare_history{};
  };

  static const HeapEngine& states(const Kind& kind) { return kind.engine.automata().current(); }

  /// Whether `idle` leaves a new instance as good as new, so that none needs to be made for it.
  static bool ignores(Kind& kind, const Event* idle) {
    return idle == nullptr ||
           (kind.equivalence && kind.engine.exact(idle, 0) == Verdict::inconclusive &&
            !kind.engine.direct_leads() && !InitialEquivalence::has_clocks(states(kind)) &&
            kind.equivalence->is_fresh(states(kind)));
  }

  [[nodiscard]] bool is_open(const Instance& instance) const {
    return suite_.scoreboard.is_open(instance.requirement) && !instance.satisfied;
  }

  void create(Id requirement, Keys::value_type& key, Time start) {
    Kind& kind = kinds_[requirement];
    if (kind.met == suite_.scoreboard.inputs() || !suite_.scoreboard.is_open(requirement)) return;
    if (suite_.router.event_for(requirement) == nullptr) return;
    if (held_ == suite_.options.max_instances) return suite_.scoreboard.fail(Errc::limit);
    kind.met = suite_.scoreboard.inputs();
    ++kind.held;
    ++held_;
    Instance& instance = key.second.emplace_front();
    instance.requirement = requirement;
    instance.key = &key.first;
    swap_buffers(instance);
    kind.engine.reset(start);
    kind.engine.park(instance.parked);
  }

  /// False if the instance is no longer needed; then the caller must remove it. A `timer` that is
  /// due need not be a deadline, so time then passes only just beyond it, and keys miss their
  /// deadlines in the right order.
  bool step(Instance& instance, const Step& input, bool timer = false) {
    Kind& kind = kinds_[instance.requirement];
    if (!suite_.scoreboard.is_open(instance.requirement)) return release(instance);
    if (instance.satisfied) return true;
    const Run running = run(instance);
    const bool goes_on =
        timer && kind.engine.direct_leads() &&
        kind.engine.exact(nullptr, instance.quiet_until + 1) == Verdict::inconclusive;
    if (!goes_on) detail::step(running, input);
    if (kind.engine.guarantee() != Guarantee::earliest) kind.guarantee = Guarantee::informative;
    if (kind.engine.verdict() == Verdict::satisfied) {
      // It stays, without its memory, so that the key's later events do not start another.
      timers_.set(instance, end_of_time);
      instance = {instance, instance.requirement, instance.key, end_of_time, true};
      return true;
    }
    if (kind.engine.finished() || suite_.scoreboard.failure() != Errc::none ||
        has_become_fresh(kind, instance, input))
      return release(instance);
    const Time expires_after = instance.expiry - (instance.expiry == end_of_time ? 0 : 1);
    timers_.set(instance, lesser(stutter_horizon(kind.engine, nullptr), expires_after));
    kind.engine.park(instance.parked);
    return true;
  }

  bool release(Instance& instance) {
    timers_.set(instance, end_of_time);
    constexpr std::size_t few_entries = 4;
    if (instance.history.capacity() <= few_entries) {
      instance.history.clear();
      swap_buffers(instance);
    }
    --kinds_[instance.requirement].held;
    --held_;
    return false;
  }

  /// Most instances are short-lived, so each leaves its memory to the next.
  void swap_buffers(Instance& instance) {
    Kind& kind = kinds_[instance.requirement];
    instance.parked.reach_set.words.swap(kind.spare_words);
    instance.history.swap(kind.spare_history);
  }

  /// With the direct engine, only a formula that forgets is known to be as good as new.
  static bool has_forgotten(const Kind& kind, Instance& instance, const Step& input) {
    const Strategy& strategy = kind.engine.compiled().strategy;
    if (!strategy.forgets) instance.expiry = end_of_time;
    if (strategy.forgets && input.event != nullptr) {
      // An uncertain stamp before this one may reach further.
      const Time expiry = input.latest + lesser(strategy.horizon + 1, end_of_time - input.latest);
      instance.expiry = instance.expiry == end_of_time ? expiry : greater(instance.expiry, expiry);
    }
    return kind.engine.now() >= instance.expiry;
  }

  static bool has_become_fresh(Kind& kind, Instance& instance, const Step& input) {
    if (kind.engine.direct_leads()) return has_forgotten(kind, instance, input);
    if (!kind.equivalence->possible()) return false;
    const bool has_clocks = InitialEquivalence::has_clocks(states(kind));
    if (input.event != nullptr) {
      const Time lifetime = has_clocks ? states(kind).tables().largest_constant + 1 : 0;
      instance.expiry = input.latest + lifetime;
    }
    if (input.earliest < instance.expiry && (has_clocks || states(kind).progress.in_zones)) {
      return false;
    }
    instance.expiry = end_of_time;
    return kind.equivalence->is_fresh(states(kind));
  }

  Run run(Instance& instance) {
    return {suite_, instance.requirement, *instance.key, resume(instance), instance.history};
  }

  PropertyEngine& resume(Instance& instance) {
    PropertyEngine& engine = kinds_[instance.requirement].engine;
    engine.resume(instance.parked);
    return engine;
  }

  std::vector<Kind> kinds_;
  // The requirements for which even an idle event makes an instance.
  std::vector<Id> made_by_idle_events_;
  Keys keys_;
  TimerQueue<Instance> timers_;
  std::size_t held_ = 0;
  std::string key_;  // Spares a look-up its allocation.
};

}  // namespace timon::detail
