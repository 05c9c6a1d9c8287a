#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "timon/io/detail/can/can_frame.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// What the attributes `VFrameFormat` and `ProtocolType` of a DBC file say about J1939.
struct FrameFormats {
  std::vector<std::string_view> names;  ///< Of the values of `VFrameFormat`, if the file has them.
  std::string_view default_format;
  std::string_view protocol;
  std::string_view default_protocol;

  /// For a message with an extended identifier. `format` is its own, a name or a number, or empty.
  /// The protocol decides where the format does not.
  [[nodiscard]] bool is_j1939(std::string_view format) const {
    const std::string_view name = name_of(format.empty() ? default_format : format);
    if (spells(name.substr(0, 5), {"j1939"})) return true;
    if (spells(name.substr(0, 8), {"extended"})) return false;
    const std::string_view bus = protocol.empty() ? default_protocol : protocol;
    return spells(bus.substr(0, 5), {"j1939"}) || spells(bus, {"iso11783", "nmea2000"});
  }

 private:
  /// Without a name in the file, a number means what it does in Vector's tools.
  [[nodiscard]] std::string_view name_of(std::string_view format) const {
    const auto number = small_number(format, 10, ~0U);
    if (!number) return format;
    if (*number < names.size()) return names[*number];
    return *number == 3 ? "J1939PG" : *number == 1 || *number == 15 ? "ExtendedCAN" : "";
  }
};

}  // namespace timon::detail
