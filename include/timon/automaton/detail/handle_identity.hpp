#pragma once

#include <cstdint>
#include <string_view>
#include <type_traits>

#include "timon/core/hash.hpp"

namespace timon::detail {

/// Tells the clocks and locations of one `Tba` from those of another.
///
/// It is made of the address that the `Tba` had when it made the part, and of the part's name. The
/// `Tba` keeps it beside the part, so copies and moves still know the handle. Two automata that
/// exist at once have different addresses. One that takes the address of another mistakes only a
/// handle of the same number and name for its own.
class HandleIdentity {
 public:
  /// That of a part for which there is no handle.
  constexpr HandleIdentity() = default;

  constexpr HandleIdentity(const void* maker, std::string_view name) {
    // At run time the address is kept as a number, because it may outlive its object.
    if (std::is_constant_evaluated()) {
      constant_maker_ = maker;
    } else {
      maker_ = reinterpret_cast<std::uintptr_t>(maker);
    }
    for (const char c : name) name_hash_ = mix(name_hash_, static_cast<unsigned char>(c));
  }

  friend constexpr bool operator==(const HandleIdentity&, const HandleIdentity&) = default;

 private:
  const void* constant_maker_ = nullptr;
  std::uintptr_t maker_ = 0;
  std::uint64_t name_hash_ = 0;
};

}  // namespace timon::detail
