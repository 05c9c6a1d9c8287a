#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <initializer_list>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "timon/core/robustness.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/evaluate/detail/margin/margin_engine.hpp"
#include "timon/monitor/property.hpp"

namespace timon {

/// Follows one trace, and tells at any time by what margin it meets a formula. An optimiser can
/// search for a failing run by making `robustness().most` negative.
///
/// Inputs are those of `Monitor::sample` with exact stamps. They give `Errc::none`, or why they
/// were refused. One that is refused changes nothing, unless `error()` then says that monitoring
/// has ended. A copy goes on from the same state.
class RobustnessMonitor {
 public:
  /// Refused for a property that is no formula over propositions.
  static Result<RobustnessMonitor> of(const Property& property) {
    const auto program = detail::PropertyAccess::compiled(property).margin_program();
    if (!program) return program.error();
    return RobustnessMonitor{property, *program};
  }

  template <Quantity T>
  [[nodiscard]] Errc sample(std::initializer_list<NamedValue> values, T instant) {
    return sample(std::span{values.begin(), values.size()}, instant);
  }

  template <SampleValues Values, Quantity T>
  [[nodiscard]] Errc sample(const Values& values, T instant) {
    const detail::Ticks at = checked(instant);
    if (at.error != Errc::none) return at.error;
    if (at.count < first_stamp_) return Errc::time_backwards;
    if (!sampler_.load(values) || !sampler_.calculate(memory_)) return sampler_.refusal().code;
    sources_.read(sampler_.holds(), sampler_.registers(), engine_.add_row(now_ = at.count));
    sampler_.remember(memory_);
    return error();
  }

  /// No further event happened before `instant`.
  template <Quantity T>
  [[nodiscard]] Errc advance(T instant) {
    const detail::Ticks at = checked(instant);
    if (at.error == Errc::none) engine_.advance(now_ = at.count);
    return at.error == Errc::none ? error() : at.error;
  }

  /// As for a `Monitor`.
  void finish() {
    engine_.close();
    first_stamp_ = now_ + 1;
  }

  /// Forgets the trace.
  void reset() {
    engine_ = new_engine();
    memory_.clear();
    now_ = first_stamp_ = 0;
  }

  /// It takes time in proportion to the samples in the windows that are open.
  [[nodiscard]] Robustness robustness() const { return engine_.bounds(); }

  /// The error that ended monitoring, or `Errc::none`.
  [[nodiscard]] Errc error() const { return engine_.failure(); }

  /// As for a `Monitor`.
  friend Error refusal(const RobustnessMonitor& monitor) { return monitor.sampler_.refusal(); }

 private:
  RobustnessMonitor(const Property& property, detail::monotone::SharedProgram program)
      : property_{property},
        program_{std::move(program)},
        sampler_{property.alphabet().names()},
        sources_{sampler_.calculator(), own_bits(property)},
        engine_{new_engine()} {
    sampler_.skip_thresholds();
  }

  static std::vector<detail::Id> own_bits(const Property& property) {
    std::vector<detail::Id> bits(property.alphabet().names().size());
    std::iota(bits.begin(), bits.end(), detail::Id{0});
    return bits;
  }

  [[nodiscard]] detail::MarginEngine new_engine() const {
    return {program_, sources_.size(),
            detail::PropertyAccess::compiled(property_).max_pending_bytes()};
  }

  template <Quantity T>
  [[nodiscard]] detail::Ticks checked(T instant) const {
    if (error() != Errc::none) return {0, error()};
    const detail::Ticks at =
        detail::to_ticks(instant, Duration<T> ? property_.ticks_per_second() : 0);
    return at.error != Errc::none
               ? at
               : detail::Ticks{at.count, detail::check_stamp(now_, at.count, at.count, 0)};
  }

  Property property_;
  detail::monotone::SharedProgram program_;
  detail::Sampler sampler_;
  detail::MarginSources sources_;
  detail::MarginEngine engine_;
  detail::Vector<double> memory_;
  Time now_ = 0;
  Time first_stamp_ = 0;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
