#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "timon/evaluate/detail/direct/event_check.hpp"
#include "timon/evaluate/detail/held/held_demand.hpp"
#include "timon/evaluate/detail/monotone/program.hpp"
#include "timon/monitor/detail/property/automata.hpp"
#include "timon/monitor/detail/property/trigger.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/monitor/observation.hpp"

namespace timon::detail {

struct Compiled;
struct Syntax;

using SharedAutomata = std::shared_ptr<const Automata>;
using SharedProgram = std::shared_ptr<const direct::Program>;

/// What only the logic layer can do for a formula, and does only when asked.
struct FormulaServices {
  Result<SharedAutomata> (*automata)(const Compiled&) = nullptr;
  /// The program for the value at each event.
  SharedProgram (*values)(const Compiled&) = nullptr;
  Text (*term_text)(const Compiled&, Id term) = nullptr;
  /// The same as `values`, for held values.
  Result<monotone::SharedProgram> (*held_values)(const Compiled&) = nullptr;
  Result<monotone::SharedProgram> (*margins)(const Compiled&) = nullptr;
  Trigger (*trigger)(const Compiled&) = nullptr;
  /// For `EventObligations`; and for `HeldObligations`.
  SharedProgram (*obligations)(const Compiled&) = nullptr;
  Result<Vector<HeldDemandProgram>> (*held_obligations)(const Compiled&) = nullptr;
};

/// What is known about a formula that bears on the choice of an engine.
struct Strategy {
  /// With exact stamps, three-valued evaluation gives every verdict at the earliest input.
  bool direct_is_earliest = false;
  /// The reach-sets of exact stamps are proved to stay small.
  bool automata_suffice = false;
  /// The greatest sum of the finite bounds of nested operators.
  Time horizon = 0;
  /// For how long the direct engine holds an event: the same sum, without the bounds of past
  /// operators whose operands are final at once.
  Time held_for = 0;
  /// It is `G` of something that depends only on events within `horizon`, or a conjunction of such.
  bool forgets = false;
  bool looks_back = false;
  /// Some propositions are related through their signals in a way that no engine knows, as
  /// `x + y > 3` and `x > y` are. A verdict may then be certain before it falls.
  bool hides_relations = false;
};

/// Automata that are built when first needed. If threads race to build them, all get the first
/// result.
class LazyAutomata {
 public:
  LazyAutomata() = default;
  LazyAutomata(const LazyAutomata&) = delete;
  LazyAutomata& operator=(const LazyAutomata&) = delete;
  ~LazyAutomata() { delete built_.load(); }

  /// Null until they are `set`.
  [[nodiscard]] const Result<SharedAutomata>* get() const { return built_.load(); }
  /// The first call wins.
  const Result<SharedAutomata>& set(const Result<SharedAutomata>& automata) const {
    const Result<SharedAutomata>* none = nullptr;
    const auto* const fresh = new Result<SharedAutomata>{automata};
    if (!built_.compare_exchange_strong(none, fresh)) delete fresh;
    return *get();
  }

 private:
  mutable std::atomic<const Result<SharedAutomata>*> built_{nullptr};
};

/// Everything that is worked out once for a property.
struct Compiled {
  Compiled(Alphabet names, Time tick_rate, Options used)
      : alphabet{std::move(names)},
        tag{alphabet_tag(alphabet)},
        ticks_per_second{tick_rate},
        options{std::move(used)} {}

  Alphabet alphabet;
  std::uint32_t tag;  ///< Of the alphabet, as its events carry it.
  Time ticks_per_second;
  Options options;
  SharedAutomata ready{};  ///< The automata, if they were built with the property.
  LazyAutomata lazy{};     ///< Otherwise these.

  // The rest is for formulas.
  Text formula{};          ///< In the default syntax.
  Text formula_of_runs{};  ///< With a channel, this is all that is kept of a formula.
  std::shared_ptr<const Syntax> syntax{};
  SharedProgram program{};         ///< Null if only automata may monitor it, or values are held.
  monotone::SharedProgram held{};  ///< Null unless values are held.
  direct::EventCheck event_check{};
  Strategy strategy{};
  FormulaServices services{};

  /// The automata. The first call may have to build them, which takes as long as `Options::limits`
  /// allow.
  [[nodiscard]] Result<SharedAutomata> automata() const {
    if (ready) return ready;
    return lazy.get() != nullptr ? *lazy.get() : lazy.set(services.automata(*this));
  }

  [[nodiscard]] Result<monotone::SharedProgram> margin_program() const {
    if (syntax && !alphabet.exclusive() && !options.assumption) return services.margins(*this);
    return fail(Errc::unsupported,
                {"robustness needs a formula over propositions, and no assumption"});
  }

  /// Whether its channel may lose events.
  [[nodiscard]] bool has_losses() const { return ready && ready->pair.has_lost_letter; }

  /// To a monitor, the events that the channel loses are one more hidden event.
  [[nodiscard]] Observation with_losses(Observation observation) const {
    if (has_losses()) observation.hidden.push_back(tables_v1::event(tag, count(alphabet.names())));
    return observation;
  }

  /// The words that an event needs beyond the two of an `Event`.
  [[nodiscard]] std::size_t further_words() const {
    return alphabet.exclusive() ? 0
                                : greater<std::size_t>((alphabet.names().size() + 63) / 64, 2) - 2;
  }

  [[nodiscard]] std::size_t max_pending_bytes() const {
    constexpr std::size_t megabyte = 1'000'000;
    return lesser(options.max_pending, SIZE_MAX / 4 / megabyte) * megabyte;
  }

  /// Whether `event` is of the alphabet, and some values of the signals give it.
  [[nodiscard, gnu::always_inline]] bool is_event(const Event& event,
                                                  const std::uint64_t* further = nullptr) const {
    if (!program && !held) return in_alphabet(ready->tables, event);
    return EventAccess::alphabet(event) == tag &&
           event_check.allows(direct::Names::of(event, further));
  }
  [[nodiscard]] bool allows_all_events() const {
    return program || held ? event_check.allows_all()
                           : ready->tables.decisions == nullptr || ready->tables.possible == always;
  }
};

}  // namespace timon::detail
