#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_sampling.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"
#include "timon/monitor/cost.hpp"
#include "timon/monitor/detail/property/compiled.hpp"

// The type that stands for a whole spec: a model of `StaticSpec`.
namespace timon::detail::cpp {

/// A requirement whose own type is written.
struct SpecPart {
  const Compiled* compiled = nullptr;
  std::string name;  ///< As the spec writes it.
  std::string word;
  Trigger trigger{};
  Cost cost{};  ///< Without the clock that a period adds.
};

struct SpecCode {
  std::string text;
  Sampling sampling;
  Cost cost{};
  bool needs_direct = false;
};

class SpecWriter {
 public:
  /// `scope` is the namespace of the parts, which must outlive this.
  SpecWriter(std::span<const SpecPart> parts, std::string_view scope, Time period)
      : parts_{parts}, scope_{scope}, period_{period} {}

  /// The error is `Errc::unsupported` if the requirements can be monitored, but not with one struct
  /// of inputs.
  Result<SpecCode> write(std::string_view name) {
    if (const Error error = gather(); error.code != Errc::none) return error;
    const Alphabet& alphabet = parts_[0].compiled->alphabet;
    auto sampling = alphabet.exclusive() ? letter_sampling(alphabet.names())
                                         : signal_sampling(propositions_, declared_);
    if (!sampling) return sampling.error();
    code_.sampling = std::move(*sampling);
    if (alphabet.exclusive() && !declared_.empty())
      code_.sampling.warnings.emplace_back(
          "with letters, the inputs have none of the signals that are declared");
    // The clock, what `prev` remembers, and a bit for each requirement with an error beside them.
    code_.cost.ram_bytes = 16 + code_.sampling.memory_bytes +
                           static_cast<std::size_t>(rounded_up((parts_.size() + 31) / 32 * 4 + 1));
    code_.cost.instructions = 80 + code_.sampling.instructions;
    code_.cost.code_bytes =
        600 + 4 * lesser<std::size_t>(code_.sampling.instructions, 100 * propositions_.size());
    std::string requirements;
    std::string watches;
    std::string each;
    std::string each_event;
    std::vector<std::string> names;
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      requirements += concat({"    ", parts_[k].word, ",\n"});
      names.push_back(cpp_string(parts_[k].name));
      watches += watch(k);
      each += concat({"    visit(", digits(k), "U, self.r", digits(k), ");\n"});
      each_event += visit_event(k);
      add_cost(parts_[k]);
    }
    code_.text = concat(
        {"struct ",
         name,
         " {\n  enum class Requirement : ::std::uint32_t {\n",
         requirements,
         "  };\n",
         code_.sampling.text,
         "  static constexpr ::std::size_t size = ",
         digits(parts_.size()),
         ";\n  static constexpr ::timon::Time period = ",
         literal(period_),
         ";\n  static constexpr ::timon::Time ticks_per_second = ",
         literal(ticks_per_second_),
         ";\n",
         array("As the spec writes them", "const char*", "names", names),
         watches,
         "  static constexpr void each(auto& self, auto visit) {\n",
         each,
         "  }\n  constexpr void each_event([[maybe_unused]] const Truths& truths, auto visit) {\n",
         each_event,
         "  }\n};\n"});
    return std::move(code_);
  }

 private:
  static constexpr std::uint64_t most_condition_bytes = 1'000'000;

  Error gather() {
    if (parts_.empty()) return fail(Errc::unsupported, {"there is no requirement"});
    const Compiled& first = *parts_[0].compiled;
    for (const SpecPart& part : parts_) {
      const Compiled& compiled = *part.compiled;
      if ((compiled.alphabet.exclusive() || first.alphabet.exclusive()) &&
          compiled.tag != first.tag)
        return fail(Errc::unsupported, {"the requirements have different letters"});
      if (compiled.ticks_per_second != 0 && ticks_per_second_ != 0 &&
          compiled.ticks_per_second != ticks_per_second_)
        return fail(Errc::unsupported, {"the requirements have ticks of different lengths"});
      ticks_per_second_ = greater(ticks_per_second_, compiled.ticks_per_second);
      for (const Text& name : compiled.alphabet.names()) {
        if (places_.try_emplace(name, propositions_.size()).second) propositions_.push_back(name);
      }
      if (!compiled.syntax) continue;
      for (const auto& [name, type] : compiled.syntax->signals) {
        if (declared_.try_emplace(name, type).first->second != type)
          return fail(Errc::bad_input, {"'", excerpt(name), "' is declared with two types"});
      }
    }
    return {};
  }

  /// The statements that visit a requirement with its event.
  [[nodiscard]] std::string visit_event(std::size_t index) const {
    const Alphabet& alphabet = parts_[index].compiled->alphabet;
    std::vector<std::string> words(2 + parts_[index].compiled->further_words());
    for (std::size_t k = 0; k < alphabet.names().size() && !alphabet.exclusive(); ++k) {
      join(words[k / 64], " | ",
           concat({"::std::uint64_t{truths[", digits(places_.at(alphabet.names()[k])), "]} << ",
                   digits(k % 64)}));
    }
    if (alphabet.exclusive()) words[0] = "truths";
    std::erase(words, "");
    std::string text;
    if (words.size() > 2) {
      text = concat({"    const ::std::uint64_t further", digits(index), "[] = {",
                     joined(std::span{words}.subspan(2), ", "), "};\n"});
      words = {words[0], words[1], "further" + digits(index)};
    }
    return concat({text, "    visit(", digits(index), "U, r", digits(index),
                   ", ::timon::tables_v2::Names{", joined(words, ", "), "});\n"});
  }

  /// The member for a requirement, after the network for its trigger.
  std::string watch(std::size_t index) {
    const SpecPart& part = parts_[index];
    const Trigger& trigger = part.trigger;
    std::string text;
    std::string arguments = concat({"::", scope_, "::", part.word});
    if (trigger.gates) {
      sequential::Network network;
      const sequential::Wire holds =
          sequential::gate_wires(network, *trigger.gates, period_)[trigger.condition];
      const Code condition = NetworkText{network, trigger.gates->letters}.condition(
          "Condition" + digits(index), holds);
      if (condition.bytes > most_condition_bytes ||
          (condition.needs_direct && condition.bytes > 4096)) {
        code_.sampling.warnings.push_back(
            excerpt(part.name) +
            ": its triggers are not counted, as that would take too much memory");
      } else {
        text = condition.text;
        arguments += concat({", Condition", digits(index),
                             trigger.reply != no_id ? ", " + literal(trigger.window.most) : ""});
        code_.needs_direct |= condition.needs_direct;
        code_.cost.ram_bytes += static_cast<std::size_t>(rounded_up(condition.bytes));
        code_.cost.instructions += 10 + condition.instructions;
        code_.cost.code_bytes += 4 * (10 + condition.instructions);
      }
    }
    return concat({text, "  ::timon::tables_v2::Watch<", arguments, "> r", digits(index), ";\n"});
  }

  void add_cost(const SpecPart& part) {
    Cost& all = code_.cost;
    const Cost& own = part.cost;
    const bool is_shared = own.engine == StaticEngine::direct && std::exchange(has_direct_, true);
    all.table_bytes += own.table_bytes + part.name.size() + 9;
    all.ram_bytes += 16 + own.ram_bytes;  // A `Watch` adds a count and an instant.
    all.stack_bytes = greater(all.stack_bytes, own.stack_bytes);
    all.states += own.states;
    all.edge_tests += own.edge_tests;
    all.instructions += own.instructions;
    all.code_bytes += 100 + (is_shared ? 300 : own.code_bytes);
    if (own.basis != Basis::proved && all.basis != Basis::chosen) all.basis = own.basis;
    if (own.guarantee != Guarantee::earliest) all.guarantee = own.guarantee;
  }

  std::span<const SpecPart> parts_;
  std::string_view scope_;
  Time period_;
  Time ticks_per_second_ = 0;
  std::vector<std::string> propositions_;
  std::map<std::string, std::size_t> places_;
  std::map<std::string, const SignalType*> declared_;
  bool has_direct_ = false;
  SpecCode code_;
};

}  // namespace timon::detail::cpp
