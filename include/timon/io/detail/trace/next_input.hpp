#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/input_builder.hpp"

namespace timon::detail {

/// The `next` of a reader. `read_row` finishes one row in `builder`, or yields false at the end and
/// after an error. Not every row is an input at once: it may be sorted, or skipped.
const TraceInput* next_input(TextBuffer& text, InputBuilder& builder,
                             std::predicate auto read_row) {
  for (bool at_end = false; !text.failed();) {
    if (const std::optional<bool> released = builder.release(at_end)) {
      if (!*released) text.fail_on_line(builder.input()->line, builder.problem());
    } else if (at_end) {
      if (!builder.check_awaited()) text.fail_on_line(builder.input()->line, builder.problem());
      if (!text.failed()) text.warn_of_all(builder.absences());
      break;
    } else if (at_end = !read_row(); at_end) {
      continue;
    }
    if (builder.has_nan_warning()) {
      const InputBuilder::NanWarning nan = builder.take_nan_warning();
      text.warn_on_line(nan.line, {nan.text});
    }
    if (builder.has_warning()) text.warn_on_line(builder.input()->line, {builder.take_warning()});
    if (builder.has_input() && !text.failed()) return builder.input();
  }
  return nullptr;
}

/// Counts the lines that a reader passes over. It tells of the first at once, as a verdict may end
/// the run, and of their number at the end.
class SkippedLines {
 public:
  /// `what` completes "the line ...".
  explicit SkippedLines(std::string_view what) : what_{what} {}

  void add(TextBuffer& text, std::string_view line) {
    if (count_++ == 0)
      text.warn({"the line ", shown(line), " ", what_, "; such lines are skipped"});
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Does nothing from the second call on.
  void conclude(TextBuffer& text) {
    if (count_ > 1 && !text.failed())
      text.warn_of_all({concat({digits(count_), " lines were skipped, as each ", what_})});
    count_ = lesser<std::uint64_t>(count_, 1);
  }

 private:
  std::string_view what_;
  std::uint64_t count_ = 0;
};

}  // namespace timon::detail
