#pragma once

#include <concepts>
#include <cstddef>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"
#include "timon/core/time.hpp"

namespace timon::detail {

struct Timer {
  Time quiet_until = end_of_time;  ///< The last instant at which it needs no attention.
  Id place = no_id;                ///< In the queue's heap.
};

/// Timers, the most urgent first. One must stay where it is while it is set. A copy of the queue
/// points to the same timers, until each of their copies is given to `relink`.
template <std::derived_from<Timer> T>
class TimerQueue {
 public:
  /// `end_of_time` takes it out of the queue.
  void set(T& timer, Time quiet_until) {
    if (timer.quiet_until == quiet_until) return;
    timer.quiet_until = quiet_until;
    if (timer.place == no_id) {
      timer.place = count(heap_);
      heap_.push_back(&timer);
    }
    if (quiet_until != end_of_time) return settle(timer, timer.place);
    TIMON_ASSERT(heap_[timer.place] == &timer);
    T& last = *heap_.back();
    heap_.pop_back();
    if (&last != &timer) settle(last, timer.place);
    timer.place = no_id;
  }

  /// The most urgent timer if it needs attention at `instant`, or null.
  [[nodiscard]] T* due(Time instant) const {
    return !heap_.empty() && heap_[0]->quiet_until < instant ? heap_[0] : nullptr;
  }

  /// `copy` takes the place of the timer that it was copied from.
  void relink(T& copy) {
    if (copy.place != no_id) heap_[copy.place] = &copy;
  }

  void rebase(Time shift) {
    for (T* const timer : heap_) timer->quiet_until -= shift;
  }

 private:
  /// Puts `timer` where it belongs, starting from the vacant `place`.
  void settle(T& timer, std::size_t place) {
    while (place > 0 && heap_[(place - 1) / 2]->quiet_until > timer.quiet_until) {
      put(*heap_[(place - 1) / 2], place);
      place = (place - 1) / 2;
    }
    for (std::size_t child = 2 * place + 1; child < heap_.size(); child = 2 * place + 1) {
      if (child + 1 < heap_.size() && heap_[child + 1]->quiet_until < heap_[child]->quiet_until) {
        ++child;
      }
      if (heap_[child]->quiet_until >= timer.quiet_until) break;
      put(*heap_[child], place);
      place = child;
    }
    put(timer, place);
  }

  void put(T& timer, std::size_t place) {
    heap_[place] = &timer;
    timer.place = static_cast<Id>(place);
  }

  std::vector<T*> heap_;
};

}  // namespace timon::detail
