#pragma once

#include "timon/core/detail/hide_macros.inc"

// Reads UPPAAL XML. It needs pugixml.

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/tba.hpp"
#include "timon/io/detail/text/whole_text.hpp"
#include "timon/io/detail/uppaal/template_reader.hpp"

namespace timon {

struct UppaalModel {
  Tba automaton;
  std::vector<std::string> warnings{};  ///< Each starts with `file:line:`.
};

namespace detail {

inline Result<UppaalModel> read_uppaal(std::string_view xml, std::string_view name,
                                       std::string_view file, Directions directions) {
  const auto text = decode_document(xml, file);
  if (!text) return text.error();
  const LineIndex lines{*text};
  pugi::xml_document document;
  // Blank text is kept, or it would vanish between two XML comments and join the tokens around it.
  const pugi::xml_parse_result parsed = document.load_buffer(
      text->data(), text->size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  if (!parsed) {
    return fail_at(Errc::bad_input, file, lines.line_at(parsed.offset),
                   {"this is not well-formed XML, or it is cut off: ", parsed.description()});
  }
  std::vector<std::string> names;
  pugi::xml_node wanted;
  for (const pugi::xml_node element : document.child("nta").children("template")) {
    names.emplace_back(trim(text_of(element.child("name"))));
    if (names.back() != name) continue;
    if (!wanted.empty()) {
      return fail_at(Errc::bad_input, file, lines.line_at(element.offset_debug()),
                     {"two templates are called '", name, "'; rename one"});
    }
    wanted = element;
  }
  if (wanted.empty()) {
    return fail(Errc::bad_input,
                {file, ": there is no template '", name, "'; the file has: ", list_names(names)});
  }
  auto [automaton, warnings] = read_template(wanted, file, lines, directions);
  if (automaton.error.code != Errc::none) return automaton.error;
  UppaalModel model{Tba{}, std::move(warnings)};
  if (directions == Directions::dropped &&
      std::ranges::none_of(automaton.locations, &Location::accepting)) {
    model.warnings.push_back(
        concat({file, ":", digits(lines.line_at(wanted.offset_debug())), ": no location of '", name,
                "' has a name that ends in '_a', so it accepts nothing"}));
  }
  model.automaton = TbaAccess::wrap(std::move(automaton));
  return model;
}

}  // namespace detail

/// The template called `name` in the bytes `xml`. Its letters are its synchronisations, and a
/// location is accepting if its name ends in `_a`. `file` is for messages.
inline Result<UppaalModel> read_uppaal(std::string_view xml, std::string_view name,
                                       std::string_view file = "<model>") {
  return detail::read_uppaal(xml, name, file, detail::Directions::dropped);
}

/// The same for `channel_of`: `a`, `a?` and `a!` are three letters, and acceptance does not matter.
inline Result<UppaalModel> read_uppaal_channel(std::string_view xml, std::string_view name,
                                               std::string_view file = "<model>") {
  return detail::read_uppaal(xml, name, file, detail::Directions::kept);
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
