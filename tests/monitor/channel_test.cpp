#include <array>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "oracle/channel.hpp"
#include "oracle/region_monitor.hpp"
#include "support/bridge.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/io/uppaal.hpp"
#include "timon/timon.hpp"

namespace channel_test {

using timon::Alphabet;
using timon::Channel;
using timon::Verdict;
using Log = std::vector<std::pair<const char*, int>>;

/// The oracle's letters 2 and 3 lose p0 and p1, and 4 and 5 invent them.
Channel channel_of(const oracle::Automaton& automaton) {
  struct Edge {
    std::size_t source = 0;
    std::size_t target = 0;
    std::string label;
    std::vector<timon::ClockConstraint> guard;
    std::vector<std::size_t> resets;
  };
  struct Renamed {
    timon::Tba tba;
    std::vector<Edge> renamed{};
    [[nodiscard]] static Alphabet alphabet() { return Alphabet::letters(); }
    [[nodiscard]] auto clocks() const { return tba.clocks(); }
    [[nodiscard]] auto locations() const { return tba.locations(); }
    [[nodiscard]] const auto& edges() const { return renamed; }
  };
  Renamed model{support::tba_of(automaton)};
  for (const timon::EdgeView& edge : model.tba.edges()) {
    const std::size_t letter = automaton.edges[model.renamed.size()].letter;
    model.renamed.push_back({edge.source,
                             edge.target,
                             support::name_of(letter % 2) + (letter < 2   ? ""
                                                             : letter < 4 ? "?"
                                                                          : "!"),
                             {edge.guard.begin(), edge.guard.end()},
                             {edge.resets.begin(), edge.resets.end()}});
  }
  return timon::channel_of(model);
}

oracle::Automaton random_channel(oracle::Random& random) {
  oracle::Automaton channel =
      random_automaton(random, {.locations = 1 + random.below(2), .clocks = 1, .letters = 6});
  const int faults = random.between(10, 50);
  std::erase_if(channel.edges, [&](const oracle::Edge& edge) {
    return edge.letter >= 2 && !random.percent(faults);
  });
  channel.edges.push_back({0, 0, 0});
  return channel;
}

Verdict verdict_of(bool may_hold, bool may_fail) {
  if (may_hold) return may_fail ? Verdict::inconclusive : Verdict::satisfied;
  return may_fail ? Verdict::violated : Verdict::outside_assumption;
}

TEST_CASE("verdicts through random channels match the region graph", "[oracle]") {
  int decided_late = 0;
  for (const std::uint64_t seed : support::seeds(250)) {
    CAPTURE(seed);
    oracle::Random random{seed};
    const oracle::AutomatonShape shape{
        .locations = 2 + random.below(2), .clocks = 1, .max_constant = 3, .accepting_percent = 60};
    const oracle::Automaton automaton = random_automaton(random, shape);
    const oracle::Automaton other =
        random.percent(50) ? oracle::accepting_everything(2) : random_automaton(random, shape);
    const oracle::Automaton channel = random_channel(random);
    const oracle::Trace trace = random_trace(
        random, {.inputs = 5, .max_gap = 2, .uncertain_percent = random.percent(50) ? 40 : 0});
    const oracle::MonitorOptions options{
        .divergence = random.percent(75), .jitter = random.percent(20) ? 1 : 0, .hidden = {2}};
    const auto positive = can_accept(logged_through(channel, automaton), trace, options);
    const auto negative = can_accept(logged_through(channel, other), trace, options);

    const auto property =
        timon::compile(support::tba_of(automaton), support::tba_of(other),
                       {.divergence = options.divergence, .channel = channel_of(channel)})
            .value();
    auto monitor = options.jitter == 0
                       ? timon::Monitor{property}
                       : timon::Monitor{property, timon::Observation{.jitter = options.jitter}};
    for (std::size_t k = 0; k <= trace.size(); ++k) {
      CAPTURE(k);
      if (k > 0) REQUIRE(support::feed(monitor, property, trace[k - 1]).ok());
      const Verdict expected = verdict_of(positive[k], negative[k]);
      REQUIRE(monitor.verdict() == expected);
      if (expected == Verdict::inconclusive) continue;
      decided_late += k > 1 ? 1 : 0;
      break;
    }
  }
  CHECK(decided_late > 0);
}

const Alphabet& letters() {
  static const Alphabet abc = Alphabet::letters({"a", "b", "c"});
  return abc;
}

timon::Result<timon::Property> through(const Channel& channel, const char* formula) {
  return timon::compile(formula, {.alphabet = letters(), .channel = channel});
}

Verdict verdict(const timon::Result<timon::Property>& property, const Log& log) {
  timon::Monitor monitor{property.value()};
  for (const auto& [name, time] : log)
    REQUIRE(monitor.observe(property->event(name).value(), time).ok());
  return monitor.verdict();
}

constexpr const char* response = "G (a -> F[0,30] b)";

TEST_CASE("a lossy channel explains just so many missing replies") {
  const auto losing = [](std::size_t losses) {
    return through(timon::lossy_channel(letters(), Alphabet::letters({"b"}), losses, 200),
                   response);
  };
  CHECK(verdict(losing(0), {{"a", 0}, {"c", 31}}) == Verdict::violated);
  CHECK(verdict(losing(1), {{"a", 0}, {"c", 31}}) == Verdict::inconclusive);
  CHECK(verdict(losing(1), {{"a", 0}, {"a", 40}}) == Verdict::inconclusive);
  CHECK(verdict(losing(1), {{"a", 0}, {"a", 40}, {"c", 71}}) == Verdict::violated);
  CHECK(verdict(losing(2), {{"a", 0}, {"a", 40}, {"c", 71}}) == Verdict::inconclusive);
  CHECK(verdict(losing(2), {{"a", 0}, {"a", 40}, {"a", 169}, {"c", 201}}) == Verdict::violated);
  CHECK(verdict(losing(2), {{"a", 0}, {"a", 40}, {"a", 170}, {"c", 201}}) == Verdict::inconclusive);
  CHECK(losing(251).error().code == timon::Errc::bad_input);
  CHECK(losing(1)->alphabet().names().size() == 3);
}

TEST_CASE("a duplicating channel explains an echo") {
  const auto property = through(timon::duplicating_channel(letters(), 2), "G (a -> X !a)");
  CHECK(verdict(property, {{"a", 0}, {"a", 1}, {"a", 2}, {"b", 3}}) == Verdict::inconclusive);
  CHECK(verdict(property, {{"a", 0}, {"a", 2}, {"a", 3}}) == Verdict::violated);
}

TEST_CASE("a swapping channel explains a reply just before its request") {
  const auto property = through(timon::swapping_channel(letters(), 5), "!b U a");
  CHECK(verdict(property, {{"b", 0}, {"a", 5}, {"c", 20}}) == Verdict::inconclusive);
  CHECK(verdict(property, {{"b", 0}, {"a", 6}}) == Verdict::violated);
  CHECK(verdict(property, {{"b", 0}, {"c", 1}}) == Verdict::violated);
  CHECK(verdict(property, {{"a", 0}, {"c", 1}}) == Verdict::satisfied);
  CHECK(verdict(property, {{"a", 0}, {"b", 1}}) == Verdict::inconclusive);
}

TEST_CASE("the channels in XML are the ready ones", "[oracle]") {
  std::ifstream file{TIMON_SOURCE_DIR "/examples/models/channels.xml"};
  const std::string xml{std::istreambuf_iterator<char>{file}, {}};
  for (const auto& [name, channel] :
       {std::pair{"Lossy", timon::lossy_channel(letters(), letters(), 2, 100)},
        {"Duplicating", timon::duplicating_channel(letters(), 2)},
        {"Swapping", timon::swapping_channel(letters(), 5)}}) {
    INFO(name);
    const auto model = timon::read_uppaal_channel(xml, name).value();
    CHECK(model.warnings.empty());
    const char* const formula = "G (a -> X[0,8] b) && G (b -> X !b)";
    const auto read = through(timon::channel_of(model.automaton), formula);
    const auto ready = through(channel, formula);
    for (const std::uint64_t seed : support::seeds(40)) {
      oracle::Random random{seed};
      Log log;
      for (int now = 0; log.size() < 8; now += random.pick(std::array{0, 1, 2, 3, 5, 6, 50})) {
        log.emplace_back(random.pick(std::array{"a", "b", "c"}), now);
        REQUIRE(verdict(read, log) == verdict(ready, log));
      }
    }
  }
}

TEST_CASE("a log that the channel cannot have written is outside the assumption") {
  timon::Tba slow;
  const auto gap = slow.clock("gap");
  const auto on = slow.location("on").initial();
  slow.edge(on, on).on("a", "b", "c").when(gap >= 2).reset(gap);
  const auto property = through(timon::channel_of(slow), response);
  CHECK(verdict(property, {{"a", 2}, {"b", 4}}) == Verdict::inconclusive);
  CHECK(verdict(property, {{"a", 2}, {"b", 3}}) == Verdict::outside_assumption);
}

TEST_CASE("a letter that the channel does not carry cannot happen, and gets a warning") {
  const Alphabet two = Alphabet::letters({"a", "b"});
  const auto property = through(timon::lossy_channel(two, two, 1, 100), response);
  CHECK(verdict(property, {{"c", 0}}) == Verdict::outside_assumption);
  const std::vector<std::string> warnings = timon::lint(*property).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], support::Has("passes or loses c,"));
}

TEST_CASE("a snapshot goes on through the same channel only") {
  const auto lossy = [](int span, const char* formula = response) {
    return through(timon::lossy_channel(letters(), letters(), 1, span), formula).value();
  };
  const timon::Property property = lossy(100);
  timon::Monitor monitor{property};
  monitor.observe(property.event("a").value(), 0);
  monitor.observe(property.event("a").value(), 40);
  const std::string bytes = timon::save_snapshot(monitor);
  timon::Monitor resumed{lossy(100)};
  REQUIRE(timon::load_snapshot(resumed, bytes).ok());
  CHECK(resumed.advance(70) == Verdict::inconclusive);
  CHECK(resumed.advance(71) == Verdict::violated);
  for (const timon::Property& other :
       {lossy(101), timon::compile(response, {.alphabet = letters()}).value()}) {
    timon::Monitor refusing{other};
    CHECK_THAT(std::string{timon::load_snapshot(refusing, bytes).error().message},
               Catch::Matchers::EndsWith("Options::channel differs"));
  }
  timon::Monitor refusing{lossy(100, "G (a -> F[0,31] b)")};
  CHECK_FALSE(timon::load_snapshot(refusing, bytes).ok());
}

TEST_CASE("what a channel does not fit is refused") {
  using timon::Errc;
  const Channel channel = timon::lossy_channel(letters(), letters(), 1, 100);
  const auto code = [&](timon::Options options) {
    options.channel = channel;
    return timon::compile(response, options).error().code;
  };
  CHECK(code({}) == Errc::unsupported);
  CHECK(code({.alphabet = Alphabet::letters({"a", "b"})}) == Errc::bad_input);
  CHECK(code({.alphabet = letters(), .engine = timon::EngineChoice::direct}) == Errc::unsupported);
  CHECK(code({.semantics = timon::Semantics::held}) == Errc::unsupported);
  const timon::Property property = through(channel, response).value();
  CHECK(timon::to_uppaal(property).error().code == Errc::unsupported);
  CHECK(timon::to_header(property, "lossy").error().code == Errc::unsupported);
}

}  // namespace channel_test
