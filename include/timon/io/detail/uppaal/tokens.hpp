#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/core/text.hpp"

namespace timon::detail {

/// The tokens of a declaration or label in UPPAAL's language. It keeps the first error, and after
/// one it is at the end.
class UppaalTokens {
 public:
  /// `text` must outlive this, and begins on line `line` of `file`.
  UppaalTokens(std::string_view text, std::string_view file, std::size_t line)
      : rest_{text}, file_{file}, line_{line} {
    next();
  }

  /// Empty at the end.
  [[nodiscard]] std::string_view peek() const { return token_; }
  [[nodiscard]] bool at_name() const {
    return !token_.empty() && is_word_character(token_[0]) && !is_digit(token_[0]);
  }
  [[nodiscard]] const Error& error() const { return error_; }
  [[nodiscard]] std::size_t line() const { return line_; }

  std::string_view next() {
    const std::string_view current = token_;
    skip_blanks();
    std::size_t length = rest_.starts_with('"') ? string_length() : word_length();
    for (const std::string_view pair : {"<=", ">=", "==", "!=", ":=", "&&", "||"}) {
      if (rest_.starts_with(pair)) length = 2;
    }
    token_ = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token_.size());
    return current;
  }

  bool take(std::string_view token) {
    if (token_ != token) return false;
    next();
    return true;
  }

  void expected(std::string_view wanted) {
    refuse(Errc::bad_input, {"expected ", wanted, token_.empty() ? " at the end" : ", found '",
                             excerpt(token_, 40), token_.empty() ? "" : "'"});
  }

  void refuse(Errc code, std::initializer_list<std::string_view> message) {
    if (error_.code == Errc::none) error_ = fail_at(code, file_, line_, message);
    rest_ = token_ = {};
  }

 private:
  static bool is_word_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '$' ||
           static_cast<unsigned char>(c) > 127;
  }

  /// Of a name, or of a number such as `2.5e-3`.
  [[nodiscard]] std::size_t word_length() const {
    std::size_t length = 0;
    for (; length < rest_.size(); ++length) {
      const char c = rest_[length];
      const bool in_number =
          is_digit(rest_[0]) &&
          (c == '.' || ((c == '-' || c == '+') && (rest_[length - 1] | 0x20) == 'e'));
      if (!is_word_character(c) && !in_number) break;
    }
    return length;
  }

  /// A string is one token, so that a `;` or `//` in it ends nothing.
  [[nodiscard]] std::size_t string_length() const {
    for (std::size_t k = 1; k < rest_.size() && rest_[k] != '\n'; k += rest_[k] == '\\' ? 2U : 1U) {
      if (rest_[k] == '"') return k + 1;
    }
    return 1;
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      std::size_t length = is_space(rest_[0]) ? 1 : 0;
      if (rest_.starts_with("//")) length = std::min(rest_.find('\n'), rest_.size());
      if (rest_.starts_with("/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == std::string_view::npos) return refuse(Errc::bad_input, {"'/*' lacks its '*/'"});
        length = end + 2;
      }
      if (length == 0) return;
      line_ += static_cast<std::size_t>(std::ranges::count(rest_.substr(0, length), '\n'));
      rest_.remove_prefix(length);
    }
  }

  std::string_view rest_;
  std::string_view token_;
  std::string_view file_;
  std::size_t line_;
  Error error_;
};

}  // namespace timon::detail
