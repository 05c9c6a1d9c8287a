#pragma once

#include <cstddef>
#include <string_view>

#include "timon/io/detail/text/text_buffer.hpp"

namespace timon::detail {

/// The words of a VCD file, in which lines mean nothing.
class VcdScanner : public TextBuffer {
 public:
  using TextBuffer::TextBuffer;

  /// Valid until the next call. Empty at the end or after an error.
  [[gnu::always_inline]] std::string_view word() {
    const char* const start = data() + (*data() == ' ' || *data() == '\n' ? 1 : 0);
    const char* end = start;
    while (byte_value(*end) > ' ') ++end;
    // The zero after the buffered text may cut a word.
    if (end == start || *end == '\0') [[unlikely]]
      return any_word();
    count_lines(*data() == '\n' ? 1 : 0);
    skip(static_cast<std::size_t>(end - data()));
    return {start, end};
  }

  /// Whether `word` will leave the last one valid.
  [[nodiscard]] bool has_buffered_word() const {
    const char* end = data() + 1;
    while (byte_value(*end) > ' ') ++end;
    return *data() == ' ' && end != data() + 1 && *end != '\0';
  }

  /// Whether the input ends right after the last word, which may thus be incomplete.
  [[nodiscard]] bool ends_at_word() const { return size() == 0; }

  /// Whether the input ends here, within `last_line`. It skips blanks, and the zero bytes that a
  /// crash may leave at the end of a file.
  bool ends_within(std::size_t last_line) {
    while (has(0) && byte_value(*data()) <= ' ' && !is_line_end(*data())) skip(1);
    return !has(0) && !failed() && line() == last_line;
  }

  /// False if the file ends before the next `$end`.
  bool skip_section() {
    for (std::string_view next = word(); next != "$end"; next = word()) {
      if (next.empty()) return false;
    }
    return true;
  }

 private:
  [[gnu::noinline]] std::string_view any_word() {
    while (has(0) && byte_value(*data()) <= ' ') is_line_end(*data()) ? skip_line(0) : skip(1);
    std::size_t length = 0;
    while (byte_value(at(length)) > ' ') ++length;
    const std::string_view found = view(0, failed() ? 0 : length);
    skip(length);
    return found;
  }
};

}  // namespace timon::detail
