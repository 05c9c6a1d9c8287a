#pragma once

// Goes on from the snapshots in snapshots/, and reads requirements.spec.

#include <array>
#include <cstdint>
#include <string>
#include <timon/timon.hpp>
#include <utility>
#include <vector>

#include "expect.hpp"

namespace release_v1_1 {

using timon::Time;
using timon::Verdict;

/// A monitor in the state of a snapshot.
struct Resumed : timon::Monitor<timon::Property> {
  Resumed(const std::string& path, const char* formula, const timon::Options& options = {})
      : Resumed{path, timon::compile(formula, options).value()} {}

  Resumed(const std::string& path, const timon::Property& compiled)
      : Monitor{compiled}, property{compiled} {
    EXPECT(load_snapshot(*this, contents(path + ".snapshot")));
  }

  bool takes(const char* name, Time instant) {
    return observe(*property.event(name), instant) == Verdict::inconclusive;
  }

  /// Whether silence leaves the verdict open up to `last`, and then violates.
  [[nodiscard]] bool expires_at(Time last) const {
    Monitor copy{*this};
    return deadline() == last && copy.advance(last) == Verdict::inconclusive &&
           copy.advance(last + 1) == Verdict::violated;
  }

  timon::Property property;
};

/// Each file is called after the mode that it stores.
inline void monitors_on_automata(const std::string& folder) {
  // After a tick at 5.
  Resumed fresh{folder + "automata_until_uncertain", "G (a -> F[0,30] b)"};
  EXPECT(fresh.advance(4) == timon::Errc::time_backwards && fresh.takes("a", 5) &&
         fresh.expires_at(35));

  // After `a` at 0 and in [2,3], and `b` at 4.
  Resumed zones{
      folder + "automata_alone", "G (a -> F[3,10] b)", {.engine = timon::EngineChoice::automaton}};
  EXPECT(zones.expires_at(13) && zones.takes("b", 13) && !zones.deadline());

  // After `a` at 0 and 2, and `b` at 4.
  Resumed earliest{folder + "automata_before_earliest_direct", "G (a -> F[3,5] b)"};
  EXPECT(earliest.expires_at(7) && earliest.takes("b", 5) && !earliest.deadline());

  // The same. Only automata see at once that `c` forbids the second reply.
  Resumed conflict{folder + "automata_before_direct", "G (a -> F[3,10] b) && G (c -> G[0,20] !b)"};
  EXPECT(conflict.expires_at(12) &&
         conflict.observe(*conflict.property.event("c"), 4) == Verdict::violated);
}

inline void monitors_on_the_direct_engine(const std::string& folder) {
  // After `a` and `b` in turn from 0 to 298. The uncertain stamp makes the automata take a backlog.
  Resumed backlog{folder + "direct_before_automata", "G (a -> F[3,5] b)"};
  EXPECT(backlog.expires_at(301));
  EXPECT(backlog.observe(*backlog.property.event("b"), timon::between(299, 300)).ok());
  EXPECT(backlog.expires_at(303) && guarantee(backlog) == timon::Guarantee::earliest);

  // After `a` at 0, 100 and 200, and `b` at 1000.
  Resumed windows{folder + "direct_before_new_automata", "G (a -> F[950,1050] b)"};
  EXPECT(windows.expires_at(1150) && windows.takes("b", 1149) && windows.expires_at(1250));

  // After `a` at 0, `c` from 1 to 2099, which retires the `a`, `d` at 2100 and `e` in [2101,2102].
  Resumed retired{folder + "direct_alone",
                  "G (a -> !f U b) && G (e -> F[20,20] c || F[5,30] d) && G (b -> O[3,9] d)",
                  {.engine = timon::EngineChoice::direct}};
  EXPECT(retired.expires_at(2132) && !Resumed{retired}.takes("f", 2103));
  EXPECT(!Resumed{retired}.takes("b", 2102) && !Resumed{retired}.takes("b", 2110));
  EXPECT(retired.takes("b", 2103) && retired.takes("f", 2104));
}

inline void monitors_of_signals(const std::string& folder) {
  // After x = 1 at 0, 7 at 10, and 8 at 12, which does not count yet.
  Resumed held{
      folder + "held", "G (x > 5 -> F[0,20] H[0,3] x < 2)", {.semantics = timon::Semantics::held}};
  Resumed late = held;
  EXPECT(held.sample({{"x", 0}}, 27).ok() && held.advance(99) == Verdict::inconclusive);
  EXPECT(late.sample({{"x", 0}}, 28).ok() && late.advance(99) == Verdict::violated);

  // After x = 1.5, y = 100 at 0.
  Resumed memory{folder + "prev", "G (x - prev(x) < 5 && y >= prev(y))"};
  EXPECT(Resumed{memory}.sample({{"x", 6.5}, {"y", 100}}, 1) == Verdict::violated);
  EXPECT(Resumed{memory}.sample({{"x", 6.4}, {"y", 99}}, 1) == Verdict::violated);
  EXPECT(memory.sample({{"x", 6.4}, {"y", 100}}, 1) == Verdict::inconclusive);
}

/// It was saved after x = 0 at 0, 6 at 10, 1 at 22, 30 at 25 and 31 at 26. All of `p0` to `p129`
/// were false, except `p129` at 22.
inline void stored_suite(const std::string& folder) {
  std::string violations;
  const auto note = [&](const timon::Finding& finding) {
    violations += std::string{finding.name} + "@" + std::to_string(finding.time) + " for " +
                  std::to_string(explain(finding).obligations.at(0).event.value().time.earliest) +
                  " ";
  };
  timon::Suite suite = timon::make_suite({{"brake", *timon::compile("G (x > 5 -> F[0,20] x < 2)")},
                                          {"smooth", *timon::compile("G x - prev(x) < 10")},
                                          {"wide", *timon::compile(wide_formula())}},
                                         note, {.keep_going = true, .coverage = true})
                           .value();
  EXPECT(load_snapshot(suite, contents(folder + "suite.snapshot")));
  EXPECT(suite.inputs() == 5 && suite.now() == 26 && suite.deadline() == 45);

  std::vector<std::string> names;
  for (int k = 0; k < 130; ++k) names.push_back("p" + std::to_string(k));
  std::vector<timon::NamedValue> values{{"x", 41}};
  for (const std::string& name : names) values.push_back({name, false});
  EXPECT(suite.sample(values, 30).ok() && suite.advance(46) == Verdict::violated);
  EXPECT(violations == "smooth@30 for 30 brake@45 for 25 ");

  const std::vector<timon::Standing> all = suite.standings();
  EXPECT(all[0].violations == 1 && all[1].violations == 2 && all[2].violations == 1);
  const timon::Coverage& coverage = all[0].coverage.value();
  EXPECT(coverage.triggers == 4U && coverage.closest.value().spare == 8 &&
         coverage.closest->trigger == 10 && all[2].coverage.value().unseen.size() == 129);
}

/// The `state()` of `Timeline{1000}` after the stamps 5 and 10^18, between which it shortened the
/// pause.
inline void stored_timeline() {
  constexpr std::array<Time, 11> state{1000,
                                       0,
                                       108086391056896904,
                                       0,
                                       1000000000000000000,
                                       108086391056896904,
                                       72057594037932936,
                                       1,
                                       0,
                                       0,
                                       0};
  timon::Timeline timeline{1000};
  EXPECT(timeline.restore(state) && timeline.stamp_of(5000) == timon::Decimal{5});
  const Time before = timeline.now();
  constexpr timon::Decimal stamp{1'000'000'000'000'000'002};
  EXPECT(timeline.place({.earliest = stamp, .latest = stamp}).earliest == before + 2000);
}

inline void stored_spec(const std::string& path) {
  const std::vector<timon::Requirement> spec = timon::read_spec(contents(path)).value();
  const std::vector<std::pair<const char*, const char*>> meanings{
      {"settles", "G ((abs(want - got) > 2) -> F[0,200ms] (abs(want - got) < 0.5))"},
      {"edges", R"(G (((rise(on) && {mode == "run"}) || fall(on)) -> H[0,1d] (mode != "fault")))"},
      {"numbers",
       R"f(G (((-accel[2]) + ((("Load (N)" * 0x10) / 2) % 7)) <= min(sqrt(real), max(pow(single, 2), 1))))f"},
      {"functions",
       "G ((exp(real) >= log(single)) || (sin(real) != cos(real)) || (bits(u8, 1, 2) == 3))"},
      {"text", R"(G !(contains(mode, "panic")))"},
      {"short", "G (on -> F[500fs,20ps] !on)"}};
  EXPECT(spec.size() == meanings.size() && spec[0].line == 20);
  for (std::size_t k = 0; k < spec.size(); ++k) {
    EXPECT(spec[k].name == meanings[k].first &&
           timing_of(spec[k].formula).semantics == timon::Semantics::held);
    EXPECT(to_string(spec[k].formula) == to_string(*timon::parse_formula(meanings[k].second)));
  }
  EXPECT(timing_of(spec[1].formula).bounds.at(0).ticks(1, 1).value() == 86'400);
  EXPECT(timing_of(spec[5].formula).bounds.at(0).ticks(1, 2'000'000'000'000).value() == 1);

  timon::Monitor settles{timon::compile(spec[0].formula, {.ticks_per_second = 1000}).value()};
  EXPECT(settles.sample({{"want", 3}, {"got", 0}}, 0).ok() &&
         settles.advance(201) == Verdict::violated);
}

inline void stored_formats(const std::string& folder) {
  const std::string snapshots = folder + "/snapshots/";
  monitors_on_automata(snapshots);
  monitors_on_the_direct_engine(snapshots);
  monitors_of_signals(snapshots);
  stored_suite(snapshots);
  stored_timeline();
  stored_spec(folder + "/requirements.spec");
}

}  // namespace release_v1_1
