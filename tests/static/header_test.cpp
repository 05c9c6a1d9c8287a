#include <cerrno>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

#include "hostile.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/codegen/header.hpp"
#include "timon/logic/compile.hpp"

namespace header_test {

using support::contains;
using namespace std::string_literals;

/// In the compiler's own dialect, where `linux` and `unix` are macros, and with trigraphs.
constexpr const char* check_syntax =
    "'" TIMON_CXX
    "' -std=gnu++20 -trigraphs -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror "
    "-fsyntax-only -I \"$SOURCE/include\" use.cpp";

template <class P>
timon::Outcome after_silence(timon::Event request) {
  timon::Monitor<P> monitor;
  monitor.observe(request, 1);
  return monitor.advance(7);
}

TEST_CASE("names from a spec become the documented identifiers") {
  using namespace hostile;
  constexpr auto violated = timon::Verdict::violated;
  CHECK(after_silence<class_>(class_::events::EOF_) == violated);
  CHECK(after_silence<tables_>(tables_::events::errno_) == violated);
  CHECK(after_silence<a_b_2>(a_b_2::events::x_y_2) == violated);
  CHECK(after_silence<a_b>(a_b::events::events_) == violated);
  CHECK(after_silence<REQ_12_3_>(REQ_12_3_::events::unnamed) == violated);
  CHECK(after_silence<timon_>(timon_::events::std_) == violated);
  CHECK(a_b::events::reserved != a_b::events::n9_lives);
  CHECK(a_b_2::requirement_name == "a b"s);
  CHECK(REQ_12_3_::event_names[1] == "größe"s);
}

TEST_CASE("a header compiles and keeps its names, whatever bytes they hold") {
  std::vector<std::string> names{"",       "\\",       "\"",    "a\nb",         "a\\\n#error",
                                 "?\?/",   "\xFF\xFE", "a\0b"s, "\xE2\x80\xAE", "unix",
                                 "unix_",  "unix_2",   "_",     "Word",         "int",
                                 "si_pid", "L_tmpnam", "stdin", "capacity"};
  timon::Alphabet alphabet = timon::Alphabet::letters({"plain"});
  for (const std::string& name : names) alphabet.add(name);
  const timon::Property property = timon::compile("F plain", {.alphabet = alphabet}).value();
  std::vector<timon::NamedProperty> properties;
  for (const std::string& name : names) properties.push_back({name, property});
  const timon::Header header = timon::to_header(properties, "odd").value();

  std::string use = "#include <csignal>\n#include <cstdio>\n#include <string_view>\n";
  use += "#include \"odd.hpp\"\n";
  for (std::size_t k = 0; k < names.size(); ++k) {
    for (std::size_t at = 0; at < names[k].size(); ++at) {
      use += "static_assert(" + header.types[k].name + "::requirement_name[" + std::to_string(at) +
             "] == static_cast<char>(" + std::to_string(names[k][at]) + "));\n";
    }
    use += "static_assert(sizeof(timon::Monitor<" + header.types[k].name +
           ">) == " + std::to_string(header.types[k].cost.ram_bytes) + ");\n";
  }
  const support::Workspace workspace;
  workspace.write("odd.hpp", header.text);
  workspace.write("use.cpp", use);
  const support::Run run = workspace.run(check_syntax);
  CHECK(run.err.empty());
  CHECK(run.status == 0);
  CHECK_FALSE(contains(header.text, "detail"));
}

TEST_CASE("a name that the user chose is refused rather than changed") {
  const timon::Property property = timon::compile("F a").value();
  for (const char* name : {"", "my-monitor", "int", "errno", "tables", "9a", "_a", "a__b"}) {
    CAPTURE(name);
    CHECK(timon::to_header(property, name).error().code == timon::Errc::bad_input);
  }
  CHECK(timon::to_header(property, "M")->types[0].name == "M");
}

TEST_CASE("timon gen states the cost, and a refusal leaves the old header") {
  const support::Workspace workspace;
  const std::string gen = "timon gen --name m --output m.hpp --formula 'G(p -> F[300ms,1s] s)' ";
  const support::Run spaced = workspace.run(gen + "--min-gap 100ms --resolution 1ms --json");
  CHECK(contains(spaced.out, "{\"tick\": \"1ms\", \"monitors\": [{\"type\": \"m\", "));
  CHECK(contains(spaced.out, "\"basis\": \"min-gap\", \"engine\": \"automaton\", "));
  const std::string header = workspace.read("m.hpp");
  CHECK(contains(header, "table format 1"));

  const support::Run unbounded = workspace.run(gen);
  CHECK(unbounded.status == 3);
  CHECK(contains(unbounded.err, "--min-gap"));
  CHECK(workspace.run(gen + "--min-gap 100").status == 2);
  CHECK(workspace.run(gen + "--capacity 0").status == 2);
  CHECK(workspace.read("m.hpp") == header);
  CHECK(contains(workspace.run(gen + "--capacity 9").out, "stamps count ticks of 1ns"));
  CHECK(workspace.run(gen + "--capacity 9").err.empty());
  CHECK(contains(workspace.run(gen + "--capacity 2 --min-gap 100ms --resolution 1ms").err,
                 "--capacity has no effect"));
}

TEST_CASE("each requirement gets the cheaper engine, and a capacity only if it has no bound") {
  const auto cost_of = [](const char* formula, const timon::Capacity& capacity) {
    return timon::to_header(timon::compile(formula).value(), "m", capacity).value().types[0].cost;
  };
  using enum timon::StaticEngine;
  const char* const narrow = "G (a -> F[100,100] b)";
  CHECK(cost_of("G (a -> F[3,5] b)", {.period = 1}).engine == counters);
  CHECK(cost_of(narrow, {.min_gap = 1}).engine == direct);
  CHECK(cost_of(narrow, {.states = 4, .min_gap = 1}).basis == timon::Basis::min_gap);
  CHECK(cost_of("G (a -> F[5,5] b)", {.states = 4}).basis == timon::Basis::chosen);
  CHECK(cost_of("G (a -> F[0,30] b)", {.states = 9, .min_gap = 1}).states == 1);
  // Only automata see at once that these two conflict.
  const timon::Cost conflict = cost_of("G (a -> F[0,10] b) && G (a -> G[0,20] !b)", {.period = 1});
  CHECK((conflict.engine == automaton && conflict.guarantee == timon::Guarantee::earliest));
  CHECK(cost_of("G (a -> F[90,90] b) && G (a -> G[0,200] !b)", {.period = 1}).guarantee ==
        timon::Guarantee::informative);
}

TEST_CASE("timon gen warns of doubles and dear steps, and refuses what it cannot honour") {
  const support::Workspace workspace;
  const auto gen = [&](const std::string& spec, const std::string& options = "") {
    workspace.write("s.spec", spec);
    return workspace.run("timon gen --spec s.spec --name m --output m.hpp " + options);
  };
  const support::Run warned = gen(
      "signal n, unused: int8\nr: G (x > 1 && n * 0.1 < 3)\nq: G a\nlate: G (a -> F[100,100] b)\n",
      "--min-gap 1");
  CHECK(warned.status == 0);
  for (const char* part : {"'signal x: int32'", "'unused' is declared", "'n * 0.1' needs floating",
                           "late: its worst step", "--period"})
    CHECK(contains(warned.err, part));
  CHECK(contains(gen("r: G (m == \"on\" -> m > 1)").err, "no struct of inputs"));
  CHECK(contains(gen("signal m: int8\nr: G m == \"on\"").err, "declared as int8"));
  CHECK(gen("signal a, b: bool\nr: G a == b").err.empty());
  const support::Run texts = gen("signal a, b: text\nr: G a == b");
  CHECK((texts.status == 2 && contains(texts.err, "compares text only with constants")));
  CHECK(gen("r: G m == \"" + std::string(4000, 'x') + "\"").status == 0);
  CHECK(gen("r: G contains(m, \"" + std::string(4001, 'x') + "\")").status == 3);
  CHECK(contains(gen("r: G m == \"a\0b\""s).err, "zero byte"));
  CHECK(contains(gen("signal m: int\nr: G m").err, "int8 to int64"));
  CHECK(contains(gen("signal m, m: bool\nr: G m").err, "twice"));
  CHECK(contains(gen("r: G m\nsignal m: bool").err, "before the first"));
  CHECK(gen("r: G (a ||\n signal U b)").status == 0);
  CHECK(contains(gen("semantics held\nr: G m").err, "--semantics events"));
  CHECK(gen("r: G m", "--period 0").status == 2);
  CHECK(gen("r: G m", "--period 1 --uncertain").status == 2);
  CHECK(contains(gen("r: G (m -> F[0,1] n)", "--period 0.01").out, "ticks of 0.01"));

  CHECK(contains(gen("signal x: uint32\nr: G x * x > 1").err, "overflow 64"));
  CHECK(contains(gen("r: G m", "--period 3s --c").err, "coarser --resolution"));

  workspace.write("m.h", "int mine;");
  CHECK(contains(gen("r: G m", "--c").err, "which timon did not write"));
  CHECK(workspace.read("m.h") == "int mine;");
}

TEST_CASE("the names of inputs do not depend on the order of the spec") {
  const auto inputs_of = [](const char* first, const char* second) {
    const std::vector<timon::NamedProperty> properties{{"Spec", timon::compile(first).value()},
                                                       {"b", timon::compile(second).value()}};
    const timon::Header header = timon::to_header(properties, "m").value();
    CHECK(header.spec->name == "m::Spec_");
    const std::size_t start = header.text.find("struct Inputs");
    return header.text.substr(start, header.text.find("};\n\n", start) - start);
  };
  const std::string inputs = inputs_of("G (\"x y\" > 1 && x_y)", "F \"x-y\"");
  CHECK(inputs == inputs_of("F \"x-y\"", "G (x_y && \"x y\" > 1)"));
  CHECK(contains(inputs, "bool x_y{};"));
}

TEST_CASE("the interface for C takes letters, and keeps deadlines without a period") {
  const support::Workspace workspace;
  workspace.write("use.cpp", R"(
    #include "g.cpp"
    static g_monitor monitor;
    int main() {
      const g_inputs request = {g_event_request};
      uint32_t reading = 0;
      if (g_step(&monitor, &request, 0xFFFFFFF0).any || !g_deadline(&monitor, &reading)) return 1;
      if (reading != 14 || g_advance(&monitor, 14).any) return 2;
      if (!g_has_failed(g_advance(&monitor, 15), g_req_step)) return 3;
      return g_standing_of(&monitor, g_req_step).triggered_at == 0xFFFFFFF0 ? 0 : 4;
    })");
  workspace.write("g.spec", "step: G (request -> F[0,30] reply)\n");
  const support::Run run = workspace.run(
      "timon gen --spec g.spec --events request,reply --name g --c --output g.hpp >log && "
      "'" TIMON_CXX "' -xc -std=c99 -pedantic -Wall -Werror -fsyntax-only g.h && '" TIMON_CXX
      "' -std=c++20 -Wall -Wextra -Werror -I \"$SOURCE/include\" use.cpp && ./a.out");
  CHECK(run.err.empty());
  CHECK(run.status == 0);
}

TEST_CASE("a requirement can have more propositions than an event holds") {
  const support::Workspace workspace;
  std::string all = "a0";
  for (int k = 1; k < 130; ++k) all += " || a" + std::to_string(k);
  workspace.write("w.spec", "wide: G (" + all + " -> F[2,2] b)\n");
  workspace.write("use.cpp", R"(
    #include <array>
    #include "w.hpp"
    int main() {
      timon::Monitor<w::wide> single;
      timon::SpecMonitor<w::Spec> whole;
      if (single.observe(std::array<std::uint64_t, 2>{}, 0) != timon::Errc::foreign_event) return 1;
      for (int now = 0; now < 5; ++now) {
        const std::uint64_t further = now < 2 ? 2 : now == 2 ? 4 : 0;
        const bool failed = single.observe(std::array<std::uint64_t, 3>{0, 0, further}, now) == timon::Verdict::violated;
        if (failed != (now == 4) || whole.step({.a129 = now < 2, .b = now == 2}, now).none() == failed) return 2;
      }
    })");
  const support::Run run =
      workspace.run("timon gen --spec w.spec --period 1 --name w --output w.hpp >log && '" TIMON_CXX
                    "' -std=c++20 -Wall -Wextra -Werror -I \"$SOURCE/include\" use.cpp && ./a.out");
  CHECK(run.err.empty());
  CHECK(run.status == 0);
}

TEST_CASE("timon_add_monitor follows the spec and the formula") {
  const support::Workspace workspace;
  const auto build_and_run = [&](const std::string& spec_bound, const std::string& formula_bound) {
    workspace.write("rules.spec", "reply: G(a -> F[0," + spec_bound + "] b)\n");
    return workspace.run(
        "'" TIMON_CMAKE "' -B build -DCMAKE_CXX_COMPILER='" TIMON_CXX "' -DBOUND=" + formula_bound +
        " >log && '" TIMON_CMAKE "' --build build >log && build/app");
  };
  workspace.write("CMakeLists.txt", R"cmake(
    cmake_minimum_required(VERSION 3.21)
    project(app CXX)
    add_subdirectory($ENV{SOURCE} timon)
    add_executable(app app.cpp)
    timon_add_monitor(app NAME rules SPEC rules.spec)
    timon_add_monitor(app NAME single FORMULA "G(\"a;$b\" -> F[0,${BOUND}) b)")
    timon_add_monitor(app NAME model POS positive $ENV{SOURCE}/examples/models/response.xml)
    timon_add_monitor(app NAME TIMEOUT
                      OPTIONS --assume "G (a -> G[0,50) !b) # ]=]\n && G(0,9] !\"c;$(d)\\\\\"" ""
                              --time-unit $<IF:1,ms,h> --resolution 1ms --capacity 7
                      FORMULA "G (a -> F[0,70) b)")
  )cmake");
  workspace.write("app.cpp", R"(
    #include <string_view>
    #include "TIMEOUT.hpp"
    #include "model.hpp"
    #include "rules.hpp"
    #include "single.hpp"
    static_assert(TIMEOUT::capacity < 7 && TIMEOUT::tables.has_assumption);
    static_assert(TIMEOUT::tables.largest_constant == 70);
    static_assert(std::string_view{TIMEOUT::event_names[2]} == "c;$(d)\\");
    int main() {
      return model::tables.largest_constant + rules::reply::tables.largest_constant +
             single::tables.largest_constant;
    })");
  const support::Run first = build_and_run("1", "10");
  CHECK(first.status == 41);
  CHECK(first.err == "warning: --capacity has no effect, as a bound on the room is proved\n");
  // Only the headers whose source changed are written again, so the warning does not come twice.
  const support::Run second = build_and_run("2", "20");
  CHECK(second.status == 52);
  CHECK(second.err.empty());
}

}  // namespace header_test
