#include <random>
#include <regex>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/seeds.hpp"
#include "support/workspace.hpp"

namespace resume_test {

using support::contains;
using support::Run;

const std::string response = "timon check --formula 'G (a -> F[0,30] b)' ";

std::string without(const std::string& text, const char* pattern) {
  return std::regex_replace(text, std::regex{pattern}, "");
}

/// What a run says before its summary.
std::string findings(const std::string& out) {
  return without(
      out, "(Verdict:|.* still open:|.*: latencies|.*: guarantee|.*: (never )?triggered).*\n");
}

void compare(const std::string& command, const std::vector<std::string>& pieces) {
  const support::Workspace folder;
  folder.write("s.spec", "reply: G (a -> F[0,30] b)\nquiet: G (c -> G[1,9] !b)\nnever: false\n");
  std::string trace;
  std::string said;
  Run last;
  for (const std::string& piece : pieces) {
    said += findings(last.out);
    folder.write("piece", piece);
    last = folder.run(command + (last.status < 0 ? "" : " --resume s") + " --save s piece");
    trace += piece;
  }
  folder.write("whole", trace);
  const Run whole = folder.run(command + " whole");
  CAPTURE(command, trace, last.err);
  const char* const lines = R"( \((from )?line \d+\))";
  CHECK(whole.status < 2);
  CHECK(last.status == whole.status);
  CHECK(without(said + last.out, lines) == without(whole.out, lines));
}

/// Some pauses are so long that the timeline shortens them and moves.
std::vector<std::string> random_pieces(std::mt19937_64& random, bool with_pauses) {
  std::vector<std::string> pieces(1);
  std::uint64_t now = 1'700'000'000'000'000'000;
  for (int k = 0; k < 120; ++k) {
    now += with_pauses && random() % 3 == 0 ? 1'000'000'000'000 : random() % 12;
    const std::string stamp = std::to_string(now);
    pieces.back() +=
        "@" + (random() % 5 == 0 ? "[" + stamp + "," + std::to_string(now + 3) + "]" : stamp) +
        " " + "abbc"[random() % 4] + "\n";
    while (random() % 20 == 0) pieces.emplace_back();
  }
  return pieces;
}

TEST_CASE("a log in pieces gives the verdicts of the whole") {
  for (const std::uint64_t seed : support::seeds(3)) {
    std::mt19937_64 random{seed};
    compare(response + "--keep-going", random_pieces(random, true));
    compare(response + "--keep-going --uncertainty 1", random_pieces(random, true));
    compare(response + "--keep-going --engine direct", random_pieces(random, true));
    compare("timon check --formula 'G (a -> F[30,30] b || O[5,5] c)' --keep-going",
            random_pieces(random, true));
    compare(response + "--latency 1,4 --jitter 1", random_pieces(random, false));
  }
  compare("timon check --spec s.spec --keep-going",
          {"", "@1 a\n@2 c\n", "@5 b\n@6 a\n", "", "@50\n"});
  compare(
      "timon check --formula 'G (a -> F[0,30s] b)'",
      {"@2026-03-01T12:00:00.5+02:00 a\n", "@2026-03-01T11:00:00Z b\n", "@2027-01-01T00:00Z\n"});
  // Only the first piece makes the resolution coarser.
  compare(response, {"@[0,900000000000] b\n", "@900000000001 a\n", "@900000000100\n"});
}

TEST_CASE("a resumed run refuses what does not fit, and leaves the file alone") {
  const support::Workspace folder;
  folder.write("first", "@10 a\n");
  folder.write("second", "@20 b\n");
  folder.write("dates", "@2026-03-01T12:00:00Z b\n");
  folder.write("early", "@12 b\n@5 b\n");
  const std::string command = response + "--time-unit s ";
  REQUIRE(folder.run(command + "--save s first").status == 0);
  const std::string saved = folder.read("s");
  folder.write("cut", saved.substr(0, saved.size() - 1));

  const auto refuses = [&](const std::string& line, std::string_view words) {
    const Run run = folder.run(line + " --save s");
    CAPTURE(line, run.err);
    CHECK((run.status == 2 && run.out.empty() && contains(run.err, words)));
    CHECK(folder.read("s") == saved);
  };
  refuses("timon check --formula 'G (a -> F[0,31] b)' --time-unit s --resume s second",
          "another property");
  refuses(command + "--resume s --keep-going second", "other options");
  refuses(command + "--resume s --latency 0,1 second", "other options");
  refuses(command + "--resume s --resolution 1 second", "other options");
  refuses(command + "--resume s --uncertainty 1 second", "--uncertainty");
  refuses(command + "--resume s dates", "a bare number");
  refuses(command + "--resume s early", "lies before");
  refuses(command + "--resume cut second", "damaged");
  refuses(command + "--resume first second", "not a timon checkpoint");
  refuses(command + "--missing hold second", "--missing hold");
  refuses(command + "--by id second", "--by");
  CHECK(folder.run(command + "--resume s --junit no/folder --save s second").status == 2);
  CHECK(folder.read("s") == saved);
}

TEST_CASE("a piece that steps back gets advice that fits pieces") {
  const support::Workspace folder;
  const auto complaint = [&](const std::string& first, const std::string& second) {
    const std::string command = response + "--time-unit s ";
    CHECK(folder.run("echo @" + first + " b | " + command + "--save s").status == 0);
    return folder.run("echo @" + second + " b | " + command + "--resume s").err;
  };
  CHECK(contains(complaint("23:59:58", "00:00:01"), "past midnight"));
  const std::string plain = complaint("9", "3");
  CHECK((contains(plain, "lies before") && !contains(plain, "--reorder")));
}

// check.saved is from this command on `@2026-03-01T12:00:00Z stop`, `...:05Z move`, `...:40Z
// request` and `[...:41Z,...:43Z] stop`.
TEST_CASE("a file that version 1 saved is resumed") {
  const Run run = support::Workspace{}.run(
      "cd $SOURCE/tests/release/v1 && "
      "timon check --spec check.spec --keep-going --resume check.saved check.trace");
  CHECK(run.status == 1);
  CHECK(contains(run.out, "calm violated at 2026-03-01T12:00:45Z: stop at ["));
  CHECK(contains(run.out,
                 "reply_in_time violated at 2026-03-01T12:01:10Z: request at "
                 "2026-03-01T12:00:40Z needed reply"));
  CHECK(contains(run.out, "after 6 inputs; requirements: 2 violated; 3 violations"));
}

// v1-pending/check.saved is from this command on `p` at 0, 8, 25 and 31, and `s` at 35.
TEST_CASE("a file that version 1 saved with windows pending keeps its deadline") {
  const support::Workspace folder;
  const std::string command =
      "timon check --formula 'G (p -> F[30,50] s)' "
      "--resume $SOURCE/tests/release/v1-pending/check.saved ";
  CHECK(folder.run("echo @58 | " + command + "-").status == 0);
  const Run late = folder.run("echo @59 | " + command + "-");
  CHECK(late.status == 1);
  CHECK(contains(late.out, "violated at 58"));
}

}  // namespace resume_test
