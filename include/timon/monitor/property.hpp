#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string_view>
#include <utility>

#include "timon/automaton/tba.hpp"
#include "timon/core/detail/impl.hpp"
#include "timon/monitor/detail/property/compiled.hpp"
#include "timon/monitor/options.hpp"
#include "timon/signals/event.hpp"

namespace timon {
namespace detail {
struct PropertyAccess;
}

/// One of the two automata behind a property.
enum class Side : std::uint8_t { positive = 0, negative = 1 };

/// A requirement, analysed and ready to monitor. It never changes; copies are cheap and share it,
/// across threads too.
class Property {
 public:
  // A move copies too, so that no property is ever empty.
  Property(const Property&) = default;  // NOLINT(*-special-member-functions)
  Property& operator=(const Property&) = default;
  ~Property() = default;

  [[nodiscard]] const Alphabet& alphabet() const { return compiled_->alphabet; }

  /// The letter `name`, or the event in which just that proposition holds.
  [[nodiscard]] Result<Event> event(std::string_view name) const {
    if (const auto index = alphabet().find(name)) {
      if (!alphabet().exclusive() && *index >= Alphabet::max_propositions) {
        return detail::fail(
            Errc::limit,
            {"an Event holds only the first 128 propositions, and '", detail::excerpt(name),
             "' is a later one; give the monitor all as bits, or use a Suite"});
      }
      return tables_v1::event(compiled_->tag, static_cast<std::uint32_t>(*index));
    }
    return detail::fail(Errc::foreign_event,
                        {"'", detail::excerpt(name), "' is not in the property's alphabet: ",
                         detail::list_names(alphabet().names())});
  }

  /// The event in which none of the propositions holds. Monitors over letters refuse it.
  [[nodiscard]] Event empty_event() const { return tables_v1::empty_event(compiled_->tag); }

  /// 0 if ticks have no length.
  [[nodiscard]] Time ticks_per_second() const { return compiled_->ticks_per_second; }

  [[nodiscard]] Semantics semantics() const {
    return compiled_->held ? Semantics::held : Semantics::events;
  }

  /// False for a non-deterministic automaton that came without its complement. Its monitors
  /// report violations only.
  [[nodiscard]] bool has_complement() const {
    return !compiled_->ready || compiled_->ready->pair.has_complement;
  }

  /// An automaton as it is monitored: in ticks, and times the assumption if there is one. For a
  /// formula it may have to be built first, and its `error()` tells if that failed.
  [[nodiscard]] Tba automaton(Side side) const {
    const auto automata = compiled_->automata();
    if (!automata)
      return detail::TbaAccess::wrap({.alphabet = alphabet(), .error = automata.error()});
    return detail::TbaAccess::wrap((*automata)->pair.sides[static_cast<std::size_t>(side)]);
  }

 private:
  friend detail::PropertyAccess;
  explicit Property(std::shared_ptr<const detail::Compiled> compiled)
      : compiled_{std::move(compiled)} {}

  std::shared_ptr<const detail::Compiled> compiled_;
};

namespace detail {

struct PropertyAccess {
  static const Compiled& compiled(const Property& property) { return *property.compiled_; }

  static Property wrap(std::shared_ptr<const Compiled> compiled) {
    return Property{std::move(compiled)};
  }
};

}  // namespace detail

/// The property that `automaton` accepts. `complement` is trusted to accept the other words.
TIMON_IMPL Result<Property> compile(const Tba& automaton, const Tba& complement,
                                    const Options& options = {});

/// Derives the complement if `automaton` is deterministic; see `Property::has_complement`.
TIMON_IMPL Result<Property> compile(const Tba& automaton, const Options& options = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/property_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
