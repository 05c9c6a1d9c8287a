#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "timon/core/decimal.hpp"

#if defined(__SSE2__) && !defined(TIMON_NO_SIMD)
#include <emmintrin.h>
#endif

// Scanning many bytes at a time. Every function may read `scan_width` bytes beyond its answer.
namespace timon::detail {

inline constexpr std::size_t scan_width = 32;

constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// Up to eight bytes as a number, the first one lowest.
constexpr std::uint64_t word_of(std::string_view text) {
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    word |= std::uint64_t{static_cast<unsigned char>(text[i])} << (8 * i);
  }
  return word;
}

inline std::uint64_t load_word(const char* at) {
  if constexpr (std::endian::native != std::endian::little) return word_of({at, 8});
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

inline constexpr std::uint64_t first_byte_masks[] = {
    0, 0xFF, 0xFFFF, 0xFF'FFFF, 0xFFFF'FFFF, 0xFF'FFFF'FFFF, 0xFFFF'FFFF'FFFF, 0xFF'FFFF'FFFF'FFFF};

/// `count` is below 8.
constexpr std::uint64_t first_bytes(std::uint64_t word, std::size_t count) {
  return word & first_byte_masks[count];
}

consteval std::uint64_t word_literal(std::string_view text) { return word_of(text); }

constexpr std::uint64_t in_every_byte(unsigned char byte) {
  return byte * std::uint64_t{0x0101'0101'0101'0101};
}

#if defined(__SSE2__) && !defined(TIMON_NO_SIMD)

inline __m128i load_block(const char* at) {
  __m128i block;
  std::memcpy(&block, at, sizeof block);
  return block;
}

inline std::uint32_t bits_of(__m128i low, __m128i high) {
  return static_cast<std::uint32_t>(_mm_movemask_epi8(low)) |
         static_cast<std::uint32_t>(_mm_movemask_epi8(high)) << 16;
}

/// Bit i tells whether `a[i] == b[i]`.
[[gnu::always_inline]] inline std::uint32_t equal_bits(const char* a, const char* b) {
  return bits_of(_mm_cmpeq_epi8(load_block(a), load_block(b)),
                 _mm_cmpeq_epi8(load_block(a + 16), load_block(b + 16)));
}

/// Bit i is the lowest bit of `at[i]`.
[[gnu::always_inline]] inline std::uint32_t odd_bits(const char* at) {
  return bits_of(_mm_slli_epi16(load_block(at), 7), _mm_slli_epi16(load_block(at + 16), 7));
}

/// Bit i tells whether `at[i]` is `wanted`, a double quote or a control character.
[[gnu::always_inline]] inline std::uint32_t stop_bits(const char* at, char wanted) {
  // From a whole word: GCC's broadcast of a single byte goes through memory, and stalls there.
  const __m128i spread = _mm_set1_epi32(static_cast<int>(
      static_cast<std::uint32_t>(in_every_byte(static_cast<unsigned char>(wanted)))));
  const auto stops = [spread](__m128i block) {
    const __m128i high_bits = _mm_and_si128(block, _mm_set1_epi8(~0x1F));
    return _mm_or_si128(
        _mm_cmpeq_epi8(high_bits, _mm_setzero_si128()),
        _mm_or_si128(_mm_cmpeq_epi8(block, spread), _mm_cmpeq_epi8(block, _mm_set1_epi8('"'))));
  };
  return bits_of(stops(load_block(at)), stops(load_block(at + 16)));
}

#else

/// Bit i tells whether byte i of `word` is zero.
constexpr std::uint32_t zero_bits(std::uint64_t word) {
  const std::uint64_t low = in_every_byte(0x7F);
  const std::uint64_t tops = ~(((word & low) + low) | word | low);
  return static_cast<std::uint32_t>((tops >> 7) * 0x0102'0408'1020'4080 >> 56);
}

[[gnu::always_inline]] inline std::uint32_t equal_bits(const char* a, const char* b) {
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < scan_width; i += 8) {
    bits |= zero_bits(load_word(a + i) ^ load_word(b + i)) << i;
  }
  return bits;
}

[[gnu::always_inline]] inline std::uint32_t odd_bits(const char* at) {
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < scan_width; i += 8) {
    bits |= zero_bits(~load_word(at + i) & in_every_byte(1)) << i;
  }
  return bits;
}

[[gnu::always_inline]] inline std::uint32_t stop_bits(const char* at, char wanted) {
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < scan_width; i += 8) {
    const std::uint64_t word = load_word(at + i);
    bits |= (zero_bits(word & in_every_byte(0xE0)) | zero_bits(word ^ in_every_byte('"')) |
             zero_bits(word ^ in_every_byte(static_cast<unsigned char>(wanted))))
            << i;
  }
  return bits;
}

#endif

/// Visits the bytes that `stop_bits` marks, in order. The text must end with one.
class StopScanner {
 public:
  StopScanner(const char* at, char wanted)
      : block_{at}, bits_{stop_bits(at, wanted)}, wanted_{wanted} {}

  [[gnu::always_inline]] const char* next() {
    while (bits_ == 0) [[unlikely]] {
      block_ += scan_width;
      bits_ = stop_bits(block_, wanted_);
    }
    const char* stop = block_ + static_cast<unsigned>(std::countr_zero(bits_));
    bits_ &= bits_ - 1;
    return stop;
  }

 private:
  const char* block_;
  std::uint32_t bits_;
  char wanted_;
};

inline constexpr auto powers_of_ten = [] {
  std::array<std::uint64_t, 19> powers{};
  for (std::size_t i = 0; i < powers.size(); ++i) powers[i] = power_of_ten(static_cast<int>(i));
  return powers;
}();

struct DigitRun {
  std::size_t length = 0;
  std::uint64_t value = 0;  ///< Right if there are at most 19 digits.
};

/// The digits among the first eight bytes.
[[gnu::always_inline]] inline DigitRun scan_eight_digits(const char* at) {
  std::uint64_t word = load_word(at) ^ in_every_byte('0');
  const std::uint64_t others = ((word + in_every_byte(0x76)) | word) & in_every_byte(0x80);
  const std::size_t length = others == 0 ? 8 : static_cast<unsigned>(std::countr_zero(others)) / 8;
  if (length == 0) return {};
  // Neighbours merge into pairs of digits, then fours, then all eight.
  word <<= 64 - 8 * length;
  word = (word * (1 + (10 << 8)) >> 8) & 0x00FF'00FF'00FF'00FF;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000'FFFF'0000'FFFF;
  return {length, word * (1 + (std::uint64_t{10'000} << 32)) >> 32};
}

[[gnu::always_inline]] inline DigitRun scan_digits(const char* at) {
  DigitRun run = scan_eight_digits(at);
  for (DigitRun part = run; part.length == 8;) {
    part = scan_eight_digits(at + run.length);
    run = {run.length + part.length, run.value * powers_of_ten[part.length] + part.value};
  }
  return run;
}

/// Reads a number such as `12` or `12.5`, and returns its end: null if there is none, or if it is
/// too long.
[[gnu::always_inline]] inline const char* scan_number(const char* at, char point, Decimal& number) {
  const DigitRun whole = scan_digits(at);
  if (whole.length == 0 || whole.length > 19) return nullptr;
  at += whole.length;
  number = {whole.value};
  if (*at != point) return at;
  const DigitRun fraction = scan_digits(++at);
  if (fraction.length == 0 || fraction.length > 18) return nullptr;
  number.fraction = fraction.value * powers_of_ten[18 - fraction.length];
  return at + fraction.length;
}

}  // namespace timon::detail
