#pragma once

#include <set>

#include "timon/io/detail/text/whole_text.hpp"

// The reader of spec files.
namespace timon {
namespace detail {

/// Reads the entries of a spec file. One starts on a line that begins with `name:` or `let`, or
/// that chooses the semantics or declares signals, and goes on until the next.
class SpecReader {
 public:
  /// A file of version 1, or without one, may use the same syntax.
  static constexpr std::string_view version = "2";
  static constexpr std::size_t max_entries = 20'000;

  SpecReader(std::string_view file, Dialect dialect) : file_{file}, dialect_{dialect} {}

  Result<std::vector<Requirement>> read(std::string_view text) {
    for (std::size_t line = 1; !text.empty();) {
      std::size_t length = line_length(text);
      while (length < text.size() && !starts_entry(text.substr(length))) {
        length += line_length(text.substr(length));
      }
      Scanner scanner{text.substr(0, length), {file_, line}};
      const std::string_view lead = text.substr(0, scanner.position());
      const std::size_t at = line + static_cast<std::size_t>(std::ranges::count(lead, '\n'));
      if (const Error error = entry(scanner, at); error.code != Errc::none) return error;
      line += static_cast<std::size_t>(std::ranges::count(text.substr(0, length), '\n'));
      text.remove_prefix(length);
    }
    if (requirements_.empty()) {
      return fail(Errc::bad_input,
                  {file_, ": there is no requirement; write one as 'name: formula'"});
    }
    return std::move(requirements_);
  }

 private:
  static std::size_t line_length(std::string_view text) {
    return std::min(text.find('\n'), text.size() - 1) + 1;
  }

  /// Requirement names such as `REQ-12.3` may hold a dash; any other needs quotes.
  static std::string entry_name(Scanner& scanner) {
    const std::string_view rest = scanner.rest();
    if (rest.starts_with('"')) return quoted_atom(scanner).name;
    std::size_t length = 0;
    while (length < rest.size() && (is_name_character(rest[length]) || rest[length] == '-'))
      ++length;
    scanner.skip(length);
    return std::string{rest.substr(0, length)};
  }

  static bool starts_entry(std::string_view text) {
    Scanner scanner{text.substr(0, line_length(text))};
    const std::string name = entry_name(scanner);
    if (name == "semantics" && take_semantics(scanner)) return true;
    if (Scanner ahead = scanner;
        name == "signal" && !signal_names(ahead).empty() && ahead.take(":"))
      return true;
    return !name.empty() && (scanner.take(":") || (name == "let" && !scanner.peek_name().empty()));
  }

  static std::optional<Semantics> take_semantics(Scanner& scanner) {
    for (const Semantics semantics : {Semantics::events, Semantics::held}) {
      if (scanner.take_name(describe(semantics))) return semantics;
    }
    return std::nullopt;
  }

  /// Reads a list such as `a, b[2], "c d"`. Empty if it is malformed.
  static std::vector<Text> signal_names(Scanner& scanner) {
    std::vector<Text> names;
    do {
      const std::string_view rest = scanner.rest();
      const std::size_t length = Scanner::indexed_name_length(rest);
      if (length != 0) scanner.skip(length);
      names.push_back(rest.starts_with('"') ? scanner.quoted() : Text{rest.substr(0, length)});
      if (names.back().empty()) return {};
    } while (scanner.take(","));
    return names;
  }

  Error declare_signals(Scanner& scanner, std::size_t start, std::size_t line) {
    if (!requirements_.empty())
      scanner.refuse(start, {"declare signals before the first requirement"});
    const std::vector<Text> names = signal_names(scanner);
    if (names.empty() || !scanner.take(":"))
      scanner.expected("names and a type, as in 'signal a, b: int16'");
    const SignalType* const type = signal_type(scanner.peek_name());
    if (type == nullptr || !scanner.take_name(type->name) || !scanner.rest().empty())
      scanner.expected("just bool, int8 to int64, uint8 to uint64, float, double or text");
    for (const Text& name : names) {
      if (!declared_.insert(name).second)
        scanner.refuse(start, {"'", excerpt(name), "' is declared twice"});
      if (definitions_.all.find(name) != nullptr)
        scanner.refuse(start, {"'", excerpt(name),
                               "' is defined with 'let'; declare the signals that it uses"});
      signals_.push_back({name, type});
      note_name(name);
    }
    return scanner.error().code != Errc::none ? scanner.error() : count_entry(names.size(), line);
  }

  Error choose_semantics(Scanner& scanner, std::size_t start) {
    if (semantics_ || !requirements_.empty())
      scanner.refuse(start, {"a file chooses its semantics once, before the first requirement"});
    semantics_ = take_semantics(scanner);
    if (!semantics_ || !scanner.rest().empty()) scanner.expected("just 'held' or 'events'");
    return scanner.error();
  }

  Error entry(Scanner& scanner, std::size_t line) {
    if (scanner.rest().empty()) return {};
    const std::size_t start = scanner.position();
    const std::string name = entry_name(scanner);
    if (!name.empty() && scanner.take(":")) {
      if (!requirement_names_.insert(name).second) {
        scanner.refuse(start, {"two requirements are called '", name, "'; rename one"});
      }
      auto formula = parse(scanner, line, signals_);
      if (formula) requirements_.push_back({name, std::move(*formula), line});
      return formula.error();
    }
    if (name == "let") return definition(scanner, line);
    if (name == "semantics") return choose_semantics(scanner, start);
    if (name == "signal") return declare_signals(scanner, start, line);
    if (name != "version" || !requirements_.empty() || definitions_.all.size() != 0) {
      scanner.refuse(start, {"expected 'name: formula' or 'let name = ...'"});
    } else if (!(scanner.take_name("1") || scanner.take_name(version)) || !scanner.rest().empty()) {
      scanner.refuse(start,
                     {"this release reads spec files up to version ", version, "; upgrade timon"});
    }
    return scanner.error();
  }

  Error definition(Scanner& scanner, std::size_t line) {
    const std::size_t start = scanner.position();
    Definition fresh{std::string{scanner.peek_name()}};
    const bool used = atoms_.contains(std::string_view{fresh.name});
    if (fresh.name.empty() || is_digit(fresh.name[0]) || is_keyword(fresh.name) || used ||
        definitions_.all.find(fresh.name) != nullptr) {
      scanner.refuse(start, {"'let' needs a new name that is no operator and was not used above"});
      return scanner.error();
    }
    scanner.skip(fresh.name.size());
    if (!scanner.take("=")) scanner.expected("'='");
    Scanner ahead = scanner;
    fresh.bound = BoundsParser{ahead, definitions_}.endpoint(true);
    if (!ahead.rest().empty()) fresh.bound.reset();
    // A number is both a bound and an expression, and a name both an expression and a formula.
    Scanner as_number = scanner;
    NamedExpression number{fresh.name, whole_expression(as_number)};
    if (!fresh.bound) {
      const auto formula = parse(scanner, line);
      if (!formula && number.value.empty())
        return as_number.error().code == Errc::limit && formula.error().code != Errc::limit
                   ? as_number.error()
                   : formula.error();
      if (formula) fresh.formula = FormulaAccess::syntax(*formula);
    }
    note_signals(number.value);
    const std::size_t size = 1 + number.value.size();
    definitions_.all.add(std::move(fresh));
    definitions_.as_numbers.add(std::move(number));
    return count_entry(size, line);
  }

  /// Reads the rest of the entry as an expression. Empty if it is none.
  [[nodiscard]] Postfix whole_expression(Scanner& scanner) const {
    Postfix expression = ExpressionParser{scanner, &definitions_.as_numbers}.expression();
    if (scanner.error().code != Errc::none || !scanner.rest().empty()) expression.clear();
    return expression;
  }

  void note_name(std::string_view name) {
    if (!atoms_.contains(name)) atoms_.emplace(name);
  }

  void note_signals(const Postfix& expression) {
    for (const Operation& step : expression) {
      if (step.op == Arithmetic::signal) note_name(step.text);
    }
  }

  Result<Formula> parse(Scanner& scanner, std::size_t line,
                        const Vector<SignalDeclaration>& signals = {}) {
    Parser parser{scanner, dialect_, definitions_};
    auto formula = parser.whole_formula();
    // The scanner's errors name their place already.
    if (formula.error().code == Errc::limit && formula.error().message != scanner.error().message) {
      return fail_at(Errc::limit, file_, line, {formula.error().message});
    }
    if (!formula) return formula;
    Syntax syntax = FormulaAccess::syntax(*formula);
    syntax.semantics = semantics_;
    syntax.signals = signals;
    for (const Term& term : syntax.terms) note_name(term.name);
    note_signals(parser.operations());
    const Error error =
        count_entry(syntax.terms.size() + parser.operations().size() + signals.size(), line);
    if (error.code != Errc::none) return error;
    return FormulaAccess::wrap(std::move(syntax));
  }

  Error count_entry(std::size_t terms, std::size_t line) {
    terms_ += terms;
    if (requirements_.size() + definitions_.all.size() < max_entries &&
        terms_ <= std::size_t{20} * max_terms)
      return {};
    return fail_at(
        Errc::limit, file_, line,
        {"the spec exceeds the limit of 20,000 entries or 2,000,000 operators and atoms; "
         "split it"});
  }

  std::string_view file_;
  Dialect dialect_;
  Definitions definitions_;
  std::vector<Requirement> requirements_;
  std::set<std::string> requirement_names_;
  std::set<std::string, std::less<>> atoms_;  // The names in use, which a later `let` cannot take.
  std::size_t terms_ = 0;
  std::optional<Semantics> semantics_;
  Vector<SignalDeclaration> signals_;
  std::set<std::string> declared_;
};

}  // namespace detail

TIMON_IMPL Result<std::vector<Requirement>> read_spec(std::string_view bytes, std::string_view file,
                                                      Dialect dialect) {
  const auto text = detail::decode_document(bytes, file);
  if (!text) return text.error();
  return detail::SpecReader{file, dialect}.read(*text);
}

TIMON_IMPL Result<Formula> read_formula(std::string_view bytes, std::string_view file,
                                        Dialect dialect) {
  const auto text = detail::decode_document(bytes, file);
  if (!text) return text.error();
  return parse_formula(*text, dialect, file);
}

}  // namespace timon
