#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <concepts>
#include <cstddef>

#include "timon/io/timeline.hpp"
#include "timon/monitor/suite.hpp"

namespace timon {

/// A faster way to do `reader.next()`, `timeline.place` and `suite.observe` for many inputs. It
/// takes only buffered rows that none of the three can refuse, so it never waits, and it may take
/// none at all: call it between inputs that go the usual way.
///
/// Returns the last input that the suite took, or null. If the suite is then `finished()`, the
/// reader may be past that input, and after an error so may some of its monitors. The reader's
/// propositions must be the suite's `names()`, and the suite must not be ahead of the timeline.
template <TraceReader Reader>
const TraceInput* observe_batch([[maybe_unused]] Reader& reader,
                                [[maybe_unused]] Timeline& timeline,
                                [[maybe_unused]] Suite& suite) {
  if constexpr (std::same_as<Reader, CsvReader>) {
    const detail::BatchAccess rows{reader};
    detail::SuiteCore& core = detail::SuiteAccess::core(suite);
    if (!core.takes_batches() || core.now() > timeline.now() ||
        rows.propositions() != suite.names().size())
      return nullptr;
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only what was read is used.
    std::array<detail::PlainEvent, detail::batch_capacity> events;
    const std::size_t first_line = rows.line();
    const detail::ExactTicks ticks = detail::TimelineAccess::exact_ticks(timeline);
    detail::BatchFiller filler{events.data(), events.data() + events.size(), timeline.now(), ticks};
    rows.read_plain_rows(filler);
    if (filler.next == events.data()) return nullptr;
    const std::size_t last = core.observe_batch({events.data(), filler.next}, first_line) - 1;
    detail::TimelineAccess::set_now(timeline, events[last].instant);
    return rows.recall(ticks.stamp_of(events[last].instant), events[last].names, first_line + last);
  } else {
    return nullptr;
  }
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
