#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "timon/check/detail/plan/planning.hpp"

// The functions of timon/check/plan.hpp.
namespace timon {
namespace detail {

/// Whether a restart loses something that the formula has seen. An edge of held values does not, as
/// the values go on.
inline bool forgets_at_restart(const Property& property) {
  const Compiled& compiled = PropertyAccess::compiled(property);
  return compiled.syntax && std::ranges::any_of(compiled.syntax->terms, [&](const Term& term) {
           return is_past(term.op) && !(compiled.held && is_step(term.op));
         });
}

}  // namespace detail

TIMON_IMPL std::span<const SuiteEntry> Plan::requirements() const { return data_->requirements; }

TIMON_IMPL const Resolution& Plan::resolution() const { return data_->resolution; }

TIMON_IMPL std::vector<std::string> Plan::warnings() const {
  std::vector<std::string> all;
  std::vector<std::string> forgetting;
  for (std::size_t k = 0; k < data_->requirements.size(); ++k) {
    const auto& [name, property, observation] = data_->requirements[k];
    for (const std::string& warning : lint_warnings(property))
      all.push_back(data_->spec.requirements[k].place + "warning: " + warning);
    if (data_->options.keep_going && detail::forgets_at_restart(property))
      forgetting.push_back("'" + name + "'");
  }
  if (!forgetting.empty()) {
    all.emplace_back(detail::concat(
        {"warning: with CheckOptions::keep_going, a violation makes the past operators of ",
         detail::list_names(forgetting),
         " forget what they have seen, so later violations can be false or missed; "
         "CheckOptions::episodes counts them without a restart"}));
  }
  return all;
}

TIMON_IMPL Result<Plan> make_plan(const Spec& spec, const CheckOptions& options) {
  auto data = detail::plan_check(spec, options,
                                 detail::traits_of(options.format == TraceFormat::vcd, options));
  if (!data) return data.error();
  return detail::PlanAccess::wrap(std::move(*data));
}

}  // namespace timon
