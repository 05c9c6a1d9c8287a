#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "timon/evaluate/detail/direct/side_evaluation.hpp"

namespace timon::detail {

/// Works out the value of one formula at each event, and reports them in order. The observed nodes
/// of its program prove the formula and its negation.
class EventValues : public SideEvaluation {
 public:
  EventValues(std::shared_ptr<const direct::Program> values, Time jitter, std::size_t max_bytes)
      : SideEvaluation{std::move(values), jitter, max_bytes} {
    for (const direct::Node& node : program().nodes)
      has_unbounded_future_ |= node.is_unbounded_chain() && !node.past;
  }

  /// Calls `emit(time, value)` for each event that is not reported yet, up to the first whose value
  /// may still become known, or with `to_the_end` for all. An unknown value is empty.
  void report(bool to_the_end, std::invocable<Time, std::optional<bool>> auto emit) {
    const direct::Proofs& proofs = state_.proofs;
    const auto [yes, no] = program().observed;
    for (direct::Position& at = state_.unread; at < proofs.stamps.size(); ++at) {
      const bool holds = proofs.sets.has(yes, at);
      const bool is_known = holds || proofs.sets.has(no, at);
      if (!is_known && !to_the_end && !stays_unknown(at)) return;
      emit(proofs.stamps[at].earliest, is_known ? std::optional{holds} : std::nullopt);
    }
  }

  /// Whether a new one would report the same from here on.
  [[nodiscard]] bool is_as_new() const {
    return !looks_back() && state_.unread == state_.proofs.stamps.size();
  }

 private:
  /// With exact stamps, a value that is unknown still waits for something.
  bool stays_unknown(direct::Position at) {
    if (!has_uncertain_stamps() || has_unbounded_future_) return false;
    const Vector<direct::Position>& open_from = frontiers();
    const auto [yes, no] = program().observed;
    return at < lesser(open_from[yes], open_from[no]);
  }

  bool has_unbounded_future_ = false;
};

}  // namespace timon::detail
