#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "timon/logic/detail/explain/reason_types.hpp"
#include "timon/monitor/detail/suite/run.hpp"

namespace timon::detail {

/// What there is to draw of one requirement: a lane for each name, and panels of curves.
class Plot {
 public:
  static constexpr std::size_t most_lanes = 12;
  static constexpr std::size_t most_panels = 4;

  struct Threshold {
    double value = 0;
    std::string_view relation{};
  };
  /// A quantity, and any that it is compared with.
  struct Panel {
    std::vector<std::size_t> curves{};
    std::vector<Threshold> thresholds{};
  };
  /// One event, or a stretch of them.
  struct Moment {
    double from = 0;  ///< In ticks after the plot's origin.
    double to = 0;
    std::optional<Time> instant{};  ///< Of `from`, if `Time` still has room for it.
    std::uint64_t line = 0;
    bool several = false;
    RunRecord::Bits lanes{};
    std::array<RunRecord::Extent, 8> numbers{};  ///< For each of `quantities`.
  };

  Time origin;
  bool is_held;
  bool has_letters;
  std::span<const Text> names;
  std::span<const LoggedQuantity> quantities;
  std::vector<Panel> panels;
  std::vector<Moment> moments;

  /// `suite` must outlive this.
  Plot(const SuiteContext& suite, std::size_t requirement, Time zero)
      : origin{zero},
        is_held{suite.requirements[requirement].property.semantics() == Semantics::held},
        has_letters{suite.requirements[requirement].property.alphabet().exclusive()},
        names{suite.requirements[requirement].property.alphabet().names()},
        quantities{suite.sampling.quantities(static_cast<Id>(requirement))},
        suite_{suite},
        numbers_{suite.router.numbers_of(static_cast<Id>(requirement))} {
    names = names.first(lesser(names.size(), most_lanes));
    for (std::size_t k = 0; k < quantities.size(); ++k) place(k);
  }

  /// As a formula writes it.
  static std::string_view written(std::string_view name) {
    if (!computed_text(name).empty()) return computed_text(name);
    return parse_comparison(name) ? name.substr(1, name.size() - 2) : name;
  }

  [[nodiscard]] double position(Time instant) const {
    const bool fits = instant > -end_of_time / 2 && origin < end_of_time / 2;
    return fits || instant >= 0 ? static_cast<double>(instant - origin)
                                : static_cast<double>(instant) - static_cast<double>(origin);
  }

  /// From the suite's record.
  void take_record() {
    const std::span<const Id> places = suite_.record.places();
    const std::span<const Id> bits = numbers_.first(names.size());
    suite_.record.for_each([&](const RunRecord::Entry& entry) {
      const auto& [first, last, earlier_by, line] = entry.stretch;
      Moment& moment = moments.emplace_back(
          Moment{position(first) - earlier_by, position(last) - earlier_by,
                 earlier_by == 0 ? std::optional{first} : std::nullopt, line, entry.several});
      for (std::size_t lane = 0; lane < bits.size(); ++lane) {
        const auto copy = [&](std::uint64_t RunRecord::Bits::* kind) {
          moment.lanes.*kind |= (entry.names[bits[lane] / 64].*kind >> bits[lane] % 64 & 1U)
                                << lane;
        };
        for (const auto kind :
             {&RunRecord::Bits::some, &RunRecord::Bits::all, &RunRecord::Bits::last})
          copy(kind);
      }
      for (std::size_t k = 0; k < quantities.size(); ++k) {
        const auto place = std::ranges::find(places, quantities[k].place);
        if (place != places.end())
          moment.numbers[k] = entry.numbers[static_cast<std::size_t>(place - places.begin())];
      }
    });
  }

  /// From the log of one monitor.
  void take_events(const std::vector<LoggedEvent>& events) {
    for (const LoggedEvent& event : events) {
      const std::uint64_t lanes = lanes_of(event);
      Moment& moment = moments.emplace_back(Moment{position(event.time.earliest),
                                                   position(event.time.latest),
                                                   event.time.earliest,
                                                   event.line,
                                                   event.several,
                                                   {lanes, lanes, lanes}});
      for (std::size_t k = 0; k < quantities.size(); ++k) {
        const auto known = std::ranges::find(event.values, quantities[k].name, &LoggedValue::name);
        if (known != event.values.end())
          moment.numbers[k] = {known->value, known->value, known->value};
      }
    }
  }

  [[nodiscard]] std::uint64_t lanes_of(const LoggedEvent& event) const {
    std::uint64_t lanes = 0;
    for (std::size_t lane = 0; lane < names.size(); ++lane)
      lanes |=
          std::uint64_t{std::ranges::count(event.names, std::string_view{names[lane]}) != 0 ? 1U
                                                                                            : 0U}
          << lane;
    return lanes;
  }

 private:
  void place(std::size_t curve) {
    const LoggedQuantity& quantity = quantities[curve];
    auto panel = std::ranges::find_if(panels, [&](const Panel& other) {
      return other.curves.size() == 1 &&
             std::ranges::find_first_of(quantity.atoms, quantities[other.curves[0]].atoms) !=
                 quantity.atoms.end();
    });
    if (panel == panels.end() && panels.size() == most_panels) return;
    if (panel == panels.end()) panel = panels.emplace(panels.end());
    panel->curves.push_back(curve);
    const Calculator& calculator = suite_.sampling.sampler.calculator();
    for (const Id atom : quantity.atoms) {
      const Calculator::Atom& sides = *calculator.atom(numbers_[atom]);
      const bool is_left = sides.left == quantity.place;
      const Id other = is_left ? sides.right : sides.left;
      if (!calculator.varies(other))
        panel->thresholds.push_back(
            {calculator.initial()[other], is_left ? describe(sides.relation) : ""});
    }
  }

  const SuiteContext& suite_;
  std::span<const Id> numbers_;  // Of the names, in the suite.
};

}  // namespace timon::detail
