#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/io/detail/can/asc_clock.hpp"
#include "timon/io/detail/can/can_frame.hpp"
#include "timon/io/detail/text/line_words.hpp"

namespace timon::detail {

/// The lines of Vector's ASC format:
///
///     base hex  timestamps absolute
///     0.010 1 1B4x Rx d 2 10 00
///     0.020 CANFD 1 Rx 1B4 Name 1 0 9 12 10 00 ...
class AscLines {
 public:
  static constexpr std::string_view example = "0.010 1 1B4 Rx d 2 10 00";

  CanLine read(std::string_view line, CanFrame& frame) {
    LineWords words{line};
    const std::string_view first = words.next();
    if (first.empty() || !is_digit(first[0])) return read_heading(first, words);
    frame.stamp = first;
    frame.channel = words.next();
    const bool is_start = frame.channel == "Start" && spells(words.next(), {"of", "der"});
    frame.is_untimed = !clock_.place(frame, is_start);
    if (frame.channel == "CANFD") return read_fd(words, frame);
    if (frame.channel.empty()) return CanLine::broken;
    return is_digit(frame.channel[0]) ? read_classic(words, frame) : CanLine::other;
  }

 private:
  CanLine read_heading(std::string_view first, LineWords& words) {
    if (spells(first, {"date"})) clock_.read_heading(true, words);
    if (spells(first, {"begin"}) && spells(words.next(), {"triggerblock"}))
      clock_.read_heading(false, words);
    if (first.empty() || first.starts_with("//") ||
        spells(first, {"date", "internal", "no", "begin", "end"}))
      return CanLine::other;
    if (!spells(first, {"base"})) return CanLine::foreign;
    const std::string_view base = words.next();
    base_ = spells(base, {"dec"}) ? 10 : 16;
    words.next();
    clock_.set_relative(spells(words.next(), {"relative"}));
    return spells(base, {"hex", "dec"}) ? CanLine::other : CanLine::broken;
  }

  static bool is_error(std::string_view word) { return spells(word, {"errorframe"}); }
  static bool is_direction(std::string_view word) { return spells(word, {"rx", "tx"}); }

  static bool read_id(std::string_view word, std::uint32_t base, CanFrame& frame) {
    const bool is_marked = word.ends_with('x') || word.ends_with('X');
    const auto id =
        small_number(word.substr(0, word.size() - (is_marked ? 1 : 0)), base, most_extended_id);
    frame.id = id.value_or(0);
    frame.is_extended = is_marked || frame.id > most_standard_id;
    return id.has_value();
  }

  bool read_data(LineWords& words, std::size_t length, CanFrame& frame) const {
    for (frame.length = 0; frame.length < length; ++frame.length) {
      const auto byte = small_number(words.next(), base_, 0xFF);
      if (!byte) return false;
      frame.data[frame.length] = static_cast<std::uint8_t>(*byte);
    }
    return true;
  }

  /// For a word that stands where the identifier does, and has been tried as one.
  static void note_name(std::string_view word, bool is_id, CanFrame& frame) {
    if (!is_id) frame.name = word;
    if (is_id && !is_digit(word[0])) frame.id_or_name = word;
  }

  /// After a `size` above 8. That is the length code of a classic frame of eight bytes or of an FD
  /// frame, or the length of an FD frame in either base. The bytes that follow tell which.
  bool read_long_data(LineWords& words, std::string_view size, CanFrame& frame) const {
    constexpr std::size_t fd_lengths[] = {12, 16, 20, 24, 32, 48, 64};
    frame.length = 0;
    while (const auto byte = small_number(LineWords{words}.next(), base_, 0xFF)) {
      if (frame.length == CanFrame::most_bytes) return false;
      frame.data[frame.length++] = static_cast<std::uint8_t>(*byte);
      words.next();
    }
    frame.is_fd = frame.length > 8;
    const auto hex = small_number(size, 16, 0xFF);
    const auto decimal = small_number(size, 10, 0xFF);
    const std::uint32_t code = (base_ == 10 && decimal ? decimal : hex).value_or(0);
    const bool is_code = code > 8 && code <= 15;
    return (is_code && (frame.length == 8 || frame.length == fd_lengths[code - 9])) ||
           frame.length == hex || frame.length == decimal;
  }

  /// A request to send, `TxRq`, was not on the bus.
  CanLine read_classic(LineWords& words, CanFrame& frame) const {
    const std::string_view id = words.next();
    frame.is_error = is_error(id);
    if (frame.is_error) return CanLine::frame;
    const std::string_view direction = words.next();
    const bool has_id = read_id(id, base_, frame);
    if (!is_direction(direction))
      return (has_id || id.empty()) && direction != "TxRq" ? CanLine::broken : CanLine::other;
    const std::string_view kind = words.next();
    const std::string_view size = words.next();
    const auto code = small_number(size, 16, 0xFF);
    frame.is_remote = kind == "r";
    frame.length = lesser<std::size_t>(code.value_or(0), 8);
    if (!frame.is_remote &&
        (kind != "d" || !code ||
         !(*code > 8 ? read_long_data(words, size, frame) : read_data(words, *code, frame))))
      return CanLine::broken;
    // With a name in its place, the identifier may follow, as in `ID = 436x`.
    const std::size_t late =
        has_id && is_digit(id[0]) ? std::string_view::npos : words.rest().find("ID = ");
    if (late != std::string_view::npos)
      return read_id(LineWords{words.rest().substr(late + 5)}.next(), 10, frame) ? CanLine::frame
                                                                                 : CanLine::broken;
    note_name(id, has_id, frame);
    return CanLine::frame;
  }

  /// Classic frames on an FD channel have this form too. Flags after the data tell them apart.
  CanLine read_fd(LineWords& words, CanFrame& frame) const {
    constexpr std::uint32_t remote_flag = 0x10;
    constexpr std::uint32_t fd_flag = 0x1000;
    frame.channel = words.next();
    const std::string_view direction = words.next();
    const std::string_view id = words.next();
    frame.is_error = is_error(id);
    if (frame.is_error || direction == "TxRq")
      return frame.is_error ? CanLine::frame : CanLine::other;
    const bool has_id = read_id(id, base_, frame);
    const std::string_view name_or_switch = words.next();
    const bool has_name = name_or_switch != "0" && name_or_switch != "1";
    if (!is_direction(direction) || (has_name && !has_id)) return CanLine::broken;
    if (has_name) words.next();
    if (!has_name) note_name(id, has_id, frame);
    words.next();  // The error state.
    const auto code = small_number(words.next(), 16, 0x15);
    const auto length = small_number(words.next(), 10, CanFrame::most_bytes);
    if (!code || !length || !read_data(words, *length, frame)) return CanLine::broken;
    words.next();  // The duration,
    words.next();  // and the number of bits.
    const std::uint32_t flags = small_number(words.next(), 16, ~0U).value_or(fd_flag);
    frame.is_fd = (flags & fd_flag) != 0 || *length > 8;
    frame.is_remote = (flags & remote_flag) != 0;
    if (frame.is_remote) frame.length = lesser<std::size_t>(*code, 8);
    return CanLine::frame;
  }

  std::uint32_t base_ = 16;
  AscClock clock_;
};

}  // namespace timon::detail
