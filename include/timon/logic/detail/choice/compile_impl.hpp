#pragma once

#include "timon/logic/detail/choice/engine_choice.hpp"

// The functions of timon/logic/compile.hpp.
namespace timon {

TIMON_IMPL Result<Property> compile(std::string_view formula, const Options& options) {
  const auto parsed = parse_formula(formula);
  if (!parsed) return parsed.error();
  return compile(*parsed, options);
}

TIMON_IMPL Result<Property> compile(const Formula& formula, const Options& options) {
  auto compiled = detail::compile_formula(detail::FormulaAccess::syntax(formula), options);
  if (!compiled) return compiled.error();
  return detail::PropertyAccess::wrap(std::move(*compiled));
}

}  // namespace timon
