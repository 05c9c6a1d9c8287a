#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/can/dbc.hpp"
#include "timon/io/detail/can/dbc_scanner.hpp"
#include "timon/io/detail/text/whole_text.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Reads what bears on the values of signals, and passes over all else.
class DbcParser {
 public:
  static Result<std::vector<DbcMessage>> parse(const DbcFile& file) {
    const Result<std::string> bytes = decode_document(file.bytes, file.name);
    if (!bytes) return bytes.error();
    std::string text;
    append_as_utf8(text, *bytes);
    DbcParser parser{text};
    for (DbcScanner& in = parser.in_; in.next_statement();) {
      if (const std::string_view form = parser.read_statement(); !form.empty())
        return fail_at(Errc::bad_input, file.name, in.line(),
                       {shown(in.statement()), " cannot be read; write it like ", form});
    }
    if (parser.in_.ends_in_string())
      return fail(Errc::bad_input, {file.name,
                                    ": a string lacks its closing quote, or the file is "
                                    "cut off; write a quote inside one as \\\""});
    if (parser.messages_.empty())
      return fail(Errc::bad_input,
                  {file.name, ": there is no message (BO_), so this is no DBC file"});
    for (DbcMessage& message : parser.messages_) {
      if (const DbcSignal* const lost = link_multiplexers(message))
        return fail(Errc::bad_input,
                    {file.name, ": the signal ", shown(lost->name), " of ", shown(message.name),
                     " has no one multiplexer; mark one with M, or name it with SG_MUL_VAL_"});
    }
    for (auto& [name, longer] : parser.long_names_) {
      DbcMessage& message = parser.messages_[name.first];
      (name.second == DbcSignal::none ? message.name : message.signals[name.second].name) =
          std::move(longer);
    }
    return std::move(parser.messages_);
  }

 private:
  static constexpr std::size_t most_signals = 100'000;

  explicit DbcParser(std::string_view text) : in_{text} {}

  /// Empty if it is read, and otherwise an example of it.
  std::string_view read_statement() {
    const std::string_view keyword = in_.word();
    if (in_.at_line_end()) return {};  // NS_ lists the keywords, one a line.
    if (keyword == "BO_")
      return read_message() ? "" : "BO_ 436 Name: 8 Sender, once for each identifier";
    if (keyword == "SG_")
      return read_signal()
                 ? ""
                 : "SG_ name : 0|8@1+ (1,0) after its message, with 1 to 64 of its 512 bits";
    if (keyword == "VAL_") return read_names() ? "" : "VAL_ 436 signal 0 \"off\" 1 \"on\" ;";
    if (keyword == "SIG_VALTYPE_")
      return read_type() ? "" : "SIG_VALTYPE_ 436 signal : 1; with 1 for 32 bits and 2 for 64";
    if (keyword == "SG_MUL_VAL_")
      return read_pages() ? "" : "SG_MUL_VAL_ 436 signal multiplexer 1-3, 5-5;";
    if (keyword == "BA_") read_long_name();
    return {};
  }

  /// Some tools leave out the flag of an identifier that can only be extended.
  std::optional<std::uint32_t> flagged_id() {
    const auto id = small_number(in_.word(), 10, ~0U);
    return id && *id > most_standard_id ? *id | 1U << 31U : id;
  }

  bool read_message() {
    const auto id = flagged_id();
    const std::string_view name = in_.word();
    if (!id || name.empty() || !in_.accept(':') || !places_.emplace(*id, messages_.size()).second)
      return false;
    messages_.push_back({std::string{name}, *id});
    return true;
  }

  bool read_signal() {
    DbcSignal signal{std::string{in_.word()}};
    std::string_view role = in_.word();
    signal.is_multiplexer = role.ends_with('M');
    role.remove_suffix(signal.is_multiplexer ? 1 : 0);
    if (!role.empty()) {
      const auto page = role[0] == 'm' ? small_number(role.substr(1), 10, ~0U) : std::nullopt;
      if (!page) return false;
      signal.pages.emplace_back(*page, *page);
    }
    const auto start = in_.accept(':') ? small_number(in_.word(), 10, 511) : std::nullopt;
    const auto bits = in_.accept('|') ? small_number(in_.word(), 10, 64) : std::nullopt;
    const auto order = in_.accept('@') ? small_number(in_.word(), 10, 1) : std::nullopt;
    signal.is_signed = in_.accept('-');
    const std::string_view factor =
        (signal.is_signed || in_.accept('+')) && in_.accept('(') ? in_.number() : "";
    const std::string_view offset = in_.accept(',') ? in_.number() : "";
    if (!start || !bits || *bits == 0 || !order || factor.empty() || offset.empty() ||
        !in_.accept(')'))
      return false;
    if (signal.name.empty() || messages_.empty() || messages_.back().signals.size() == most_signals)
      return false;
    signal.start = *start;
    signal.bits = *bits;
    signal.is_big_endian = *order == 0;
    signal.scale = {factor, offset};
    signal_places_.emplace(std::pair{messages_.size() - 1, signal.name},
                           messages_.back().signals.size());
    messages_.back().signals.push_back(std::move(signal));
    return true;
  }

  std::size_t message_place() {
    const auto id = flagged_id();
    const auto place = id ? places_.find(*id) : places_.end();
    return place == places_.end() ? DbcSignal::none : place->second;
  }

  std::size_t signal_place(std::size_t message) {
    const auto place = signal_places_.find({message, std::string{in_.word()}});
    return place == signal_places_.end() ? DbcSignal::none : place->second;
  }

  /// Null for an environment variable, or what is left of a signal that was removed.
  DbcSignal* named_signal(std::size_t message) {
    const std::size_t place = signal_place(message);
    return place == DbcSignal::none ? nullptr : &messages_[message].signals[place];
  }

  bool read_names() {
    DbcSignal* const signal = named_signal(message_place());
    while (signal != nullptr && !in_.accept(';')) {
      const auto raw = parse_signed(in_.number());
      const std::optional<std::string> name = in_.string();
      if (!raw || !name) return false;
      const std::uint64_t bits = raw->negative ? 0 - raw->magnitude.whole : raw->magnitude.whole;
      // Some tools write the bits of a negative value as a positive one.
      const bool fits = signal->bits == 64 || bits >> signal->bits == 0;
      if (raw->magnitude.fraction == 0)
        signal->names[fits ? signal->with_sign(bits) : static_cast<std::int64_t>(bits)] =
            trim(*name);
    }
    return true;
  }

  bool read_type() {
    DbcSignal* const signal = named_signal(message_place());
    in_.accept(':');
    const auto type = small_number(in_.word(), 10, 2);
    if (signal == nullptr || type == 0U) return true;
    signal->is_float = true;
    return type && signal->bits == 32 * std::size_t{*type};
  }

  bool read_pages() {
    const std::size_t message = message_place();
    DbcSignal* const signal = named_signal(message);
    if (signal == nullptr) return true;
    signal->multiplexer = signal_place(message);
    signal->pages.clear();
    do {
      const auto least = small_number(in_.word(), 10, ~0U);
      const auto most = in_.accept('-') ? small_number(in_.word(), 10, ~0U) : std::nullopt;
      if (!least || !most) return false;
      signal->pages.emplace_back(*least, *most);
    } while (in_.accept(','));
    return signal->multiplexer != DbcSignal::none;
  }

  /// A name has at most 32 characters, so an attribute gives a longer one.
  void read_long_name() {
    const std::optional<std::string> attribute = in_.string();
    const bool is_signal = attribute == "SystemSignalLongSymbol";
    if (!is_signal && attribute != "SystemMessageLongSymbol") return;
    in_.word();
    const std::size_t message = message_place();
    const std::size_t signal = is_signal ? signal_place(message) : DbcSignal::none;
    const std::optional<std::string> name = in_.string();
    if (name && message != DbcSignal::none && is_signal == (signal != DbcSignal::none))
      long_names_[{message, signal}] = *name;
  }

  /// Returns a signal that has no multiplexer, or several, or is its own.
  static const DbcSignal* link_multiplexers(DbcMessage& message) {
    constexpr int deepest = 16;
    std::vector<DbcSignal>& signals = message.signals;
    const auto first = std::ranges::find(signals, true, &DbcSignal::is_multiplexer);
    const bool has_one = std::ranges::count(signals, true, &DbcSignal::is_multiplexer) == 1;
    for (DbcSignal& signal : signals) {
      if (signal.pages.empty() || signal.multiplexer != DbcSignal::none) continue;
      if (!has_one) return &signal;
      signal.multiplexer = static_cast<std::size_t>(first - signals.begin());
    }
    for (const DbcSignal& signal : signals) {
      const DbcSignal* above = &signal;
      for (int depth = 0; depth < deepest && !above->pages.empty(); ++depth)
        above = &signals[above->multiplexer];
      if (!above->pages.empty()) return &signal;
    }
    return nullptr;
  }

  DbcScanner in_;
  std::vector<DbcMessage> messages_;
  std::map<std::uint32_t, std::size_t> places_;
  std::map<std::pair<std::size_t, std::string>, std::size_t> signal_places_;
  std::map<std::pair<std::size_t, std::size_t>, std::string> long_names_;
};

}  // namespace timon::detail
