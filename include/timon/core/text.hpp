#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "timon/core/vector.hpp"

namespace timon {

/// A string that owns its characters. It reads like a std::string_view, and converts to a
/// std::string. Unlike that, it works at compile time with every supported standard library.
///
/// As with std::string, a view of it lasts only as long as the text does. Clang warns of one that
/// is kept from a temporary.
#if defined(__clang__)
class [[gsl::Owner(char)]] Text;
#endif
class Text : public std::string_view {
 public:
  constexpr Text() = default;
  constexpr Text(const char* text) { *this += text; }
  constexpr Text(const std::string& text) { *this += text; }
  constexpr explicit Text(std::string_view text) { *this += text; }
  // NOLINTNEXTLINE(bugprone-copy-constructor-init): the view is of the copied characters.
  constexpr Text(const Text& other) : std::string_view{} { *this += other; }
  constexpr Text(Text&& other) noexcept
      : std::string_view{other}, characters_{std::move(other.characters_)} {
    other.view() = {};
  }
  [[gnu::noinline]] constexpr Text& operator=(Text other) noexcept {
    characters_.swap(other.characters_);
    view() = other;
    return *this;
  }
  constexpr ~Text() = default;

  [[gnu::noinline]] constexpr Text& operator+=(std::string_view more) {
    if (more.empty()) return *this;
    // `more` may be part of this text, so the old characters stay until it is copied.
    detail::Vector<char> old;
    if (size() + more.size() >= characters_.capacity()) {
      old.swap(characters_);
      characters_.reserve(2 * size() + more.size() + 1);
      characters_.append(data(), size());
    } else {
      characters_.pop_back();
    }
    characters_.append(more.data(), more.size());
    characters_.push_back('\0');
    view() = {characters_.data(), characters_.size() - 1};
    return *this;
  }
  constexpr Text& operator+=(char more) { return *this += std::string_view{&more, 1}; }

  [[nodiscard]] constexpr const char* c_str() const { return empty() ? "" : data(); }
  operator std::string() const { return {begin(), end()}; }

  /// A part of a temporary text owns its characters too.
  [[nodiscard]] constexpr Text substr(std::size_t first = 0, std::size_t length = npos) const&& {
    return Text{std::string_view::substr(first, length)};
  }
  [[nodiscard]] constexpr std::string_view substr(std::size_t first = 0,
                                                  std::size_t length = npos) const& {
    return std::string_view::substr(first, length);
  }

  // A text always views all of its own characters.
  void remove_prefix(std::size_t) = delete;
  void remove_suffix(std::size_t) = delete;
  void swap(std::string_view&) = delete;

  template <std::convertible_to<std::string_view> A, std::convertible_to<std::string_view> B>
    requires std::same_as<A, Text> || std::same_as<B, Text>
  friend std::string operator+(const A& a, const B& b) {
    return std::string{std::string_view{a}}.append(std::string_view{b});
  }

 private:
  constexpr std::string_view& view() { return *this; }

  detail::Vector<char> characters_;  // With a final zero, unless there are none.
};

}  // namespace timon

// Text helpers that also work at compile time, unlike <cctype> and std::to_string.
// There GCC 12 mishandles a `?:` that yields a temporary string.
namespace timon::detail {

template <class R>
concept Names = requires(const R& names) {
  names.size();
  { names[0] } -> std::convertible_to<std::string_view>;
};

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text[0])) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

[[gnu::noinline]] constexpr Text digits(std::uint64_t number) {
  Text text;
  if (number >= 10) text = digits(number / 10);
  text += static_cast<char>('0' + number % 10);
  return text;
}

[[gnu::noinline]] constexpr Text concat(std::initializer_list<std::string_view> parts) {
  Text text;
  for (const std::string_view part : parts) text += part;
  return text;
}

/// ASCII letters, digits and `_`, with no digit first.
constexpr bool is_identifier(std::string_view name) {
  bool all = !name.empty() && !is_digit(name[0]);
  for (const char c : name) all &= is_letter(c) || is_digit(c) || c == '_';
  return all;
}

/// As a quoted cell of a CSV file.
inline std::string in_csv_quotes(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

/// Appends `item` to `list`, after `separator` unless it is the first.
constexpr void join(std::convertible_to<std::string_view> auto& list, std::string_view separator,
                    std::string_view item) {
  if (!list.empty()) list += separator;
  list += item;
}

std::string joined(const Names auto& items, std::string_view separator) {
  std::string list;
  for (const std::string_view item : items) join(list, separator, item);
  return list;
}

[[gnu::noinline]] constexpr Text signed_digits(std::int64_t number) {
  const auto bits = static_cast<std::uint64_t>(number);
  return concat({number < 0 ? "-" : "", digits(number < 0 ? 0 - bits : bits)});
}

/// Such as `1 input` or `2 inputs`.
inline std::string counted(std::uint64_t number, std::string_view noun) {
  return concat({digits(number), " ", noun, number == 1 ? "" : "s"});
}

/// `text` cut to a length that suits a message, between two UTF-8 characters.
[[gnu::noinline]] constexpr Text excerpt(std::string_view text, std::size_t length = 120) {
  if (text.size() <= length) return concat({text});
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return concat({text.substr(0, length), "..."});
}

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
