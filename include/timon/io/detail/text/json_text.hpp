#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/escape.hpp"

// JSON values as text.
namespace timon::detail::json {

using Member = std::pair<std::string_view, std::string>;

inline std::string object(const std::vector<Member>& members) {
  std::string text;
  for (const auto& [key, value] : members) join(text, ", ", concat({"\"", key, "\": ", value}));
  return concat({"{", text, "}"});
}

inline std::string list(const std::vector<std::string>& items) {
  return concat({"[", joined(items, ", "), "]"});
}

inline std::string boolean(bool value) { return value ? "true" : "false"; }

inline std::string string(std::string_view words) {
  const auto escape = [](char c) -> std::string_view {
    constexpr std::string_view special = "\"\\\t\r\n";
    constexpr std::string_view escapes = R"(\"\\\t\r\n)";
    const std::size_t at = special.find(c);
    return at == std::string_view::npos ? std::string_view{} : escapes.substr(2 * at, 2);
  };
  return concat({"\"", escaped(words, escape), "\""});
}

/// Null for no text.
inline std::string text(std::string_view words) { return words.empty() ? "null" : string(words); }

inline std::string strings(const std::vector<std::string>& items) {
  std::vector<std::string> quoted;
  for (const std::string& item : items) quoted.push_back(string(item));
  return list(quoted);
}

}  // namespace timon::detail::json
