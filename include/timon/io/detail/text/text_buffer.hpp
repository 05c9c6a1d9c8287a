#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/byte_source.hpp"
#include "timon/io/detail/text/decoder.hpp"

namespace timon::detail {

inline constexpr std::size_t max_trace_line = std::size_t{16} << 20;

/// The unread part of a trace, its line number and its first error. Offsets count from the first
/// unread byte. Zero bytes follow the buffered text, so scanners need no bounds checks.
class TextBuffer {
 public:
  using OnWarning = std::function<void(std::string_view)>;

  TextBuffer(ByteSource source, std::string name, OnWarning on_warning)
      : decoder_{std::move(source)},
        name_{std::move(name)},
        bytes_(padding),
        on_warning_{std::move(on_warning)} {}

  /// Valid until `read_more`.
  [[nodiscard]] const char* data() const { return bytes_.data() + begin_; }
  [[nodiscard]] std::size_t size() const { return end_ - begin_; }
  [[nodiscard]] std::string_view view(std::size_t from, std::size_t to) const {
    return {data() + from, to - from};
  }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const Error& error() const { return error_; }
  [[nodiscard]] bool failed() const { return error_.code != Errc::none; }
  /// Whether `read_more` is expected to return without waiting.
  [[nodiscard]] bool has_backlog() const { return decoder_.has_backlog(); }

  /// Reads until there is a byte at `offset`. False at the end of the input or after an error.
  bool has(std::size_t offset) {
    while (offset >= size()) {
      if (!read_more()) return false;
    }
    return true;
  }

  /// The byte at `offset`, or a line feed if there is none.
  char at(std::size_t offset) { return has(offset) ? data()[offset] : '\n'; }

  /// The offset of the first line end or `separator` from `offset` on, which is at most `size()`.
  std::size_t find(char separator, std::size_t offset) {
    do {
      StopScanner stops{data() + offset, separator};
      for (const char* stop = stops.next(); stop != data() + size(); stop = stops.next()) {
        if (*stop == separator || is_line_end(*stop))
          return static_cast<std::size_t>(stop - data());
      }
      offset = size();
    } while (read_more());
    return offset;
  }

  std::size_t line_length() { return find('\n', 0); }

  void skip(std::size_t length) { begin_ += length; }
  void count_lines(std::size_t lines) { line_ += lines; }

  /// Skips `length` bytes and the line end after them, without waiting for the LF of a CRLF.
  [[gnu::always_inline]] void skip_line(std::size_t length) {
    std::size_t next = begin_ + length;
    if (next != end_) {
      ++line_;
      if (bytes_[next++] == '\r') {
        awaits_line_feed_ = next == end_;
        if (bytes_[next] == '\n') ++next;
      }
    }
    begin_ = next;
  }

  /// Records `problem` unless there is an error already. Always false.
  [[gnu::cold]] bool fail_on_line(std::size_t line, const Error& problem) {
    if (!failed()) error_ = fail_at(problem.code, name_, line, {problem.message});
    return false;
  }

  /// Ends reading with a problem that lies outside this text, so it adds no file and line.
  [[gnu::cold]] void fail_outside(const Error& problem) {
    if (!failed()) error_ = problem;
    is_broken_ |= failed();
  }

  /// Ends reading with a problem on the current line. Always false.
  [[gnu::cold]] bool fail(Error problem) {
    if (ends_inside_line_ && view(0, size()).find_first_of("\r\n") == std::string_view::npos) {
      problem.message += " (the input ends inside this line, which may be cut off)";
    }
    return fail_on_line(line_, problem);
  }

  [[gnu::cold]] bool refuse(std::initializer_list<std::string_view> parts) {
    return fail(detail::fail(Errc::bad_input, parts));
  }

  /// About the current line.
  [[gnu::cold]] void warn(std::initializer_list<std::string_view> parts) {
    warn_on_line(line_, parts);
  }

  [[gnu::cold]] void warn_on_line(std::size_t line, std::initializer_list<std::string_view> parts) {
    if (!on_warning_ || warnings_left_ == 0) return;
    const Text message = concat({name_, ":", digits(line), ": warning: ", concat(parts),
                                 --warnings_left_ == 0 ? " (no more such warnings follow)" : ""});
    on_warning_(message);
  }

  /// Passes on up to 20 warnings about the whole input, which name the file but no line.
  [[gnu::cold]] void warn_of_all(const std::vector<std::string>& warnings) {
    for (std::size_t k = 0; on_warning_ && k < lesser<std::size_t>(warnings.size(), 20); ++k)
      on_warning_(concat({name_, ": warning: ", warnings[k]}));
  }

  /// Forgets an error in the text and skips its line. Errors of the source stay.
  void recover() {
    if (is_broken_) return;
    error_ = {};
    while (!is_line_end(at(0))) skip(1);
  }

 private:
  static constexpr std::size_t padding = 2 * scan_width;

  [[gnu::noinline]] bool read_more() {
    if (ended_ || is_broken_) return false;
    if (size() > max_trace_line) {
      return give_up({Errc::limit,
                      "the line exceeds the limit of 16 MB; look for an unclosed quote or for "
                      "missing line ends"});
    }
    make_room();
    const Result<std::size_t> length = decoder_.read(bytes_.data() + end_);
    if (length) end_ += *length;
    std::memset(bytes_.data() + end_, 0, padding);
    if (!length) return give_up(length.error());
    ended_ = *length == 0;
    if (ended_) {
      ends_inside_line_ = !is_line_end(last_byte_);
      return false;
    }
    last_byte_ = bytes_[end_ - 1];
    if (std::exchange(awaits_line_feed_, false) && *data() == '\n') ++begin_;
    return true;
  }

  void make_room() {
    if (begin_ != 0) std::memmove(bytes_.data(), data(), size());
    end_ -= std::exchange(begin_, 0);
    const std::size_t needed = end_ + TextDecoder::most_bytes + padding;
    if (bytes_.size() < needed) bytes_.resize(needed + end_);
  }

  bool give_up(const Error& problem) {
    is_broken_ = true;
    return fail_on_line(line_, problem);
  }

  TextDecoder decoder_;
  std::string name_;
  std::vector<char> bytes_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::size_t line_ = 1;
  Error error_;
  char last_byte_ = '\n';
  bool awaits_line_feed_ = false;
  bool ended_ = false;
  bool ends_inside_line_ = false;
  bool is_broken_ = false;
  int warnings_left_ = 20;
  OnWarning on_warning_;
};

}  // namespace timon::detail
