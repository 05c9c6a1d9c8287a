#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/detail/nearest_name.hpp"
#include "timon/io/detail/can/dbc.hpp"
#include "timon/io/detail/trace/trace_signals.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Finds what the names in use stand for in DBC files, in one pass over their messages.
class DbcBinding {
 public:
  /// A message, or with `signal` one of its signals.
  struct Part {
    std::size_t message = 0;
    std::size_t signal = DbcSignal::none;
  };

  DbcBinding(std::span<const DbcFile> files, std::span<const DbcMessage> messages,
             const TraceSignals& wanted)
      : files_{files}, messages_{messages}, wanted_{wanted}, parts_(wanted.size()) {
    NameIndex qualifiers;
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      const std::string_view name = wanted.name(index);
      for (std::size_t dot = 0; (dot = name.find('.', dot + 1)) != std::string_view::npos;)
        qualifiers.add(name.substr(0, dot));
    }
    for (std::size_t m = 0; m < messages.size(); ++m) {
      const DbcMessage& message = messages[m];
      offer(message.name, {m});
      const bool qualifies = qualifiers.contains(message.name);
      for (std::size_t s = 0; s < message.signals.size(); ++s) {
        offer(message.signals[s].name, {m, s});
        if (qualifies) offer(message.name + "." + message.signals[s].name, {m, s});
      }
    }
  }

  /// One message, or signals of one message of which no frame has two. All are without a flaw.
  [[nodiscard]] Result<std::vector<Part>> parts_of(std::size_t index) const {
    const TableSignal& wanted = wanted_[index];
    std::vector<Part> parts = parts_[index];
    prefer(parts, [&](const Part& part) { return !messages_[part.message].is_parked; });
    prefer(parts, [](const Part& part) { return part.signal == DbcSignal::none; });
    if (parts.empty()) return unknown(wanted);
    const DbcMessage& message = messages_[parts.front().message];
    const DbcMessage& last = messages_[parts.back().message];
    if (message.flaw.code != Errc::none) return message.flaw;
    if (last.flaw.code != Errc::none && last.name.empty()) return last.flaw;
    if (&message != &last) return ambiguous(wanted.name, message, last);
    if (parts.front().signal == DbcSignal::none) return parts;
    for (const Part& part : parts) {
      const Error flaw = flaw_of(message, message.signals[part.signal], wanted);
      if (flaw.code != Errc::none) return flaw;
    }
    if (parts.size() == 1 || are_alternatives(message, parts)) return parts;
    return fail_at(Errc::bad_input, files_[message.file].name,
                   message.signals[parts.back().signal].line,
                   {shown(message.name), " has several signals called ", shown(wanted.name),
                    "; rename all but one"});
  }

 private:
  static constexpr std::size_t most_multiplexers = 16;

  /// A message has no value to compare.
  void offer(std::string_view name, const Part& part) {
    const std::size_t index = wanted_.find(name);
    if (index != NameIndex::absent &&
        (part.signal != DbcSignal::none || !wanted_[index].is_compared()))
      parts_[index].push_back(part);
  }

  static void prefer(std::vector<Part>& parts, std::predicate<Part> auto is_better) {
    if (std::ranges::any_of(parts, is_better))
      std::erase_if(parts, [&](const Part& part) { return !is_better(part); });
  }

  /// Its own, that of a multiplexer above it, or that of its value names if those are needed.
  [[nodiscard]] Error flaw_of(const DbcMessage& message, const DbcSignal& signal,
                              const TableSignal& wanted) const {
    const auto is_text = [](const SignalTest& test) { return test.comparison.is_text; };
    if (signal.names && signal.names->flaw.code != Errc::none &&
        std::ranges::any_of(wanted.tests, is_text))
      return signal.names->flaw;
    const std::string_view file = files_[message.file].name;
    const DbcSignal* above = &signal;
    std::size_t depth = 0;
    for (; above->flaw.code == Errc::none && !above->pages.empty(); ++depth) {
      // A chain of more multiplexers than there are signals is a circle.
      if (above->multiplexer == DbcSignal::none || depth > message.signals.size())
        return fail_at(Errc::bad_input, file, above->line,
                       {"the signal ", shown(above->name), " of ", shown(message.name),
                        above->multiplexer == DbcSignal::none ? " has no one multiplexer"
                                                              : " is its own multiplexer",
                        "; mark one with M, or name it with SG_MUL_VAL_"});
      above = &message.signals[above->multiplexer];
    }
    if (depth <= most_multiplexers) return above->flaw;
    return fail_at(Errc::limit, file, signal.line,
                   {"the signal ", shown(signal.name), " lies under ", digits(depth),
                    " multiplexers, which exceeds the limit of 16"});
  }

  /// Whether the signals are on different pages of one multiplexer. A type is given by name, so it
  /// would not say which of them is a float.
  static bool are_alternatives(const DbcMessage& message, std::span<const Part> parts) {
    std::vector<std::pair<std::uint64_t, std::uint64_t>> pages;
    for (const Part& part : parts) {
      const DbcSignal& signal = message.signals[part.signal];
      if (signal.pages.empty() || signal.is_float ||
          signal.multiplexer != message.signals[parts.front().signal].multiplexer)
        return false;
      std::ranges::copy(signal.pages, std::back_inserter(pages));
    }
    std::ranges::sort(pages);
    const auto overlap = [](const auto& low, const auto& high) { return low.second >= high.first; };
    return std::ranges::adjacent_find(pages, overlap) == pages.end();
  }

  [[nodiscard]] static Error ambiguous(std::string_view name, const DbcMessage& one,
                                       const DbcMessage& other) {
    return fail(Errc::bad_input,
                {shown(name), " is in both ", shown(one.name), " and ", shown(other.name),
                 one.name != other.name   ? concat({"; say which, as in ", one.name, ".", name})
                 : one.file != other.file ? "; give only one of their DBC files"
                                          : "; rename one of them"});
  }

  [[nodiscard, gnu::cold]] Error unknown(const TableSignal& wanted) const {
    NearestName nearest{wanted.name};
    for (const DbcMessage& message : messages_) {
      if (message.is_parked) continue;
      if (!wanted.is_compared()) nearest.offer(message.name);
      for (const DbcSignal& signal : message.signals) nearest.offer(signal.name);
    }
    return fail(Errc::bad_input,
                {"the DBC has no ", wanted.is_compared() ? "signal " : "message or signal ",
                 shown(wanted.name),
                 nearest.name().empty() ? "; give the DBC file that has it"
                                        : "; the nearest name is " + shown(nearest.name())});
  }

  std::span<const DbcFile> files_;
  std::span<const DbcMessage> messages_;
  const TraceSignals& wanted_;
  std::vector<std::vector<Part>> parts_;  // For each name in use, in the order of the files.
};

}  // namespace timon::detail
