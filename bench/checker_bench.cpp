#include <benchmark/benchmark.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "support/allocations.hpp"
#include "timon/harness/checker.hpp"

// A `Checker` on the ten requirements of a motor controller, and in a search that repeats short
// runs.
namespace checker_bench {

struct Motor {
  bool enable_cmd, pwm_on, brake_cmd, brake_engaged, precharge, contactor, beat, button, step,
      estop, clear, retry;
  int adc;
  int err;
};

/// Two seconds at 1 kHz that meet every requirement and trigger each, with noise on the numbers.
/// The commands last for `command` samples.
std::vector<Motor> cycle(int command) {
  std::vector<Motor> rows;
  std::mt19937 random{1};
  for (int t = 0; t < 2000; ++t) {
    const auto during = [t](int from, int length) { return t >= from && t < from + length; };
    const int noise = static_cast<int>(random() % 21) - 10;
    rows.push_back({during(100, command), during(110, 792), during(1000, command),
                    during(1030, 300), during(1400, command), during(1500, 400), t % 100 == 0,
                    during(300, 60), during(500, command), during(1200, command), during(1300, 1),
                    t == 700 || t == 1600, (during(900, 3) ? 3200 : 1500) + 10 * noise,
                    (during(500, 150) ? 650 - t : 0) + noise});
  }
  return rows;
}

timon::Checker checker_of(const Motor& now) {
  timon::Checker checker{TIMON_SOURCE_DIR "/examples/firmware/motor.spec"};
  checker.bind("enable_cmd", now.enable_cmd)
      .bind("pwm_on", now.pwm_on)
      .bind("brake_cmd", now.brake_cmd)
      .bind("brake_engaged", now.brake_engaged);
  checker.bind("precharge", now.precharge)
      .bind("contactor", now.contactor)
      .bind("beat", now.beat)
      .bind("button", now.button)
      .bind("step", now.step);
  checker.bind("estop", now.estop)
      .bind("clear", now.clear)
      .bind("retry", now.retry)
      .bind("adc", now.adc)
      .bind("err", now.err);
  return checker;
}

/// One iteration is one step: the variables change, and are sampled.
void motor(benchmark::State& state) {
  const std::vector<Motor> rows = cycle(static_cast<int>(state.range(0)));
  Motor now{};
  timon::Checker checker = checker_of(now);
  std::int64_t time = 0;
  std::size_t row = 0;
  const auto step = [&] {
    now = rows[row];
    row = row + 1 == rows.size() ? 0 : row + 1;
    checker.sample(std::chrono::milliseconds{time++});
  };
  while (time < 500'000) step();
  const std::size_t allocations = bench::allocations();
  for ([[maybe_unused]] auto iteration : state) step();
  state.counters["allocations"] = static_cast<double>(bench::allocations() - allocations);
  if (!checker.holds()) state.SkipWithError(checker.summary().c_str());
}

/// The first 200 ms of the motor's cycle.
struct MotorRun {
  std::vector<Motor> rows = cycle(1);
  Motor now{};

  [[nodiscard]] timon::Checker build() const { return checker_of(now); }
  void run(timon::Checker& checker) {
    for (std::size_t t = 0; t < 200; ++t) {
      now = rows[t];
      checker.sample(std::chrono::milliseconds{t});
    }
  }
};

/// A cruise control that follows a new wish for 200 steps, against three requirements.
struct CruiseRun {
  double speed = 0;
  double want = 0;
  bool change = false;

  [[nodiscard]] timon::Checker build() const {
    auto checker = timon::Checker::of_text(
        "limit: G (speed > 120 -> F[0,5s] speed <= 120)\n"
        "settle: G (change -> F[0,10s] abs(speed - want) < 2)\n"
        "forward: G speed >= 0\n");
    checker.bind("speed", speed).bind("want", want).bind("change", change);
    return checker;
  }
  void run(timon::Checker& checker) {
    speed = 130;
    want = 100;
    for (int t = 0; t < 200; ++t) {
      change = t == 0;
      checker.sample(std::chrono::milliseconds{100 * t});
      speed += (want - speed) / 20;
    }
  }
};

template <class Model>
void build(benchmark::State& state) {
  const Model model;
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(model.build());
}

/// Each checker has had a run, which is not timed. There are several, since a pause costs more than
/// a reset.
template <class Model>
void reset(benchmark::State& state) {
  Model model;
  std::vector<timon::Checker> checkers(16, model.build());
  while (state.KeepRunningBatch(16)) {
    state.PauseTiming();
    for (timon::Checker& checker : checkers) model.run(checker);
    state.ResumeTiming();
    for (timon::Checker& checker : checkers) checker.reset();
  }
}

template <class Model>
void copy(benchmark::State& state) {
  Model model;
  timon::Checker checker = model.build();
  model.run(checker);
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(timon::Checker{checker});
}

/// One iteration is one trial of a search: a new or a reset checker, a run, and its outcome.
template <class Model, bool Resets>
void trial(benchmark::State& state) {
  Model model;
  timon::Checker checker = model.build();
  for ([[maybe_unused]] auto iteration : state) {
    if constexpr (Resets) {
      checker.reset();
    } else {
      checker = model.build();
    }
    model.run(checker);
    benchmark::DoNotOptimize(checker.holds());
  }
  if (checker.error().code != timon::Errc::none) state.SkipWithError(checker.summary().c_str());
}

BENCHMARK(motor)->Arg(1)->Arg(100);
BENCHMARK_TEMPLATE(build, CruiseRun);
BENCHMARK_TEMPLATE(reset, CruiseRun)->Iterations(4000);
BENCHMARK_TEMPLATE(copy, CruiseRun);
BENCHMARK_TEMPLATE(trial, CruiseRun, false);
BENCHMARK_TEMPLATE(trial, CruiseRun, true);
BENCHMARK_TEMPLATE(build, MotorRun);
BENCHMARK_TEMPLATE(reset, MotorRun)->Iterations(4000);
BENCHMARK_TEMPLATE(copy, MotorRun);
BENCHMARK_TEMPLATE(trial, MotorRun, false);
BENCHMARK_TEMPLATE(trial, MotorRun, true);

}  // namespace checker_bench
