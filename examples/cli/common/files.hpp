#pragma once

#include <string>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/io/trace.hpp"

namespace cli {

/// The bytes of `path` as they arrive; `-` is standard input.
timon::Result<timon::ByteSource> open_source(const std::string& path);

timon::Result<std::string> read_file(const std::string& path);

/// `name` is for the message.
timon::Status write_all(int descriptor, std::string_view text, std::string_view name);

/// Gives `path` the contents `text`, or else leaves it as it was. `-` is standard output.
timon::Status replace_file(const std::string& path, std::string_view text);

}  // namespace cli
