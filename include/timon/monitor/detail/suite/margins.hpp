#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/evaluate/detail/margin/margin_engine.hpp"
#include "timon/monitor/detail/suite/run.hpp"

namespace timon::detail {

/// Works out the robustness of each requirement, beside the monitors and whatever their verdicts.
class Margins : public SuitePart {
 public:
  using SuitePart::SuitePart;

  [[nodiscard]] bool wanted() const { return suite_.options.robustness; }

  [[gnu::cold]] void start() {
    for (const SuiteEntry& entry : suite_.requirements) {
      const Compiled& compiled = PropertyAccess::compiled(entry.property);
      sources_.emplace_back(suite_.sampling.sampler.calculator(),
                            suite_.router.numbers_of(count(sources_)));
      new_engines_.emplace_back(*compiled.margin_program(), sources_.back().size(),
                                compiled.max_pending_bytes());
    }
  }

  /// Only the engines of `key` hear of the event. The others learn the time when they need it.
  [[gnu::noinline]] void step(std::span<const std::uint64_t> holds, Time instant,
                              std::string_view key) {
    auto place = engines_.find(key);
    if (place == engines_.end()) {
      if (engines_.size() * new_engines_.size() >= suite_.options.max_instances &&
          !engines_.empty())
        return suite_.scoreboard.fail(Errc::limit);
      place = engines_.emplace(key, new_engines_).first;
    }
    for (std::size_t id = 0; id < sources_.size(); ++id) {
      if (suite_.router.is_excluded(static_cast<Id>(id))) continue;
      MarginEngine& engine = place->second[id];
      sources_[id].read(holds, suite_.sampling.registers, engine.add_row(instant));
      if (engine.failure() != Errc::none) suite_.scoreboard.fail(engine.failure());
    }
  }

  /// With keys, the least of those that have come.
  [[nodiscard, gnu::cold]] Robustness bounds(std::size_t requirement, Time now, bool closed) const {
    Robustness least =
        engines_.empty() ? new_engines_[requirement].bounds() : Robustness{infinite, infinite};
    for (const auto& [key, engines] : engines_) {
      MarginEngine engine = engines[requirement];
      engine.advance(now);
      if (closed) engine.close();
      const Robustness own = engine.bounds();
      least = {std::min(least.least, own.least), std::min(least.most, own.most)};
    }
    return least;
  }

  [[gnu::cold]] void rebase(Time now, Time shift) {
    for (auto& [key, engines] : engines_) {
      for (MarginEngine& engine : engines) {
        engine.advance(now);
        engine.rebase(shift);
      }
    }
  }

 private:
  // One for each requirement.
  std::vector<MarginSources> sources_;
  std::vector<MarginEngine> new_engines_;
  std::map<std::string, std::vector<MarginEngine>, std::less<>> engines_;
};

}  // namespace timon::detail
