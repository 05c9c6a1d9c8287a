#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/log/leading_stamp.hpp"
#include "timon/io/detail/trace/next_input.hpp"

namespace timon::detail {

/// Reads a stamp and a message from each line. The first stamp settles the shape of all, so a line
/// of a longer message is not taken for a new one because it starts with some other number or date.
class LogReader {
 public:
  LogReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options, Missing::assume_false},
        format_{options.time_format},
        message_{.is_key = !options.key_column.empty(),
                 .signal = builder_.signals().find("message")} {
    constexpr std::string_view columns[] = {"message"};
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    for (const TableSignal& signal : builder_.signals().table().signals()) {
      if (signal.name != columns[0])
        text_.fail(
            no_column(signal, columns,
                      "test a line of a text log with contains(message, \"text\"), or take columns "
                      "from it with TraceOptions::pattern or TraceOptions::columns"));
    }
    if (message_.is_key && options.key_column != columns[0])
      text_.refuse({"a text log has no column ", shown(options.key_column),
                    "; take one from its lines with TraceOptions::pattern"});
  }

  const TraceInput* next() {
    return next_input(text_, builder_, [this] { return read_line(); });
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  using Shape = LeadingStamp::Shape;

  bool read_line() {
    while (text_.has(0)) {
      const std::size_t length = text_.line_length();
      const std::string_view line = text_.view(0, length);
      const LeadingStamp stamp = LeadingStamp::of(line, format_);
      if (text_.failed() || (stamp.shape != shape_ && !settle(stamp))) return false;
      const bool is_stamped = stamp.shape == shape_ && shape_ != Shape::none;
      if (is_stamped && !read_cells(stamp)) return text_.fail(builder_.problem());
      if (!is_stamped && !trim_blanks(line).empty()) skipped_.add(text_, line);
      text_.skip_line(length);
      if (is_stamped) return true;
    }
    if (shape_ == Shape::none && skipped_.count() != 0)
      text_.fail_on_line(1, {Errc::bad_input,
                             "no line starts with a stamp; describe theirs with "
                             "TraceOptions::time_format, or the lines with TraceOptions::pattern"});
    skipped_.conclude(text_);
    return false;
  }

  /// For a stamp of another shape than so far. False if the first has two readings, or may have
  /// been none at all.
  [[gnu::cold]] bool settle(const LeadingStamp& stamp) {
    if (shape_ == Shape::none) {
      if (format_.empty() && stamp.may_go_on())
        return text_.refuse({"what follows the stamp ", shown(stamp.text),
                             " may be a part of it; say where it ends with "
                             "TraceOptions::time_format, as in '%T', '%T:%f' or '%I:%M:%S %p'"});
      shape_ = stamp.shape;
      first_ = stamp.text;
      const bool is_kernels = stamp.text.size() - stamp.text.find('.') == 7;
      if (shape_ == Shape::seconds) builder_.declare_unit(one_second, !is_kernels);
      if (shape_ == Shape::milliseconds) builder_.declare_unit(*seconds_in_unit("ms"));
    }
    return shape_ > Shape::whole_number || stamp.shape <= shape_ ||
           text_.refuse({"both ", shown(stamp.text), " and the earlier ", shown(first_),
                         " could be stamps; say which with TraceOptions::pattern or "
                         "TraceOptions::time_format"});
  }

  bool read_cells(const LeadingStamp& stamp) {
    builder_.begin(text_.line());
    return (stamp.is_date() ? builder_.set_stamp(stamp.date, stamp.text)
                            : builder_.set_buffered_stamp(stamp.text)) &&
           builder_.set_cell(message_, trim_blanks(builder_.decode(stamp.rest))) &&
           builder_.finish(true);
  }

  TextBuffer text_;
  InputBuilder builder_;
  std::string format_;
  ColumnUse message_;
  Shape shape_ = Shape::none;
  std::string first_;
  SkippedLines skipped_{"has no stamp"};
};

}  // namespace timon::detail
