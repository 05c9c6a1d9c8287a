#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/detail/nearest_name.hpp"
#include "timon/harness/detail/value_source.hpp"
#include "timon/signals/detail/sampler.hpp"

namespace timon::detail {

/// The sources of all signals of a sampler. A method that gives an error has changed nothing.
class Bindings {
 public:
  /// `sampler` must outlive this.
  Bindings(Sampler& sampler, bool values_are_held)
      : sampler_{sampler},
        places_(sampler.table().signals().size(), unbound),
        values_are_held_{values_are_held} {}

  Error bind(std::string_view name, ValueSource source,
             std::initializer_list<std::string_view> labels) {
    const TableSignal* const signal = sampler_.table().find(name);
    if (signal == nullptr) return unknown(name);
    std::size_t& place = place_of(*signal);
    if (place != unbound) return refuse(name, "is bound twice");
    if (const std::string_view fault = kind_fault(*signal, source.kind, labels.size() != 0);
        !fault.empty())
      return refuse(name, fault);
    for (const SignalTest& test : signal->tests) {
      const Comparison& asked = test.comparison;
      if (asked.is_text && labels.size() != 0 &&
          std::ranges::none_of(labels, [&](std::string_view label) { return asked.holds(label); }))
        return refuse(
            name, concat({"is compared with \"", asked.text, "\", which is none of its labels"}));
    }
    ++bound_;
    place = elsewhere;
    if (source.kind == ValueSource::Kind::raised) {
      place = events_.size();
      events_.push_back({signal->bit});
    } else if (source.flag != nullptr && !signal->is_compared()) {
      flags_.push_back({source.flag, signal->bit});
    } else {
      values_.push_back({signal, std::move(source.read), {labels.begin(), labels.end()}});
    }
    return {};
  }

  Error raise(std::string_view name) {
    const TableSignal* const signal = sampler_.table().find(name);
    if (signal == nullptr) return unknown(name);
    if (place_of(*signal) >= elsewhere)
      return refuse(name, "is raised, but not bound as timon::raised");
    events_[place_of(*signal)].is_raised = true;
    return {};
  }

  [[nodiscard]] bool is_complete() const { return bound_ == places_.size(); }

  [[nodiscard, gnu::cold]] Error incompleteness() const {
    Text names;
    for (std::size_t k = 0; k < places_.size(); ++k) {
      if (places_[k] == unbound)
        join(names, ", ", concat({"'", sampler_.table().signals()[k].name, "'"}));
    }
    return fail(Errc::bad_value,
                {"the spec uses ", excerpt(names, 300), ", which nothing is bound to"});
  }

  /// Loads the sampler. If this fails, that tells why.
  [[gnu::always_inline]] bool read() {
    sampler_.clear();
    for (const auto& [flag, bit] : flags_) sampler_.mark(bit, *flag);
    for (const auto& [bit, is_raised] : events_) sampler_.mark(bit, is_raised);
    for (const Reading& reading : values_) {
      if (!(reading.labels.empty() ? sampler_.set(*reading.signal, reading.read())
                                   : sampler_.set(*reading.signal, reading.read(), reading.labels)))
        return false;
    }
    return true;
  }

  /// For a sample that was taken.
  void lower_events() {
    for (Raising& event : events_) event.is_raised = false;
  }

  [[nodiscard]] bool has_raised() const {
    return std::ranges::any_of(events_, &Raising::is_raised);
  }

 private:
  static constexpr std::size_t unbound = ~std::size_t{0};
  static constexpr std::size_t elsewhere = unbound - 1;

  struct Flag {
    const bool* flag;
    std::size_t bit;
  };
  struct Raising {
    std::size_t bit;
    bool is_raised = false;
  };
  struct Reading {
    const TableSignal* signal;
    std::function<Value()> read;
    std::vector<std::string> labels;
  };

  std::size_t& place_of(const TableSignal& signal) {
    return places_[static_cast<std::size_t>(&signal - sampler_.table().signals().data())];
  }

  static Error refuse(std::string_view name, std::string_view why) {
    return fail(Errc::bad_value, {"'", excerpt(name), "' ", why});
  }

  [[nodiscard]] Error unknown(std::string_view name) const {
    NearestName nearest{name};
    for (const TableSignal& signal : sampler_.table().signals()) nearest.offer(signal.name);
    return refuse(
        name, concat({"is no name of the spec",
                      places_.empty() ? "" : concat({"; the nearest is '", nearest.name(), "'"})}));
  }

  [[nodiscard]] std::string_view kind_fault(const TableSignal& signal, ValueSource::Kind kind,
                                            bool has_labels) const {
    using Kind = ValueSource::Kind;
    const bool is_text = std::ranges::any_of(
        signal.tests, [](const SignalTest& test) { return test.comparison.is_text; });
    if (kind == Kind::raised && signal.is_compared())
      return "is compared in the spec, so it needs a value, and cannot be raised";
    if (kind == Kind::raised && values_are_held_)
      return "cannot be raised, as values are held; bind it to a bool";
    if (has_labels && kind != Kind::whole_number && kind != Kind::truth)
      return "has labels, which only an enumerator or an integer can have";
    if (signal.is_proposition() && (kind == Kind::real_number || kind == Kind::text))
      return "is true or false in the spec, but is bound to a real number or text";
    if (signal.is_number() && kind == Kind::text)
      return "is a number in the spec, but is bound to text";
    return is_text && kind != Kind::text && !has_labels
               ? "is text in the spec; bind it to text, or give the labels of its values"
               : "";
  }

  Sampler& sampler_;
  std::vector<std::size_t>
      places_;  // For each signal: its place among `events_`, or one of the above.
  std::size_t bound_ = 0;
  std::vector<Flag> flags_;
  std::vector<Raising> events_;
  std::vector<Reading> values_;
  bool values_are_held_;
};

}  // namespace timon::detail
