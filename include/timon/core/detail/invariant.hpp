#pragma once

#include <cstdlib>
#include <type_traits>

// TIMON_ASSERT states what the library's own code guarantees, never what a user must; bad input is
// an error value. It is checked in unoptimised builds without NDEBUG, and wherever
// TIMON_CHECK_INVARIANTS is defined. It traps instead of printing, so it links no C library into
// firmware.
#if defined(TIMON_CHECK_INVARIANTS) || (!defined(NDEBUG) && !defined(__OPTIMIZE__))
#define TIMON_ASSERT(...) \
  (std::is_constant_evaluated() || (__VA_ARGS__) ? void() : ::timon::detail::invariant_failed())
#else
#define TIMON_ASSERT(...) void()
#endif

namespace timon::detail {

[[noreturn]] inline void invariant_failed() {
#if defined(__GNUC__)
  __builtin_trap();
#else
  std::abort();
#endif
}

}  // namespace timon::detail
