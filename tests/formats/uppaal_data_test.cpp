#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/io/uppaal.hpp"
#include "timon/timon.hpp"

namespace uppaal_data_test {

using support::contains;

struct Loop {
  std::string guard{};
  std::string update{};
  std::string channel = "a?";
  std::string select{};
};

/// A template with one location.
struct Process {
  std::vector<Loop> loops{};
  std::string parameters{};
  std::string declarations{};
  std::string name = "T";
  std::string location = "s_a";
  std::string invariant{};
};

std::string element(const std::string& tag, const std::string& text, const std::string& kind = "") {
  return "<" + tag + " kind='" + kind + "'><![CDATA[" + text + "]]></" + tag + ">";
}

std::string xml_of(const std::string& globals, const std::vector<Process>& processes,
                   const std::string& system = "system T;") {
  std::string xml = "<nta>" + element("declaration", "clock x, y; chan a, b;" + globals);
  for (const Process& process : processes) {
    xml += "\n<template>" + element("name", process.name) +
           element("parameter", process.parameters) + element("declaration", process.declarations) +
           "<location id='s'>" + element("name", process.location) +
           element("label", process.invariant, "invariant") + "</location><init ref='s'/>";
    for (const Loop& loop : process.loops) {
      xml += "\n<transition><source ref='s'/><target ref='s'/>" +
             element("label", loop.guard, "guard") +
             element("label", loop.channel, "synchronisation") +
             element("label", loop.update, "assignment") + element("label", loop.select, "select") +
             "</transition>";
    }
    xml += "</template>";
  }
  return xml + element("system", system) + "</nta>";
}

/// The drawing with the warnings, or the error.
std::string shown(const std::string& xml, const std::string& name = "T") {
  const auto model = timon::read_uppaal(xml, name, "m");
  if (!model) return "error " + std::string{model.error().message};
  std::string text = to_dot(model->automaton);
  for (const std::string& warning : model->warnings) text += "warning " + warning;
  return text;
}

void shows(const std::string& xml, const std::string& part, const std::string& name = "T") {
  const std::string text = shown(xml, name);
  CAPTURE(xml, text, part);
  CHECK(contains(text, part));
}

/// The number of the event that violates the model, or 0.
int violation(const std::string& xml,
              const std::vector<std::pair<const char*, timon::Time>>& trace) {
  const auto property = timon::compile(timon::read_uppaal(xml, "T").value().automaton).value();
  timon::Monitor monitor{property};
  int number = 0;
  for (const auto& [name, time] : trace) {
    ++number;
    if (monitor.observe(property.event(name).value(), time) == timon::Verdict::violated)
      return number;
  }
  return 0;
}

TEST_CASE("variables count, and bound clocks") {
  CHECK(violation(xml_of("int[0,3] n;", {{{{"n < 2", "n++, x = 0"}, {"x <= 10", "n = 0", "b?"}}}}),
                  {{"a", 1}, {"a", 2}, {"b", 3}, {"a", 4}, {"a", 5}, {"a", 6}}) == 6);
  CHECK(violation(xml_of("int[1,64] w = 4;", {{{{"x <= w", "w = w < 32 ? w * 2 : w, x = 0"}}}}),
                  {{"a", 4}, {"a", 12}, {"a", 29}}) == 3);
  const std::string armed =
      xml_of("bool on;", {{.loops = {{"", "on = !on, x = 0"}}, .invariant = "on imply x <= 5"}});
  CHECK(violation(armed, {{"a", 100}, {"a", 105}, {"a", 200}, {"a", 206}}) == 4);
}

TEST_CASE("differences of clocks are read in any arrangement") {
  for (const char* const guard :
       {"x - y <= 5", "x <= y + 5", "5 >= x - y", "y - x >= -5", "!(x - 5 > y)"}) {
    CAPTURE(guard);
    CHECK(violation(xml_of("", {{{{"", "x = 0"}, {"", "y = 0", "b"}, {guard, "", "c"}}}}),
                    {{"a", 1}, {"b", 6}, {"c", 20}, {"a", 21}, {"b", 27}, {"c", 30}}) == 6);
  }
  CHECK(violation(
            xml_of("", {{.loops = {{"", "x = 0"}, {"", "y = 0", "b"}}, .invariant = "x - y < 3"}}),
            {{"b", 2}, {"a", 10}, {"b", 12}, {"b", 13}}) == 4);
  shows(xml_of("", {{{{"x + y < 3"}}}}), "error m:3: 'x + y < 3' calculates with clocks");
}

TEST_CASE("expressions have UPPAAL's values") {
  const std::string globals =
      "typedef int[1,3] id; const int t[id][2] = {{1, 2}, {3, 4}, {5, 6}};"
      "const struct { int p; bool q[2]; } r = {7, {true, false}};"
      "int gcd(int p, int q) { while (q != 0) { int m = p % q; p = q; q = m; } return p; }"
      "int total() { int s, k; for (i : id) for (k = 0; k < 2; k++) s += t[i][k]; return s; }"
      "int steps() { int k = 5, m; m = k++; m *= --k; do k--; while (false); if (k != 4) return 0; "
      "else return m; }";
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, int>>{{"t[2][1]", 4},
                                                {"r.p + r.q[0] + r.q[1]", 8},
                                                {"gcd(gcd(36, 24), gcd(16, 8))", 4},
                                                {"total()", 21},
                                                {"steps()", 25},
                                                {"1 | 6 & 3 ^ 8", 11},
                                                {"1 << 2 + 1", 8},
                                                {"2 + -7 / 2 * -3 + -7 % 2", 10},
                                                {"9 <? 4 >? 2", 4},
                                                {"2 * 3 ** 2", 18},
                                                {"abs(-3) + ~-2", 4},
                                                {"5--3", 8},
                                                {"2 < 3 == 1", 1},
                                                {"false ? 1 : true ? 2 : 3", 2},
                                                {"sum (i : id) i * i", 14},
                                                {"1 + (true xor 2)", 1},
                                                {"1 + (forall (i : id) t[i][0] < 5)", 1},
                                                {"true || 1 / 0", 1}}) {
    shows(xml_of(globals, {{{{"x <= (" + text + ")"}}}}), "x <= " + std::to_string(value) + "\"");
  }
  shows(xml_of("typedef struct { int p[2]; } s; s u = {{1, 2}}, v;",
               {{{{"", "v = u, u.p[1] = v.p[0]"}}}}),
        "s_a(v={1,2}, u={1,1})");
  shows(xml_of("int n = 1;", {{{{"x <= n / 4.0", "n = 2"}}}}), "x <= 0.25");
}

TEST_CASE("a fault that a run can reach names the variable") {
  const auto refuses = [](const std::string& globals, const Loop& loop, const std::string& part) {
    shows(xml_of(globals, {{{loop}}}), "error m:3: " + part);
  };
  refuses("int[0,3] n;", {"", "n++"}, "'n' would be 4, outside its range [0,3]");
  refuses("int n = 32000;", {"", "n += 500"}, "'n' would be 33000");
  refuses("int[0,1] v[2][2];", {"", "v[1][0]--"}, "'v[1][0]' would be -1");
  refuses("int n, v[2];", {"v[n] == 0", "n++"}, "the index of 'v' in 'v[n]' is 2");
  refuses("int n = 2;", {"x < 4 / n", "n--"}, "division by zero in '4 / n'");
  refuses("int[1,3] n;", {"n > 0"}, "'n' is without a valid initial value");
  refuses("int n;", {"n < 3"}, "'n' is read, but never gets a value");
  refuses("int n = 0;", {"n++ < 3"}, "'n' is changed outside an update");
  refuses("clock z[2];", {"z[0]' == 0"}, "'z[0]' is given a rate");
  refuses("int n;", {"", "n = x"}, "'x' depends on a clock");
  refuses("int n;", {"", "n == 1"}, "'n == 1' is no update");
  refuses("const int n = 1;", {"", "n = 2"}, "'n' cannot be changed");
  refuses("int n;", {"not n == 1"}, "versions of UPPAAL differ");
  refuses("bool p, q;", {"", "p = q or true"}, "versions of UPPAAL differ");
  refuses("int f(int k) { return f(k); }", {"f(1)"}, "'f' is a function that cannot be used");
  refuses("int n; int f() { return n; } after_update { n = 1 }", {"f()"},
          "'n' is used by after_update");
}

TEST_CASE("a fault that the clocks rule out is none") {
  const auto window = [](const std::string& range) {
    return xml_of(range + " n, m;",
                  {{{{"x >= 2 && y <= 6", "n++, m--, x = 0"}, {"", "n = m = 0, x = y = 0", "b"}}}});
  };
  CHECK(timon::read_uppaal(window("int[-3,3]"), "T").value().automaton.location_count() == 4);
  CHECK(timon::read_uppaal(window("int"), "T").value().automaton.location_count() == 4);
  shows(window("int[-2,2]"), "'n' would be 3");
}

TEST_CASE("unfolding keeps to the limits") {
  const std::string wide = xml_of("int n, m;", {{{{"n < 9999", "n++"}, {"m < 9999", "m++"}}}});
  CHECK(contains(timon::read_uppaal(wide, "T", "m", {.memory = 1}).error().message,
                 "Limits::memory"));
  const std::string endless = xml_of("void f() { while (true); }", {{{{"", "f()"}}}});
  for (const std::string& xml : {wide, endless}) {
    CHECK(contains(timon::read_uppaal(xml, "T", "m", {.work = 1}).error().message, "Limits::work"));
  }
}

TEST_CASE("select and arrays of channels and clocks") {
  const std::string xml =
      xml_of("chan go[3]; clock z[3]; int last;",
             {{{{"i != last && z[i] >= 2", "last = i, z[i] = 0", "go[i]?", "i : int[0,2]"}}}});
  CHECK(violation(xml, {{"go[1]", 2}, {"go[2]", 2}, {"go[1]", 4}, {"go[1]", 9}}) == 4);
  CHECK(violation(xml, {{"go[1]", 2}, {"go[2]", 2}, {"go[1]", 3}}) == 3);
}

TEST_CASE("parameters come from the system, or with the name") {
  const auto with = [](const std::string& system) {
    return xml_of("typedef int[1,9] id; chan c[3]; int[0,1] n;",
                  {{{{"x <= d + k", "k = 1", "e!"}}, "const id d, chan &e, int[0,1] &k"}}, system);
  };
  shows(with("P = T(3, b, n); system P;"), "b\\nx <= 4");
  shows(with("const int K = 2; Q(const id i) = T(i * K, c[i], n); P = Q(2); system P;"),
        "c[2]\\nx <= 5");
  shows(with("P = T(3, b, n); R = T(7, a, n); system R;"), "a\\nx <= 7");
  shows(with(""), "a\\nx <= 5", "T(5, a, n)");
  shows(with(""), "beat\\nx <= 5", "T(5, beat, n)");
  shows(with(""), "'K' does not have the type of 'd'", "T(K, a, n)");
  shows(with("P = T(3, b, n); R = T(7, a, n); system P, R;"), "name one of them: P, R");
  shows(with("int[0,1] m; P = T(3, b, n); R = T(7, a, m);"), "s_a(m=1)", "R");
  shows(with("P = T(10, b, n); system P;"), "'d' would be 10");
  shows(with("P = T(n, b, n); system P;"), "'n' for 'd' is not constant");
  shows(with("P = T(1, b); system P;"), "'T' takes 3 arguments, but gets 2");
  shows(with("P = T(1, n, n); system P;"), "'n' does not have the type of 'e'");
  shows(xml_of("", {{{{"x < d"}}, "const int[2,4] d"}}), "as in 'T(2)'");
}

TEST_CASE("what another process changes is not taken for the template's own") {
  const auto beside = [](Process other, const std::string& system = "system T, U;") {
    other.name = "U";
    if (other.location == "s_a") other.location = "u";
    return xml_of(
        "int n[2], m; void set(int &k) { k = 1; } void f() { n[0] = 1; } void g() { f(); "
        "}",
        {{{{"n[0] == 0 && x < 3"}}}, other}, system);
  };
  const std::string refusal = "error m:3: another process, 'U', may change 'n'";
  for (const char* const update :
       {"n[m] = 1", "m = 0, ++n[0]", "n[0]--", "set(n[0])", "g()", "(m ? n[0] : m) = 1"}) {
    shows(beside({{{"", update}}}), refusal);
  }
  shows(beside({{{"", "h()"}}, "", "void h() { if (m) n[1] |= 1; }"}), refusal);
  shows(beside({{{"", "k++"}}, "int &k"}, "V = U(n[0]); system T, V;"), "'V', may change 'n'");
  for (const std::string& xml :
       {beside({{{"n[0] > 0", "m = n[0], set(m)", "b"}}}),
        beside({{{"", "n = 1", "b"}}, "", "int n;"}), beside({{{"", "g()"}}}, "system T;")}) {
    CHECK(shown(xml) == shown(beside({})));
  }
  shows(beside({{{"", "x = 0", "b"}}}), "warning m:3: another process, 'U', may change 'x'");
  shows(beside({{{"", "", "a!"}}}), "warning m:3: another process, 'U', synchronises on 'a'");
  shows(beside({.loops = {{"", "g()"}}, .location = "u_a"}),
        "warning m:3: another process, 'U', may change 'n'");
  shows(xml_of("int turn;", {{{{"turn != i", "turn = i"}}, "const int[1,2] i"}}),
        "error m:3: another process, 'T', may change 'turn'", "T(1)");
}

}  // namespace uppaal_data_test
