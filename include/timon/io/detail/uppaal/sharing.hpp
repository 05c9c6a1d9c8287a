#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <pugixml.hpp>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/system.hpp"

namespace timon::detail {

/// The global names that a process may write or synchronise on. They are found in its tokens,
/// since it may use what the reader refuses. So there may be too many, but none is missing.
class UppaalEffects {
 public:
  using Names = std::set<std::string_view>;

  /// Of the template `element`, whatever its arguments.
  UppaalEffects(pugi::xml_node element, UppaalDocument& document, const UppaalScope& globals,
                UppaalEvaluator& evaluator) {
    for (const UppaalSymbol& symbol : globals.symbols()) {
      if (symbol.is_global && !symbol.text.empty()) functions_.emplace(symbol.name, symbol.text);
    }
    for (const std::string_view word : words(document.tokens(element.child("parameter")))) {
      has_references_ |= word == "&";
      parameters_.insert(word);
    }
    UppaalScope own;
    for (const pugi::xml_node declaration : element.children("declaration")) {
      UppaalTokens tokens = document.tokens(declaration);
      UppaalDeclarations{tokens, own, evaluator}.read_all();
      is_known_ &= tokens.error().code == Errc::none;
    }
    for (const UppaalSymbol& symbol : own.symbols()) {
      if (symbol.role == UppaalSymbol::Role::local) continue;
      if (!symbol.text.empty()) {
        scan(words({symbol.text, "", 1}), locals_);
        functions_.emplace(symbol.name, symbol.text);
      }
      locals_.insert(symbol.name);
    }
    for (const pugi::xml_node edge : element.children("transition")) {
      for (const pugi::xml_node label : edge.children("label")) {
        const std::string_view kind = label.attribute("kind").value();
        if (kind == "assignment") scan(words(document.tokens(label)), locals_);
        if (kind.starts_with("synchroni")) channels_.insert(document.tokens(label).peek());
      }
    }
    while (!pending_.empty()) {
      const std::string_view text = pending_.back();
      pending_.pop_back();
      scan(words({text, "", 1}), {});
    }
  }

  [[nodiscard]] bool may_write(const UppaalProcess& process, std::string_view name) const {
    return !is_known_ || written_.contains(name) ||
           (may_write_arguments() && is_passed(process, name));
  }

  [[nodiscard]] bool may_write_arguments() const {
    return has_references_ && has_parameter(written_);
  }

  [[nodiscard]] bool may_synchronise(const UppaalProcess& process, std::string_view name) const {
    return (channels_.contains(name) && !locals_.contains(name)) ||
           (has_parameter(channels_) && is_passed(process, name));
  }

 private:
  using Words = std::vector<std::string_view>;

  /// The names in one pair of brackets.
  struct Group {
    Words last{};  ///< Those that the last operand may stand for.
    Words all{};
    bool is_written = false;

    void add(const Words& operand) {
      last = operand;
      all.insert(all.end(), operand.begin(), operand.end());
    }
  };

  void write(const Words& names, const Names& hidden) {
    for (const std::string_view name : names) {
      if (!hidden.contains(name)) written_.insert(name);
    }
  }

  void close_group(std::vector<Group>& open, std::string_view bracket, const Names& hidden) {
    if (open.size() == 1) return;
    const Group group = std::move(open.back());
    open.pop_back();
    if (group.is_written) write(group.all, hidden);
    if (bracket == ")") open.back().add(group.all);
  }

  static Words words(UppaalTokens tokens) {
    Words all;
    while (!tokens.peek().empty()) all.push_back(tokens.next());
    return all;
  }

  [[nodiscard]] bool has_parameter(const Names& names) const {
    return std::ranges::any_of(parameters_, [&](auto name) { return names.contains(name); });
  }

  static bool is_passed(const UppaalProcess& process, std::string_view name) {
    return std::ranges::any_of(process.instances, [&](const UppaalInstance* instance) {
      for (UppaalTokens tokens = instance->arguments;
           !tokens.peek().empty() && !tokens.take(";");) {
        if (tokens.next() == name) return true;
      }
      return false;
    });
  }

  /// Notes the calls of `name`. True if it may write to its arguments.
  bool call(std::string_view name) {
    bool has_references = false;
    const auto [first, last] = functions_.equal_range(name);
    for (auto function = first; function != last; ++function) {
      const std::string_view text = function->second;
      has_references |= text.substr(0, text.find('{')).find('&') != std::string_view::npos;
      if (!locals_.contains(name) && called_.insert(text.data()).second) pending_.push_back(text);
    }
    return has_references;
  }

  /// A name is written if it stands before `=`, beside `++`, or in a call that takes a reference.
  /// Brackets there, as in `(c ? a : b) = 0`, stand for all names in them.
  void scan(const Words& text, const Names& hidden) {
    std::vector<Group> open(1);
    std::string_view previous;
    for (const std::string_view word : text) {
      const bool after_step = previous == "++" || previous == "--";
      if (word == "(" || word == "[") {
        open.push_back({.is_written = word == "(" && (after_step || call(previous))});
      } else if (word == ")" || word == "]") {
        close_group(open, word, hidden);
      } else if (is_uppaal_assignment(word) || word == "++" || word == "--") {
        write(std::exchange(open.back().last, {}), hidden);
      } else if (word == "," || word == ";" || word == "{") {
        open.back().last.clear();
      } else if (previous != "." && UppaalTokens{word, "", 1}.at_name()) {
        open.back().add({word});
        if (after_step) write({word}, hidden);
      }
      previous = word;
    }
  }

  std::multimap<std::string_view, std::string_view> functions_;
  std::set<const char*> called_;
  Words pending_;  // Global functions that are called, and not scanned yet.
  Names parameters_;
  Names locals_;
  Names written_;
  Names channels_;
  bool has_references_ = false;
  bool is_known_ = true;
};

/// What it means for the process `chosen` that it is read without the rest of the system.
class UppaalSharing {
 public:
  /// `used` are the variables, clocks and channels of `chosen`.
  UppaalSharing(const UppaalProcess& chosen, const std::vector<UppaalSymbol*>& used,
                UppaalDocument& document)
      : chosen_{chosen}, used_{used}, document_{document} {}

  /// Refuses a variable that `chosen` reads and another process writes, since its value would be
  /// wrong. A shared clock or channel has a meaning without the others, and adds to `warnings`.
  /// So does all that is shared with another requirement, which is monitored apart from this one.
  Error check(const UppaalSystem& system, const UppaalScope& scope, UppaalEvaluator& evaluator,
              std::vector<std::string>& warnings) {
    const bool has_data = std::ranges::any_of(used_, is_data);
    if (has_data && system.error().code != Errc::none) return system.error();
    std::map<pugi::xml_node, UppaalEffects> known;
    for (const UppaalProcess& other : system.processes()) {
      const bool apart = other.element != chosen_.element && is_requirement(other.element);
      if ((other.name == chosen_.name && !other.is_family) || (apart && !has_data)) continue;
      const UppaalEffects& effects =
          known.try_emplace(other.element, other.element, document_, scope, evaluator)
              .first->second;
      Error error = check_beside(other, effects, apart, warnings);
      if (error.code != Errc::none) return error;
    }
    return has_data ? check_set({chosen_.element, document_, scope, evaluator}) : Error{};
  }

 private:
  /// A global `int` with no range and no initial value, which the process never changes, says
  /// nothing but its name. Its author meant something else to set it, such as the trace, and taking
  /// it for 0 would test nothing.
  [[nodiscard]] Error check_set(const UppaalEffects& own) const {
    for (const UppaalSymbol* const symbol : used_) {
      const bool is_bare = symbol->is_global && symbol->role == UppaalSymbol::Role::variable &&
                           symbol->type.kind == UppaalType::Kind::integer &&
                           !symbol->type.bounded && !symbol->has_initialiser;
      if (!is_bare || symbol->first_read == 0 || own.may_write(chosen_, symbol->name) ||
          own.may_write_arguments())
        continue;
      return fail_at(Errc::unsupported, document_.file(), symbol->first_read,
                     {"'", symbol->name,
                      "' is read, but never gets a value, and a trace cannot set it; "
                      "give it an initial value, or assign to it on an edge"});
    }
    return {};
  }

  static bool is_data(const UppaalSymbol* symbol) {
    return symbol->is_global && symbol->type.is_data();
  }

  Error check_beside(const UppaalProcess& other, const UppaalEffects& effects, bool apart,
                     std::vector<std::string>& warnings) {
    for (const UppaalSymbol* const symbol : used_) {
      if (!symbol->is_global || (apart && !is_data(symbol))) continue;
      const Text message = conflict(*symbol, other, effects);
      if (message.empty()) continue;
      if (is_data(symbol) && !apart) {
        return fail(Errc::unsupported, {message, "; one process is monitored alone, so give it a ",
                                        "variable of its own, or join the two in one template"});
      }
      if (warned_.insert(symbol->type.base()).second)
        warnings.push_back(concat({message, "; '", chosen_.name, "' is monitored without it"}));
    }
    return {};
  }

  static bool is_requirement(pugi::xml_node element) {
    return std::ranges::any_of(element.children("location"), [](pugi::xml_node location) {
      return name_of_element(location).ends_with("_a");
    });
  }

  [[nodiscard]] Text conflict(const UppaalSymbol& symbol, const UppaalProcess& other,
                              const UppaalEffects& effects) const {
    const bool is_channel = symbol.type.base() == UppaalType::Kind::channel;
    if (symbol.first_read == 0 || !(is_channel ? effects.may_synchronise(other, symbol.name)
                                               : effects.may_write(other, symbol.name))) {
      return {};
    }
    return concat({place_text(document_.file(), symbol.first_read), "another process, '",
                   other.name, is_channel ? "', synchronises on '" : "', may change '", symbol.name,
                   "'"});
  }

  const UppaalProcess& chosen_;
  const std::vector<UppaalSymbol*>& used_;
  UppaalDocument& document_;
  std::set<UppaalType::Kind> warned_;  // One warning of each kind is enough.
};

}  // namespace timon::detail
