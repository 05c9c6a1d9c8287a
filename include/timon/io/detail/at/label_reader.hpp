#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/at/label_scanner.hpp"
#include "timon/io/detail/at/tuples.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/next_input.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/io/detail/trace/written_zone.hpp"

namespace timon::detail {

/// Reads inputs of the form `@stamp label label`.
template <LabelDialect dialect>
class LabelReader {
 public:
  LabelReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning}, builder_{options} {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    if (is_monpoly && !options.key_column.empty()) tuples_ = KeyedTuples::by(options.key_column);
    if (is_monpoly && !options.key_column.empty() && !tuples_)
      text_.refuse({"there is no column ", shown(options.key_column),
                    "; give TraceOptions::key_column as arg1 for the first argument, arg2 for the "
                    "second, and so on"});
    if (!options.key_column.empty() && !tuples_) needs_columns_ = "TraceOptions::key_column";
    if (const std::string_view name = builder_.signals().compared(); !name.empty()) {
      needs_columns_ = shown(computed_text(name).empty() ? name : computed_text(name));
    }
    // Otherwise that waits for an input, as an empty file may have been meant as any format.
    if (options.interactive && !needs_columns_.empty()) refuse_columns();
    interactive_ = options.interactive && !text_.failed();
  }

  const TraceInput* next() {
    if (text_.failed() && interactive_) {
      text_.recover();
      if (tuples_) tuples_->clear();
    }
    return next_input(text_, builder_, [this] { return read_input(); });
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  using Arguments = typename LabelScanner<dialect>::Arguments;

  /// An unquoted label, with its tuples if it is a predicate of MonPoly.
  struct Label {
    std::string_view text;
    std::size_t name_length = 0;
    bool has_data = false;  ///< Some tuple is not empty.
  };

  static constexpr bool is_monpoly = dialect == LabelDialect::monpoly;

  bool refuse_columns() {
    return text_.refuse(
        {needs_columns_,
         " needs columns, which a trace of '@' inputs lacks; use a CSV or JSON Lines trace"});
  }

  bool read_input() {
    if (is_monpoly && tuples_ && tuples_->has_more()) return give_next_key();
    if (!skip_to_input()) return false;
    if (!needs_columns_.empty()) return refuse_columns();
    builder_.begin(text_.line());
    return read_stamp() && read_labels() && !text_.failed();
  }

  /// The event of one key at the time point that was read. One without tuples is a time advance.
  bool give_next_key() {
    if (!tuples_->has_more()) return accepted(builder_.finish(true, true));
    if (tuples_->is_unread()) point_ = *builder_.input();
    builder_.begin(point_);
    const bool taken = tuples_->take_next([&](std::string_view key, std::string_view label) {
      return builder_.set_key(key) && builder_.add_label(label, true);
    });
    return (taken && builder_.finish(true)) || text_.fail_on_line(point_.line, builder_.problem());
  }

  bool add_tuples(const Label& label, bool may_be_stamp) {
    const std::string_view whole = builder_.decode(label.text);
    const std::string_view name = trim_blanks(whole.substr(0, whole.find('(')));
    const bool in_use = is_proposition(name);
    if (!in_use &&
        !(check_other_label(label.has_data ? whole : name, may_be_stamp, label.has_data) &&
          accepted(builder_.check_punctuation(name) && builder_.check_encoding(name))))
      return false;
    const bool all_have_keys =
        tuples_->add(name, whole.substr(lesser(whole.find('('), whole.size())));
    if (!all_have_keys && in_use)
      return text_.refuse(
          {shown(whole),
           " lacks the argument of TraceOptions::key_column; give it one for each key"});
    return !tuples_->is_full() || refuse_many_tuples();
  }

  [[gnu::cold]] bool refuse_many_tuples() {
    return text_.fail(
        {Errc::limit,
         "the tuples of one time point exceed the limit of 16 MB; is a stamp missing?"});
  }

  /// False if the trace ends first.
  bool skip_to_input() {
    if constexpr (!is_monpoly) return text_.skip_to_word(true);
    while (!is_terminated_ && !text_.failed() && text_.skip_to_word(true)) {
      if (*text_.data() != '>') return true;
      read_command();
    }
    return false;
  }

  /// A command to MonPoly itself, such as `> save_state file <`. It is no part of the trace, but
  /// MonPoly reads nothing after some.
  [[gnu::cold]] void read_command() {
    const std::size_t end = text_.command_end();
    const bool is_closed = text_.at(end) == '<';
    const std::string_view command = trim(text_.view(1, end));
    if (!is_closed) {
      text_.refuse({"the command ", shown(command), " lacks its closing '<'"});
      return;
    }
    const std::string_view name = command.substr(0, command.find_first_of(" \t\r\n\"({"));
    is_terminated_ = spells(name, {"terminate", "print_and_exit", "save_and_exit", "split_state"});
    if (!is_terminated_ &&
        !spells(name, {"print", "get_pos", "save_state", "set_slicer", "split_save"})) {
      text_.warn({shown(name), " is no command of MonPoly, so it is skipped"});
    }
    text_.skip_lines(end + 1);
  }

  bool read_stamp() {
    if (*text_.data() != '@') {
      return text_.refuse({shown(text_.view(0, text_.word_end(1))),
                           " has no stamp; write '@time label' on one line"});
    }
    text_.skip(1);
    text_.skip_blanks();
    Decimal plain;
    const char* const end = scan_number(text_.data(), '.', plain);
    if (end != nullptr && is_space(*end) && builder_.takes_plain_stamps()) {
      builder_.set_stamp(plain);
      text_.skip(static_cast<std::size_t>(end - text_.data()));
      return true;
    }
    const std::size_t length = text_.stamp_end();
    if (!builder_.set_stamp(text_.view(0, length))) return text_.fail(builder_.problem());
    text_.skip(length);
    return true;
  }

  bool read_labels() {
    bool has_label = false;
    bool spans_lines = is_monpoly;
    for (bool follows_stamp = true;; follows_stamp = false) {
      text_.skip_blanks();
      if (const char c = text_.at(0); is_line_end(c) || c == '#') {
        // Labels may follow on later lines, but a live source is never kept waiting for them.
        if (interactive_ || (has_label && !spans_lines) || !text_.skip_to_word(false)) break;
        spans_lines = follows_stamp = true;
      }
      if (const char c = *text_.data(); c == '@' || (is_monpoly && (c == ';' || c == '>'))) break;
      if (!(*text_.data() == '"' ? read_quoted_label() : read_label(follows_stamp))) return false;
      has_label = true;
    }
    if (is_monpoly && tuples_) return give_next_key();
    return accepted(builder_.finish(true, !has_label && !is_monpoly));
  }

  bool read_quoted_label() {
    unquoted_.clear();
    std::size_t end = 1;
    for (; text_.at(end) != '"'; ++end) {
      if (is_line_end(text_.at(end))) {
        return text_.refuse({"the label ", shown(text_.view(0, end)), " lacks its closing quote"});
      }
      if (text_.at(end) == '\\' && (text_.at(end + 1) == '"' || text_.at(end + 1) == '\\')) ++end;
      unquoted_ += text_.at(end);
    }
    if (is_monpoly && tuples_)
      return text_.refuse({"the label ", shown(unquoted_),
                           " is in quotes, so it has no argument for TraceOptions::key_column"});
    if (!builder_.add_label(builder_.decode(unquoted_), true))
      return text_.fail(builder_.problem());
    text_.skip(end + 1);
    return true;
  }

  bool read_label(bool may_be_stamp) {
    const std::size_t name_end = text_.word_end(0);
    const Arguments arguments = text_.arguments_after(name_end);
    if (!arguments.closed) return refuse_open_tuple(arguments);
    if (is_monpoly && name_end != 0 && !interactive_ && text_.tuple_follows(arguments.end))
      return read_lines_of_tuples(name_end, arguments, may_be_stamp);
    if (!add_label({text_.view(0, arguments.end), name_end, arguments.has_data}, may_be_stamp))
      return false;
    text_.skip(arguments.end);
    return true;
  }

  /// A predicate whose tuples go on after its line is read as if they all stood on that line.
  bool read_lines_of_tuples(std::size_t name_end, Arguments arguments, bool may_be_stamp) {
    std::string joined;
    bool has_data = false;
    for (;;) {
      joined.append(text_.view(0, arguments.end));
      has_data |= arguments.has_data;
      text_.skip(arguments.end);
      if (joined.size() > KeyedTuples::max_bytes) return refuse_many_tuples();
      if (!text_.tuple_follows(0)) return add_label({joined, name_end, has_data}, may_be_stamp);
      text_.skip_to_word(false);
      arguments = text_.arguments_after(0);
      if (!arguments.closed) return refuse_open_tuple(arguments);
    }
  }

  [[gnu::cold]] bool refuse_open_tuple(const Arguments& arguments) {
    return text_.refuse({shown(text_.view(0, arguments.end)), " lacks its closing parenthesis"});
  }

  bool add_label(const Label& written, bool may_be_stamp) {
    if (is_monpoly && tuples_ && written.name_length != 0) return add_tuples(written, may_be_stamp);
    std::string_view label = builder_.decode(written.text.substr(0, written.name_length));
    if (written.has_data) {
      const bool in_use = is_proposition(label);
      label = builder_.decode(written.text);
      if (in_use && !is_proposition(label)) {
        return text_.fail(
            fail(Errc::unsupported, {shown(label),
                                     " carries data, but propositions "
                                     "have none; remove the arguments, or keep a monitor for each "
                                     "value with TraceOptions::key_column arg1"}));
      }
    }
    const std::size_t bit = builder_.signals().bit_of(label);
    if (bit == NameIndex::absent)
      return add_other_label(trim_blanks(label), may_be_stamp, written.has_data);
    builder_.valuation().set_label(bit);
    return true;
  }

  /// Punctuation is meant among the arguments, but not in the name before them.
  bool add_other_label(std::string_view label, bool may_be_stamp, bool has_data) {
    return check_other_label(label, may_be_stamp, has_data) &&
           accepted((!has_data || builder_.check_punctuation(label.substr(0, label.find('(')))) &&
                    builder_.add_label(label, has_data));
  }

  /// Refuses what is more likely a slip than a label that the property does not use.
  bool check_other_label(std::string_view label, bool may_be_stamp, bool has_data) {
    if (may_be_stamp && builder_.input()->is_date && !builder_.input()->zone && names_zone(label)) {
      return text_.refuse({shown(label),
                           " looks like a time zone; write its offset right after the time, as in "
                           "12:00:00+02:00, or put this label in quotes"});
    }
    if (label.empty() || label.starts_with('(')) {
      return text_.refuse({"a name is missing before ", shown(text_.view(0, 1))});
    }
    if (may_be_stamp && resembles_stamp(label)) {
      return text_.refuse({shown(label),
                           " looks like a stamp or a part of one; start each input "
                           "with '@' and a stamp without spaces, or put this label in quotes"});
    }
    if (!is_monpoly && label.find('(') != std::string_view::npos) {
      return text_.refuse({"the label ", shown(label),
                           " has parentheses; use MonpolyReader, "
                           "or put the label in quotes"});
    }
    if (!has_data && label.find('#') != std::string_view::npos) {
      return text_.refuse({"the label ", shown(label),
                           " holds a '#'; put a space before a "
                           "comment, or put the label in quotes"});
    }
    if (resembles_comment(label)) {
      return text_.refuse(
          {shown(label), " looks like a comment; start one with ' #', or put the label in quotes"});
    }
    return true;
  }

  /// The words of a comment in another style would count as propositions.
  static bool resembles_comment(std::string_view label) {
    return label.starts_with('%') || label.starts_with("--") || label.starts_with(';') ||
           label.ends_with(';') || label.starts_with("//") || label.ends_with("//") ||
           label.starts_with("/*");
  }

  [[nodiscard]] bool resembles_stamp(std::string_view label) const {
    if (builder_.input()->is_date && spells(label, {"am", "pm", "a.m.", "p.m.", "utc", "gmt"}))
      return true;
    return spells(label, {"ns", "us", "ms"}) ||
           (label.find_first_not_of("0123456789+-.,:[]TZ") == std::string_view::npos &&
            label.find_first_of("0123456789") != std::string_view::npos && !is_letter(label[0]));
  }

  [[nodiscard]] bool is_proposition(std::string_view label) const {
    return builder_.signals().bit_of(label) != NameIndex::absent;
  }

  bool accepted(bool by_builder) { return by_builder || text_.fail(builder_.problem()); }

  LabelScanner<dialect> text_;
  InputBuilder builder_;
  std::string unquoted_;
  std::string needs_columns_;  // What does, if anything.
  std::optional<KeyedTuples> tuples_;
  TraceInput point_;  // The stamp and line of those.
  bool interactive_ = false;
  bool is_terminated_ = false;
};

}  // namespace timon::detail
