#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// The words of a DBC file. A statement starts a line, but its words and strings may run on.
class DbcScanner {
 public:
  explicit DbcScanner(std::string_view text) : text_{text} {}

  /// Passes over what is left of the last. False at the end.
  bool next_statement() {
    while (has_started_ && at_ < text_.size() && text_[at_] != '\n') {
      if (text_.substr(at_).starts_with("//")) {
        at_ = lesser(text_.find('\n', at_), text_.size());
      } else if (text_[at_] != '"' || !string()) {
        at_ += at_ < text_.size() ? 1U : 0U;
      }
    }
    has_started_ = true;
    take(is_space);
    start_ = at_;
    return at_ < text_.size();
  }

  /// The first line of the statement, and its number.
  [[nodiscard]] std::string_view statement() const {
    return trim(text_.substr(start_, text_.find('\n', start_) - start_));
  }
  [[nodiscard]] std::size_t line() const {
    return 1 + static_cast<std::size_t>(std::ranges::count(text_.substr(0, start_), '\n'));
  }

  /// Whether a string has run on to the end, and so hidden the statements after its quote.
  [[nodiscard]] bool ends_in_string() const { return ends_in_string_; }

  bool at_line_end() {
    take([](char c) { return is_space(c) && c != '\n'; });
    return at_ == text_.size() || text_[at_] == '\n';
  }

  bool accept(char sign) {
    const std::size_t before = at_;
    take(is_space);
    const bool found = at_ < text_.size() && text_[at_] == sign;
    at_ = found ? at_ + 1 : before;
    return found;
  }

  /// A name or digits on this line, or nothing.
  std::string_view word() {
    at_line_end();
    return take(
        [](char c) { return is_letter(c) || is_digit(c) || c == '_' || byte_value(c) >= 0x80; });
  }

  /// Empty unless a number is next.
  std::string_view number() {
    take(is_space);
    const std::string_view text = take([](char c) {
      return is_digit(c) || std::string_view{"+-.eE"}.find(c) != std::string_view::npos;
    });
    return parse_huge(text) ? text : "";
  }

  std::optional<std::string> string() {
    if (!accept('"')) return std::nullopt;
    std::string inside;
    for (; at_ < text_.size() && text_[at_] != '"'; ++at_) {
      // A backslash may also be the last character, as in a path.
      if (text_.substr(at_).starts_with("\\\"") && !text_.substr(at_ + 2).starts_with(';')) ++at_;
      inside += text_[at_];
    }
    ends_in_string_ = !accept('"');
    return ends_in_string_ ? std::nullopt : std::optional{inside};
  }

 private:
  std::string_view take(std::predicate<char> auto belongs) {
    const std::size_t start = at_;
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;
  bool has_started_ = false;
  bool ends_in_string_ = false;
};

}  // namespace timon::detail
