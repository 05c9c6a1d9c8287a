#pragma once

#include <memory>
#include <string>
#include <utility>

#include "timon/check/detail/trace/trace_session.hpp"

// The members of a `Session`.
namespace timon {
namespace detail {

inline Status status_of(const Error& error) {
  return error.code == Errc::none ? Status{Done{}} : Status{error};
}

}  // namespace detail

TIMON_IMPL Result<Session> Session::start(const Plan& plan, std::string name,
                                          CheckListener listener) {
  auto session = std::make_unique<detail::TraceSession>(detail::PlanAccess::data(plan),
                                                        std::move(name), std::move(listener));
  for (const std::string& warning : plan.warnings()) session->announcer().warn(warning);
  if (Error error = session->start(); error.code != Errc::none) return error;
  return Session{std::move(session)};
}

TIMON_IMPL Session::Session(std::unique_ptr<detail::TraceSession> session)
    : session_{std::move(session)} {}
TIMON_IMPL Session::Session(Session&& other) noexcept = default;
TIMON_IMPL Session& Session::operator=(Session&& other) noexcept = default;
TIMON_IMPL Session::~Session() = default;

TIMON_IMPL TraceOptions Session::trace_options() { return session_->trace_options(); }

TIMON_IMPL Status Session::take(const TraceInput& input) {
  return detail::status_of(session_->take(input));
}

TIMON_IMPL Status Session::read(CsvReader& reader) {
  return detail::status_of(session_->read(reader));
}

TIMON_IMPL Status Session::read_any(detail::AnyReader& reader) {
  return detail::status_of(session_->read(reader));
}

TIMON_IMPL bool Session::wants_more() const { return session_->wants_more(); }

TIMON_IMPL const Suite& Session::suite() const { return session_->suite(); }

TIMON_IMPL Result<CheckResult> Session::finish() { return session_->finish(); }

}  // namespace timon
