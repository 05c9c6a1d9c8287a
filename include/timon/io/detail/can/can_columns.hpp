#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/can/dbc_columns.hpp"
#include "timon/io/detail/can/message_names.hpp"
#include "timon/io/detail/trace/input_builder.hpp"

namespace timon::detail {

/// Gives the names in use their values in a frame. Its own fields come before the messages and
/// signals of DBC files.
class CanColumns {
 public:
  /// Why it cannot be used, if so.
  Error bind(const TraceOptions& options, InputBuilder& builder) {
    key_ = field_named(options.key_column);
    bool uses_ids = key_ == Field::id;
    std::vector<std::size_t> others;
    for (std::size_t index = 0; index < builder.signals().size(); ++index) {
      const std::optional<Field> field = field_named(builder.signals().name(index));
      if (field) fields_.emplace_back(*field, index);
      if (field && options.missing == Missing::hold) builder.hold(index, true);
      if (!field) others.push_back(index);
      uses_ids |= field == Field::id || field == Field::extended;
    }
    if (options.dbc.empty() && !others.empty())
      return no_column(builder.signals()[others.front()], field_names,
                       "correct the name, or give its DBC file with TraceOptions::dbc");
    if (Error problem = dbc_.bind(options, others, builder); problem.code != Errc::none)
      return problem;
    names_ = {dbc_, uses_ids};
    if (options.key_column.empty() || key_ == Field::id || key_ == Field::channel) return {};
    return fail(Errc::bad_input,
                {"the frames of a CAN log cannot be told apart by ", shown(options.key_column),
                 "; give TraceOptions::key_column as id or channel"});
  }

  /// Finds the identifier of a frame that has a name in its place. Why that fails, if so.
  Error identify(CanFrame& frame) const { return names_.identify(frame); }

  /// About the last frame.
  [[nodiscard]] bool has_warning() const { return dbc_.has_warning(); }
  std::vector<std::string> take_warnings() { return dbc_.take_warnings(); }

  [[gnu::always_inline]] bool read(const CanFrame& frame, InputBuilder& builder) {
    if (key_ && !builder.set_key(key_ == Field::channel ? frame.channel : id_text(frame)))
      return false;
    for (const auto& [field, index] : fields_) {
      if (!read_field(field, index, frame, builder)) return false;
    }
    return frame.is_remote || frame.is_error || dbc_.read(frame, builder);
  }

 private:
  /// The bytes of the data count on from `data`.
  enum class Field : std::uint8_t { id, channel, length, extended, fd, remote, error, data };
  static constexpr std::string_view field_names[] = {
      "id", "channel", "length", "extended", "fd", "remote", "error", "data0", "data1"};

  static std::optional<Field> field_named(std::string_view name) {
    const auto byte = name.starts_with("data")
                          ? small_number(name.substr(4), 10, CanFrame::most_bytes - 1)
                          : std::nullopt;
    if (byte) return static_cast<Field>(static_cast<std::uint32_t>(Field::data) + *byte);
    const auto* const known = std::ranges::find(field_names, name);
    return known == std::end(field_names) ? std::nullopt
                                          : std::optional{static_cast<Field>(known - field_names)};
  }

  /// An error frame has none.
  std::string_view id_text(const CanFrame& frame) {
    id_text_ = frame.is_error ? "" : "0x";
    for (int shift = frame.is_extended ? 28 : 8; shift >= 0 && !frame.is_error; shift -= 4)
      id_text_ += "0123456789ABCDEF"[frame.id >> shift & 0xFU];
    return id_text_;
  }

  static bool read_field(Field field, std::size_t index, const CanFrame& frame,
                         InputBuilder& builder) {
    if (field == Field::channel) return builder.set_value(index, builder.decode(frame.channel));
    if (field >= Field::data) {
      const auto byte = static_cast<std::size_t>(field) - static_cast<std::size_t>(Field::data);
      return byte >= frame.bytes() || builder.set_number(index, frame.data[byte]);
    }
    if (field <= Field::length)
      return frame.is_error ||
             builder.set_number(index, field == Field::id ? frame.id : frame.length);
    const bool holds = field == Field::extended ? frame.is_extended
                       : field == Field::fd     ? frame.is_fd
                       : field == Field::remote ? frame.is_remote
                                                : frame.is_error;
    return builder.set_number(index, holds ? 1 : 0);
  }

  std::vector<std::pair<Field, std::size_t>> fields_;
  DbcColumns dbc_;
  MessageNames names_;
  std::optional<Field> key_;
  std::string id_text_;
};

}  // namespace timon::detail
