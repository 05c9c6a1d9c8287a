#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// The tuples of one MonPoly time point, grouped by one argument. All predicates with one key make
/// one event, as they hold at once.
class KeyedTuples {
 public:
  static constexpr std::size_t max_bytes = std::size_t{16} << 20U;

  /// Empty unless `column` is `arg1`, `arg2` and so on.
  static std::optional<KeyedTuples> by(std::string_view column) {
    const auto number =
        column.starts_with("arg") ? parse_decimal(column.substr(3), '\0') : std::nullopt;
    if (!number || number->whole == 0 || number->whole > max_bytes || number->fraction != 0)
      return std::nullopt;
    return KeyedTuples{static_cast<std::size_t>(number->whole - 1)};
  }

  /// `tuples` is like `(1,"a")(2,"b")`, and its brackets and quotes are closed. False if there is
  /// none, or one lacks the argument.
  bool add(std::string_view predicate, std::string_view tuples) {
    bool complete = !tuples.empty();
    while (tuples.find('(') != std::string_view::npos) {
      tuples.remove_prefix(tuples.find('('));
      std::string_view key;
      for (std::size_t place = 0; !tuples.empty() && tuples[0] != ')'; ++place) {
        const std::string_view argument = take_argument(tuples);
        if (place == place_) key = argument;
      }
      complete &= !key.empty();
      if (key.empty()) continue;
      const std::size_t number = keys_.add(key);
      if (number == labels_.size()) labels_.emplace_back();
      labels_[number].append(predicate).push_back('\0');
      bytes_ += key.size() + predicate.size() + sizeof(std::string);
    }
    return complete;
  }

  void clear() { *this = KeyedTuples{place_}; }

  [[nodiscard]] bool is_full() const { return bytes_ > max_bytes; }
  [[nodiscard]] bool is_unread() const { return next_ == 0; }
  [[nodiscard]] bool has_more() const { return next_ < labels_.size(); }

  /// Gives `take` the next key with each of its predicates, while it yields true.
  bool take_next(std::predicate<std::string_view, std::string_view> auto take) {
    bool taken = true;
    for (std::string_view rest = labels_[next_]; taken && !rest.empty();
         rest.remove_prefix(rest.find('\0') + 1))
      taken = take(keys_[next_], rest.substr(0, rest.find('\0')));
    if (++next_ == labels_.size()) clear();
    return taken;
  }

 private:
  explicit KeyedTuples(std::size_t place) : place_{place} {}

  /// `text` starts at the bracket or comma before it.
  static std::string_view take_argument(std::string_view& text) {
    std::size_t end = 1;
    for (bool quoted = false;
         end < text.size() && (quoted || (text[end] != ',' && text[end] != ')')); ++end) {
      quoted ^= text[end] == '"';
      if (quoted && text[end] == '\\') ++end;
    }
    const std::string_view argument = trim(text.substr(1, end - 1));
    text.remove_prefix(lesser(end, text.size()));
    const bool is_quoted = argument.size() > 2 && argument.front() == '"' && argument.back() == '"';
    return is_quoted ? argument.substr(1, argument.size() - 2) : argument;
  }

  std::size_t place_;
  NameIndex keys_;
  std::vector<std::string> labels_;  // For each key. Each label ends with a zero byte.
  std::size_t next_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace timon::detail
