// A `SpecModule` with a clock, ports, SystemC's own types and a coarse resolution.
#include <fstream>
#include <iostream>
#include <string>
#include <systemc>
#include <vector>

#include "../release/v1.1/with_systemc.hpp"
#include "timon/harness/systemc.hpp"

using namespace sc_core;

namespace {

struct Counter : sc_module {
  sc_in<bool> clock;
  sc_out<sc_dt::sc_uint<4>> count;
  timon::systemc::SpecModule rules;

  SC_HAS_PROCESS(Counter);
  Counter(const sc_module_name& name, const timon::CheckerOptions& options)
      : sc_module{name}, rules{"rules", "clocked.spec", clock, options} {
    rules.bind("count", count);
    SC_METHOD(step);
    sensitive << clock.pos();
    dont_initialize();
  }

  void step() { count = count.read() + 1; }
};

}  // namespace

int sc_main(int /*count*/, char** /*words*/) {
  std::ofstream{"clocked.spec"} << "small: G count < 3\nsoon: G (count == 1 -> F[0,15ns] count == "
                                   "3)\nrare: G (count == 9 -> F[0,5ns] count == 1)\n";
  sc_set_time_resolution(1, SC_NS);
  sc_report_handler::set_actions("timon", SC_DO_NOTHING | SC_CACHE_REPORT);
  std::vector<std::string> heard;
  const auto hear = [&](std::string_view text) {
    heard.push_back(sc_time_stamp().to_string() + " " +
                    std::string{text.substr(0, text.find(':'))});
  };
  sc_clock clock{"clock", 10, SC_NS};
  sc_signal<sc_dt::sc_uint<4>> count;
  Counter counter{"counter", {.on_violation = hear}};
  counter.clock(clock);
  counter.count(count);
  release_v1_1::Bench frozen{"frozen"};
  sc_start(60, SC_NS);

  // Each edge sees the count from before it: 0 at 0 ns, 1 at 10 ns, and so on.
  const std::vector<std::string> expected{"26 ns soon violated at 25 ns",
                                          "30 ns small violated at 30 ns"};
  for (const std::string& line : heard) std::cout << line << '\n';
  const bool is_untested =
      counter.rules.checker().summary().find("rare: never triggered") != std::string::npos;
  const bool is_reported =
      sc_report_handler::get_count("timon", SC_ERROR) == 2 + release_v1_1::Bench::errors;
  return heard == expected && is_reported && is_untested && frozen.has_passed() ? 0 : 1;
}
