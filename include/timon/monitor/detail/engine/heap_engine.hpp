#pragma once

#include "timon/monitor/detail/engine/engine.hpp"
#include "timon/monitor/detail/engine/heap_store.hpp"

namespace timon::detail {

/// The engine for automata that are built at run time.
using HeapEngine = Engine<HeapStore>;

}  // namespace timon::detail
