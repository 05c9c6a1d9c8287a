#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "timon/check/trace_source.hpp"
#include "timon/core/result.hpp"

// Reading and writing through file descriptors.
namespace cli {

/// Owns a file descriptor, unless it is negative.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_{number} {}
  Descriptor(Descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }

 private:
  int number_;
};

/// For the system call that has just failed, such as `out.xml: cannot write: No such file`.
timon::Error system_error(std::string_view name, std::string_view action);

/// A file or a pipe; `-` is standard input. A read waits for at least one byte, even on a
/// non-blocking descriptor.
timon::Result<timon::TraceSource> open_input(const std::string& path);

timon::Result<std::string> read_file(const std::string& path);

/// Waits for room, even on a non-blocking descriptor. `name` is for the message.
timon::Status write_all(int descriptor, std::string_view text, std::string_view name);

}  // namespace cli
