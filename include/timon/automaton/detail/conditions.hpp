#pragma once

#include <concepts>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"
#include "timon/core/result.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// A Boolean function of the propositions. Within one `Conditions`, equal functions are equal.
using Condition = Id;
inline constexpr Condition never = 0;
inline constexpr Condition always = 1;

/// A store of reduced ordered binary decision diagrams (Bryant).
class Conditions {
 public:
  struct Test {
    Id variable;
    Condition if_false;
    Condition if_true;
  };

  static constexpr Id max_operations = 4'000'000;

  /// Past so many `operations` the store is `exhausted()`, and its answers mean nothing.
  constexpr Conditions(Id operations = max_operations) : most_{operations} {
    nodes_.intern({no_id, never, never});
    nodes_.intern({no_id, always, always});
  }

  [[nodiscard]] constexpr Id size() const { return nodes_.size(); }
  [[nodiscard]] constexpr bool exhausted() const { return results_.size() > most_; }

  /// The first test of `condition`. That of a constant has the variable `no_id`.
  [[nodiscard]] constexpr Test test(Condition condition) const {
    TIMON_ASSERT(condition < size());
    const std::int64_t* const node = nodes_[condition].data();
    return {static_cast<Id>(node[0]), static_cast<Id>(node[1]), static_cast<Id>(node[2])};
  }

  constexpr Condition variable(Id index) { return node({index, never, always}); }
  constexpr Condition negate(Condition a) { return choose(a, never, always); }
  constexpr Condition both(Condition a, Condition b) { return choose(a, b, never); }
  constexpr Condition either(Condition a, Condition b) { return choose(a, always, b); }
  constexpr Condition without(Condition a, Condition b) { return choose(b, never, a); }

  /// If `question` then `yes` else `no`.
  [[gnu::noinline]] constexpr Condition choose(Condition question, Condition yes, Condition no) {
    if (question == always || yes == no) return yes;
    if (question == never) return no;
    if (yes == always && no == never) return question;
    if (exhausted()) return never;
    const Id operation = operations_.intern({question, yes, no});
    if (operation < results_.size()) return results_[operation];
    results_.push_back(never);

    const Id top = lesser(test(question).variable, lesser(test(yes).variable, test(no).variable));
    const auto given = [&](bool value) {
      return choose(fix(question, top, value), fix(yes, top, value), fix(no, top, value));
    };
    const Condition result = node({top, given(false), given(true)});
    results_[operation] = result;
    return result;
  }

  /// What is left of `condition` once the variables below `end` have their `value`.
  template <std::predicate<Id> Value>
  [[nodiscard]] constexpr Condition restrict(Condition condition, Id end, Value value) const {
    for (Test next = test(condition); next.variable < end; next = test(condition)) {
      condition = value(next.variable) ? next.if_true : next.if_false;
    }
    return condition;
  }

  /// Whether `condition` holds for the event that is just `letter`.
  [[nodiscard]] constexpr bool holds_for_letter(Condition condition, Id letter) const {
    return restrict(condition, no_id, [&](Id variable) { return variable == letter; }) == always;
  }

  /// Every condition of `other` in this store, by its number there. Variable `v` becomes
  /// `meanings[v]`.
  constexpr Vector<Condition> import(const Conditions& other, const Vector<Condition>& meanings) {
    Vector<Condition> imported{never, always};
    for (Condition condition = 2; condition < other.size(); ++condition) {
      const Test next = other.test(condition);
      imported.push_back(
          choose(meanings[next.variable], imported[next.if_true], imported[next.if_false]));
    }
    return imported;
  }

 private:
  constexpr Condition node(Test next) {
    if (next.if_false == next.if_true) return next.if_true;
    TIMON_ASSERT(exhausted() || (next.variable < test(next.if_false).variable &&
                                 next.variable < test(next.if_true).variable));
    return nodes_.intern({next.variable, next.if_false, next.if_true});
  }

  [[nodiscard]] constexpr Condition fix(Condition condition, Id top, bool value) const {
    const Test next = test(condition);
    if (next.variable != top) return condition;
    return value ? next.if_true : next.if_false;
  }

  Interner nodes_;
  Interner operations_;
  Vector<Condition> results_;
  Id most_;
};

constexpr Error labels_too_large() {
  return fail(Errc::limit, {"the Boolean conditions exceed the limit of ",
                            digits(Conditions::max_operations), " operations; simplify them"});
}

}  // namespace timon::detail
