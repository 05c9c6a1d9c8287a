#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>

#include "timon/core/hash.hpp"
#include "timon/core/result.hpp"

// The envelope of binary files: a name, a version, numbers and texts, and a checksum. A number is
// its zigzag code in groups of seven bits, lowest first. A text is its length and its bytes.
namespace timon::detail {

inline std::string checksum_of(std::string_view bytes) {
  std::uint64_t hash = 0;
  for (const char c : bytes) hash = mix(hash, static_cast<unsigned char>(c));
  std::string checksum;
  for (unsigned shift = 0; shift < 64; shift += 8)
    checksum += static_cast<char>(hash >> shift & 0xFFU);
  return checksum;
}

class ByteWriter {
 public:
  template <class... Numbers>
  void numbers(Numbers... values) {
    (number(static_cast<std::int64_t>(values)), ...);
  }

  void text(std::string_view value) {
    numbers(value.size());
    bytes_ += value;
  }

  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  /// The whole file.
  [[nodiscard]] std::string seal(std::string_view name, int version) const {
    ByteWriter head;
    head.numbers(version);
    const std::string sealed = concat({name, "\n", head.bytes_, bytes_});
    return sealed + checksum_of(sealed);
  }

 private:
  void number(std::int64_t value) {
    auto code = static_cast<std::uint64_t>(value) << 1U ^ static_cast<std::uint64_t>(value >> 63);
    for (; code >= 0x80; code >>= 7U) bytes_ += static_cast<char>((code & 0x7FU) | 0x80U);
    bytes_ += static_cast<char>(code);
  }

  std::string bytes_;
};

/// After reading past the end, or a number out of its range, it is `damaged()` and yields the
/// least values.
class ByteReader {
 public:
  /// `bytes` must outlive this.
  explicit ByteReader(std::string_view bytes) : rest_{bytes} {}

  /// The contents of a file that `ByteWriter::seal` made, of any version up to `version`.
  static Result<ByteReader> unseal(std::string_view bytes, std::string_view name, int version) {
    constexpr std::size_t checksum_size = 8;
    if (!bytes.starts_with(concat({name, "\n"})))
      return fail(Errc::bad_input, {"this is not a ", name});
    const std::size_t size = bytes.size() - checksum_size;
    if (size <= name.size() || bytes.substr(size) != checksum_of(bytes.substr(0, size))) {
      return fail(Errc::bad_input, {"the ", name, " is cut off or damaged: its checksum is wrong"});
    }
    ByteReader reader{bytes.substr(0, size).substr(name.size() + 1)};
    reader.version_ = reader.number();
    if (1 <= reader.version_ && reader.version_ <= version) return reader;
    return fail(Errc::unsupported, {"the ", name, " comes from a later release; upgrade timon"});
  }

  [[nodiscard]] std::int64_t version() const { return version_; }
  [[nodiscard]] bool damaged() const { return damaged_; }
  [[nodiscard]] std::size_t left() const { return rest_.size(); }

  std::int64_t number() {
    std::uint64_t code = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      code |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return static_cast<std::int64_t>(code >> 1U ^ (0 - (code & 1U)));
    }
    damaged_ = true;
    return 0;
  }

  std::int64_t number(std::int64_t least, std::int64_t most) {
    const std::int64_t value = number();
    damaged_ |= value < least || value > most;
    return damaged_ ? least : value;
  }

  /// Any value that the type of `field` holds.
  template <std::integral T>
  void read(T& field) {
    using Range = std::numeric_limits<std::conditional_t<sizeof(T) == 8, std::int64_t, T>>;
    field = static_cast<T>(number((Range::min)(), (Range::max)()));
  }

  /// The length of a list whose elements take at least a byte each.
  std::size_t count() {
    return static_cast<std::size_t>(number(0, static_cast<std::int64_t>(left())));
  }

  bool flag() { return number(0, 1) != 0; }
  /// A number below `end`.
  template <std::unsigned_integral T>
  T below(T end) {
    return static_cast<T>(number(0, static_cast<std::int64_t>(end) - 1));
  }
  /// A value of an enumeration, up to `last`.
  template <class E>
    requires std::is_enum_v<E>
  E up_to(E last) {
    return static_cast<E>(number(0, static_cast<std::int64_t>(last)));
  }
  /// Unless `sound`, what was read is damaged.
  void require(bool sound) { damaged_ |= !sound; }

  /// Whether all was read, and nothing was amiss.
  [[nodiscard]] bool finished() const { return !damaged_ && rest_.empty(); }

  std::string_view text() {
    const std::size_t length = count();
    const std::string_view value = rest_.substr(0, length);
    damaged_ |= value.size() != length;
    rest_.remove_prefix(value.size());
    return value;
  }

 private:
  std::string_view rest_;
  std::int64_t version_ = 0;
  bool damaged_ = false;
};

}  // namespace timon::detail
