#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/evaluate/detail/monotone/program.hpp"

namespace timon::detail {

/// How to tell when the condition of `G (condition -> ...)` holds, and for a response
/// `G (condition -> F[l,u] reply)` also the reply, if neither looks ahead.
struct Trigger {
  static constexpr std::size_t never = ~std::size_t{0};
  static constexpr unsigned condition_bit = 1;
  static constexpr unsigned reply_bit = 2;

  /// With events: a program of which only the gates are run. Null if there is no such condition.
  std::shared_ptr<const direct::Program> gates{};
  Id condition = no_id;
  Id reply = no_id;  ///< `no_id` unless it is a response.
  direct::Distances window{};
  /// Once an event has been repeated so often, further repetitions change no gate.
  std::size_t settles_after = 0;
  /// If both depend only on the first few names of one event: for each set of those that the gates
  /// read, a `condition_bit` and a `reply_bit`. Otherwise empty. If there are temporal gates, the
  /// table holds from when each has had a goal.
  Vector<std::uint8_t> truth_table{};
  /// With held values instead: a program for the value of the condition.
  monotone::SharedProgram held{};
  /// The same with events, for a condition that gates cannot tell: it looks ahead or has a
  /// sequence.
  std::shared_ptr<const direct::Program> values{};

  [[nodiscard]] bool exists() const { return gates || held || values; }
};

}  // namespace timon::detail
