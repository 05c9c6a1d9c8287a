#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "timon/evaluate/detail/held/held_engine.hpp"
#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/monitor/detail/property/standby.hpp"

// A monitor of held values in a snapshot: its program, whole, and then its state. What is read is
// checked so that the engine's arithmetic stays in range and its sets in order.
namespace timon::detail::held {

inline void write_program(const monotone::Program& program, ByteWriter& out) {
  out.numbers(program.horizon, program.nodes.size());
  for (const Node& node : program.nodes) {
    out.numbers(node.op, node.name, node.dual, node.cut, node.window.past);
    for (const Id operand : node.operands) out.numbers(operand);
    if (node.op != Node::Op::some && node.op != Node::Op::all) continue;
    for (const monotone::Offset& end : {node.window.near, node.window.far})
      out.numbers(end.by_parity[0], end.by_parity[1]);
  }
  out.numbers(program.roots[0], program.roots[1]);
}

inline monotone::Offset read_offset(ByteReader& in) {
  const Cell even = in.number(0, monotone::max_horizon);
  return {{even, in.number(greater<Cell>(even - 1, 0), even + 1)}};
}

inline monotone::Program read_program(std::size_t names, ByteReader& in) {
  monotone::Program program{.horizon = in.number(0, monotone::max_horizon), .dense = true};
  program.nodes.resize(in.count());
  for (Id id = 0; id < program.nodes.size(); ++id) {
    Node& node = program.nodes[id];
    node = {.op = in.up_to(Node::Op::chain),
            .name = in.below(greater(static_cast<Id>(names), Id{1})),
            .dual = in.flag(),
            .cut = in.number(0, monotone::max_horizon)};
    node.window.past = in.flag();
    const bool has_window = node.op == Node::Op::some || node.op == Node::Op::all;
    node.operands.resize(node.op <= Node::Op::literal ? 0 : has_window ? 1 : 2);
    for (Id& operand : node.operands) operand = in.below(id);
    if (has_window) node.window = {node.window.past, read_offset(in), read_offset(in)};
  }
  program.roots = {in.below(count(program.nodes)), in.below(count(program.nodes))};
  return program;
}

inline void write_run(const HeldRun& run, ByteWriter& out) {
  out.numbers(run.started, run.started ? run.clock.instant : 0, run.clock.cell, run.cells.known(),
              run.cells.state().origin);
  for (const std::uint64_t word : run.row) out.numbers(word);
  for (const ProvedCells::Set& set : run.cells.state().sets) {
    out.numbers(set.kept_from, set.runs.size());
    for (const Stretch& stretch : set.runs) out.numbers(stretch.from, stretch.to);
  }
}

/// `run` is new. Its clock may stand no later than `now`, and at no later cell than `last`.
inline void read_run(Time now, Cell last, ByteReader& in, HeldRun& run) {
  run.started = in.flag();
  run.clock.instant = in.number(0, now);
  run.clock.cell = in.number(0, last);
  in.require(run.clock.cell % monotone::cells_per_tick == 0);
  ProvedCells::State& state = run.cells.state();
  state.known = in.number(run.clock.cell, run.clock.cell + 1);
  state.origin = in.number(-1, 0);
  for (std::uint64_t& word : run.row) in.read(word);
  for (ProvedCells::Set& set : state.sets) {
    set.kept_from = in.number(0, state.known);
    set.runs.resize(in.count());
    Cell next = set.kept_from;
    for (Stretch& stretch : set.runs) {
      stretch.from = in.number(next, monotone::last_cell);
      stretch.to = in.number(stretch.from, monotone::last_cell);
      next = stretch.to + 2;
    }
  }
}

inline void write_engine(const HeldEngine& engine, ByteWriter& out) {
  const HeldEngine::Progress& progress = engine.progress();
  write_program(*engine.run().cells.program(), out);
  out.numbers(progress.now, progress.closed, progress.verdict, progress.failure);
  write_run(engine.run(), out);
}

inline void read_engine(const Compiled& compiled, ByteReader& in, Standby& standby) {
  const std::size_t names = compiled.alphabet.names().size();
  auto program = std::make_shared<const monotone::Program>(read_program(names, in));
  if (in.damaged()) return;
  HeldEngine& engine =
      standby.held_engine.push_back({program, names, compiled.max_pending_bytes(), 0});
  engine.progress() = {in.number(0, last_instant), in.flag(), in.up_to(Verdict::violated),
                       in.up_to(Errc::capacity)};
  read_run(engine.now(), (engine.finished() ? 2 : 1) * monotone::latest_present, in, engine.run());
}

}  // namespace timon::detail::held
