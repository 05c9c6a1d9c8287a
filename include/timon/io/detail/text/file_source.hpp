#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "timon/io/detail/text/byte_source.hpp"

// Files, through the standard library alone.
namespace timon::detail {

using SharedFile = std::shared_ptr<std::FILE>;

[[gnu::cold]] inline Result<SharedFile> open_file(const std::string& path) {
  std::FILE* const file = std::fopen(path.c_str(), "rb");
  if (file == nullptr)
    return fail(Errc::io,
                {path, ": cannot open it; a relative path counts from the working directory"});
  return SharedFile{file, [](std::FILE* open) { static_cast<void>(std::fclose(open)); }};
}

/// It waits until the buffer is full or the file ends, so it does not suit a live pipe.
inline ByteSource file_source(SharedFile shared) {
  return [file = std::move(shared)](std::span<char> buffer) -> Result<std::size_t> {
    const std::size_t length = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) return Error{Errc::io, "cannot read it"};
    return length;
  };
}

}  // namespace timon::detail
