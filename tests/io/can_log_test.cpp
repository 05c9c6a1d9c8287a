#include <cstddef>
#include <string>

#include "can_checks.hpp"

namespace can_log_test {

using namespace timon;
using namespace timon::test;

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

TEST_CASE("an ASC frame in the classic form may be long") {
  for (const std::string size : {"9", "C", "0C", "12"})
    CHECK(frames<AscReader>("1.0 1 7 Rx d " + size + " " + twelve + " Length = 1\n") ==
          "1 7 12 1 12 fd; ");
  CHECK(frames<AscReader>("1.0 1 7 Rx d C 01 02 03 04 05 06 07 08\n") == "1 7 8 1 -; ");
  CHECK(frames<AscReader>("base dec\n1.0 1 7 Rx d 10 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\n") ==
        "1 7 16 1 12 fd; ");
  for (const std::string size : {"A", "40"})
    Asc::refuses("1.0 1 7 Rx d " + size + " " + twelve + "\n", {"t:1:"}, using_names({"fd"}));
}

TEST_CASE("an ASC name may look like a hexadecimal identifier") {
  const std::string dbc =
      "BO_ 7 ACC: 0 X BO_ 8 A1: 0 X BO_ 9 B2: 0 X BO_ 178 Other: 0 X\n"
      "BO_ 10 Twin: 0 X BO_ 11 Twin: 0 X";
  const auto read = [&](const std::string& frame, const std::string& id) {
    return read_all<AscReader>("1.0 " + frame + "\n", with_dbc(dbc, {"{id == " + id + "}"}));
  };
  CHECK(read("1 ACC Rx d 0", "7").inputs == "1 {id == 7}");
  CHECK(read("CANFD 1 Rx ACC 1 0 0 0", "7").inputs == "1 {id == 7}");
  CHECK(read("1 A1 Rx d 0", "8").inputs == "1 {id == 8}");
  CHECK_THAT(read("1 A1 Rx d 0", "8").warnings, support::Has("'A1' is read as the name"));
  CHECK(read("1 A1 Rx d 0 ID = 161", "161").inputs == "1 {id == 161}");
  CHECK(read("1 C8 Rx d 0", "200").inputs == "1 {id == 200}");
  CHECK(read("1 ACCx Rx d 0", "2764").inputs == "1 {id == 2764}");
  CHECK(read("1 CF00400 Rx d 0", "217056256").inputs == "1 {id == 217056256}");
  CHECK_THAT(read("1 B2 Rx d 0", "9").message,
             support::Has("name of one message and the identifier"));
  CHECK_THAT(read("1 EEC1 Rx d 0", "9").message, support::Has("'EEC1' and has no identifier"));
  CHECK_THAT(read("1 Twin Rx d 0", "10").message, support::Has("several messages"));
  CHECK(Asc::read("1.0 1 Twin Rx d 0\n", with_dbc(dbc, {"ACC"})) == "1 -");
}

TEST_CASE("a further measurement in an ASC file is placed by its date") {
  const std::string start = "0.0 Start of measurement\n";
  const std::string first = "Begin Triggerblock Wed Dec 31 11:59:58.750 pm 2025\n" + start +
                            "1.5 1 7 Rx d 0\nEnd TriggerBlock\n";
  const std::string date = " Thu Jan 1 12:00:08.250 am 2026\n";
  const std::string block = "Begin Triggerblock" + date;
  const auto read = [&](const std::string& between, const std::string& stamp) {
    return read_every_way<AscReader>(first + between + stamp + " 1 7 Rx d 0\n", using_names({}));
  };
  CHECK(read(block + start, "2.0").inputs == "1.5 -; 11.5 -");
  CHECK_THAT(read(block + start, "2.0").warnings, support::Has("t:6: warning: a new measurement"));
  CHECK(read(block, "0.5").inputs == "1.5 -; 10 -");
  CHECK(read("date" + date, "2.0").inputs == "1.5 -; 11.5 -");
  CHECK(read("Begin Triggerblock Don Jan 1 00:00:08.250 2026\n0.0 Start der Messung\n", "2.0")
            .inputs == "1.5 -; 11.5 -");
  CHECK(read(block + start + "1.0 1 7 Rx d 0\nBegin Triggerblock Son M\xE4r 1 00:00:00 2026\n" +
                 start,
             "1.0")
            .inputs == "1.5 -; 10.5 -; 5097602.25 -");
  CHECK(Asc::read("base hex timestamps relative\n" + first + block + start +
                      "1.0 1 7 Rx d 0\n1.0 1 7 Rx d 0\n",
                  using_names({})) == "1.5 -; 10.5 -; 11.5 -");

  SECTION("the stamps of one measurement go on through its blocks and files") {
    CHECK(read(block, "9.6").inputs == "1.5 -; 9.6 -");
    CHECK(read(block, "9.6").warnings.empty());
    CHECK(read("date" + date + block, "9.6").inputs == "1.5 -; 9.6 -");
    CHECK(read(block, "6.0").inputs == "1.5 -; 6 -");
    CHECK_THAT(read(block, "6.0").warnings, support::Has("earlier than the date"));
  }
  SECTION("without a later date it is refused, unless rows are counted") {
    CHECK_THAT(read("Begin Triggerblock\n" + start, "2.0").message,
               support::Has("t:6: a new measurement"));
    TraceOptions options = using_names({});
    Asc::refuses(first + first, {"t:6:", "split the file"}, options);
    options.count_rows = true;
    CHECK(Asc::read(first + first, options) == "0 -; 1 -");
  }
}

TEST_CASE("a relative stamp that cannot be added up is refused") {
  Asc::refuses("base hex timestamps relative\n9999999999999999999 1 7 Rx d 0\n",
               {"t:2:", "18 digits"}, using_names({}));
}

}  // namespace can_log_test
