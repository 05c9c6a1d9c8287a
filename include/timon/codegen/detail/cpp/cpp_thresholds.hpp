#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "timon/codegen/detail/cpp/input_fields.hpp"

// A signal against a constant, as a C++ expression that is as exact as the comparison of decimals.
namespace timon::detail::cpp {

/// A literal of floating point, from the shortest decimal for it.
inline std::string real_literal(std::string_view decimal, std::string_view suffix = "") {
  if (decimal.ends_with("inf")) return decimal[0] == '-' ? "-__builtin_inf()" : "__builtin_inf()";
  return concat(
      {decimal, decimal.find_first_of(".e") == std::string_view::npos ? ".0" : "", suffix});
}

/// `nearest` is the value of the signal's type next to the threshold, and `holds` tells whether the
/// comparison holds for it. All other values lie on one side or the other.
inline std::string against_nearest(std::string_view value, Relation relation,
                                   std::string_view nearest, bool holds) {
  if (relation == Relation::equal && !holds) return "false";
  if (relation == Relation::equal) return concat({value, " == ", nearest});
  return concat({value, relation < Relation::equal ? " <" : " >", holds ? "= " : " ", nearest});
}

inline std::string integer_test(const SignalType& type, std::string_view value,
                                const Comparison& test) {
  const bool is_signed = type.kind == SignalType::Kind::signed_integer;
  const std::uint64_t most = type.kind == SignalType::Kind::truth
                                 ? 1
                                 : UINT64_MAX >> (64 - 8 * type.bytes + (is_signed ? 1 : 0));
  const SignedDecimal lowest{{is_signed ? most + 1 : 0}, is_signed};
  const SignedDecimal highest{{most}};
  const bool is_outside = test.number < lowest || test.number > highest;
  if (test.relation == Relation::equal ? is_outside : test.holds(lowest) == test.holds(highest))
    return test.holds(lowest) ? "true" : "false";
  const std::uint64_t whole = test.number.magnitude.whole;
  const SignedDecimal nearest{{whole}, test.number.negative && whole != 0};
  std::string text = concat({nearest.negative ? "-" : "", digits(lesser(whole, most)),
                             is_signed || type.bytes < 4 ? "" : "U"});
  if (whole > most) text += " - 1";  // The magnitude of the least int64 is no literal.
  return against_nearest(value, test.relation, text, test.holds(nearest));
}

/// A value of floating point counts as the shortest decimal that denotes it.
inline std::string threshold_test(const Field& field, const SignalTest& test) {
  const Comparison& comparison = test.comparison;
  const std::string value = "inputs." + field.word;
  if (comparison.is_text) {
    return concat({"::timon::tables_v2::", comparison.is_part ? "contains(" : "equals(", value,
                   ", ", cpp_string(comparison.text), ")"});
  }
  if (field.is_integer())
    return integer_test(*field.type,
                        field.type->kind == Field::Kind::truth ? "int{" + value + "}" : value,
                        comparison);
  const bool is_single = field.type->bytes == 4;
  const ShortestDecimal nearest = is_single ? ShortestDecimal{static_cast<float>(test.threshold)}
                                            : ShortestDecimal{test.threshold};
  return against_nearest(value, comparison.relation,
                         real_literal(nearest.text(), is_single ? "F" : ""),
                         comparison.holds(*parse_any_size(nearest.text())));
}

}  // namespace timon::detail::cpp
