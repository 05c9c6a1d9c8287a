#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "timon/core/result.hpp"

// Public names of timon/io/trace.hpp, which every reader of text needs before it.
namespace timon {

/// Fills the buffer with what is available and blocks only while nothing is. Yields 0 at the end.
using ByteSource = std::function<Result<std::size_t>(std::span<char>)>;

inline ByteSource text_source(std::string text) {
  return [whole = std::move(text),
          offset = std::size_t{0}](std::span<char> buffer) mutable -> Result<std::size_t> {
    const std::size_t length = whole.copy(buffer.data(), buffer.size(), offset);
    offset += length;
    return length;
  };
}

}  // namespace timon
