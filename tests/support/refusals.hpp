#pragma once

#include "support/catch.hpp"
#include "timon/core/result.hpp"

namespace support {

/// Counts the cases that were refused for their size, which must stay rare.
class Refusals {
 public:
  template <class T>
  bool count(const timon::Result<T>& result) {
    ++tried_;
    if (result) return false;
    REQUIRE(result.error().code == timon::Errc::limit);
    ++refused_;
    return true;
  }
  [[nodiscard]] bool rare() const { return tried_ != 0 && 50 * refused_ <= tried_; }

 private:
  int tried_ = 0;
  int refused_ = 0;
};

}  // namespace support
