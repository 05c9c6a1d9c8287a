#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/proofs.hpp"

namespace timon::detail::direct {

/// What an exact event proves if it has the gates of an exact event just before, and no window ends
/// in between. It is *passive* if some nodes gain its own position and nothing else follows. Any
/// number of such events then need no propagation.
///
/// For `G (a -> F[0,9] G[0,2] b)`, each further `!b` proves `!b` and `F[0,2] !b` at itself. The
/// `!b` before it has served all earlier positions, and no window of `G[0,9]` that holds it has
/// ended.
class Repetition {
 public:
  /// The true inputs have changed.
  void forget() { kind_ = Kind::unknown; }

  [[nodiscard]] bool is_known() const { return kind_ != Kind::unknown; }
  [[nodiscard]] bool is_passive() const { return kind_ == Kind::passive; }
  /// Those that a passive event proves. The event before it has proved them all as well.
  [[nodiscard]] const Vector<Id>& nodes() const { return nodes_; }

  [[gnu::noinline]] void work_out(const Program& program, const Proofs& proofs) {
    kind_ = program.past_nodes.empty() ? Kind::passive : Kind::active;
    gains_.resize(program.nodes.size());
    nodes_.clear();
    for (const Id input : proofs.true_inputs) add(input);
    for (std::size_t k = 0; k < nodes_.size() && is_passive(); ++k) {
      for (const Id listener : program.nodes[nodes_[k]].listeners)
        on_gain(listener, program.nodes[listener]);
    }
    for (const Id id : nodes_) gains_[id] = false;
  }

 private:
  enum class Kind : std::uint8_t { unknown, passive, active };

  void add(Id id) {
    if (!gains_[id]) nodes_.push_back(id);
    gains_[id] = true;
  }

  /// What `Propagation::on_gain` does with the newest position. No node looks back, so only the
  /// event itself can prove an operand there, and `gains_` tells whether it does. A `both` is
  /// notified again when its other operand is added, unless that is an input, and those are all
  /// added first.
  void on_gain(Id id, const Node& node) {
    if (node.op == Node::Op::both) {
      if (gains_[node.operands[0]] && gains_[node.operands[1]]) add(id);
    } else if (node.op == Node::Op::either ||
               (node.op == Node::Op::some && node.window.includes_self())) {
      add(id);
    } else if (node.op != Node::Op::all) {
      kind_ = Kind::active;
    }
  }

  Kind kind_ = Kind::unknown;
  Vector<Id> nodes_;
  Vector<bool> gains_;  // False between calls.
};

}  // namespace timon::detail::direct
