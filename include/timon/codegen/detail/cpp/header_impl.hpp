#pragma once

#include <algorithm>

#include "timon/codegen/detail/cpp/c_interface.hpp"
#include "timon/codegen/detail/cpp/monitor_plan.hpp"
#include "timon/core/version.hpp"

// The functions of timon/codegen/header.hpp.
namespace timon {
namespace detail::cpp {

inline std::string ticks_comment(const Compiled& compiled, const Capacity& capacity, Basis basis) {
  std::string text;
  if (capacity.period != 0) text += concat({"// period: ", literal(capacity.period), " ticks\n"});
  if (basis == Basis::min_gap)
    text += concat({"// gap:    ", literal(capacity.min_gap), " ticks\n"});
  if (compiled.ticks_per_second != 0) {
    text += concat({"// ticks:  ", literal(compiled.ticks_per_second), " in a second\n"});
  } else if (compiled.options.ticks_per_unit != 1) {
    text += concat({"// ticks:  ", literal(compiled.options.ticks_per_unit), " in a bound of 1\n"});
  }
  return text;
}

inline std::string events(const Alphabet& alphabet) {
  const std::vector<std::string> words = identifiers(alphabet.names(), " events ");
  const std::string tag = literal(alphabet_tag(alphabet)) + "U";
  std::string text = "  struct events {\n";
  std::vector<std::string> strings;
  for (std::size_t k = 0; k < words.size(); ++k) {
    strings.push_back(cpp_string(alphabet.names()[k]));
    if (!alphabet.exclusive() && k >= Alphabet::max_propositions) continue;  // No `Event` holds it.
    text += concat({"    static constexpr ::timon::Event ", words[k],
                    " = ::timon::tables_v1::event(", tag, ", ", digits(k), ");"});
    text += words[k] == alphabet.names()[k] ? "\n" : concat({"  // ", strings.back(), "\n"});
  }
  text += "  };\n";
  if (!alphabet.exclusive()) {
    text +=
        concat({"  static constexpr ::timon::Event empty_event() {\n"
                "    return ::timon::tables_v1::empty_event(",
                tag, ");\n  }\n"});
  }
  return text + array(alphabet.exclusive() ? "An event is exactly one of these"
                                           : "An event is any set of these, joined with |",
                      "const char*", "event_names", strings);
}

/// The user chose `name`, so it is never changed, and it may be in capitals.
inline Error check_request(std::string_view name, const Capacity& capacity) {
  if (name != plain_word(name) || is_among(name, taken_words) || is_among(name, member_words)) {
    return fail(Errc::bad_input,
                {"the name ", cpp_string(excerpt(name)),
                 " is not a free C++ identifier; use one such as ", plain_word(name), "_property"});
  }
  if (capacity.period < 0 || capacity.period > max_bound)
    return fail(Errc::bad_input, {"the period must be between 1 and 2^53 ticks"});
  if (capacity.period != 0 && (capacity.zones != 0 || capacity.min_gap > capacity.period)) {
    return fail(Errc::bad_input,
                {"with a Capacity::period, stamps are exact and just that far apart; "
                 "leave out uncertain stamps and a larger Capacity::min_gap"});
  }
  return check_capacity(capacity);
}

inline Error check_request(const CFiles& files, const Capacity& capacity) {
  if (capacity.period > Time{1} << 30) {
    return fail(Errc::bad_input, {"in C, a period has at most 2^30 ticks; choose a coarser "
                                  "Options::ticks_per_unit or Options::ticks_per_second"});
  }
  constexpr std::size_t longest_queue = 4096;
  if (files.queue_length == 0 || files.queue_length > longest_queue)
    return fail(Errc::bad_input, {"a queue has from 1 to ", digits(longest_queue), " places"});
  for (const std::string& name : {files.c_header_name, files.cpp_header_name}) {
    const bool is_odd = std::ranges::any_of(
        name, [](char c) { return (c >= 0 && c < ' ') || c == '"' || c == '\\'; });
    if (name.empty() || is_odd)
      return fail(Errc::bad_input, {"no #include can name the file ", cpp_string(excerpt(name))});
  }
  return {};
}

/// Writes the types of a header one by one.
class HeaderWriter {
 public:
  explicit HeaderWriter(const Capacity& capacity) : capacity_{capacity} {}

  /// Appends the type `word`, which lies in the namespace that `scope` spells.
  Error add_type(const NamedProperty& named, std::string_view scope, const std::string& word) {
    const Compiled& compiled = PropertyAccess::compiled(named.property);
    const bool is_in_spec =
        !scope.empty() && compiled.syntax && !compiled.held && !compiled.options.assumption;
    const Trigger trigger = is_in_spec ? compiled.services.trigger(compiled) : Trigger{};
    const Result<Plan> plan = Planner{compiled, capacity_, trigger.exists()}.plan();
    if (!plan) return fail(plan.error().code, {excerpt(named.name), ": ", plan.error().message});
    Cost cost = plan->cost;
    parts_.push_back({&compiled, named.name, word, trigger, cost});
    if (capacity_.period != 0) {
      cost.ram_bytes += 16;  // The `SampleClock` of a monitor that runs by itself.
      cost.instructions += 50;
      cost.code_bytes += 400;
    }
    needs_direct_ |= cost.engine == StaticEngine::direct;
    is_format_2_ |= capacity_.period != 0 || needs_direct_;
    body_ += concat(
        {"\n", compiled.formula.empty() ? "" : "// " + cpp_string(compiled.formula) + "\n//\n",
         compiled.options.assumption ? "// Under an assumption.\n//\n" : "", to_string(cost, "// "),
         ticks_comment(compiled, capacity_, cost.basis), "struct ", word,
         " {\n  static constexpr const char* requirement_name = ", cpp_string(named.name), ";\n\n",
         events(compiled.alphabet), "\n",
         capacity_.period == 0
             ? ""
             : "  static constexpr ::timon::Time period_ = " + literal(capacity_.period) + ";\n",
         plan->members, "};\n"});
    header_.types.push_back({concat({scope, word}), cost});
    return {};
  }

  /// Appends the type for all requirements together, and writes `files` unless that is null.
  Error add_spec(std::string_view name, const CFiles* files) {
    const bool is_taken = std::ranges::find(parts_, "Spec", &SpecPart::word) != parts_.end();
    const std::string type = is_taken ? "Spec_" : "Spec";
    const Result<SpecCode> spec = SpecWriter{parts_, name, capacity_.period}.write(type);
    if (!spec && (files != nullptr || spec.error().code != Errc::unsupported)) return spec.error();
    if (!spec) {
      header_.warnings.push_back("there is no struct of inputs, because " + spec.error().message);
      return {};
    }
    is_format_2_ = true;
    needs_direct_ |= spec->needs_direct;
    body_ += concat({"\n// All requirements together, for timon::SpecMonitor.\n", spec->text});
    header_.spec = {concat({name, "::", type}), spec->cost};
    header_.warnings = spec->sampling.warnings;
    warn_of_dear_steps();
    if (files == nullptr) return {};
    const std::string notice =
        concat({"// Generated by timon ", version, ". Do not edit.\n// clang-format off\n"});
    header_.c_header =
        concat({notice, ticks_comment(*parts_[0].compiled, capacity_, spec->cost.basis),
                c_header(name, parts_, *spec, files->queue_length)});
    header_.c_source = notice + c_source(name, type, *spec, files->queue_length,
                                         files->c_header_name, files->cpp_header_name);
    return {};
  }

  /// Puts the types in the namespace `scope`, unless that is empty.
  Header finish(std::string_view scope) {
    const std::string_view library = needs_direct_  ? "generated_direct"
                                     : is_format_2_ ? "generated"
                                                    : "monitor";
    header_.text =
        concat({"// Generated by timon ", version, " in table format ", is_format_2_ ? "2" : "1",
                ", which every later release reads. Do not edit.\n"
                "// clang-format off\n#pragma once\n\n#include <timon/monitor/",
                library, ".hpp>\n"});
    if (!scope.empty())
      body_ = concat({"\nnamespace ", scope, " {\n", body_, "\n}  // namespace ", scope, "\n"});
    header_.text += body_;
    if (capacity_.states != 0 &&
        std::ranges::none_of(header_.types, needs_capacity, &Header::Type::cost))
      header_.warnings.emplace_back(
          "Capacity::states has no effect, as a bound on the room is proved");
    return std::move(header_);
  }

 private:
  /// Whether the monitor takes its room from `Capacity::states`, or has more states than the
  /// default capacity would give it.
  static bool needs_capacity(const Cost& cost) {
    return cost.basis == Basis::chosen ||
           (cost.engine == StaticEngine::automaton && cost.states > most_unasked_states);
  }

  /// Warns of each step that takes ten times the median. Of two middle ones, the cheaper counts.
  void warn_of_dear_steps() {
    constexpr std::size_t negligible = 1000;
    std::vector<std::size_t> steps;
    for (const SpecPart& part : parts_) steps.push_back(part.cost.instructions);
    std::ranges::sort(steps);
    const std::size_t usual = steps[(steps.size() - 1) / 2];
    for (const auto& [compiled, name, word, trigger, cost] : parts_) {
      if (cost.instructions < negligible || cost.instructions / 10 < usual) continue;
      const bool is_tabled = cost.engine == StaticEngine::automaton && compiled->program;
      const std::string_view remedy =
          capacity_.period == 0 ? "if samples keep a Capacity::period, give it"
          : is_tabled           ? "EngineChoice::direct may be cheaper, but can decide later"
                                : "shorter windows or fewer nested operators are cheaper";
      header_.warnings.push_back(
          concat({excerpt(name), ": its worst step takes about ", digits(cost.instructions),
                  " instructions, where the median is ", digits(usual), "; ", remedy}));
    }
  }

  Capacity capacity_;
  Header header_;
  std::string body_;
  std::vector<SpecPart> parts_;
  bool is_format_2_ = false;
  bool needs_direct_ = false;
};

inline Result<Header> spec_header(std::span<const NamedProperty> properties, std::string_view name,
                                  const Capacity& capacity, const CFiles* files) {
  Error error = check_request(name, capacity);
  if (error.code == Errc::none && files != nullptr) error = check_request(*files, capacity);
  std::vector<std::string> names;
  for (const NamedProperty& named : properties) names.push_back(named.name);
  const std::vector<std::string> words = identifiers(names, member_words);
  HeaderWriter writer{capacity};
  for (std::size_t k = 0; k < properties.size() && error.code == Errc::none; ++k)
    error = writer.add_type(properties[k], concat({name, "::"}), words[k]);
  if (error.code == Errc::none) error = writer.add_spec(name, files);
  if (error.code != Errc::none) return error;
  return writer.finish(name);
}

}  // namespace detail::cpp

TIMON_IMPL Result<Header> to_header(std::span<const NamedProperty> properties,
                                    std::string_view name, const Capacity& capacity) {
  return detail::cpp::spec_header(properties, name, capacity, nullptr);
}

TIMON_IMPL Result<Header> to_header(std::span<const NamedProperty> properties,
                                    std::string_view name, const Capacity& capacity,
                                    const CFiles& files) {
  return detail::cpp::spec_header(properties, name, capacity, &files);
}

TIMON_IMPL Result<Header> to_header(const Property& property, std::string_view name,
                                    const Capacity& capacity) {
  detail::cpp::HeaderWriter writer{capacity};
  Error error = detail::cpp::check_request(name, capacity);
  if (error.code == Errc::none)
    error = writer.add_type({std::string{name}, property}, "", std::string{name});
  if (error.code != Errc::none) return error;
  return writer.finish("");
}

}  // namespace timon
