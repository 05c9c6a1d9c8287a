#include "common/console.hpp"

#include <unistd.h>

#include <csignal>
#include <string>

#include "common/files.hpp"
#include "common/flags.hpp"

namespace cli {
namespace {

extern "C" void stop_on_interrupt(int /*signal*/) {
  constexpr std::string_view message = "\ninterrupted before the end; there is no final result\n";
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(exit_interrupted);
}

}  // namespace

void handle_signals() {
  static_cast<void>(std::signal(SIGINT, stop_on_interrupt));
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

timon::Status print(std::string_view text) {
  return write_all(STDOUT_FILENO, text, "standard output");
}

void note(std::string_view line) {
  static_cast<void>(write_all(STDERR_FILENO, with_flags(line) + "\n", "standard error"));
}

int report(const timon::Error& error) {
  note(error.message);
  const bool limit = error.code == timon::Errc::limit || error.code == timon::Errc::capacity;
  return limit ? exit_limit : exit_bad_input;
}

int finish(std::string_view text, int status) {
  const timon::Status written = print(text);
  return written ? status : report(written.error());
}

int exit_status(timon::Verdict verdict) {
  if (verdict == timon::Verdict::outside_assumption) return exit_outside_assumption;
  return verdict == timon::Verdict::violated ? exit_violated : exit_ok;
}

}  // namespace cli
