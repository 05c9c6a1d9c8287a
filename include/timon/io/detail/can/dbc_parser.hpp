#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "timon/io/detail/can/dbc.hpp"
#include "timon/io/detail/can/dbc_scanner.hpp"
#include "timon/io/detail/can/frame_formats.hpp"
#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/whole_text.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Reads what bears on the values of signals, and passes over all else. A statement that cannot be
/// read becomes the flaw of its message or signal, and so is an error only if that is used.
class DbcParser {
 public:
  static Result<std::vector<DbcMessage>> parse(const DbcFile& file) {
    Result<std::string> text = decode_document(file.bytes, file.name);
    if (!text) return text.error();
    if (!is_all_ascii(*text)) append_as_utf8(*text, std::exchange(*text, {}));
    DbcParser parser{*text, file.name};
    if (const Error problem = parser.read_all(); problem.code != Errc::none) return problem;
    return std::move(parser.messages_);
  }

 private:
  static constexpr std::size_t most_signals = 100'000;
  static constexpr std::size_t none = DbcSignal::none;

  /// Of a signal, or with `signal == none` of a message.
  struct Place {
    std::size_t message = none;
    std::size_t signal = none;
  };

  DbcParser(std::string_view text, std::string_view file) : in_{text}, file_{file} {}

  /// Definitions come first, as a statement may refer to one that follows it.
  Error read_all() {
    const std::string_view first = DbcScanner{in_}.word();
    std::vector<DbcScanner> others;
    while (in_.next_statement()) {
      if (in_.passed_message())
        add_lost_message("the text before it looks like a message without its keyword");
      if (in_.keyword() == "BO_") {
        read_message();
      } else if (in_.keyword() != "SG_") {
        others.push_back(in_);
      } else if (!read_signal()) {
        return flaw({"the message ", shown(messages_.back().name),
                     " exceeds the limit of 100,000 signals; remove those that are not needed"},
                    Errc::limit);
      }
    }
    if (in_.is_cut_off())
      return flaw(
          {"a string lacks its closing quote, or the file is cut off; write a quote inside "
           "one as \\\""});
    if (in_.keyword().empty() && !spells(first, {"version", "ns_", "bs_", "bu_"}))
      return fail(Errc::bad_input, {file_, ": there is no message (BO_), so this is no DBC file"});
    for (const DbcScanner& statement : others) {
      in_ = statement;
      read_other();
    }
    finish();
    return {};
  }

  void read_other() {
    const std::string_view keyword = in_.keyword();
    if (keyword == "VAL_") read_value_names();
    if (keyword == "SIG_VALTYPE_") read_type();
    if (keyword == "SG_MUL_VAL_") read_pages();
    if (keyword == "BA_") read_attribute();
    if (keyword == "BA_DEF_") read_attribute_definition();
    if (keyword == "BA_DEF_DEF_") read_attribute_default();
  }

  [[nodiscard]] Error flaw(std::initializer_list<std::string_view> parts,
                           Errc code = Errc::bad_input) const {
    return fail_at(code, file_, in_.line(), parts);
  }

  [[nodiscard]] Error unreadable(std::string_view example) const {
    return flaw({shown(in_.statement()), " cannot be read; write it like ", example});
  }

  /// Some tools leave out the flag of an identifier that can only be extended.
  static std::optional<std::uint32_t> flagged_id(std::string_view word) {
    const auto id = small_number(word, 10, ~0U);
    return id && *id > most_standard_id ? *id | extended_flag : id;
  }

  static std::optional<std::uint64_t> whole_number(std::string_view word) {
    const auto number = std::ranges::all_of(word, is_digit) ? parse_decimal(word) : std::nullopt;
    return number ? std::optional{number->whole} : std::nullopt;
  }

  /// It takes the signals that follow, which are not those of the message before.
  void add_lost_message(std::string_view why) {
    messages_.push_back({.flaw = flaw({shown(in_.statement()), " is in no message, as ", why,
                                       "; start one like BO_ 436 Name: 8 Sender"})});
  }

  void read_message() {
    const auto id = flagged_id(in_.word());
    DbcMessage& message = messages_.emplace_back(DbcMessage{std::string{in_.word()}});
    if (!id || message.name.empty() || !in_.accept(':')) {
      message.flaw = unreadable("BO_ 436 Name: 8 Sender");
      return;
    }
    message.is_parked = message.name == "VECTOR__INDEPENDENT_SIG_MSG" || *id == 0xC000'0000;
    const auto [place, is_new] = message_places_.emplace(*id, messages_.size() - 1);
    if (message.is_parked) {
      message.flaw = flaw({"the signals of ", shown(message.name),
                           " are in no frame; move the one in use to a message"});
    } else if ((*id & ~extended_flag) > most_extended_id) {
      message.flaw =
          flaw({"the identifier of ", shown(message.name),
                " has more than 29 bits; write an extended one as its value plus 2147483648"});
    } else {
      message.flagged_id = id;
      if (is_new) return;
      DbcMessage& first = messages_[place->second];
      first.flaw = message.flaw = flaw({shown(message.name), " has the same identifier as ",
                                        shown(first.name), "; remove one of them"});
    }
  }

  /// False if the message has too many.
  bool read_signal() {
    if (messages_.empty()) add_lost_message("none comes before it");
    const std::string_view name = in_.word();
    DbcSignal signal{std::string{name}, in_.line()};
    if (!read_role(signal) || !in_.accept(':') || !read_layout(signal))
      signal.flaw = unreadable("SG_ name : 0|8@1+ (1,0)");
    std::vector<DbcSignal>& signals = messages_.back().signals;
    const std::size_t number = signal_keys_.add(signal_key(messages_.size() - 1, name));
    if (number == signal_places_.size()) {
      signal_places_.push_back(signals.size());
    } else {
      DbcSignal& namesake = signals[signal_places_[number]];
      if (namesake.repeats(signal)) return true;
      signal.names = names_of(namesake);
    }
    signals.push_back(std::move(signal));
    return signals.size() <= most_signals;
  }

  /// `M` is a multiplexer, as is a bare `m`. `m3` is on page 3, and `m3M` is both.
  bool read_role(DbcSignal& signal) {
    std::string_view role = in_.word();
    signal.is_multiplexer = role.ends_with('M') || role == "m";
    role.remove_suffix(signal.is_multiplexer ? 1 : 0);
    const auto page = role.starts_with('m') ? whole_number(role.substr(1)) : std::nullopt;
    if (page) signal.pages.emplace_back(*page, *page);
    return page || role.empty();
  }

  bool read_layout(DbcSignal& signal) {
    const auto start = small_number(in_.word(), 10, ~0U);
    const auto bits = in_.accept('|') ? small_number(in_.word(), 10, ~0U) : std::nullopt;
    const auto order = in_.accept('@') ? small_number(in_.word(), 10, 1) : std::nullopt;
    signal.is_signed = in_.accept('-');
    const std::string_view factor =
        (signal.is_signed || in_.accept('+')) && in_.accept('(') ? in_.number() : "";
    const std::string_view offset = in_.accept(',') ? in_.number() : "";
    if (!start || !bits || *bits == 0 || !order || !parse_any_size(factor) ||
        !parse_any_size(offset) || !in_.accept(')'))
      return false;
    signal.is_big_endian = *order == 0;
    signal.scale = {factor, offset};
    if (*bits > 64) {
      signal.flaw = flaw({"the signal ", shown(signal.name), " has ", digits(*bits),
                          " bits, which exceeds the limit of 64; split it, or test its bytes"},
                         Errc::limit);
    } else if (*start >= 8 * CanFrame::most_bytes) {
      signal.flaw = flaw({"the signal ", shown(signal.name), " starts at bit ", digits(*start),
                          ", which exceeds the limit of 64 bytes in a frame; messages of several "
                          "frames are not joined"},
                         Errc::limit);
    } else {
      signal.start = *start;
      signal.bits = *bits;
    }
    return true;
  }

  /// Valid until the next call.
  std::string_view signal_key(std::size_t message, std::string_view name) {
    return key_.assign(std::to_string(message)).append(" ").append(name);
  }

  [[nodiscard]] std::size_t message_place(std::string_view id_word) const {
    const auto id = flagged_id(id_word);
    const auto place = id ? message_places_.find(*id) : message_places_.end();
    return place == message_places_.end() ? none : place->second;
  }

  std::size_t signal_place(std::size_t message, std::string_view name) {
    const std::size_t number = signal_keys_.find(signal_key(message, name));
    return number == NameIndex::absent ? none : signal_places_[number];
  }

  /// Reads an identifier and a name. Null for an environment variable, or for what is left of a
  /// signal that was removed. If the identifier is no number, any signal of that name may be meant.
  DbcSignal* named_signal(std::size_t& message) {
    const std::string_view id = in_.word();
    const std::string_view name = in_.word();
    if (!id.empty() && is_digit(id[0]) && !flagged_id(id) && in_.keyword() != "VAL_")
      unplaced_flaws_.emplace(
          name, flaw({shown(in_.statement()), " cannot be read; write its identifier in decimal"}));
    message = message_place(id);
    const std::size_t place = signal_place(message, name);
    return place == none ? nullptr : &messages_[message].signals[place];
  }

  static const std::shared_ptr<DbcValueNames>& names_of(DbcSignal& signal) {
    if (!signal.names) signal.names = std::make_shared<DbcValueNames>();
    return signal.names;
  }

  static std::string unescaped(std::string_view text) {
    std::string plain;
    for (const char c : text) {
      if (c == '"' && plain.ends_with('\\')) plain.pop_back();
      plain += c;
    }
    return plain;
  }

  void read_value_names() {
    std::size_t message = none;
    DbcSignal* const signal = named_signal(message);
    while (signal != nullptr && !in_.at_statement_end()) {
      DbcValueNames& names = *names_of(*signal);
      const auto raw = parse_signed(in_.number());
      const std::optional<std::string_view> name = in_.string();
      if (!raw || !name) {
        names.flaw = unreadable(R"(VAL_ 436 signal 0 "off" 1 "on" ;)");
        return;
      }
      const std::uint64_t bits = raw->negative ? 0 - raw->magnitude.whole : raw->magnitude.whole;
      // Some tools write the bits of a negative value as a positive one.
      const bool fits = signal->bits == 64 || bits >> signal->bits == 0;
      if (raw->magnitude.fraction == 0)
        names.of_raw[fits ? signal->with_sign(bits) : static_cast<std::int64_t>(bits)] =
            unescaped(trim(*name));
    }
  }

  void read_type() {
    std::size_t message = none;
    DbcSignal* const signal = named_signal(message);
    in_.accept(':');
    const auto type = small_number(in_.word(), 10, 2);
    if (signal == nullptr || type == 0U || signal->flaw.code != Errc::none) return;
    signal->is_float = true;
    if (!type || signal->bits != 32 * std::size_t{*type})
      signal->flaw = unreadable("SIG_VALTYPE_ 436 signal : 1; with 1 for 32 bits and 2 for 64");
  }

  /// The first such statement replaces the page in the signal's definition, and others add to it.
  void read_pages() {
    std::size_t message = none;
    DbcSignal* const signal = named_signal(message);
    if (signal == nullptr) return;
    const std::size_t multiplexer = signal_place(message, in_.word());
    if (multiplexer == none ||
        (signal->multiplexer != none && signal->multiplexer != multiplexer)) {
      signal->flaw = flaw(
          {shown(in_.statement()), " gives ", shown(signal->name),
           multiplexer == none ? " a multiplexer that its message lacks" : " a second multiplexer",
           "; correct the name"});
      return;
    }
    if (std::exchange(signal->multiplexer, multiplexer) == none) signal->pages.clear();
    do {
      const auto least = whole_number(in_.word());
      const auto most = in_.accept('-') ? whole_number(in_.word()) : std::nullopt;
      if (!least || !most || *least > *most) {
        signal->flaw = unreadable("SG_MUL_VAL_ 436 signal multiplexer 1-3, 5-5;");
        return;
      }
      signal->pages.emplace_back(*least, *most);
      in_.accept(',');
    } while (!in_.at_statement_end());
  }

  std::optional<std::string_view> attribute_value() {
    const std::string_view bare = in_.word();
    return bare.empty() ? in_.string() : bare;
  }

  /// A name has at most 32 characters, so an attribute gives a longer one.
  void read_attribute() {
    const std::optional<std::string_view> attribute = in_.string();
    if (attribute == "ProtocolType") formats_.protocol = attribute_value().value_or("");
    const bool is_signal = attribute == "SystemSignalLongSymbol";
    const bool is_format = attribute == "VFrameFormat";
    if ((!is_signal && !is_format && attribute != "SystemMessageLongSymbol") ||
        !in_.accept_object(is_signal ? "SG_" : "BO_"))
      return;
    Place place{message_place(in_.word())};
    if (is_signal) place.signal = signal_place(place.message, in_.word());
    if (place.message == none || (is_signal && place.signal == none)) return;
    const std::optional<std::string_view> value = attribute_value();
    if (value && is_format) own_formats_[place.message] = *value;
    if (value && !is_format) long_names_.emplace_back(place, *value);
    if (!value && is_format && messages_[place.message].is_extended())
      messages_[place.message].flaw = unreadable(R"(BA_ "VFrameFormat" BO_ 436 3;)");
  }

  void read_attribute_definition() {
    if (!in_.accept_object("BO_") || in_.string() != "VFrameFormat" || in_.word() != "ENUM") return;
    formats_.names.clear();
    while (const std::optional<std::string_view> name = in_.string()) {
      formats_.names.push_back(*name);
      in_.accept(',');
    }
  }

  void read_attribute_default() {
    const std::optional<std::string_view> attribute = in_.string();
    if (attribute == "VFrameFormat") formats_.default_format = attribute_value().value_or("");
    if (attribute == "ProtocolType") formats_.default_protocol = attribute_value().value_or("");
  }

  void finish() {
    for (std::size_t k = 0; k < messages_.size(); ++k) {
      DbcMessage& message = messages_[k];
      message.is_j1939 = message.is_extended() && formats_.is_j1939(own_formats_[k]);
      link_multiplexers(message.signals);
      for (DbcSignal& signal : message.signals) {
        const auto unplaced = unplaced_flaws_.find(signal.name);
        if (unplaced != unplaced_flaws_.end()) signal.flaw = unplaced->second;
      }
    }
    for (const auto& [place, name] : long_names_) {
      DbcMessage& message = messages_[place.message];
      (place.signal == none ? message.name : message.signals[place.signal].name) = name;
    }
  }

  /// Where SG_MUL_VAL_ names none, a signal's multiplexer is the only one other than itself.
  static void link_multiplexers(std::vector<DbcSignal>& signals) {
    std::vector<std::size_t> multiplexers;
    for (std::size_t k = 0; k < signals.size(); ++k) {
      if (signals[k].is_multiplexer) multiplexers.push_back(k);
    }
    for (std::size_t k = 0; k < signals.size(); ++k) {
      DbcSignal& signal = signals[k];
      if (!signal.pages.empty() && signal.multiplexer == none &&
          multiplexers.size() == (signal.is_multiplexer ? 2U : 1U))
        signal.multiplexer = multiplexers.front() == k ? multiplexers.back() : multiplexers.front();
    }
  }

  DbcScanner in_;
  std::string_view file_;
  std::vector<DbcMessage> messages_;
  std::unordered_map<std::uint32_t, std::size_t> message_places_;
  NameIndex signal_keys_;
  std::vector<std::size_t> signal_places_;  // For each key, the first such signal of its message.
  std::string key_;
  FrameFormats formats_;
  std::unordered_map<std::size_t, std::string_view> own_formats_;
  std::vector<std::pair<Place, std::string_view>> long_names_;
  std::map<std::string_view, Error> unplaced_flaws_;  // By the name of a signal.
};

}  // namespace timon::detail
