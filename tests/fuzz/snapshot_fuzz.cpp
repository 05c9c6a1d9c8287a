#include <algorithm>
#include <string>

#include "exercise.hpp"
#include "timon/check/detail/saved/checkpoint.hpp"
#include "timon/io/detail/snapshot/suite_sections.hpp"
#include "timon/io/suite_snapshot.hpp"
#include "timon/io/timeline.hpp"
#include "timon/logic/compile.hpp"
#include "timon/logic/reason.hpp"

// A fuzzer cannot guess a checksum, so the input is also tried as the end of each kind of file
// that is otherwise right. The first byte says whether the monitor has a latency.
namespace {

namespace detail = timon::detail;
using Monitor = timon::Monitor<timon::Property>;

std::string sealed(std::string_view name, int version, std::string_view head,
                   std::string_view rest) {
  detail::ByteWriter number;
  number.numbers(version);
  const std::string bytes = detail::concat({name, "\n", number.bytes(), head, rest});
  return bytes + detail::checksum_of(bytes);
}

/// Version 1 has reach-sets after the tables. Version 2 may also have a program and its state.
std::string monitor_snapshot(const Monitor& monitor, int version, std::string_view rest) {
  const detail::PropertyEngine& engine = detail::MonitorAccess::engine(monitor);
  const detail::Compiled& compiled = engine.compiled();
  detail::ByteWriter head;
  head.text(detail::source_section(engine));
  if (version == 1) {
    head.text(detail::tables_section(compiled.automata().value()->flat));
  } else {
    head.numbers(compiled.options.engine, 0, detail::Mode::direct_alone, false, false);
    head.text(detail::direct::program_section(*compiled.program));
  }
  return sealed(detail::snapshot_name, version, head.bytes(), rest);
}

std::string any_run(const Monitor& monitor, std::string_view rest) {
  detail::ByteWriter head;
  head.text(detail::source_section(detail::MonitorAccess::engine(monitor)));
  return sealed(detail::snapshot_name, detail::snapshot_version, head.bytes(), rest);
}

void try_monitor(const timon::SuiteEntry& named, std::string_view whole, std::string_view rest) {
  Monitor monitor{named.property, named.observation};
  const std::string before = save_snapshot(monitor);
  if (load_snapshot(monitor, whole) || load_snapshot(monitor, any_run(monitor, rest)) ||
      load_snapshot(monitor, monitor_snapshot(monitor, 1, rest)) ||
      load_snapshot(monitor, monitor_snapshot(monitor, 2, rest))) {
    fuzz::exercise(monitor, named.property);
  } else {
    fuzz::expect(save_snapshot(monitor) == before);
  }
}

void try_held(std::string_view rest) {
  static const auto property =
      timon::compile("G (rise(a) -> c U[3,10] b)", {.semantics = timon::Semantics::held}).value();
  Monitor monitor{property};
  if (load_snapshot(monitor, any_run(monitor, rest))) fuzz::exercise(monitor, property);
}

/// `rest` has the suite's three numbers, a text with the monitor's run, and what follows those.
std::string suite_snapshot(const timon::Suite& suite, std::string_view rest) {
  const std::string envelope = sealed("", 1, "", rest);
  detail::ByteReader in = detail::ByteReader::unseal(envelope, "", 1).value();
  detail::ByteWriter head;
  head.text(detail::suite_section(detail::SuiteAccess::core(suite).context));
  for (int k = 0; k < 3; ++k) head.numbers(in.number());
  head.text(any_run(suite.monitor(0).value(), in.text()));
  return sealed(detail::suite_snapshot_name, detail::suite_snapshot_version, head.bytes(),
                rest.substr(rest.size() - in.left()));
}

void try_suite(const timon::SuiteEntry& named, std::string_view rest) {
  const auto reason = [](const timon::Finding& finding) { explain(finding); };
  auto suite =
      timon::make_suite({named}, reason, {.keep_going = !named.observation.latency, .history = 128})
          .value();
  const std::string before = save_snapshot(suite).value();
  if (!load_snapshot(suite, suite_snapshot(suite, rest))) {
    return fuzz::expect(save_snapshot(suite).value() == before);
  }
  suite.for_each_open(reason);
  const timon::Time now = detail::SuiteAccess::core(suite).now();
  for (const timon::Time step : {0, 1, 5, 20}) {
    suite.observe(suite.event({step == 5 ? "b" : "a"}).value(),
                  timon::between(now + step, now + step + step % 2));
  }
  suite.for_each_open(reason);
}

void try_checkpoint(int version, std::string_view rest) {
  const auto point = detail::read_checkpoint(sealed(detail::checkpoint_name, version, "", rest));
  if (!point) return;
  timon::Timeline timeline{
      std::clamp<timon::Time>(point->timeline[0], 1, 1'000'000'000'000'000'000),
      std::clamp<timon::Time>(point->timeline[1], 0, timon::max_bound)};
  if (!timeline.restore(point->timeline)) return;
  timon::Decimal stamp = timeline.stamp_of(timeline.now()).value_or(timon::Decimal{});
  for (const unsigned bits : {0U, 3U, 30U, 36U}) {
    for (const timon::Time instant : {detail::History::first_instant, timon::Time{0},
                                      timeline.now() + timon::Timeline::max_width}) {
      static_cast<void>(timeline.text_of(instant, point->like));
    }
    stamp.whole += std::uint64_t{1} << bits;
    if (point->like.is_date) stamp.whole %= std::uint64_t{1} << 38U;
    timeline.place({stamp, stamp});
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto property = timon::compile("G (a -> F[3,10] b)", fuzz::small_options()).value();
  if (size == 0) return 0;
  timon::SuiteEntry named{"r", property};
  if ((data[0] & 1U) != 0) named.observation.latency = timon::Between<>{0, 2};
  const std::string_view whole = fuzz::text_of(data, size);
  try_monitor(named, whole, whole.substr(1));
  try_suite(named, whole.substr(1));
  try_held(whole.substr(1));
  for (const int version : {2, detail::checkpoint_version})
    try_checkpoint(version, whole.substr(1));
  return 0;
}
