#include "support/sampled.hpp"

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

#include "support/measure.hpp"
#include "support/properties.hpp"

// Densely sampled logs, where many obligations are pending at a time.
namespace sampled_bench {

void sampled(benchmark::State& state) {
  const auto& [name, formula, operators] =
      bench::sampled_requirements[static_cast<std::size_t>(state.range(0))];
  timon::Options options = bench::sampled_options();
  if (state.range(1) != 0) options.engine = timon::EngineChoice::direct;
  const auto property = bench::formula(std::string{formula}, options);
  bench::Recording recording{property};
  fill_sampled(recording, 1'000'000);
  bench::measure(state, property, recording);
  state.counters["per_operator"] = state.counters["per_event"];
  state.counters["per_operator"].value *= operators;
  state.SetLabel(std::string{name});
}
BENCHMARK(sampled)
    ->ArgsProduct({benchmark::CreateDenseRange(0, 15, 1), {0, 1}})
    ->ArgNames({"", "direct"})
    ->Unit(benchmark::kMillisecond);

/// Three windows of different lengths over signals that flip at random, so that positions are
/// decided far out of order. The last window has so many events that none is without `d`.
void nested_windows(benchmark::State& state) {
  const auto bound = [&](std::int64_t factor) { return std::to_string(factor * state.range(0)); };
  const auto property =
      bench::formula("G (a -> F[" + bound(1) + "," + bound(1) + "] b || G[" + bound(2) + "," +
                         bound(2) + "] c || F[" + bound(3) + "," + bound(4) + "] d)",
                     {.engine = timon::EngineChoice::direct});
  bench::Recording recording{property};
  std::mt19937_64 random{1};  // NOLINT(cert-msc32-c, cert-msc51-cpp): runs must repeat.
  for (timon::Time now = 0; now < 1'000'000; ++now)
    recording.inputs.push_back({now, 0, static_cast<std::uint32_t>(random() % 16)});
  bench::measure(state, property, recording);
}
BENCHMARK(nested_windows)
    ->Arg(100)
    ->Arg(1000)
    ->Arg(100'000)
    ->ArgName("bound")
    ->Unit(benchmark::kMillisecond);

}  // namespace sampled_bench
