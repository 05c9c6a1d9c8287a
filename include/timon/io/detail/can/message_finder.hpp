#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "timon/io/detail/can/dbc.hpp"
#include "timon/io/detail/can/j1939.hpp"

namespace timon::detail {

/// Finds the message of a frame among those of one DBC file. It knows only the messages in use and
/// their rivals for a PGN, so for other frames it finds nothing.
///
/// A message with the frame's very identifier comes first. Otherwise a J1939 message fits if it has
/// the frame's PGN. Where the messages of a PGN differ in an address, that must fit too: it is the
/// frame's, or else one of the two that name no node. The source counts before the destination.
class MessageFinder {
 public:
  static constexpr std::size_t none = ~std::size_t{0};

  /// `used` and `all` are places in `messages`. No two in use have one identifier.
  MessageFinder(std::span<const DbcMessage> messages, std::span<const std::size_t> used,
                std::span<const std::size_t> all) {
    for (const std::size_t m : used) {
      const std::uint32_t id = *messages[m].flagged_id;
      exact_.push_back({id, m});
      if (messages[m].is_j1939) groups_.emplace(j1939::group_of(id), Group{m});
    }
    for (const std::size_t m : all) {
      if (!messages[m].is_extended()) continue;
      const std::uint32_t id = *messages[m].flagged_id;
      const auto found = groups_.find(j1939::group_of(id));
      if (found == groups_.end()) continue;
      exact_.push_back({id, m});
      if (!messages[m].is_j1939) continue;
      Group& group = found->second;
      const std::uint32_t difference =
          (id ^ *messages[group.used].flagged_id) & j1939::address_bits(id);
      for (const std::uint32_t bits : {j1939::source_bits, j1939::destination_bits})
        group.telling_bits |= (difference & bits) != 0 ? bits : 0;
      group.members.push_back({id, m});
    }
    std::ranges::sort(exact_, {}, &Entry::key);
    for (auto& [number, group] : groups_) {
      for (Entry& member : group.members) member.key &= group.telling_bits;
      std::ranges::sort(group.members, {}, &Entry::key);
    }
  }

  [[nodiscard]] bool has_groups() const { return !groups_.empty(); }

  /// A J1939 message in use that has this `j1939::group_of`, or `none`.
  [[nodiscard]] std::size_t used_in_group(std::uint32_t group) const {
    const auto found = groups_.find(group);
    return found == groups_.end() ? none : found->second.used;
  }

  /// `none` if no message fits, or if several fit equally well.
  [[nodiscard]] std::size_t find(const CanFrame& frame) const {
    const auto exact = std::ranges::lower_bound(exact_, frame.flagged_id(), {}, &Entry::key);
    if (exact != exact_.end() && exact->key == frame.flagged_id()) return exact->message;
    return frame.is_extended && has_groups() ? find_by_group(frame.id) : none;
  }

 private:
  struct Entry {
    std::uint32_t key = 0;
    std::size_t message = 0;
  };

  struct Group {
    std::size_t used = 0;            ///< One of its messages that is in use.
    std::uint32_t telling_bits = 0;  ///< The addresses in which they differ.
    std::vector<Entry> members{};    ///< In the order of those addresses.
  };

  [[nodiscard]] std::size_t find_by_group(std::uint32_t id) const {
    const auto found = groups_.find(j1939::group_of(id));
    if (found == groups_.end()) return none;
    const Group& group = found->second;
    for (const std::uint32_t source : {id & j1939::source_bits, 0xFEU, 0xFFU}) {
      for (const std::uint32_t destination : {id & j1939::destination_bits, 0xFE00U, 0xFF00U}) {
        const std::uint32_t key = (source | destination) & group.telling_bits;
        const auto first = std::ranges::lower_bound(group.members, key, {}, &Entry::key);
        if (first == group.members.end() || first->key != key) continue;
        return first + 1 != group.members.end() && first[1].key == key ? none : first->message;
      }
    }
    return none;
  }

  std::vector<Entry> exact_;  // In the order of their flagged identifiers.
  std::unordered_map<std::uint32_t, Group> groups_;
};

}  // namespace timon::detail
