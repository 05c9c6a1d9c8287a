#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "common/arguments.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"

// What the option parser cannot tell by itself.
namespace cli {

/// `--assume` takes one word or two. After a formula, the second is the trace.
inline void reclaim_trace(PropertyArguments& property, CheckArguments& check) {
  if (property.assumption.size() != 2 || check.trace != "-") return;
  const std::string& first = property.assumption[0];
  const bool names_template = std::ranges::all_of(first, timon::detail::is_name_character) &&
                              !timon::detail::is_keyword(first);
  if (names_template && property.assumption[1] != "-") return;
  check.trace = property.assumption[1];
  property.assumption.pop_back();
}

inline bool is_same_file(const std::string& a, const std::string& b) {
  if (a.empty() || a == "-") return false;
  std::error_code ignored;
  if (!std::filesystem::exists(a, ignored)) return a == b;
  return std::filesystem::is_regular_file(a, ignored) && std::filesystem::equivalent(a, b, ignored);
}

/// Refuses to write over an input or another output. Only `--save` may replace `--resume`.
inline timon::Status check_paths(const PropertyArguments& property, const CheckArguments& check,
                                 const std::string& output) {
  std::vector<std::string> used{check.trace, property.spec, property.formula_file};
  for (const auto* model : {&property.positive, &property.negative, &property.assumption}) {
    if (model->size() == 2) used.push_back(model->back());
  }
  for (const std::string* written : {&check.save, &check.report, &check.junit, &output}) {
    if (std::ranges::any_of(used, [&](const auto& path) { return is_same_file(*written, path); })) {
      return timon::detail::fail(
          timon::Errc::bad_input,
          {*written, ": this command also uses that file otherwise; write to another"});
    }
    used.insert(used.end(), {*written, check.resume});
  }
  return timon::Done{};
}

}  // namespace cli
