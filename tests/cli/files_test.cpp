#include <filesystem>
#include <regex>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/workspace.hpp"

// What the programs do with their arguments, files and descriptors.
namespace files_test {

using support::contains;
using support::Run;

const std::string check = "timon check --formula 'G (a -> F[0,30] b)' ";
const std::string trace = "@0 a\n@70 b\n";
const std::string monitaal =
    "timon-monitaal -p positive $SOURCE/examples/models/phi_ab.xml "
    "-n negative $SOURCE/examples/models/phi_ab.xml ";

/// The long options that the help of `command` lists.
std::vector<std::string> options_of(const std::string& command) {
  const std::string help = support::Workspace{}.run(command + " --help").out;
  const std::regex option{R"(\n +(-\w,)?(--[a-z-]+))"};
  std::vector<std::string> found;
  for (std::sregex_iterator at{help.begin(), help.end(), option}, end; at != end; ++at)
    found.push_back((*at)[2]);
  return found;
}

TEST_CASE("the help lists every option that the program declares") {
  std::string listed;
  for (const std::string command : {"check", "lint", "gen", "export"}) {
    for (const std::string& option : options_of("timon " + command)) listed += '"' + option + '"';
    CHECK(contains(support::Workspace{}.run("timon " + command + " --help").out,
                   "Examples:\n  timon " + command));
  }
  const std::string source = support::read_text(TIMON_SOURCE_DIR "/examples/cli/main.cpp");
  const std::regex declared{R"("--[a-z-]+")"};
  for (std::sregex_iterator at{source.begin(), source.end(), declared}, end; at != end; ++at) {
    CAPTURE(at->str());
    CHECK((contains(listed, at->str()) || at->str() == "\"--version\""));
  }
}

TEST_CASE("no option takes the next word for an empty value") {
  const support::Workspace here;
  here.write("t", trace);
  for (const std::string command :
       {"timon check", "timon lint", "timon gen", "timon dot", "timon export", "timon-monitaal"}) {
    const auto options = options_of(command);
    REQUIRE(options.size() > 10);
    for (const std::string& option : options) {
      const Run run = here.run(command + " " + option + "= t");
      CAPTURE(command, option, run.err);
      CHECK((run.status == 2 && contains(run.err, "'" + option + "' is empty")));
    }
  }
  CHECK(contains(here.run(check + "--events=, t").err, "'--events' is empty"));
  CHECK(contains(here.run(check + "--hidden , t").err, "'--hidden' is empty"));
  CHECK(here.read("t") == trace);
}

TEST_CASE("an output is never an input or another output, by whatever name") {
  const support::Workspace here;
  here.write("t", trace);
  here.write("f", "F a");
  REQUIRE(here.run("ln t hard && ln -s t soft && ln -s new dangling && ln -s . dir && " + check +
                   "--save s")
              .status == 0);
  const std::string saved = here.read("s");
  for (const std::string& line :
       std::initializer_list<std::string>{check + "t --junit hard",
                                          check + "t --junit soft",
                                          check + "soft --save dir/t",
                                          check + "--report t <t",
                                          check + "--report /dev/stdin <t",
                                          check + "/dev/stdin --junit t <t",
                                          check + "t >>t",
                                          check + "<t >>hard",
                                          check + "t --junit /dev/fd/3 3>>t",
                                          check + "t --resume s --junit s",
                                          check + "t --resume s >>s",
                                          check + "t --report new --junit ./new",
                                          check + "t --report new --save dangling",
                                          check + "t --report dir/new --junit new",
                                          check + "t --junit f >>f",
                                          check + "t --junit /dev/fd/3 --report f 3>>f",
                                          "echo @1 a | " + check + "--junit /dev/stdin",
                                          "timon gen --formula-file - --name n --output f <f",
                                          "timon dot --formula-file f >>f",
                                          monitaal + "-i t >>t"}) {
    const Run run = here.run(line);
    CAPTURE(line, run.err);
    CHECK((run.status == 2 && contains(run.err, "the same file")));
  }
  CHECK(here.read("t") + here.read("f") + here.read("s") == trace + "F a" + saved);
  CHECK_FALSE(std::filesystem::exists(here.folder() / "new"));
  CHECK(here.run(check + "t --report /dev/null --junit /dev/null").status == 1);
  CHECK(here.run(check + "t --report - --junit /dev/stdout").status == 1);
}

TEST_CASE("an output that names a descriptor is written where that stands") {
  const support::Workspace here;
  here.write("t", trace);
  REQUIRE(here.run("ln -s /dev/stdout link").status == 0);
  for (const std::string output :
       {"/dev/stdout >>log", "link >>log", "- >>log", "/dev/stderr 2>>log", "/dev/fd/3 3>>log"}) {
    here.write("log", "earlier\n");
    CAPTURE(output);
    CHECK(here.run(check + "t --junit " + output).status == 1);
    CHECK(here.read("log").starts_with("earlier\n"));
    CHECK(contains(here.read("log"), "</testsuite>"));
  }
}

TEST_CASE("a replaced file keeps its mode and the links to it") {
  const support::Workspace here;
  here.write("t", trace);
  here.write("old", "");
  REQUIRE(here.run("chmod 750 old && mkdir sub && ln -s ../old sub/link && ln -s new sub/next && "
                   "ln -s sub/next dangling")
              .status == 0);
  CHECK(here.run(check + "t --junit sub/link --report dangling").status == 1);
  CHECK(here.run("test -L sub/link && test -L dangling && stat -c %a old").out == "750\n");
  CHECK(contains(here.read("old"), "</testsuite>"));
  CHECK(contains(here.read("sub/new"), "<h1"));
  CHECK(here.run("ln -s loop loop; " + check + "t --junit loop; echo $?; test -L loop && echo kept")
            .out.ends_with("2\nkept\n"));
}

TEST_CASE("an output that cannot be written is refused before the trace is read") {
  const support::Workspace here;
  here.write("t", "@0 a\n@70 b\n@oops\n");
  here.write("file", "");
  for (const std::string option : {"--junit", "--report", "--values", "--save"}) {
    for (const std::string path : {"no/folder", "file/below", ".", "/dev/fd/7", "new/"}) {
      CAPTURE(option, path);
      const Run run = here.run(check + "t " + option + " " + path);
      CHECK((run.status == 2 && run.out.empty() && contains(run.err, path + ": cannot write")));
    }
  }
  CHECK(here.run("ls -A").out == ".err\n.out\nfile\nt\n");
}

TEST_CASE("a run that is killed leaves no file, and the next removes an abandoned draft") {
  const support::Workspace here;
  here.write("t", trace);
  here.write("v.csv", "old");
  // The finding shows that the files are open.
  const Run killed =
      here.run("mkfifo in said; " + check +
               "--keep-going --values v.csv --junit j.xml <in >said & exec 3>in 4<said; cat t >&3; "
               "read -r line <&4; kill -9 $!; wait $!; rm in said; ls -A");
  CHECK(killed.out == ".err\n.out\nt\nv.csv\n");
  CHECK(here.read("v.csv") == "old");

  here.write(".v.csv.timon-draft", "half");
  here.write("v.csv.part1", "not ours");
  CHECK(here.run(check + "t --values v.csv >/dev/null; ls -A").out ==
        ".err\n.out\nt\nv.csv\nv.csv.part1\n");
}

TEST_CASE("a number with leading zeros is decimal") {
  const support::Workspace here;
  const auto header = [&](const std::string& options) {
    return here.run("timon gen --formula 'G (a -> F[0,30] b)' --uncertain --name n " + options).out;
  };
  for (const std::string ten : {"10", "010", "+0010", "0xA"}) {
    CHECK(contains(header("--capacity " + ten), " capacity = 10;"));
    CHECK(contains(header("--zone-capacity=" + ten), "zone_capacity = 10;"));
  }
  const std::string large = "timon dot --formula 'G (a -> F[9,10] (b && F[8,10] (c U[4,5] d)))' ";
  CHECK(contains(here.run(large + "--max-work 010").err,
                 "10 million steps; raise it with --max-work"));
  CHECK(contains(here.run(large + "--max-memory 010").err, "10 MB; raise it with --max-memory"));
  CHECK(here.run(check + "--max-states 016").status == 0);
  here.write("k.csv",
             "time,id,event\n0,1,a\n0,2,a\n0,3,a\n0,4,a\n0,5,a\n0,6,a\n0,7,a\n0,8,a\n0,9,a\n");
  CHECK(here.run(check + "k.csv --by id --max-instances 010").status == 0);
}

/// Runs `command` with non-blocking pipes. Its input is written only once it has printed
/// something, and its output is read a byte at a time, so that it finds both pipes not ready.
Run run_non_blocking(const std::string& command, const std::string& first,
                     const std::string& rest) {
  const support::Workspace here;
  here.write("first", first);
  here.write("rest", rest);
  here.write("driver.py", R"(
import os, subprocess, sys, threading
source, feed = os.pipe()
drain, sink = os.pipe()
os.set_blocking(source, False)
os.set_blocking(sink, False)
os.write(feed, open("first", "rb").read())
child = subprocess.Popen(sys.argv[1:], stdin=source, stdout=sink)
os.close(source)
os.close(sink)
out = bytearray(os.read(drain, 1))
def write_rest() -> None:
    with open(feed, "wb") as pipe:
        pipe.write(open("rest", "rb").read())
threading.Thread(target=write_rest).start()
while byte := os.read(drain, 1):
    out += byte
sys.stdout.buffer.write(out)
sys.exit(child.wait())
)");
  return here.run("python3 driver.py " + command);
}

TEST_CASE("non-blocking input and output are waited for") {
  std::string late;
  for (int k = 1; k < 3000; ++k) late += "@" + std::to_string(100 * k) + " a\n";
  const Run run = run_non_blocking(check + "--keep-going", "@0 a\n@50\n", late);
  CHECK(run.err.empty());
  CHECK(run.out.ends_with("after 3001 inputs; 2999 violations\n"));
  CHECK(run_non_blocking(monitaal, "", "@0 a\n@4 a\n@20 b\n")
            .out.ends_with("NEGATIVE\nMonitored 3 events\n"));
}

}  // namespace files_test
