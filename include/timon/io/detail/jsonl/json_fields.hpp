#pragma once

#include <simdjson.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// The members of one JSON object as text, so that numbers keep all their digits.
class JsonFields {
 public:
  struct Value {
    enum class Kind : std::uint8_t { scalar, list, nested };  ///< A list holds only scalars.
    Kind kind = Kind::scalar;
    std::size_t first = 0;
    std::size_t count = 0;
    bool is_nan = false;
  };

  /// Makes what is nested along a `path` such as `motor.on` or `wheel[2].slip` visible by that
  /// name.
  void expose(std::string_view path) {
    std::size_t depth = 0;
    for (std::size_t i = 0; i < path.size() && depth < max_depth; ++i) {
      if (path[i] != '.' && path[i] != '[') continue;
      (path[i] == '.' ? parents_ : indexed_).add(path.substr(0, i));
      ++depth;
    }
  }

  /// `line` is UTF-8. If this fails, `problem()` tells why.
  bool parse(std::string_view line) {
    padded_.assign(line).append(simdjson::SIMDJSON_PADDING, ' ');
    mend_surrogates();
    name_text_.clear();
    name_ends_.clear();
    values_.clear();
    scalars_.clear();
    simdjson::ondemand::document document;
    simdjson::ondemand::object object;
    if (!line.starts_with('{') || !line.ends_with('}') ||
        parser_.iterate(padded_.data(), line.size(), padded_.size()).get(document) ||
        document.get_object().get(object) || !read_members(object, {}) ||
        document.current_location().error() != simdjson::OUT_OF_BOUNDS) {
      problem_ =
          fail(Errc::bad_input,
               {shown(line),
                " is not one JSON object; write one whole object a line, or one array of them"});
      return false;
    }
    names_.clear();
    std::size_t begin = 0;
    for (const std::size_t end : name_ends_) {
      names_.emplace_back(name_text_.data() + begin, end - begin);
      begin = end;
    }
    return true;
  }

  [[nodiscard]] const Error& problem() const { return problem_; }
  [[nodiscard]] std::span<const std::string_view> names() const { return names_; }
  [[nodiscard]] Value::Kind kind(std::size_t field) const { return values_[field].kind; }
  /// Whether a scalar is a bare NaN, which JSON does not allow but many programs write.
  [[nodiscard]] bool is_nan(std::size_t field) const { return values_[field].is_nan; }

  /// Strings come without quotes and padding. `null` and a bare NaN are empty.
  [[nodiscard]] std::span<const std::string_view> scalars(std::size_t field) const {
    return std::span{scalars_}.subspan(values_[field].first, values_[field].count);
  }

 private:
  static constexpr std::size_t max_depth = 16;

  /// JSON allows half of a surrogate pair, as a writer leaves it when it cuts a string, but
  /// simdjson does not. It becomes U+FFFD, whose escape has the same length.
  void mend_surrogates() {
    const auto is_half = [this](std::size_t at, std::string_view third_digits) {
      return padded_[at] == '\\' && padded_[at + 1] == 'u' && lower_ascii(padded_[at + 2]) == 'd' &&
             third_digits.find(lower_ascii(padded_[at + 3])) != std::string_view::npos;
    };
    // The padding keeps every index in range.
    for (std::size_t at = padded_.find('\\'); at != std::string::npos;
         at = padded_.find('\\', at + 2)) {
      if (is_half(at, "89ab") && is_half(at + 6, "cdef")) {
        at += 6;
      } else if (is_half(at, "89abcdef") &&
                 padded_.find_first_not_of("0123456789abcdefABCDEF", at + 2) >= at + 6) {
        padded_.replace(at + 2, 4, "fffd");
      }
    }
  }

  bool read_members(simdjson::ondemand::object& object, std::string_view prefix) {
    for (auto member : object) {
      std::string_view key;
      simdjson::ondemand::value value;
      if (member.unescaped_key().get(key) || member.value().get(value) ||
          !read_field(prefix, trim_blanks(key), value))
        return false;
    }
    return true;
  }

  bool read_elements(simdjson::ondemand::value& list, std::string_view prefix) {
    simdjson::ondemand::array array;
    if (list.get_array().get(array)) return false;
    std::size_t index = 0;
    for (auto item : array) {
      simdjson::ondemand::value value;
      if (item.get(value) || !read_field(prefix, concat({"[", digits(index++), "]"}), value))
        return false;
    }
    return true;
  }

  /// Its name is `prefix` and then `key`.
  bool read_field(std::string_view prefix, std::string_view key, simdjson::ondemand::value& value) {
    const std::size_t begin = name_text_.size();
    name_text_.append(prefix).append(key);
    name_ends_.push_back(name_text_.size());
    const std::string_view name = std::string_view{name_text_}.substr(begin);
    const char first = first_character(value);
    const bool is_opened =
        (first == '{' && parents_.contains(name)) || (first == '[' && indexed_.contains(name));
    values_.push_back(
        {first == '{' || is_opened ? Value::Kind::nested : Value::Kind::scalar, scalars_.size()});
    if (first == '[') return is_opened ? read_elements(value, concat({name})) : read_list(value);
    if (first != '{') return read_scalar(value);
    simdjson::ondemand::object inner;
    return !is_opened ||
           (!value.get_object().get(inner) && read_members(inner, concat({name, "."})));
  }

  bool read_list(simdjson::ondemand::value& value) {
    values_.back().kind = Value::Kind::list;
    simdjson::ondemand::array array;
    if (value.get_array().get(array)) return false;
    for (auto item : array) {
      simdjson::ondemand::value element;
      if (item.get(element)) return false;
      if (const char first = first_character(element); first == '{' || first == '[') {
        values_.back().kind = Value::Kind::nested;
      } else if (!read_scalar(element)) {
        return false;
      }
    }
    return true;
  }

  bool read_scalar(simdjson::ondemand::value& value) {
    std::string_view text = trim(value.raw_json_token());
    if (text.starts_with('"')) {
      if (value.get_string().get(text)) return false;
    } else if (text == "null" || spells_nan(text)) {
      values_.back().is_nan = text != "null";
      text = {};
    } else if (text != "true" && text != "false" && !is_number(text)) {
      return false;
    }
    scalars_.push_back(trim_blanks(text));
    ++values_.back().count;
    return true;
  }

  /// Only a first look; a value that is used gets parsed in full. Infinities count.
  static bool is_number(std::string_view text) {
    const std::string_view size = text.substr(text.starts_with('-') ? 1 : 0);
    return (!size.empty() && is_digit(size[0])) || spells_infinity(text);
  }

  static char first_character(simdjson::ondemand::value& value) {
    const std::string_view token = value.raw_json_token();
    return token.empty() ? '\0' : token[0];
  }

  simdjson::ondemand::parser parser_;
  NameIndex parents_;
  NameIndex indexed_;
  std::string padded_;
  std::string name_text_;
  std::vector<std::size_t> name_ends_;
  std::vector<std::string_view> names_;
  std::vector<Value> values_;
  std::vector<std::string_view> scalars_;
  Error problem_;
};

}  // namespace timon::detail
