#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "support/catch.hpp"
#include "timon/check/check.hpp"
#include "timon/io/jsonl.hpp"

namespace checking {

/// A result, and the warnings that came with it, a line each.
struct Checked : timon::CheckResult {
  std::string warnings;

  [[nodiscard]] bool warns(std::string_view words) const {
    return warnings.find(words) != std::string::npos;
  }
};

/// `spec` is the text of a spec file if it has a colon, and otherwise a formula.
inline timon::Spec spec_of(std::string_view spec) {
  const bool is_list = spec.find(':') != std::string_view::npos;
  return (is_list ? timon::Spec::of_text(spec) : timon::Spec::of_formula(spec)).value();
}

/// The extension of `name` tells the format.
inline Checked checked(std::string_view spec, std::string name, std::string trace,
                       timon::CheckOptions options = {}) {
  options.jsonl_reader = timon::reader_of<timon::JsonlReader>;
  std::string warnings;
  auto result =
      check(spec_of(spec), timon::TraceSource::of_text(std::move(name), std::move(trace)), options,
            {.on_warning = [&](std::string_view line) { warnings.append(line).push_back('\n'); }});
  INFO(result.error().message.c_str());
  REQUIRE(result.ok());
  return {std::move(*result), warnings};
}

/// The message of a check that must fail.
inline std::string complaint(std::string_view spec, std::string name, std::string trace,
                             const timon::CheckOptions& options = {}) {
  const auto result =
      check(spec_of(spec), timon::TraceSource::of_text(std::move(name), std::move(trace)), options);
  REQUIRE_FALSE(result.ok());
  return result.error().message;
}

inline bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace checking
