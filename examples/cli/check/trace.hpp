#pragma once

#include <string>

#include "common/arguments.hpp"
#include "timon/io/jsonl.hpp"

// The trace of `timon check`: its name and its reader.
namespace cli {

inline std::string trace_name(const CheckArguments& arguments) {
  return arguments.trace == "-" ? "<stdin>" : arguments.trace;
}

inline timon::TraceFormat format_of(const CheckArguments& arguments) {
  if (arguments.format == "monpoly") return timon::TraceFormat::monpoly;
  return timon::trace_format_of(arguments.format.empty() ? arguments.trace
                                                         : "." + arguments.format);
}

inline timon::TraceOptions trace_options(const CheckArguments& arguments) {
  const timon::Missing missing = arguments.missing.empty()     ? timon::Missing::error
                                 : arguments.missing == "hold" ? timon::Missing::hold
                                                               : timon::Missing::assume_false;
  return {trace_name(arguments), {}, arguments.time_column, arguments.by, missing};
}

/// Returns `use(reader)`, for the reader of `format`.
auto with_reader(timon::TraceFormat format, const timon::ByteSource& source,
                 const timon::TraceOptions& options, auto use) {
  const auto open = [&]<timon::TraceReader Reader>() {
    Reader reader{source, options};
    return use(reader);
  };
  if (format == timon::TraceFormat::csv) return open.template operator()<timon::CsvReader>();
  if (format == timon::TraceFormat::jsonl) return open.template operator()<timon::JsonlReader>();
  if (format == timon::TraceFormat::at) return open.template operator()<timon::AtReader>();
  return open.template operator()<timon::MonpolyReader>();
}

}  // namespace cli
