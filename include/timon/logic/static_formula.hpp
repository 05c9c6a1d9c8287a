#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <string_view>

#include "timon/logic/detail/tableau/translation.hpp"
#include "timon/logic/parser.hpp"
#include "timon/monitor/static_property.hpp"

// Lets `static_property` take a formula: `static_property([] { return "G(a -> F[0,30] b)"; })`.
namespace timon::detail {

template <>
struct Description<Formula> {
  static constexpr Result<AutomatonPair> automata(const Formula& formula, const Options& options,
                                                  Budget& budget) {
    return translate_pair(FormulaAccess::syntax(formula), options, budget);
  }
};

template <std::convertible_to<std::string_view> Text>
struct Description<Text> {
  static constexpr Result<AutomatonPair> automata(std::string_view text, const Options& options,
                                                  Budget& budget) {
    return Description<Result<Formula>>::automata(parse_formula(text), options, budget);
  }
};

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
