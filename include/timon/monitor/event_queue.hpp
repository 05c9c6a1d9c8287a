#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"

namespace timon {
namespace detail {

template <class M, class Item, class Stamp>
concept Observes =
    requires(M& monitor, const Item& item, Stamp stamp) { monitor.observe(item, stamp); };
template <class M, class Item, class Stamp>
concept Steps = requires(M& monitor, const Item& item, Stamp stamp) { monitor.step(item, stamp); };

}  // namespace detail

/// A `Monitor` for events, or a `SpecMonitor` for its inputs.
template <class M, class Item, class Stamp>
concept MonitorOf = detail::Observes<M, Item, Stamp> || detail::Steps<M, Item, Stamp>;

/// Carries stamped events or inputs from one producer, such as an interrupt, to one consumer.
/// Neither ever waits, and both only load and store, which any processor can do without a lock.
///
/// A monitor that missed an event could give a wrong verdict. So once the queue has been full, it
/// takes nothing more: the monitor gets all that came before the loss, and then neither an event
/// nor a time advance until `recover`.
template <std::semiregular Item, std::size_t Length, Instant Stamp = Wrapping>
  requires(Length > 0 && Length < (std::size_t{1} << 15U))
class EventQueue {
 public:
  /// For the producer. False if the item is lost. Text that it points to is not copied.
  bool push(const Item& item, Stamp stamp) {
    const Index recoveries = recoveries_.load(std::memory_order_acquire);
    const Index head = head_.load(std::memory_order_relaxed);
    const Index tail = tail_.load(std::memory_order_acquire);
    if (losses_.load(std::memory_order_relaxed) != recoveries ||
        (head != tail && slot(head) == slot(tail))) {
      losses_.store(recoveries + 1, std::memory_order_release);
      return false;
    }
    entries_[slot(head)] = {item, stamp};
    head_.store(next(head), std::memory_order_release);
    return true;
  }

  /// For the consumer: gives `monitor` what waits, and returns its last answer. That has the error
  /// `Errc::lost_event` after a loss. It stops after an item that the monitor refuses.
  template <MonitorOf<Item, Stamp> M>
  auto drain(M& monitor) {
    // A loss is read first, so that everything from before it lies below `head`.
    const bool is_lost =
        losses_.load(std::memory_order_acquire) != recoveries_.load(std::memory_order_relaxed);
    const Index head = head_.load(std::memory_order_acquire);
    auto answer = answer_of(monitor, Errc::none);
    for (Index tail = tail_.load(std::memory_order_relaxed); tail != head;) {
      const Entry& entry = entries_[slot(tail)];
      if constexpr (detail::Steps<M, Item, Stamp>) {
        answer = monitor.step(entry.item, entry.stamp);
      } else {
        answer = monitor.observe(entry.item, entry.stamp);
      }
      tail_.store(tail = next(tail), std::memory_order_release);
      if (answer.error() != Errc::none) return answer;
    }
    return is_lost ? answer_of(monitor, Errc::lost_event) : answer;
  }

  /// The same, followed by an advance to `now`. Every item stamped before `now` must have been
  /// pushed when this is called. That is so if an interrupt stamps and pushes, and the loop reads
  /// the clock first.
  template <MonitorOf<Item, Stamp> M>
  auto drain(M& monitor, Stamp now) {
    const Index tail = tail_.load(std::memory_order_relaxed);
    const auto answer = drain(monitor);
    if (answer.error() != Errc::none) return answer;
    const auto later = monitor.advance(now);
    // An item that came after the clock was read has taken the monitor beyond `now`.
    const bool has_taken = tail_.load(std::memory_order_relaxed) != tail;
    return has_taken && later.error() == Errc::time_backwards ? answer : later;
  }

  /// For the consumer: drops what waits, resets `monitor`, and lets the producer go on.
  template <MonitorOf<Item, Stamp> M>
  auto recover(M& monitor, Stamp now) {
    const Index losses = losses_.load(std::memory_order_acquire);
    tail_.store(head_.load(std::memory_order_acquire), std::memory_order_release);
    recoveries_.store(losses, std::memory_order_release);
    return monitor.reset(now);
  }

 private:
  /// The head and the tail count up to twice the length, which tells a full queue from an empty
  /// one.
  using Index = std::uint32_t;
  struct Entry {
    Item item{};
    Stamp stamp{};
  };

  static constexpr Index next(Index index) { return index + 1 == 2 * Length ? 0 : index + 1; }
  static constexpr std::size_t slot(Index index) { return index < Length ? index : index - Length; }

  /// How the monitor stands, with `error` unless that is `Errc::none`.
  template <MonitorOf<Item, Stamp> M>
  static auto answer_of(const M& monitor, Errc error) {
    if constexpr (detail::Steps<M, Item, Stamp>) {
      return decltype(monitor.failures()){monitor.failures(), error};
    } else {
      error = error == Errc::none ? monitor.error() : error;
      return error == Errc::none ? Outcome{monitor.verdict()} : Outcome{error};
    }
  }

  std::atomic<Index> head_{0};  // These two are the producer's to write,
  std::atomic<Index> losses_{0};
  std::atomic<Index> tail_{0};        // and these the consumer's.
  std::atomic<Index> recoveries_{0};  // It differs from `losses_` from a loss to `recover`.
  std::array<Entry, Length> entries_{};
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
