#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "random_inputs.hpp"
#include "random_specs.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/codegen/detail/arena/direct_room.hpp"
#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/logic/compile.hpp"

// The direct engine in an arena against the one on the heap. Assertions guard each array's length.
namespace arena_test {

using namespace timon::detail::direct;
using timon::Errc;
using timon::Time;
using timon::Verdict;

template <class T>
std::span<const T> view(const timon::detail::Vector<T>& items) {
  return {items.data(), items.size()};
}

/// A program as a generated header holds it.
struct Constant {
  explicit Constant(const Program& from) {
    for (const Node& node : from.nodes) {
      nodes.push_back({node.op, node.past, node.window, view(node.operands), node.source,
                       view(node.listeners), node.timer, node.guard});
    }
    program = {from.letters,      view(from.gates),       nodes,
               view(from.top),    from.satisfied,         from.violated,
               from.observed,     view(from.plain_gates), view(from.timed_gates),
               view(from.inputs), view(from.past_nodes),  view(from.timers),
               from.read_names};
  }

  std::vector<BasicNode<Storage::arena>> nodes;
  BasicProgram<Storage::arena> program;
};

struct Arena {
  Arena(const Constant& constant, const ArenaSizes& room)
      : bytes(ArenaEvaluation::bytes(constant.program, room)) {
    ArenaEvaluation::build(bytes.data(), constant.program, room, 0);
  }
  ArenaEvaluation* operator->() {
    return std::launder(reinterpret_cast<ArenaEvaluation*>(bytes.data()));
  }

  std::vector<std::byte> bytes;
};

Time last_tick(const std::optional<timon::detail::Silence>& silence) {
  return silence ? silence->last_tick_before() : -1;
}

/// An input that would decide is tried on copies and left out, so that events come to retire.
/// Returns how many were taken.
int compare(const timon::Property& property, const ArenaSizes& room, oracle::Random& random) {
  const auto& program = timon::detail::PropertyAccess::compiled(property).program;
  const Constant constant{*program};
  Arena arena{constant, room};
  timon::detail::DirectEngine reference{program, 0, 1'000'000};
  random_inputs::Signals signals{random, property};
  const int sparse_percent = room.period != 0 ? 0 : random.pick(std::array{0, 0, 20});
  int taken = 0;
  for (int step = 0; step < 3 * static_cast<int>(room.positions) && step < 2 * taken + 30; ++step) {
    const Time now = reference.now() + room.min_gap +
                     (random.percent(sparse_percent) ? random.between<Time>(0, 40) : 0);
    const timon::Event event = signals.next();
    const Names names = Names::of(event);
    const bool is_tick = random.percent(sparse_percent);
    Arena trial = arena;
    timon::detail::DirectEngine expected = reference;
    const timon::Outcome outcome = expected.exact(is_tick ? nullptr : &event, now);
    if (trial->take(is_tick ? nullptr : &names, now) != outcome)
      FAIL("they differ at input " << step);
    if (outcome != Verdict::inconclusive) continue;
    arena = trial;
    reference = expected;
    ++taken;
    if (step % 16 == 0) REQUIRE(last_tick(trial->fall_silent()) == last_tick(reference.deadline()));
  }
  return taken;
}

TEST_CASE("the proved room is enough for the densest traces", "[oracle]") {
  int retiring = 0;
  for (const std::uint64_t seed : support::seeds(400)) {
    oracle::Random random{seed};
    const std::string formula =
        random_specs::any_formula(random, random.pick(std::array{1, 1, 9, 31}));
    const Time gap = random.between(1, 2);
    CAPTURE(seed, formula, gap);
    const auto property = timon::compile(formula, {.engine = timon::EngineChoice::direct}).value();
    auto room = room_for(*timon::detail::PropertyAccess::compiled(property).program, gap);
    REQUIRE(room);
    room->period = seed % 2 == 0 ? gap : 0;
    retiring += compare(property, *room, random) > static_cast<int>(room->positions) ? 1 : 0;
  }
  CHECK(support::is_plenty(retiring, 100));
}

TEST_CASE("a trace that is denser than promised ends monitoring, without a verdict") {
  for (const char* formula : {"G (a -> F[900,1000] !a)", "G (b -> O[900,900] a)"}) {
    const auto property = timon::compile(formula, {.engine = timon::EngineChoice::direct}).value();
    const Program& program = *timon::detail::PropertyAccess::compiled(property).program;
    CHECK(room_for(program, 1)->positions + room_for(program, 1)->groups > 1000);
    const Constant constant{program};
    Arena arena{constant, *room_for(program, 100)};
    const Names names = Names::of(*property.event("a"));
    for (Time now = 0; now < 800; now += 2) arena->take(&names, now);
    CHECK(arena->outcome() == Errc::capacity);
  }
}

}  // namespace arena_test
