#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>

#include "timon/core/errc.hpp"
#include "timon/core/text.hpp"

namespace timon {

struct Error {
  Errc code = Errc::none;
  /// For people. It starts with `file:line:` where there is one, and names the remedy.
  Text message{};
};

namespace detail {

[[gnu::cold, gnu::noinline]] constexpr Error fail(Errc code,
                                                  std::initializer_list<std::string_view> parts) {
  return {code, concat(parts)};
}

/// `file:line: `
[[gnu::cold]] constexpr Text place_text(std::string_view file, std::uint64_t line) {
  return concat({file, ":", digits(line), ": "});
}

/// An error whose message starts with `file:line: `.
[[gnu::cold]] constexpr Error fail_at(Errc code, std::string_view file, std::size_t line,
                                      std::initializer_list<std::string_view> parts) {
  return fail(code, {place_text(file, line), concat(parts)});
}

/// Not constexpr, so that an unchecked error at compile time stops the compiler here.
[[noreturn]] inline void value_of_failed_result(const char* message) {
  static_cast<void>(std::fprintf(stderr, "timon: value() of a failed result: %s\n", message));
  std::abort();
}

}  // namespace detail

/// A value, or the error that prevented it.
template <class T>
  requires std::is_object_v<T>
class [[nodiscard]] Result {
 public:
  constexpr Result(const T& value) : value_{value} {}
  constexpr Result(T&& value) : value_{std::move(value)} {}
  constexpr Result(const Error& error) : error_{error} {}

  [[nodiscard]] constexpr bool ok() const { return value_.has_value(); }
  constexpr explicit operator bool() const { return ok(); }
  /// Has the code `none` if there is a value.
  [[nodiscard]] constexpr const Error& error() const { return error_; }

  /// Without a value, these print the error and abort.
  [[nodiscard]] constexpr T& value() & { return checked(*this); }
  [[nodiscard]] constexpr const T& value() const& { return checked(*this); }
  [[nodiscard]] constexpr T value() && { return std::move(checked(*this)); }
  constexpr T& operator*() & { return value(); }
  constexpr const T& operator*() const& { return value(); }
  constexpr T operator*() && { return std::move(value()); }
  constexpr T* operator->() { return &value(); }
  constexpr const T* operator->() const { return &value(); }

 private:
  static constexpr auto& checked(auto& self) {
    if (!self.value_) detail::value_of_failed_result(self.error_.message.c_str());
    return *self.value_;
  }

  std::optional<T> value_;
  Error error_;
};

/// The value of a `Result` that only tells success from failure.
struct Done {};
using Status = Result<Done>;

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
