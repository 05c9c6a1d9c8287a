#include <cstdint>
#include <string>
#include <vector>

#include "can_checks.hpp"

namespace j1939_test {

using namespace timon;
using namespace timon::test;

const std::string protocol = "BA_ \"ProtocolType\" \"J1939\";\n";

std::string flagged(std::uint32_t id) { return std::to_string(id + 0x8000'0000U); }
std::string message(const std::string& name, std::uint32_t id) {
  return "BO_ " + flagged(id) + " " + name + ": 8 X\n";
}

/// Frames with the stamps 1, 2 and so on. One without data may lack its `#`.
Transcript read(const std::string& dbc, const std::vector<std::string>& names,
                const std::vector<std::string>& frames) {
  std::string log;
  int stamp = 0;
  for (const std::string& frame : frames)
    log += "(" + std::to_string(++stamp) + ") c " + frame + (frame.size() > 8 ? "\n" : "#\n");
  return read_all<CandumpReader>(log, with_dbc(dbc, names));
}

TEST_CASE("a message's own format, the default or the protocol says that it is J1939") {
  const std::string own = "BA_ \"VFrameFormat\" BO_ " + flagged(0x18FF10FE);
  const std::string usual = "BA_DEF_DEF_ \"VFrameFormat\" ";
  const std::string names = R"(BA_DEF_ BO_ "VFrameFormat" ENUM "J1939PG","a","b","ExtendedCAN";)";
  const auto other_source = [](const std::string& attributes) {
    return read(message("A", 0x18FF10FE) + attributes, {"A"}, {"0CFF1003"}).inputs;
  };
  for (const std::string& attributes : std::vector<std::string>{
           own + " 3;", own + " 0;" + names, usual + "\"J1939PG\";", usual + "3;", protocol,
           usual + "\"\";" + protocol, R"(BA_DEF_DEF_ "ProtocolType" "J1939";)"}) {
    CAPTURE(attributes);
    CHECK(other_source(attributes) == "1 A");
  }
  for (const std::string& attributes : std::vector<std::string>{
           "", own + " 3;" + names, own + " 1;" + usual + "\"J1939PG\";" + protocol,
           usual + "\"ExtendedCAN\";" + protocol}) {
    CAPTURE(attributes);
    CHECK(other_source(attributes) == "1 -");
  }
  CHECK(read("BO_ 256 A: 8 X\n" + protocol, {"A"}, {"100", "101", "00000100"}).inputs ==
        "1 A; 2 -; 3 -");
}

TEST_CASE("a PGN has the data page, and the destination only in PDU2") {
  CHECK(read(message("A", 0x18FF10FE) + message("B", 0x18EFFEFE) + message("C", 0x0C00FEFE) +
                 protocol,
             {"A", "B", "C"},
             {"0CFF1003", "18FF11FE", "19FF10FE", "04EF2107", "18EEFEFE", "00000103", "103"})
            .inputs == "1 A; 2 -; 3 -; 4 B; 5 -; 6 C; 7 -");
}

TEST_CASE("of the messages of one PGN, the most specific wins, even if it is not in use") {
  const std::string dbc = message("Any", 0x18EFFEFE) + message("From", 0x18EFFE07) +
                          message("To", 0x18EF21FE) + message("Both", 0x18EF2207) + protocol;
  const std::vector<std::string> frames = {"0CEF3030", "0CEF3007", "0CEF2130", "0CEF2207",
                                           "0CEF2107"};
  CHECK(read(dbc, {"Any", "From", "To", "Both"}, frames).inputs ==
        "1 Any; 2 From; 3 To; 4 Both; 5 From");
  CHECK(read(dbc, {"Any"}, frames).inputs == "1 Any; 2 -; 3 -; 4 -; 5 -");
}

TEST_CASE("a frame that may not be what the user means gets a warning") {
  const std::string engines = message("A", 0x0CF00400) + message("B", 0x0CF00401) + protocol;
  CHECK(read(engines, {"A"}, {"18F00400", "18F00401"}).warnings.empty());
  const Transcript third = read(engines, {"A", "B"}, {"18F00400", "18F00401", "0CF00402"});
  CHECK(third.inputs == "1 A; 2 B; 3 -");
  CHECK_THAT(third.warnings, support::Has("t:3: warning: the frame has the PGN of 'A'"));

  const Transcript tie = read(message("A", 0x0CF00400) + message("B", 0x18F00400) + protocol,
                              {"A", "B"}, {"18F00400", "10F00400"});
  CHECK(tie.inputs == "1 B; 2 -");
  CHECK_THAT(tie.warnings, support::Has("t:2: warning: the frame has the PGN"));

  const std::string any = message("A", 0x18FECAFE) + protocol;
  CHECK_THAT(read(any, {"A"}, {"18FECA00", "0CFECA00", "18FECA03"}).warnings,
             support::Has("t:3: warning: the frame counts as 'A'"));
  CHECK_THAT(read(message("A", 0x18FECA00) + protocol, {"A"}, {"18FECA03"}).warnings,
             support::Has("t:1: warning: the frame counts as 'A'"));
  CHECK(read_all<AscReader>("1 1 18FECA00x Rx d 0\n2 1 Lamps Rx d 0\n",
                            with_dbc(message("Lamps", 0x18FECAFE) + protocol, {"Lamps"}))
            .warnings.empty());
  CHECK_THAT(read(any, {"A"}, {"1CECFF00#200E0002FFCBFE00", "1CECFF00#200E0002FFCAFE00"}).warnings,
             support::Has("t:2: warning: the frame announces 'A' in several parts"));
}

}  // namespace j1939_test
