#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>

namespace timon {
namespace detail {
struct EventAccess;
}

/// A letter, or a set of propositions, of some property's alphabet. A monitor refuses the events
/// of another alphabet, and one that is default-constructed.
class Event {
 public:
  constexpr Event() = default;

  /// The propositions of both. Two different letters make an event that monitors refuse.
  friend constexpr Event operator|(Event a, Event b) {
    if (a.alphabet_ != b.alphabet_ || (a.is_letter() && a.low_ != b.low_)) return {};
    return {a.alphabet_, a.low_ | b.low_, a.high_ | b.high_};
  }
  constexpr Event& operator|=(Event other) { return *this = *this | other; }

  /// These propositions if `holds`, otherwise none: `open.when(sensor) | moving.when(motor)`.
  /// A letter that does not hold is no event, and monitors refuse it.
  [[nodiscard]] constexpr Event when(bool holds) const {
    const std::uint64_t mask = holds ? ~std::uint64_t{0} : 0;
    return {holds || !is_letter() ? alphabet_ : 0, low_ & mask, high_ & mask};
  }

  friend constexpr bool operator==(const Event&, const Event&) = default;

 private:
  friend detail::EventAccess;
  constexpr Event(std::uint32_t alphabet, std::uint64_t low, std::uint64_t high)
      : low_{low}, high_{high}, alphabet_{alphabet} {}
  [[nodiscard]] constexpr bool is_letter() const { return (alphabet_ & 1U) != 0; }

  std::uint64_t low_ = 0;  // The letter's number, or the first 64 propositions.
  std::uint64_t high_ = 0;
  std::uint32_t alphabet_ = 0;  // Never 0 for a real alphabet; odd for one of letters.
};

namespace detail {

struct EventAccess {
  static constexpr Event make(std::uint32_t alphabet, std::uint64_t low, std::uint64_t high = 0) {
    return {alphabet, low, high};
  }
  static constexpr std::uint32_t alphabet(const Event& event) { return event.alphabet_; }
  static constexpr std::uint64_t low(const Event& event) { return event.low_; }
  static constexpr std::uint64_t high(const Event& event) { return event.high_; }
};

}  // namespace detail

namespace tables_v1 {

/// The event that is just name number `index` of the alphabet with the tag `alphabet`.
constexpr Event event(std::uint32_t alphabet, std::uint32_t index) {
  if ((alphabet & 1U) != 0) return detail::EventAccess::make(alphabet, index);
  const std::uint64_t bit = std::uint64_t{1} << (index % 64);
  return detail::EventAccess::make(alphabet, index < 64 ? bit : 0, index < 64 ? 0 : bit);
}

/// The event in which none of the alphabet's propositions holds.
constexpr Event empty_event(std::uint32_t alphabet) { return event(alphabet, 0).when(false); }

}  // namespace tables_v1
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
