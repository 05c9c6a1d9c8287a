#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "timon/evaluate/detail/direct/event_obligations.hpp"
#include "timon/evaluate/detail/held/held_obligations.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/monitor/detail/suite/step.hpp"
#include "timon/monitor/finding.hpp"

namespace timon::detail {

/// Knows, for each formula of a suite and each key, whether an obligation is open.
///
/// A monitor cannot tell that. It keeps only what bears on its verdict, and `G (a -> F b)` never
/// has one. So the demands are evaluated beside it, from the same events and with the same
/// restarts.
class OpenObligations {
 public:
  /// The evaluation for one key. It has the one for its semantics, or none after a verdict.
  struct Watch {
    std::optional<EventObligations> events{};
    std::optional<HeldObligations> held{};
  };

  struct Watched {
    /// A watch that has had no event. Empty for an automaton, and once a watch has passed its
    /// limit of memory or is missing from a snapshot; nothing is known from then on.
    std::optional<Watch> fresh{};
    std::unordered_map<std::string, Watch> by_key{};  ///< Without keys, that is the empty one.
    std::size_t next_sweep = 1024;
    /// A key whose monitor is as good as new, and that owes nothing, needs no watch.
    bool follows_monitor = true;

    void give_up() { *this = {}; }
  };

  std::vector<Watched> watched;  ///< For each requirement, if it is `wanted()`.

  [[nodiscard]] bool wanted() const { return !watched.empty(); }
  [[nodiscard]] bool knows(Id id) const { return wanted() && watched[id].fresh; }

  [[gnu::cold]] void start(std::span<const SuiteEntry> requirements) {
    watched.assign(requirements.size(), {});
    for (Id id = 0; id < requirements.size(); ++id) {
      const Compiled& compiled = PropertyAccess::compiled(requirements[id].property);
      if (!compiled.syntax) continue;
      Watched& one = watched[id];
      const std::size_t bytes = compiled.max_pending_bytes();
      if (!compiled.held) {
        one.fresh = {EventObligations{compiled.services.obligations(compiled),
                                      requirements[id].observation.jitter, bytes}};
        // Automata that nothing can violate are not stepped, and so remember nothing.
        one.follows_monitor =
            compiled.options.keep_both_sides || !one.fresh->events->recalls_unbounded_demands();
      } else if (const auto demands = compiled.services.held_obligations(compiled)) {
        one.fresh = {.held = HeldObligations{*demands, compiled.alphabet.names().size(), bytes}};
      }
    }
  }

  /// `input` is an event. Time that passes without one reaches a watch only when it is asked.
  [[gnu::noinline]] void step(Id id, std::string_view key, const Step& input) {
    if (!knows(id)) return;
    Watch& watch = watch_of(id, key);
    const auto names = direct::Names::of(*input.event, input.further);
    Errc error = Errc::none;
    if (watch.events) error = watch.events->feed(&names, {input.earliest, input.latest});
    if (watch.held) error = watch.held->feed(&names, input.latest);
    if (error != Errc::none) watched[id].give_up();
  }

  /// The key's monitor has its verdict.
  void end(Id id, std::string_view key) {
    if (knows(id)) watch_of(id, key) = {};
  }

  /// The key's monitor, `engine`, has started again at `start`, where held values go on.
  void restart(Id id, std::string_view key, const PropertyEngine& engine, Time start) {
    if (!knows(id)) return;
    Watch& watch = watch_of(id, key) = *watched[id].fresh;
    if (!watch.held) return;
    const std::vector<std::uint64_t>& row = engine.standby().held().run().row;
    const direct::Names names{row[0], row[1], row.data() + 2};
    watch.held->feed(&names, start);
  }

  /// Time has reached `now`, and with `closed` no further event has that stamp. It `knows(id)`.
  [[nodiscard]] bool is_open(Id id, const std::string& key, Time now, bool closed) const {
    const auto place = watched[id].by_key.find(key);
    return place != watched[id].by_key.end() && is_open(place->second, now, closed);
  }

  /// The same for any key.
  [[nodiscard]] bool is_any_open(Id id, Time now, bool closed) const {
    return std::ranges::any_of(
        watched[id].by_key, [&](const auto& keyed) { return is_open(keyed.second, now, closed); });
  }

  /// Whenever the keys of a requirement have doubled, drops those that need no watch.
  void sweep(Id id, Time now, std::predicate<const std::string&> auto has_monitor) {
    Watched& one = watched[id];
    if (one.by_key.size() < one.next_sweep || !one.follows_monitor) return;
    std::erase_if(one.by_key, [&](const auto& keyed) {
      return !has_monitor(keyed.first) && !is_open(keyed.second, now, false);
    });
    one.next_sweep = greater(one.next_sweep, 2 * one.by_key.size());
  }

  [[gnu::cold]] void rebase(Time now, Time shift) {
    for (Watched& one : watched) {
      for (auto& [key, watch] : one.by_key) {
        if (watch.events) watch.events->rebase(now, shift);
        if (watch.held) watch.held->rebase(now, shift);
      }
    }
  }

 private:
  static bool is_open(const Watch& watch, Time now, bool closed) {
    return (watch.events && watch.events->any_open(now, closed)) ||
           (watch.held && watch.held->any_open(now, closed));
  }

  Watch& watch_of(Id id, std::string_view key) {
    return watched[id].by_key.try_emplace(key_.assign(key), *watched[id].fresh).first->second;
  }

  std::string key_;  // Spares a look-up its allocation.
};

}  // namespace timon::detail
