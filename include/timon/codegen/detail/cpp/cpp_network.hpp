#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_tables.hpp"
#include "timon/codegen/detail/sequential/requests.hpp"
#include "timon/evaluate/detail/direct/goals.hpp"

// A sequential network as a C++ struct, with a member for each element that has state.
namespace timon::detail::cpp {

constexpr std::uint64_t rounded_up(std::uint64_t bytes, std::uint64_t unit = 8) {
  return (bytes + unit - 1) / unit * unit;
}

/// The text of a struct, and what it costs.
struct Code {
  std::string text;
  std::uint64_t bytes = 0;       ///< Of its state, without padding at the end.
  std::size_t instructions = 0;  ///< Estimated, for a step on a Cortex-M3.
  bool needs_direct = false;     ///< It uses timon/monitor/generated_direct.hpp.
};

class NetworkText {
  using Element = sequential::Element;
  using Origin = sequential::Origin;
  using Wire = sequential::Wire;

 public:
  /// `network` must outlive this.
  NetworkText(const sequential::Network& network, bool has_letters)
      : elements_{network.elements()}, has_letters_{has_letters}, is_used_(elements_.size()) {}

  /// A struct whose `step` gives the value of one wire.
  Code condition(std::string_view name, Wire output) {
    const std::string result = wire(output);
    return finish(
        name,
        "bool step([[maybe_unused]] const ::timon::tables_v2::Names& event, [[maybe_unused]] "
        "::timon::Time now)",
        concat({"      return ", result, ";\n"}));
  }

  /// A model of `VerdictNetwork`. With a `period` of 0 it blames no trigger.
  Code verdicts(std::string_view name, const sequential::VerdictNetwork& network, Time period) {
    std::string tail = period == 0 ? "" : blame(network, period);
    for (const auto& [output, verdict] :
         {std::pair{network.violated, "violated"}, {network.satisfied, "satisfied"}}) {
      if (output != sequential::low)
        tail += concat({"      if (", wire(output), ") return ::timon::Verdict::", verdict, ";\n"});
    }
    return finish(name,
                  "::timon::Verdict step([[maybe_unused]] const ::timon::tables_v2::Names& event, "
                  "[[maybe_unused]] ::timon::Time now,\n"
                  "                          [[maybe_unused]] ::timon::Time& blamed)",
                  tail + "      return ::timon::Verdict::inconclusive;\n");
  }

 private:
  struct Member {
    std::string declaration;
    std::uint64_t bytes = 0;
    std::uint64_t alignment = 1;
    std::size_t instructions = 0;
  };

  static std::uint64_t count_bytes(Time most) {
    return most <= UINT8_MAX ? 1 : most <= UINT16_MAX ? 2 : most <= Time{UINT32_MAX} ? 4 : 8;
  }

  /// The type of an element's state.
  static Member member_for(const Element& element) {
    const std::string length = literal(element.length);
    const std::uint64_t count = count_bytes(element.length);
    const std::size_t wide = count == 8 ? 2 : 1;
    const std::size_t steps = element.operands.size();
    switch (element.op) {
      case Element::Op::delay: {
        const auto bytes = static_cast<std::uint64_t>(element.length + 7) / 8;
        if (element.length > 32)
          return {"Delay<" + length + ">", rounded_up(count + bytes, count), count, 20};
        return {"Delay<" + length + ">", bytes == 3 ? 4 : bytes, bytes == 3 ? 4 : bytes, 6};
      }
      case Element::Op::streak:
        return {"Streak<" + length + ">", count, count, 11 * wide};
      case Element::Op::recent:
        if (element.length == sequential::forever) return {"Latch", 1, 1, 7};
        return {"Recent<" + length + ">", count, count, 11 * wide};
      case Element::Op::sequence:
        return {concat({"Sequence<", length, ", ", digits(steps), ">"}), count * steps, count,
                14 * wide * steps};
      default:
        break;
    }
    const direct::Distances& window = element.window;
    const auto groups =
        static_cast<std::uint64_t>(lesser<Time>(direct::goal_capacity(window, 0), INT32_MAX));
    return {concat({"Since<", literal(window.least), ", ", literal(window.most), ", ",
                    literal(window.strict), ">"}),
            16 * groups + 16, 8, static_cast<std::size_t>(120 + 10 * groups)};
  }

  /// The expression for a wire. It also marks the wire's element as used.
  std::string wire(Wire used) {
    if (used.element == 0) return used.is_negated ? "false" : "true";
    is_used_[used.element] = true;
    return concat({used.is_negated ? "!w" : "w", digits(used.element)});
  }

  std::string instant(const Origin& origin, Time period) {
    std::string text = "now";
    if (origin.base == Origin::Base::stamp) {
      has_stamp_[origin.source] = true;
      text = "t" + digits(origin.source);
    } else if (origin.base == Origin::Base::sequence) {
      text += concat({" - s", digits(origin.source), ".age() * ", literal(period)});
    }
    if (origin.age != 0)
      text += concat({" - ::timon::Time{", literal(origin.age), "} * ", literal(period)});
    return text;
  }

  /// The statements that keep the origins of requests, and name that of a violation.
  std::string blame(const sequential::VerdictNetwork& network, Time period) {
    has_stamp_.assign(network.stamps.size(), false);
    std::string blames;
    for (const auto& [proved, origin] : network.violations) {
      if (origin.base == Origin::Base::unknown) continue;
      const std::string when = wire(proved);
      blames += concat({blames.empty() ? "      if (" : "      else if (", when,
                        ") blamed = ", instant(origin, period), ";\n"});
      code_.instructions += 3;
    }
    std::string keeps;
    for (std::size_t k = network.stamps.size(); k-- > 0;) {
      if (!has_stamp_[k]) continue;
      const sequential::Stamp& stamp = network.stamps[k];
      const std::string when = wire(stamp.when);
      const std::string write =
          concat({"      if (", when, ") o", digits(k), " = ", instant(stamp.from, period), ";\n"});
      const std::string read =
          concat({"      const ::timon::Time t", digits(k), " = o", digits(k), ";\n"});
      keeps.insert(0, stamp.lags ? read + write : write + read);
      members_.push_back({"::timon::Time o" + digits(k), 8, 8, 8});
    }
    return keeps + blames;
  }

  /// The value of an element, from its operands'.
  std::string value(Id id) {
    const Element& element = elements_[id];
    std::vector<std::string> operands;
    for (const Wire operand : element.operands) operands.push_back(wire(operand));
    code_.instructions += 3;
    if (element.op == Element::Op::atom)
      return concat({has_letters_ ? "event.low == " : "event.has(", literal(element.length),
                     has_letters_ ? "" : ")"});
    if (element.op == Element::Op::both) return joined(operands, " && ");
    members_.push_back(member_for(element));
    members_.back().declaration =
        concat({"::timon::tables_v2::", members_.back().declaration, " s", digits(id)});
    if (element.op == Element::Op::since) operands.emplace_back("now");
    code_.needs_direct |= element.op == Element::Op::since;
    const bool is_list = element.op == Element::Op::sequence;
    return concat({"s", digits(id), is_list ? ".step({" : ".step(", joined(operands, ", "),
                   is_list ? "})" : ")"});
  }

  Code finish(std::string_view name, std::string_view signature, std::string_view tail) {
    std::vector<std::string> lines;
    for (Id id = count(elements_); id-- > 1;) {
      if (is_used_[id])
        lines.push_back(concat({"      const bool w", digits(id), " = ", value(id), ";\n"}));
    }
    std::ranges::reverse(lines);
    code_.text = concat({"  struct ", name, " {\n"});
    // The most aligned come first, which leaves no padding between them.
    for (const std::uint64_t alignment : {8U, 4U, 2U, 1U}) {
      for (const Member& member : members_) {
        if (member.alignment != alignment) continue;
        code_.text += concat({"    ", member.declaration, ";\n"});
        code_.bytes = lesser<std::uint64_t>(code_.bytes + member.bytes, std::uint64_t{1} << 60U);
        code_.instructions += member.instructions;
      }
    }
    code_.text += concat({"    ", signature, " {\n", joined(lines, ""), tail, "    }\n  };\n"});
    return code_;
  }

  const Vector<Element>& elements_;
  bool has_letters_;
  std::vector<bool> is_used_;
  std::vector<bool> has_stamp_;
  std::vector<Member> members_;
  Code code_;
};

}  // namespace timon::detail::cpp
