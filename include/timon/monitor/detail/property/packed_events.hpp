#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/property/backlog.hpp"

namespace timon::detail {

/// A queue of exact events that is seldom read, in a few bytes for each.
///
/// An event is three numbers: the time since the one before, and the two words of its names. Each
/// takes seven bits a byte, and the eighth says that another byte follows.
class PackedEvents {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  void clear() {
    blocks_.clear();
    size_ = bytes_ = 0;
  }

  /// Adds `events` as one block.
  [[gnu::noinline]] void append(std::span<const Backlog::Input> events) {
    TIMON_ASSERT(!events.empty());
    std::size_t length = 0;
    encode(events, [&](std::uint8_t /*byte*/) { ++length; });
    Block& block =
        blocks_.push_back({Vector<std::uint8_t>(length), events.size(), events.back().latest});
    std::uint8_t* next = block.bytes.data();
    encode(events, [&](std::uint8_t byte) { *next++ = byte; });
    size_ += block.events;
    bytes_ += length;
  }

  /// Drops the blocks whose events are all before `instant`.
  [[gnu::noinline]] void drop_before(Time instant) {
    Block* kept = blocks_.begin();
    for (; kept != blocks_.end() && kept->last < instant; ++kept) {
      size_ -= kept->events;
      bytes_ -= kept->bytes.size();
    }
    if (kept == blocks_.begin()) return;
    const Block* const end = std::move(kept, blocks_.end(), blocks_.begin());
    blocks_.resize(static_cast<std::size_t>(end - blocks_.begin()));
  }

  /// Visits the events in order, until `visit` returns false. Returns whether it never did.
  [[nodiscard]] bool all_of(std::predicate<const Backlog::Input&> auto visit) const {
    for (const Block& block : blocks_) {
      std::uint64_t stamp = 0;
      for (const std::uint8_t* next = block.bytes.begin(); next != block.bytes.end();) {
        stamp += decode(next);
        const std::uint64_t low = decode(next);
        const auto instant = static_cast<Time>(stamp);
        if (!visit(Backlog::Input{low, decode(next), instant, instant})) return false;
      }
    }
    return true;
  }

 private:
  static constexpr std::uint8_t more = 0x80;

  struct Block {
    Vector<std::uint8_t> bytes{};
    std::size_t events = 0;
    Time last = 0;
  };

  static void encode(std::span<const Backlog::Input> events,
                     std::invocable<std::uint8_t> auto emit) {
    const auto put = [&](std::uint64_t number) {
      for (; number >= more; number /= more) emit(static_cast<std::uint8_t>(number % more + more));
      emit(static_cast<std::uint8_t>(number));
    };
    std::uint64_t before = 0;
    for (const Backlog::Input& event : events) {
      TIMON_ASSERT(event.earliest == event.latest);
      const auto stamp = static_cast<std::uint64_t>(event.latest);
      put(stamp - before);
      put(event.low);
      put(event.high);
      before = stamp;
    }
  }

  static std::uint64_t decode(const std::uint8_t*& next) {
    std::uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
      const std::uint64_t byte = *next++;
      number |= byte % more << shift;
      if (byte < more) return number;
    }
  }

  Vector<Block> blocks_;
  std::size_t size_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace timon::detail
