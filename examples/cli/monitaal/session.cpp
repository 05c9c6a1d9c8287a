#include "monitaal/session.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/console.hpp"
#include "common/files.hpp"
#include "common/properties.hpp"
#include "common/text.hpp"
#include "timon/io/dot.hpp"
#include "timon/io/reach_sets.hpp"

namespace cli {
namespace {

using timon::Errc;
using timon::Verdict;

/// The next line with its end; empty at the end of the input. `ahead` holds what was read beyond.
timon::Result<std::string> read_line(const timon::ByteSource& source, std::string& ahead) {
  while (ahead.find('\n') == std::string::npos) {
    std::array<char, 4096> block{};
    const auto length = source(block);
    if (!length) return length.error();
    if (*length == 0) return ahead.empty() ? "" : std::exchange(ahead, "") + '\n';
    ahead.append(block.data(), *length);
  }
  std::string line = ahead.substr(0, ahead.find('\n') + 1);
  ahead.erase(0, line.size());
  return line;
}

/// Asks for each line, and ends at `q`.
timon::ByteSource prompting_source(timon::ByteSource source) {
  return [input = std::move(source), ahead = std::string{},
          pending = std::string{}](std::span<char> buffer) mutable -> timon::Result<std::size_t> {
    if (pending.empty()) {
      if (const timon::Status shown = print("Next event: "); !shown) return shown.error();
      auto line = read_line(input, ahead);
      if (!line) return line.error();
      if (trim(*line) == "q") return std::size_t{0};
      pending = std::move(*line);
    }
    const std::size_t length = pending.copy(buffer.data(), buffer.size());
    pending.erase(0, length);
    return length;
  };
}

const char* monitaal_name(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return "INCONCLUSIVE";
  return verdict == Verdict::satisfied ? "POSITIVE" : "NEGATIVE";
}

class Session {
 public:
  Session(const MonitaalArguments& arguments, const timon::Property& property, timon::Time scale)
      : arguments_{arguments}, property_{property}, monitor_{property}, timeline_{scale} {}

  int run(timon::ByteSource source) {
    const bool interactive = arguments_.input.empty();
    const auto names = property_.alphabet().names();
    const std::string file = interactive ? "<stdin>" : arguments_.input;
    timon::AtReader reader{
        std::move(source),
        {.name = file, .propositions = {names.begin(), names.end()}, .interactive = interactive}};
    timon::Status shown = show_states();
    while (shown && monitor_.verdict() == Verdict::inconclusive) {
      const timon::TraceInput* const input = reader.next();
      const timon::Error error = input == nullptr ? reader.error() : take(*input, file);
      if (error.code == Errc::none && input == nullptr) break;
      if (error.code == Errc::none) {
        ++events_;
        shown = show_states();
      } else if (interactive && error.code != Errc::io && error.code != Errc::limit &&
                 monitor_.error() == Errc::none) {
        note(error.message);
      } else {
        return report(error);
      }
    }
    if (!shown) return report(shown.error());
    const std::string closing =
        concat({"Monitoring ended, verdict is: ", monitaal_name(monitor_.verdict()), "\nMonitored ",
                std::to_string(events_), " events\n"});
    return finish(arguments_.silent ? "" : closing,
                  monitor_.verdict() == Verdict::inconclusive ? 1 : 0);
  }

 private:
  [[nodiscard]] timon::Status show_states() const {
    if (!arguments_.verbose || arguments_.silent || monitor_.verdict() != Verdict::inconclusive)
      return timon::Done{};
    return print(reach_sets_text(monitor_, timeline_));
  }

  /// A label that neither automaton reads only marks the time.
  timon::Error take(const timon::TraceInput& input, const std::string& file) {
    const auto refuse = [&](Errc code, std::string_view reason) {
      return fail(code,
                  {place_text(file, input.line), "@", to_string(input.earliest), ": ", reason});
    };
    std::optional<timon::Event> event;
    for (std::size_t word = 0; word < input.holds.size(); ++word) {
      const std::uint64_t bits = input.holds[word];
      if (bits == 0) continue;
      if (event || !std::has_single_bit(bits))
        return refuse(Errc::bad_input, "an event takes one label");
      const std::size_t letter = 64 * word + static_cast<std::size_t>(std::countr_zero(bits));
      event = property_.event(property_.alphabet().names()[letter]).value();
    }
    timon::TraceInput stamped = input;
    stamped.is_tick = !event;
    const timon::Placement at = timeline_.place(stamped);
    if (at.error != Errc::none) return refuse(at.error, describe(at.error));
    if (at.shift != 0) rebase(monitor_, at.shift);
    const timon::Outcome outcome =
        event ? monitor_.observe(*event, timon::between(at.earliest, at.latest))
              : monitor_.advance(at.earliest);
    return outcome.ok() ? timon::Error{} : refuse(outcome.error(), describe(outcome.error()));
  }

  const MonitaalArguments& arguments_;
  timon::Property property_;
  timon::Monitor<timon::Property> monitor_;
  timon::Timeline timeline_;
  std::size_t events_ = 0;
};

}  // namespace

int monitaal_session(const MonitaalArguments& arguments) {
  // MoniTAal's intervals can span its whole 32-bit range, so the resolution must leave room.
  auto sources =
      read_sources(arguments.property, timon::TickRule::fine, {timon::WrittenTime{{UINT32_MAX}}});
  if (!sources) return report(sources.error());
  sources->options.keep_both_sides = arguments.verbose;
  const timon::SpecEntry& model = sources->requirements[0];
  const auto property = build(model, sources->options);
  if (!property) return report(property.error());
  const auto file = open_input(arguments.input.empty() ? "-" : arguments.input);
  if (!file) return report(file.error());

  std::string opening;
  if (arguments.print_dot) {
    opening =
        timon::to_dot(std::vector{std::pair{arguments.property.positive[0], model.automata[0]},
                                  std::pair{arguments.property.negative[0], model.automata[1]}});
  }
  if (arguments.input.empty()) opening += "Enter events such as '@10 a', or q to quit.\n";
  if (const timon::Status shown = print(opening); !shown) return report(shown.error());
  return Session{arguments, *property, sources->resolution.ticks_per_unit}.run(
      arguments.input.empty() ? prompting_source(file->read) : file->read);
}

}  // namespace cli
