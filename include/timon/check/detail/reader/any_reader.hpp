#pragma once

#include <concepts>
#include <functional>
#include <memory>

#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// A `TraceReader` that is open already.
template <class R>
concept InputSource = requires(R& reader) {
  { reader.next() } -> std::same_as<const TraceInput*>;
  { reader.error() } -> std::same_as<const Error&>;
};

/// A reader of any format, at the cost of a call for each input.
struct AnyReader {
  std::function<const TraceInput*()> next;
  std::function<const Error&()> error;

  /// `reader` is a pointer, plain or shared.
  template <std::copyable Pointer>
  static AnyReader of(const Pointer& reader) {
    return {[reader] { return reader->next(); },
            [reader]() -> const Error& { return reader->error(); }};
  }

  template <TraceReader Reader>
  static AnyReader open(const ByteSource& source, const TraceOptions& options) {
    return of(std::make_shared<Reader>(source, options));
  }
};

}  // namespace timon::detail
