// With MISTAKE set to one of the two types, the compiler must give a single, readable error.

#include "timon/monitor/automaton_monitor.hpp"

struct no_model {};

struct no_clocks {
  static timon::Alphabet alphabet() { return timon::Alphabet::letters({"a"}); }
  static void edges() {}
};

static_assert(!timon::Monitorable<no_model> && !timon::Monitorable<no_clocks>);

int main() {
#ifdef MISTAKE
  timon::Monitor<MISTAKE> monitor{MISTAKE{}};
  monitor.observe("a", 1);
  monitor.observe(timon::Event{}, timon::between(2, 3));
  monitor.advance(4);
  return monitor.verdict() == timon::Verdict::violated ? 1 : 0;
#endif
}
