#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <optional>

#include "timon/evaluate/detail/direct/arena_evaluation.hpp"
#include "timon/monitor/detail/generated/counter_engine.hpp"

namespace timon::detail {

/// The direct engine for the generated property `P`, with its arena. The first input builds it, so
/// that a new one is a constant of zeros, which takes no flash.
template <class P>
  requires requires { P::tables.room; }
class ArenaEngine {
  using Inner = direct::ArenaEvaluation;

 public:
  [[nodiscard]] static constexpr Time ticks_per_second() { return P::tables.ticks_per_second; }
  [[nodiscard]] constexpr Time now() const { return is_built_ ? inner().now() : start_; }
  [[nodiscard]] constexpr Outcome outcome() const {
    return is_built_ ? inner().outcome() : P::tables.initial;
  }
  [[nodiscard]] constexpr Verdict verdict() const { return outcome().verdict(); }
  [[nodiscard]] constexpr Errc failure() const { return outcome().error(); }
  [[nodiscard]] constexpr bool finished() const { return outcome() != Verdict::inconclusive; }

  /// The shortest silence that gives a verdict, found on a copy. After a verdict, it is the silence
  /// that gave it, if one did.
  [[nodiscard]] std::optional<Silence> deadline() const {
    if (!is_built_ || (!finished() && inner().quiet_until() == end_of_time)) return std::nullopt;
    ArenaEngine trial = *this;
    return trial.inner().fall_silent();
  }

  constexpr void reset(Time start) {
    start_ = start;
    is_built_ = false;
  }

  Outcome exact(const Event* event, Time instant) {
    if (finished()) return outcome();
    if (event == nullptr) return built().take(nullptr, instant);
    if (EventAccess::alphabet(*event) != P::tables.alphabet) return Errc::foreign_event;
    return take(direct::Names::of(*event), instant);
  }

  Outcome take(const direct::Names& names, Time instant) {
    if (finished()) return outcome();
    return is_possible<P>(names) ? built().take(&names, instant) : Errc::foreign_event;
  }

 private:
  Inner& built() {
    if (!is_built_) Inner::build(arena_.data(), P::tables.program, P::tables.room, start_);
    is_built_ = true;
    return inner();
  }
  Inner& inner() { return *std::launder(reinterpret_cast<Inner*>(arena_.data())); }
  [[nodiscard]] const Inner& inner() const {
    return *std::launder(reinterpret_cast<const Inner*>(arena_.data()));
  }

  Time start_ = 0;
  bool is_built_ = false;
  alignas(Inner) std::array<std::byte, Inner::bytes(P::tables.program, P::tables.room)> arena_{};
};

/// The part of `Vector` that `BasicGoals` needs, for at most `Capacity` groups.
template <std::size_t Capacity>
class GroupArray {
  using Group = direct::GoalGroup;

 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Group* begin() const { return groups_.data(); }
  [[nodiscard]] const Group* end() const { return groups_.data() + size_; }
  Group& operator[](std::size_t index) { return groups_[index]; }
  Group& back() { return groups_[size_ - 1]; }
  void push_back(Group group) { groups_[size_++] = group; }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  /// `size` is not greater than `size()`.
  void resize(std::size_t size) { size_ = size; }

 private:
  std::array<Group, Capacity> groups_{};
  std::size_t size_ = 0;
};

}  // namespace timon::detail
