#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/log/stamp_finder.hpp"
#include "timon/io/detail/trace/next_input.hpp"

namespace timon::detail {

/// Reads a stamp and a message from each line. The first stamp settles the shape of all, so a line
/// of a longer message is not taken for a new one because it starts with some other number or date.
class LogReader {
 public:
  LogReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options, Missing::assume_false},
        stamps_{options.time_format},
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
  using Logger = LeadingStamp::Logger;

  bool read_line() {
    while (text_.has(0)) {
      const std::size_t length = text_.line_length();
      if (shape_ == Shape::none && !stamps_.has_format()) look_ahead(length);
      const std::string_view line = text_.view(0, length);
      const LeadingStamp stamp = stamps_.find(line);
      if (text_.failed() || (stamp.is_found() && !is_like_first(stamp) && !check_form(stamp)))
        return false;
      const bool is_stamped = stamp.is_found() && is_like_first(stamp);
      if (is_stamped && !read_cells(stamp, stamps_.line().data() == line.data()))
        return text_.fail(builder_.problem());
      if (!is_stamped && !trim_blanks(stamps_.line()).empty()) skipped_.add(text_, stamps_.line());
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

  /// If the current line, of this `length`, has a stamp whose end may be the start of its message,
  /// as in `10:00:00 WET floor`, the next stamp decides.
  [[gnu::cold]] void look_ahead(std::size_t length) {
    constexpr std::size_t most_bytes = 1 << 16U;
    const LeadingStamp first = stamps_.find(text_.view(0, length));
    if (!first.is_date() || !StampEnding::is_in_doubt(first.date)) return;
    for (std::size_t end = length; end < length + most_bytes && text_.has(end + 1);) {
      const std::size_t start = end + 1;
      end = text_.find('\n', start);
      const LeadingStamp next = stamps_.find(text_.view(start, end));
      if (next.is_date() && next.logger == first.logger &&
          (next.date.month != 0) == (first.date.month != 0))
        return stamps_.compare_with(next);
    }
  }

  [[nodiscard]] bool is_like_first(const LeadingStamp& stamp) const {
    return stamp.shape == shape_ && stamp.logger == logger_;
  }

  /// For a stamp of another form than so far. False if the first has two readings, or if this one
  /// may be the form that was meant.
  [[gnu::cold]] bool check_form(const LeadingStamp& stamp) {
    if (shape_ == Shape::none) return settle(stamp);
    return !rivals_first(stamp) ||
           text_.refuse({"both ", shown(stamp.text), " and the earlier ", shown(first_),
                         " could be stamps; say which with TraceOptions::pattern or "
                         "TraceOptions::time_format"});
  }

  /// Whether skipping the lines with such a stamp could lose the log itself.
  [[nodiscard]] bool rivals_first(const LeadingStamp& stamp) const {
    if (shape_ <= Shape::whole_number) return stamp.shape > shape_;
    if (has_loose_year_ && stamp.shape == Shape::day_of_year) return true;
    if (stamp.shape <= Shape::whole_number) return false;
    // A logger has changed its clock, or the lines so far were a library's or a shell's.
    return (stamp.logger == logger_ && logger_ != Logger::any) ||
           (had_only_prefixed_stamps_ && !stamp.has_prefix);
  }

  bool settle(const LeadingStamp& stamp) {
    if (!stamps_.has_format() && stamp.may_go_on())
      return text_.refuse({"what follows the stamp ", shown(stamp.text),
                           " may be a part of it; say where it ends with "
                           "TraceOptions::time_format, as in '%T', '%T:%f' or '%I:%M:%S %p'"});
    if (!stamps_.has_format() && stamp.precedes_date())
      text_.warn({"the date after the stamp ", shown(stamp.text),
                  " is read as a part of the message; if days may pass between lines, describe "
                  "both with TraceOptions::time_format"});
    shape_ = stamp.shape;
    logger_ = stamp.logger;
    has_loose_year_ = stamp.date.has_loose_year;
    first_ = stamp.text;
    first_word_as_zone_ = WrittenZone::at(after_spaces(stamp.after())).text;
    stamps_.settle(stamp);
    const bool is_kernels = stamp.text.size() - stamp.text.find('.') == 7;
    if (shape_ == Shape::seconds)
      builder_.declare_unit(one_second, !is_kernels && logger_ == Logger::any);
    if (shape_ == Shape::milliseconds) builder_.declare_unit(*seconds_in_unit("ms"));
    return true;
  }

  /// A zone that is left in the message does no harm until it changes. Then this warns once.
  void check_word_as_zone(const LeadingStamp& stamp) {
    const WrittenZone zone = WrittenZone::at(after_spaces(stamp.after()));
    const ZoneEvidence least =
        first_word_as_zone_.empty() ? ZoneEvidence::likely : ZoneEvidence::weak;
    if (zone.evidence < least || zone.text == first_word_as_zone_ ||
        std::exchange(has_warned_of_zone_, true))
      return;
    text_.warn({shown(zone.text),
                " is read as a part of the message; if it is the zone of the stamp, describe that "
                "with %z in TraceOptions::time_format"});
  }

  /// The text of `stamp` `is_buffered` unless it is from a copy of the line.
  bool read_cells(const LeadingStamp& stamp, bool is_buffered) {
    if (stamp.is_date() && !stamp.date.zone.is_found()) check_word_as_zone(stamp);
    had_only_prefixed_stamps_ &= stamp.has_prefix;
    builder_.begin(text_.line());
    return (stamp.is_date() ? builder_.set_stamp(stamp.date, stamp.text)
            : is_buffered   ? builder_.set_buffered_stamp(stamp.text)
                            : builder_.set_stamp(stamp.text)) &&
           builder_.set_cell(message_, trim_blanks(builder_.decode(message_of(stamp)))) &&
           builder_.finish(true);
  }

  /// Valid until the next call.
  std::string_view message_of(const LeadingStamp& stamp) {
    if (stamp.level.empty()) return stamp.rest;
    return joined_.assign(trim(stamp.level)).append(" ").append(after_spaces(stamp.rest));
  }

  TextBuffer text_;
  InputBuilder builder_;
  StampFinder stamps_;
  ColumnUse message_;
  std::string joined_;
  SkippedLines skipped_{"has no stamp"};
  bool has_warned_of_zone_ = false;
  bool had_only_prefixed_stamps_ = true;
  // Of the first stamp.
  Shape shape_ = Shape::none;
  Logger logger_ = Logger::any;
  bool has_loose_year_ = false;
  std::string first_;
  std::string first_word_as_zone_;  // The start of its message, if that looks like a zone.
};

}  // namespace timon::detail
