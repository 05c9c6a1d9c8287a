#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_names.hpp"
#include "timon/core/result.hpp"
#include "timon/signals/detail/signal_table.hpp"
#include "timon/signals/detail/signal_types.hpp"

// The members of a spec's struct of inputs.
namespace timon::detail::cpp {

struct Field {
  using Kind = SignalType::Kind;

  std::string name;  ///< As the spec writes it.
  const SignalType* type = nullptr;
  bool is_declared = false;
  const TableSignal* signal = nullptr;  ///< Null if no requirement reads it.
  std::string word{};

  [[nodiscard]] bool is_integer() const { return type->kind <= Kind::unsigned_integer; }

  /// `scope` is what stands before `int16_t`.
  [[nodiscard]] std::string declaration(std::string_view scope, std::string_view end = "") const {
    const bool is_sized = is_integer() && type->kind != Kind::truth;
    return concat({is_sized ? scope : "", type->kind == Kind::text ? "const char*" : type->name,
                   is_sized ? "_t " : " ", word, end, ";", word == name ? "" : "  // ",
                   word == name ? "" : cpp_string(name), "\n"});
  }
};

/// The type of a signal that is not declared: a number that may have a fraction is a double.
inline const SignalType* usual_type(const TableSignal& signal) {
  if (signal.is_number()) return signal_type("double");
  return signal_type(signal.tests.empty() ? "bool" : "text");
}

/// Generated code compares with a literal, which must hold the whole text.
inline Error check_texts(const TableSignal& signal) {
  for (const SignalTest& test : signal.tests) {
    const std::string_view text = test.comparison.text;
    if (text.size() > longest_string)
      return fail(Errc::limit, {"a text that '", excerpt(signal.name),
                                "' is compared with exceeds the limit of 4,000 bytes; shorten it"});
    if (text.find('\0') != std::string_view::npos)
      return fail(Errc::bad_input, {"a text that '", excerpt(signal.name),
                                    "' is compared with has a zero byte, which ends a C string"});
  }
  return {};
}

/// Whether the field's type can serve all uses of its signal. A declaration that contradicts them
/// is bad input. If no type could, the error is `Errc::unsupported`.
inline Error check_use(const Field& field) {
  if (field.signal == nullptr) return {};
  if (Error error = check_texts(*field.signal); error.code != Errc::none) return error;
  const bool as_text = std::ranges::any_of(
      field.signal->tests, [](const SignalTest& test) { return test.comparison.is_text; });
  const bool as_number = field.signal->is_number() || field.signal->is_proposition();
  if (field.type->kind == Field::Kind::text ? !as_number : !as_text) return {};
  if (field.signal->takes_symbols() && !field.signal->is_proposition())
    return fail(as_text ? Errc::unsupported : Errc::bad_input,
                {"'", excerpt(field.name),
                 "' is text and is compared with another signal, but generated code compares text "
                 "only with constants; make both integers, such as the numbers of an enumeration"});
  if (as_text && as_number)
    return fail(Errc::unsupported, {"'", excerpt(field.name),
                                    "' is used both as text and otherwise; give it two names"});
  return fail(Errc::bad_input, {"'", excerpt(field.name), "' is declared as ", field.type->name,
                                ", but is ", as_text ? "" : "not ", "compared with text"});
}

/// Names that would share an identifier each get a number from their own spelling, so that no name
/// depends on the order of the spec. Programs spell these identifiers, so the hash must not change.
inline void choose_words(std::vector<Field>& fields) {
  constexpr std::string_view types =
      " Inputs int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t ";
  std::map<std::string, int> uses;
  for (Field& field : fields) ++uses[field.word = guarded_word(plain_word(field.name), types)];
  for (Field& field : fields) {
    if (uses[field.word] == 1 || field.word == field.name) continue;
    std::uint64_t hash = 0;
    for (const char c : field.name) hash = hash * 257 + static_cast<unsigned char>(c);
    hash %= 99'991;
    do {
      field.word = guarded_word(concat({plain_word(field.name), "_", digits(hash++)}), "");
    } while (++uses[field.word] != 1);
  }
}

/// A field for each signal that is used or declared, in the order of their identifiers. `table`
/// must outlive them.
inline Result<std::vector<Field>> input_fields(
    const SignalTable& table, const std::map<std::string, const SignalType*>& declared) {
  std::vector<Field> fields;
  for (const auto& [name, type] : declared) fields.push_back({name, type, true, table.find(name)});
  for (const TableSignal& signal : table.signals()) {
    if (!declared.contains(signal.name))
      fields.push_back({signal.name, usual_type(signal), false, &signal});
  }
  for (const Field& field : fields) {
    if (Error error = check_use(field); error.code != Errc::none) return error;
  }
  std::ranges::sort(fields, {}, &Field::name);
  choose_words(fields);
  std::ranges::sort(fields, {}, &Field::word);
  return fields;
}

}  // namespace timon::detail::cpp
