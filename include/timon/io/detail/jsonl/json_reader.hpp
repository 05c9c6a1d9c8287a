#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/jsonl/json_array.hpp"
#include "timon/io/detail/jsonl/json_fields.hpp"
#include "timon/io/detail/jsonl/json_layout.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/next_input.hpp"
#include "timon/io/detail/trace/time_column.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Reads one event from each object, on a line of its own or in one array. The first settles which
/// key is the time.
class ObjectReader {
 public:
  ObjectReader(ByteSource source, TraceOptions options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options},
        time_key_{std::move(options.time_column)},
        instance_key_{std::move(options.key_column)},
        hex_keys_{std::move(options.hex_columns)},
        last_object_of_(signals().size()) {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    for (std::size_t i = 0; i < signals().size(); ++i) {
      fields_.expose(signals().name(i));
      if (signals().name(i).find_first_of(arithmetic_signs) != std::string_view::npos)
        suspects_.push_back(i);
    }
    fields_.expose(time_key_);
    fields_.expose(instance_key_);
  }

  const TraceInput* next() {
    return tries_layout_ && read_plain_line() ? builder_.input() : next_slowly();
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  using Kind = JsonFields::Value::Kind;

  [[nodiscard]] const TraceSignals& signals() const { return builder_.signals(); }

  [[nodiscard]] ColumnUse use_of(std::string_view name) const {
    return {name == time_key_ && builder_.needs_stamps(),
            !instance_key_.empty() && name == instance_key_, is_event_column(name, signals()),
            signals().find(name)};
  }

  bool read_plain_line() {
    const char* const end = read_known_layout(text_.data());
    if (end != nullptr) text_.skip_line(static_cast<std::size_t>(end - text_.data()));
    return end != nullptr;
  }

  /// The line end after the object at `at`, or null.
  [[gnu::always_inline]] const char* read_known_layout(const char* at) {
    const auto classify = [this](std::string_view name) {
      const ColumnUse use = use_of(name);
      const bool is_near_miss =
          use.count() == 0 && signals().find_in_any_case(name) != NameIndex::absent;
      // The general path may never see this key, but must know that it has occurred.
      const bool is_new = use.is_signal() && signals()[use.signal].is_compared() &&
                          last_object_of_[use.signal] == 0;
      if (is_new) last_object_of_[use.signal] = objects_;
      if (use.is_event) builder_.expect_labels();
      return is_near_miss ? PlainColumn{} : builder_.plain_column_of(use);
    };
    JsonLayout::Line line;
    line.numbers = builder_.clear_numbers();
    const char* const end = layout_.read(at, signals(), line, classify);
    const bool is_whole = end != nullptr && (line.has_stamp || !builder_.needs_stamps());
    return is_whole && builder_.finish(line, text_.line()) ? end : nullptr;
  }

  [[gnu::noinline]] const TraceInput* next_slowly() {
    return next_input(text_, builder_,
                      [this] { return array_ ? read_element() : read_any_line(); });
  }

  bool read_element() {
    if (!array_->next(text_)) return false;
    const char* const line = array_->element().data();  // A line break ends it.
    if (keys_settled_ && builder_.takes_plain_rows() && read_known_layout(line) != nullptr)
      return true;
    builder_.begin(text_.line());
    return read_object(builder_.decode(array_->element()));
  }

  bool read_any_line() {
    tries_layout_ = false;
    while (!text_.failed() && text_.has(0)) {
      if (!keys_settled_ && starts_array()) return read_element();
      const std::size_t length = text_.line_length();
      builder_.begin(text_.line());
      const std::string_view line = trim_blanks(builder_.decode(text_.view(0, length)));
      const bool is_data = !line.empty() && !line.starts_with('#');
      if (text_.failed() || (is_data && !read_object(line))) return false;
      text_.skip_line(length);
      if (!is_data) continue;
      tries_layout_ = builder_.takes_plain_rows();
      return true;
    }
    return false;
  }

  /// An array may be one line of any length, so this looks no further than it must.
  bool starts_array() {
    std::size_t first = 0;
    while (text_.at(first) == ' ' || text_.at(first) == '\t') ++first;
    if (text_.at(first) == '[') array_.emplace();
    return array_.has_value();
  }

  bool read_object(std::string_view line) {
    if (!fields_.parse(line)) return text_.fail(fields_.problem());
    if (!keys_settled_ && !settle_keys()) return false;
    const std::span<const std::string_view> names = fields_.names();
    ++objects_;
    ColumnUse seen;
    unused_.clear();
    for (std::size_t i = 0; i < names.size(); ++i) {
      const ColumnUse use = use_of(names[i]);
      if (use.count() == 0) {
        unused_.push_back(names[i]);
        continue;
      }
      if (repeats(use, seen)) return text_.fail(repeated_column(names[i]));
      if (!read_field(i, use)) return false;
    }
    if (!seen.is_time && builder_.needs_stamps())
      return text_.fail(no_time_column(names, time_key_));
    if (!seen.is_key && !instance_key_.empty() && !builder_.set_key("")) {
      return text_.fail(no_key_column(names, instance_key_));
    }
    if (!suspects_.empty()) warn_of_arithmetic(seen.is_event);
    return check_near_misses() && accepted(builder_.finish(seen.is_event));
  }

  bool settle_keys() {
    const std::span<const std::string_view> names = fields_.names();
    if (builder_.needs_stamps()) {
      const Result<TimeColumn> stamps = find_time_column(names, time_key_, signals());
      if (!stamps) return text_.fail(stamps.error());
      if (stamps->time == NameIndex::absent) return text_.fail(no_time_column(names, time_key_));
      if (stamps->rival != NameIndex::absent) text_.warn({rival_warning(names, *stamps)});
      builder_.declare_unit(stamps->unit, !time_key_.empty());
      time_key_ = names[stamps->time];
      if (stamps->date != NameIndex::absent) date_key_ = names[stamps->date];
      is_pair_ = stamps->is_pair;
    }
    const std::size_t key = find_column(names, instance_key_);
    if (key != NameIndex::absent) instance_key_ = names[key];
    // A slip in one would leave digits such as `10` decimal. But a key may also come later.
    for (const std::string& name : hex_keys_) {
      if (signals().find_in_any_case(name) == NameIndex::absent &&
          find_column(names, name) == NameIndex::absent)
        text_.warn({shown(name),
                    " is no name in use, and no key so far; check "
                    "TraceOptions::hex_columns"});
    }
    keys_settled_ = true;
    return true;
  }

  bool repeats(const ColumnUse& use, ColumnUse& seen) {
    return (use.is_time && std::exchange(seen.is_time, true)) ||
           (use.is_key && std::exchange(seen.is_key, true)) ||
           (use.is_event && std::exchange(seen.is_event, true)) ||
           (use.is_signal() && std::exchange(last_object_of_[use.signal], objects_) == objects_);
  }

  bool read_field(std::size_t field, const ColumnUse& use) {
    const std::span<const std::string_view> scalars = fields_.scalars(field);
    if (fields_.kind(field) == Kind::scalar) {
      const std::string_view text = scalars[0];
      if (use.is_signal() && fields_.is_nan(field)) builder_.note_nan(use.signal);
      return accepted((!use.is_time || read_stamp(text)) && builder_.set_cell(use, text));
    }
    if (fields_.kind(field) == Kind::list && use.count() == 1) {
      if (use.is_time && scalars.size() == 2) {
        return accepted(builder_.set_stamp(concat({"[", scalars[0], ";", scalars[1], "]"})));
      }
      if (use.is_event) {
        for (const std::string_view label : scalars) {
          if (!accepted(builder_.add_label(label, true))) return false;
        }
        return true;
      }
    }
    return text_.refuse({"the value of ", shown(fields_.names()[field]),
                         " is a list or an object; give a single value",
                         use.is_time ? " or [earliest, latest]" : ""});
  }

  bool read_stamp(std::string_view time) {
    if (date_key_.empty()) return builder_.set_stamp(time);
    const std::size_t date = find_column(fields_.names(), date_key_);
    const bool has_date = date != NameIndex::absent && fields_.kind(date) == Kind::scalar;
    return builder_.set_stamp(has_date ? fields_.scalars(date)[0] : "", time, is_pair_);
  }

  /// A key that is nearly a name in use would otherwise pass for a gap.
  bool check_near_misses() {
    for (const std::string_view name : unused_) {
      if (!accepted(builder_.check_encoding(name))) return false;
      const std::size_t signal = signals().find_in_any_case(name);
      if (signal != NameIndex::absent && !has_occurred(signal)) {
        return text_.fail(column_in_other_case(name, signals().name(signal)));
      }
    }
    return true;
  }

  /// Under a rule for gaps, `{want - got > 1}` would otherwise be false for ever, without a word.
  [[gnu::cold]] void warn_of_arithmetic(bool names_events) {
    std::erase_if(suspects_, [&](std::size_t signal) {
      const std::string_view name = signals().name(signal);
      if (has_occurred(signal)) return true;
      const bool may_be_label = names_events && !signals()[signal].is_compared();
      if (may_be_label || !resembles_arithmetic(name, fields_.names())) return false;
      text_.warn({shown(name), " looks like arithmetic, and no key so far has that name; ",
                  no_arithmetic});
      return true;
    });
  }

  bool has_occurred(std::size_t signal) {
    if (last_object_of_[signal] == objects_) return true;
    const TableSignal& uses = signals()[signal];
    return uses.is_compared() ? last_object_of_[signal] != 0
                              : builder_.valuation().has_column(uses.bit);
  }

  bool accepted(bool by_builder) { return by_builder || text_.fail(builder_.problem()); }

  TextBuffer text_;
  InputBuilder builder_;
  std::string time_key_;
  std::string date_key_;
  std::string instance_key_;
  std::vector<std::string> hex_keys_;
  std::size_t objects_ = 0;                  ///< That `fields_` has read.
  std::vector<std::size_t> last_object_of_;  ///< For each signal, as far as `fields_` saw it.
  /// Signals with a sign in their name that have not occurred.
  std::vector<std::size_t> suspects_;
  std::vector<std::string_view> unused_;
  JsonFields fields_;
  JsonLayout layout_;
  std::optional<JsonArray> array_;
  bool is_pair_ = false;
  bool keys_settled_ = false;
  bool tries_layout_ = false;
};

}  // namespace timon::detail
