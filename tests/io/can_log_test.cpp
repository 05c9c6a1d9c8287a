#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "timon/io/logs.hpp"
#include "trace_checks.hpp"

namespace can_log_test {

using namespace timon;
using namespace timon::test;
using Candump = TraceChecks<CandumpReader>;
using Asc = TraceChecks<AscReader>;

/// For each frame: its stamp, identifier, length, first and twelfth byte, and its flags.
template <TraceReader Reader>
std::string frames(const std::string& text) {
  const TraceOptions options = using_names({"{id > 0}", "{length > 0}", "{data0 > 0}",
                                            "{data11 > 0}", "extended", "fd", "remote", "error"});
  const Transcript checked = read_every_way<Reader>(text, options);
  Reader reader{text_source(text), options};
  std::string all;
  while (const TraceInput* input = reader.next()) {
    all += stamp_text(*input);
    for (const double number : input->numbers)
      all += number >= 0 ? " " + std::to_string(static_cast<int>(number)) : " -";
    for (std::size_t bit = 4; bit < 8; ++bit)
      all += (input->holds[0] >> bit & 1U) != 0 ? " " + options.propositions[bit] : "";
    all += "; ";
  }
  return all + checked.message;
}

TraceOptions with_dbc(const std::string& dbc, std::vector<std::string> names,
                      Missing missing = Missing::error) {
  TraceOptions options = using_names(std::move(names), missing);
  options.dbc = {{"d", dbc}};
  return options;
}

const std::string twelve = "01 02 03 04 05 06 07 08 09 0A 0B 0C";

TEST_CASE("candump's frames are read as it logs them and as it shows them") {
  const std::string expected =
      "1 436 2 16 -; 2 436 0 - - extended; 3 5 3 - - remote; 4 1 12 1 12 fd; 5 - - - - error; 6 2 "
      "8 1 -; ";
  CHECK(frames<CandumpReader>(
            "(1.0) can0 1B4#10.00 R\n(2.0) can0 000001B4#\n(3.0) can0 005#R3\n(4.0) can0 "
            "001##10102030405060708090A0B0C\n"
            "(5.0) can0 20000004#0004000000000000\n(6.0) can0 002#0102030405060708_E\n") ==
        expected);
  CHECK(frames<CandumpReader>(" (001.000000)  can0  RX - -  1B4   [2]  10 00   '..'\n (2.0)  can0  "
                              "000001B4   [0] \n (3.0)  can0  005   [3]  remote request\n"
                              " (4.0)  can0  001  [12]  " +
                              twelve +
                              "\n (5.0)  can0  20000004   [8]  00 04 00 00 00 00 00 00   "
                              "ERRORFRAME\n\tcontroller-problem{}\n"
                              " (6.0)  can0  002   {E}  01 02 03 04 05 06 07 08\n") == expected);
  const TraceOptions id = using_names({"{id > 0}"});
  for (const std::string frame :
       {"1B4#1", "1B4#GG", "1B#00", "800#00", "1B4#000102030405060708", "1B4 [2] 10", "1B4#10 00"})
    Candump::refuses("(1.0) can0 " + frame + "\n", {"t:1:", frame}, id);
  Candump::refuses("can0 1B4 [1] 00\n", {"no stamp", "count_rows"}, id);
  Candump::refuses("", {"'speed'", "TraceOptions::dbc"}, using_names({"speed"}));
}

TEST_CASE("ASC frames are read in both bases, with stamps of both kinds") {
  CHECK(
      frames<AscReader>("date Mon Feb 2 10:00:00.000 am 2026\nbase hex  timestamps absolute\nno "
                        "internal events logged\n// version 9.0.0\nBegin Triggerblock\n"
                        " 0.0 Start of measurement\n 1.0 1  1B4  Rx   d 2 10 00  Length = 1 "
                        "BitCount = 2 ID = 436\n 1.5 1 Statistic: D 0\n 1.6 1 1B4 TxRq d 0\n"
                        " 2.0 2  1B4x Tx   d 0\n 3.0 1 5 Rx r 3\n 4.0 CANFD 1 Rx 1 Name 1 0 9 12 " +
                        twelve +
                        " 0 0 3000 0 0 0 0 0\n 5.0 1 ErrorFrame\n"
                        " 6.0 CANFD 1 Rx 2 0 0 1 1 01 0 0 0 0\n 7.0 1 Face Rx d 1 01 Length = 1 "
                        "BitCount = 2 ID = 9x\nEnd TriggerBlock\n") ==
      "1 436 2 16 -; 2 436 0 - - extended; 3 5 3 - - remote; 4 1 12 1 12 fd; 5 - - - - error; 6 2 "
      "1 1 -; 7 9 1 1 - extended; ");
  CHECK(frames<AscReader>("base dec  timestamps relative\n0.6 1 436 Rx d 1 200\n0.6 CAN 1 Status: "
                          "ok\n0.6 1 10 Rx d 0\n") == "0.6 436 1 200 -; 1.8 10 0 - -; ");
  const TraceOptions id = using_names({"{id == 7}"});
  Asc::refuses("1.0 1 1B4 Rx d 2 10", {"t:1:", "cut off"}, id);
  Asc::refuses("1.0 1 Speed Rx d 0\n", {"'Speed'", "dbc"}, id);
  CHECK(Asc::read("1.0 1 Speed Rx d 0\n", with_dbc("BO_ 7 Speed: 0 X", {"{id == 7}"})) ==
        "1 {id == 7}");
}

/// Bit by bit, as the format defines it. Empty if it leaves the frame.
std::optional<std::int64_t> naive_signal(const std::vector<unsigned>& data, unsigned start,
                                         unsigned bits, bool big_endian, bool is_signed) {
  std::uint64_t value = 0;
  for (unsigned k = 0, at = start; k < bits; ++k) {
    if (at / 8 >= data.size()) return std::nullopt;
    value |= std::uint64_t{data[at / 8] >> at % 8 & 1U} << (big_endian ? bits - 1 - k : k);
    at = !big_endian ? at + 1 : at % 8 == 0 ? at + 15 : at - 1;
  }
  if (is_signed && bits < 64 && value >> (bits - 1) != 0) value -= std::uint64_t{1} << bits;
  return static_cast<std::int64_t>(value);
}

TEST_CASE("signals of any place, width, order and sign are decoded") {
  std::mt19937 random{5};
  for (int round = 0; round < 3000; ++round) {
    const auto start = static_cast<unsigned>(random() % 128);
    const auto bits = static_cast<unsigned>(1 + random() % 64);
    const bool big_endian = random() % 2 == 0;
    const bool is_signed = random() % 2 == 0;
    std::vector<unsigned> data(16);
    std::string line = "(1.0) can0 001##0";
    for (unsigned& byte : data) {
      byte = random() % 256;
      line += {"0123456789ABCDEF"[byte / 16], "0123456789ABCDEF"[byte % 16]};
    }
    const auto value = naive_signal(data, start, bits, big_endian, is_signed);
    const std::string number = is_signed
                                   ? std::to_string(value.value_or(0))
                                   : std::to_string(static_cast<std::uint64_t>(value.value_or(0)));
    const std::string dbc = "BO_ 1 M: 16 X\n SG_ s : " + std::to_string(start) + "|" +
                            std::to_string(bits) + (big_endian ? "@0" : "@1") +
                            (is_signed ? "-" : "+") + " (1,0) [0|0] \"\" X\n";
    const std::string name = "{s == " + number + "}";
    CAPTURE(dbc, line);
    REQUIRE(read_all<CandumpReader>(line, with_dbc(dbc, {name}, Missing::assume_false)).inputs ==
            (value ? "1 " + name : "1 -"));
  }
}

const std::string bus = R"(VERSION ""
NS_ :
	VAL_
	SG_MUL_VAL_
BO_ 1 Drive: 8 Box
 SG_ speed : 0|8@1+ (0.1,0) [0|25.5] "m/s" Box
 SG_ gear : 8|2@1- (1,0) [0|0] "" Box
 SG_ on : 10|1@1+ (1,0) [0|1] "" Box
 SG_ ratio : 32|32@1- (1E+000,0) [0|0] "" Box
BO_ 2147483649 Heat: 3 Box
 SG_ page M : 0|8@1+ (1,0) [0|0] "" Box
 SG_ sub m1M : 8|8@1+ (1,0) [0|0] "" Box
 SG_ oil m0 : 16|8@1+ (1,-40) [0|0] "" Box
 SG_ on : 23|1@1+ (1,0) [0|1] "" Box
CM_ BO_ 1 "A comment
BO_ 1 is \"quoted\" here, with C:\";
BA_ "SystemSignalLongSymbol" SG_ 1 ratio "gear_ratio";
VAL_ 1 gear -1 "reverse"
  0 "neutral" ;
VAL_ Environment 0 "x" ;
SIG_VALTYPE_ 1 ratio : 1;
SG_MUL_VAL_ 2147483649 sub page 1-1;
SG_MUL_VAL_ 2147483649 oil sub 0-0, 4-6;
)";

TEST_CASE("a signal has its exact value, or its name, and keeps it") {
  const std::string log =
      "(1.0) c 001#03070000CDCCCC3D\n(2.0) c 00000001#010532\n(3.0) c 001#R\n(4.0) c 001#0401\n";
  const auto read = [&](const std::string& name) {
    return Candump::read(log, with_dbc(bus, {name}));
  };
  CHECK(read("Drive") == "1 Drive; 2 -; 3 -; 4 Drive");
  CHECK(read("{speed > 0.3}") == "1 -; 2 -; 3 -; 4 {speed > 0.3}");
  CHECK(read("Drive.on") == "1 Drive.on; 2 Drive.on; 3 Drive.on; 4 -");
  CHECK(read("{gear == \"reverse\"}").starts_with("1 {gear"));
  CHECK(read("{gear == \"1\"}") == "1 -; 2 -; 3 -; 4 {gear == \"1\"}");
  CHECK(read("{gear_ratio == 0.1}").ends_with("4 {gear_ratio == 0.1}"));
  CHECK_THAT(read_all<CandumpReader>(log, with_dbc(bus, {"{gear_ratio > 0}"})).warnings,
             support::Has("t:4: warning: the frame is too short"));
}

TEST_CASE("checking starts once every signal has had a value") {
  const std::string log =
      "(1.0) c 001#00\n(2.0) c 00000001#010132\n(3.0) c 00000001#020032\n(4.0) c "
      "00000001#010532\n(5.0) c 001#00\n";
  const Transcript all = read_all<CandumpReader>(log, with_dbc(bus, {"{oil == 10}"}));
  CHECK(all.inputs == "4 {oil == 10}; 5 {oil == 10}");
  CHECK_THAT(
      all.warnings,
      support::Has("t:4: warning: checking starts here, as 'oil' had no value in the 3 inputs"));
  CHECK(Candump::read(log, with_dbc(bus, {"{oil == 10}"}, Missing::assume_false))
            .starts_with("1 -; 2 -; 3 -; 4 {oil"));
  Candump::refuses("(1.0) c 001#00\n", {"'oil' never had a value"}, with_dbc(bus, {"{oil == 10}"}));
}

TEST_CASE("a key that lacks a signal is not skipped without a word") {
  TraceOptions options = with_dbc("BO_ 1 M: 1 X\n SG_ s : 0|8@1+ (1,0)\n", {"{s > 0}"});
  options.key_column = "channel";
  CHECK_THAT(read_all<CandumpReader>("(1) a 001#01\n(2) b 002#00\n", options).warnings,
             support::Has("t:2: warning: the inputs of 'b' are skipped"));
}

TEST_CASE("a stray quote cannot hide the rest of a DBC file") {
  Candump::refuses("", {"closing quote"},
                   with_dbc("BO_ 1 M: 4 X\n SG_ s : 0|32@1- (1,0)\nCM_ \"5\" wide\";\n"
                            "SIG_VALTYPE_ 1 s : 1;\n",
                            {"{s > 0}"}));
}

TEST_CASE("a slip in a name or in a DBC file is refused") {
  Candump::refuses("", {"'Sped'", "nearest name is 'speed'"}, with_dbc(bus, {"{Sped > 1}"}));
  Candump::refuses("", {"'Drive' and 'Heat'", "Drive.on"}, with_dbc(bus, {"on"}));
  Candump::refuses("", {"no DBC file"}, with_dbc("time,a\n", {}));
  for (const std::string line : {" SG_ s : 0|65@1+ (1,0)", " SG_ s : 0|8@2+ (1,0)",
                                 " SG_ s : 0|8@1+ (1,5,0)", "BO_ 1 Again: 8 X"})
    Candump::refuses("", {"d:2:", "write it like"}, with_dbc("BO_ 1 M: 8 X\n" + line, {}));
  Candump::refuses("", {"multiplexer"}, with_dbc("BO_ 1 M: 8 X\n SG_ s m1M : 0|8@1+ (1,0)", {}));
}

}  // namespace can_log_test
