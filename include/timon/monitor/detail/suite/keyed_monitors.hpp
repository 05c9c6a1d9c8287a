#pragma once

#include <algorithm>
#include <cstddef>
#include <forward_list>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "timon/monitor/detail/suite/initial_equivalence.hpp"
#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/monitor/detail/suite/scoreboard.hpp"
#include "timon/monitor/detail/suite/stutter.hpp"
#include "timon/monitor/detail/suite/timer_queue.hpp"

namespace timon::detail {

/// One monitor for each requirement and key. It exists only while it differs from a new one, and
/// is only a reach-set, which the requirement's one engine steps.
class Instances {
 public:
  /// Both must outlive this.
  Instances(Referee& referee, Router& router) : referee_{referee}, router_{router} {}

  [[gnu::cold]] void start() {
    for (const SuiteEntry& named : referee_.requirements()) {
      const Id id = count(kinds_);
      const Compiled& compiled = PropertyAccess::compiled(named.property);
      HeapEngine engine{HeapStore{compiled.tables, compiled.options.max_states}};
      engine.reset(0);
      History none;
      referee_.begin(Run<HeapEngine>{id, {}, engine, none});
      kinds_.push_back({engine, InitialEquivalence{compiled, engine}});
      if (!ignores(kinds_.back(), router_.idle_event(id))) restless_.push_back(id);
    }
  }

  [[nodiscard]] std::size_t held_for(Id requirement) const { return kinds_[requirement].held; }

  /// Lets time pass for all keys, the earliest deadline first.
  void advance(const Step& input) {
    while (Instance* const due = timers_.due(input.earliest)) {
      if (step(*due, input.with(nullptr))) continue;
      const auto place = keys_.find(*due->key);
      place->second.remove_if([&](const Instance& instance) { return &instance == due; });
      if (place->second.empty()) keys_.erase(place);
    }
  }

  /// The router holds the event.
  void observe(const Step& input, std::string_view key) {
    const auto place = keys_.try_emplace(key_.assign(key)).first;
    std::forward_list<Instance>& instances = place->second;
    for (const Instance& instance : instances) kinds_[instance.requirement].met = referee_.inputs();
    for (const Id id : restless_) create(id, *place, input.earliest);
    for (const Id id : router_.concerned()) create(id, *place, input.earliest);
    instances.remove_if([&](Instance& instance) {
      return !step(instance, input.with(router_.event_for(instance.requirement)));
    });
    if (instances.empty()) keys_.erase(place);
  }

  void rebase(Time now, Time shift) {
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        if (instance.progress.verdict != Verdict::inconclusive) continue;
        HeapEngine& engine = load(instance);
        engine.exact(nullptr, now);
        engine.progress.now -= shift;
        save(engine, instance);
        instance.history.rebase(shift);
        if (instance.expiry != end_of_time) instance.expiry -= shift;
      }
    }
    timers_.rebase(shift);
  }

  /// Shows the `most` whose deadlines are nearest.
  void show_open(Time now, const FindingCallback& visit, std::size_t most) {
    std::vector<Instance*> open;
    for (auto& [key, instances] : keys_) {
      for (Instance& instance : instances) {
        if (is_open(instance)) open.push_back(&instance);
      }
    }
    const auto end = open.begin() + static_cast<std::ptrdiff_t>(lesser(most, open.size()));
    std::partial_sort(open.begin(), end, open.end(), [](const Instance* a, const Instance* b) {
      return std::tie(a->quiet_until, *a->key, a->requirement) <
             std::tie(b->quiet_until, *b->key, b->requirement);
    });
    std::for_each(open.begin(), end, [&](Instance* at) { referee_.show(run(*at), now, visit); });
  }

 private:
  struct Instance : Timer {
    Id requirement = 0;
    const std::string* key = nullptr;
    Time expiry = end_of_time;  // From then on its clocks tell nothing, and it may be released.
    Progress progress{};
    Words words{};
    History history{};
  };
  using Keys = std::unordered_map<std::string, std::forward_list<Instance>>;

  /// What the instances of one requirement share.
  struct Kind {
    HeapEngine engine;
    InitialEquivalence equivalence;
    std::size_t held = 0;
    std::uint64_t met = 0;  // The last input whose key had an instance.
  };

  /// Whether `idle` leaves a new instance as good as new, so that none needs to be made for it.
  static bool ignores(Kind& kind, const Event* idle) {
    return idle == nullptr ||
           (kind.engine.exact(idle, 0) == Verdict::inconclusive &&
            !InitialEquivalence::has_clocks(kind.engine) && kind.equivalence.is_fresh(kind.engine));
  }

  [[nodiscard]] bool is_open(const Instance& instance) const {
    return referee_.is_open(instance.requirement) &&
           instance.progress.verdict == Verdict::inconclusive;
  }

  void create(Id requirement, Keys::value_type& key, Time start) {
    Kind& kind = kinds_[requirement];
    if (kind.met == referee_.inputs() || !referee_.is_open(requirement)) return;
    if (router_.event_for(requirement) == nullptr) return;
    if (held_ == referee_.options().max_instances) return referee_.fail(Errc::limit);
    kind.met = referee_.inputs();
    ++kind.held;
    ++held_;
    Instance& instance = key.second.emplace_front();
    instance.requirement = requirement;
    instance.key = &key.first;
    kind.engine.reset(start);
    save(kind.engine, instance);
  }

  /// False if the instance is no longer needed; then the caller must remove it.
  bool step(Instance& instance, const Step& input) {
    Kind& kind = kinds_[instance.requirement];
    const bool runs = referee_.is_open(instance.requirement) && referee_.failure() == Errc::none;
    if (runs && instance.progress.verdict == Verdict::satisfied) return true;
    if (runs) referee_.step(run(instance), input);
    if (runs && kind.engine.verdict() == Verdict::satisfied) {
      // It stays, without its memory, so that the key's later events do not start another.
      timers_.set(instance, end_of_time);
      instance = {instance, instance.requirement, instance.key, end_of_time, kind.engine.progress};
      return true;
    }
    if (runs && kind.engine.outcome() == Verdict::inconclusive &&
        referee_.failure() == Errc::none && !has_become_fresh(kind, instance, input)) {
      save(kind.engine, instance);
      const Time expires_after = instance.expiry - (instance.expiry == end_of_time ? 0 : 1);
      timers_.set(instance, lesser(last_silent_instant(kind.engine), expires_after));
      return true;
    }
    timers_.set(instance, end_of_time);
    --kind.held;
    --held_;
    return false;
  }

  static bool has_become_fresh(Kind& kind, Instance& instance, const Step& input) {
    if (!kind.equivalence.possible()) return false;
    const bool has_clocks = InitialEquivalence::has_clocks(kind.engine);
    if (input.event != nullptr) {
      const Time lifetime = has_clocks ? kind.engine.tables().largest_constant + 1 : 0;
      instance.expiry = input.latest + lifetime;
    }
    if (input.earliest < instance.expiry && (has_clocks || kind.engine.progress.in_zones)) {
      return false;
    }
    instance.expiry = end_of_time;
    return kind.equivalence.is_fresh(kind.engine);
  }

  Run<HeapEngine> run(Instance& instance) {
    return {instance.requirement, *instance.key, load(instance), instance.history};
  }

  static std::size_t stride_of(const HeapEngine& engine) {
    return engine.progress.in_zones ? HeapEngine::Uncertain{engine.tables()}.stride()
                                    : HeapEngine::Exact{engine.tables()}.stride();
  }

  HeapEngine& load(const Instance& instance) {
    HeapEngine& engine = kinds_[instance.requirement].engine;
    engine.progress = instance.progress;
    std::ranges::copy(instance.words, engine.store.edit(engine.progress.size, stride_of(engine)));
    return engine;
  }

  static void save(const HeapEngine& engine, Instance& instance) {
    instance.progress = engine.progress;
    const Time* const words = engine.store.states();
    instance.words.clear();
    instance.words.append(words, engine.progress.size * stride_of(engine));
  }

  Referee& referee_;
  Router& router_;
  std::vector<Kind> kinds_;
  std::vector<Id> restless_;  // The requirements for which even an idle event makes an instance.
  Keys keys_;
  TimerQueue<Instance> timers_;
  std::size_t held_ = 0;
  std::string key_;  // Spares a look-up its allocation.
};

}  // namespace timon::detail
