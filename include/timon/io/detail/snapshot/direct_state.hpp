#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/io/detail/stored/sealed_bytes.hpp"

// The state of a direct engine in a snapshot. Hints and summaries are left out, and worked out
// again.
namespace timon::detail::direct {

/// No stamp, and no end of a window, is later.
inline constexpr Time last_window_end = last_instant + max_bound;

inline void write_events(const Program& program, const Proofs& proofs, ByteWriter& out) {
  const Stamps& stamps = proofs.stamps;
  out.numbers(stamps.size());
  for (Position at = 0; at < stamps.size(); ++at)
    out.numbers(stamps[at].earliest, stamps[at].latest - stamps[at].earliest);
  for (Id id = 0; id < program.nodes.size(); ++id) {
    out.numbers(proofs.nodes[id].holds_at_first);
    for (std::size_t k = 0; k * PositionSets::word_bits < stamps.size(); ++k)
      out.numbers(proofs.sets.word(id, k));
  }
}

inline void read_events(DirectEngine& engine, ByteReader& in) {
  constexpr std::size_t bits = PositionSets::word_bits;
  Proofs& proofs = engine.state().proofs;
  const std::size_t nodes = engine.program().nodes.size();
  const Position size = in.count();
  const std::size_t words = (size + bits - 1) / bits;
  in.require(size != 0 && nodes <= in.left() / greater<std::size_t>(words, 1));
  if (in.damaged()) return;
  proofs.stamps.rearrange(words * bits, 0);
  proofs.sets.assign(nodes, words * bits);
  Stamps::Stamp stamp{long_ago, long_ago};
  for (Position at = 0; at < size && !in.damaged(); ++at) {
    const Time before = stamp.latest;
    stamp.earliest = in.number(stamp.earliest, engine.finished() ? last_instant : engine.now());
    stamp.latest =
        stamp.earliest +
        in.number(0, lesser(max_span<Time>, last_instant - greater<Time>(stamp.earliest, 0)));
    in.require(stamp.latest >= before);
    at == 0 ? proofs.stamps.clear(stamp) : void(proofs.stamps.append(stamp));
  }
  for (Id id = 0; id < nodes; ++id) {
    proofs.nodes[id].holds_at_first = in.flag();
    for (std::size_t k = 0; k < words; ++k) {
      const auto word = static_cast<std::uint64_t>(in.number());
      const Stretch held{greater<Position>(k * bits, 1), size};
      in.require((word & ~(held.begin < held.end ? PositionSets::first_bits(held) : 0)) == 0);
      proofs.sets.add_bits(id, k, word);
    }
  }
}

inline void write_rules(const Proofs& proofs, ByteWriter& out) {
  out.numbers(proofs.holds_first_event, proofs.premises.size());
  for (const Fact& premise : proofs.premises) out.numbers(premise.node, premise.position);
  out.numbers(proofs.rules.size());
  for (const Rule& rule : proofs.rules)
    out.numbers(rule.conclusion.node, rule.conclusion.position, rule.premises_end);
}

inline void read_rules(const Program& program, Proofs& proofs, ByteReader& in) {
  const auto fact = [&] {
    return Fact{in.below(count(program.nodes)), in.below(proofs.stamps.size())};
  };
  proofs.holds_first_event = in.flag();
  for (NodeState& state : proofs.nodes)
    state.watched = proofs.holds_first_event ? state.watched : 0;
  proofs.premises.resize(in.count());
  for (Fact& premise : proofs.premises) {
    premise = fact();
    if (!in.damaged()) proofs.nodes[premise.node].watched = premise.position;
  }
  proofs.rules.resize(in.count());
  std::size_t begin = 0;
  for (Rule& rule : proofs.rules) {
    rule = {fact(), in.below(proofs.premises.size() + 1)};
    if (in.damaged()) return;
    in.require(rule.premises_end >= begin &&
               (rule.conclusion.position == 0 ||
                program.nodes[rule.conclusion.node].op == Node::Op::chain));
    begin = rule.premises_end;
  }
}

inline void write_goals(const Goals& goals, ByteWriter& out) {
  out.numbers(goals.groups().size());
  for (const Goals::Group& group : goals.groups()) out.numbers(group.first, group.last);
}

inline void read_goals(Goals& goals, ByteReader& in) {
  for (std::size_t n = in.count(); n > 0; --n)
    goals.push({in.number(long_ago, last_instant), in.number(long_ago, last_instant)});
}

inline void write_state(const DirectEngine& engine, ByteWriter& out) {
  const DirectEngine::State& state = engine.state();
  out.numbers(state.now, state.verdict, state.failure == Errc::capacity);
  write_events(engine.program(), state.proofs, out);
  write_rules(state.proofs, out);
  for (Id timer = 0; timer < engine.program().timers.size(); ++timer)
    out.numbers(state.proofs.timers[timer]);
  for (const Goals& goals : state.gates.goals) write_goals(goals, out);
}

/// `engine` is new. It means nothing if `in` is damaged afterwards.
inline void read_state(DirectEngine& engine, ByteReader& in) {
  DirectEngine::State& state = engine.state();
  state.now = in.number(0, last_instant);
  state.verdict = in.up_to(Verdict::violated);
  state.failure = in.flag() ? Errc::capacity : Errc::none;
  state.proofs.silence = moment_of(state.now);
  read_events(engine, in);
  if (!in.damaged()) read_rules(engine.program(), state.proofs, in);
  for (Id timer = 0; timer < engine.program().timers.size(); ++timer) {
    const auto due = static_cast<Moment>(in.number());
    in.require(due >= Timers::waiting ||
               (state.proofs.silence <= due && due <= moment_of(last_window_end) + 1));
    state.proofs.timers.set(timer, due);
  }
  for (Goals& goals : state.gates.goals) read_goals(goals, in);
}

}  // namespace timon::detail::direct
