#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "random_inputs.hpp"
#include "random_specs.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/codegen/detail/sequential/requests.hpp"
#include "timon/logic/compile.hpp"
#include "timon/monitor/property_monitor.hpp"

// Networks against the direct engine, whose verdicts they must give at the same samples.
namespace network_test {

using namespace timon::detail::sequential;
using timon::Time;
using timon::Verdict;

/// Keeps the whole history of each element, and follows the definitions.
class Simulation {
 public:
  explicit Simulation(const VerdictNetwork& network)
      : network_{network},
        history_(network.network.elements().size()),
        stamps_(network.stamps.size()) {}

  Verdict step(const timon::Event& event) {
    ++now_;
    for (std::size_t k = 0; k < history_.size(); ++k)
      history_[k].push_back(value(network_.network.elements()[k], event));
    std::vector<std::optional<Time>> read;
    for (const Stamp& stamp : network_.stamps) {
      std::optional<Time>& kept = stamps_[read.size()];
      const std::optional<Time> before = kept;
      if (at(stamp.when, now_)) kept = sample_of(stamp.from, read);
      read.push_back(stamp.lags ? before : kept);
    }
    for (const Proof& proof : network_.violations) {
      if (!blamed && at(proof.wire, now_)) blamed = sample_of(proof.origin, read);
    }
    if (at(network_.violated, now_)) return Verdict::violated;
    return at(network_.satisfied, now_) ? Verdict::satisfied : Verdict::inconclusive;
  }

  std::optional<Time> blamed;

 private:
  [[nodiscard]] bool at(Wire wire, Time sample) const {
    return sample >= 0 &&
           history_[wire.element][static_cast<std::size_t>(sample)] != wire.is_negated;
  }

  /// Where the match begins that takes each step as late as it can; negative if there is none.
  [[nodiscard]] Time match_start(const Element& sequence) const {
    Time sample = now_ + 1;
    for (std::size_t k = sequence.operands.size(); k-- > 0;) {
      for (--sample; sample >= 0 && !at(sequence.operands[k], sample);) --sample;
    }
    return sample;
  }

  [[nodiscard]] bool value(const Element& element, const timon::Event& event) const {
    const auto& in = element.operands;
    Time back = 0;
    switch (element.op) {
      case Element::Op::atom:
        return timon::detail::direct::Names::of(event).has(static_cast<unsigned>(element.length));
      case Element::Op::both:
        return at(in[0], now_) && at(in[1], now_);
      case Element::Op::delay:
        return at(in[0], now_ - element.length);
      case Element::Op::streak:
        while (back < element.length && at(in[0], now_ - back)) ++back;
        return back == element.length;
      case Element::Op::recent:
        while (!at(in[1], now_ - back) && at(in[0], now_ - back)) ++back;
        return back < element.length && at(in[1], now_ - back);
      case Element::Op::sequence:
        return match_start(element) >= 0 && now_ - match_start(element) < element.length;
      default:
        return true;
    }
  }

  [[nodiscard]] std::optional<Time> sample_of(const Origin& origin,
                                              const std::vector<std::optional<Time>>& read) const {
    std::optional<Time> base;
    if (origin.base == Origin::Base::now) base = now_;
    if (origin.base == Origin::Base::stamp) base = read[origin.source];
    if (origin.base == Origin::Base::sequence)
      base = match_start(network_.network.elements()[origin.source]);
    return base ? std::optional{*base - origin.age} : std::nullopt;
  }

  const VerdictNetwork& network_;
  std::vector<std::vector<bool>> history_;
  std::vector<std::optional<Time>> stamps_;
  Time now_ = -1;
};

struct Tally {
  int networks = 0;
  int verdicts = 0;
  int blames = 0;
};

/// The violation still falls at the last event if the trigger `p2` holds only at the blamed one.
void check_blame(const timon::Property& property, const std::vector<timon::Event>& events,
                 Time period, Time blamed) {
  const timon::Event trigger = *property.event("p2");
  timon::Monitor monitor{property};
  for (std::size_t k = 0; k < events.size(); ++k) {
    timon::Event event = property.empty_event();
    for (const auto& name : property.alphabet().names()) {
      const timon::Event own = *property.event(name);
      event |= own.when((events[k] | own) == events[k] &&
                        (own != trigger || k == static_cast<std::size_t>(blamed)));
    }
    monitor.observe(event, static_cast<Time>(k) * period);
  }
  REQUIRE(monitor.verdict() == Verdict::violated);
}

void compare(const std::string& formula, Time period, oracle::Random& random, Tally& tally) {
  CAPTURE(formula, period);
  const auto property = timon::compile(formula, {.engine = timon::EngineChoice::direct}).value();
  const auto network =
      verdict_network(*timon::detail::PropertyAccess::compiled(property).program, period);
  if (!network) return;
  ++tally.networks;
  for (int round = 0; round < 12; ++round) {
    timon::Monitor reference{property};
    Simulation simulation{*network};
    random_inputs::Signals signals{random, property};
    std::vector<timon::Event> events;
    while (events.size() < 50 && reference.verdict() == Verdict::inconclusive) {
      events.push_back(signals.next());
      CAPTURE(round, events.size());
      REQUIRE(reference.observe(events.back(), static_cast<Time>(events.size()) * period) ==
              simulation.step(events.back()));
    }
    tally.verdicts += reference.verdict() == Verdict::inconclusive ? 0 : 1;
    if (!simulation.blamed || !formula.starts_with("G(p2 -> ")) continue;
    check_blame(property, events, period, *simulation.blamed);
    ++tally.blames;
  }
}

TEST_CASE("a network gives each verdict at the sample at which the direct engine does",
          "[oracle]") {
  Tally tally;
  for (const std::uint64_t seed : support::seeds(1200)) {
    oracle::Random random{seed};
    CAPTURE(seed);
    const std::string formula = random_specs::any_formula(random);
    compare(formula, random.pick(std::array{1, 1, 2, 3}), random, tally);
  }
  CHECK(support::is_plenty(tally.networks, 700));
  CHECK(support::is_plenty(tally.verdicts, 4000));
  CHECK(support::is_plenty(tally.blames, 1000));
}

TEST_CASE("settling and its kin need only counters", "[oracle]") {
  for (const std::uint64_t seed : support::seeds(250)) {
    oracle::Random random{seed};
    const auto window = [&] {
      const int least = random.pick(std::array{0, 0, 1, 3});
      return "[" + std::to_string(least) + "," + std::to_string(least + random.between(0, 6)) +
             "] ";
    };
    const std::string outer = window();
    const std::string inner = window();
    const std::string held = random.pick(std::array<std::string, 5>{
        "G" + inner + "p0", "(p1 && G[0," + std::to_string(random.between(0, 5)) + "] p0)",
        "(p1 && X p0)", "G" + inner + "F[0,2] p0", "(X p1 && G[1,4] p0)"});
    Tally tally;
    CAPTURE(seed, outer, held);
    compare("G(p2 -> F" + outer + held + ")", random.between(1, 2), random, tally);
    REQUIRE(tally.networks == 1);
  }
}

}  // namespace network_test
