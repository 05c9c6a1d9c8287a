#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "timon/codegen/detail/sequential/goals.hpp"

// From a direct program to a network that gives its verdicts, for samples that keep a period.
//
// The direct engine passes proofs up from the events. A network passes *requests* down from the
// top: the positions at which a proof of some goal would decide. They flow forward in time, so
// counters can follow them. For `G (a -> F[3,10] b)` every position is requested, those with `a` go
// through a delay of 3, and a counter tells when one has then seen 8 samples without `b`.
namespace timon::detail::sequential {

/// Where generated code finds the instant at which a request began, to blame it for a violation.
struct Origin {
  enum class Base : std::uint8_t { now, stamp, sequence, unknown };

  Base base = Base::now;
  Id source = 0;  ///< The number of the stamp, or the element of the sequence.
  Time age = 0;   ///< So many samples before that.
};

/// A register that takes an origin where a wire is true. If it `lags`, it is read before that.
struct Stamp {
  Wire when = low;
  Origin from{};
  bool lags = false;
};

/// A wire that proves a request.
struct Proof {
  Wire wire = low;
  Origin origin{};
};

struct VerdictNetwork {
  Network network;
  Wire satisfied = low;
  Wire violated = low;
  Vector<Stamp> stamps{};
  Vector<Proof> violations{};
};

class RequestWriter {
  using Op = Goal::Op;

  /// Where `wire` is true, the position `late` samples back is requested. That may lie ahead.
  struct Request {
    Wire wire = low;
    Time late = 0;
    Origin origin{};
  };

 public:
  /// `program` and `result` must outlive this.
  RequestWriter(const direct::Program& program, Time period, VerdictNetwork& result)
      : program_{program},
        result_{result},
        network_{result.network},
        goals_{network_, program, period},
        work_left_{1000 + 50 * static_cast<std::int64_t>(program.nodes.size())} {}

  /// False if the program has no network.
  [[gnu::cold]] bool write() {
    result_.satisfied = top(program_.satisfied);
    result_.violations.clear();  // So far it has gathered proofs of satisfaction.
    result_.violated = top(program_.violated);
    return work_left_ >= 0;
  }

 private:
  /// A wire that is first true at the sample at which a gate of the top is.
  Wire top(Id id) {
    const direct::Gate& gate = program_.top[id];
    if (--work_left_ < 0) return low;
    if (gate.op == direct::Gate::Op::constant) return gate.left == 1 ? high : low;
    if (gate.op == direct::Gate::Op::atom)
      return prove(goals_.of_node(gate.left), {!network_.after(1)});
    const Wire left = top(gate.left);
    const Wire right = top(gate.right);
    if (gate.op == direct::Gate::Op::either) return network_.either(left, right);
    const Wire was_left = network_.recent(high, left, forever);
    return network_.both(was_left, network_.recent(high, right, forever));
  }

  /// A wire that is first true at the first sample that proves `goal` at a requested position.
  Wire prove(Id id, Request request) {
    if (request.wire == low) return low;
    if (id == no_id) work_left_ = -1;
    if (--work_left_ < 0) return low;
    const Goal& goal = goals_[id];
    switch (goal.op) {
      case Op::prompt:
        return has_shortcut(goal, request) ? prove(goal.operand, request)
                                           : conclude(passing(goal.test, request));
      case Op::lasting:
        return lasting(goal, request);
      case Op::guarded:
        return prove(goal.operand, passing(goal.test, request));
      case Op::either: {
        const Wire first = prove(goal.operand, request);
        return network_.either(first, prove(goal.other, request));
      }
      case Op::some:
        return some(goal.offsets, goal.operand, request);
      case Op::until:
        return until(goal, request);
      case Op::sequence:
        break;
    }
    return sequence(goal, request);
  }

  /// The form without a ring helps only a request that would have to be delayed. A `lasting` goal
  /// needs it by the time the first position of its window is known.
  [[nodiscard]] bool has_shortcut(const Goal& goal, const Request& request) const {
    if (goal.operand == no_id || request.late >= goal.test.delay) return false;
    const Goal& other = goals_[goal.operand];
    if (other.op != Op::lasting) return true;
    return request.late <= other.offsets.first + other.test.delay;
  }

  Wire conclude(const Request& proved) {
    if (proved.wire != low) result_.violations.push_back({proved.wire, proved.origin});
    return proved.wire;
  }

  /// The same requests, told no earlier than `late` samples after their positions.
  Request delayed(Request request, Time late) {
    const Time length = late - request.late;
    if (length <= 0) return request;
    if (request.origin.base == Origin::Base::now) {
      request.origin.age += length;
    } else {
      request.origin =
          length == 1 ? stamp(high, request.origin, true) : Origin{Origin::Base::unknown};
    }
    return {network_.delay(request.wire, length), late, request.origin};
  }

  /// Keeps only the requests at whose positions `test` holds.
  Request passing(Prompt test, Request request) {
    request = delayed(request, test.delay);
    request.wire =
        network_.both(request.wire, network_.delay(test.wire, request.late - test.delay));
    return request;
  }

  /// Each request lasts for `length` samples, or until `hold` fails.
  Request spread(Wire hold, const Request& request, Time length) {
    const Wire wire = network_.recent(hold, request.wire, length);
    if (wire == request.wire) return request;
    // Under the outer `G` every position is requested, and is its own origin.
    if (wire == high) return {high, request.late};
    return {wire, request.late, stamp(request.wire, request.origin, false)};
  }

  Origin stamp(Wire when, Origin from, bool lags) {
    if (from.base == Origin::Base::unknown) return from;
    result_.stamps.push_back({when, from, lags});
    return {Origin::Base::stamp, count(result_.stamps) - 1};
  }

  /// While the test keeps holding, the oldest request is the first to be proved.
  Wire lasting(const Goal& goal, Request request) {
    request = passing({goal.test.wire, goal.test.delay + goal.offsets.first}, request);
    const Wire waits = network_.recent(goal.test.wire, request.wire, forever);
    const Time lag = goal.test.delay == 0 ? 1 : 0;
    const Wire proved = network_.delay(network_.streak(waits, goal.offsets.size()), lag);
    if (request.origin.base != Origin::Base::now)
      return conclude({proved, 0, {Origin::Base::unknown}});
    return conclude(
        {proved, 0, {Origin::Base::now, 0, request.origin.age + goal.offsets.size() - 1 + lag}});
  }

  /// Offsets that are past when a request comes cannot be reached by spreading it. A prompt operand
  /// is looked up there, and any other is requested at each.
  Wire some(Offsets window, Id operand, const Request& request) {
    const Goal& inner = goals_[operand];
    if (window.size() == 1)
      return prove(operand, {request.wire, request.late - window.first, request.origin});
    const Time needed = inner.op == Op::prompt && inner.operand == no_id ? inner.test.delay : 0;
    const Offsets past{window.first, lesser(window.last, request.late - needed - 1)};
    if (inner.op == Op::either && past.size() > 1) {
      const Wire first = some(window, inner.operand, request);
      return network_.either(first, some(window, inner.other, request));
    }
    Wire proved = low;
    if (inner.op == Op::prompt && past.size() > 0 && past.last + inner.test.delay <= request.late) {
      const Wire seen = network_.recent(high, inner.test.wire, past.size());
      proved = conclude(passing({seen, inner.test.delay + past.last}, request));
    } else {
      for (Time offset = past.first; offset <= past.last && work_left_ >= 0; ++offset)
        proved = network_.either(proved, some({offset, offset}, operand, request));
    }
    const Offsets ahead{greater(window.first, past.last + 1), window.last};
    const Request first =
        delayed({request.wire, request.late - ahead.first, request.origin}, needed);
    return network_.either(proved, prove(operand, spread(high, first, ahead.size())));
  }

  /// A request that comes late is first passed through the positions whose hold is known already.
  Wire until(const Goal& goal, Request request) {
    Wire proved = prove(goal.operand, request);
    while (request.late > goal.test.delay && request.wire != low && work_left_ >= 0) {
      request = passing(goal.test, request);
      --request.late;
      proved = network_.either(proved, prove(goal.operand, request));
    }
    // Where the hold is proved at a requested position, the next one is requested too.
    Request next = spread(goal.test.wire, passing(goal.test, request), forever);
    --next.late;
    return network_.either(proved, prove(goal.operand, next));
  }

  Wire sequence(const Goal& goal, Request request) {
    if (request.late > 0) return prove(no_id, request);
    request = delayed(request, 0);
    Vector<Wire> steps{request.wire};
    steps.append(goal.steps.data(), goal.steps.size());
    const Wire matched = network_.sequence(std::move(steps), goal.offsets.last + 1);
    const bool is_known = request.origin.base == Origin::Base::now;
    return conclude({matched,
                     0,
                     {is_known ? Origin::Base::sequence : Origin::Base::unknown, matched.element,
                      request.origin.age}});
  }

  const direct::Program& program_;
  VerdictNetwork& result_;
  Network& network_;
  GoalWriter goals_;
  std::int64_t work_left_;  // Negative once the program is given up.
};

/// Empty if the program waits for two things at once in a way that counters cannot follow.
inline std::optional<VerdictNetwork> verdict_network(const direct::Program& program, Time period) {
  VerdictNetwork result;
  if (!RequestWriter{program, period, result}.write()) return std::nullopt;
  return result;
}

}  // namespace timon::detail::sequential
