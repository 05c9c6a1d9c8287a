#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/core/text.hpp"

namespace timon::detail {

inline bool is_uppaal_assignment(std::string_view op) {
  return op.ends_with('=') && op != "==" && op != "!=" && op != "<=" && op != ">=";
}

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
    const std::string_view current = previous_ = token_;
    skip_blanks();
    std::size_t length = rest_.starts_with('"') ? string_length() : word_length();
    if (length == 0) length = operator_length();
    token_ = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token_.size());
    return current;
  }

  bool take(std::string_view token) {
    if (token_ != token) return false;
    next();
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) expected(concat({"'", token, "'"}));
  }

  /// Makes two tokens of a `--` or `++` that can only be two signs.
  void split_signs() {
    rest_ = {token_.data() + 1, rest_.size() + 1};
    token_.remove_suffix(1);
  }

  /// Skips a bracketed group, or one token. True if it was a block in braces.
  bool skip_group() {
    const bool block = token_ == "{";
    int depth = 0;
    do {
      const std::string_view token = next();
      if (token == "(" || token == "[" || token == "{") ++depth;
      if (token == ")" || token == "]" || token == "}") --depth;
    } while (depth > 0 && !token_.empty());
    return block;
  }

  /// The text from the token `first` to the last one that was read.
  [[nodiscard]] std::string_view since(std::string_view first) const {
    if (first.empty() || previous_.empty() || previous_.data() < first.data()) return first;
    return {std::to_address(first.begin()), std::to_address(previous_.end())};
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

  [[nodiscard]] std::size_t operator_length() const {
    if (rest_.starts_with("<<=") || rest_.starts_with(">>=")) return 3;
    constexpr std::string_view pairs = "<=>===!=:=&&||++--+=-=*=/=%=&=|=^=<<>><?>?**";
    for (std::size_t k = 0; k < pairs.size(); k += 2) {
      if (rest_.starts_with(pairs.substr(k, 2))) return 2;
    }
    return 1;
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
  std::string_view previous_;
  std::string_view file_;
  std::size_t line_;
  Error error_;
};

}  // namespace timon::detail
