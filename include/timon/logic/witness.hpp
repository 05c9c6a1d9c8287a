#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "timon/core/time.hpp"

namespace timon {

struct WitnessInput {
  Time time = 0;                     ///< In ticks.
  bool is_event = true;              ///< Otherwise it is a time advance.
  std::vector<std::string> names{};  ///< The letter, or the plain propositions that hold.
  /// The name and the value of each signal that is compared.
  std::vector<std::pair<std::string, std::string>> values{};
};

/// A trace that gives some verdict, or why there is none.
struct Witness {
  enum class Status : std::uint8_t {
    unknown,   ///< None was found, and none was ruled out.
    none,      ///< Proved: no finite trace gives the verdict.
    found,     ///< One with fewer inputs may exist.
    shortest,  ///< Proved: none has fewer inputs.
  };

  Status status = Status::unknown;
  std::vector<WitnessInput> inputs{};
  /// The inputs as one line in the `@` format. That has no values, so where signals are compared it
  /// is CSV. Its stamps are ticks, unless it comes from the `lint` of a `Spec`.
  std::string trace{};
  bool is_csv = false;

  [[nodiscard]] bool exists() const { return status >= Status::found; }
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
