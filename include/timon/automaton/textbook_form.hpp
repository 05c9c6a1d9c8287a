#pragma once

#include "timon/core/detail/hide_macros.inc"

#include "timon/automaton/detail/textbook_form.hpp"
#include "timon/automaton/product.hpp"

namespace timon {

/// The same language as the paper defines an automaton: with one initial location, acceptance on
/// locations, no invariants, no differences in guards, and no assignments but resets.
inline Result<Tba> textbook_form(const Tba& tba, const Limits& limits = {}) {
  detail::Budget budget{limits};
  const auto normal = detail::normal_form(detail::TbaAccess::data(tba), tba.alphabet(), budget);
  if (normal.error.code != Errc::none) return normal.error;
  return detail::to_tba(detail::TextbookForm{normal, budget}.build());
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
