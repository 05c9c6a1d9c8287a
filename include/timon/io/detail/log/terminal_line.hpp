#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// Removes from a line what was meant for a terminal: the escape sequences of ECMA-48, for colours,
/// titles and moves of the cursor, and control characters other than tabs.
class TerminalLine {
 public:
  /// A quick test. It misses control characters within a line that has no escape sequence.
  static bool has_codes(std::string_view line) {
    return !line.empty() && (is_code(line[0]) || line.find(escape) != std::string_view::npos);
  }

  /// Valid until the next call.
  std::string_view plain(std::string_view line) {
    plain_.clear();
    restart_ = 0;
    for (std::size_t at = 0; at < line.size();) {
      const std::size_t length = line[at] == escape ? sequence_length(line.substr(at)) : 1;
      if (!is_code(line[at])) plain_ += line[at];
      if (goes_back(line.substr(at, length))) restart_ = plain_.size();
      at += length;
    }
    return plain_;
  }

  /// Where in the last `plain` line the cursor last went back, as a shell does to write over its
  /// prompt. 0 if it never did.
  [[nodiscard]] std::size_t restart() const { return restart_; }

 private:
  static constexpr char escape = '\x1B';

  static bool is_code(char c) { return is_control_byte(c) && c != '\t'; }

  static bool goes_back(std::string_view code) {
    if (!code.starts_with("\x1B[")) return code == "\b";
    return code.ends_with('D') || code.ends_with('G') || code.ends_with('H') || code == "\x1B[2K" ||
           code == "\x1B[1K";
  }

  /// `text` starts with an escape. Of a sequence that is broken off, only its start counts.
  static std::size_t sequence_length(std::string_view text) {
    if (text.size() == 1) return 1;
    if (std::string_view{"]PX^_"}.find(text[1]) != std::string_view::npos) {
      // A string, which ends with a bell or with the next sequence.
      const std::size_t end = text.find_first_of("\a\x1B", 2);
      return end == std::string_view::npos ? 2 : end;
    }
    const bool has_parameters = text[1] == '[';
    std::size_t end = has_parameters ? 2 : 1;
    const auto is_within = [&](char least, char most) {
      return end < text.size() && text[end] >= least && text[end] <= most;
    };
    while (has_parameters && is_within('0', '?')) ++end;
    while (is_within(' ', '/')) ++end;
    return is_within('0', '~') ? end + 1 : end;
  }

  std::string plain_;
  std::size_t restart_ = 0;
};

}  // namespace timon::detail
