#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"

// The codes by which the changes of a dump name their variables.
namespace timon::detail {

/// Numbers the few codes in use. Most changes are of other variables, and cost one look at a table.
class CodeIndex {
 public:
  std::size_t add(std::string_view code) {
    const std::size_t number = codes_.add(code);
    std::uint32_t& place = by_hash_[hash_of(code)];
    place = place == 0 || place == number + 1 ? static_cast<std::uint32_t>(number + 1) : several;
    return number;
  }

  /// `NameIndex::absent` if it was not added. `code` is not empty.
  [[nodiscard, gnu::always_inline]] std::size_t find(std::string_view code) const {
    const std::uint32_t place = by_hash_[hash_of(code)];
    if (place == 0) return NameIndex::absent;
    if (place == several) return codes_.find(code);
    return codes_[place - 1] == code ? place - 1 : NameIndex::absent;
  }

 private:
  static constexpr std::uint32_t several = ~0U;
  static constexpr std::size_t hashes = 1024;

  /// Simulators count codes up in their first or their last characters.
  static std::size_t hash_of(std::string_view code) {
    return (byte_value(code.front()) + 97 * byte_value(code.back()) + 389 * code.size()) % hashes;
  }

  NameIndex codes_;
  std::array<std::uint32_t, hashes> by_hash_{};  // The number of the code plus 1; 0 for none.
};

/// Tells whether a code at the very end of a file may be the start of a longer one. It keeps only
/// hashes, so that a design of any size fits; it errs only by saying that it may.
class CodePrefixes {
 public:
  void add(std::string_view code) {
    std::size_t hash = 0;
    for (const char c : code.substr(0, code.size() - 1)) is_prefix_[hash = next(hash, c)] = true;
  }

  [[nodiscard]] bool may_start_another(std::string_view code) const {
    std::size_t hash = 0;
    for (const char c : code) hash = next(hash, c);
    return is_prefix_[hash];
  }

 private:
  static constexpr std::size_t hashes = std::size_t{1} << 16U;

  /// Printable codes of up to two characters all differ in it.
  static std::size_t next(std::size_t hash, char c) {
    return (131 * hash + byte_value(c)) % hashes;
  }

  std::vector<bool> is_prefix_ = std::vector<bool>(hashes);
};

}  // namespace timon::detail
