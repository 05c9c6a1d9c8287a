#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "common/files.hpp"
#include "common/paths.hpp"

namespace cli {

/// A file that gets its new contents whole or not at all. Links are followed, and the mode stays.
/// An open descriptor, such as `-` or `/dev/stderr`, a pipe or a device is written where it stands.
///
/// Until `commit`, the contents gather in a draft that has no name, so memory stays flat and a
/// process that is killed leaves nothing behind. Only `-` gets them at once.
class OutputFile {
 public:
  /// Fails now, rather than at `commit`, if it can tell that the file cannot be written.
  static timon::Result<OutputFile> open(const std::string& path);

  /// The first error is kept.
  void write(std::string_view text);
  [[nodiscard]] const timon::Error& error() const { return error_; }

  timon::Status commit();

 private:
  OutputFile(std::string path, Destination destination)
      : path_{std::move(path)}, destination_{std::move(destination)} {}

  void flush();
  /// Writes the contents to a descriptor.
  timon::Status copy_to(int descriptor) const;
  /// Gives the draft a name beside the destination, and that the destination's.
  timon::Status replace_destination();

  std::string path_;
  Destination destination_;
  Descriptor draft_;
  bool is_replaced_ = false;  // It is a regular file or a new one, and `draft_` lies beside it.
  std::string pending_;       // What follows the contents of `draft_`.
  timon::Error error_;
};

/// All three steps.
timon::Status replace_file(const std::string& path, std::string_view text);

}  // namespace cli
