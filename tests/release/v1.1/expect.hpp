#pragma once

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

#define EXPECT(...) \
  release_v1_1::expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

namespace release_v1_1 {

inline void expect(bool holds, const char* text, const char* file, int line) {
  if (holds) return;
  static_cast<void>(std::fprintf(stderr, "%s:%d: %s\n", file, line, text));
  std::abort();
}

inline bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline std::string contents(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream{path, std::ios::binary}.rdbuf();
  return bytes.str();
}

/// `G !(p0 || ... || p129)`, which has more propositions than an `Event` holds.
inline std::string wide_formula() {
  std::string formula = "G !(p0";
  for (int k = 1; k < 130; ++k) formula += " || p" + std::to_string(k);
  return formula + ")";
}

}  // namespace release_v1_1
