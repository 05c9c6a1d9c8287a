#pragma once

#include <concepts>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"
#include "timon/evaluate/detail/direct/names.hpp"

namespace timon {
namespace detail {

/// Whether some values of the signals of the property `P` give just these propositions.
template <class P>
  requires requires { P::tables.alphabet; }
constexpr bool is_possible([[maybe_unused]] const direct::Names& names) {
  if constexpr (requires { P::allows_(names); }) return P::allows_(names);
  return true;
}

/// Generated code that gives a verdict for each sample. With a violation it sets the last argument
/// to the instant of the trigger that is to blame, if it knows that.
template <class N>
concept VerdictNetwork = requires(N& network, const direct::Names& names, Time instant) {
  { network.step(names, instant, instant) } -> std::same_as<Verdict>;
};

/// Steps the network of the property `P`. Its owner sees to it that events keep the period.
template <class P, VerdictNetwork Network>
class CounterEngine {
 public:
  [[nodiscard]] static constexpr Time ticks_per_second() { return P::tables.ticks_per_second; }
  [[nodiscard]] constexpr Verdict verdict() const { return verdict_; }
  [[nodiscard]] static constexpr Errc failure() { return Errc::none; }
  [[nodiscard]] constexpr bool finished() const { return verdict_ != Verdict::inconclusive; }
  [[nodiscard]] constexpr Outcome outcome() const { return verdict_; }

  constexpr void reset(Time /*start*/) { *this = {}; }

  constexpr Outcome exact(const Event* event, Time instant) {
    if (finished() || event == nullptr) return verdict_;
    if (EventAccess::alphabet(*event) != P::tables.alphabet) return Errc::foreign_event;
    return take(direct::Names::of(*event), instant);
  }

  constexpr Outcome take(const direct::Names& names, Time instant) {
    Time unwanted = 0;
    if (finished()) return verdict_;
    return is_possible<P>(names) ? sample(names, instant, unwanted) : Errc::foreign_event;
  }

  /// For an event that is possible, before the verdict.
  constexpr Outcome sample(const direct::Names& names, Time instant, Time& blamed) {
    return verdict_ = network_.step(names, instant, blamed);
  }

 private:
  Network network_{};
  Verdict verdict_ = P::tables.initial;
};

}  // namespace detail

namespace tables_v2 {

/// Generated code makes one as `{low, high, further}`, and reads `has(number)` or the letter `low`.
using Names = detail::direct::Names;

/// The `tables` of a property that a sequential network monitors.
template <detail::VerdictNetwork Network>
struct Counters {
  template <class P>
  using Engine = detail::CounterEngine<P, Network>;

  std::uint32_t alphabet;  ///< The tag that its events carry.
  Time ticks_per_second;   ///< 0 if ticks have no length.
  Verdict initial;         ///< Before any event.
};

}  // namespace tables_v2
}  // namespace timon
