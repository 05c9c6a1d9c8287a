#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/can/dbc_binding.hpp"
#include "timon/io/detail/can/dbc_parser.hpp"
#include "timon/io/detail/can/message_finder.hpp"
#include "timon/io/detail/trace/input_builder.hpp"

namespace timon::detail {

/// Gives the messages and signals in use their values in a frame. It decodes nothing else.
class DbcColumns {
 public:
  /// Loads the DBC files, for the signals of the trace at `indices`. Why that fails, if so.
  Error bind(const TraceOptions& options, std::span<const std::size_t> indices,
             InputBuilder& builder) {
    for (std::size_t file = 0; file < options.dbc.size(); ++file) {
      auto messages = DbcParser::parse(options.dbc[file]);
      if (!messages) return messages.error();
      for (DbcMessage& message : *messages) messages_.emplace_back(std::move(message)).file = file;
    }
    uses_.resize(messages_.size());
    first_ids_.resize(messages_.size());
    const DbcBinding binding{options.dbc, messages_, builder.signals()};
    for (const std::size_t index : indices) {
      const auto parts = binding.parts_of(index);
      if (!parts) return parts.error();
      for (const auto& [message, signal] : *parts) uses_[message].push_back({signal, index});
      if (parts->front().signal != DbcSignal::none)
        builder.hold(index, options.missing != Missing::assume_false);
    }
    add_finders(options.dbc.size());
    return {};
  }

  [[nodiscard]] std::span<const DbcMessage> messages() const { return messages_; }
  [[nodiscard]] bool uses(std::size_t message) const { return !uses_[message].empty(); }

  /// About the last frame. Each kind is given once.
  [[nodiscard]] bool has_warning() const { return !warnings_.empty(); }
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

  /// `frame` is a data frame.
  [[gnu::always_inline]] bool read(const CanFrame& frame, InputBuilder& builder) {
    for (const MessageFinder& finder : finders_) {
      const std::size_t message = finder.find(frame);
      if (frame.is_extended && finder.has_groups()) check_j1939(frame, finder, message);
      if (message == MessageFinder::none) continue;
      for (const Use& use : uses_[message]) {
        if (use.signal == DbcSignal::none) {
          builder.valuation().set_label(builder.signals()[use.index].bit);
        } else if (!read_signal(messages_[message], use, frame, builder)) {
          return false;
        }
      }
    }
    return true;
  }

 private:
  struct Use {
    std::size_t signal = DbcSignal::none;  ///< `none` if the name is that of the message.
    std::size_t index = 0;                 ///< Among the signals of the trace.
  };

  /// Files may describe different buses, so each finds a frame's message by itself.
  void add_finders(std::size_t files) {
    std::vector<std::vector<std::size_t>> all(files);
    std::vector<std::vector<std::size_t>> used(files);
    for (std::size_t m = 0; m < messages_.size(); ++m) {
      all[messages_[m].file].push_back(m);
      if (uses(m)) used[messages_[m].file].push_back(m);
    }
    for (std::size_t file = 0; file < files; ++file) {
      if (!used[file].empty()) finders_.emplace_back(messages_, used[file], all[file]);
    }
  }

  [[gnu::cold]] void warn(bool& is_told, std::initializer_list<std::string_view> parts) {
    is_told = true;
    warnings_.emplace_back(concat(parts));
  }

  /// Warns where matching by PGN may not give the user the frames that were meant.
  void check_j1939(const CanFrame& frame, const MessageFinder& finder, std::size_t message) {
    const auto announced = told_parts_ ? std::nullopt : j1939::announced_group(frame);
    if (const std::size_t split =
            announced ? finder.used_in_group(*announced) : MessageFinder::none;
        split != MessageFinder::none)
      warn(told_parts_, {"the frame announces ", shown(messages_[split].name),
                         " in several parts, which are not joined; only its single frames count"});
    if (message != MessageFinder::none) {
      if (!told_addresses_ && uses(message) && has_other_addresses(frame, message))
        warn(told_addresses_,
             {"the frame counts as ", shown(messages_[message].name),
              " by its PGN, but has other addresses than the DBC or an earlier frame gives that; "
              "test id to tell such frames apart"});
    } else if (const std::size_t rival = finder.used_in_group(j1939::group_of(frame.id));
               !told_rivals_ && rival != MessageFinder::none) {
      warn(told_rivals_, {"the frame has the PGN of ", shown(messages_[rival].name),
                          " and of other messages, and its addresses single out none; such frames "
                          "count as no message"});
    }
  }

  bool has_other_addresses(const CanFrame& frame, std::size_t message) {
    if (!frame.name.empty()) return false;  // Its addresses were not logged.
    if (!first_ids_[message]) first_ids_[message] = frame.id;
    const std::uint32_t own = *messages_[message].flagged_id;
    return ((frame.id ^ *first_ids_[message]) & j1939::address_bits(frame.id)) != 0 ||
           (j1939::names_source(own) && ((frame.id ^ own) & j1939::source_bits) != 0);
  }

  bool read_signal(const DbcMessage& message, const Use& use, const CanFrame& frame,
                   InputBuilder& builder) {
    const DbcSignal& signal = message.signals[use.signal];
    if (!message.selects(signal, frame)) return true;
    const std::optional<std::uint64_t> raw = signal.raw(frame);
    if (!raw && !told_short_)
      warn(told_short_, {"the frame is too short for ", shown(signal.name),
                         "; in such frames a signal keeps its value"});
    if (!raw) return true;
    if (signal.is_float) return read_float(signal, use.index, *raw, builder);
    const std::int64_t number = signal.with_sign(*raw);
    const std::string_view name = signal.name_of(number);
    const bool is_huge = number < 0 && !signal.is_signed;
    if (is_huge && signal.scale.is_identity())
      return builder.set_number(use.index, {{*raw}}, static_cast<double>(*raw), name);
    if (const auto value = is_huge ? std::nullopt : signal.scale.exactly(number))
      return builder.set_number(use.index, value->exact, value->nearest, name);
    return builder.set_double(
        use.index,
        signal.scale.rounded(is_huge ? static_cast<double>(*raw) : static_cast<double>(number)),
        name);
  }

  static bool read_float(const DbcSignal& signal, std::size_t index, std::uint64_t raw,
                         InputBuilder& builder) {
    if (signal.bits == 64)
      return builder.set_double(index, signal.scale.rounded(std::bit_cast<double>(raw)));
    // As everywhere, a float counts as the shortest decimal that denotes it.
    const auto single = std::bit_cast<float>(static_cast<std::uint32_t>(raw));
    return builder.set_double(index,
                              signal.scale.rounded(to_double(ShortestDecimal{single}.text())));
  }

  std::vector<DbcMessage> messages_;
  std::vector<std::vector<Use>> uses_;                   // For each message.
  std::vector<std::optional<std::uint32_t>> first_ids_;  // Of the first frame of each.
  std::vector<MessageFinder> finders_;
  std::vector<std::string> warnings_;
  bool told_short_ = false;
  bool told_parts_ = false;
  bool told_addresses_ = false;
  bool told_rivals_ = false;
};

}  // namespace timon::detail
