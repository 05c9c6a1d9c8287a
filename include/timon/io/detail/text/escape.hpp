#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

#include "timon/core/text.hpp"

// Names come from users' files. These keep them text in every format that timon writes.
namespace timon::detail {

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
  const bool no_character = (first == 0xED && byte(1) > 0x9F) ||
                            (first == 0xF4 && byte(1) > 0x8F) ||
                            (first == 0xEF && byte(1) == 0xBF && byte(2) > 0xBD);
  return overlong || no_character ? 0 : length;
}

/// `text` with each ASCII character as `spell` returns it, if that is not empty. Malformed bytes,
/// and control characters that `spell` leaves, become U+FFFD.
template <std::invocable<char> Spell>
std::string escaped(std::string_view text, Spell spell) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string_view spelled = length == 1 ? spell(text[0]) : "";
    const bool bad = length == 0 || (length == 1 && (text[0] < ' ' || text[0] == '\x7F'));
    result += !spelled.empty() ? spelled : bad ? "\xEF\xBF\xBD" : text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

/// For the text and the attributes of XML and HTML.
inline std::string xml_text(std::string_view text) {
  return escaped(text, [](char c) -> std::string_view {
    if (c == '&') return "&amp;";
    if (c == '<') return "&lt;";
    if (c == '>') return "&gt;";
    if (c == '"') return "&quot;";
    if (c == '\'') return "&#39;";
    if (c == '\t') return "&#9;";
    return c == '\n' ? "&#10;" : "";
  });
}

/// With its quotes.
inline std::string json_string(std::string_view text) {
  const std::string inside = escaped(text, [](char c) -> std::string_view {
    if (c == '"') return "\\\"";
    if (c == '\\') return "\\\\";
    if (c == '\t') return "\\t";
    if (c == '\r') return "\\r";
    return c == '\n' ? "\\n" : "";
  });
  return concat({"\"", inside, "\""});
}

/// With its quotes. Graphviz reads entities even in plain strings.
inline std::string dot_string(std::string_view text) {
  const std::string inside = escaped(text, [](char c) -> std::string_view {
    if (c == '"') return "\\\"";
    if (c == '\\') return "\\\\";
    if (c == '&') return "&amp;";
    return c == '\n' ? "\\n" : "";
  });
  return concat({"\"", inside, "\""});
}

}  // namespace timon::detail
