#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/byte_source.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// Drops a byte-order mark and turns UTF-16 and UTF-32 into UTF-8. Other bytes pass unchanged.
class TextDecoder {
 public:
  /// More than a pipe holds, so that only a file fills a request.
  static constexpr std::size_t request = std::size_t{68} * 1024;
  /// The room that `read` needs.
  static constexpr std::size_t most_bytes = request * 3 / 2 + 16;

  explicit TextDecoder(ByteSource source) : source_{std::move(source)} {}

  /// Whether the source was so far ahead that another read is not expected to wait.
  [[nodiscard]] bool has_backlog() const { return has_backlog_; }

  /// Yields 0 only at the end.
  Result<std::size_t> read(char* out) {
    if (unit_ == 0) {
      if (Status status = detect_encoding(); !status) return status.error();
    }
    if (unit_ == 1 && pending_.empty()) return read_source(out);
    if (unit_ == 1) return hand_over(out);
    for (;;) {
      if (const std::size_t length = transcode(out); length != 0) return length;
      if (ended_ && pending_.empty()) return std::size_t{0};
      if (ended_) return fail(Errc::bad_input, {"the input is cut off inside a character"});
      if (Status status = read_pending(); !status) return status.error();
    }
  }

 private:
  Result<std::size_t> read_source(char* out) {
    if (ended_ || !source_) return std::size_t{0};
    Result<std::size_t> length = source_({out, request});
    ended_ = length && *length == 0;
    has_backlog_ = length && *length == request;
    return length;
  }

  Status read_pending() {
    raw_.resize(request);
    const Result<std::size_t> length = read_source(raw_.data());
    if (!length) return length.error();
    pending_.append(raw_.data(), *length);
    return Done{};
  }

  std::size_t hand_over(char* out) {
    const std::size_t length = pending_.copy(out, pending_.size());
    pending_.clear();
    return length;
  }

  /// Without a mark, the zero bytes of a first ASCII character tell the encoding.
  Status detect_encoding() {
    // A time advance such as `@5`, or a short line that was typed, must not wait for more.
    while (!ended_ && pending_.size() < 4 && !starts_plainly()) {
      if (Status status = read_pending(); !status) return status;
    }
    const std::string_view start = std::string_view{pending_}.substr(0, 4);
    if (start.starts_with("\x1F\x8B") || start == "PK\x03\x04" || start == "\xD0\xCF\x11\xE0") {
      return fail(Errc::bad_input,
                  {"this is an archive or a workbook, not text; unpack it or save it as CSV"});
    }
    unit_ = 1;
    if (start.starts_with("\xEF\xBB\xBF")) {
      pending_.erase(0, 3);
      return Done{};
    }
    for (const std::size_t unit : {std::size_t{4}, std::size_t{2}}) {
      for (const bool big_endian : {false, true}) {
        if (pending_.size() < unit) continue;
        const std::uint32_t first = unit_at(0, unit, big_endian);
        if (first != 0xFEFF && (first == 0 || first > 0xFF)) continue;
        if (first == 0xFEFF) pending_.erase(0, unit);
        unit_ = unit;
        big_endian_ = big_endian;
        return Done{};
      }
    }
    return Done{};
  }

  [[nodiscard]] bool starts_plainly() const {
    return pending_.size() >= 2 && pending_[0] != '\0' && pending_[1] != '\0' &&
           (pending_[0] == '@' || pending_.back() == '\n');
  }

  [[nodiscard]] std::uint32_t unit_at(std::size_t at, std::size_t unit, bool big_endian) const {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < unit; ++i) {
      code = code << 8 | byte_value(pending_[at + (big_endian ? i : unit - 1 - i)]);
    }
    return code;
  }

  /// Converts the whole characters that are pending. A broken one becomes U+FFFD.
  std::size_t transcode(char* const out) {
    char* end = out;
    std::size_t at = 0;
    for (; at + unit_ <= pending_.size(); at += unit_) {
      std::uint32_t code = unit_at(at, unit_, big_endian_);
      if (unit_ == 2 && code >> 10 == 0xD800 >> 10) {
        if (at + 4 > pending_.size()) break;
        if (const std::uint32_t low = unit_at(at + 2, 2, big_endian_); low >> 10 == 0xDC00 >> 10) {
          code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
          at += 2;
        }
      }
      end = write_utf8(end, code > 0x10FFFF || code >> 11 == 0xD800 >> 11 ? 0xFFFD : code);
    }
    pending_.erase(0, at);
    return static_cast<std::size_t>(end - out);
  }

  ByteSource source_;
  std::string raw_;
  std::string pending_;   ///< Read, but not yet handed over.
  std::size_t unit_ = 0;  ///< Bytes per code unit; 0 before the first read.
  bool big_endian_ = false;
  bool ended_ = false;
  bool has_backlog_ = false;
};

}  // namespace timon::detail
