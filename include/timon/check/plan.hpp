#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "timon/check/compile.hpp"

namespace timon {

namespace detail {
struct PlanData;
struct PlanAccess;
}  // namespace detail

/// A spec and its options, compiled for any number of sessions. It never changes; copies are cheap
/// and share it, across threads too.
class Plan {
 public:
  // Without a move, no plan is ever empty.
  Plan(const Plan&) = default;  // NOLINT(*-special-member-functions)
  Plan& operator=(const Plan&) = default;
  ~Plan() = default;

  /// In the order of the spec.
  [[nodiscard]] std::span<const SuiteEntry> requirements() const;
  [[nodiscard]] const Resolution& resolution() const;
  /// What is allowed in the spec and options, but likely a slip. Each session says these first.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend detail::PlanAccess;
  explicit Plan(std::shared_ptr<const detail::PlanData> data) : data_{std::move(data)} {}

  std::shared_ptr<const detail::PlanData> data_;
};

namespace detail {

struct PlanAccess {
  static const std::shared_ptr<const PlanData>& data(const Plan& plan) { return plan.data_; }
  static Plan wrap(std::shared_ptr<const PlanData> data) { return Plan{std::move(data)}; }
};

}  // namespace detail

TIMON_IMPL Result<Plan> make_plan(const Spec& spec, const CheckOptions& options = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/plan/plan_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
