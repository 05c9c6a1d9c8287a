#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "timon/core/detail/value_words.hpp"
#include "timon/core/text.hpp"

// The characters of names and cells: encodings, blanks, case and accents.
namespace timon::detail {

constexpr std::uint32_t byte_value(char c) { return static_cast<unsigned char>(c); }
constexpr bool is_control_byte(char c) { return byte_value(c) < 0x20 || c == '\x7F'; }

constexpr bool is_all_ascii(std::string_view text) {
  std::uint32_t bits = 0;
  for (const char c : text) bits |= byte_value(c);
  return bits < 0x80;
}

inline std::string lowered(std::string_view text) {
  std::string result{text};
  for (char& c : result) c = lower_ascii(c);
  return result;
}

/// No-break, narrow, zero-width and ideographic spaces, and a stray byte-order mark.
inline constexpr std::string_view wide_blanks[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B",
                                                   "\xE3\x80\x80", "\xEF\xBB\xBF"};

/// `trim` for UTF-8, which also removes `wide_blanks`.
constexpr std::string_view trim_blanks(std::string_view text) {
  for (;;) {
    text = trim(text);
    const std::size_t length = text.size();
    if (length == 0 || (byte_value(text.front()) | byte_value(text.back())) < 0x80) return text;
    for (const std::string_view blank : wide_blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    if (text.size() == length) return text;
  }
}

/// Writes up to four bytes and returns their end.
constexpr char* write_utf8(char* out, std::uint32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *out++ = static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) *out++ = static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
  return out;
}

/// The length of the UTF-8 character that `text` starts with; 0 if it is malformed.
constexpr std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t k) {
    return k < text.size() ? static_cast<unsigned char>(text[k]) : 0U;
  };
  const unsigned first = byte(0);
  if (first < 0x80) return 1;
  if (first < 0xC2 || first > 0xF4) return 0;
  const std::size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  for (std::size_t k = 1; k < length; ++k) {
    if ((byte(k) & 0xC0U) != 0x80U) return 0;
  }
  const bool overlong = (first == 0xE0 && byte(1) < 0xA0) || (first == 0xF0 && byte(1) < 0x90);
  const bool no_character = (first == 0xED && byte(1) > 0x9F) || (first == 0xF4 && byte(1) > 0x8F);
  return overlong || no_character ? 0 : length;
}

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it equals Unicode.
inline constexpr std::u16string_view windows_1252 =
    u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D"
    u"\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD"
    u"\u017E\u0178";

struct Character {
  std::uint32_t code = 0;
  bool is_legacy = false;
};

/// Removes the first character: UTF-8 if it is valid as such, and otherwise Windows-1252.
constexpr Character take_character(std::string_view& text) {
  const std::uint32_t lead = byte_value(text.front());
  const std::size_t length = utf8_length(text);
  std::uint32_t code = length > 1 ? lead & (0x7FU >> length) : lead;
  for (std::size_t i = 1; i < length; ++i) code = code << 6 | (byte_value(text[i]) & 0x3F);
  text.remove_prefix(length == 0 ? 1 : length);
  if (length != 0) return {code};
  return {lead < 0xA0 ? std::uint32_t{windows_1252[lead - 0x80]} : lead, true};
}

/// Appends `text` as UTF-8. True if some of it was in a legacy code page.
inline bool append_as_utf8(std::string& out, std::string_view text) {
  bool legacy = false;
  while (!text.empty()) {
    const Character character = take_character(text);
    char bytes[4] = {};
    out.append(bytes, write_utf8(bytes, character.code));
    legacy |= character.is_legacy;
  }
  return legacy;
}

/// `text` for a message: quoted, short, valid UTF-8 and harmless to a terminal.
[[gnu::cold]] inline std::string shown(std::string_view text) {
  std::string utf8;
  append_as_utf8(utf8, excerpt(text, 80));
  std::string result{"'"};
  for (const char c : utf8) {
    constexpr std::string_view hex = "0123456789ABCDEF";
    if (is_control_byte(c)) {
      result += {'\\', 'x', hex[byte_value(c) / 16], hex[byte_value(c) % 16]};
    } else {
      result += c;
    }
  }
  return result + "'";
}

/// What is left of a name if the encoding of its accents is in doubt.
struct Outline {
  std::string text;  ///< Each run of accented or non-Latin letters is one byte.
  bool has_combining_accent = false;
  bool fits_windows_1252 = true;
};

inline Outline outline_of(std::string_view name) {
  constexpr char foreign = '\x80';
  Outline outline;
  while (!name.empty()) {
    const std::uint32_t code = take_character(name).code;
    const bool combines = (code >= 0x300 && code < 0x370) || code == 0x3099 || code == 0x309A ||
                          (code >= 0x1160 && code < 0x1200);
    if (combines && !outline.text.empty()) outline.text.pop_back();
    if (code < 0x80) {
      outline.text += static_cast<char>(code);
    } else if (!outline.text.ends_with(foreign)) {
      outline.text += foreign;
    }
    outline.has_combining_accent |= combines;
    outline.fits_windows_1252 &=
        code < 0x100 || (code < 0xFFFD && windows_1252.find(static_cast<char16_t>(code)) !=
                                              std::u16string_view::npos);
  }
  return outline;
}

}  // namespace timon::detail
