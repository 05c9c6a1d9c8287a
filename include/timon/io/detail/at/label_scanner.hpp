#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/text/text_buffer.hpp"

namespace timon::detail {

enum class LabelDialect : std::uint8_t { at, monpoly };

/// Finds the words of an `@` trace. It buffers one at a time, so lines may be of any length.
template <LabelDialect dialect>
class LabelScanner : public TextBuffer {
 public:
  using TextBuffer::TextBuffer;

  /// Stays on the line.
  void skip_blanks() {
    while (const std::size_t length = blank_length(0)) skip(length);
  }

  /// Skips blanks, comments and line ends. False if no word follows, or none has arrived and the
  /// caller may not `wait`.
  bool skip_to_word(bool wait) {
    while ((wait || size() != 0 || has_backlog()) && has(0)) {
      const char c = *data();
      if (is_line_end(c)) {
        in_comment_ = false;
        skip_line(0);
      } else if (in_comment_ || c == '#') {
        in_comment_ = true;
        skip(1);
      } else if (is_monpoly && c == ';' && wait) {
        skip(1);
      } else if (const std::size_t length = blank_length(0)) {
        skip(length);
      } else {
        return true;
      }
    }
    return false;
  }

  std::size_t word_end(std::size_t end) {
    while (!ends_word(at(end)) && blank_length(end) == 0) ++end;
    return end;
  }

  /// An interval may hold spaces, and so may a date before its time of day.
  std::size_t stamp_end() {
    std::size_t end = 0;
    if (at(0) == '[') {
      while (at(end) != ']' && at(end) != '@' && !is_line_end(at(end))) ++end;
      return at(end) == ']' ? end + 1 : end;
    }
    end = word_end(0);
    if (end == 10 && !is_digit(at(4)) && at(4) == at(7) && at(10) == ' ' && is_digit(at(11))) {
      end = word_end(11);
    }
    return lesser(end, view(0, end).find_first_of(is_monpoly ? "#>" : "#"));
  }

  /// Where the command at the cursor should have its `<`. It may span lines, but no stamp.
  std::size_t command_end() {
    std::size_t end = 1;
    for (bool quoted = false; has(end); ++end) {
      const char c = at(end);
      if (quoted ? is_line_end(c) : c == '<' || c == '>' || c == '@') break;
      quoted ^= c == '"';
    }
    return end;
  }

  /// Skips `length` buffered bytes, which may hold line ends but do not end with one.
  void skip_lines(std::size_t length) {
    for (std::size_t k = 0; k < length; ++k) {
      if (data()[k] == '\n' || (data()[k] == '\r' && data()[k + 1] != '\n')) count_lines(1);
    }
    skip(length);
  }

  struct Arguments {
    std::size_t end = 0;
    bool has_data = false;
    bool closed = true;
  };

  /// The MonPoly tuples after a name: `()`, `(1,"a")` or several of them.
  Arguments arguments_after(std::size_t name_end) {
    Arguments arguments{name_end};
    while (is_monpoly) {
      std::size_t end = arguments.end;
      while (at(end) == ' ' || at(end) == '\t') ++end;
      if (at(end) != '(') break;
      bool quoted = false;
      for (++end; quoted || at(end) != ')'; ++end) {
        if (is_line_end(at(end))) return {end, true, false};
        arguments.has_data |= !is_space(at(end));
        if (at(end) == '"') quoted = !quoted;
        if (quoted && at(end) == '\\' && !is_line_end(at(end + 1))) ++end;
      }
      arguments.end = end + 1;
    }
    return arguments;
  }

  /// Whether the next word from `offset` on starts with a parenthesis, and has arrived.
  bool tuple_follows(std::size_t offset) {
    for (bool in_comment = false; offset < most_lookahead; ++offset) {
      if (offset >= size() && !(has_backlog() && has(offset))) break;
      const char c = data()[offset];
      in_comment = !is_line_end(c) && (in_comment || c == '#');
      if (!in_comment && !is_space(c)) return c == '(';
    }
    return false;
  }

 private:
  static constexpr std::size_t most_lookahead = std::size_t{1} << 20U;
  static constexpr bool is_monpoly = dialect == LabelDialect::monpoly;

  static constexpr bool ends_word(char c) {
    return is_space(c) || c == '@' || (is_monpoly && (c == '(' || c == ';'));
  }

  std::size_t blank_length(std::size_t offset) {
    const char c = at(offset);
    if (byte_value(c) >= 0x80) return wide_blank_length(offset);
    return is_space(c) && !is_line_end(c) ? 1 : 0;
  }

  [[gnu::noinline]] std::size_t wide_blank_length(std::size_t offset) {
    for (const std::string_view blank : wide_blanks) {
      std::size_t length = 0;
      while (length < blank.size() && at(offset + length) == blank[length]) ++length;
      if (length == blank.size()) return length;
    }
    return 0;
  }

  bool in_comment_ = false;
};

}  // namespace timon::detail
