#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/log/leading_stamp.hpp"
#include "timon/io/detail/log/terminal_line.hpp"
#include "timon/io/detail/text/line_words.hpp"

namespace timon::detail {

/// Finds the stamp of a line of a text log: at its start, after the level that some loggers write
/// first, or after a shell's prompt.
class StampFinder {
 public:
  /// `format` is as for a `DateScanner`, or empty.
  explicit StampFinder(std::string format) : format_{std::move(format)} {}

  [[nodiscard]] bool has_format() const { return !format_.empty(); }

  /// The first stamp is taken to have a zone or a year at its end only if `second` has.
  void compare_with(const LeadingStamp& second) { ending_ = StampEnding::shared_with(second.date); }

  /// Later stamps are taken to end as `first` does.
  void settle(const LeadingStamp& first) { ending_ = StampEnding::like(first.date); }

  /// The views of the result are valid as long as `line` is, and until the next call.
  LeadingStamp find(std::string_view line) {
    const bool has_codes = TerminalLine::has_codes(line);
    line_ = has_codes ? terminal_.plain(line) : line;
    LeadingStamp stamp = at_start(line_);
    if (!stamp.is_found()) [[unlikely]] {
      if (has_codes && terminal_.restart() != 0)
        stamp = at_start(line_.substr(terminal_.restart()));
      if (!stamp.is_found()) stamp = after_prompt(line_);
      stamp.has_prefix = true;
    }
    // A format says which stamps count, whoever wrote them.
    if (has_format()) stamp.logger = Logger::any;
    return stamp;
  }

  /// That of the last `find`, without a terminal's codes.
  [[nodiscard]] std::string_view line() const { return line_; }

 private:
  using Shape = LeadingStamp::Shape;
  using Logger = LeadingStamp::Logger;

  static constexpr std::size_t npos = std::string_view::npos;
  static constexpr std::size_t longest_prefix = 120;

  static bool starts_with_one_of(std::string_view text, std::string_view signs) {
    return !text.empty() && signs.find(text[0]) != npos;
  }

  /// A byte-order mark, as in logs that were joined, and syslog's priority and version, as in
  /// `<34>1 `.
  static std::string_view after_preamble(std::string_view line) {
    if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    const std::size_t priority = line.starts_with('<') ? digits_at(line, 1) : 0;
    if (priority == 0 || !line.substr(priority + 1).starts_with('>')) return line;
    line.remove_prefix(priority + 2);
    return line.substr(line.starts_with("1 ") ? 2 : 0);
  }

  [[nodiscard]] LeadingStamp at_start(std::string_view line) const {
    line = after_preamble(line);
    LeadingStamp stamp = bare(line);
    if (!stamp.is_found()) stamp = of_logger(line);
    if (stamp.rest.starts_with(':')) stamp.rest.remove_prefix(1);
    return stamp;
  }

  [[nodiscard, gnu::noinline]] LeadingStamp of_logger(std::string_view line) const {
    for (const auto form : {&StampFinder::of_esp_idf, &StampFinder::of_ros, &StampFinder::of_glog,
                            &StampFinder::of_dmesg, &StampFinder::of_logcat}) {
      if (const LeadingStamp stamp = (this->*form)(line); stamp.is_found()) return stamp;
    }
    return {};
  }

  /// The user's format if there is one, and otherwise `format`, or else any usual date.
  [[nodiscard]] LeadingStamp date(std::string_view text, std::string_view format = {}) const {
    if (has_format()) format = format_;
    return LeadingStamp::of_date(text, format.empty() ? UsualDate::in_log(text, ending_)
                                                      : DateScanner::formatted(text, format));
  }

  /// A number or a date, perhaps in brackets.
  [[nodiscard]] LeadingStamp bare(std::string_view line) const {
    const bool in_brackets = line.starts_with('[') && !format_.starts_with('[');
    const std::string_view inside = in_brackets ? after_spaces(line.substr(1)) : line;
    LeadingStamp stamp =
        has_format() ? LeadingStamp{} : LeadingStamp::of_number(after_spaces(inside), in_brackets);
    // `dmesg -d` adds the time since the last line: `[    1.500000 <    0.250000>]`.
    if (stamp.shape == Shape::seconds && stamp.rest.starts_with(" <"))
      stamp.rest.remove_prefix(lesser(stamp.rest.find(']'), stamp.rest.size()));
    if (!stamp.is_found() || (in_brackets && !stamp.rest.starts_with(']'))) stamp = date(inside);
    if (in_brackets && stamp.rest.starts_with(']')) stamp.rest.remove_prefix(1);
    return stamp;
  }

  static LeadingStamp with_level(LeadingStamp stamp, std::string_view level, Logger logger) {
    stamp.level = level;
    stamp.logger = logger;
    stamp.has_prefix = true;
    return stamp;
  }

  /// `I (1234) tag:`, or with the system's time, `I (10:00:01.234)` or `I (26-02-02 10:00:01.234)`.
  [[nodiscard]] LeadingStamp of_esp_idf(std::string_view line) const {
    line = after_spaces(line);
    if (!starts_with_one_of(line, "EWIDV") || !line.substr(1).starts_with(" (")) return {};
    const std::string_view inside = line.substr(3);
    const std::size_t digits = digits_at(inside, 0);
    const std::string_view after = inside.substr(digits);
    const bool is_count = digits != 0 && after.starts_with(')') && !has_format();
    LeadingStamp stamp =
        is_count ? LeadingStamp{Shape::milliseconds, inside.substr(0, digits), {}, after}
                 : date(inside, digits == 2 && after.starts_with('-') ? "%y-%m-%d %T" : "");
    if (!stamp.rest.starts_with(')')) return {};
    stamp.rest.remove_prefix(1);
    stamp.logger = Logger::esp_idf;
    stamp.has_prefix = !is_count;
    return stamp;
  }

  /// `[INFO] [1700000000.5] [node]:`, perhaps after tags such as the `[node-1]` of a launch file.
  [[nodiscard]] LeadingStamp of_ros(std::string_view line) const {
    std::string_view rest = line;
    for (bool is_level = false; !is_level;) {
      const std::size_t end = rest.starts_with('[') ? rest.find(']') : npos;
      if (end == npos) return {};
      is_level = spells(trim(rest.substr(1, end - 1)), {"trace", "debug", "info", "notice", "warn",
                                                        "warning", "error", "critical", "fatal"});
      rest = after_spaces(rest.substr(end + 1));
    }
    LeadingStamp stamp = ros_seconds(rest);
    if (!stamp.is_found()) stamp = bare(rest);
    if (stamp.shape < Shape::seconds) return {};
    return with_level(stamp, line.substr(0, line.size() - rest.size()), Logger::ros);
  }

  /// ROS 1 may call them `[WallTime: 1700000000.5]`. It adds simulated time once it has any, as in
  /// `[1700000000.5, 12.25]`, so only the wall clock is on every line.
  [[nodiscard]] LeadingStamp ros_seconds(std::string_view text) const {
    if (has_format() || !text.starts_with('[')) return {};
    constexpr std::string_view wall = "[WallTime: ";
    LeadingStamp stamp =
        LeadingStamp::of_number(text.substr(text.starts_with(wall) ? wall.size() : 1), true);
    const std::size_t end = stamp.rest.find_first_not_of(", .0123456789");
    if (stamp.shape != Shape::seconds || end == npos || stamp.rest[end] != ']' ||
        (end != 0 && stamp.rest[0] != ','))
      return {};
    stamp.rest.remove_prefix(end + 1);
    return stamp;
  }

  /// glog, klog and Abseil: `I0102 15:04:05.123456` or `I20260102 15:04:05.123456`. Until it is
  /// set up, Abseil writes the seconds since 1970, as in `I0000 00:00:1700000000.123456`.
  [[nodiscard]] LeadingStamp of_glog(std::string_view line) const {
    const std::size_t digits = starts_with_one_of(line, "IWEF") ? digits_at(line, 1) : 0;
    if (digits != 4 && digits != 8) return {};
    const std::string_view text = line.substr(1);
    constexpr std::string_view no_day = "0000 00:00:";
    const LeadingStamp stamp = text.starts_with(no_day) && !has_format()
                                   ? LeadingStamp::of_number(text.substr(no_day.size()), true)
                                   : date(text, digits == 4 ? "%m%d %T" : "%Y%m%d %T");
    return with_level(stamp, line.substr(0, 1), Logger::glog);
  }

  /// `dmesg -x` starts with the facility and the level: `kern  :info  : [    1.234000]`.
  [[nodiscard]] LeadingStamp of_dmesg(std::string_view line) const {
    const std::size_t first = line.substr(0, 10).find(':');
    const std::size_t second = first == npos ? npos : line.find(':', first + 1);
    if (second == npos || letters_at(line, 0) == 0 ||
        !spells(trim(line.substr(first + 1, second - first - 1)),
                {"emerg", "alert", "crit", "err", "warn", "notice", "info", "debug"}))
      return {};
    const LeadingStamp stamp = bare(after_spaces(line.substr(second + 1)));
    if (stamp.shape < Shape::seconds) return {};
    return with_level(stamp, line.substr(0, second + 1), Logger::any);
  }

  /// Android's `01-02 15:04:05.123`. It is known to have the month first only by what follows:
  /// `I/tag`, or two or three identifiers and `I tag`.
  [[nodiscard]] LeadingStamp of_logcat(std::string_view line) const {
    if (has_format() || digits_at(line, 0) != 2) return {};
    LeadingStamp stamp = date(line, "%m-%d %T");
    LineWords words{stamp.rest};
    std::string_view word = words.next();
    std::size_t numbers = 0;
    for (; !word.empty() && digits_at(word, 0) == word.size(); ++numbers) word = words.next();
    const bool has_level = starts_with_one_of(word, "VDIWEFA") &&
                           (numbers == 0 ? word.substr(1).starts_with('/') : word.size() == 1);
    return has_level && numbers != 1 ? with_level(stamp, {}, Logger::logcat) : LeadingStamp{};
  }

  /// The length of a prompt such as `uart:~$`, `[root@box ~]#`, `esp32>` or `box login:`, or 0.
  static std::size_t prompt_length(std::string_view line) {
    line = line.substr(0, longest_prefix);
    constexpr std::string_view login = "login:";
    const std::size_t sign = lesser(line.find_first_of("$#>"), line.find(login));
    if (sign == npos || line.starts_with(' ')) return 0;
    const std::string_view name = line.substr(0, sign);
    if (name.find_first_of("<\"\t") != npos || name.ends_with('-') ||
        std::ranges::count(name, ' ') > 2)
      return 0;
    return line[sign] == 'l' ? sign + login.size()
                             : lesser(line.find_first_not_of('>', sign + 1), line.size());
  }

  /// A console that has a shell prints a message wherever the cursor is.
  [[nodiscard]] LeadingStamp after_prompt(std::string_view line) const {
    const std::size_t length = prompt_length(line);
    if (length == 0) return {};
    const std::string_view prompt = line.substr(0, length);
    std::string_view rest = after_spaces(line.substr(length));
    while (length > 1 && rest.starts_with(prompt)) rest = after_spaces(rest.substr(length));
    const bool is_certain = prompt.find(":~") != npos || prompt.find('@') != npos;
    LeadingStamp stamp = at_start(rest);
    // A command may have been typed in part.
    if (!stamp.is_found() && is_certain && rest.find('[') != npos) {
      rest.remove_prefix(rest.find('['));
      stamp = at_start(rest);
    }
    // `#` alone also starts a comment, and `>` a quotation.
    const bool is_framed = rest.starts_with('[') || stamp.logger != Logger::any;
    const bool is_word = length > 2 && prompt.find(' ') == npos && is_letter(prompt[0]);
    const bool counts = prompt == "#" ? stamp.shape == Shape::seconds
                                      : is_framed || (stamp.is_date() && (is_certain || is_word));
    return counts && (stamp.shape >= Shape::seconds || is_certain) ? stamp : LeadingStamp{};
  }

  std::string format_;
  StampEnding ending_;
  TerminalLine terminal_;
  std::string_view line_;
};

}  // namespace timon::detail
