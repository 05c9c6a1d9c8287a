#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "timon/evaluate/detail/held/held_demand.hpp"
#include "timon/evaluate/detail/held/held_values.hpp"

namespace timon::detail {

/// `EventObligations` for held values: an obligation is open while some demand has an instant at
/// which its value is unknown.
class HeldObligations {
 public:
  struct Demand {
    std::optional<HeldValues> values;  ///< Empty once a demand on the first instant is decided.
    bool is_invariant = false;
  };

  std::vector<Demand> demands;

  HeldObligations(const Vector<HeldDemandProgram>& programs, std::size_t names,
                  std::size_t max_bytes) {
    for (const auto& [values, is_invariant] : programs)
      demands.push_back({HeldValues{values, names, max_bytes}, is_invariant});
  }

  /// Takes a row, or a time advance for null. With `closes`, the last row then counts at its own
  /// instant.
  Errc feed(const direct::Names* names, Time instant, bool closes = false) {
    for (auto& [values, is_invariant] : demands) {
      if (!values) continue;
      if (const Errc error = values->take(names, instant, closes); error != Errc::none)
        return error;
      bool has_value = false;
      values->report(false, [&](Time /*at*/, std::optional<bool> /*value*/) { has_value = true; });
      if (has_value && !is_invariant) values.reset();
    }
    return Errc::none;
  }

  /// As `EventObligations::any_open`.
  [[nodiscard]] bool any_open(Time instant, bool closed) const {
    HeldObligations trial = *this;
    trial.feed(nullptr, instant, closed);
    return std::ranges::any_of(trial.demands, [](const Demand& demand) {
      return demand.values && demand.values->unread() < demand.values->run().cells.known();
    });
  }

  /// `shift` is not later than `instant`.
  void rebase(Time instant, Time shift) {
    feed(nullptr, instant);
    for (Demand& demand : demands) {
      if (demand.values) demand.values->rebase(shift);
    }
  }
};

}  // namespace timon::detail
