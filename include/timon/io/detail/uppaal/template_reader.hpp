#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/sharing.hpp"
#include "timon/io/detail/uppaal/unfolding.hpp"

namespace timon::detail {

/// Whether `a`, `a?` and `a!` are one letter or three.
enum class Directions : std::uint8_t { dropped, kept };

/// Reads one process of a model. The first refusal ends up in the automaton's `error`.
class TemplateReader {
 public:
  /// The result is right only if `denominator` is at least `needed_denominator()`.
  TemplateReader(UppaalDocument& document, const Limits& limits, Time denominator,
                 Directions directions)
      : document_{document},
        directions_{directions},
        budget_{limits},
        evaluator_{document.file(), budget_} {
    automaton_.denominator = denominator;
    evaluator_.set_denominator(denominator);
  }

  /// `root` is the element `<nta>`.
  Automaton read(pugi::xml_node root, std::string_view name) {
    read_declarations_of(root);
    for (const pugi::xml_node part : {root.child("instantiation"), root.child("system")}) {
      if (text_of(part).find("_update") == std::string::npos) continue;
      parse(part, [&](UppaalTokens& tokens) {
        UppaalDeclarations{tokens, scope_, evaluator_}.read_update_hooks();
      });
    }
    UppaalSystem system{root, document_, scope_, evaluator_};
    system.read();
    scope_.end_globals();
    const Result<UppaalProcess> process = system.choose(name);
    if (!process) return {.error = process.error()};
    check_name_is_unique(process->element);
    automaton_.refuse(system.pass_arguments(*process));
    if (!failed()) read_template(process->element);
    if (!failed()) {
      warnings_ = scope_.likely_typos(document_.file());
      // The labels of a channel are what it does to a log, not synchronisations with others.
      if (directions_ == Directions::kept) {
        std::erase_if(used_, [](const UppaalSymbol* symbol) {
          return symbol->type.base() == UppaalType::Kind::channel;
        });
      }
      automaton_.refuse(
          UppaalSharing{*process, used_, document_}.check(system, scope_, evaluator_, warnings_));
    }
    if (!failed()) UppaalUnfolding{model_, evaluator_, automaton_}.run();
    if (directions_ == Directions::dropped &&
        std::ranges::none_of(model_.locations, [](auto& each) { return each.plain.accepting; })) {
      warnings_.push_back(concat({place_text(document_.file(), document_.line_of(process->element)),
                                  "no location of '", name,
                                  "' has a name that ends in '_a', so it accepts nothing"}));
    }
    return std::move(automaton_);
  }

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] Time needed_denominator() const { return evaluator_.needed_denominator(); }

 private:
  using Kind = UppaalType::Kind;

  [[nodiscard]] bool failed() const { return automaton_.error.code != Errc::none; }

  void refuse(pugi::xml_node node, std::string_view message, Errc code = Errc::bad_input) {
    automaton_.refuse(fail_at(code, document_.file(), document_.line_of(node), {message}));
  }

  void refuse_feature(pugi::xml_node node, std::string_view name) {
    refuse(node, concat({"'", name, "' has no meaning in a timed Büchi automaton; remove it"}),
           Errc::unsupported);
  }

  void check_name_is_unique(pugi::xml_node element) {
    const std::string name = name_of_element(element);
    for (const pugi::xml_node other : element.parent().children("template")) {
      if (other != element && name_of_element(other) == name)
        refuse(other, concat({"two templates are called '", name, "'; rename one"}));
    }
  }

  /// Calls `read` unless the text of `node` is blank; it must use all tokens.
  void parse(pugi::xml_node node, std::invocable<UppaalTokens&> auto read) {
    UppaalTokens tokens = document_.tokens(node);
    if (!tokens.peek().empty()) read(tokens);
    if (!tokens.peek().empty()) tokens.expected("the end of the label");
    automaton_.refuse(tokens.error());
  }

  /// As `parse`, and makes what the label mentions part of the automaton.
  void parse_label(pugi::xml_node label,
                   std::invocable<UppaalTokens&, UppaalStatementParser&> auto read) {
    parse(label, [&](UppaalTokens& tokens) {
      UppaalStatementParser parser{tokens, scope_, evaluator_, true};
      read(tokens, parser);
      for (const UppaalUse& use : parser.uses()) adopt(use, tokens);
    });
  }

  void adopt(const UppaalUse& use, UppaalTokens& tokens) {
    if (tokens.error().code != Errc::none) return;
    UppaalSymbol& symbol = use.symbol->is_reference ? *use.symbol->referent.symbol : *use.symbol;
    if (!symbol.refusal.empty())
      return tokens.refuse(Errc::unsupported, {"'", symbol.name, "' is ", symbol.refusal});
    if (use.reads && symbol.first_read == 0) symbol.first_read = use.line;
    symbol.written |= !use.reads;
    if (std::exchange(symbol.used, true)) return;
    used_.push_back(&symbol);
    if (symbol.type.is_data()) model_.variables.push_back(&symbol);
    for (std::size_t k = 0; symbol.type.base() == Kind::clock && k < symbol.cells.size(); ++k) {
      symbol.cells[k] = {automaton_.add_clock(symbol.name_of_cell(k))};
    }
  }

  void read_declarations_of(pugi::xml_node owner) {
    for (const pugi::xml_node declaration : owner.children("declaration")) {
      parse(declaration, [&](UppaalTokens& tokens) {
        UppaalDeclarations{tokens, scope_, evaluator_}.read_all();
      });
    }
  }

  void read_template(pugi::xml_node element) {
    read_declarations_of(element);
    if (const pugi::xml_node point = element.child("branchpoint"))
      refuse_feature(point, "branchpoint");
    for (const pugi::xml_node location : element.children("location")) read_location(location);
    if (!element.child("init")) refuse(element, "the template has no initial location (<init>)");
    for (const pugi::xml_node init : element.children("init")) {
      const Id id = referenced(init, init);
      if (id != no_id) model_.locations[id].plain.initial = true;
    }
    for (const pugi::xml_node edge : element.children("transition")) {
      if (!failed()) read_transition(edge);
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
    const std::string name = name_of_element(element);
    UppaalLocation location{{name.empty() ? id : name, false, name.ends_with("_a")}};
    for (const char* const mark : {"urgent", "committed"}) {
      if (const pugi::xml_node found = element.child(mark)) refuse_feature(found, mark);
    }
    for (const pugi::xml_node label : element.children("label")) {
      if (std::string_view{label.attribute("kind").value()} != "invariant") {
        refuse_label(label);
        continue;
      }
      parse_label(label, [&](UppaalTokens&, UppaalStatementParser& parser) {
        location.invariants.push_back(parser.expression());
      });
    }
    if (!ids_.emplace(id, count(model_.locations)).second) {
      refuse(element, concat({"two locations have the id '", excerpt(id), "'"}));
    }
    model_.locations.push_back(std::move(location));
  }

  Id referenced(pugi::xml_node reference, pugi::xml_node owner) {
    const std::string_view id = reference.attribute("ref").value();
    const auto found = ids_.find(id);
    if (found != ids_.end()) return found->second;
    refuse(owner, concat({"no location has the id '", excerpt(id), "'"}));
    return no_id;
  }

  void read_transition(pugi::xml_node element) {
    const Id source = referenced(element.child("source"), element);
    UppaalTransition transition{referenced(element.child("target"), element)};
    const std::size_t mark = scope_.enter();
    parse_label(element.find_child_by_attribute("label", "kind", "select"),
                [&](UppaalTokens& tokens, UppaalStatementParser& parser) {
                  do {
                    transition.selected.push_back(&parser.bound_name());
                  } while (tokens.take(","));
                });
    std::vector<std::string_view> seen;
    for (const pugi::xml_node label : element.children("label")) {
      const std::string_view kind = label.attribute("kind").value();
      if (!is_decoration(kind) && std::ranges::find(seen, kind) != seen.end()) {
        return refuse(label, concat({"the transition has two '", kind, "' labels; join them"}));
      }
      if (!is_decoration(kind)) seen.push_back(kind);
      if (kind != "select") read_label(label, kind, transition);
    }
    scope_.leave(mark);
    if (transition.letters.empty()) {
      refuse(element, "the transition has no synchronisation; every edge must read an event",
             Errc::unsupported);
    }
    if (failed()) return;
    model_.locations[source].outgoing.push_back(count(model_.transitions));
    model_.transitions.push_back(std::move(transition));
  }

  void read_label(pugi::xml_node label, std::string_view kind, UppaalTransition& transition) {
    const bool synchronises = kind == "synchronisation" || kind == "synchronization";
    if (!synchronises && kind != "guard" && kind != "assignment") return refuse_label(label);
    parse_label(label, [&](UppaalTokens& tokens, UppaalStatementParser& parser) {
      if (synchronises) {
        read_synchronisation(tokens, parser, transition);
      } else if (kind == "guard") {
        transition.guard = parser.expression();
      } else {
        transition.update = parser.sequence(true);
      }
    });
  }

  void read_synchronisation(UppaalTokens& tokens, UppaalStatementParser& parser,
                            UppaalTransition& transition) {
    const std::vector<std::string> names = read_channel(tokens, parser, transition.channel);
    const std::string_view direction = tokens.take("!") ? "!" : tokens.take("?") ? "?" : "";
    transition.letters.clear();
    for (const std::string& name : names) {
      if (failed()) return;
      const auto letter = static_cast<Id>(automaton_.alphabet.add(
          concat({name, directions_ == Directions::kept ? direction : ""})));
      automaton_.refuse(check_size(automaton_.alphabet));
      transition.letters.push_back(automaton_.conditions.variable(letter));
    }
  }

  /// The name of the channel, which needs no declaration. If its index varies, the names of the
  /// whole array, and `varying` is set.
  std::vector<std::string> read_channel(UppaalTokens& tokens, UppaalStatementParser& parser,
                                        UppaalNode& varying) {
    if (!tokens.at_name()) tokens.expected("the name of an event");
    const UppaalSymbol* const known = scope_.find(tokens.peek());
    if (known == nullptr ||
        (known->refusal.empty() && known->type.kind != Kind::array &&
         (known->type.kind == Kind::clock || known->role == UppaalSymbol::Role::constant))) {
      const std::string name{tokens.next()};
      if (tokens.peek() == "[")
        tokens.refuse(Errc::unsupported, {"'", name, "' is not declared as an array of channels"});
      return {name};
    }
    UppaalNode channel = parser.place();
    if (channel.type == nullptr || channel.type->kind != Kind::channel)
      tokens.refuse(Errc::unsupported, {"'", excerpt(channel.text), "' is not a channel"});
    if (tokens.error().code != Errc::none) return {};
    if (channel.is_fixed_place()) {
      const UppaalPlace place = evaluator_.locate(channel);
      if (evaluator_.take_fault().code == Errc::none)
        return {place.symbol->name_of_cell(place.offset)};
    }
    const UppaalSymbol& array = known->is_reference ? *known->referent.symbol : *known;
    std::vector<std::string> names(array.cells.size());
    for (std::size_t k = 0; k < names.size(); ++k) names[k] = array.name_of_cell(k);
    varying = std::move(channel);
    return names;
  }

  UppaalDocument& document_;
  Directions directions_;
  Budget budget_;
  UppaalEvaluator evaluator_;
  UppaalScope scope_;
  UppaalTemplate model_;
  std::vector<UppaalSymbol*> used_;
  Automaton automaton_;
  std::map<std::string, Id, std::less<>> ids_;
  std::vector<std::string> warnings_;
};

/// The automaton and its warnings. Only reading the template tells how many decimals its
/// constants have, so one with any is read again.
inline std::pair<Automaton, std::vector<std::string>> read_template(pugi::xml_node root,
                                                                    std::string_view name,
                                                                    UppaalDocument& document,
                                                                    const Limits& limits,
                                                                    Directions directions) {
  for (Time denominator = 1;;) {
    TemplateReader reader{document, limits, denominator, directions};
    Automaton automaton = reader.read(root, name);
    if (reader.needed_denominator() <= denominator)
      return {std::move(automaton), reader.warnings()};
    denominator = reader.needed_denominator();
  }
}

}  // namespace timon::detail
