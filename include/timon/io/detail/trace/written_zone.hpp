#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/zone_names.hpp"

namespace timon::detail {

/// How sure it is that the text after a stamp in a log is its zone, and not the start of the
/// message.
enum class ZoneEvidence : std::uint8_t {
  none,
  weak,     ///< `Z`, `PT`, `PKT`, `-12`
  likely,   ///< `CET`, `(UTC)`, `-03`, `Europe/Berlin`
  certain,  ///< `UTC`, `GMT+1`, `+0100`
};

constexpr std::size_t digits_at(std::string_view text, std::size_t at) {
  std::size_t end = at;
  while (end < text.size() && is_digit(text[end])) ++end;
  return end - at;
}

constexpr std::size_t letters_at(std::string_view text, std::size_t at) {
  std::size_t end = at;
  while (end < text.size() && is_letter(text[end])) ++end;
  return end - at;
}

/// A time zone as it stands in a text.
struct WrittenZone {
  ZoneEvidence evidence = ZoneEvidence::none;
  std::string_view text{};
  /// In seconds east of UTC. Empty if the text does not stand for one known offset.
  std::optional<std::int32_t> offset{};

  [[nodiscard]] bool is_found() const { return evidence != ZoneEvidence::none; }
  [[nodiscard]] bool is_number() const {
    return is_found() && !is_letter(text[0]) && text[0] != '(' && text[0] != '[';
  }

  /// The zone that `text` starts with, if any.
  static WrittenZone at(std::string_view text) {
    if (!text.starts_with('(') && !text.starts_with('['))
      return letters_at(text, 0) != 0 ? named(text) : numeric(text, false);
    const WrittenZone inner = letters_at(text, 1) != 0 ? named(text.substr(1)) : WrittenZone{};
    if (!inner.is_found() ||
        !text.substr(1 + inner.text.size()).starts_with(text[0] == '(' ? ')' : ']'))
      return {};
    return {std::min(inner.evidence, ZoneEvidence::likely), text.substr(0, inner.text.size() + 2),
            inner.offset};
  }

 private:
  static constexpr std::string_view minus_sign = "\xE2\x88\x92";

  static char char_at(std::string_view text, std::size_t at) {
    return at < text.size() ? text[at] : '\0';
  }

  static std::size_t sign_length(std::string_view text) {
    if (text.starts_with('+') || text.starts_with('-')) return 1;
    return text.starts_with(minus_sign) ? minus_sign.size() : 0;
  }

  static std::int32_t value_of(std::string_view digits) {
    std::int32_t value = 0;
    for (const char c : digits) value = 10 * value + (c - '0');
    return value;
  }

  /// `+01`, `+0100`, `+01:00` or `+1:00`. Only `after_name` can it be `+1` or `+530`.
  static WrittenZone numeric(std::string_view text, bool after_name) {
    const std::size_t sign = sign_length(text);
    const std::size_t run = sign == 0 ? 0 : digits_at(text, sign);
    if (run == 0 || run > 4) return {};
    const bool has_colon = run <= 2 && char_at(text, sign + run) == ':';
    const std::size_t end = sign + run + (has_colon ? 3 : 0);
    if (has_colon ? digits_at(text, sign + run + 1) != 2 : run % 2 != 0 && !after_name) return {};
    const bool has_minutes = has_colon || run > 2;
    const std::size_t hour_digits = run > 2 ? run - 2 : run;
    const std::int32_t hours = value_of(text.substr(sign, hour_digits));
    const std::int32_t minutes = has_minutes ? value_of(text.substr(end - 2, 2)) : 0;
    const bool has_decimals = char_at(text, end) == '.' && digits_at(text, end + 1) != 0;
    if (hours > 23 || minutes > 59 || is_letter(char_at(text, end)) ||
        (has_decimals && !has_minutes))
      return {};
    const bool is_in_use = hours <= 14 && minutes % 15 == 0;
    ZoneEvidence evidence = is_in_use && hours < 10 ? ZoneEvidence::likely : ZoneEvidence::weak;
    if (is_in_use && has_minutes && hour_digits == 2) evidence = ZoneEvidence::certain;
    return {evidence, text.substr(0, end), (text[0] == '+' ? 60 : -60) * (60 * hours + minutes)};
  }

  /// A name that goes on for as long as its word does, such as `Europe/Berlin` or `EST5EDT`.
  static WrittenZone whole_word(std::string_view text, ZoneEvidence evidence) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t)],;|"));
    const bool is_utc = word == "Etc/UTC" || word == "Etc/GMT";
    return {evidence, word, is_utc ? std::optional{0} : std::nullopt};
  }

  /// Capitalised words that end like `Pacific Standard Time`.
  static WrittenZone spelled_out(std::string_view text) {
    std::string_view last;
    for (std::size_t at = 0; char_at(text, at) >= 'A' && char_at(text, at) <= 'Z';) {
      const std::string_view word = text.substr(at, letters_at(text, at));
      at += word.size();
      if (word == "Time" && spells(last, {"standard", "daylight", "summer"}))
        return {ZoneEvidence::likely, text.substr(0, at)};
      at += char_at(text, at) == '.' ? 1U : 0U;
      if (char_at(text, at++) != ' ' || (word.size() > 1 && word[1] < 'a')) break;
      last = word;
    }
    return {};
  }

  /// `text` starts with a letter.
  static WrittenZone named(std::string_view text) {
    const std::string_view name = text.substr(0, letters_at(text, 0));
    const std::string_view rest = text.substr(name.size());
    if (rest.starts_with('/') && is_zone_area(name)) return whole_word(text, ZoneEvidence::likely);
    const ZoneNames* const entry = find_zone(name == "z" ? "Z" : name);
    if (entry == nullptr) return spelled_out(text);
    const bool is_utc = spells(name, {"utc", "gmt"});
    const bool is_likely = name.size() > 2 && !is_likely_tag(name);
    const ZoneEvidence evidence = is_utc      ? ZoneEvidence::certain
                                  : is_likely ? ZoneEvidence::likely
                                              : ZoneEvidence::weak;
    WrittenZone zone{evidence, name};
    if (entry->offset) zone.offset = 60 * *entry->offset;
    // `EST5EDT` names a rule. `CAT5` is more likely a word.
    if (digits_at(rest, 0) != 0) {
      const WrittenZone rule = whole_word(text, evidence);
      return rule.text.ends_with("DT") ? rule : WrittenZone{};
    }
    if (name.size() > 1 && add_offset(zone, text)) return zone;
    const bool joins_word =
        rest.substr(0, 1).find_first_of("_=") == 0 ||
        (rest.substr(0, 1).find_first_of("-./") == 0 && letters_at(rest, 1) != 0);
    if (joins_word && !is_utc) zone.evidence = ZoneEvidence::weak;
    return zone;
  }

  /// False if no offset follows the name of `zone` in `text`. One after UTC counts from there, as
  /// in `GMT+0100`. One after another name repeats what that means, as in `CST -0600`; if it does
  /// not, as in POSIX's `CET-1`, the zone is left without an offset.
  static bool add_offset(WrittenZone& zone, std::string_view text) {
    const bool is_apart = char_at(text, zone.text.size()) == ' ';
    const std::size_t start = zone.text.size() + (is_apart ? 1 : 0);
    const std::size_t sign = sign_length(text.substr(start));
    if (sign == 0 || digits_at(text, start + sign) == 0) return false;
    const WrittenZone number = numeric(text.substr(start), true);
    const bool is_full = number.evidence == ZoneEvidence::certain;
    if (is_apart && !is_full) return false;
    const bool is_utc = spells(zone.text, {"utc", "gmt", "ut"});
    if (number.is_found() &&
        (is_utc || (is_full && (!zone.offset || zone.offset == number.offset))))
      zone = {std::max(zone.evidence, std::min(number.evidence, ZoneEvidence::likely)),
              text.substr(0, start + number.text.size()), number.offset};
    else if (is_apart)
      return false;
    else
      zone = whole_word(text, zone.evidence);
    return true;
  }
};

/// Whether all of `word`, but for punctuation, names a zone: `CEST`, `(PST)`, `UTC+2` or
/// `Europe/Berlin`.
inline bool names_zone(std::string_view word) {
  while (word.starts_with('(') || word.starts_with('[')) word.remove_prefix(1);
  const WrittenZone zone = WrittenZone::at(word);
  return zone.is_found() && !zone.is_number() && zone.text != "z" &&
         word.find_first_not_of(")],:", zone.text.size()) == std::string_view::npos;
}

}  // namespace timon::detail
