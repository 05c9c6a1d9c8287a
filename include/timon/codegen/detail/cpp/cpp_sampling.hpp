#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_arithmetic.hpp"
#include "timon/codegen/detail/cpp/cpp_network.hpp"

// The part of a generated spec that turns its inputs into the truth of each proposition.
namespace timon::detail::cpp {

/// The code that reads a spec's inputs. It has `fields` or `letters`, and never both.
struct Sampling {
  std::string text;                    ///< The members `Inputs`, `Truths`, `memory` and `read`.
  std::vector<Field> fields{};         ///< `Field::signal` is null in them.
  std::vector<std::string> letters{};  ///< As identifiers.
  std::size_t input_bytes = 4;
  std::size_t memory_bytes = 8;
  std::size_t instructions = 0;
  std::vector<std::string> warnings{};
};

inline constexpr std::string_view read_signature =
    "  ::timon::Errc read([[maybe_unused]] const Inputs& inputs, [[maybe_unused]] Truths& truths) "
    "{\n";

inline Sampling letter_sampling(const Names auto& names) {
  Sampling sampling{.text = "  enum class Letter : ::std::uint32_t {\n",
                    .letters = identifiers(names, " events "),
                    .instructions = 5};
  for (const std::string& word : sampling.letters) sampling.text += concat({"    ", word, ",\n"});
  sampling.text += concat(
      {"  };\n  struct Inputs {\n    Letter event{};\n  };\n\n"
       "  // The rest is for timon::SpecMonitor.\n"
       "  using Truths = ::std::uint32_t;\n  struct Memory {} memory;\n",
       read_signature, "    truths = static_cast<Truths>(inputs.event);\n    return truths < ",
       digits(names.size()), " ? ::timon::Errc::none : ::timon::Errc::foreign_event;\n  }\n"});
  return sampling;
}

/// The statement that refuses the values which `Monitor::sample` refuses; empty if there are none.
inline std::string value_check(const Field& field) {
  const std::string value = "inputs." + field.word;
  std::string condition;
  if (field.type->kind == Field::Kind::text) {
    condition = value + " == nullptr";
  } else if (field.signal->is_proposition() && field.type->kind != Field::Kind::truth) {
    condition = concat({value, " != 0 && ", value, " != 1"});
  } else if (field.type->kind == Field::Kind::real) {
    condition = "__builtin_isnan(" + value + ") != 0";
  }
  return condition.empty() ? "" : "    if (" + condition + ") return ::timon::Errc::bad_value;\n";
}

inline void warn_of_fields(Sampling& sampling) {
  std::string doubles;
  for (const Field& field : sampling.fields) {
    if (field.signal == nullptr)
      sampling.warnings.push_back("the signal '" + excerpt(field.name) +
                                  "' is declared, but no requirement reads it");
    if (!field.is_declared && field.type->kind == Field::Kind::real)
      join(doubles, ", ", spell_signal(field.name).text);
  }
  if (!doubles.empty()) {
    sampling.warnings.push_back(
        concat({"numeric inputs are doubles unless the spec declares them, as in 'signal ",
                excerpt(doubles, 200), ": int32'"}));
  }
}

/// Truth number k is that of `propositions[k]`.
inline Result<Sampling> signal_sampling(const std::vector<std::string>& propositions,
                                        const std::map<std::string, const SignalType*>& declared) {
  const SignalTable table{propositions};
  const Calculator calculator{table};
  const auto fields = input_fields(table, declared);
  if (!fields) return fields.error();
  Sampling sampling{.text = "  struct Inputs {\n", .fields = *fields, .input_bytes = 0};
  ArithmeticText arithmetic{calculator, *fields};
  std::string checks;
  std::vector<std::string> truths(propositions.size());
  for (const Field& field : *fields) {
    sampling.text += "    " + field.declaration("::std::", "{}");
    sampling.input_bytes =
        static_cast<std::size_t>(rounded_up(sampling.input_bytes, field.type->bytes)) +
        field.type->bytes;
    if (field.signal == nullptr) continue;
    checks += value_check(field);
    if (field.signal->is_proposition())
      truths[field.signal->bit] =
          "inputs." + field.word + (field.type->kind == Field::Kind::truth ? "" : " != 0");
    for (const SignalTest& test : field.signal->tests)
      truths[test.bit] = threshold_test(field, test);
    sampling.instructions += (1 + field.signal->tests.size()) * (field.is_integer() ? 4 : 60);
  }
  for (const Calculator::Atom& atom : calculator.computed())
    truths[atom.bit] = arithmetic.test(atom);

  sampling.text += concat(
      {"  };\n\n  // The rest is for timon::SpecMonitor.\n  using Truths = ::std::array<bool, ",
       digits(truths.size()), ">;\n  struct Memory {\n", arithmetic.memory,
       "    bool is_set = false;\n  } memory;\n", read_signature, checks,
       "    ::timon::tables_v2::Checked checked;\n", arithmetic.statements,
       "    if (checked.error() != ::timon::Errc::none) return checked.error();\n"});
  for (std::size_t k = 0; k < truths.size(); ++k)
    sampling.text += concat({"    truths[", digits(k), "] = ", truths[k], ";  // ",
                             cpp_string(excerpt(propositions[k])), "\n"});
  sampling.text +=
      arithmetic.remember + "    memory.is_set = true;\n    return ::timon::Errc::none;\n  }\n";
  sampling.memory_bytes += arithmetic.memory_bytes;
  sampling.instructions += arithmetic.instructions;
  warn_of_fields(sampling);
  if (arithmetic.can_overflow)
    sampling.warnings.emplace_back(
        "some values of the integer signals overflow 64 signed bits in arithmetic; such a sample "
        "is refused");
  if (!arithmetic.first_real.empty())
    sampling.warnings.push_back(
        "'" + arithmetic.first_real +
        "' needs floating point; multiply the fraction out to stay with integers");
  for (Field& field : sampling.fields) field.signal = nullptr;
  return sampling;
}

}  // namespace timon::detail::cpp
