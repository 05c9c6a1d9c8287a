#pragma once

#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

#include "common/files.hpp"

// What `timon check` shows only to someone at a terminal.
namespace cli {

/// Empty unless `path` names a regular file.
inline std::optional<std::uintmax_t> file_size(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  return error || path == "-" ? std::nullopt : std::optional{size};
}

inline void show_on_terminal(std::string_view text) {
  static_cast<void>(write_all(STDERR_FILENO, text, "standard error"));
}

inline bool is_typed(const std::string& path) { return path == "-" && ::isatty(STDIN_FILENO) == 1; }

/// `source`, with a prompt whenever it has to wait.
inline timon::ByteSource prompting(timon::ByteSource source) {
  show_on_terminal("Type inputs such as '@10 a', '@[12,15] b' or the tick '@20'. Ctrl-D ends.\n");
  return [read = std::move(source)](std::span<char> buffer) {
    show_on_terminal("> ");
    auto length = read(buffer);
    if (length && *length == 0) show_on_terminal("\n");
    return length;
  };
}

/// One line that tells how much of a file has been read, once that takes noticeable time.
class ProgressLine {
 public:
  /// This must outlive the result.
  timon::ByteSource following(timon::ByteSource source, const std::string& path) {
    const std::uintmax_t size = file_size(path).value_or(0);
    if (size == 0 || ::isatty(STDERR_FILENO) != 1) return source;
    done_ = 0;
    next_ = Clock::now() + 2 * interval;
    return [this, size, read = std::move(source)](std::span<char> buffer) {
      auto length = read(buffer);
      if (length) done_ += *length;
      if (Clock::now() >= next_) show(size);
      return length;
    };
  }

  /// Makes room for other output.
  void erase() {
    if (std::exchange(visible_, false)) show_on_terminal("\r\x1B[K");
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds interval{200};

  void show(std::uintmax_t size) {
    show_on_terminal("\r" + std::to_string(100 * done_ / std::max(size, done_)) + "% of " +
                     std::to_string((size + 999'999) / 1'000'000) + " MB read");
    visible_ = true;
    next_ = Clock::now() + interval;
  }

  Clock::time_point next_;
  std::uintmax_t done_ = 0;
  bool visible_ = false;
};

}  // namespace cli
