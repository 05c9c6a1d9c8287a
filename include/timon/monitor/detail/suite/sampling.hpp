#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/signals/detail/sampler.hpp"

namespace timon::detail {

/// A signal or expression whose values a requirement's log keeps, for its reasons.
struct LoggedQuantity {
  std::string name;
  Id place = 0;  ///< Its register.
  /// The propositions of the requirement of which it is a side. None if it only stands in one.
  std::vector<Id> atoms{};
};

/// The signals of a suite. Its requirements share the arithmetic, and unless they start late,
/// what `prev` remembers.
class SuiteSampling {
 public:
  Sampler sampler;
  /// Of the input that is being taken; null if it came without numbers.
  const double* registers = nullptr;

  [[gnu::cold]] SuiteSampling(std::span<const SuiteEntry> requirements, const Router& router)
      : sampler{router.names(), router.owners()} {
    std::vector<Quantities> all;
    for (const SuiteEntry& named : requirements)
      all.push_back(quantities_of(named.property, router.numbers_of(count(all))));
    quantities_ = std::make_shared<const std::vector<Quantities>>(std::move(all));
  }

  /// Leaves out the arithmetic that only requirements need which `router` excludes.
  void follow_exclusions(const Router& router) {
    if (!router.excludes_any() || sampler.calculator().instructions().empty())
      return sampler.need_all();
    std::vector<bool> is_needed(router.names().size());
    for (Id id = 0; id < quantities_->size(); ++id) {
      if (router.is_excluded(id)) continue;
      for (const Id bit : router.numbers_of(id)) is_needed[bit] = true;
    }
    sampler.need_only(is_needed);
  }

  [[nodiscard]] const std::vector<LoggedQuantity>& quantities(Id requirement) const {
    return (*quantities_)[requirement];
  }

  /// What `prev` remembers, without keys.
  Vector<double>& memory() { return memory_; }
  [[nodiscard]] const Vector<double>& memory() const { return memory_; }

  /// The same for a key. Null if that would be more than `most` keys.
  Vector<double>* memory(std::string_view key, std::size_t most) {
    if (sampler.calculator().memories() == 0) return &memory_;
    auto place = by_key_.find(key);
    if (place == by_key_.end() && by_key_.size() >= most) return nullptr;
    if (place == by_key_.end()) place = by_key_.emplace(key, Vector<double>{}).first;
    return &place->second;
  }

 private:
  static constexpr std::size_t most_quantities = 8;

  using Quantities = std::vector<LoggedQuantity>;

  [[nodiscard, gnu::cold]] Quantities quantities_of(const Property& property,
                                                    std::span<const Id> bits) const {
    Quantities own;
    if (sampler.table().slots() == 0) return own;
    const Calculator& calculator = sampler.calculator();
    const auto note = [&](Id place, Id atom) {
      auto known = std::ranges::find(own, place, &LoggedQuantity::place);
      if (known == own.end() && (own.size() == most_quantities || !calculator.varies(place)))
        return;
      if (known == own.end()) known = own.insert(own.end(), {calculator.text(place), place});
      if (atom != no_id) known->atoms.push_back(atom);
    };
    for (Id atom = 0; atom < bits.size(); ++atom) {
      const Calculator::Atom* const sides = calculator.atom(bits[atom]);
      if (sides == nullptr) continue;
      note(sides->left, atom);
      note(sides->right, atom);
    }
    const SignalTable signals{property.alphabet().names()};
    for (const TableSignal& signal : signals.signals()) {
      if (signal.is_number()) note(static_cast<Id>(sampler.table().find(signal.name)->slot), no_id);
    }
    return own;
  }

  std::shared_ptr<const std::vector<Quantities>> quantities_;  // For each requirement.
  Vector<double> memory_;
  std::map<std::string, Vector<double>, std::less<>> by_key_;
};

}  // namespace timon::detail
