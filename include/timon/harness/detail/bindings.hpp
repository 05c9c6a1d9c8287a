#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
  /// `table` must outlive this. The copies of a sampler share theirs.
  Bindings(const SignalTable& table, bool values_are_held)
      : table_{&table},
        places_(table.signals().size(), unbound),
        forms_(places_.size(), Form::unbound),
        values_are_held_{values_are_held} {}

  Error bind(std::string_view name, ValueSource source,
             std::initializer_list<std::string_view> labels) {
    const TableSignal* const signal = table_->find(name);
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
    const Form form = form_of(*signal, source.kind, labels.size() != 0);
    const std::vector<std::size_t> group = equated_with(*signal);
    if (Error error = check_group(*signal, form, group); error.code != Errc::none) return error;
    forms_[index_of(*signal)] = form;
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
    equate_labels(group);
    return {};
  }

  Error raise(std::string_view name) {
    const TableSignal* const signal = table_->find(name);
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
      if (places_[k] == unbound) join(names, ", ", concat({"'", table_->signals()[k].name, "'"}));
    }
    return fail(Errc::bad_value,
                {"the spec uses ", excerpt(names, 300), ", which nothing is bound to"});
  }

  /// Loads `sampler`, which has the table, with the present values. If this fails,
  /// `Sampler::refusal` tells why.
  [[gnu::always_inline]] bool read(Sampler& sampler) {
    sampler.clear();
    for (const auto& [flag, bit] : flags_) sampler.mark(bit, *flag);
    for (const auto& [bit, is_raised] : events_) sampler.mark(bit, is_raised);
    for (const Reading& reading : values_) {
      if (!(reading.labels.empty() ? sampler.set(*reading.signal, reading.read())
                                   : sampler.set(*reading.signal, reading.read(), reading.labels,
                                                 reading.equates_label)))
        return false;
    }
    return true;
  }

  /// Ends the raised events, once a sample has taken them.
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
    bool equates_label = false;
  };

  /// What `a == b` can compare the values of a source with.
  enum class Form : std::uint8_t {
    unbound,
    number,
    text,
    either,  ///< A truth value, or a whole number with labels.
  };

  [[nodiscard]] std::size_t index_of(const TableSignal& signal) const {
    return static_cast<std::size_t>(&signal - table_->signals().data());
  }
  std::size_t& place_of(const TableSignal& signal) { return places_[index_of(signal)]; }

  static Form form_of(const TableSignal& signal, ValueSource::Kind kind, bool has_labels) {
    if (kind == ValueSource::Kind::text) return Form::text;
    const bool is_truth = kind == ValueSource::Kind::truth || signal.is_proposition();
    return (has_labels ? signal.takes_symbols() : is_truth) ? Form::either : Form::number;
  }

  /// The indices of `signal` and of all signals that a chain of `a == b` links it to.
  [[nodiscard]] std::vector<std::size_t> equated_with(const TableSignal& signal) const {
    const SignalTable& table = *table_;
    std::vector<std::size_t> group{index_of(signal)};
    for (std::size_t k = 0; k < group.size(); ++k) {
      const std::string_view name = table.signals()[group[k]].name;
      for (const auto& [bit, condition] : table.computed()) {
        if (!condition.equates_signals()) continue;
        const std::string_view left = condition.left[0].text;
        const std::string_view right = condition.right[0].text;
        if (left != name && right != name) continue;
        const std::size_t other = index_of(*table.find(left == name ? right : left));
        if (std::ranges::count(group, other) == 0) group.push_back(other);
      }
    }
    return group;
  }

  /// Refuses a bare number beside a text. It is most likely an enumerator without its labels, which
  /// would never equal the text.
  [[nodiscard]] Error check_group(const TableSignal& signal, Form form,
                                  const std::vector<std::size_t>& group) const {
    if (form == Form::either) return {};
    for (const std::size_t other : group) {
      if (forms_[other] != (form == Form::text ? Form::number : Form::text)) continue;
      return refuse(signal.name,
                    concat({"is compared with '", excerpt(table_->signals()[other].name),
                            "', but one is bound to text and the other to a number; bind both "
                            "alike, or give the labels of the number's values"}));
    }
    return {};
  }

  /// In a group with a text, labels are compared in place of their numbers.
  void equate_labels(const std::vector<std::size_t>& group) {
    if (std::ranges::none_of(group, [&](std::size_t k) { return forms_[k] == Form::text; })) return;
    for (Reading& reading : values_)
      reading.equates_label |= std::ranges::count(group, index_of(*reading.signal)) != 0;
  }

  static Error refuse(std::string_view name, std::string_view why) {
    return fail(Errc::bad_value, {"'", excerpt(name), "' ", why});
  }

  [[nodiscard]] Error unknown(std::string_view name) const {
    NearestName nearest{name};
    for (const TableSignal& signal : table_->signals()) nearest.offer(signal.name);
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
    if (signal.needs_number && kind == Kind::text)
      return "is a number in the spec, but is bound to text";
    return is_text && kind != Kind::text && !has_labels
               ? "is text in the spec; bind it to text, or give the labels of its values"
               : "";
  }

  const SignalTable* table_;
  // For each signal: its place among `events_`, or `unbound`, or `elsewhere` if it is no event.
  std::vector<std::size_t> places_;
  std::vector<Form> forms_;  // For each signal.
  std::size_t bound_ = 0;
  std::vector<Flag> flags_;
  std::vector<Raising> events_;
  std::vector<Reading> values_;
  bool values_are_held_;
};

}  // namespace timon::detail
