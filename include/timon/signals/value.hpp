#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace timon {
namespace detail {
class Sampler;
}

/// The value of a signal: a truth value, a number, an enumerator or text. It does not copy text.
class Value {
 public:
  template <std::same_as<bool> T>
  constexpr Value(T truth)
      : kind_{Kind::truth}, magnitude_{truth ? 1U : 0U}, number_{truth ? 1.0 : 0.0} {}

  template <std::integral T>
    requires(!std::same_as<T, bool>)
  constexpr Value(T number)
      : kind_{Kind::integer},
        magnitude_{std::cmp_less(+number, 0) ? 0 - static_cast<std::uint64_t>(+number)
                                             : static_cast<std::uint64_t>(+number)},
        number_{static_cast<double>(number)} {}

  /// Against a threshold it counts as the shortest decimal that denotes it, so 0.1 equals `0.1`.
  template <std::floating_point T>
  constexpr Value(T number)
      : kind_{std::same_as<T, float> ? Kind::single : Kind::real},
        number_{static_cast<double>(number)} {}

  /// An enumerator counts as its number.
  template <class T>
    requires std::is_enum_v<T>
  constexpr Value(T enumerator) : Value{static_cast<std::underlying_type_t<T>>(enumerator)} {}

  template <std::convertible_to<std::string_view> T>
  constexpr Value(const T& text) : kind_{Kind::text}, text_{text} {}

 private:
  friend detail::Sampler;
  enum class Kind : std::uint8_t { truth, integer, single, real, text };

  Kind kind_;
  std::uint64_t magnitude_ = 0;  // Of an integer or a truth value.
  double number_ = 0;
  std::string_view text_{};
};

/// One of the values that `sample` takes: `{"speed", 131.5}`.
struct NamedValue {
  std::string_view name;
  Value value;
};

/// An input as a trace reader gives it: `Row{input.holds, input.numbers}`. The reader has tested
/// each signal against its constants, and has left the arithmetic to the monitor.
struct Row {
  std::span<const std::uint64_t> holds{};
  /// NaN where a signal has no number. For a text in `a == b` the NaN carries a code, so copy it
  /// unchanged.
  std::span<const double> numbers{};
};

/// What `sample` takes: a `Row`, or an array or vector of `NamedValue`.
template <class V>
concept SampleValues =
    std::same_as<V, Row> || std::convertible_to<const V&, std::span<const NamedValue>>;

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
