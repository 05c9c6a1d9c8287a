#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/verdict.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/monitor/detail/engine/points.hpp"
#include "timon/monitor/detail/engine/successors.hpp"
#include "timon/monitor/detail/engine/zone_states.hpp"

namespace timon::detail {

/// Holds the tables and the words of the reach-set: on the heap, or in an array.
template <class S>
concept StateStore = requires(S& store) {
  requires AnyTables<std::remove_cvref_t<decltype(store.tables())>>;
  S::clocks;
  S::has_zones;
  store.states();
  store.scratch();
  { store.latency() } -> std::same_as<bool>;
};

/// All the state of an engine except the words of its reach-set.
struct Progress {
  Time now = 0;  ///< The earliest instant of the last input that left the verdict open.
  std::uint32_t size = 0;
  std::uint8_t settled = 0;  ///< The sides that have reached a location without a bad prefix.
  bool in_zones = false;
  Verdict verdict = Verdict::inconclusive;
  Errc failure = Errc::none;  ///< An error that ends monitoring.
};

/// Steps the automata. After a verdict it keeps the states from before the deciding input.
template <StateStore Store>
class Engine {
 public:
  using Tables = std::remove_cvref_t<decltype(std::declval<Store&>().tables())>;
  using Word = typename Tables::Word;
  using Exact = Points<Tables, Store::clocks>;
  using Uncertain = ZoneStates<Tables, Store::clocks>;

  Store store;
  Progress progress{};

  [[nodiscard]] constexpr const Tables& tables() const { return store.tables(); }
  [[nodiscard]] constexpr Time ticks_per_second() const { return tables().ticks_per_second; }
  [[nodiscard]] constexpr Time now() const { return progress.now; }
  [[nodiscard]] constexpr Verdict verdict() const { return progress.verdict; }
  [[nodiscard]] constexpr Errc failure() const { return progress.failure; }
  [[nodiscard]] constexpr bool finished() const {
    return progress.verdict != Verdict::inconclusive || progress.failure != Errc::none;
  }
  [[nodiscard]] constexpr Outcome outcome() const {
    if (progress.failure != Errc::none) return progress.failure;
    return progress.verdict;
  }

  constexpr void reset(Time start) {
    progress = {start};
    const Exact domain{tables()};
    auto&& scratch = store.scratch();
    NextStates next{domain, scratch, 0};
    for (std::size_t k = 0; k < tables().initial_count; ++k) {
      domain.start(static_cast<Word>(tables().initial[k]), next.candidate());
      next.admit();
    }
    if (const Outcome first = conclude(domain, scratch, next, start); !first.ok()) {
      progress.failure = first.error();
    }
  }

  /// An event at exactly `instant`, or a time advance to it if `event` is null.
  constexpr Outcome exact(const Event* event, Time instant) {
    if (const Errc error = refusal(event, instant, instant); finished() || error != Errc::none) {
      return finished() ? outcome() : error;
    }
    if constexpr (Store::has_zones) {
      if (progress.in_zones) return step_zones(event, instant, instant);
    }
    return step_points(event, instant);
  }

  constexpr Outcome uncertain(const Event& event, Time earliest, Time latest)
    requires Store::has_zones
  {
    if (finished()) return outcome();
    if (const Errc error = refusal(&event, earliest, latest); error != Errc::none) return error;
    earliest = greater(earliest, progress.now);
    if (earliest == latest) return exact(&event, latest);
    if (!progress.in_zones) enter_zones();
    return finished() ? outcome() : step_zones(&event, earliest, latest);
  }

  [[nodiscard]] constexpr Errc refusal(const Event* event, Time earliest, Time latest) const {
    if (event != nullptr && earliest <= latest && !in_alphabet(tables(), *event))
      return Errc::foreign_event;
    return check_stamp(progress.now, earliest, latest, max_span<Word>);
  }

  /// The shortest silence that none of the states of one of `sides` survives.
  [[nodiscard]] constexpr std::optional<Silence> deadline(unsigned sides = both_sides) const {
    const Word delay = max_delay(sides);
    if (delay == no_deadline<Word>) return std::nullopt;
    return Silence::outlasting(progress.now, delay);
  }

  /// An encoded bound, from `now()`, on how long one of `sides` survives silence.
  [[nodiscard]] constexpr Word max_delay(unsigned sides = both_sides) const {
    Word least = no_deadline<Word>;
    auto&& scratch = store.scratch();
    for (unsigned side = positive_side; side <= negative_side; ++side) {
      if ((sides & side & ~unsigned{progress.settled}) == 0) continue;
      Word longest = 0;
      for_each_state(side, [&](const auto& domain, const Word* state) {
        longest = greater(longest, domain.max_delay(state, scratch.spare(domain.stride())));
      });
      least = lesser(least, longest);
    }
    return least;
  }

  /// The words of one state.
  [[nodiscard]] constexpr std::size_t stride() const {
    return progress.in_zones ? Uncertain{tables(), {}, store.latency()}.stride()
                             : Exact{tables()}.stride();
  }

  /// Calls `visit(domain, state)` for the states of those `sides` that are still stepped.
  constexpr void for_each_state(unsigned sides, auto visit) const {
    const auto visit_all = [&](const auto& domain) {
      for (std::size_t k = 0; k < store.bounded(progress.size, domain.uncertain); ++k) {
        const Word* const state = store.states() + k * domain.stride();
        const unsigned side = location_of(tables(), state).side;
        if ((side & sides & ~unsigned{progress.settled}) != 0) visit(domain, state);
      }
    };
    if constexpr (Store::has_zones) {
      if (progress.in_zones) return visit_all(Uncertain{tables(), {}, store.latency()});
    }
    visit_all(Exact{tables()});
  }

  /// Turns every exact state into a zone of one point.
  constexpr void enter_zones() {
    TIMON_ASSERT(!progress.in_zones && !finished());
    const Uncertain zones{tables(), {}, store.latency()};
    auto&& scratch = store.scratch();
    if (progress.size > scratch.capacity(true, zones.stride())) {
      progress.failure = Errc::capacity;
      return;
    }
    Word* const converted = scratch.states(progress.size, zones.stride());
    for (std::size_t k = 0; k < progress.size; ++k) {
      zones.from_point(store.states() + k * Exact{tables()}.stride(),
                       converted + k * zones.stride());
    }
    store.commit(scratch, progress.size, zones.stride());
    progress.in_zones = true;
  }

  /// Algorithm 5 of the paper, for one input: step both reach-sets and see which is left.
  template <StateDomain Domain>
  constexpr Outcome monitor_step(const Domain& domain, const Event* event, Time instant) {
    TIMON_ASSERT(!finished() && instant >= progress.now);
    TIMON_ASSERT(progress.in_zones == Domain::uncertain);
    auto&& scratch = store.scratch();
    NextStates next{domain, scratch, progress.settled};
    const Word* const states = store.states();
    for (std::size_t k = 0; k < store.bounded(progress.size, Domain::uncertain); ++k) {
      if constexpr (requires { requires Store::unrolls; }) {
        Store::Unroller::successors(next, states, event);
        break;  // There is no other state, and without a loop the compiler sees that too.
      } else {
        next.successors(states + k * domain.stride(), event);
      }
    }
    return conclude(domain, scratch, next, instant);
  }

 private:
  /// Makes `next` the reach-set if both sides are still alive, and otherwise gives the verdict.
  constexpr Outcome conclude(const auto& domain, auto& scratch, auto& next, Time instant) {
    next.finish();
    if (next.overflowed()) return progress.failure = Errc::capacity;
    if (next.alive() == both_sides) {
      TIMON_ASSERT((progress.settled & ~next.settled()) == 0);  // A settled side stays so.
      store.commit(scratch, next.size(), domain.stride());
      progress.now = instant;
      progress.size = static_cast<std::uint32_t>(next.size());
      progress.settled = static_cast<std::uint8_t>(next.settled());
      return Verdict::inconclusive;
    }
    if (next.alive() == positive_side) return progress.verdict = Verdict::satisfied;
    if (next.alive() == negative_side) return progress.verdict = Verdict::violated;
    if (!tables().has_assumption) return Errc::not_complementary;
    return progress.verdict = Verdict::outside_assumption;
  }

  /// A step over exact states. All its calls are inlined, so that whatever is constant in the
  /// tables
  /// and the store folds away.
  [[gnu::flatten]] constexpr Outcome step_points(const Event* event, Time instant) {
    return monitor_step(Exact{tables(), instant - progress.now}, event, instant);
  }

  constexpr Outcome step_zones(const Event* event, Time earliest, Time latest) {
    TIMON_ASSERT(progress.now <= earliest && earliest <= latest);
    const Window window{earliest - progress.now, event == nullptr ? -1 : latest - earliest};
    const Outcome result = step_any_zones(event, window, earliest);
    if (window.width == 0 && result == Verdict::inconclusive) leave_zones();
    return result;
  }

  /// With the size of a zone known, loops unroll, and a step is several times faster.
  [[gnu::flatten]] constexpr Outcome step_small_zones(const Event* event, Window window,
                                                      Time instant) {
    return monitor_step(ZoneStates<Tables, few_clocks>{tables(), window}, event, instant);
  }

  constexpr Outcome step_any_zones(const Event* event, Window window, Time instant) {
    if constexpr (Store::clocks == dynamic) {
      if (tables().clocks == few_clocks) return step_small_zones(event, window, instant);
    }
    return monitor_step(Uncertain{tables(), window}, event, instant);
  }

  /// Goes back to points if every zone is one.
  constexpr void leave_zones() {
    TIMON_ASSERT(progress.in_zones);
    const Uncertain zones{tables()};
    const std::size_t stride = Exact{tables()}.stride();
    auto&& scratch = store.scratch();
    if (progress.size > scratch.capacity(false, stride)) return;
    Word* const points = scratch.states(progress.size, stride);
    for (std::size_t k = 0; k < progress.size; ++k) {
      if (!zones.to_point(store.states() + k * zones.stride(), points + k * stride)) return;
    }
    store.commit(scratch, progress.size, stride);
    progress.in_zones = false;
  }
};

}  // namespace timon::detail
