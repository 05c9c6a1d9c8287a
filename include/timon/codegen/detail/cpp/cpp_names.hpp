#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/text.hpp"

// Names from users' files as C++ identifiers and strings. Programs spell these identifiers, so the
// rules must not change.
namespace timon::detail {

/// Keywords, the lower-case macros of common platforms, and what a generated header names itself.
inline constexpr std::string_view taken_words =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t"
    " char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr"
    " constinit continue contract_assert decltype default delete do double dynamic_cast else enum"
    " explicit export extern false final float for friend goto if import inline int long module"
    " mutable namespace new noexcept not not_eq nullptr operator or or_eq override private"
    " protected public register reinterpret_cast requires restrict return short signed sizeof"
    " static static_assert static_cast struct switch template this thread_local throw true try"
    " typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while xor"
    " xor_eq"
    " assert basename complex d_fileno emit errno far foreach forever h_addr h_errno i386 imaginary"
    " interface linux math_errhandling mips near noreturn offsetof pascal sched_priority setjmp"
    " signals slots small sparc st_atime st_ctime st_mtime stderr stdin stdout sun unix"
    " main std timon ";

/// The members of a generated type. The type itself cannot have their names.
inline constexpr std::string_view member_words =
    " Index Word capacity decisions edges empty_event event_names events initial limits locations"
    " origins requirement_name rows tables tests zone_capacity zones ";

inline bool is_among(std::string_view word, std::string_view words) {
  return words.find(concat({" ", word, " "})) != std::string_view::npos;
}

/// Such as EOF, SYS_read, PRIx32 and sa_handler.
inline bool looks_like_macro(std::string_view word) {
  const std::string_view head = word.substr(0, word.find('_'));
  const bool shouts = std::ranges::none_of(head, [](char c) { return c >= 'a' && c <= 'z'; });
  return shouts || word.starts_with("PRI") || word.starts_with("SCN") ||
         (head != word && is_among(head, " sa si sigev va "));
}

/// The letters and digits of `name`, with one underscore for each run of other bytes between them.
inline std::string plain_word(std::string_view name) {
  constexpr std::size_t longest = 200;
  std::string word;
  bool gap = false;
  for (const char c : name.substr(0, longest)) {
    const bool kept = is_letter(c) || is_digit(c);
    if (kept && gap && !word.empty()) word += '_';
    if (kept) word += c;
    gap = !kept;
  }
  if (word.empty()) return "unnamed";
  return is_digit(word[0]) ? "n" + word : word;
}

/// `word`, with an underscore after it if it is taken or may be a macro.
inline std::string guarded_word(std::string_view word, std::string_view also_taken) {
  const bool taken = is_among(word, taken_words) || is_among(word, also_taken);
  return concat({word, taken || looks_like_macro(word) ? "_" : ""});
}

/// One identifier for each name, all different. A name that is safe as it is keeps its spelling;
/// where others clash, the later ones are numbered from 2.
inline std::vector<std::string> identifiers(const Names auto& names, std::string_view also_taken) {
  std::vector<std::string> result(names.size());
  std::set<std::string> used;
  for (const bool unchanged : {true, false}) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::string word = plain_word(names[k]);
      std::string choice = guarded_word(word, also_taken);
      if ((choice == names[k]) != unchanged) continue;
      for (std::size_t number = 2; !used.insert(choice).second; ++number) {
        choice = guarded_word(concat({word, "_", digits(number)}), also_taken);
      }
      result[k] = choice;
    }
  }
  return result;
}

inline constexpr std::size_t longest_string = 4000;

/// With its quotes, and in printable ASCII, so that it is also safe inside a `//` comment. It is
/// cut after `longest_string` bytes.
inline std::string cpp_string(std::string_view text) {
  std::string literal = "\"";
  for (const char c : excerpt(text, longest_string)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || byte > '~') {
      literal += concat({"\\", digits(byte / 64U), digits(byte / 8U % 8U), digits(byte % 8U)});
      continue;
    }
    if (c == '"' || c == '\\' || c == '?') literal += '\\';  // Two question marks start a trigraph.
    literal += c;
  }
  return literal + '"';
}

}  // namespace timon::detail
