#include <sys/resource.h>

#include <concepts>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "gear/gearbox.hpp"
#include "support/properties.hpp"
#include "timon/monitor/robustness_monitor.hpp"

// Feeds each engine a long run of a correct system, and fails on a verdict, an error or growing
// memory. Usage: timon-soak [EVENTS]
namespace {

long peak_kilobytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

/// `step` takes the event with this number, and tells whether all is still well.
bool soak(const std::string& name, std::uint64_t events, std::predicate<std::uint64_t> auto step) {
  long early = 0;
  for (std::uint64_t fed = 0; fed < events; ++fed) {
    if (!step(fed)) {
      std::cout << name << ": stopped at event " << fed << '\n';
      return false;
    }
    if (fed == events / 100) early = peak_kilobytes();
  }
  const long late = peak_kilobytes();
  std::cout << name << ": " << events << " events; peak " << early
            << " KB after a hundredth of them, " << late << " KB at the end\n"
            << std::flush;
  return late <= early + 1024;
}

bool soak_gear(const std::string& name, const timon::Property& property, timon::Time blur,
               std::uint64_t events) {
  timon::Monitor monitor{property};
  gear::Gearbox gearbox{1, 0, blur};
  std::vector<gear::Sighting> change;
  std::size_t next = 0;
  return soak(name + (blur == 0 ? ", exact" : ", uncertain"), events, [&](std::uint64_t /*fed*/) {
    if (next == change.size()) {
      change = gearbox.change();
      next = 0;
    }
    const gear::Sighting& sighting = change[next++];
    return monitor.observe(property.event(sighting.event).value(), sighting.when) ==
           timon::Verdict::inconclusive;
  });
}

/// A thousand requests can wait at a time, and an unbounded until waits for ever.
constexpr const char* control_loop =
    "G (load > 5 -> F[950,1050] G[0,20] error < 3) && G (load > 5 -> error < 9 U load < 0)";

/// Gives `monitor` a load that comes and goes, and a noisy error that is small half of the time.
bool soak_signals(const std::string& name, auto monitor, auto expected, std::uint64_t events) {
  std::uint64_t noise = 1;
  return soak(name, events, [&](std::uint64_t now) {
    noise = noise * 6364136223846793005U + 1442695040888963407U;
    const double error = (now % 64 < 32 ? 0 : 4) + static_cast<double>(noise >> 56U) / 128;
    return monitor.sample({{"load", now % 5000 < 1500 ? 7 : 1}, {"error", error}}, now) == expected;
  });
}

}  // namespace

int main(int count, char** words) {
  const std::uint64_t events = count > 1 ? std::strtoull(words[1], nullptr, 10) : 1'000'000'000;
  const auto automaton = timon::compile(gear::requirement()).value();
  const auto formula = bench::formula("G (ReqGear -> F[400,1205] NewGear)", {automaton.alphabet()});
  bool flat = true;
  for (const timon::Time blur : {0, 100}) {
    flat &= soak_gear("automaton", automaton, blur, events);
    flat &= soak_gear("formula", formula, blur, events);
  }
  constexpr auto open = timon::Verdict::inconclusive;
  const auto direct = bench::formula(control_loop, {.engine = timon::EngineChoice::direct});
  const auto held = bench::formula(control_loop, {.semantics = timon::Semantics::held});
  flat &= soak_signals("direct engine", timon::Monitor{direct}, open, events);
  flat &= soak_signals("held values", timon::Monitor{held}, open, events);
  flat &= soak_signals("robustness", timon::RobustnessMonitor::of(direct).value(),
                       timon::Errc::none, events);
  flat &= soak_signals("robustness of held values", timon::RobustnessMonitor::of(held).value(),
                       timon::Errc::none, events);
  return flat ? 0 : 1;
}
