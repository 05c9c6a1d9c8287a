#pragma once

#include <cstddef>
#include <utility>

#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/program.hpp"

namespace timon::detail::direct {

/// A gate or a node: the positions at which something is proved.
struct Part {
  Id id = 0;
  bool is_node = false;

  friend bool operator==(Part, Part) = default;
};
using Parts = Vector<Part>;

inline constexpr Part nowhere{0};
inline constexpr Part everywhere{1};

/// Makes the parts of a program, and folds those that are constant.
class ProgramBuilder {
 public:
  ProgramBuilder() {
    for (const Id value : {0U, 1U}) {
      gate({Gate::Op::constant, value});
      program_.top.push_back({Gate::Op::constant, value});
    }
  }

  [[gnu::noinline]] Part gate(const Gate& made) {
    program_.gates.push_back(made);
    inputs_.push_back(no_id);
    return {count(program_.gates) - 1};
  }

  /// Temporal nodes made from now on belong to this term.
  void attribute_to(Id term) { term_ = term; }

  Part both(Part a, Part b) { return join(true, a, b); }
  Part either(Part a, Part b) { return join(false, a, b); }

  /// The conjunction if `all`, and otherwise the disjunction. Its nodes form a balanced tree, so
  /// that a position climbs few of them.
  [[gnu::noinline]] Part join(bool all, const Parts& parts) {
    Part gates = all ? everywhere : nowhere;
    Parts nodes;
    for (const Part part : parts) {
      if (part.is_node) nodes.push_back(part);
      if (!part.is_node) gates = join(all, gates, part);
    }
    for (std::size_t k = 0; k + 1 < nodes.size(); k += 2)
      nodes.push_back(join(all, nodes[k], nodes[k + 1]));
    return nodes.empty() ? gates : join(all, gates, nodes.back());
  }

  Part step(bool past, Part operand) {
    if (operand == nowhere || (operand == everywhere && !past)) return operand;
    return node(Node::Op::step, past, {}, {operand});
  }

  Part chain(bool past, Part hold, Part goal, const Distances& window) {
    if (hold == nowhere || goal == nowhere || goal == everywhere) return goal;
    return node(Node::Op::chain, past, window,
                hold == everywhere ? Parts{goal} : Parts{goal, hold});
  }

  /// `some` if `exists`, and otherwise `all`.
  [[gnu::noinline]] Part window(bool exists, bool past, const Parts& steps,
                                const Distances& distances) {
    const Part absorbing = exists ? nowhere : everywhere;
    for (const Part step : steps) {
      if (step == absorbing) return absorbing;
    }
    if (distances.includes_self() && (steps[0] == nowhere || steps[0] == everywhere))
      return steps[0];
    return node(exists ? Node::Op::some : Node::Op::all, past, distances, steps);
  }

  Part expiry(const Distances& window) { return node(Node::Op::expiry, false, window, {}); }

  /// The gate of the top that says that `part` holds at the first event. With `recurring`, it
  /// counts only what an unbounded `F` proves.
  [[gnu::noinline]] Id at_first_event(Part part, bool recurring) {
    if (part == nowhere || part == everywhere) return part.id;
    const Id id = node_of(part);
    if (tops_.size() <= id) tops_.resize(program_.nodes.size());
    if (tops_[id] == 0) {
      const Id made = top_of(id, recurring);
      tops_[id] = made;
    }
    return tops_[id];
  }

  [[gnu::noinline]] Id node_of(Part part) {
    if (part.is_node) return part.id;
    if (inputs_[part.id] == no_id) {
      inputs_[part.id] = count(program_.nodes);
      program_.nodes.push_back({.source = part.id});
    }
    return inputs_[part.id];
  }

  /// The program so far. It holds parts that nothing needs.
  Program& program() { return program_; }

 private:
  [[gnu::noinline, gnu::cold]] Part join(bool all, Part a, Part b) {
    const Part neutral = all ? everywhere : nowhere;
    const Part absorbing = all ? nowhere : everywhere;
    if (a == neutral || a == b || b == absorbing) return b;
    if (b == neutral || a == absorbing) return a;
    if (!a.is_node && !b.is_node)
      return gate({all ? Gate::Op::both : Gate::Op::either, a.id, b.id});
    return node(all ? Node::Op::both : Node::Op::either, false, {}, {a, b});
  }

  [[gnu::noinline, gnu::cold]] Part node(Node::Op op, bool past, const Distances& window,
                                         const Parts& operands) {
    Node made{op, past, window, {}, term_};
    for (const Part operand : operands) made.operands.push_back(node_of(operand));
    program_.nodes.push_back(std::move(made));
    return {count(program_.nodes) - 1, true};
  }

  [[gnu::cold]] Id top_of(Id id, bool recurring) {
    const Node whole = program_.nodes[id];
    const bool eventually = whole.is_unbounded_chain() && !whole.past && whole.operands.size() == 1;
    Gate made{Gate::Op::atom, id};
    if (whole.op == Node::Op::both || whole.op == Node::Op::either) {
      made.op = whole.op == Node::Op::both ? Gate::Op::both : Gate::Op::either;
      made.left = at_first_event({whole.operands[0], true}, recurring);
      made.right = at_first_event({whole.operands[1], true}, recurring);
    } else if (eventually && program_.nodes[whole.operands[0]].op == Node::Op::either) {
      // `F (a || b)` is `F a || F b`, so that the conjuncts of one `G` are retired one by one.
      const Vector<Id> goals = program_.nodes[whole.operands[0]].operands;
      made.op = Gate::Op::either;
      made.left = at_first_event(eventually_of(goals[0]), recurring);
      made.right = at_first_event(eventually_of(goals[1]), recurring);
    } else if (recurring && !eventually) {
      made = {};
    }
    program_.top.push_back(made);
    return count(program_.top) - 1;
  }

  Part eventually_of(Id goal) {
    if (eventualities_.size() <= goal) eventualities_.resize(program_.nodes.size());
    if (eventualities_[goal] == nowhere)
      eventualities_[goal] = chain(false, everywhere, {goal, true}, {});
    return eventualities_[goal];
  }

  Program program_;
  Vector<Id> inputs_;  // For each gate its node, or `no_id`.
  Vector<Id> tops_;    // For each node its gate of the top, or 0.
  Parts eventualities_;
  Id term_ = 0;
};

/// Keeps the elements whose `numbers` are not `no_id`, and sets those to their new places.
template <class T>
void keep_marked(Vector<T>& elements, Vector<Id>& numbers) {
  Id kept = 0;
  for (Id id = 0; id < elements.size(); ++id) {
    if (numbers[id] == no_id) continue;
    if (kept != id) elements[kept] = std::move(elements[id]);
    numbers[id] = kept++;
  }
  elements.resize(kept);
}

/// One pass of `prune` over the references to nodes and gates, users first. With `marking` it marks
/// the parts that they name as needed. Otherwise it rewrites them to those parts' new numbers.
[[gnu::cold]] inline void follow_uses(Program& program, Vector<Id>& nodes, Vector<Id>& gates,
                                      bool marking) {
  const auto use = [&](Vector<Id>& numbers, Id& id) {
    marking ? numbers[id] = 0 : id = numbers[id];
  };
  for (Gate& gate : program.top) {
    if (gate.op == Gate::Op::atom) use(nodes, gate.left);
  }
  for (Id& id : program.observed) {
    if (id != no_id) use(nodes, id);
  }
  for (Id id = count(program.nodes); id-- > 0;) {
    if (marking && nodes[id] == no_id) continue;
    for (Id& operand : program.nodes[id].operands) use(nodes, operand);
    if (program.nodes[id].op == Node::Op::input) use(gates, program.nodes[id].source);
  }
  for (Id id = count(program.gates); id-- > 0;) {
    if ((marking && gates[id] == no_id) || !program.gates[id].has_operands()) continue;
    use(gates, program.gates[id].left);
    use(gates, program.gates[id].right);
  }
}

/// Drops the gates and nodes that neither the top nor an observer needs.
[[gnu::cold]] inline void prune(Program& program) {
  Vector<Id> nodes(program.nodes.size(), no_id);
  Vector<Id> gates(program.gates.size(), no_id);
  follow_uses(program, nodes, gates, true);
  keep_marked(program.nodes, nodes);
  keep_marked(program.gates, gates);
  follow_uses(program, nodes, gates, false);
}

}  // namespace timon::detail::direct
