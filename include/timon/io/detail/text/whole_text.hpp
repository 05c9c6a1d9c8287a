#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "timon/io/detail/text/decoder.hpp"

namespace timon::detail {

/// The most bytes of a model, spec or formula file.
inline constexpr std::size_t max_document_bytes = std::size_t{256} << 20U;

/// All bytes of a model, spec or formula file, or enough to exceed their limit.
[[gnu::cold]] inline Result<std::string> read_document(const ByteSource& source,
                                                       std::string_view file) {
  std::string bytes;
  for (std::string block(4096, '\0'); bytes.size() <= max_document_bytes;) {
    const Result<std::size_t> length = source(block);
    if (!length) return fail(length.error().code, {file, ": ", length.error().message});
    if (*length == 0) break;
    bytes.append(block, 0, *length);
  }
  return bytes;
}

/// The bytes of a file as text, without a byte-order mark and with UTF-16 turned into UTF-8.
inline Result<std::string> decode_document(std::string_view bytes, std::string_view file) {
  if (bytes.size() > max_document_bytes) {
    return fail(Errc::limit, {file, ": the file exceeds the limit of 256 MB"});
  }
  TextDecoder decoder{text_source(std::string{bytes})};
  std::string text;
  while (true) {
    const std::size_t size = text.size();
    text.resize(size + TextDecoder::most_bytes);
    const auto length = decoder.read(text.data() + size);
    if (!length) return fail(length.error().code, {file, ": ", length.error().message});
    text.resize(size + *length);
    if (*length == 0) break;
  }
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '\r' && (k + 1 == text.size() || text[k + 1] != '\n')) text[k] = '\n';
  }
  return text;
}

}  // namespace timon::detail
