#pragma once

#include "timon/automaton/detail/possible_events.hpp"
#include "timon/evaluate/detail/direct/gates.hpp"

namespace timon::detail::direct {

/// Tells whether some values of the signals make just the comparisons of an event true. Each
/// signal has a diagram of its own, because one for all can be exponential in their number.
class EventCheck {
 public:
  EventCheck() = default;
  [[gnu::cold]] explicit EventCheck(const Alphabet& alphabet) {
    if (alphabet.exclusive()) return;
    Conditions conditions;
    for_each_signal(alphabet, [&](const auto& comparisons, const Vector<Id>& related) {
      const Condition consistent = consistent_values(comparisons, related, conditions);
      if (consistent != always) signals_.push_back(consistent);
    });
    exhausted_ = conditions.exhausted();
    for (Condition k = 0; k < conditions.size() && !signals_.empty(); ++k)
      tests_.push_back(conditions.test(k));
  }

  /// A signal has too many thresholds, and the answers mean nothing.
  [[nodiscard]] bool exhausted() const { return exhausted_; }
  [[nodiscard]] bool allows_all() const { return signals_.empty(); }

  /// The diagram of each signal, and the tests of them all.
  [[nodiscard]] const Vector<Condition>& signals() const { return signals_; }
  [[nodiscard]] const Vector<Conditions::Test>& tests() const { return tests_; }

  [[nodiscard]] bool allows(const Names& names) const {
    for (Condition rest : signals_) {
      while (rest > always)
        rest = names.has(tests_[rest].variable) ? tests_[rest].if_true : tests_[rest].if_false;
      if (rest == never) return false;
    }
    return true;
  }

 private:
  Vector<Conditions::Test> tests_;
  Vector<Condition> signals_;
  bool exhausted_ = false;
};

}  // namespace timon::detail::direct
