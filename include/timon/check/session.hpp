#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <memory>
#include <string>

#include "timon/check/output.hpp"
#include "timon/check/plan.hpp"
#include "timon/io/trace.hpp"

namespace timon {

class Suite;

namespace detail {
class TraceSession;
struct SessionAccess;
}  // namespace detail

/// Checks one run against a plan. It takes the inputs of a trace as they come, tells its listener
/// of each verdict as it falls, and ends with a result. `check` does all that for a file.
///
/// A session that was moved from can only be assigned to. It serves one thread at a time.
class Session {
 public:
  /// `name` is that of the trace, for messages and reports. A verdict that needs no input is told
  /// at once.
  static Result<Session> start(const Plan& plan, std::string name = "<input>",
                               CheckListener listener = {});

  Session(Session&& other) noexcept;
  Session& operator=(Session&& other) noexcept;
  ~Session();

  /// For a reader whose inputs it is to take. The reader must not outlive the session.
  [[nodiscard]] TraceOptions trace_options();

  /// An input that is refused changes nothing, unless it has passed a limit.
  Status take(const TraceInput& input);

  /// Takes inputs up to the end of the reader, the last verdict or an error, after which it can
  /// only be finished. With `TraceOptions::interactive`, an input that is refused only gets a
  /// warning.
  template <TraceReader Reader>
  Status read(Reader& reader) {
    detail::AnyReader any = detail::AnyReader::of(&reader);
    return read_any(any);
  }
  Status read(CsvReader& reader);

  /// False once further inputs would be ignored, as after the last verdict.
  [[nodiscard]] bool wants_more() const;

  /// The monitors behind it, whose times are in ticks; include timon/monitor/suite.hpp.
  [[nodiscard]] const Suite& suite() const;

  /// Ends the run.
  Result<CheckResult> finish();

 private:
  friend detail::SessionAccess;

  explicit Session(std::unique_ptr<detail::TraceSession> session);
  Status read_any(detail::AnyReader& reader);

  std::unique_ptr<detail::TraceSession> session_;
};

namespace detail {

struct SessionAccess {
  static TraceSession& inside(Session& session) { return *session.session_; }
};

}  // namespace detail
}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/trace/session_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
