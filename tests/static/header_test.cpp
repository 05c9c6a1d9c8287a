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
#include "timon/io/header.hpp"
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
  CHECK(contains(spaced.out, "\"basis\": \"min-gap\"}]}"));
  const std::string header = workspace.read("m.hpp");
  CHECK(contains(header, "table format 1"));

  const support::Run unbounded = workspace.run(gen);
  CHECK(unbounded.status == 3);
  CHECK(contains(unbounded.err, "--min-gap"));
  CHECK(workspace.run(gen + "--min-gap 100").status == 2);
  CHECK(workspace.run(gen + "--capacity 0").status == 2);
  CHECK(workspace.read("m.hpp") == header);
  CHECK(contains(workspace.run(gen + "--capacity 9").out, "stamps count ticks of 1ns"));
}

TEST_CASE("timon_add_monitor follows the spec and the formula") {
  const support::Workspace workspace;
  const auto build_and_run = [&](const std::string& spec_bound, const std::string& formula_bound) {
    workspace.write("rules.spec", "reply: G(a -> F[0," + spec_bound + "] b)\n");
    const support::Run run = workspace.run(
        "'" TIMON_CMAKE "' -B build -DCMAKE_CXX_COMPILER='" TIMON_CXX "' -DBOUND=" + formula_bound +
        " >log && '" TIMON_CMAKE "' --build build >log && build/app");
    CHECK(run.err.empty());
    return run.status;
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
    static_assert(TIMEOUT::capacity == 7 && TIMEOUT::tables.has_assumption);
    static_assert(TIMEOUT::tables.largest_constant == 70);
    static_assert(std::string_view{TIMEOUT::event_names[2]} == "c;$(d)\\");
    int main() {
      return model::tables.largest_constant + rules::reply::tables.largest_constant +
             single::tables.largest_constant;
    })");
  CHECK(build_and_run("1", "10") == 41);
  CHECK(build_and_run("2", "20") == 52);
}

}  // namespace header_test
