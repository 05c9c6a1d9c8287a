#pragma once

#include <cstddef>
#include <string_view>

#include "timon/core/detail/scanner.hpp"
#include "timon/core/vector.hpp"
#include "timon/signals/detail/expression_parser.hpp"

namespace timon::detail {

/// Tells a condition on signals, such as `(a + b) > 1`, from a formula, such as `(a) && b`.
///
/// That takes a look beyond the closing bracket. One scan settles all the brackets that it passes,
/// so nested ones are not scanned again for each level.
class ConditionFinder {
 public:
  /// `scanner` must outlive this.
  constexpr explicit ConditionFinder(Scanner& scanner) : scanner_{scanner} {}

  /// Whether a condition starts at the cursor: a call, or an operand with a sign before or after
  /// it. Reads nothing.
  [[gnu::cold]] constexpr bool at_condition() {
    const std::size_t start = scanner_.position();
    const std::string_view rest = scanner_.rest();
    if (rest.starts_with('-') || rest.starts_with('+')) return starts_with_sign(rest);
    const bool is_call = skip_word() && !rest.starts_with('"') && scanner_.rest().starts_with('(');
    const bool skipped = scanner_.position() != start || skip_brackets();
    const bool found = is_call || (skipped && starts_with_sign(scanner_.rest()));
    scanner_.return_to(start);
    return found;
  }

 private:
  struct Bracket {
    std::size_t start = 0;
    std::size_t end = 0;  ///< After its partner; 0 if it has none, or holds more than arithmetic.
  };

  /// Skips a number, a name or quoted text.
  constexpr bool skip_word() {
    const std::string_view rest = scanner_.rest();
    std::size_t length = greater(number_length(rest), Scanner::indexed_name_length(rest));
    if (rest.starts_with('"')) {
      for (length = 1; length < rest.size() && rest[length] != '"';)
        length += rest[length] == '\\' ? 2U : 1U;
      length = lesser(length + 1, rest.size());
    }
    scanner_.return_to(scanner_.position() + length);
    return length != 0;
  }

  /// Skips brackets if they hold nothing but what arithmetic is made of.
  constexpr bool skip_brackets() {
    if (!scanner_.rest().starts_with('(')) return false;
    const std::size_t start = scanner_.position();
    while (next_ < brackets_.size() && brackets_[next_].start < start) ++next_;
    if (next_ == brackets_.size() || brackets_[next_].start != start) scan_brackets();
    if (brackets_[next_].end != 0) scanner_.return_to(brackets_[next_].end);
    return brackets_[next_].end != 0;
  }

  /// Lists the bracket at the cursor and those inside it, up to anything that is not arithmetic.
  [[gnu::cold]] constexpr void scan_brackets() {
    brackets_.clear();
    next_ = 0;
    Vector<std::size_t> open;
    while (!scanner_.rest().empty()) {
      if (skip_word()) continue;
      const std::size_t at = scanner_.position();
      const char c = scanner_.rest()[0];
      if (std::string_view{"()+-*/%^,"}.find(c) == std::string_view::npos) return;
      scanner_.return_to(at + 1);
      if (c == '(') {
        open.push_back(brackets_.size());
        brackets_.push_back({at});
      } else if (c == ')') {
        brackets_[open.back()].end = at + 1;
        open.pop_back();
        if (open.empty()) return;
      }
    }
  }

  Scanner& scanner_;
  Vector<Bracket> brackets_;  // Of the last scan, in the order of the text.
  std::size_t next_ = 0;      // The first of them that the parser has not passed.
};

}  // namespace timon::detail
