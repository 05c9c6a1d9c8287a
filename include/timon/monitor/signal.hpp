#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/monitor/property.hpp"

namespace timon {

/// A property's comparisons with one signal, such as `{speed > 120}` and `{speed <= 30}`.
/// `speed.at(v) | mode.at("drive")` is the event that those values make.
class Signal {
 public:
  /// Refused if no atom of `property` compares `name`.
  static Result<Signal> of(const Property& property, std::string_view name) {
    Signal signal{property.empty_event()};
    for (const Text& atom : property.alphabet().names()) {
      auto comparison = detail::parse_comparison(atom);
      if (!comparison || comparison->signal != name) continue;
      (comparison->is_text ? signal.compares_text_ : signal.compares_numbers_) = true;
      const Result<Event> event = property.event(atom);
      if (!event) return event.error();
      signal.tests_.push_back({std::move(*comparison), *event});
    }
    if (!signal.tests_.empty()) return signal;
    return detail::fail(Errc::foreign_event,
                        {"the property compares no signal '", name,
                         "'; it has: ", detail::list_names(property.alphabet().names())});
  }

  /// A test for text, such as `{gear == "2"}`, sees the number's digits.
  template <std::integral T>
  [[nodiscard]] Event at(T value) const {
    const bool negative = std::cmp_less(+value, 0);
    const auto bits = static_cast<std::uint64_t>(+value);
    Digits digits{};
    return event_of(detail::SignedDecimal{{negative ? 0 - bits : bits}, negative},
                    compares_text_ ? spell(+value, digits) : "");
  }

  /// `value` counts as the shortest decimal that denotes it, so 0.1 equals the threshold `0.1`.
  /// NaN makes an event that monitors refuse.
  template <std::floating_point T>
  [[nodiscard]] Event at(T value) const {
    if (std::isnan(value)) return {};
    Digits digits{};
    return at(spell(value, digits));
  }

  /// A threshold sees the number that `text` spells. If the signal has thresholds, text that is
  /// neither a number nor compared with it makes an event that monitors refuse.
  [[nodiscard]] Event at(std::string_view text) const {
    if (!compares_numbers_) return event_of(std::nullopt, text);
    auto number = detail::parse_signed(detail::trim(text));
    if (!number) number = detail::parse_huge(detail::trim(text));
    const Event event = event_of(number, text);
    return number || event != none_ ? event : Event{};
  }

 private:
  using Digits = std::array<char, 64>;

  struct Test {
    detail::Comparison comparison;
    Event event;
  };

  explicit Signal(Event none) : none_{none} {}

  template <class Number>
    requires std::is_arithmetic_v<Number>
  static std::string_view spell(Number value, Digits& digits) {
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
  }

  [[nodiscard]] Event event_of(const std::optional<detail::SignedDecimal>& number,
                               std::string_view text) const {
    Event event = none_;
    for (const auto& [test, atom] : tests_) {
      event |= atom.when(test.is_text ? test.text == text : number && test.holds(*number));
    }
    return event;
  }

  Event none_;
  std::vector<Test> tests_;
  bool compares_text_ = false;
  bool compares_numbers_ = false;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
