#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/trace.hpp"

namespace cli {

/// Owns a file descriptor, unless it is negative.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_{number} {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// A file or pipe that can be read again from its start.
class InputFile {
 public:
  /// Takes over `descriptor`. `name` is for messages.
  InputFile(int descriptor, std::string name);

  /// Waits for at least one byte, even on a non-blocking descriptor. Yields 0 at the end.
  timon::Result<std::size_t> read(std::span<char> buffer);

  /// False if it is a pipe whose blocks so far take more than `most_kept` bytes.
  [[nodiscard]] bool rewind();

 private:
  static constexpr std::size_t most_kept = std::size_t{4} << 20U;

  void keep(std::string_view block);

  Descriptor file_;
  std::string name_;
  std::int64_t start_ = -1;  ///< Negative unless it is a regular file.
  /// The blocks of a pipe as they arrived, because a reader tells from them what is complete.
  std::vector<std::string> kept_;
  std::size_t kept_bytes_ = 0;
  std::size_t next_block_ = 0;
};

/// `-` is standard input.
timon::Result<std::shared_ptr<InputFile>> open_input(const std::string& path);

timon::ByteSource bytes_of(std::shared_ptr<InputFile> file);

timon::Result<std::string> read_file(const std::string& path);

/// Waits for room, even on a non-blocking descriptor. `name` is for the message.
timon::Status write_all(int descriptor, std::string_view text, std::string_view name);

/// Gives `path` the contents `text`, or else leaves it as it was. Links are followed, and the mode
/// stays. An open descriptor, such as `-` or `/dev/stderr`, is written where it stands.
timon::Status replace_file(const std::string& path, std::string_view text);

}  // namespace cli
