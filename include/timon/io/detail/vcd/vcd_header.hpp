#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/core/detail/nearest_name.hpp"
#include "timon/io/detail/trace/stamp_unit.hpp"
#include "timon/io/detail/vcd/vcd_scanner.hpp"

namespace timon::detail {

/// A variable of a dump, or one bit of it.
struct VcdVariable {
  std::string path{};
  std::string code{};  ///< What its changes call it. Variables that are one net share it.
  std::size_t width = 1;
  bool is_signed = false;
  std::optional<std::size_t> bit{};  ///< Counted from the right.
};

/// Reads the declarations, and finds the variables that some names stand for. It keeps no others,
/// so a design of any size fits.
class VcdHeader {
 public:
  VcdHeader(VcdScanner& text, const std::vector<std::string>& names) : text_{text} {
    for (const std::string& name : names) searches_.push_back({name, NearestName{name}});
  }

  /// In seconds; 0 if the file does not say.
  [[nodiscard]] Decimal timescale() const { return timescale_; }
  [[nodiscard]] const VcdVariable& variable(std::size_t name) const {
    return *searches_[name].found;
  }

  /// False after an error, or if the file is empty.
  bool read() {
    std::string_view word = text_.word();
    if (word.empty()) return false;
    for (; word != "$enddefinitions"; word = text_.word()) {
      if (word.empty())
        return text_.refuse(
            {"the declarations lack their $enddefinitions; the input may be cut off"});
      if (word[0] != '$')
        return text_.refuse({shown(word), " is no declaration of a VCD file, such as $var"});
      if (!read_section(std::string{word})) return false;
    }
    for (const Search& search : searches_) {
      if (!check(search)) return false;
    }
    return text_.skip_section();
  }

 private:
  static constexpr std::size_t most_words = 64;
  static constexpr std::size_t most_path = std::size_t{1} << 16U;

  struct Search {
    std::string name;
    NearestName nearest;
    std::optional<VcdVariable> found{};
    std::string rival{};  ///< Another that fits as well.
    bool is_event = false;
  };

  bool read_section(const std::string& keyword) {
    if (keyword != "$var" && keyword != "$scope" && keyword != "$upscope" &&
        keyword != "$timescale")
      return text_.skip_section();
    words_.clear();
    for (std::string_view word = text_.word(); word != "$end"; word = text_.word()) {
      if (word.empty() || words_.size() == most_words)
        return text_.refuse({keyword, " lacks its $end; the input may be cut off"});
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
    const auto unit = seconds_in_unit(std::string_view{text}.substr(end));
    if (!number || !unit || number->fraction != 0 || number->whole == 0 ||
        number->whole > 1'000'000 || *unit > one_second)
      return text_.refuse(
          {"the $timescale ", shown(text), " cannot be read; write it like 1ns or 10 ps"});
    // A unit below a second divides it.
    const std::uint64_t parts = unit->whole != 0 ? 1 : decimal_one / unit->fraction;
    timescale_ = {number->whole / parts, number->whole % parts * unit->fraction};
    return true;
  }

  static std::string_view unescaped(std::string_view name) {
    return name.substr(name.starts_with('\\') ? 1 : 0);
  }

  static std::optional<std::int64_t> index_in(std::string_view text) {
    const auto number = parse_signed(text, '\0');
    if (!number || number->magnitude.whole >> 32U != 0) return std::nullopt;
    return (number->negative ? -1 : 1) * static_cast<std::int64_t>(number->magnitude.whole);
  }

  /// The words are its type, width, code and name, and perhaps an index or a range such as `[7:0]`.
  bool read_variable() {
    const auto width = words_.size() >= 4 ? index_in(words_[1]) : std::nullopt;
    if (!width || *width < 0)
      return text_.refuse(
          {"a $var needs a type, a width, a code and a name, as in $var wire 1 ! clk $end"});
    VcdVariable variable{scope_, words_[2], static_cast<std::size_t>(*width),
                         spells(words_[0], {"integer", "int", "shortint", "longint", "byte"})};
    for (std::size_t k = 3; k < words_.size(); ++k) variable.path += unescaped(words_[k]);
    std::int64_t left = *width - 1;
    std::int64_t right = 0;
    const std::string_view path = variable.path;
    if (const std::size_t open = path.rfind('['), colon = path.rfind(':');
        path.ends_with(']') && colon != std::string_view::npos && open < colon) {
      left = index_in(path.substr(open + 1, colon - open - 1)).value_or(left);
      right = index_in(path.substr(colon + 1, path.size() - colon - 2)).value_or(right);
      variable.path.resize(open);
    }
    for (Search& search : searches_) offer(search, variable, left, right);
    return true;
  }

  static bool ends_path(std::string_view name, std::string_view path) {
    return path.ends_with(name) &&
           (path.size() == name.size() || path[path.size() - name.size() - 1] == '.');
  }

  void offer(Search& search, const VcdVariable& variable, std::int64_t left,
             std::int64_t right) const {
    const std::string_view name = search.name;
    if (ends_path(name, variable.path)) return take(search, variable);
    const std::size_t open = name.rfind('[');
    const auto index = name.ends_with(']') && open != std::string_view::npos &&
                               ends_path(name.substr(0, open), variable.path)
                           ? index_in(name.substr(open + 1, name.size() - open - 2))
                           : std::nullopt;
    if (index && *index >= lesser(left, right) && *index <= greater(left, right)) {
      const auto bit = static_cast<std::size_t>(greater(*index - right, right - *index));
      return take(search, {concat({variable.path, name.substr(open)}), variable.code,
                           variable.width, false, bit});
    }
    if (!search.found)
      search.nearest.offer(name.find('.') == std::string_view::npos
                               ? std::string_view{variable.path}.substr(
                                     scope_.size() < variable.path.size() ? scope_.size() : 0)
                               : variable.path);
  }

  /// A whole path beats the end of another.
  void take(Search& search, const VcdVariable& variable) const {
    const bool is_whole = variable.path == search.name;
    const bool has_whole = search.found && search.found->path == search.name;
    if (!search.found || (is_whole && !has_whole)) {
      search.found = variable;
      search.rival.clear();
      search.is_event = words_[0] == "event";
    } else if (is_whole == has_whole &&
               (variable.code != search.found->code || variable.bit != search.found->bit)) {
      search.rival = variable.path;
    }
  }

  bool check(const Search& search) {
    if (!search.found)
      return text_.refuse({"there is no variable ", shown(search.name),
                           search.nearest.name().empty()
                               ? ""
                               : "; the nearest name is " + shown(search.nearest.name())});
    if (!search.rival.empty())
      return text_.refuse({shown(search.name), " may be ", shown(search.found->path), " or ",
                           shown(search.rival), "; write more of its path"});
    return !search.is_event ||
           text_.refuse({shown(search.name),
                         " is a named event, which has no value; dump a variable that it toggles"});
  }

  VcdScanner& text_;
  std::vector<Search> searches_;
  std::vector<std::string> words_;
  std::string scope_;  // With a point after each part.
  std::vector<std::size_t> scope_ends_;
  Decimal timescale_{};
};

}  // namespace timon::detail
