#pragma once

#include "timon/core/detail/hide_macros.inc"

// Reads UPPAAL XML. It needs pugixml.

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/tba.hpp"
#include "timon/core/budget.hpp"
#include "timon/io/detail/text/whole_text.hpp"
#include "timon/io/detail/uppaal/template_reader.hpp"

namespace timon {

struct UppaalModel {
  Tba automaton;
  std::vector<std::string> warnings{};  ///< Each starts with `file:line:`.
};

namespace detail {

inline Result<UppaalModel> read_uppaal(std::string_view xml, std::string_view name,
                                       std::string_view file, const Limits& limits,
                                       Directions directions) {
  const auto text = decode_document(xml, file);
  if (!text) return text.error();
  UppaalDocument source{*text, file};
  pugi::xml_document document;
  // Blank text is kept, or it would vanish between two XML comments and join the tokens around it.
  const pugi::xml_parse_result parsed = document.load_buffer(
      text->data(), text->size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  if (!parsed) {
    return fail_at(Errc::bad_input, file, source.line_at(parsed.offset),
                   {"this is not well-formed XML, or it is cut off: ", parsed.description()});
  }
  auto [automaton, warnings] =
      read_template(document.child("nta"), name, source, limits, directions);
  if (automaton.error.code != Errc::none) return automaton.error;
  return UppaalModel{TbaAccess::wrap(std::move(automaton)), std::move(warnings)};
}

}  // namespace detail

/// The process called `name` in the bytes `xml`: a template, an instance such as `P1`, or either
/// with arguments, as in `P(3)`. Its letters are its synchronisations, and a location is accepting
/// if its name ends in `_a`. Variables are unfolded into locations, within `limits`. `file` is for
/// messages.
inline Result<UppaalModel> read_uppaal(std::string_view xml, std::string_view name,
                                       std::string_view file = "<model>",
                                       const Limits& limits = {}) {
  return detail::read_uppaal(xml, name, file, limits, detail::Directions::dropped);
}

/// The same for `channel_of`: `a`, `a?` and `a!` are three letters, and acceptance does not matter.
inline Result<UppaalModel> read_uppaal_channel(std::string_view xml, std::string_view name,
                                               std::string_view file = "<model>",
                                               const Limits& limits = {}) {
  return detail::read_uppaal(xml, name, file, limits, detail::Directions::kept);
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
