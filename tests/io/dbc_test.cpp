#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "can_checks.hpp"

namespace dbc_test {

using namespace timon;
using namespace timon::test;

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

/// Its signal `s` is the float 1 in `one`, if a statement says that it is a float.
const std::string plain = "BO_ 1 M: 4 X\n SG_ s : 0|32@1- (1,0) [0|0] \"\" X\n";
const std::string is_float = "SIG_VALTYPE_ 1 s : 1;\n";
const std::string one = "(1.0) c 001#0000803F\n";

std::string read_one(const std::string& dbc) {
  return Candump::read(one, with_dbc(dbc, {"{s == 1}"}));
}

TEST_CASE("statements may share a line, span several, and come in any order") {
  for (const std::string& dbc : std::vector<std::string>{
           "NS_ : CM_ VAL_ BA_ BS_: BU_: X BO_ 1 M: 4 X SG_ s : 0|32@1- (1,0) [0|0] \"\" X CM_ "
           "\"c\"; " +
               is_float,
           "BO_\n1\nM\n:\n4\nX\nSG_\ns\n:\n0|32@1-\n(1,0)\nSIG_VALTYPE_\n1 // one\ns\n:\n1\n;",
           is_float + plain,
           plain + "CM_\nSG_ 1 s \"c\";\nBA_ \"a\"\nBO_ 1 3;\nBA_DEF_\nSG_ \"a\" INT 0 1;\n" +
               is_float,
           plain + "CM_ \"no semicolon\"\nVAL_ 1 s 0 \"nor here\"\n" + is_float,
           plain + is_float + "// BO_ 1 Old: 8 X\n# SG_ s : 0|1@1+ (1,0)\n",
           plain + "\xC2\xA0" + is_float}) {
    CAPTURE(dbc);
    CHECK(read_one(dbc) == "1 {s == 1}");
  }
}

TEST_CASE("a quote neither hides statements nor makes them of a comment") {
  for (const std::string comment :
       {R"("5" wide")", R"("open)", R"("C:\")", R"("\"off\"; else on")",
        "\"\\\"off\\\";\nelse on\"", "\"was\nBO_ 1 Old: 8 X\n SG_ s : 0|1@1+ (1,0)\n\"",
        "\"a; SIG_VALTYPE_ 1 s : 2;\""}) {
    for (const std::string gap : {"\n", " "}) {
      const std::string statement = "CM_ SG_ 1 s " + comment + ";" + gap;
      CAPTURE(statement);
      CHECK(read_one(plain + statement + is_float) == "1 {s == 1}");
      CHECK(read_one(plain + statement + is_float + statement) == "1 {s == 1}");
    }
  }
  CHECK_THAT(read_one(plain + "CM_ \"cut o"),
             support::Has("d:3: a string lacks its closing quote"));
}

TEST_CASE("the pages of a signal add up, and namesakes may be on different ones") {
  const std::string log = "(1) c 001#0101\n(2) c 001#0302\n(3) c 001#0403\n(4) c 001#0704\n";
  const std::string message = "BO_ 1 M: 2 X SG_ p m : 0|8@1+ (1,0) SG_ s m1 : 8|8@1+ (1,0)\n";
  CHECK(Candump::read(log, with_dbc(message + "SG_MUL_VAL_ 1 s p 1-1; SG_MUL_VAL_ 1 s p 4-5 7-7;",
                                    {"{s == 1}", "{s == 3}"})) ==
        "1 {s == 1}; 2 {s == 1}; 3 {s == 3}; 4 -");
  CHECK(Candump::read(log, with_dbc(message + "SG_ s m4 : 8|4@1+ (1,0) VAL_ 1 s 3 \"c\";",
                                    {"{s == \"c\"}"})) ==
        "1 -; 2 -; 3 {s == \"c\"}; 4 {s == \"c\"}");
}

TEST_CASE("a flaw in a DBC file is an error just if its part is used") {
  struct Flaw {
    std::string text;
    std::string message;
    Errc code = Errc::bad_input;
  };
  const std::string other = "BO_ 2 N: 8 X ";
  const std::string t = " SG_ t : 0|8@1+ (1,0) ";
  const std::string paged =
      other + "SG_ p M : 8|8@1+ (1,0) SG_ q M : 16|8@1+ (1,0) SG_ t m1 : 0|8@1+ (1,0) ";
  for (const Flaw& flaw : std::vector<Flaw>{
           {other + "SG_ t : 0|65@1+ (1,0)", "65 bits", Errc::limit},
           {other + "SG_ t : 512|8@1+ (1,0)", "64 bytes", Errc::limit},
           {other + "SG_ t : 0|8@2+ (1,0)", "write it like"},
           {other + "SG_ t : 0|8@1+ (1,5,0)", "write it like"},
           {other + t + "SG_ t : 8|8@1+ (1,0)", "several signals"},
           {other + t + "BO_ 2 Again: 8 X", "same identifier"},
           {other + t + "SIG_VALTYPE_ 2 t : 1;", "32 bits"},
           {other + t + "SIG_VALTYPE_ 0x2 t : 1;", "in decimal"},
           {other + t + "VAL_ 2 t 0 off;", "write it like VAL_"},
           {other + "SG_ p M : 0|0@1+ (1,0) SG_ t m1 : 0|8@1+ (1,0)", "write it like"},
           {other + "SG_ t m1M : 0|8@1+ (1,0)", "no one multiplexer"},
           {other + "SG_ p m1M : 8|8@1+ (1,0) SG_ t m1M : 0|8@1+ (1,0)", "its own multiplexer"},
           {paged, "no one multiplexer"},
           {paged + "SG_MUL_VAL_ 2 t r 1-1;", "lacks"},
           {paged + "SG_MUL_VAL_ 2 t p 2-1;", "write it like"},
           {paged + "SG_MUL_VAL_ 2 t p 1-1; SG_MUL_VAL_ 2 t q 1-1;", "second multiplexer"},
           {"BO_ 2 N 8 X" + t, "write it like BO_"},
           {"BO 2 N: 8 X" + t, "without its keyword"},
           {"BO_ 1610612738 N: 8 X" + t, "29 bits"},
           {"BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 X SG_ s m1 : 0|8@1+ (1,0)" + t,
            "in no frame"}}) {
    const std::string dbc = plain + flaw.text + "\n" + is_float;
    CAPTURE(dbc);
    CHECK(read_one(dbc) == "1 {s == 1}");
    const Transcript used = read_all<CandumpReader>(one, with_dbc(dbc, {"{t == \"on\"}"}));
    CHECK(used.code == flaw.code);
    CHECK(used.message.starts_with("d:3: "));
    CHECK_THAT(used.message, support::Has(flaw.message));
  }
  CHECK(read_one(plain + "VAL_ 1 s 0 off;" + is_float) == "1 {s == 1}");
}

TEST_CASE("the limits of a DBC file are told as such") {
  std::string wide = "BO_ 1 M: 8 X\n";
  for (int k = 0; k <= 100'000; ++k) wide += "SG_ s" + std::to_string(k) + ":0|1@1+(1,0)\n";
  const Transcript many = read_all<CandumpReader>("", with_dbc(wide, {}));
  CHECK(many.code == Errc::limit);
  CHECK_THAT(many.message, support::Has("d:100002: the message 'M' exceeds the limit of 100,000"));

  std::string deep = "BO_ 1 M: 8 X SG_ s0 M : 0|1@1+ (1,0)\n";
  for (int k = 1; k <= 17; ++k) {
    const std::string name = "s" + std::to_string(k);
    deep += "SG_ " + name + " m1M : 0|1@1+ (1,0) SG_MUL_VAL_ 1 " + name + " s" +
            std::to_string(k - 1) + " 1-1;\n";
  }
  CHECK(Candump::read("(1) c 001#01\n", with_dbc(deep, {"s16"})) == "1 s16");
  CHECK(read_all<CandumpReader>("", with_dbc(deep, {"s17"})).code == Errc::limit);
}

TEST_CASE("a slip in a name, or a file of another kind, is refused") {
  Candump::refuses("", {"'Sped'", "nearest name is 'speed'"}, with_dbc(bus, {"{Sped > 1}"}));
  Candump::refuses("", {"'Drive' and 'Heat'", "Drive.on"}, with_dbc(bus, {"on"}));
  Candump::refuses("", {"no DBC file"}, with_dbc("time,a\n", {}));
  CHECK(Candump::read(one, with_dbc("VERSION \"\"\nBU_:\n", {})) == "1 -");
  Candump::refuses("", {"no message or signal 's'"}, with_dbc("VERSION \"\"\nBU_:\n", {"s"}));
}

}  // namespace dbc_test
