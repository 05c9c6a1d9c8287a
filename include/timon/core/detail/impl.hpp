#pragma once

// The library is header-only by default, and every file that uses its larger functions compiles
// them. With TIMON_COMPILED those are only declared, and one file that also has
// TIMON_IMPLEMENTATION compiles them for the whole program.
//
// A header declares such a function, and ends by including the file `*_impl.hpp` that defines it.
// Nothing else includes that file, and it relies on all that its header has.

#if defined(TIMON_COMPILED)
#define TIMON_IMPL
#else
#define TIMON_IMPL inline
#endif

#if defined(TIMON_COMPILED) && !defined(TIMON_IMPLEMENTATION)
#define TIMON_HAS_DEFINITIONS 0
#else
#define TIMON_HAS_DEFINITIONS 1
#endif
