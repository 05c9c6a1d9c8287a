#pragma once

#include <fstream>
#include <string>
#include <systemc>
#include <timon/harness/systemc.hpp>

namespace release_v1_1 {

static_assert(timon::systemc::Readable<sc_core::sc_signal<int>> &&
              timon::systemc::Readable<sc_core::sc_in<bool>> && !timon::systemc::Readable<int>);

/// A fault from 12 to 14 ns, which a module that samples each change sees, and one with a clock
/// misses. Simulate it for at least 30 ns, at a resolution of 1 ns or finer.
class Bench : public sc_core::sc_module {
 public:
  /// Its reports of the type `timon` and the severity `SC_ERROR`.
  static constexpr int errors = 1;

  SC_HAS_PROCESS(Bench);
  explicit Bench(const sc_core::sc_module_name& name) : sc_module{name} {
    at_changes_.bind("mode", mode_, {"run", "fault"});
    at_edges_.bind("mode", mode_, {"run", "fault"});
    SC_METHOD(step);
  }

  bool has_passed() {
    return !at_changes_.checker().holds() &&
           at_changes_.checker().error().code == timon::Errc::none && at_edges_.checker().holds();
  }

 private:
  static std::string spec_file() {
    std::ofstream{"release_v1_1.spec"} << "sound: G[0,1s] mode != \"fault\"\n";
    return "release_v1_1.spec";
  }

  void step() {
    const sc_core::sc_time ns{1, sc_core::SC_NS};
    mode_ = sc_core::sc_time_stamp() == 12 * ns ? 1 : 0;
    next_trigger(2 * ns);
  }

  sc_core::sc_signal<int> mode_;
  sc_core::sc_clock clock_{"clock", 10, sc_core::SC_NS};
  timon::systemc::SpecModule at_changes_{"at_changes", spec_file()};
  timon::systemc::SpecModule at_edges_{"at_edges", spec_file(), clock_, timon::CheckerOptions{}};
};

}  // namespace release_v1_1
