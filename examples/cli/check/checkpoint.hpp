#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/text.hpp"
#include "timon/io/trace.hpp"

// The file of `--save`, version 2: a line with its name, the version, the members of `Checkpoint`
// in order, and a checksum. A number is its zigzag code in groups of seven bits, lowest first.
// Version 1 lacks `is_time_of_day` and `unit`. Neither version may change.
namespace cli {

struct Checkpoint {
  /// The width of the interval for which the resolution made room, or 0. It settles the default.
  std::uint64_t widest = 0;
  bool widest_in_seconds = false;
  timon::TraceInput like{};             ///< Has a stamp of the trace's kind: `is_date`, any `zone`,
                                        ///< `is_time_of_day` and `unit`.
  std::vector<timon::Time> timeline{};  ///< `Timeline::state`
  std::string suite{};                  ///< Its snapshot, after its length.
};

namespace checkpoint {

inline constexpr std::string_view heading = "timon checkpoint\n";
inline constexpr std::int64_t version = 2;
inline constexpr std::size_t checksum_size = 8;

inline std::string checksum_of(std::string_view bytes) {
  std::uint64_t hash = 0;
  for (const char c : bytes) {
    hash = (hash ^ static_cast<unsigned char>(c)) * 0x9E37'79B9'7F4A'7C15U;
    hash = (hash ^ (hash >> 29U)) + 1;
  }
  std::string checksum;
  for (; checksum.size() < checksum_size; hash >>= 8U) checksum += static_cast<char>(hash & 0xFFU);
  return checksum;
}

inline void put_number(std::string& bytes, std::int64_t value) {
  auto code = static_cast<std::uint64_t>(value) << 1U ^ static_cast<std::uint64_t>(value >> 63);
  for (; code >= 0x80; code >>= 7U) bytes += static_cast<char>((code & 0x7FU) | 0x80U);
  bytes += static_cast<char>(code);
}

/// Past the end, or for a number out of its range, it is `damaged` and yields the least value.
struct NumberReader {
  std::string_view rest;
  bool damaged = false;

  std::int64_t next(std::int64_t least = INT64_MIN, std::int64_t most = INT64_MAX) {
    std::uint64_t code = 0;
    for (unsigned shift = 0; shift < 64 && !rest.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest.front());
      rest.remove_prefix(1);
      code |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte >= 0x80) continue;
      const auto value = static_cast<std::int64_t>(code >> 1U ^ (0 - (code & 1U)));
      if (least <= value && value <= most) return value;
      break;
    }
    damaged = true;
    return least;
  }
};

/// The bytes of the file whose members, after the version, are `body`.
inline std::string sealed(std::string_view body) {
  std::string bytes{heading};
  put_number(bytes, version);
  bytes += body;
  return bytes + checksum_of(bytes);
}

}  // namespace checkpoint

inline std::string write_checkpoint(const Checkpoint& point) {
  std::vector<std::int64_t> numbers{static_cast<std::int64_t>(point.widest),
                                    point.widest_in_seconds ? 1 : 0, point.like.is_date ? 1 : 0,
                                    point.like.zone ? 1 : 0};
  if (point.like.zone) numbers.push_back(*point.like.zone);
  numbers.insert(numbers.end(), {point.like.is_time_of_day ? 1 : 0,
                                 static_cast<std::int64_t>(point.like.unit.whole),
                                 static_cast<std::int64_t>(point.like.unit.fraction)});
  numbers.insert(numbers.end(), point.timeline.begin(), point.timeline.end());
  numbers.push_back(static_cast<std::int64_t>(point.suite.size()));
  std::string body;
  for (const std::int64_t number : numbers) checkpoint::put_number(body, number);
  return checkpoint::sealed(body + point.suite);
}

inline timon::Result<Checkpoint> read_checkpoint(std::string_view bytes) {
  using checkpoint::heading;
  using timon::Errc;
  if (!bytes.starts_with(heading)) return fail(Errc::bad_input, {"this is not a timon checkpoint"});
  const std::string_view sealed = bytes.substr(0, bytes.size() - checkpoint::checksum_size);
  if (sealed.size() < heading.size() || !bytes.ends_with(checkpoint::checksum_of(sealed))) {
    return fail(Errc::bad_input,
                {"the timon checkpoint is cut off or damaged: its checksum is wrong"});
  }
  checkpoint::NumberReader in{sealed.substr(heading.size())};
  const std::int64_t version = in.next();
  if (version < 1 || version > checkpoint::version) {
    return fail(Errc::unsupported,
                {"the timon checkpoint comes from a later release; upgrade timon"});
  }
  constexpr std::int64_t day = 86'400;
  Checkpoint point{static_cast<std::uint64_t>(in.next()), in.next(0, 1) != 0};
  point.like.is_date = in.next(0, 1) != 0;
  if (in.next(0, 1) != 0) point.like.zone = static_cast<std::int32_t>(in.next(-day, day));
  if (version >= 2) {
    point.like.is_time_of_day = in.next(0, 1) != 0;
    point.like.unit = {static_cast<std::uint64_t>(in.next(0, 1'000'000)),
                       static_cast<std::uint64_t>(in.next(0, 999'999'999'999'999'999))};
  }
  for (int k = 0; k < 7; ++k) point.timeline.push_back(in.next());
  const std::int64_t triples = in.next(0, static_cast<std::int64_t>(in.rest.size() / 3));
  point.timeline.push_back(triples);
  for (std::int64_t k = 0; k < 3 * triples; ++k) point.timeline.push_back(in.next());
  const auto length = static_cast<std::uint64_t>(in.next(0));
  point.suite = in.rest;
  if (!in.damaged && length == point.suite.size()) return point;
  return fail(Errc::bad_input, {"the timon checkpoint holds a position that is impossible"});
}

}  // namespace cli
