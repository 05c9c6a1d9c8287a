#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/declarations.hpp"

namespace timon::detail {

/// Whether `a`, `a?` and `a!` are one letter or three.
enum class Directions : std::uint8_t { dropped, kept };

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

/// Reads one `<template>`. The first refusal ends up in the automaton's `error`.
class TemplateReader {
 public:
  /// The result is right only if `denominator` is at least `needed_denominator()`.
  TemplateReader(std::string_view file, const LineIndex& lines, Time denominator,
                 Directions directions)
      : file_{file}, lines_{lines}, directions_{directions} {
    automaton_.denominator = denominator;
  }

  Automaton read(pugi::xml_node element) {
    read_declarations_of(element.parent());
    for (const pugi::xml_node part :
         {element.parent().child("instantiation"), element.parent().child("system")}) {
      if (text_of(part).find("_update") == std::string::npos) continue;
      parse(part, [&](UppaalTokens& tokens) { read_system(tokens, scope_); });
    }
    read_declarations_of(element);
    parse(element.child("parameter"), [](UppaalTokens& tokens) {
      tokens.refuse(Errc::unsupported,
                    {"template parameters are not supported; declare constants"});
    });
    if (const pugi::xml_node point = element.child("branchpoint"))
      refuse_feature(point, "branchpoint");
    for (const pugi::xml_node location : element.children("location")) read_location(location);
    if (!element.child("init")) refuse(element, "the template has no initial location (<init>)");
    for (const pugi::xml_node init : element.children("init")) {
      const Id id = referenced(init, init);
      if (id != no_id) automaton_.locations[id].initial = true;
    }
    for (const pugi::xml_node edge : element.children("transition")) {
      if (automaton_.error.code == Errc::none) read_transition(edge);
    }
    return std::move(automaton_);
  }

  [[nodiscard]] std::vector<std::string> warnings() const { return scope_.likely_typos(file_); }
  [[nodiscard]] Time needed_denominator() const { return scope_.needed_denominator(); }

 private:
  [[nodiscard]] std::size_t line_of(pugi::xml_node node) const {
    return lines_.line_at(node.offset_debug());
  }

  void refuse(pugi::xml_node node, std::string_view message, Errc code = Errc::bad_input) {
    automaton_.refuse(fail_at(code, file_, line_of(node), {message}));
  }

  void refuse_feature(pugi::xml_node node, std::string_view name) {
    refuse(node, concat({"'", name, "' has no meaning in a timed Büchi automaton; remove it"}),
           Errc::unsupported);
  }

  /// Calls `read` unless the text of `node` is blank; it must use all tokens.
  void parse(pugi::xml_node node, std::invocable<UppaalTokens&> auto read) {
    const std::string text = text_of(node);
    UppaalTokens tokens{text, file_, line_of(node.first_child())};
    if (!tokens.peek().empty()) read(tokens);
    if (!tokens.peek().empty()) tokens.expected("the end of the label");
    automaton_.refuse(tokens.error());
  }

  void read_declarations_of(pugi::xml_node owner) {
    for (const pugi::xml_node declaration : owner.children("declaration")) {
      parse(declaration, [&](UppaalTokens& tokens) { read_declarations(tokens, scope_); });
    }
  }

  static bool is_decoration(std::string_view kind) {
    return kind == "comments" || kind == "comment" || kind.starts_with("testcode") ||
           kind == "exponentialrate";
  }

  void refuse_label(pugi::xml_node label) {
    const std::string_view kind = label.attribute("kind").value();
    if (!is_decoration(kind) && !trim(text_of(label)).empty()) refuse_feature(label, kind);
  }

  void read_location(pugi::xml_node element) {
    const std::string id = element.attribute("id").value();
    const std::string name{trim(text_of(element.child("name")))};
    Location location{name.empty() ? id : name, false, name.ends_with("_a")};
    for (const char* const mark : {"urgent", "committed"}) {
      if (const pugi::xml_node found = element.child(mark)) refuse_feature(found, mark);
    }
    for (const pugi::xml_node label : element.children("label")) {
      if (std::string_view{label.attribute("kind").value()} != "invariant") {
        refuse_label(label);
        continue;
      }
      parse(label, [&](UppaalTokens& tokens) {
        Alternatives parts = UppaalExpression{tokens, scope_}.guard();
        if (parts.size() > 1)
          tokens.refuse(Errc::unsupported, {"an invariant must be a conjunction"});
        if (parts.empty()) parts.push_back({{0, 0, true, true}});
        location.invariant.append(parts[0].data(), parts[0].size());
      });
    }
    if (!ids_.emplace(id, automaton_.add_location(location)).second) {
      refuse(element, concat({"two locations have the id '", excerpt(id), "'"}));
    }
  }

  Id referenced(pugi::xml_node reference, pugi::xml_node owner) {
    const std::string_view id = reference.attribute("ref").value();
    const auto found = ids_.find(id);
    if (found != ids_.end()) return found->second;
    refuse(owner, concat({"no location has the id '", excerpt(id), "'"}));
    return no_id;
  }

  void read_transition(pugi::xml_node element) {
    Edge edge{referenced(element.child("source"), element),
              referenced(element.child("target"), element), never};
    Alternatives guards(1);
    std::vector<std::string_view> seen;
    for (const pugi::xml_node label : element.children("label")) {
      const std::string_view kind = label.attribute("kind").value();
      if (!is_decoration(kind) && std::ranges::find(seen, kind) != seen.end()) {
        return refuse(label, concat({"the transition has two '", kind, "' labels; join them"}));
      }
      if (!is_decoration(kind)) seen.push_back(kind);
      if (kind == "guard") {
        parse(label,
              [&](UppaalTokens& tokens) { guards = UppaalExpression{tokens, scope_}.guard(); });
      } else if (kind == "synchronisation" || kind == "synchronization") {
        parse(label, [&](UppaalTokens& tokens) { edge.label = read_channel(tokens); });
      } else if (kind == "assignment") {
        parse(label, [&](UppaalTokens& tokens) { read_resets(tokens, edge); });
      } else {
        refuse_label(label);
      }
    }
    if (edge.label == never) {
      refuse(element, "the transition has no synchronisation; every edge must read an event",
             Errc::unsupported);
    }
    for (ClockBounds& guard : guards) {
      automaton_.edges.push_back(edge);
      automaton_.edges.back().guard = std::move(guard);
    }
    if (automaton_.edges.size() > max_edges) {
      refuse(element, "the template exceeds the limit of 2,000,000 edges", Errc::limit);
    }
  }

  Condition read_channel(UppaalTokens& tokens) {
    if (!tokens.at_name()) tokens.expected("the name of an event");
    const std::string_view name = tokens.next();
    const UppaalSymbol* const symbol = scope_.find(name);
    const bool refused = symbol != nullptr && symbol->kind == UppaalSymbol::Kind::refused;
    if (refused || tokens.peek() == "[") {
      tokens.refuse(Errc::unsupported, {"'", name, "' is ", refused ? symbol->what : "an array",
                                        "; only plain channels are supported"});
    }
    const std::string_view direction = tokens.take("!") ? "!" : tokens.take("?") ? "?" : "";
    const auto letter = static_cast<Id>(
        automaton_.alphabet.add(concat({name, directions_ == Directions::kept ? direction : ""})));
    automaton_.refuse(check_size(automaton_.alphabet));
    return automaton_.conditions.variable(letter);
  }

  void read_resets(UppaalTokens& tokens, Edge& edge) {
    UppaalExpression expression{tokens, scope_};
    do {
      std::vector<std::string_view> names;  // More than one in `x = y = 0`.
      for (UppaalTokens ahead = tokens; ahead.at_name(); tokens = ahead) {
        const std::string_view name = ahead.next();
        if (!ahead.take("=") && !ahead.take(":=")) break;
        names.push_back(name);
      }
      if (names.empty()) {
        tokens.refuse(Errc::unsupported, {"the update of '", excerpt(tokens.peek(), 40),
                                          "' is not supported; only resets such as 'x := 0' are"});
        return;
      }
      for (const std::string_view name : names) {
        edge.assignments.push_back({expression.reset_clock(name), 0});
      }
      if (const auto value = expression.constant(); !value || value->numerator != 0) {
        tokens.refuse(Errc::unsupported, {"'", names[0],
                                          "' is set to something other than 0; data "
                                          "variables and non-zero resets are not supported"});
      }
    } while ((tokens.take(",") || tokens.take(";")) && !tokens.peek().empty());
  }

  static constexpr std::size_t max_edges = 2'000'000;

  std::string_view file_;
  const LineIndex& lines_;
  Directions directions_;
  Automaton automaton_;
  UppaalScope scope_{automaton_};
  std::map<std::string, Id, std::less<>> ids_;
};

/// The automaton and its warnings. Only reading the template tells how many decimals its
/// constants have, so one with any is read again.
inline std::pair<Automaton, std::vector<std::string>> read_template(pugi::xml_node element,
                                                                    std::string_view file,
                                                                    const LineIndex& lines,
                                                                    Directions directions) {
  for (Time denominator = 1;;) {
    TemplateReader reader{file, lines, denominator, directions};
    Automaton automaton = reader.read(element);
    if (reader.needed_denominator() <= denominator)
      return {std::move(automaton), reader.warnings()};
    denominator = reader.needed_denominator();
  }
}

}  // namespace timon::detail
