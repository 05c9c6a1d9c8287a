#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "common/console.hpp"
#include "common/output_file.hpp"
#include "common/properties.hpp"
#include "timon/io/dot.hpp"
#include "timon/io/uppaal_writer.hpp"

// The commands that write a property's automata out.
namespace cli {

int dot(const PropertyArguments& property) {
  const auto sources = read_sources(property);
  if (!sources) return report(sources.error());
  const std::string tick = sources->resolution.text();
  const std::string unit = tick == "1" ? "" : ", in ticks of " + tick;
  std::vector<std::pair<std::string, timon::Tba>> automata;
  for (const timon::SpecEntry& source : sources->requirements) {
    const auto built = build(source, sources->options);
    if (!built) return report(built.error());
    for (const std::size_t side : {0U, 1U}) {
      const std::string title = (side == 0 ? "" : "not ") + source.name;
      if (side < source.automata.size()) {
        automata.emplace_back(title, source.automata[side]);
      } else if (side == 0 || built->has_complement()) {
        automata.emplace_back(title + unit, built->automaton(static_cast<timon::Side>(side)));
      }
    }
  }
  return finish(timon::to_dot(automata));
}

int export_uppaal(const PropertyArguments& property, const std::string& output) {
  auto sources = read_sources(property);
  if (!sources) return report(sources.error());
  if (sources->requirements.size() != 1) {
    return report({timon::Errc::bad_input, "export takes one requirement; use --formula"});
  }
  // Automata made without divergence are right for every word, so either kind of reader agrees.
  sources->options.divergence = false;
  const auto built = build(sources->requirements[0], sources->options);
  const auto xml = built ? timon::to_uppaal(*built) : built.error();
  if (!xml) return report(xml.error());
  if (const std::string tick = sources->resolution.text(); tick != "1") {
    note("note: the constants, and so the stamps to check them against, count ticks of " + tick);
  }
  const timon::Status written = replace_file(output, *xml);
  return written ? exit_ok : report(written.error());
}

}  // namespace cli
