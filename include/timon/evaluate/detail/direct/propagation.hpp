#pragma once

#include <cstddef>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/direct/gates.hpp"
#include "timon/evaluate/detail/direct/proofs.hpp"

namespace timon::detail::direct {

/// Draws all conclusions from an event, from silence or from an assumed fact.
///
/// A node that gains a stretch of positions notifies its listeners, and each works out the one
/// stretch that this can prove for it. Nothing waits for earlier positions, so a short deadline is
/// not held up by a long one. A node gains each position once, and pays for a stretch with a few
/// searches.
///
/// `G (a -> F[3,5] b)` is violated where `a && G[3,5] !b` is proved. After `b` at 10, silence past
/// 14 proves `G[3,5] !b` for the events after 7 and up to 9: the window of each begins after that
/// `b`, and has ended. If `a` is among them, the conjunction gains it, and the verdict falls.
template <Storage S>
class Propagation {
  using Node = BasicNode<S>;
  using Program = BasicProgram<S>;
  using Proofs = BasicProofs<S>;

 public:
  /// Both must outlive this.
  Propagation(const Program& program, Proofs& proofs) : program_{program}, proofs_{proofs} {}

  /// Notes which inputs hold, for the events to come.
  [[gnu::always_inline]] void read_inputs(const BasicGates<S>& gates) {
    Array<S, Id>& inputs = proofs_.true_inputs;
    inputs.clear();
    proofs_.notifying_inputs = 0;
    for (const Input& input : program_.inputs) {
      if (!gates[input.gate]) continue;
      inputs.push_back(input.node);
      if (input.has_listeners) std::swap(inputs.back(), inputs[proofs_.notifying_inputs++]);
    }
  }

  /// Appends an event, and proves what follows from it. A position must be free, and time must have
  /// passed up to the event. `follows_exact` may be
  /// true only if the event before had an exact stamp.
  [[gnu::always_inline]] void take_event(Between<Time> stamp, bool follows_exact) {
    TIMON_ASSERT(!stamps().full() && stamps()[size() - 1].earliest <= stamp.earliest);
    follows_exact_ = follows_exact;
    newest_ = proofs_.stamps.size();
    const Position narrowed = proofs_.stamps.append(stamp);
    prove_newest();
    if (narrowed != newest_) [[unlikely]]
      reconsider(greater<Position>(narrowed, 1));
    proofs_.watched_is_proved |= newest_ == 1;
  }

  /// The same for an exact event whose stamp is appended already, and which follows an exact one.
  [[gnu::always_inline]] void take_repeat() {
    newest_ = size() - 1;
    follows_exact_ = true;
    prove_newest();
  }

  /// Lets silence pass the earliest timer.
  void fire_timer() {
    TIMON_ASSERT(proofs_.timers.earliest() < Timers::waiting);
    const Id timer = proofs_.timers.earliest_timer();
    const Id id = program_.timers[timer];
    const Node& node = program_.nodes[id];
    proofs_.silence = greater(proofs_.silence, proofs_.timers.earliest() + 1);
    proofs_.timers.set(timer, node.op == Node::Op::expiry ? Timers::off : Timers::waiting);
    if (node.op == Node::Op::expiry) return prove(id, {size() - 1, size()});
    const std::size_t last = node.operands.size() - 1;
    all_later(id, last, sets().last(node.operands[last], false, size()), size());
  }

  /// Takes `fact`, about a chain, for proved.
  void assume(Fact fact) { extend_chain(fact.node, {fact.position, fact.position + 1}); }

  /// Brings `holds_at_first` and the conclusions of the rules up to date.
  [[gnu::noinline]] void apply_rules() {
    while (proofs_.watched_is_proved) {
      proofs_.watched_is_proved = false;
      for (const Gate& gate : program_.top) {
        if (gate.op == Gate::Op::atom && proofs_.holds_first_event && sets().has(gate.left, 1))
          conclude({gate.left, 0});
      }
      std::size_t premise = 0;
      for (const Rule& rule : proofs_.rules) {
        while (premise < rule.premises_end && proofs_.holds(proofs_.premises[premise])) ++premise;
        if (premise == rule.premises_end) conclude(rule.conclusion);
        premise = rule.premises_end;
      }
    }
  }

 private:
  [[nodiscard]] Position size() const { return proofs_.stamps.size(); }
  [[nodiscard]] const BasicStamps<S>& stamps() const { return proofs_.stamps; }
  [[nodiscard]] const BasicPositionSets<S>& sets() const { return proofs_.sets; }

  [[gnu::always_inline]] void prove_newest() {
    if (proofs_.timers.take_waiting()) start_timers(stamps()[newest_].latest);
    // All inputs first: nodes that do not listen to one rely on finding it.
    for (const Id id : proofs_.true_inputs) proofs_.sets.add(id, newest_);
    for (std::size_t k = 0; k < proofs_.notifying_inputs; ++k)
      notify(proofs_.true_inputs[k], {newest_, newest_ + 1});
    for (const Id id : program_.past_nodes) look_back(id, newest_);
  }

  void conclude(Fact fact) {
    if (fact.position != 0) return assume(fact);
    proofs_.nodes[fact.node].holds_at_first = true;
    proofs_.nodes[fact.node].touched = true;
  }

  [[gnu::noinline]] void start_timers(Time latest) {
    for (Id timer = 0; timer < program_.timers.size(); ++timer) {
      if (proofs_.timers[timer] != Timers::waiting) continue;
      proofs_.timers.set(timer, last_moment(latest, program_.nodes[program_.timers[timer]].window));
    }
  }

  [[gnu::always_inline]] void prove(Id id, Stretch stretch) {
    // Skipping what is known keeps a long window as cheap as a short one.
    stretch.begin = sets().first(id, false, {greater<Position>(stretch.begin, 1), stretch.end});
    if (stretch.begin + 1 == stretch.end) {
      proofs_.sets.add(id, stretch.begin);
      record_gain(id, stretch);
    } else if (stretch.begin < stretch.end) {
      gain(id, stretch);
    }
  }

  /// Passes on that the node `id` has just gained `fresh`.
  [[gnu::always_inline]] void record_gain(Id id, Stretch fresh) {
    TIMON_ASSERT(0 < fresh.begin && fresh.begin < fresh.end && fresh.end <= size());
    NodeState& state = proofs_.nodes[id];
    state.touched = true;
    if (state.watched - fresh.begin < fresh.end - fresh.begin) proofs_.watched_is_proved = true;
    notify(id, fresh);
  }

  /// Adds the parts of `stretch` that the node lacks, of which its first position is one.
  [[gnu::noinline]] void gain(Id id, Stretch stretch) {
    TIMON_ASSERT(stretch.end <= size() && !sets().has(id, stretch.begin));
    do {
      const Stretch fresh{stretch.begin, sets().first(id, true, {stretch.begin + 1, stretch.end})};
      proofs_.sets.add_all(id, fresh);
      TIMON_ASSERT(sets().first(id, false, fresh) == fresh.end);
      record_gain(id, fresh);
      stretch.begin = sets().first(id, false, {fresh.end, stretch.end});
    } while (stretch.begin < stretch.end);
  }

  [[gnu::always_inline]] void notify(Id source, Stretch fresh) {
    for (const Id id : program_.nodes[source].listeners) on_gain(id, source, fresh);
  }

  /// Proves what follows for the node `id`, now that its operand `source` has gained `fresh`.
  /// `Repetition` predicts what this does with the newest position; change both together.
  void on_gain(Id id, Id source, Stretch fresh) {
    const Node& node = program_.nodes[id];
    switch (node.op) {
      case Node::Op::both:
        return intersect(id, node.operands[node.operands[0] == source ? 1 : 0], fresh);
      case Node::Op::either:
        return prove(id, fresh);
      case Node::Op::step:
        return node.past ? prove(id, {fresh.begin + 1, lesser(fresh.end + 1, size())})
                         : prove(id, {fresh.begin - 1, fresh.end - 1});
      case Node::Op::chain:
        return node.operands[0] == source ? extend_chain(id, fresh) : bridge_chain(id, fresh);
      default:
        for (std::size_t step = 0; step < node.operands.size(); ++step) {
          if (node.operands[step] != source) continue;
          node.op == Node::Op::some ? some(id, step, fresh) : all(id, step, fresh);
        }
    }
  }

  [[gnu::always_inline]] void intersect(Id id, Id other, Stretch fresh) {
    while ((fresh.begin = sets().first(other, true, fresh)) < fresh.end) {
      const Position end = sets().first(other, false, {fresh.begin + 1, fresh.end});
      prove(id, {fresh.begin, end});
      fresh.begin = end;
    }
  }

  /// Proves the chain in `reached`, and at all positions from which its second operand holds up to
  /// there.
  [[gnu::noinline]] void extend_chain(Id id, Stretch reached) {
    const Node& node = program_.nodes[id];
    const bool free = node.operands.size() == 1;
    if (node.past) {
      reached.end = free ? size() : sets().first(node.operands[1], false, {reached.end, size()});
    } else {
      reached.begin = free ? 1 : sets().last(node.operands[1], false, reached.begin) + 1;
    }
    prove(id, reached);
  }

  /// The second operand has gained `bridge`. If the chain holds in it or just beyond, this extends
  /// the
  /// chain across it.
  [[gnu::noinline]] void bridge_chain(Id id, Stretch bridge) {
    if (program_.nodes[id].past) {
      const Position at = sets().first(id, true, {bridge.begin - 1, bridge.end - 1});
      if (at < bridge.end - 1) extend_chain(id, {at, at + 1});
    } else {
      const Position at = sets().last(id, true, lesser(bridge.end + 1, size()));
      if (at > bridge.begin) extend_chain(id, {at, at + 1});
    }
  }

  // A window has steps, as `Fn(a, b)` does; `F a` has one. The best match takes each step at the
  // nearest position that offers it: for `some` one where it is proved, for `all` one where it is
  // not refuted. A match that runs out of events ends at `size()` or at 0.

  [[nodiscard]] Position next_offer(const Node& node, std::size_t step, Position from,
                                    bool later) const {
    const bool member = node.op == Node::Op::some;
    return later ? sets().first(node.operands[step], member, {from + 1, size()})
                 : sets().last(node.operands[step], member, from);
  }
  /// Where the match ends that takes `step` at the position `at`.
  [[nodiscard]] Position match_end(const Node& node, std::size_t step, Position at) const {
    while (++step < node.operands.size()) at = next_offer(node, step, at, !node.past);
    return at;
  }
  /// Where that match starts, if each earlier step is taken as near to `at` as it can be.
  [[nodiscard]] Position match_start(const Node& node, std::size_t step, Position at) const {
    while (step-- > 0) at = next_offer(node, step, at, node.past);
    return at;
  }

  /// Proves the positions whose window holds a match that takes `step` in `fresh`. Each goal is
  /// looked at by itself, because a window can fall between two neighbours.
  [[gnu::noinline]] void some(Id id, std::size_t step, Stretch fresh) {
    constexpr Inside surely = Inside::surely;
    const Node& node = program_.nodes[id];
    NodeState& state = proofs_.nodes[id];
    if (node.window.includes_self() && !node.past) {
      // A goal just before the newest has served all earlier positions that this one can.
      if (follows_exact_ && fresh.begin == newest_ && sets().has(node.operands[0], newest_ - 1))
        return prove(id, fresh);
      // Each goal serves itself, so together they leave no hole.
      return prove(
          id, {stamps().template earlier_begin<surely>(fresh.begin, node.window, state.begin_hint),
               fresh.end});
    }
    Stretch found;
    for (Position at = fresh.begin; at < fresh.end; ++at) {
      const Position start = match_start(node, step, at);
      const Position end = match_end(node, step, at);
      if (lesser(start, end) == 0 || greater(start, end) == size()) continue;
      const Stretch served =
          node.past
              ? Stretch{stamps().template later_begin<surely>(start, node.window, state.begin_hint),
                        stamps().template later_end<surely>(end, node.window, state.end_hint)}
              : Stretch{stamps().template earlier_begin<surely>(end, node.window, state.begin_hint),
                        stamps().template earlier_end<surely>(start, node.window, state.end_hint)};
      if (served.begin > found.end) {
        prove(id, found);
        found.begin = served.begin;
      }
      found.end = served.end;
    }
    prove(id, found);
  }

  /// Proves the positions that no match is left for, now that `step` is refuted in `fresh`.
  [[gnu::always_inline]] void all(Id id, std::size_t step, Stretch fresh) {
    // No window ahead that holds the event being taken has ended.
    if (fresh.begin != newest_ || program_.nodes[id].past) all_around(id, step, fresh);
  }

  [[gnu::noinline]] void all_around(Id id, std::size_t step, Stretch refuted) {
    const Node& node = program_.nodes[id];
    const Position before = sets().last(node.operands[step], false, refuted.begin);
    const Position after = sets().first(node.operands[step], false, {refuted.end, size()});
    node.past ? all_earlier(id, step, before, after) : all_later(id, step, before, after);
  }

  /// `step` is not offered between `before` and `after`. A position that is too late for the one
  /// must take the other, and is proved if that match ends beyond its window.
  void all_later(Id id, std::size_t step, Position before, Position after) {
    constexpr Inside possibly = Inside::possibly;
    const Node& node = program_.nodes[id];
    NodeState& state = proofs_.nodes[id];
    const Position begin =
        greater<Position>(stamps().template earlier_end<possibly>(match_start(node, step, before),
                                                                  node.window, state.begin_hint),
                          1);
    const Position end = match_end(node, step, after);
    // The event being taken may yet be refuted, and `all` relies on the timer being set by then.
    if (end != size() && end != newest_)
      return prove(
          id, {begin, stamps().template earlier_begin<possibly>(end, node.window, state.end_hint)});
    // The match may need events yet to come, so the position waits for its window to end.
    const Position open = proofs_.first_open(node.window, state.open_hint);
    Position next = greater(begin, open);
    if (node.guard != no_id) next = sets().first(node.guard, true, {next, size()});
    if (next < size()) bring_forward(node, next);
    prove(id, {begin, open});
  }

  /// Makes the timer of `node` fire no later than the window of the event `at` ends.
  void bring_forward(const Node& node, Position at) {
    TIMON_ASSERT(node.has_timer() && at < size());
    const Moment due = last_moment(stamps()[at].latest, node.window);
    if (due < proofs_.timers[node.timer]) proofs_.timers.set(node.timer, due);
  }

  /// `all_later` for a window into the past. That has always ended, so it needs no timer.
  void all_earlier(Id id, std::size_t step, Position before, Position after) {
    constexpr Inside possibly = Inside::possibly;
    const Node& node = program_.nodes[id];
    NodeState& state = proofs_.nodes[id];
    const Position start = match_start(node, step, after);
    prove(id, {stamps().template later_end<possibly>(match_end(node, step, before), node.window,
                                                     state.begin_hint),
               start == size()
                   ? start
                   : stamps().template later_begin<possibly>(start, node.window, state.end_hint)});
  }

  /// Evaluates a past node at a new position, from what was proved before it came.
  [[gnu::noinline]] void look_back(Id id, Position at) {
    const Node& node = program_.nodes[id];
    const Id first = node.operands[0];
    bool proved = false;
    if (node.op == Node::Op::step) {
      proved = sets().has(first, at - 1);
    } else if (node.op == Node::Op::chain) {
      proved = sets().has(first, at) ||
               (sets().has(id, at - 1) &&
                (node.operands.size() == 1 || sets().has(node.operands[1], at)));
    } else {
      proved = node.op == Node::Op::some ? has_match<Inside::surely>(id, at)
                                         : !has_match<Inside::possibly>(id, at);
    }
    if (proved) prove(id, {at, at + 1});
  }

  template <Inside Which>
  bool has_match(Id id, Position at) {
    const Node& node = program_.nodes[id];
    Position& hint = proofs_.nodes[id].open_hint;
    const Position start =
        next_offer(node, 0, stamps().template earlier_end<Which>(at, node.window, hint), false);
    const Position end = match_end(node, 0, start);
    if (end == 0 && Which == Inside::surely) return false;
    if (end == at) return true;
    const Stamps::Stamp here = stamps()[at];
    return Which == Inside::surely ? stamps()[end].earliest >= here.latest - node.window.most
                                   : stamps()[end].latest >= here.earliest - node.window.most;
  }

  /// The stamps from position `from` on have been narrowed, which may have taken the last offer out
  /// of a window.
  [[gnu::cold, gnu::noinline]] void reconsider(Position from) {
    for (Id id = 0; id < program_.nodes.size(); ++id) {
      const Node& node = program_.nodes[id];
      if (node.op != Node::Op::all) continue;
      if (!node.past) bring_forward(node, from);
      for (Position at = from; at < size(); ++at) {
        node.past ? look_back(id, at) : all_around(id, 0, {at, at});
      }
    }
  }

  const Program& program_;
  Proofs& proofs_;
  Position newest_ = 0;  // The event being taken; 0 if there is none.
  bool follows_exact_ = false;
};

}  // namespace timon::detail::direct
