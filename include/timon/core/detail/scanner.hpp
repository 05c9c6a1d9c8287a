#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/core/time.hpp"

namespace timon::detail {

/// How deep formulas and expressions may nest, which bounds the recursion of all that walks them.
inline constexpr std::uint32_t max_nesting = 200;

/// Bytes beyond ASCII count, so that names can be in any script.
constexpr bool is_name_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '.' || static_cast<unsigned char>(c) > 127;
}

/// Where a text came from, for messages.
struct Source {
  std::string_view file{};  ///< Empty if from none.
  std::size_t first_line = 1;
};

/// `text` as `Scanner::quoted` reads it.
[[gnu::cold]] constexpr Text in_quotes(std::string_view text) {
  Text quoted = concat({"\""});
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  quoted += '"';
  return quoted;
}

/// A cursor over a formula's text that keeps the first error. After one, it is at the end.
class Scanner {
 public:
  constexpr Scanner(std::string_view text, Source source = {}) : text_{text}, source_{source} {}

  [[nodiscard]] constexpr const Error& error() const { return error_; }
  [[nodiscard]] constexpr std::string_view text(std::size_t from) const {
    return text_.substr(from, at_ - from);
  }

  /// A warning about the first comment so far that starts like `##1` or `##[1:3]`, or else empty.
  [[nodiscard, gnu::cold]] constexpr Text cycle_delay_warning() const {
    if (cycle_delay_ == std::string_view::npos) return {};
    const std::string_view rest = text_.substr(cycle_delay_);
    return concat({"'", excerpt(trim(rest.substr(0, rest.find('\n'))), 40), "'",
                   source_.file.empty() ? "" : concat({" on line ", digits(line_of(cycle_delay_))}),
                   " is a comment, and no cycle delay as in SystemVerilog; write a && X b for a "
                   "##1 b, or start the comment with one #"});
  }

  /// What follows, with any white space before it.
  [[nodiscard]] constexpr std::string_view adjacent() const { return text_.substr(at_); }

  /// What follows, after white space and comments, which it skips.
  [[gnu::noinline]] constexpr std::string_view rest() {
    for (bool comment = false; at_ < text_.size(); ++at_) {
      if (!comment && text_[at_] == '#') note_comment();
      comment = text_[at_] == '#' || (comment && text_[at_] != '\n');
      if (!comment && !is_space(text_[at_])) break;
    }
    return adjacent();
  }

  constexpr std::size_t position() { return text_.size() - rest().size(); }
  /// After an error nothing is left to skip.
  constexpr void skip(std::size_t characters) {
    last_read_ = at_ += lesser(characters, text_.size() - at_);
  }
  constexpr void return_to(std::size_t position) { at_ = position; }

  [[gnu::noinline]] constexpr bool take(std::string_view symbol) {
    if (!rest().starts_with(symbol)) return false;
    skip(symbol.size());
    return true;
  }

  static constexpr std::string_view name_at(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size() && is_name_character(text[length])) ++length;
    return text.substr(0, length);
  }

  constexpr std::string_view peek_name() { return name_at(rest()); }
  constexpr bool take_name(std::string_view name) { return peek_name() == name && take(name); }

  /// The length of the name that `text` starts with, and of its indices, as in `wheel[2].slip`.
  static constexpr std::size_t indexed_name_length(std::string_view text) {
    std::size_t length = name_at(text).size();
    while (length != 0 && text.substr(length).starts_with('[')) {
      std::size_t end = length + 1;
      while (end < text.size() && is_digit(text[end])) ++end;
      if (end == length + 1 || !text.substr(end).starts_with(']')) break;
      length = end + 1;
      if (text.substr(length).starts_with('.')) length += name_at(text.substr(length)).size();
    }
    return length;
  }

  /// Reads `"any text"`, in which a backslash protects the next character.
  [[gnu::cold]] constexpr Text quoted() {
    const std::size_t start = position();
    const std::string_view text = rest();
    Text inside;
    for (std::size_t k = 1; k < text.size(); ++k) {
      if (text[k] == '"') {
        skip(k + 1);
        return inside;
      }
      if (text[k] == '\\' && k + 1 < text.size()) ++k;
      inside += text[k];
    }
    refuse(start, {"this label lacks its closing '\"'"});
    return {};
  }

  /// Records that `wanted` should stand at the cursor.
  [[gnu::cold]] constexpr void expected(std::string_view wanted) {
    const std::string_view found = peek_name().empty() ? rest().substr(0, 1) : peek_name();
    if (found.empty()) return refuse(position(), {"expected ", wanted, " at the end"});
    refuse(position(), {"expected ", wanted, ", found '", excerpt(found, 40), "'"});
  }

  /// Records an error that shows the line around `place` with a caret under it.
  [[gnu::cold]] constexpr void refuse(std::size_t place,
                                      std::initializer_list<std::string_view> message,
                                      Errc code = Errc::bad_input) {
    at_ = text_.size();
    if (error_.code != Errc::none) return;
    if (place == text_.size()) place = last_read_;
    const Text text = concat({concat(message), "\n", picture(place)});
    error_ = fail(code, {text});
    if (!source_.file.empty()) error_ = fail_at(code, source_.file, line_of(place), {text});
  }

 private:
  /// For a comment that starts at the cursor.
  constexpr void note_comment() {
    const std::string_view start = text_.substr(at_, 3);
    if (start.size() == 3 && start[1] == '#' && (is_digit(start[2]) || start[2] == '['))
      cycle_delay_ = lesser(cycle_delay_, at_);
  }

  [[nodiscard]] constexpr std::size_t line_of(std::size_t place) const {
    std::size_t line = source_.first_line;
    for (const char c : text_.substr(0, place)) line += c == '\n' ? 1 : 0;
    return line;
  }

  static constexpr bool continues_character(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
  }

  [[nodiscard]] constexpr Text picture(std::size_t place) const {
    std::size_t begin = place;
    while (begin > 0 && text_[begin - 1] != '\n' && place - begin < 60) --begin;
    while (begin < place && continues_character(text_[begin])) ++begin;
    Text shown = concat({"  "});
    Text caret = concat({"  "});
    for (std::size_t k = begin; k < text_.size() && text_[k] != '\n' && k < place + 80; ++k) {
      shown += static_cast<unsigned char>(text_[k]) < ' ' ? ' ' : text_[k];
      if (k < place && !continues_character(text_[k])) caret += ' ';
    }
    return concat({excerpt(shown), "\n", caret, "^"});
  }

  std::string_view text_;
  Source source_;
  std::size_t at_ = 0;
  std::size_t last_read_ = 0;  // The end of the last token, where "at the end" points.
  std::size_t cycle_delay_ = std::string_view::npos;
  Error error_;
};

}  // namespace timon::detail
