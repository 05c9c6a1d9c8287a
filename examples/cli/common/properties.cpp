#include "common/properties.hpp"

#include <initializer_list>
#include <string>
#include <utility>

#include "common/console.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "timon/io/spec.hpp"
#include "timon/io/uppaal.hpp"

namespace cli {
namespace {

using timon::Result;
using timon::Spec;
using timon::SpecEntry;

timon::Dialect dialect_of(const PropertyArguments& arguments) {
  return arguments.dialect == "mightyppl" ? timon::Dialect::mightyppl : timon::Dialect::standard;
}

Result<SpecEntry> from_formula(Result<timon::Formula> formula) {
  if (!formula) return formula.error();
  return SpecEntry{"property", std::move(*formula)};
}

/// `model` is a template and its file.
Result<timon::Tba> read_model(const std::vector<std::string>& model,
                              decltype(&timon::read_uppaal) reader, const timon::Limits& limits) {
  const auto bytes = read_file(model[1]);
  if (!bytes) return bytes.error();
  auto read = reader(*bytes, model[0], model[1], limits);
  if (!read) return read.error();
  for (const std::string& warning : read->warnings) note(warning + " (warning)");
  return std::move(read->automaton);
}

/// Each of `models` is empty, or a template and its file.
Result<SpecEntry> from_models(std::initializer_list<std::vector<std::string>> models,
                              const timon::Limits& limits) {
  SpecEntry entry{models.begin()->front()};
  for (const std::vector<std::string>& model : models) {
    if (model.empty()) continue;
    auto automaton = read_model(model, &timon::read_uppaal, limits);
    if (!automaton) return automaton.error();
    entry.automata.push_back(std::move(*automaton));
  }
  return entry;
}

Result<Spec> read_requirements(const PropertyArguments& arguments) {
  const timon::Dialect dialect = dialect_of(arguments);
  const std::string& path = arguments.spec.empty() ? arguments.formula_file : arguments.spec;
  if (path.empty() && arguments.positive.empty())
    return Spec::of_formula(arguments.formula, dialect);
  const Result<std::string> bytes = path.empty() ? std::string{} : read_file(path);
  if (!bytes) return bytes.error();
  if (!arguments.spec.empty()) return Spec::of_text(*bytes, path, dialect);
  auto only = path.empty() ? from_models({arguments.positive, arguments.negative}, arguments.limits)
                           : from_formula(timon::read_formula(*bytes, path, dialect));
  if (!only) return only.error();
  return Spec{.requirements = {std::move(*only)}, .is_list = false};
}

}  // namespace

Result<Spec> read_spec(const PropertyArguments& arguments) {
  Result<Spec> spec = read_requirements(arguments);
  if (spec && !arguments.channel.empty()) {
    auto channel = read_model(arguments.channel, &timon::read_uppaal_channel, arguments.limits);
    if (!channel) return fail(channel.error().code, {"--channel: ", channel.error().message});
    spec->channel = std::move(*channel);
  }
  const std::vector<std::string>& words = arguments.assumption;
  if (!spec || words.empty()) return spec;
  auto assumption = words.size() == 1
                        ? from_formula(timon::parse_formula(words[0], dialect_of(arguments)))
                        : from_models({words}, arguments.limits);
  if (!assumption) return fail(assumption.error().code, {"--assume: ", assumption.error().message});
  spec->assumption = std::move(*assumption);
  return spec;
}

timon::CheckOptions options_of(const PropertyArguments& arguments) {
  timon::CheckOptions options{.time_unit = arguments.time_unit,
                              .resolution = arguments.resolution,
                              .divergence = !arguments.no_divergence,
                              .limits = arguments.limits,
                              .max_states = arguments.max_states,
                              .max_pending = arguments.max_pending};
  for (const std::string& name : arguments.events) options.events.emplace_back(trim(name));
  if (arguments.semantics == "held") options.semantics = timon::Semantics::held;
  if (arguments.semantics == "events") options.semantics = timon::Semantics::events;
  if (arguments.engine == "direct") options.engine = timon::EngineChoice::direct;
  if (arguments.engine == "automaton") options.engine = timon::EngineChoice::automaton;
  return options;
}

Result<Sources> read_sources(const PropertyArguments& arguments, timon::TickRule rule,
                             std::vector<timon::WrittenTime> times) {
  auto spec = read_spec(arguments);
  if (!spec) return spec.error();
  auto settings = settings_for(*spec, options_of(arguments), rule, std::move(times));
  if (!settings) return settings.error();
  return Sources{std::move(*settings), std::move(spec->requirements)};
}

Result<timon::Property> build(const SpecEntry& source, const timon::Options& options) {
  auto property = compile(source, options);
  if (!property) return property;
  for (const std::string& warning : timon::lint_warnings(*property))
    note(source.place + "warning: " + warning);
  return property;
}

}  // namespace cli
