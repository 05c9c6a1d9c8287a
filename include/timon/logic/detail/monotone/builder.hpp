#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/evaluate/detail/monotone/program.hpp"
#include "timon/logic/detail/circuit/span.hpp"

namespace timon::detail::monotone {

/// What a program is for: verdicts or margins, over held values or events.
enum class Target : std::uint8_t { held_truth, held_margins, event_margins };

/// Makes nodes, with equal ones shared and constants folded.
class Builder {
  using Kind = Node::Op;

 public:
  static constexpr Id falsity = 0;
  static constexpr Id truth = 1;
  static constexpr Id first = 2;

  explicit Builder(Target target) : target_{target} {
    for (const Kind op : {Kind::falsity, Kind::truth, Kind::first}) add({op});
  }

  [[nodiscard]] bool dense() const { return target_ != Target::event_margins; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& operator[](Id id) const { return nodes_[id]; }
  /// Whether the node can depend on positions that lie any distance ahead.
  [[nodiscard]] bool waits(Id id) const { return traits_[id].waits; }

  /// From an instant, an open end leaves out one cell. From a stretch it makes no difference, as
  /// some instant of the stretch still reaches into the cell at that distance.
  [[nodiscard]] Window window(const Span& span, bool past, bool strict) const {
    const Cell lower = cells_per_tick * span.lower;
    Window result{past, {{lower, lower}}};
    const Cell open = dense() ? 1 : cells_per_tick;
    if (span.lower_open || (dense() && strict && lower == 0)) result.near.by_parity[0] += open;
    if (span.has_upper()) {
      const Cell upper = cells_per_tick * span.upper;
      result.far = {{upper - (span.upper_open ? open : 0), upper}};
    }
    if (dense()) return result;
    return {past, same(result.near.by_parity[0]), same(result.far.by_parity[0]), strict};
  }

  static Offset same(Cell distance) { return {{distance, distance}}; }

  Id literal(Id name, bool positive) {
    return add({.op = Kind::literal, .name = name, .dual = !positive});
  }

  Id both(Id a, Id b) {
    if (b < a) std::swap(a, b);
    if (a == falsity) return falsity;
    return a == truth || a == b ? b : add({Kind::both, {a, b}});
  }

  Id either(Id a, Id b) {
    if (b < a) std::swap(a, b);
    if (a == truth || b == truth) return truth;
    return a == falsity || a == b ? b : add({Kind::either, {a, b}});
  }

  Id some(const Window& window, Id a) {
    if (!window.is_bounded()) return chain(window, truth, a);
    if (is_empty(window)) return falsity;
    return a == falsity || is_just_now(window) ? a : add({Kind::some, {a}, window});
  }

  /// Without a bound, `all` is a chain to the first cell. Towards the future it is never proved, as
  /// in three-valued evaluation.
  [[gnu::cold]] Id all(const Window& window, Id a) {
    if (a == truth || is_empty(window)) return truth;
    if (is_just_now(window)) return a;
    if (window.is_bounded() || (window.past && !dense())) return add({Kind::all, {a}, window});
    misses_lasting_ |= !window.past && traits_[a].lasts;
    if (!window.past) return falsity;
    return all({true, window.near, window.near}, chain({true}, a, both(first, a)));
  }

  /// An until or since over `window`. With cells, a window that starts later is a chain without a
  /// window, shifted by that distance. If the window has an end too, the result is that chain
  /// together with some goal in the window: the nearer of the two goals then serves both.
  [[gnu::cold]] Id chain(const Window& window, Id hold, Id goal) {
    if (goal == falsity || is_empty(window)) return falsity;
    if (hold == truth && window.is_bounded()) return some(window, goal);
    if (window.past && window.near == Offset{} && !window.strict && hold == truth && goal <= first)
      return truth;
    if (!dense() || (window.is_bounded() && target_ == Target::held_margins))
      return add({Kind::chain, {hold, goal}, window});
    Id plain = add({.op = Kind::chain,
                    .operands{hold, goal},
                    .window{window.past},
                    .cut = window.is_bounded() ? window.far.most() : 0});
    const Offset whole = same(window.near.least());
    if (window.near != whole) plain = beside(window.past, plain);
    plain = some({window.past, whole, whole}, plain);
    return window.is_bounded() ? both(plain, some(window, goal)) : plain;
  }

  /// With cells: `a` holds just before, or just after, the instant.
  Id beside(bool before, Id a) { return some({before, adjacent, adjacent, false, false}, a); }
  [[nodiscard]] static bool is_beside(const Node& node) {
    return node.op == Kind::some && node.window.near == adjacent && node.window.far == adjacent;
  }

  [[gnu::cold]] Id add(Node node) {
    const Window& window = node.window;
    Words key{static_cast<int>(node.op), node.name, node.dual, node.cut, window.past, window.strict,
              window.symmetric};
    for (const Offset& offset : {window.near, window.far})
      append(key, {offset.by_parity[0], offset.by_parity[1]});
    for (const Id operand : node.operands) key.push_back(operand);
    const Id id = known_.intern(key);
    if (id < nodes_.size()) return id;
    traits_.push_back(traits_of(node));
    nodes_.push_back(std::move(node));
    return id;
  }

  /// The nodes that `roots` need. The `horizon` is beyond `max_horizon` if they cannot be run.
  [[nodiscard, gnu::cold]] Program program(Vector<Id> roots) const {
    Vector<Id> places(nodes_.size(), no_id);
    for (const Id root : roots) places[root] = 0;
    for (std::size_t id = nodes_.size(); id-- > 0;) {
      for (const Id operand : nodes_[id].operands) {
        if (places[id] != no_id) places[operand] = 0;
      }
    }
    Program result{.misses_lasting = misses_lasting_, .dense = dense()};
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      if (places[id] == no_id) continue;
      places[id] = count(result.nodes);
      for (Id& operand : result.nodes.push_back(nodes_[id]).operands) operand = places[operand];
      result.horizon = greater(result.horizon, traits_[id].horizon);
    }
    for (Id& root : roots) root = places[root];
    result.roots = std::move(roots);
    return result;
  }

 private:
  static constexpr Offset adjacent{{1, 0}};

  struct Traits {
    bool waits = false;
    bool lasts = false;  // It can be known to hold for ever from some position on.
    Cell horizon = 0;
  };

  /// Events may yet fall into an open window that holds no whole number of ticks.
  [[nodiscard]] bool is_empty(const Window& window) const {
    return dense() && window.near.by_parity[0] > window.far.by_parity[0];
  }
  [[nodiscard]] bool is_just_now(const Window& window) const {
    return dense() && window.far == Offset{};
  }

  [[nodiscard]] Traits traits_of(const Node& node) const {
    if (node.operands.empty()) return {false, node.op == Kind::truth};
    Traits traits;
    for (const Id operand : node.operands) {
      traits.waits |= traits_[operand].waits;
      traits.horizon = greater(traits.horizon, traits_[operand].horizon);
    }
    const bool front = traits_[node.operands.front()].lasts;
    const bool back = traits_[node.operands.back()].lasts;
    const bool needs_one = node.op == Kind::either || (node.op == Kind::chain && node.window.past);
    traits.lasts = node.op == Kind::both ? front && back : back || (needs_one && front);
    const Window& window = node.window;
    traits.waits |= node.op == Kind::chain && !window.past && !window.is_bounded() && node.cut == 0;
    traits.horizon += (window.is_bounded() ? window.far : window.near).most();
    traits.horizon = lesser(traits.horizon, max_horizon + 1);
    return traits;
  }

  Target target_;
  Vector<Node> nodes_;
  Vector<Traits> traits_;
  Interner known_;
  bool misses_lasting_ = false;
};

}  // namespace timon::detail::monotone
