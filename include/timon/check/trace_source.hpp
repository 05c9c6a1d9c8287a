#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/text/file_source.hpp"

namespace timon {

namespace detail {

/// Keeps the start of a stream, so that it can be read again.
class RewindableStream {
 public:
  explicit RewindableStream(ByteSource source) : source_{std::move(source)} {}

  Result<std::size_t> read(std::span<char> buffer) {
    if (next_block_ < blocks_.size()) {
      const std::string& block = blocks_[next_block_];
      const std::size_t length = block.copy(buffer.data(), buffer.size(), offset_);
      offset_ += length;
      if (offset_ == block.size()) {
        offset_ = 0;
        ++next_block_;
      }
      return length;
    }
    Result<std::size_t> length = source_(buffer);
    if (length && kept_bytes_ <= most_kept) keep({buffer.data(), *length});
    return length;
  }

  bool rewind() {
    next_block_ = offset_ = 0;
    return kept_bytes_ <= most_kept;
  }

 private:
  static constexpr std::size_t most_kept = std::size_t{4} << 20U;

  void keep(std::string_view block) {
    kept_bytes_ += sizeof(std::string) + block.size();
    blocks_.emplace_back(block);
    if (kept_bytes_ > most_kept) blocks_ = std::vector<std::string>{};
    next_block_ = blocks_.size();
  }

  ByteSource source_;
  std::vector<std::string> blocks_;  // As they arrived: a reader tells from that what is complete.
  std::size_t kept_bytes_ = 0;
  std::size_t next_block_ = 0;
  std::size_t offset_ = 0;  // In that block.
};

}  // namespace detail

/// The bytes of a trace. A check may have to read them again, after it has told their format or
/// met a very wide stamp.
struct TraceSource {
  std::string name;  ///< For messages and reports. Its extension may tell the format.
  ByteSource read;
  /// Goes back to the first byte, or yields false.
  std::function<bool()> rewind = [] { return false; };

  /// A file that is complete.
  static Result<TraceSource> of_file(const std::string& path) {
    const auto file = detail::open_file(path);
    if (!file) return file.error();
    return TraceSource{path, detail::file_source(*file),
                       [open = *file] { return std::fseek(open.get(), 0, SEEK_SET) == 0; }};
  }

  static TraceSource of_text(std::string name, std::string text) {
    const auto whole = std::make_shared<const std::string>(std::move(text));
    const auto offset = std::make_shared<std::size_t>();
    const auto next = [whole, offset](std::span<char> buffer) -> Result<std::size_t> {
      const std::size_t length = whole->copy(buffer.data(), buffer.size(), *offset);
      *offset += length;
      return length;
    };
    return {std::move(name), next, [offset] {
              *offset = 0;
              return true;
            }};
  }

  /// A pipe or the like. It can be rewound within its first 4 MB, or less if those come in many
  /// small pieces.
  static TraceSource of_stream(std::string name, ByteSource source) {
    const auto stream = std::make_shared<detail::RewindableStream>(std::move(source));
    return {std::move(name), [stream](std::span<char> buffer) { return stream->read(buffer); },
            [stream] { return stream->rewind(); }};
  }
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
