#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/text/file_source.hpp"
#include "timon/io/detail/text/whole_text.hpp"
#include "timon/io/spec.hpp"

// The functions of timon/check/spec.hpp.
namespace timon {

TIMON_IMPL Result<Spec> Spec::of_text(std::string_view bytes, std::string_view file,
                                      Dialect dialect) {
  auto requirements = read_spec(bytes, file, dialect);
  if (!requirements) return requirements.error();
  Spec spec;
  for (auto& [name, formula, line] : *requirements) {
    spec.requirements.push_back({name,
                                 std::move(formula),
                                 {},
                                 detail::concat({detail::place_text(file, line), name, ": "})});
  }
  return spec;
}

TIMON_IMPL Result<Spec> Spec::of_file(const std::string& path, Dialect dialect) {
  const auto file = detail::open_file(path);
  const auto bytes = file ? detail::read_document(detail::file_source(*file), path) : file.error();
  return bytes ? of_text(*bytes, path, dialect) : bytes.error();
}

TIMON_IMPL Result<Spec> Spec::of_formula(std::string_view formula, Dialect dialect) {
  auto parsed = parse_formula(formula, dialect);
  if (!parsed) return parsed.error();
  return Spec{.requirements = {{"property", std::move(*parsed)}}, .is_list = false};
}

}  // namespace timon
