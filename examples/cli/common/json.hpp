#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/text/escape.hpp"
#include "timon/logic/detail/explain/narrator.hpp"

// JSON values as text, for every command.
namespace cli::json {

using Member = std::pair<std::string_view, std::string>;

inline std::string object(const std::vector<Member>& members) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : members) {
    parts.push_back(timon::detail::concat({"\"", key, "\": ", value}));
  }
  return timon::detail::concat({"{", timon::detail::joined(parts, ", "), "}"});
}

inline std::string list(const std::vector<std::string>& items) {
  return timon::detail::concat({"[", timon::detail::joined(items, ", "), "]"});
}

inline std::string boolean(bool value) { return value ? "true" : "false"; }

/// Null for no text.
inline std::string text(std::string_view words) {
  return words.empty() ? "null" : timon::detail::json_string(words);
}

inline std::string strings(const std::vector<std::string>& items) {
  std::vector<std::string> quoted;
  for (const std::string& item : items) quoted.push_back(timon::detail::json_string(item));
  return list(quoted);
}

}  // namespace cli::json
