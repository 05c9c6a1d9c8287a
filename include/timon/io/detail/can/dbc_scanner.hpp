#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string_view>

#include "timon/core/time.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// The words of a DBC file. Statements may share a line or span several, and real files omit
/// semicolons. So a statement lasts until the next keyword, and no method but `next_statement`
/// passes one. A copy goes on by itself from the same place.
class DbcScanner {
 public:
  explicit DbcScanner(std::string_view text) : text_{text} {}

  /// Passes over what is left of the last statement. False at the end.
  bool next_statement() {
    passed_message_ = false;
    std::string_view earlier[2];
    for (std::size_t count = 0; skip_blanks(), at_ < text_.size(); ++count) {
      const std::size_t start = at_;
      const std::string_view token = any_word();
      if (is_keyword(token) && starts_statement(token, start, count)) {
        line_ += static_cast<std::size_t>(
            std::ranges::count(text_.substr(start_, start - start_), '\n'));
        start_ = start;
        keyword_ = token;
        return true;
      }
      if (token.empty()) skip_sign();
      passed_message_ |= text_[start] == ':' && !earlier[1].empty() && !earlier[0].empty() &&
                         is_digit(earlier[0].back()) && text_.substr(at_, 8).find('|') == npos;
      earlier[0] = earlier[1];
      earlier[1] = token;
    }
    return false;
  }

  [[nodiscard]] std::string_view keyword() const { return keyword_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The start of the statement, for a message.
  [[nodiscard]] std::string_view statement() const {
    const std::string_view start = text_.substr(start_, 200);
    return trim(start.substr(0, start.find('\n')));
  }

  /// Whether `next_statement` passed text like `436 Name:`, a message without its keyword.
  [[nodiscard]] bool passed_message() const { return passed_message_; }
  /// Whether the text ends inside a string.
  [[nodiscard]] bool is_cut_off() const { return is_cut_off_; }

  bool at_statement_end() {
    skip_blanks();
    return statement_follows(at_) || text_[at_] == ';';
  }

  bool accept(char sign) {
    skip_blanks();
    const bool found = at_ < text_.size() && text_[at_] == sign;
    at_ += found ? 1 : 0;
    return found;
  }

  /// Passes the kind of object that an attribute belongs to, such as `BO_`.
  bool accept_object(std::string_view kind) {
    const std::size_t before = at_;
    const bool found = any_word() == kind;
    if (!found) at_ = before;
    return found;
  }

  /// A name or digits, or nothing.
  std::string_view word() {
    const std::size_t before = at_;
    const std::string_view found = any_word();
    if (!is_keyword(found)) return found;
    at_ = before;
    return {};
  }

  /// The characters of a number, or nothing. They may still be none, as in `1e`.
  std::string_view number() {
    if (at_statement_end()) return {};
    return take([](char c) {
      return is_digit(c) || c == '+' || c == '-' || c == '.' || c == 'e' || c == 'E';
    });
  }

  /// What stands between quotes, with its escapes.
  ///
  /// A stray quote must not hide statements. The quote that seems to close it really opens another
  /// string, so text follows it. A string that runs over the end of a line or statement therefore
  /// counts only if what follows can follow a string. Otherwise reading goes on from that end.
  std::optional<std::string_view> string() {
    if (!accept('"')) return std::nullopt;
    const std::size_t start = at_;
    std::size_t first_end = npos;
    bool has_statement_end = false;
    for (; at_ < text_.size() && !closes_string(at_); ++at_) {
      has_statement_end = has_statement_end || ends_statement(at_);
      if (has_statement_end || text_[at_] == '\n') first_end = lesser(first_end, at_);
    }
    if (at_ < text_.size() && (first_end == npos || can_follow_string(at_ + 1)))
      return text_.substr(start, at_++ - start);
    is_cut_off_ |= at_ == text_.size() && !has_statement_end;
    at_ = lesser(at_, first_end);
    return std::nullopt;
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;
  /// Those of statements that are read, or that may mention `BO_` or `SG_` at the start of a line.
  static constexpr std::string_view keywords[] = {
      "SG_",     "BO_",         "BA_",     "VAL_",         "CM_",
      "BA_DEF_", "BA_DEF_DEF_", "BA_REL_", "SIG_VALTYPE_", "SG_MUL_VAL_"};

  /// `word` has just been passed. Before a colon it is a name.
  [[nodiscard]] bool is_keyword(std::string_view word) const {
    return word.ends_with('_') && std::ranges::count(keywords, word) != 0 &&
           peek(after_spaces(at_)) != ':';
  }

  /// `BO_` and `SG_` also refer to a message or signal, as in `CM_ BO_ 436 "text";`. A definition
  /// has a colon after its name. One that lacks it is still known by starting a line, unless a
  /// reference is due after `count` words of the present statement.
  [[nodiscard]] bool starts_statement(std::string_view word, std::size_t start,
                                      std::size_t count) const {
    if (word != "BO_" && word != "SG_") return true;
    DbcScanner ahead = *this;
    ahead.word();
    ahead.word();
    if (ahead.accept(':')) return true;
    const bool is_reference = ((keyword_ == "CM_" || keyword_ == "BA_DEF_") && count == 0) ||
                              (keyword_ == "BA_" && count == 1) ||
                              (keyword_ == "BA_REL_" && count == 3);
    const std::size_t before = text_.substr(0, start).find_last_not_of(" \t");
    return !is_reference && (before == npos || text_[before] == '\n');
  }

  /// The end of the text, a comment, or a word like `BO_TX_BU_`.
  [[nodiscard]] bool statement_follows(std::size_t at) const {
    const std::size_t start = at = after_spaces(at);
    if (at == text_.size() || text_.substr(at).starts_with("//")) return true;
    while (peek(at) == '_' || (peek(at) >= 'A' && peek(at) <= 'Z')) ++at;
    return at - start >= 3 && text_[at - 1] == '_' && !is_letter(peek(at)) && !is_digit(peek(at));
  }

  [[nodiscard]] bool ends_statement(std::size_t at) const {
    return peek(at) == ';' && statement_follows(at + 1);
  }

  /// A backslash escapes a quote, unless it is the last character of a statement, as in a path.
  [[nodiscard]] bool closes_string(std::size_t at) const {
    return text_[at] == '"' && (text_[at - 1] != '\\' || ends_statement(after_spaces(at + 1)));
  }

  [[nodiscard]] bool can_follow_string(std::size_t at) const {
    const std::size_t next = after_spaces(at);
    return next == text_.size() || text_[next] == ';' || text_[next] == ',' ||
           (next != at && (is_digit(text_[next]) || statement_follows(next)));
  }

  [[nodiscard]] char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }

  /// Of a blank outside ASCII, such as a no-break space; 0 if none is at `at`.
  [[nodiscard]] std::size_t wide_blank_length(std::size_t at) const {
    if (byte_value(peek(at)) < 0x80) return 0;
    for (const std::string_view blank : wide_blanks) {
      if (text_.substr(at).starts_with(blank)) return blank.size();
    }
    return 0;
  }

  [[nodiscard]] std::size_t after_spaces(std::size_t at) const {
    while (const std::size_t length = is_space(peek(at)) ? 1 : wide_blank_length(at)) at += length;
    return at;
  }

  void skip_blanks() {
    at_ = after_spaces(at_);
    while (peek(at_) == '#' || (peek(at_) == '/' && peek(at_ + 1) == '/'))
      at_ = after_spaces(lesser(text_.find('\n', at_), text_.size()));
  }

  void skip_sign() {
    if (text_[at_] == '"') {
      string();
    } else {
      at_ += text_[at_] == '\\' && peek(at_ + 1) == '"' ? 2U : 1U;
    }
  }

  std::string_view any_word() {
    skip_blanks();
    return take([this](char c) {
      return is_letter(c) || is_digit(c) || c == '_' ||
             (byte_value(c) >= 0x80 && wide_blank_length(at_) == 0);
    });
  }

  std::string_view take(std::predicate<char> auto belongs) {
    const std::size_t start = at_;
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view text_;
  std::string_view keyword_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // Of the statement.
  std::size_t line_ = 1;   // Likewise.
  bool passed_message_ = false;
  bool is_cut_off_ = false;
};

}  // namespace timon::detail
