#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/declarations.hpp"
#include "timon/io/detail/uppaal/document.hpp"

namespace timon::detail {

/// `name(parameters) = base(arguments);`, where the parameters are optional.
struct UppaalInstance {
  std::string_view name;
  std::optional<UppaalTokens> parameters;  ///< From after the `(`.
  std::string_view base;
  UppaalTokens arguments;  ///< From the `(`.
};

/// A name on the `system` line, followed back to its template.
struct UppaalProcess {
  std::string_view name{};
  std::vector<const UppaalInstance*> instances{};  ///< Each is made from the next.
  pugi::xml_node element{};                        ///< Empty if there is no such template.
  /// Parameters are left open, and UPPAAL makes a process for each of their values.
  bool is_family = false;
};

/// The system definition: its declarations, instances and processes.
class UppaalSystem {
 public:
  UppaalSystem(pugi::xml_node root, UppaalDocument& document, UppaalScope& scope,
               UppaalEvaluator& evaluator)
      : root_{root}, document_{document}, scope_{scope}, evaluator_{evaluator} {}

  /// Its declarations stay in scope until `pass_arguments`.
  void read() {
    mark_ = scope_.enter();
    for (const char* const part : {"instantiation", "system"}) {
      UppaalTokens tokens = document_.tokens(root_.child(part));
      while (!tokens.peek().empty() && !tokens.take("system")) {
        if (!read_instance(tokens)) UppaalDeclarations{tokens, scope_, evaluator_}.read_one();
      }
      for (; !tokens.peek().empty() && tokens.peek() != ";"; tokens.next()) {
        if (tokens.at_name()) listed_.push_back(tokens.peek());
      }
      if (error_.code == Errc::none) error_ = tokens.error();
    }
    // `dynamic T(...);` reads as a function, and any number of such processes may be spawned.
    for (const pugi::xml_node element : root_.children("template")) {
      const UppaalSymbol* const symbol = scope_.find(name_of_element(element));
      if (symbol != nullptr && symbol->role == Role::function) listed_.push_back(symbol->name);
    }
  }

  /// It matters only to a template that depends on the system.
  [[nodiscard]] const Error& error() const { return error_; }

  [[nodiscard]] std::vector<UppaalProcess> processes() const {
    std::vector<UppaalProcess> all;
    for (const std::string_view name : listed_) all.push_back(resolve(name));
    return all;
  }

  /// The process that `name` stands for: an instance, a template, or either with arguments.
  Result<UppaalProcess> choose(std::string_view name) {
    UppaalProcess process = resolve(name, true);
    const std::size_t bracket = name.find('(');
    if (!process.element && bracket != std::string_view::npos) {
      process = resolve(trim(name.substr(0, bracket)));
      given_.emplace(name.substr(bracket), document_.file(), document_.line_of(process.element));
    }
    if (!process.element) return unknown(name);
    if (given_ || !process.instances.empty()) return process;
    const std::vector<UppaalProcess> made = made_from(process.element);
    if (made.empty()) return process;
    if (made.size() == 1 || !process.is_family) return made[0];
    std::vector<std::string> names;
    for (const UppaalProcess& each : made) names.emplace_back(each.name);
    return fail_at(Errc::bad_input, document_.file(), document_.line_of(process.element),
                   {"the system has several processes of '", name,
                    "'; name one of them: ", list_names(names)});
  }

  /// Declares the parameters of the template of `process`, with the values that it gives them.
  Error pass_arguments(const UppaalProcess& process) {
    UppaalTokens own = document_.tokens(process.element.child("parameter"));
    if (own.peek().empty() && !given_) {
      scope_.leave(mark_);
      return own.error();
    }
    if (error_.code != Errc::none) return error_;
    std::vector<UppaalNode> arguments;
    if (given_) {
      imply_channels(*given_);
      arguments = UppaalExpressionParser{*given_, scope_, evaluator_}.arguments();
      if (!given_->peek().empty()) given_->expected("the end of the name");
      if (given_->error().code != Errc::none) return given_->error();
    } else if (process.is_family) {
      return ask_for_arguments(process, own);
    }
    for (const UppaalInstance* const instance : process.instances) {
      const std::size_t mark = scope_.enter();
      UppaalTokens tokens = instance->parameters.value_or(UppaalTokens{"", document_.file(), 1});
      if (!bind(tokens, instance->name, arguments)) return tokens.error();
      tokens = instance->arguments;
      arguments = UppaalExpressionParser{tokens, scope_, evaluator_}.arguments();
      if (tokens.error().code != Errc::none) return tokens.error();
      scope_.leave(mark);
    }
    scope_.leave(mark_);
    bind(own, name_of_element(process.element), arguments);
    return fault_.code != Errc::none ? fault_ : own.error();
  }

 private:
  using Role = UppaalSymbol::Role;

  bool read_instance(UppaalTokens& tokens) {
    UppaalTokens ahead = tokens;
    const std::string_view name = ahead.next();
    std::optional<UppaalTokens> parameters;
    if (ahead.peek() == "(") {
      parameters = ahead;
      parameters->next();
      ahead.skip_group();
    }
    if (!ahead.take("=") && !ahead.take(":=")) return false;
    const std::string_view base = ahead.next();
    instances_.push_back({name, parameters, base, ahead});
    ahead.skip_group();
    tokens = ahead;
    return true;
  }

  /// As on an edge, the name of an event needs no declaration if it is a whole argument.
  void imply_channels(UppaalTokens tokens) {
    while (!tokens.peek().empty()) {
      const bool is_name = tokens.at_name() && tokens.peek() != "true" && tokens.peek() != "false";
      const std::string_view name = tokens.next();
      if (is_name && scope_.find(name) == nullptr && (tokens.peek() == "," || tokens.peek() == ")"))
        scope_.declare({name, Role::variable, {UppaalType::Kind::channel}, {{}}});
    }
  }

  [[nodiscard]] pugi::xml_node template_called(std::string_view name) const {
    return root_.find_child([&](pugi::xml_node child) {
      return std::string_view{child.name()} == "template" && name_of_element(child) == name;
    });
  }

  /// An instance is made from a template or from an earlier instance.
  [[nodiscard]] UppaalProcess resolve(std::string_view name, bool template_first = false) const {
    UppaalProcess process{name};
    if (!template_first || !template_called(name)) {
      for (auto instance = instances_.rbegin(); instance != instances_.rend(); ++instance) {
        if (instance->name != name) continue;
        process.instances.push_back(&*instance);
        name = instance->base;
      }
    }
    process.element = template_called(name);
    if (process.instances.empty()) {
      process.is_family = !document_.tokens(process.element.child("parameter")).peek().empty();
    } else if (const auto& open = process.instances[0]->parameters) {
      process.is_family = open->peek() != ")";
    }
    return process;
  }

  /// The processes of the template `element`; if the system has none, its instances.
  [[nodiscard]] std::vector<UppaalProcess> made_from(pugi::xml_node element) const {
    const auto is_other = [&](const UppaalProcess& each) { return each.element != element; };
    std::vector<UppaalProcess> made = processes();
    std::erase_if(made, is_other);
    if (!made.empty()) return made;
    for (const UppaalInstance& instance : instances_) made.push_back(resolve(instance.name));
    std::erase_if(made, is_other);
    return made;
  }

  [[nodiscard]] Error unknown(std::string_view name) const {
    std::vector<std::string> names;
    for (const pugi::xml_node each : root_.children("template"))
      names.push_back(name_of_element(each));
    for (const UppaalInstance& instance : instances_) names.emplace_back(instance.name);
    return fail(Errc::bad_input, {document_.file(), ": there is no template '", name,
                                  "'; the file has: ", list_names(names)});
  }

  Error ask_for_arguments(const UppaalProcess& process, const UppaalTokens& own) {
    UppaalTokens tokens =
        process.instances.empty() ? own : process.instances[0]->parameters.value_or(own);
    std::string example;
    do {
      const UppaalSymbol& open =
          UppaalTypeParser{tokens, scope_, evaluator_}.parameter(Role::local);
      const Text least = signed_digits(open.type.bounded ? open.type.low : 0);
      join(example, ",", open.is_reference ? open.name : std::string_view{least});
    } while (tokens.take(","));
    return fail_at(Errc::bad_input, document_.file(), own.line(),
                   {"the system does not fix the parameters of '", process.name,
                    "'; give them with the name, as in '", process.name, "(", example, ")'"});
  }

  /// Declares the parameters at the cursor, which belong to `owner`. False if they are refused.
  bool bind(UppaalTokens& tokens, std::string_view owner, const std::vector<UppaalNode>& values) {
    UppaalTypeParser parser{tokens, scope_, evaluator_};
    std::size_t count = 0;
    for (; !tokens.peek().empty() && tokens.peek() != ")"; ++count) {
      if (count > 0 && !tokens.take(";")) tokens.expect(",");
      UppaalSymbol& parameter = parser.parameter(Role::variable);
      if (count >= values.size() || !parameter.refusal.empty()) continue;
      const UppaalNode& value = values[count];
      if (parameter.type.is_const && value.constant) {
        parameter.role = Role::constant;
        parameter.is_reference = false;
      }
      parser.check_argument(parameter, value);
      if (!(parameter.is_reference ? value.is_fixed_place() : value.constant)) {
        tokens.refuse(Errc::bad_input, {"the argument '", excerpt(value.text), "' for '",
                                        parameter.name, "' is not constant"});
      }
      if (tokens.error().code == Errc::none) pass(parameter, value);
    }
    if (count != values.size()) {
      tokens.refuse(Errc::bad_input, {"'", owner, "' takes ", digits(count),
                                      " arguments, but gets ", digits(values.size())});
    }
    return tokens.error().code == Errc::none;
  }

  void pass(UppaalSymbol& parameter, const UppaalNode& value) {
    if (parameter.is_reference) {
      parameter.referent = evaluator_.locate(value);
    } else {
      evaluator_.initialise(value, parameter, {&value, 1});
    }
    const Error fault = evaluator_.take_fault();
    if (fault.code != Errc::none) parameter.refusal = concat({"without a value: ", fault.message});
    if (fault_.code == Errc::none) fault_ = fault;
    if (parameter.role == Role::variable && parameter.type.base() == UppaalType::Kind::real)
      parameter.refusal = "a data variable of type double; declare it const";
  }

  pugi::xml_node root_;
  UppaalDocument& document_;
  UppaalScope& scope_;
  UppaalEvaluator& evaluator_;
  std::vector<UppaalInstance> instances_;
  std::vector<std::string_view> listed_;
  std::optional<UppaalTokens> given_;  // The arguments that came with the name.
  std::size_t mark_ = 0;
  Error error_;
  Error fault_;  // The first from evaluating an argument.
};

}  // namespace timon::detail
