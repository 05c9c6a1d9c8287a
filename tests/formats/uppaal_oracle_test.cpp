#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "oracle/region_monitor.hpp"
#include "support/bridge.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "timon/io/uppaal.hpp"
#include "timon/timon.hpp"

// Random models with data and a difference of clocks, as XML, against the region graph of a second
// unfolding. Each piece of UPPAAL's language stands beside its meaning in C++.
namespace uppaal_oracle_test {

using oracle::Relation;

constexpr const char* declarations =
    "clock x0, x1; chan p0, p1; int[0,2] n = 1; bool b; int[0,1] v[2] = {1, 0};"
    "const int c[3] = {2, 0, 1}; void swap(int[0,1] &p, int[0,1] &q) { int t = p; p = q; q = t; }";

struct Data {
  int n = 1;
  bool b = false;
  std::array<int, 2> v{1, 0};
  bool close = false;  ///< `x0 - x1 <= Model::gap`
  bool operator==(const Data&) const = default;
};

struct Term {
  const char* text;
  int (*value)(const Data&);
};

struct Update {
  const char* text;
  void (*apply)(Data&);  ///< A fault leaves `n` outside its range.
};

const std::vector<Term> conditions{
    {"true", [](const Data&) { return 1; }},
    {"1", [](const Data&) { return 1; }},
    {"n < 2", [](const Data& d) { return d.n < 2 ? 1 : 0; }},
    {"!b || n", [](const Data& d) { return !d.b || d.n != 0 ? 1 : 0; }},
    {"n == 2 imply v[0] != v[1]",
     [](const Data& d) { return d.n != 2 || d.v[0] != d.v[1] ? 1 : 0; }},
    {"n > 1 || v[n] == 1",
     [](const Data& d) { return d.n > 1 || d.v.at(d.n == 0 ? 0 : 1) == 1 ? 1 : 0; }},
    {"exists (i : int[0,1]) v[i] == b",
     [](const Data& d) { return d.v[0] != d.v[1] || (d.v[0] != 0) == d.b ? 1 : 0; }}};

const std::vector<Term> bounds{
    {"2", [](const Data&) { return 2; }},
    {"n", [](const Data& d) { return d.n; }},
    {"c[n] + b", [](const Data& d) { return (d.n + 2) % 3 + (d.b ? 1 : 0); }},
    {"(b ? 3 : v[0] << 1)", [](const Data& d) { return d.b ? 3 : 2 * d.v[0]; }}};

const std::vector<Update> updates{
    {"n = (n + 1) % 3", [](Data& d) { d.n = (d.n + 1) % 3; }},
    {"n := c[n]", [](Data& d) { d.n = (d.n + 2) % 3; }},
    {"b = !b", [](Data& d) { d.b = !d.b; }},
    {"b = n", [](Data& d) { d.b = d.n != 0; }},
    {"v[b] ^= 1", [](Data& d) { d.v.at(d.b ? 1 : 0) ^= 1; }},
    {"swap(v[0], v[1])", [](Data& d) { d.v = {d.v[1], d.v[0]}; }},
    {"n = sum (i : int[0,1]) v[i]", [](Data& d) { d.n = d.v[0] + d.v[1]; }},
    {"n -= n > 0", [](Data& d) { d.n = std::max(d.n - 1, 0); }},
    {"n++", [](Data& d) { ++d.n; }}};

/// The constants of `shape` are numbers of `bounds`. Its guards and invariants gain what follows.
struct Model {
  struct Edge {
    Term condition{};
    std::vector<Update> updates{};
    int close = -1;  ///< The value that `Data::close` must have, unless it is -1.
  };
  oracle::Automaton shape;
  std::vector<Edge> edges{};
  int gap = 0;
  bool has_difference = false;
};

Model random_model(oracle::Random& random) {
  Model model{random_automaton(random, {.locations = 1 + random.below(3),
                                        .max_constant = 3,
                                        .accepting_percent = 60,
                                        .reset_percent = 45})};
  model.gap = random.between(-2, 2);
  model.has_difference = random.percent(40);
  for (std::size_t k = 0; k < model.shape.edges.size(); ++k) {
    Model::Edge& edge = model.edges.emplace_back(Model::Edge{random.pick(conditions)});
    while (random.percent(50)) edge.updates.push_back(random.pick(updates));
    if (model.has_difference && random.percent(40)) edge.close = random.between(0, 1);
  }
  return model;
}

const Term& bound_of(const oracle::Constraint& constraint) {
  return bounds.at(static_cast<std::size_t>(constraint.constant));
}

std::string text_of(const std::vector<oracle::Constraint>& constraints, oracle::Random& random) {
  const std::array<std::string, 5> signs{" < ", " <= ", " == ", " >= ", " > "};
  std::string text = "true";
  for (const oracle::Constraint& each : constraints) {
    const auto sign = static_cast<std::size_t>(each.relation);
    const std::string clock = "x" + std::to_string(each.clock);
    text += " && ";
    text += random.percent(50) ? clock + signs.at(sign) + bound_of(each).text
                               : bound_of(each).text + signs.at(4 - sign) + clock;
  }
  return text;
}

std::string label(const std::string& kind, const std::string& text) {
  return "<label kind='" + kind + "'><![CDATA[" + text + "]]></label>";
}

std::string transition_of(const Model& model, std::size_t k, oracle::Random& random) {
  const oracle::Edge& edge = model.shape.edges[k];
  const std::string gap = std::to_string(model.gap);
  std::string guard = text_of(edge.guard, random) + " && (" + model.edges[k].condition.text + ")";
  if (model.edges[k].close >= 0) {
    guard += model.edges[k].close == 1 ? " && (" : " && !(";
    guard +=
        random.pick(std::array{"x0 - x1 <= " + gap, "x0 <= x1 + " + gap, "x1 - x0 >= -" + gap}) +
        ")";
  }
  std::string update;
  for (const Update& each : model.edges[k].updates) update += std::string{each.text} + ",";
  for (const std::size_t clock : edge.resets) update += "x" + std::to_string(clock) + " = 0,";
  return "<transition><source ref='" + std::to_string(edge.source) + "'/><target ref='" +
         std::to_string(edge.target) + "'/>" + label("guard", guard) + label("assignment", update) +
         label("synchronisation", support::name_of(edge.letter) + "?") + "</transition>";
}

std::string xml_of(const Model& model, oracle::Random& random) {
  std::string xml = "<nta><declaration><![CDATA[" + std::string{declarations} +
                    "]]></declaration><template><name>T</name>";
  for (std::size_t k = 0; k < model.shape.locations.size(); ++k) {
    const oracle::Location& location = model.shape.locations[k];
    xml += "<location id='" + std::to_string(k) + "'><name>q" + (location.accepting ? "_a" : "") +
           "</name>" + label("invariant", text_of(location.invariant, random)) + "</location>";
    if (location.initial) xml += "<init ref='" + std::to_string(k) + "'/>";
  }
  for (std::size_t k = 0; k < model.edges.size(); ++k) xml += transition_of(model, k, random);
  return xml + "</template><system>system T;</system></nta>";
}

/// Location 0 is entered by every edge that takes `n` out of its range.
class Unfolding {
 public:
  explicit Unfolding(const Model& model) : model_{model} {
    for (std::size_t k = 0; k < model.shape.locations.size(); ++k) {
      if (!model.shape.locations[k].initial) continue;
      const std::size_t id = state(k, {.close = model.has_difference && model.gap >= 0});
      automaton_.locations[id].initial = true;
    }
    for (std::size_t id = 1; id < states_.size(); ++id) {
      for (std::size_t k = 0; k < model.edges.size(); ++k) add_edges(id, k);
    }
  }

  [[nodiscard]] const oracle::Automaton& automaton() const { return automaton_; }

 private:
  static std::vector<oracle::Constraint> valued(std::vector<oracle::Constraint> all,
                                                const Data& data) {
    for (oracle::Constraint& each : all) each.constant = bound_of(each).value(data);
    return all;
  }

  std::size_t state(std::size_t location, const Data& data) {
    const auto found = std::find(states_.begin() + 1, states_.end(), std::pair{location, data});
    if (found != states_.end()) return static_cast<std::size_t>(found - states_.begin());
    states_.emplace_back(location, data);
    const oracle::Location& drawn = model_.shape.locations[location];
    automaton_.locations.push_back({false, drawn.accepting, valued(drawn.invariant, data)});
    return states_.size() - 1;
  }

  void add_edges(std::size_t source, std::size_t k) {
    oracle::Edge edge = model_.shape.edges[k];
    const Model::Edge& more = model_.edges[k];
    Data data = states_[source].second;
    if (edge.source != states_[source].first || more.condition.value(data) == 0 ||
        more.close == (data.close ? 0 : 1)) {
      return;
    }
    edge.source = source;
    edge.guard = valued(edge.guard, data);
    for (const Update& update : more.updates) {
      update.apply(data);
      if (data.n > 2) return automaton_.edges.push_back({source, 0, edge.letter, edge.guard});
    }
    if (!model_.has_difference || edge.resets.size() != 1) {
      if (model_.has_difference && edge.resets.size() == 2) data.close = model_.gap >= 0;
      edge.target = state(edge.target, data);
      return automaton_.edges.push_back(edge);
    }
    for (const bool close : {false, true}) {
      data.close = close;
      oracle::Edge& split = automaton_.edges.emplace_back(edge);
      split.guard.push_back(closeness(edge.resets[0], close));
      split.target = state(edge.target, data);
    }
  }

  /// After the reset of one clock, the difference is the other clock or its negative.
  [[nodiscard]] oracle::Constraint closeness(std::size_t reset, bool close) const {
    if (reset == 1) return {0, close ? Relation::less_equal : Relation::greater, model_.gap};
    return {1, close ? Relation::greater_equal : Relation::less, -model_.gap};
  }

  const Model& model_;
  std::vector<std::pair<std::size_t, Data>> states_{{}};
  oracle::Automaton automaton_{2, 2, {{}}};
};

bool reaches_location_0(const oracle::Automaton& automaton) {
  using State = oracle::RegionGraph::State;
  const oracle::RegionGraph graph{automaton, oracle::accepting_everything(2), 0};
  std::vector<State> pending = graph.initial_states();
  std::unordered_set<State, oracle::RegionGraph::Hash> seen;
  const auto visit = [&](const State& state) {
    if (seen.insert(state).second) pending.push_back(state);
  };
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    if (state.locations[0] == 0) return true;
    graph.after_delay(state, visit);
    for (std::size_t letter = 0; letter < 2; ++letter) graph.after_letter(state, letter, visit);
  }
  return false;
}

/// The number of inputs after which the trace could still be accepted.
int compare(const timon::Property& property, const oracle::Automaton& unfolded,
            const oracle::Trace& trace) {
  const std::vector<bool> alive = can_accept(unfolded, trace);
  timon::Monitor monitor{property};
  int length = 0;
  for (std::size_t k = 0; k <= trace.size() && (k == 0 || alive[k - 1]); ++k) {
    CAPTURE(k);
    if (k > 0) REQUIRE(support::feed(monitor, property, trace[k - 1]).ok());
    REQUIRE((monitor.verdict() != timon::Verdict::violated) == alive[k]);
    length += k > 0 && alive[k] ? 1 : 0;
  }
  return length;
}

TEST_CASE("models with data and differences match the region graph", "[oracle]") {
  int refused = 0;
  int saved_by_clocks = 0;
  int live_inputs = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    oracle::Random random{seed};
    const Model model = random_model(random);
    const std::string xml = xml_of(model, random);
    const oracle::Automaton unfolded = Unfolding{model}.automaton();
    const auto read = timon::read_uppaal(xml, "T");
    CAPTURE(seed, xml, read.error().message.c_str());
    if (!read) {
      // With differences, zones are not exact, and may reach a fault that no run does.
      REQUIRE((model.has_difference || reaches_location_0(unfolded)));
      REQUIRE(read.error().message.find("'n' would be 3") != std::string::npos);
      ++refused;
      continue;
    }
    REQUIRE_FALSE(reaches_location_0(unfolded));
    saved_by_clocks += std::ranges::count(unfolded.edges, 0U, &oracle::Edge::target) > 0 ? 1 : 0;
    const auto property =
        timon::compile(read->automaton, support::tba_of(oracle::accepting_everything(2))).value();
    for (int k = 0; k < 3; ++k) {
      live_inputs += compare(property, unfolded,
                             random_trace(random, {.max_gap = 2, .uncertain_percent = 15}));
    }
  }
  CHECK((refused > 0 && saved_by_clocks > 0 && live_inputs > 500));
}

}  // namespace uppaal_oracle_test
