#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "timon/core/budget.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"
#include "timon/logic/detail/lint/event_choices.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon::detail {

/// The distances in time that matter to a property.
struct TrialTimes {
  /// A power of ten that divides every bound, and is at most a second or a plain 1.
  Time step = 1;
  /// The bounds, a little less and a little more; the last is beyond the sum of all.
  std::vector<Time> distances{};

  explicit TrialTimes(const Compiled& compiled) {
    std::set<Time> bounds{0};
    if (compiled.syntax) {
      const auto formula = direct::time_formula(*compiled.syntax, compiled.options);
      for (const Span& span : formula->spans)
        bounds.insert({span.lower, span.has_upper() ? span.upper : 0});
    }
    if (compiled.ready && (!compiled.syntax || compiled.options.assumption)) {
      for (const auto& test : compiled.ready->flat.tests)
        bounds.insert(greater(raw::value(test.bound), -raw::value(test.bound)));
    }
    Time divisor = 0;
    Time sum = 0;
    for (const Time bound : bounds) {
      divisor = common_divisor(divisor, bound);
      sum = lesser(sum + bound, 4 * max_bound);
    }
    const Time unit = greater(compiled.ticks_per_second, compiled.options.ticks_per_unit);
    while (step <= lesser(unit, max_bound) / 10 && divisor % (10 * step) == 0) step *= 10;
    std::set<Time> near{greater(sum, compiled.strategy.horizon) + step};
    for (const Time bound : bounds) {
      near.insert({bound, bound + step, greater<Time>(bound - step, 0),
                   bound + (divisor == step ? step / 2 : 0)});
    }
    distances.assign(near.begin(), near.end());
  }
};

/// Looks for a trace with some verdict by giving traces to a monitor, so it serves every engine.
class TrialSearch {
 public:
  TrialSearch(const Property& property, const EventChoices& choices, const TrialTimes& times,
              Verdict wanted, Budget& budget)
      : monitor_{property},
        is_held_{property.semantics() == Semantics::held},
        choices_{choices},
        distances_{times.distances},
        wanted_{wanted},
        budget_{budget} {}

  /// Whether `trial` gives the verdict. With held values the run is finished, as a check does.
  bool decides(const Trial& trial) {
    budget_.spend(1000 * (trial.size() + 1));
    static_cast<void>(monitor_.reset());
    for (const TrialInput& input : trial) {
      if (!give(input).ok()) return false;
    }
    return (!is_held_ || monitor_.finish().ok()) && monitor_.verdict() == wanted_;
  }

  /// Tries every trace of `length` events whose stamps lie at one of the distances from an earlier
  /// one, as far as the budget goes. The first is at 0.
  std::optional<Trial> of_length(std::size_t length) {
    Trial trial;
    return extend(trial, length) ? std::optional{trial} : std::nullopt;
  }

  /// Tries random traces, and drops from the first that serves all the inputs that it can.
  std::optional<Trial> at_random() {
    while (!budget_.exhausted() && !choices_.events().empty()) {
      Trial trial;
      for (std::size_t left = 2 + dice_.below(std::size_t{2} << dice_.below(6)); left > 0; --left) {
        const Time last = trial.empty() ? 0 : trial.back().time;
        const Time time = trial.empty() ? 0 : dice_.pick(trial).time + dice_.pick(distances_);
        const bool repeats = !trial.empty() && dice_.below(2) == 0;
        const auto fresh = static_cast<Id>(dice_.below(choices_.events().size()));
        trial.push_back(
            {lesser(greater(last, time), last_instant / 2), repeats ? trial.back().event : fresh});
      }
      if (decides(trial)) return shrunk(std::move(trial));
    }
    return std::nullopt;
  }

  /// `trial` with a time advance in place of its last event, if that is enough.
  Trial with_advance(const Trial& trial) {
    if (trial.empty()) return trial;
    Trial plainer = trial;
    plainer.back().event = no_id;
    return decides(plainer) ? plainer : trial;
  }

 private:
  Outcome give(const TrialInput& input) {
    if (input.event == no_id) return monitor_.advance(input.time);
    const EventChoices::Choice& event = choices_.events()[input.event];
    return choices_.remembers() ? monitor_.sample(choices_.sample(event), input.time)
                                : monitor_.observe(event.holds, input.time);
  }

  bool extend(Trial& trial, std::size_t length) {
    if (trial.size() == length) return decides(trial);
    std::set<Time> times{trial.empty() ? 0 : trial.back().time};
    for (const TrialInput& input : trial) {
      for (const Time distance : distances_)
        times.insert(greater(input.time + distance, trial.back().time));
    }
    for (const Time time : times) {
      for (Id event = 0; event < choices_.events().size() && !budget_.exhausted(); ++event) {
        trial.push_back({time, event});
        if (extend(trial, length)) return true;
        trial.pop_back();
      }
    }
    return false;
  }

  Trial shrunk(Trial trial) {
    for (std::size_t k = trial.size(); k-- > 0;) {
      Trial shorter = trial;
      shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(k));
      if (decides(shorter)) trial = std::move(shorter);
    }
    return trial;
  }

  Monitor<Property> monitor_;
  bool is_held_;
  const EventChoices& choices_;
  const std::vector<Time>& distances_;
  Verdict wanted_;
  Budget& budget_;
  Dice dice_;
};

}  // namespace timon::detail
