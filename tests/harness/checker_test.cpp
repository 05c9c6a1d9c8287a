#include <chrono>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"
#include "timon/harness/catch2.hpp"
#include "timon/monitor/suite.hpp"

namespace checker_test {

using namespace std::chrono_literals;
using support::Has;
using timon::Checker;
using timon::Errc;
using timon::catch2::Holds;

enum class Gear : std::uint8_t { park, drive };

TEST_CASE(
    "a checker reads variables and callables of every kind, and speaks in the time of the run") {
  const support::Workspace here;
  here.write("s.spec",
             "limit: G (speed > 120 && gear == \"drive\" && !brake -> F[0,5s] speed <= "
             "100)\nwords: G (contains(state, \"k\") -> level == 3 && mode == \"on\")\n");
  float speed = 131.5F;
  Gear gear = Gear::drive;
  bool brake = false;
  const std::string state = "ok";
  std::vector<std::string> heard;
  Checker checker{(here.folder() / "s.spec").string(),
                  {.on_violation = [&](std::string_view text) { heard.emplace_back(text); }}};
  checker.bind("speed", speed)
      .bind("gear", gear, {"park", "drive"})
      .bind("brake", brake)
      .bind("state", state);
  checker.bind("level", [] { return 3U; }).bind("mode", [] { return std::string{"on"}; });
  CHECK(checker.sample(2040ms) == timon::Verdict::inconclusive);
  CHECK(checker.deadline() == 7'040'000'000);
  CHECK_THAT(checker, Holds());
  speed = 118;
  checker.sample(7040ms);
  checker.advance(8s);
  CHECK_THAT(checker, !Holds());
  REQUIRE(heard.size() == 1);
  CHECK_THAT(heard[0], Has("limit violated at 7.04 s: ") &&
                           Has("speed was 131.5 at 2.04 s, and still 118 at 7.04 s") &&
                           !Has("line"));
  CHECK(Catch::Detail::stringify(checker) == heard[0] + "\nwords: triggered 2 times\n");
}

TEST_CASE("a slip in a binding is an error at once, and the checker can no longer pass") {
  const auto fault = [](auto bind) {
    Checker checker = Checker::of_text("r: G (flag -> speed < 3 && mode == \"run\")");
    bind(checker);
    const std::string message = checker.error().message;
    CHECK_FALSE(checker.sample(0).ok());
    CHECK_FALSE(checker.holds());
    return message.empty() ? "later: " + checker.summary() : message;
  };
  const double real = 0;
  const std::string text;
  const Gear gear{};
  CHECK(fault([&](Checker& c) { c.bind("sped", real); }) ==
        "'sped' is no name of the spec; the nearest is 'speed'");
  CHECK_THAT(fault([&](Checker& c) { c.bind("speed", real).bind("speed", real); }), Has("twice"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("flag", real); }), Has("true or false"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("speed", text); }), Has("is a number"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("mode", gear); }), Has("labels"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("mode", gear, {"park", "Run"}); }),
             Has("\"run\", which is none"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("speed", timon::raised); }), Has("needs a value"));
  CHECK_THAT(fault([&](Checker& c) { c.raise("flag"); }), Has("timon::raised"));
  CHECK_THAT(fault([&](Checker& c) { c.allow_untriggered("R"); }), Has("the nearest is 'r'"));
  CHECK_THAT(fault([&](Checker& c) { c.bind("speed", real); }),
             Has("later: error: the spec uses") && Has("'flag'") && Has("'mode'"));
  CHECK_THAT(Checker{"no/such.spec"}.bind("a", real).summary(), Has("no/such.spec: cannot open"));
  CHECK_THAT(Checker::of_text("r: G (").summary(), Has("<spec>:1"));
}

TEST_CASE("a sample that is refused is remembered, and changes nothing else") {
  double x = 0;
  Checker checker = Checker::of_text("r: G[0,9ms] x < 3");
  checker.bind("x", x).sample(1ms);
  x = std::numeric_limits<double>::quiet_NaN();
  CHECK(checker.sample(5ms) == Errc::bad_value);
  x = 1;
  CHECK(checker.sample(2ms) == timon::Verdict::inconclusive);
  CHECK(checker.sample(1ms) == Errc::time_backwards);
  CHECK_THAT(checker.summary(), Has("error: at 5 ms: the value 'nan' of 'x' is no number"));
  CHECK_FALSE(checker.holds());
}

TEST_CASE("what was not tested does not hold, unless that is allowed") {
  Checker checker = Checker::of_text("reply: G (request -> F[0,30] reply)");
  checker.bind("request", timon::raised).bind("reply", timon::raised);
  CHECK_THAT(checker.summary(), Has("no sample"));
  checker.sample(0);
  CHECK_FALSE(checker.holds());
  CHECK(checker.allow_untriggered("reply").holds());
  CHECK_FALSE(checker.raise("request").holds());
  checker.sample(10);
  checker.sample(20);
  checker.raise("reply").sample(38);
  CHECK(checker.summary() == "reply: triggered once; the closest reply had 2 to spare\n");
}

TEST_CASE("the last sample of held values counts") {
  bool ok = true;
  Checker checker = Checker::of_text("semantics held\nr: G ok");
  checker.bind("ok", ok).sample(1us);
  ok = false;
  CHECK(checker.sample(2us) == timon::Verdict::inconclusive);
  CHECK_FALSE(checker.holds());
  CHECK_THAT(checker.summary(), Has("r violated at 2 us"));
}

TEST_CASE("an instant is taken only where its unit is certain") {
  const auto first = [](const char* bound, const timon::CheckerOptions& options, auto instant) {
    Checker checker = Checker::of_text(std::string{"r: F[0,"} + bound + "] a", options);
    checker.bind("a", timon::raised).sample(instant);
    return checker.error().code == Errc::none ? std::to_string(*checker.deadline())
                                              : checker.summary();
  };
  CHECK(first("5ms", {}, 1us) == "5001000");
  CHECK(first("5ps", {}, 1ns) == "1005");
  CHECK(first("5ms", {.ticks_per_second = 1000}, 7) == "12");
  CHECK(first("5", {}, 7) == "12");
  CHECK(first("0.5", {.time_unit = "us"}, 1ns) == "501");
  CHECK_THAT(first("5ms", {}, 7), Has("a bare integer is no time"));
  CHECK_THAT(first("5", {}, 1ms), Has("a duration is no time"));
  CHECK_THAT(first("5ms", {.ticks_per_second = 1000}, 1us), Has("a time is refused"));
  for (const double seconds : {-1.0, 1e300, std::numeric_limits<double>::quiet_NaN()})
    CHECK_THAT(first("5ms", {}, timon::round_seconds(seconds, 1ms)), Has("error"));
}

TEST_CASE("accumulated steps give no false alarm") {
  bool request = false;
  bool reply = false;
  Checker checker = Checker::of_text("r: G (request -> F[30ms,30ms] reply)");
  checker.bind("request", request).bind("reply", reply);
  double t = 0;
  for (int step = 0; step < 500'000; ++step, t += 0.001) {
    request = step % 100 == 0;
    reply = step % 100 == 30;
    checker.sample(timon::round_seconds(t, 1ms));
  }
  CHECK(checker.summary() == "r: triggered 5000 times; the closest reply had 0 s to spare\n");
}

TEST_CASE("a deadline counts as the stamps do, also where a bound has decimals") {
  bool a = true;
  bool b = false;
  auto checker = Checker::of_text("r: G (a -> F[0,2.5] b)");
  checker.bind("a", a);
  checker.bind("b", b);
  checker.sample(10);
  REQUIRE(checker.deadline() == 12);
  checker.advance(12);
  CHECK(checker.holds());
  checker.advance(13);
  CHECK_FALSE(checker.holds());
}

}  // namespace checker_test
