#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/core/text.hpp"
#include "timon/core/vector.hpp"

namespace timon {

/// What an event can be: exactly one of some letters, or any set of some propositions.
class Alphabet {
 public:
  static constexpr std::size_t max_propositions = 128;
  static constexpr std::size_t max_letters = 4096;

  static constexpr Alphabet letters(std::initializer_list<std::string_view> names = {}) {
    return {true, names};
  }
  static constexpr Alphabet propositions(std::initializer_list<std::string_view> names = {}) {
    return {false, names};
  }

  /// Whether the names are letters.
  [[nodiscard]] constexpr bool exclusive() const { return exclusive_; }
  [[nodiscard]] constexpr std::span<const Text> names() const { return names_; }

  [[nodiscard]] constexpr std::optional<std::size_t> find(std::string_view name) const {
    for (std::size_t index = 0; index < names_.size(); ++index) {
      if (names_[index] == name) return index;
    }
    return std::nullopt;
  }

  /// The position of `name`, which is appended if it is new.
  [[gnu::noinline]] constexpr std::size_t add(std::string_view name) {
    if (const auto known = find(name)) return *known;
    names_.push_back(detail::concat({name}));
    return names_.size() - 1;
  }

 private:
  constexpr Alphabet(bool exclusive, std::initializer_list<std::string_view> names)
      : exclusive_{exclusive} {
    for (const std::string_view name : names) add(name);
  }

  bool exclusive_;
  detail::Vector<Text> names_;
};

namespace detail {

/// An error with the code `none` if `alphabet` is within its limit.
constexpr Error check_size(const Alphabet& alphabet,
                           std::size_t max_propositions = Alphabet::max_propositions) {
  const bool letters = alphabet.exclusive();
  const std::size_t most = letters ? Alphabet::max_letters : max_propositions;
  if (alphabet.names().size() <= most) return {};
  return fail(Errc::limit,
              {"the property exceeds the limit of ", digits(most),
               letters ? " letters" : " propositions", "; split it into several requirements"});
}

constexpr Error no_letters() {
  return fail(Errc::bad_input, {"the alphabet has no letters, so there can be no event"});
}

constexpr Text list_names(const Names auto& names) {
  Text text;
  for (const std::string_view name : names) join(text, ", ", name);
  return excerpt(text.empty() ? "none" : std::string_view{text}, 300);
}

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
