#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/monitor/property.hpp"
#include "timon/signals/detail/signal_table.hpp"

namespace timon {

/// A property's comparisons with one signal, such as `{speed > 120}` and `{speed <= 30}`.
/// `speed.at(v) | mode.at("drive")` is the event that those values make.
class Signal {
 public:
  /// Refused if no atom of `property` compares `name`, or if one calculates with it.
  static Result<Signal> of(const Property& property, std::string_view name) {
    const detail::SignalTable table{property.alphabet().names()};
    const detail::TableSignal* const found = table.find(name);
    if (found != nullptr && found->in_arithmetic) {
      return detail::fail(Errc::unsupported, {"the property calculates with '", name,
                                              "', so give its value to Monitor::sample"});
    }
    Signal signal{property.empty_event()};
    for (std::size_t k = 0; found != nullptr && k < found->tests.size(); ++k) {
      const detail::SignalTest& test = found->tests[k];
      (test.comparison.is_text ? signal.compares_text_ : signal.compares_numbers_) = true;
      const Result<Event> event = property.event(property.alphabet().names()[test.bit]);
      if (!event) return event.error();
      signal.tests_.push_back({test.comparison, *event});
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
    const detail::SignedDecimal number{{negative ? 0 - bits : bits}, negative};
    return compares_text_ ? event_of(number, detail::ShortestDecimal{+value}.text())
                          : event_of(number, "");
  }

  /// `value` counts as the shortest decimal that denotes it, so 0.1 equals the threshold `0.1`.
  /// NaN makes an event that monitors refuse.
  template <std::floating_point T>
  [[nodiscard]] Event at(T value) const {
    if (std::isnan(value)) return {};
    return at(detail::ShortestDecimal{value}.text());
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
  struct Test {
    detail::Comparison comparison;
    Event event;
  };

  explicit Signal(Event none) : none_{none} {}

  [[nodiscard]] Event event_of(const std::optional<detail::SignedDecimal>& number,
                               std::string_view text) const {
    Event event = none_;
    for (const auto& [test, atom] : tests_) {
      event |= atom.when(test.is_text ? test.holds(text) : number && test.holds(*number));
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
