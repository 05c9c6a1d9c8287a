#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "timon/monitor/finding.hpp"

namespace timon::detail {

/// What the watches of one requirement have found.
struct Tally {
  static constexpr std::size_t bins = 20;

  /// If wanted: how many replies came in each equal part of the time that they may take. A reply
  /// counts for the oldest trigger that it answers.
  std::vector<std::uint64_t> delays{};
  std::uint64_t triggers = 0;
  CloseCall closest{end_of_time};  ///< With that `spare` there is none.
  bool is_complete = true;         ///< Otherwise some inputs were missed, and it means nothing.
  bool is_exact = true;            ///< All stamps were, so `closest` means something.

  [[gnu::noinline]] void count_delay(Time delay, Time spare) {
    ++delays[lesser(static_cast<std::size_t>(delay * Time{bins} / greater<Time>(delay + spare, 1)),
                    bins - 1)];
  }
  [[gnu::cold, gnu::noinline]] void set_closest(Time spare, Time trigger, const Origin& origin) {
    closest = {spare, trigger, origin.line, std::string{origin.key}};
  }
};

}  // namespace timon::detail
