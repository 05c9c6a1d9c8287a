#pragma once

#include <cstddef>

#include "timon/logic/detail/monotone/lowering.hpp"

namespace timon::detail::monotone {

/// Turns "at the first position" into "at some position", and on the way unbounded future operators
/// into past ones, which need no memory of what is pending.
///
/// Some position has `x && p U' q` exactly if some position has `q && p S' x`: both speak of one
/// pair of positions, from its two ends. So `G (a -> c U b)` waits for nothing, however long the
/// trace. An operator that this cannot reach, such as the second unbounded one of a conjunction,
/// stays as it is.
class Mirror {
  using Kind = Node::Op;

 public:
  /// `nodes` must outlive this.
  explicit Mirror(Builder& nodes) : nodes_{nodes} {}

  /// A node whose greatest value is that of `node` at the first position.
  Id at_first(Id node) { return somewhere(Builder::first, node); }

 private:
  /// A node with the same greatest value as `both(x, id)`. `x` waits for nothing.
  [[gnu::cold]] Id somewhere(Id x, Id id) {
    // Splitting at each disjunction can be exponential.
    if (!nodes_.waits(id) || ++visits_ > most_visits) return nodes_.both(x, id);
    const Node node = nodes_[id];
    const Id a = node.operands.front();
    const Id b = node.operands.back();
    if (node.op == Kind::either) {
      const Id left = somewhere(x, a);
      return nodes_.either(left, somewhere(x, b));
    }
    if (node.op == Kind::both) return conjunction(x, id, a, b);
    if (node.window.past) return nodes_.both(x, id);
    Window back = node.window;
    back.past = true;
    if (node.op == Kind::some && back.symmetric) return somewhere(nodes_.some(back, x), a);
    if (Builder::is_beside(node) && is_open_chain(a)) return just_after(x, a);
    if (!is_open_chain(id)) return nodes_.both(x, id);
    if (a == Builder::truth) return somewhere(nodes_.some(back, x), b);
    if (back.near != Offset{}) return nodes_.both(x, id);
    if (back.strict) return somewhere(nodes_.chain(back, a, x), b);
    const Window earlier{true, Builder::same(nodes_.dense() ? 1 : 0), back.far, !nodes_.dense()};
    return somewhere(nodes_.either(x, nodes_.chain(earlier, a, nodes_.both(x, a))), b);
  }

  [[gnu::cold]] Id conjunction(Id x, Id id, Id a, Id b) {
    if (!nodes_.waits(a)) return somewhere(nodes_.both(x, a), b);
    if (!nodes_.waits(b)) return somewhere(nodes_.both(x, b), a);
    if (x != Builder::first) return nodes_.both(x, id);
    // Both speak of the same position, so each may be found by itself.
    const Id left = nodes_.some({true}, somewhere(x, a));
    return nodes_.both(left, nodes_.some({true}, somewhere(x, b)));
  }

  [[nodiscard]] bool is_open_chain(Id id) const {
    const Node& node = nodes_[id];
    return node.op == Kind::chain && !node.window.past && !node.window.is_bounded() &&
           node.cut == 0 && !nodes_.waits(node.operands[0]);
  }

  /// A chain holds just after an instant if its goal does, or if `hold U' chain` holds at it.
  [[gnu::cold]] Id just_after(Id x, Id chain) {
    const Id hold = nodes_[chain].operands[0];
    const Id goal = nodes_[chain].operands[1];
    const Id later =
        somewhere(Lowering::strict_until(nodes_, nodes_.window({}, true, true), hold, x), chain);
    // Where the hold is sure to last for a while, the first way adds nothing to the second.
    return hold == Builder::truth ? later
                                  : nodes_.either(later, somewhere(x, nodes_.beside(false, goal)));
  }

  static constexpr std::size_t most_visits = 2000;

  Builder& nodes_;
  std::size_t visits_ = 0;
};

}  // namespace timon::detail::monotone
