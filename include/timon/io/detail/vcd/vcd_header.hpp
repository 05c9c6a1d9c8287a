#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/trace/stamp_unit.hpp"
#include "timon/io/detail/vcd/variable_search.hpp"
#include "timon/io/detail/vcd/vcd_codes.hpp"
#include "timon/io/detail/vcd/vcd_scanner.hpp"

namespace timon::detail {

/// Reads the declarations, and finds the variables that some names stand for. It keeps no others,
/// so a design of any size fits.
class VcdHeader {
 public:
  /// `prefixes` hears of every code that is declared.
  VcdHeader(VcdScanner& text, const std::vector<std::string>& names, CodePrefixes& prefixes)
      : text_{text}, prefixes_{prefixes} {
    for (const std::string& name : names) searches_.emplace_back(name);
  }

  /// In seconds; 0 if the file does not say.
  [[nodiscard]] Decimal timescale() const { return timescale_; }
  [[nodiscard]] const VcdVariable& variable(std::size_t name) const {
    return searches_[name].found();
  }
  /// The word that ended the declarations. Migen goes on without an `$enddefinitions`, so it may be
  /// the first stamp.
  [[nodiscard]] const std::string& last_word() const { return last_word_; }

  /// False after an error, or if the file is empty.
  bool read() {
    std::string_view word = text_.word();
    if (word.empty()) return false;
    // sigrok-cli writes lines such as `META samplerate: 1000000` first.
    for (; word == "META"; word = text_.word()) text_.skip_line(text_.line_length());
    for (; !ends_declarations(word); word = text_.word()) {
      if (word.empty())
        return text_.refuse(
            {"the declarations lack their $enddefinitions; the input may be cut off"});
      if (word[0] != '$')
        return text_.refuse({shown(word), " is no declaration of a VCD file, such as $var"});
      if (!read_section(std::string{word})) return false;
    }
    last_word_ = word;
    for (VariableSearch& search : searches_) {
      if (const Text fault = search.conclude(); !fault.empty()) return text_.refuse({fault});
    }
    return true;
  }

 private:
  static constexpr std::size_t most_words = 64;
  static constexpr std::size_t most_path = std::size_t{1} << 16U;

  [[nodiscard]] bool ends_declarations(std::string_view word) const {
    const bool is_stamp = word.size() > 1 && word[0] == '#' && is_digit(word[1]);
    return word == "$enddefinitions" ||
           (has_variables_ && (is_stamp || word == "$dumpvars" || word == "$dumpall"));
  }

  bool read_section(const std::string& keyword) {
    if (keyword == "$end") return true;
    if (keyword != "$var" && keyword != "$scope" && keyword != "$upscope" &&
        keyword != "$timescale")
      return text_.skip_section() ||
             text_.refuse({"a section lacks its $end; the input may be cut off"});
    words_.clear();
    for (std::string_view word = text_.word(); word != "$end"; word = text_.word()) {
      if (word.empty()) return text_.refuse({keyword, " lacks its $end; the input may be cut off"});
      if (words_.size() == most_words)
        return text_.fail(
            fail(Errc::limit, {keyword, " exceeds the limit of 64 words; is its $end missing?"}));
      words_.emplace_back(word);
    }
    if (keyword == "$var") return read_variable();
    if (keyword == "$timescale") return read_timescale();
    if (keyword == "$scope") {
      scope_ends_.push_back(scope_.size());
      if (words_.size() > 1) scope_.append(unescaped(words_[1])).push_back('.');
    } else if (!scope_ends_.empty()) {
      scope_.resize(scope_ends_.back());
      scope_ends_.pop_back();
    }
    return scope_.size() + scope_ends_.size() <= most_path ||
           text_.fail({Errc::limit,
                       "the path of a scope exceeds the limit of 64 KB; is an $upscope missing?"});
  }

  bool read_timescale() {
    const std::string text = joined(words_, "");
    const std::size_t end = lesser(text.find_first_not_of("0123456789."), text.size());
    const auto number = parse_decimal(std::string_view{text}.substr(0, end));
    const auto unit = seconds_in_written_unit(std::string_view{text}.substr(end));
    if (number && unit && *unit <= one_second && number->whole <= 1'000'000 && !number->truncated) {
      // A unit below a second divides it.
      const std::uint64_t parts = unit->whole != 0 ? 1 : decimal_one / unit->fraction;
      timescale_ = {number->whole / parts,
                    number->whole % parts * unit->fraction + number->fraction / parts};
      if (number->fraction % parts == 0 && timescale_ != Decimal{}) return true;
    }
    return text_.refuse(
        {"the $timescale ", shown(text), " cannot be read; write it like 1ns or 10 ps"});
  }

  static std::string_view unescaped(std::string_view name) {
    return name.substr(name.starts_with('\\') ? 1 : 0);
  }

  /// The words are its type, width, code and name, and perhaps an index or a range such as `[7:0]`.
  bool read_variable() {
    const auto width = words_.size() >= 4 ? vcd_index(words_[1]) : std::nullopt;
    if (!width || *width < 0)
      return text_.refuse(
          {"a $var needs a type, a width, a code and a name, as in $var wire 1 ! clk $end"});
    // Some tools declare a truth value as an integer of one bit, which has no room for a sign.
    VcdVariable variable{.path = scope_,
                         .code = words_[2],
                         .width = static_cast<std::size_t>(*width),
                         .is_signed = *width > 1 && spells(words_[0], {"integer", "int", "shortint",
                                                                       "longint", "byte"}),
                         .is_event = words_[0] == "event"};
    for (std::size_t k = 3; k < words_.size(); ++k) variable.path += unescaped(words_[k]);
    std::int64_t left = *width - 1;
    std::int64_t right = 0;
    const std::string_view path = variable.path;
    if (const std::size_t open = path.rfind('['), colon = path.rfind(':');
        path.ends_with(']') && colon != std::string_view::npos && open < colon) {
      left = vcd_index(path.substr(open + 1, colon - open - 1)).value_or(left);
      right = vcd_index(path.substr(colon + 1, path.size() - colon - 2)).value_or(right);
      variable.path.resize(open);
    }
    for (VariableSearch& search : searches_) search.offer(variable, scope_.size(), {left, right});
    prefixes_.add(variable.code);
    has_variables_ = true;
    return true;
  }

  VcdScanner& text_;
  CodePrefixes& prefixes_;
  std::vector<VariableSearch> searches_;
  std::vector<std::string> words_;
  std::string scope_;  // With a point after each part.
  std::vector<std::size_t> scope_ends_;
  std::string last_word_;
  Decimal timescale_{};
  bool has_variables_ = false;
};

}  // namespace timon::detail
