#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "timon/logic/detail/lint/has_model.hpp"
#include "timon/logic/detail/lint/model_search.hpp"

namespace timon::detail {

/// Finds smallest sets of formulas that no word satisfies together.
///
/// Only an empty automaton proves a conflict. A word or an automaton that is not empty proves that
/// a set has none, and then neither have its subsets. So the next set to ask about is a smallest
/// that lies within none of the sets that are cleared; if that is a conflict, none is smaller.
class ConflictSearch {
 public:
  using Set = std::vector<Id>;  ///< Of places among the goals.

  struct Answer {
    std::optional<Set> conflict{};
    /// With a conflict: none is smaller. Without: there is none.
    bool is_settled = true;
  };

  /// The `goals` are literals of `formula`. All arguments must outlive this.
  ConflictSearch(LoweredFormula& formula, const Syntax& syntax, const Literals& goals,
                 const Options& options)
      : formula_{formula},
        syntax_{syntax},
        options_{options},
        goals_{goals},
        models_{formula.circuit, goals, formula.alphabet.names().size()},
        all_work_{Budget{options.limits}.work()},
        work_{all_work_ / 4} {}

  /// Looks for the fewest of `candidates` that conflict together with all of `given`. The answer
  /// lists both.
  Answer run(const Set& given, const Set& candidates) {
    // No one question may take all that is left from the later ones.
    floor_ = work_ / 2;
    Set all = given;
    all.insert(all.end(), candidates.begin(), candidates.end());
    if (covering(all) != nullptr) return {};
    const std::optional<bool> whole = is_satisfiable(all, all_work_ / 20);
    if (whole == true) return {};
    const std::size_t proved = cleared_.size();
    std::vector<std::size_t> skipped;
    Answer answer{whole ? std::optional{all} : std::nullopt, false};
    for (std::size_t size = 0; size <= candidates.size() && work_ > floor_;) {
      Set set = given;
      if (!complete(set, candidates, size)) {
        ++size;
        continue;
      }
      const std::optional<bool> satisfiable = is_satisfiable(set, all_work_ / 400);
      if (satisfiable == false) {
        answer = {set, skipped.empty() || cleared_sizes_reach(skipped, set.size())};
        break;
      }
      if (satisfiable) continue;
      skipped.push_back(cleared_.size());
      clear(set);
    }
    // What was only skipped must not count as cleared for a later question.
    for (std::size_t k = skipped.size(); k-- > 0;)
      cleared_.erase(cleared_.begin() + static_cast<std::ptrdiff_t>(skipped[k]));
    if (!answer.conflict && cleared_.size() > proved) answer.is_settled = covering(all) != nullptr;
    return answer;
  }

 private:
  /// Whether none of the cleared sets at these `places` has fewer than `size` members.
  [[nodiscard]] bool cleared_sizes_reach(const std::vector<std::size_t>& places,
                                         std::size_t size) const {
    return std::ranges::all_of(places, [&](std::size_t place) {
      return static_cast<std::size_t>(std::ranges::count(cleared_[place], true)) >= size;
    });
  }

  void clear(const Set& set) {
    cleared_.emplace_back(goals_.size());
    for (const Id goal : set) cleared_.back()[goal] = true;
  }

  /// The largest cleared set that includes `set`, or null.
  const std::vector<bool>* covering(const Set& set) {
    work_ -= static_cast<std::int64_t>(50 + 5 * cleared_.size() * (set.size() + goals_.size() / 8));
    const std::vector<bool>* largest = nullptr;
    for (const std::vector<bool>& cleared : cleared_) {
      if (!std::ranges::all_of(set, [&](Id goal) { return cleared[goal]; })) continue;
      if (largest == nullptr ||
          std::ranges::count(cleared, true) > std::ranges::count(*largest, true))
        largest = &cleared;
    }
    return largest;
  }

  /// Adds up to `more` of the `candidates` to `set`, so that no cleared set includes it.
  bool complete(Set& set, const Set& candidates, std::size_t more) {
    const std::vector<bool>* const cleared = covering(set);
    if (cleared == nullptr) return true;
    for (const Id goal : candidates) {
      if (more == 0 || work_ <= floor_) break;
      if ((*cleared)[goal]) continue;
      set.push_back(goal);
      if (complete(set, candidates, more - 1)) return true;
      set.pop_back();
    }
    return false;
  }

  /// Calls `task` with a budget of at most `most` steps, and charges what it spends.
  auto within(std::int64_t most, auto task) {
    Budget budget{options_.limits};
    const std::int64_t granted = budget.work() = std::clamp<std::int64_t>(work_ - floor_, 0, most);
    auto result = task(budget);
    work_ -= granted - budget.work() + 1000;
    return result;
  }

  /// Clears `set` if it is satisfiable. Empty if that could not be settled. Most sets are easy for
  /// words or for automata, so both get little work before either gets much.
  std::optional<bool> is_satisfiable(const Set& set, std::int64_t word_work) {
    Literals parts;
    for (const Id goal : set) parts.push_back(goals_[goal]);
    for (const std::int64_t share : {100, 1}) {
      if (has_word(set, word_work / share)) return true;
      const Result<bool> answer = within(all_work_ / 80 / share, [&](Budget& budget) {
        return has_model(formula_, syntax_, formula_.circuit.all_of(parts), options_, budget);
      });
      if (!answer) continue;
      if (*answer) clear(set);
      return *answer;
    }
    return std::nullopt;
  }

  /// Clears all the goals that hold on the best word for `set`.
  bool has_word(const Set& set, std::int64_t work) {
    // A word that was not checked against the assumption proves nothing.
    if (options_.assumption) return false;
    auto holding = within(work, [&](Budget& budget) { return models_.run(set, budget); });
    if (std::ranges::any_of(holding, std::identity{})) cleared_.push_back(std::move(holding));
    return covering(set) != nullptr;
  }

  LoweredFormula& formula_;
  const Syntax& syntax_;
  const Options& options_;
  const Literals& goals_;
  ModelSearch models_;
  std::vector<std::vector<bool>> cleared_;  // Sets, as a flag for each goal.
  std::int64_t all_work_;
  std::int64_t work_;  // What is left, of which the present question must leave `floor_`.
  std::int64_t floor_ = 0;
};

}  // namespace timon::detail
