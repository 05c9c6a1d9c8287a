#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/arguments.hpp"
#include "timon/core/result.hpp"

// Where a path leads, and whether two lead to one file.
namespace cli {

struct Destination {
  std::string path;  ///< After all symbolic links. It need not exist.
  std::optional<int>
      descriptor{};  ///< If it names one of this process: `-`, `/dev/stdout`, `/dev/fd/3`.
};

/// For the path of an output.
Destination destination_of(const std::string& path);

bool is_standard_output(const std::string& path);

/// A file that a command reads or writes. An empty path is an option that was not given.
struct FileUse {
  std::string role;  ///< Such as `--junit` or `the trace`.
  std::string path;
  std::string may_replace{};  ///< The role of the one input that this output may be.
};

std::vector<FileUse> files_of(const PropertyArguments& property);

/// Refuses an output, or standard output, that would write over an input or another output.
timon::Status check_distinct(const std::vector<FileUse>& inputs,
                             const std::vector<FileUse>& outputs);

}  // namespace cli
