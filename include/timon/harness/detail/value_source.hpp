#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <type_traits>
#include <utility>

#include "timon/signals/value.hpp"

namespace timon::detail {

/// Where a `Checker` reads the value of one name.
struct ValueSource {
  enum class Kind : std::uint8_t { truth, whole_number, real_number, text, raised };

  Kind kind = Kind::raised;
  /// Text that it gives must last until the next call.
  std::function<Value()> read{};
  const bool* flag = nullptr;  ///< If it is a variable of that type, which needs no call.

  template <std::convertible_to<Value> T>
  static constexpr Kind kind_of() {
    if constexpr (std::same_as<T, bool>) return Kind::truth;
    if constexpr (std::floating_point<T>) return Kind::real_number;
    return std::integral<T> || std::is_enum_v<T> ? Kind::whole_number : Kind::text;
  }

  template <std::convertible_to<Value> T>
  static ValueSource of_variable(const T& variable) {
    ValueSource source{kind_of<T>(), [&variable] { return Value{variable}; }};
    if constexpr (std::same_as<T, bool>) source.flag = &variable;
    return source;
  }

  template <std::invocable F>
  static ValueSource of_callable(F function) {
    using Result = std::invoke_result_t<F&>;
    using T = std::remove_cvref_t<Result>;
    if constexpr (std::is_class_v<T> && !std::is_lvalue_reference_v<Result>) {
      return {Kind::text, [function = std::move(function), text = T{}]() mutable {
                return Value{text = function()};
              }};
    } else {
      return {kind_of<T>(),
              [function = std::move(function)]() mutable { return Value{function()}; }};
    }
  }
};

}  // namespace timon::detail
