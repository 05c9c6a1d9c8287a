#pragma once

#include <string_view>

#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// The words of a line, between spaces and control characters.
class LineWords {
 public:
  explicit LineWords(std::string_view line) : at_{line.data()}, end_{line.data() + line.size()} {}

  /// Empty after the last.
  [[gnu::always_inline]] std::string_view next() {
    while (at_ != end_ && byte_value(*at_) <= ' ') ++at_;
    const char* const start = at_;
    while (at_ != end_ && byte_value(*at_) > ' ') ++at_;
    return {start, at_};
  }

  [[nodiscard]] std::string_view rest() const { return {at_, end_}; }

 private:
  const char* at_;
  const char* end_;
};

}  // namespace timon::detail
