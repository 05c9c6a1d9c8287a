#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "timon/evaluate/detail/direct/direct_engine.hpp"

namespace timon::detail {

/// A direct engine that follows a trace beside the monitor, to answer something other than the
/// verdict. Its owner has checked the stamps.
class SideEvaluation : public DirectEngine {
 public:
  /// Each stamp is late by up to `jitter`.
  SideEvaluation(std::shared_ptr<const direct::Program> program, Time jitter, std::size_t max_bytes)
      : DirectEngine{std::move(program), 0, max_bytes}, jitter_{jitter} {}

  /// Takes an event, or a time advance for null. The only error is `Errc::capacity`.
  Errc feed(const direct::Names* names, Between<Time> stamp) {
    const Time earliest = greater(stamp.earliest - jitter_, now());
    has_uncertain_stamps_ |= names != nullptr && earliest != stamp.latest;
    return take(names, earliest, stamp.latest).error();
  }

  /// No further event is stamped `instant`, to which time has advanced. Advancing to the next tick
  /// would say too much, as that also ends the windows that are open there.
  void close(Time instant) {
    const Time real = instant - jitter_;
    direct::Proofs& proofs = state().proofs;
    while (real >= 0 && proofs.timers.earliest() <= direct::moment_of(real))
      direct::Propagation<direct::Storage::heap>{program(), proofs}.fire_timer();
  }

  /// `shift` is not later than `instant`, less the jitter.
  void rebase(Time instant, Time shift) {
    feed(nullptr, {instant, instant});
    if (!finished()) DirectEngine::rebase(shift);
  }

 protected:
  [[nodiscard]] bool has_uncertain_stamps() const { return has_uncertain_stamps_; }

  /// Whether the value at an event can depend on earlier ones.
  [[nodiscard]] bool looks_back() const {
    return !program().past_nodes.empty() || !program().timed_gates.empty();
  }

 private:
  Time jitter_;
  bool has_uncertain_stamps_ = false;
};

}  // namespace timon::detail
