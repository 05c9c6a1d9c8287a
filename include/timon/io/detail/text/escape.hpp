#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/spelling.hpp"

// Names come from users' files. These keep them text in every format that timon writes.
namespace timon::detail {

/// `text` with each ASCII character as `spell` returns it, if that is not empty. Malformed bytes,
/// the two code points that XML forbids, and control characters that `spell` leaves, become U+FFFD.
template <std::invocable<char> Spell>
std::string escaped(std::string_view text, Spell spell) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string_view spelled = length == 1 ? spell(text[0]) : "";
    const bool bad = length == 0 || is_control_byte(text[0]) || text.starts_with("\xEF\xBF\xBE") ||
                     text.starts_with("\xEF\xBF\xBF");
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
