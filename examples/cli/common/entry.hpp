#pragma once

#include <CLI/CLI.hpp>
#include <exception>
#include <new>
#include <optional>
#include <sstream>
#include <string_view>

#include "common/console.hpp"
#include "common/text.hpp"

// The edge of a program: CLI11 and the allocator throw, and nothing else does.
namespace cli {

/// Refuses what unset shell variables leave behind. CLI11 would take an empty word for an option
/// that was not given, and after `--junit=` or `--hidden ,` the next word for the value.
inline timon::Status check_not_empty(int count, char** words) {
  for (int k = 1; k < count; ++k) {
    const std::string_view word = words[k];
    const std::size_t equals = word.starts_with("--") ? word.find('=') : std::string_view::npos;
    const bool is_joined = equals != std::string_view::npos;
    if (word.find_first_not_of(',', is_joined ? equals + 1 : 0) != std::string_view::npos) continue;
    return fail(timon::Errc::bad_input,
                {"the argument after '", is_joined ? word.substr(0, equals) : words[k - 1],
                 "' is empty; give one, or leave the option out"});
  }
  return timon::Done{};
}

/// The exit status if the program should end here, after help or a usage error.
inline std::optional<int> parse(CLI::App& app, int count, char** words) {
  if (const timon::Status given = check_not_empty(count, words); !given)
    return report(given.error());
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    std::ostringstream text;
    if (app.exit(error, text, text) == 0) return finish(text.str());
    note(trim(text.str()));
    return exit_bad_input;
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
