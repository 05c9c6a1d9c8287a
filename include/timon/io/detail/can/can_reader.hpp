#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/can/can_columns.hpp"
#include "timon/io/detail/trace/next_input.hpp"

namespace timon::detail {

/// The syntax of one kind of CAN log.
template <class Lines>
concept CanSyntax = requires(Lines& lines, std::string_view line, CanFrame& frame) {
  { lines.read(line, frame) } -> std::same_as<CanLine>;
  { Lines::example } -> std::convertible_to<std::string_view>;
};

/// Reads one event from each frame. Frames differ in length, so a comparison on a byte that one
/// lacks is false.
template <CanSyntax Lines>
class CanReader {
 public:
  CanReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options, Missing::assume_false} {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    text_.fail_outside(columns_.bind(options, builder_));
    builder_.declare_unit(one_second);
  }

  const TraceInput* next() {
    return next_input(text_, builder_, [this] { return read_line(); });
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  bool read_line() {
    while (text_.has(0)) {
      const std::size_t length = text_.line_length();
      const std::string_view line = text_.view(0, length);
      frame_.clear();
      const CanLine kind = lines_.read(line, frame_);
      if (!frame_.remark.empty()) tell_remark();
      if (text_.failed() || (kind == CanLine::frame && !read_frame())) return false;
      if (kind == CanLine::broken)
        return text_.refuse(
            {shown(line), " is no CAN or CAN FD frame; write it like '", Lines::example, "'"});
      if (kind == CanLine::foreign) skipped_.add(text_, line);
      text_.skip_line(length);
      has_frames_ |= kind == CanLine::frame;
      if (kind == CanLine::frame) return true;
    }
    if (!has_frames_ && skipped_.count() != 0)
      text_.fail_on_line(
          1, fail(Errc::bad_input, {"no line is a CAN frame, such as '", Lines::example, "'"}));
    skipped_.conclude(text_);
    return false;
  }

  bool read_frame() {
    if (frame_.stamp.empty() && builder_.needs_stamps())
      return text_.refuse(
          {"the frame has no stamp; record with candump -L, or do without stamps with "
           "TraceOptions::count_rows"});
    if ((!frame_.name.empty() || !frame_.id_or_name.empty()) && !identify()) return false;
    builder_.begin(text_.line());
    if ((!frame_.stamp.empty() && !builder_.set_buffered_stamp(frame_.stamp)) ||
        !columns_.read(frame_, builder_) || !builder_.finish(true))
      return text_.fail(builder_.problem());
    if (columns_.has_warning()) {
      for (const std::string& warning : columns_.take_warnings()) text_.warn({warning});
    }
    return true;
  }

  /// Remarks are about stamps, so they do not matter if rows are counted.
  void tell_remark() {
    if (!builder_.needs_stamps()) return;
    if (frame_.is_untimed) text_.refuse({frame_.remark});
    if (!frame_.is_untimed) text_.warn({frame_.remark});
  }

  bool identify() {
    const std::uint32_t as_number = frame_.flagged_id();
    if (const Error problem = columns_.identify(frame_); problem.code != Errc::none)
      return text_.fail(problem);
    if (!frame_.id_or_name.empty() && frame_.flagged_id() != as_number &&
        !std::exchange(has_told_name_, true))
      text_.warn({shown(frame_.id_or_name),
                  " is read as the name of a message, not as a hexadecimal identifier"});
    return true;
  }

  TextBuffer text_;
  InputBuilder builder_;
  Lines lines_;
  CanColumns columns_;
  CanFrame frame_;
  SkippedLines skipped_{"is no frame"};
  bool has_frames_ = false;
  bool has_told_name_ = false;
};

}  // namespace timon::detail
