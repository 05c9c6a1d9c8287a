#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/uppaal/tokens.hpp"

namespace timon::detail {

/// Turns offsets into a text into line numbers.
class LineIndex {
 public:
  explicit LineIndex(std::string_view text) {
    for (std::size_t k = 0; k < text.size(); ++k) {
      if (text[k] == '\n') ends_.push_back(static_cast<std::ptrdiff_t>(k));
    }
  }
  [[nodiscard]] std::size_t line_at(std::ptrdiff_t offset) const {
    return 1 + static_cast<std::size_t>(std::ranges::lower_bound(ends_, offset) - ends_.begin());
  }

 private:
  std::vector<std::ptrdiff_t> ends_;
};

/// All the text of `node`, which XML comments and CDATA sections may split.
inline std::string text_of(pugi::xml_node node) {
  std::string text;
  for (const pugi::xml_node part : node.children()) {
    if (part.type() == pugi::node_pcdata || part.type() == pugi::node_cdata) text += part.value();
  }
  return text;
}

inline std::string name_of_element(pugi::xml_node element) {
  return std::string{trim(text_of(element.child("name")))};
}

/// The text and the lines of the elements of one file. It keeps every text that it gave tokens of,
/// so views of those stay valid.
class UppaalDocument {
 public:
  UppaalDocument(std::string_view text, std::string_view file) : file_{file}, lines_{text} {}

  [[nodiscard]] std::string_view file() const { return file_; }
  [[nodiscard]] std::size_t line_at(std::ptrdiff_t offset) const { return lines_.line_at(offset); }
  [[nodiscard]] std::size_t line_of(pugi::xml_node node) const {
    return line_at(node.offset_debug());
  }

  UppaalTokens tokens(pugi::xml_node node) {
    return {texts_.emplace_back(text_of(node)), file_, line_of(node.first_child())};
  }

 private:
  std::string_view file_;
  LineIndex lines_;
  std::deque<std::string> texts_;
};

}  // namespace timon::detail
