#pragma once

#include <CLI/CLI.hpp>
#include <exception>
#include <new>
#include <optional>

#include "common/console.hpp"

// The edge of a program: CLI11 and the allocator throw, and nothing else does.
namespace cli {

/// The exit status if the program should end here, after help or a usage error.
inline std::optional<int> parse(CLI::App& app, int count, char** words) {
  // Such as an unset shell variable. It would pass for an option that was not given.
  for (int k = 1; k < count; ++k) {
    if (*words[k] != '\0') continue;
    return report(timon::detail::fail(timon::Errc::bad_input,
                                      {"the argument after '", words[k - 1], "' is empty"}));
  }
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_ok : exit_bad_input;
  }
  return std::nullopt;
}

inline int guarded(int (*run)(int, char**), int count, char** words) {
  handle_signals();
  try {
    return run(count, words);
  } catch (const std::bad_alloc&) {
    return report({timon::Errc::limit, "the machine's memory limit was reached"});
  } catch (const std::exception& error) {
    return report({timon::Errc::bad_input, error.what()});
  }
}

}  // namespace cli
