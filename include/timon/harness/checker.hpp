#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <functional>
#include <initializer_list>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "timon/core/detail/impl.hpp"
#include "timon/core/result.hpp"
#include "timon/core/robustness.hpp"
#include "timon/core/semantics.hpp"
#include "timon/core/verdict.hpp"
#include "timon/harness/detail/value_source.hpp"
#include "timon/harness/seconds.hpp"

namespace timon {

class Suite;
namespace detail {
class CheckerCore;
}

/// Later releases may add members at the end.
struct CheckerOptions {
  /// Hears of each violation as it falls, such as `reply violated at 55 ms: request at 25 ms ...`.
  std::function<void(std::string_view)> on_violation{};
  bool keep_going = false;  ///< As in `SuiteOptions`, and likewise the next.
  bool robustness = false;
  /// For a spec that does not choose. If empty, `Semantics::events`.
  std::optional<Semantics> semantics{};
  /// With 0, ticks are nanoseconds, or shorter if a bound needs that. Otherwise a bare integer is
  /// an instant too, in these ticks.
  Time ticks_per_second = 0;
  /// What a bound without a unit counts, such as `s`. If empty, such bounds count what the bare
  /// integers do that are then the instants, such as cycles.
  std::string time_unit{};
};

/// For `Checker::bind`: the name holds only at a sample before which it was raised.
inline constexpr struct Raised {
} raised{};

/// A `bool`, a number, an enumerator or text.
template <class T>
concept Bindable = std::convertible_to<const T&, Value> && !std::invocable<const T&>;

/// Checks a running simulation or test against a spec file:
///
///     timon::Checker checker{"motor.spec"};
///     checker.bind("speed", speed).bind("brake", [&] { return pedal > 0.1; });
///     for (double t = 0; t < 10; t += 0.001) { step(); checker.sample(round_seconds(t, 1ms)); }
///     std::cout << checker;
///
/// Its first error is kept, and makes it fail: so a slip cannot pass, even if no call is checked.
/// After one in loading or binding it takes no sample. A sample that is refused changes nothing
/// else. A checker that was moved from can only be assigned to.
///
/// A copy goes on as its source would, with the violations and the error so far. It reads the same
/// variables, and has copies of the bound callables and of `on_violation`. For another model or
/// thread, give it its own with `unbind`, `bind` and `on_violation`; the two then share only what
/// is immutable. A callback must not copy or reset its checker.
class Checker {
 public:
  explicit Checker(const std::string& spec_file, const CheckerOptions& options = {});
  /// From the text of a spec.
  static Checker of_text(std::string_view spec, const CheckerOptions& options = {});

  Checker(const Checker& other);
  Checker& operator=(const Checker& other);
  Checker(Checker&& other) noexcept : core_{std::exchange(other.core_, nullptr)} {}
  Checker& operator=(Checker&& other) noexcept {
    std::swap(core_, other.core_);
    return *this;
  }
  ~Checker();

  /// Each sample reads `variable`, which must last until the last. An enumerator or integer that
  /// the spec compares with text needs `labels`, the texts of 0, 1, 2 and so on.
  template <Bindable T>
  Checker& bind(std::string_view name, const T& variable,
                std::initializer_list<std::string_view> labels = {}) {
    return bind_source(name, detail::ValueSource::of_variable(variable), labels);
  }
  /// A temporary would be gone by then. Bind a callable instead.
  template <Bindable T>
  Checker& bind(std::string_view name, const T&& temporary,
                std::initializer_list<std::string_view> labels = {}) = delete;

  /// Each sample calls `function`.
  template <std::invocable F>
    requires std::convertible_to<std::invoke_result_t<F&>, Value>
  Checker& bind(std::string_view name, F function,
                std::initializer_list<std::string_view> labels = {}) {
    return bind_source(name, detail::ValueSource::of_callable(std::move(function)), labels);
  }

  Checker& bind(std::string_view name, Raised /*tag*/) { return bind_source(name, {}, {}); }

  /// Drops all bindings, so each name must be bound again before the next sample. It is an error
  /// if an event is raised and not yet sampled.
  Checker& unbind();

  /// Replaces `CheckerOptions::on_violation`.
  Checker& on_violation(std::function<void(std::string_view)> callback);

  /// Starts a new run at time 0, as a new checker with the same bindings, `on_violation` and
  /// `allow_untriggered` would. It forgets samples, raised events and errors, except an error in
  /// loading, `bind` or `allow_untriggered`. It compiles nothing.
  void reset();

  /// The name, which is bound as `raised`, holds at the next sample.
  Checker& raise(std::string_view name);

  /// Lets a requirement pass although it is never triggered; without a name, any.
  Checker& allow_untriggered(std::string_view requirement = {});

  /// Reads all names as one event. By then each name of the spec must be bound.
  template <class T>
    requires Quantity<T> || std::floating_point<T>
  Outcome sample(T instant) {
    return take(ticks(instant), true);
  }

  /// No further sample comes before `instant`.
  template <class T>
    requires Quantity<T> || std::floating_point<T>
  Outcome advance(T instant) {
    return take(ticks(instant), false);
  }

  /// As `Suite::deadline`, in the integers that `sample` takes, or else in ticks.
  [[nodiscard]] std::optional<Time> deadline() const;

  /// The first error, or one with the code `none`.
  [[nodiscard]] const Error& error() const;

  /// Whether there were samples and no error, no requirement is violated, and each was triggered.
  /// With held values the last sample counts from this call on, so the next must be later.
  [[nodiscard]] bool holds() const;

  /// A line for the error, for each of the first violations, and for what each requirement was
  /// tested by. It ends the last sample as `holds` does.
  [[nodiscard]] std::string summary() const;

  /// The least over all requirements, so far. It needs `CheckerOptions::robustness`, and has
  /// infinite bounds otherwise and after an error.
  [[nodiscard]] Robustness robustness() const;

  /// For all else; include timon/monitor/suite.hpp. Null if the spec could not be loaded.
  [[nodiscard]] const Suite* suite() const;

  template <class Traits>
  friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                                      const Checker& checker) {
    return out << checker.summary();
  }

 private:
  explicit Checker(detail::CheckerCore* core) : core_{core} {}

  /// An instant as it was given: `count * numerator / denominator` seconds, or ticks if they are 0.
  struct GivenTime {
    detail::Ticks count;
    Time numerator = 0;
    Time denominator = 0;
  };

  template <class T>
    requires Quantity<T> || std::floating_point<T>
  static GivenTime ticks(T instant) {
    static_assert(!std::floating_point<T>,
                  "a time in floating point needs its step: write timon::round_seconds(t, 1ms)");
    if constexpr (Duration<T>)
      return {detail::to_ticks(instant.count(), 0), T::period::num, T::period::den};
    if constexpr (std::integral<T>) return {detail::to_ticks(instant, 0)};
    return {};
  }

  Checker& bind_source(std::string_view name, detail::ValueSource source,
                       std::initializer_list<std::string_view> labels);
  Outcome take(const GivenTime& instant, bool is_sample);

  detail::CheckerCore* core_;  // Owned. <memory> is left out for the time that it takes to compile.
};

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/harness/detail/checker_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
