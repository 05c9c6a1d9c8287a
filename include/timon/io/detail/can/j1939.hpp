#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "timon/io/detail/can/can_frame.hpp"

// A J1939 identifier has 3 bits of priority, 18 of the parameter group number (PGN) and 8 of the
// source address. In the groups of format PDU1, the last 8 bits of the PGN are the destination.
namespace timon::detail::j1939 {

inline constexpr std::uint32_t source_bits = 0xFF;
inline constexpr std::uint32_t destination_bits = 0xFF00;

/// The bits of `id` that are addresses.
constexpr std::uint32_t address_bits(std::uint32_t id) {
  const bool is_pdu1 = (id >> 16U & 0xFFU) < 240;
  return is_pdu1 ? source_bits | destination_bits : source_bits;
}

/// `id` without its priority and addresses. It is the PGN times 256.
constexpr std::uint32_t group_of(std::uint32_t id) { return id & 0x03FF'FFFFU & ~address_bits(id); }

/// A DBC file writes the null address, 254, or the global one, 255, where it means no one node.
constexpr bool names_source(std::uint32_t id) { return (id & source_bits) < 254; }

/// The group whose data the transport protocol will send in parts, if `frame` announces that.
inline std::optional<std::uint32_t> announced_group(const CanFrame& frame) {
  constexpr std::uint32_t connection_management = 0x00EC'0000;
  constexpr std::uint8_t request_to_send = 16;
  constexpr std::uint8_t broadcast = 32;
  if (group_of(frame.id) != connection_management || frame.bytes() != 8 ||
      (frame.data[0] != request_to_send && frame.data[0] != broadcast))
    return std::nullopt;
  std::uint32_t id = 0;
  for (std::size_t k = 7; k >= 5; --k) id = (id | frame.data[k]) << 8U;
  return group_of(id);
}

}  // namespace timon::detail::j1939
