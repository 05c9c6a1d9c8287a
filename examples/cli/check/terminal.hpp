#pragma once

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "common/files.hpp"

// What `timon check` shows only to someone at a terminal.
namespace cli {

inline void show_on_terminal(std::string_view text) {
  static_cast<void>(write_all(STDERR_FILENO, text, "standard error"));
}

inline bool is_typed(const std::string& path) { return path == "-" && ::isatty(STDIN_FILENO) == 1; }

/// Makes `trace` prompt whenever it has to wait.
inline void add_prompt(timon::TraceSource& trace) {
  trace.read = [read = std::move(trace.read), is_first = true](std::span<char> buffer) mutable {
    if (std::exchange(is_first, false))
      show_on_terminal(
          "Type inputs such as '@10 a', '@[12,15] b' or just the time, '@20'. Ctrl-D ends.\n");
    show_on_terminal("> ");
    auto length = read(buffer);
    if (length && *length == 0) show_on_terminal("\n");
    return length;
  };
}

/// One line that tells how much of a file has been read, once that takes noticeable time.
class ProgressLine {
 public:
  /// This must outlive `trace`, which is the file at `path`.
  void follow(timon::TraceSource& trace, const std::string& path) {
    std::error_code not_regular;
    const std::uintmax_t size = std::filesystem::file_size(path, not_regular);
    if (not_regular || path == "-" || size == 0 || ::isatty(STDERR_FILENO) != 1) return;
    trace.rewind = [this, rewind = std::move(trace.rewind)] {
      done_ = 0;
      return rewind();
    };
    trace.read = [this, size, read = std::move(trace.read)](std::span<char> buffer) {
      if (done_ == 0) next_ = Clock::now() + 2 * interval;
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
