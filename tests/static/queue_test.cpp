#include <atomic>
#include <cstdint>
#include <thread>

#include "pump.hpp"
#include "support/catch.hpp"
#include "timon/monitor/event_queue.hpp"

namespace queue_test {

using timon::Errc;
using timon::Verdict;
using timon::Wrapping;
using events = pump::start::events;

TEST_CASE("a lost reply gives an error and no violation, until it recovers") {
  timon::EventQueue<timon::Event, 3> queue;
  timon::Monitor<pump::start> monitor;
  for (const std::uint32_t now : {1U, 2U, 3U}) CHECK(queue.push(events::demand, {now}));
  CHECK_FALSE(queue.push(events::running, {4}));
  CHECK(queue.drain(monitor, {100}) == Errc::lost_event);
  CHECK_FALSE(queue.push(events::demand, {101}));
  CHECK(queue.drain(monitor, {200}) == Errc::lost_event);
  CHECK(monitor.verdict() == Verdict::inconclusive);
  CHECK(monitor.deadline() == 31);

  CHECK(queue.recover(monitor, {200}) == Verdict::inconclusive);
  CHECK(queue.push(events::demand, {210}));
  CHECK(queue.drain(monitor, {209}) == Verdict::inconclusive);
  CHECK(queue.drain(monitor, {209}) == Errc::time_backwards);
  CHECK(queue.drain(monitor, {240}) == Verdict::inconclusive);
  CHECK(queue.drain(monitor, {241}) == Verdict::violated);
}

TEST_CASE("a violation from before a loss still counts, and a refusal is not passed over") {
  timon::EventQueue<pump::Spec::Inputs, 3, timon::Time> queue;
  timon::SpecMonitor<pump::Spec> monitor;
  CHECK(queue.push({.demand = true, .rate = 1}, 0));
  CHECK(queue.push({.rate = 0}, 10));
  CHECK(queue.push({.rate = 1}, 31));
  CHECK_FALSE(queue.push({.rate = 1}, 32));
  CHECK(queue.drain(monitor, 40).error() == Errc::not_a_number);
  const auto failed = queue.drain(monitor, 40);
  CHECK(failed.error() == Errc::lost_event);
  CHECK(failed.contains(pump::Spec::Requirement::start));
}

/// Notes any hole in the stamps between two resets.
struct Recorder {
  timon::Outcome observe(std::uint64_t item, timon::Time stamp) {
    is_sound &= item == 3 * static_cast<std::uint64_t>(stamp) && (last < 0 || stamp == last + 1);
    last = stamp;
    ++taken;
    return Verdict::inconclusive;
  }
  timon::Outcome reset(timon::Time /*now*/) {
    last = -1;
    return Verdict::inconclusive;
  }
  static Verdict verdict() { return Verdict::inconclusive; }
  static Errc error() { return Errc::none; }

  timon::Time last = -1;
  int taken = 0;
  bool is_sound = true;
};

TEST_CASE("across threads, no hole goes unreported") {
  timon::EventQueue<std::uint64_t, 5, timon::Time> queue;
  std::atomic<bool> is_done{false};
  std::thread producer{[&] {
    for (timon::Time now = 0; !is_done; ++now) {
      if (!queue.push(3 * static_cast<std::uint64_t>(now), now)) std::this_thread::yield();
    }
  }};
  Recorder recorder;
  while (recorder.taken < 5000) {
    if (queue.drain(recorder) == Errc::lost_event) queue.recover(recorder, 0);
    std::this_thread::yield();
  }
  is_done = true;
  producer.join();
  CHECK(recorder.is_sound);
}

}  // namespace queue_test
