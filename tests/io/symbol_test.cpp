#include "timon/signals/detail/symbol.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "timon/io/jsonl.hpp"
#include "timon/io/logs.hpp"
#include "timon/io/pattern.hpp"
#include "timon/signals/detail/sampler.hpp"
#include "trace_checks.hpp"

namespace symbol_test {

using namespace timon;
using namespace timon::test;

TraceOptions equating(Missing missing = Missing::error, const std::string& other = "") {
  TraceOptions options = using_names({"{= a == b}"}, missing);
  if (!other.empty()) options.propositions.push_back(other);
  return options;
}

/// For each input `=` if `a == b` holds and `/` if not, and then any error.
template <TraceReader Reader>
std::string equalities(const std::string& text, const TraceOptions& options = equating()) {
  const auto read = [&](std::size_t chunk) {
    Reader reader{chunked_source(text, chunk), options};
    detail::Sampler sampler{options.propositions};
    detail::Vector<double> memory;
    std::string all;
    while (const TraceInput* input = reader.next()) {
      if (!sampler.load(Row{input->holds, input->numbers}) || !sampler.calculate(memory))
        return all + sampler.refusal().message.c_str();
      all += (sampler.holds()[0] & 1U) != 0 ? '=' : '/';
    }
    return all + reader.error().message.c_str();
  };
  const std::string whole = read(at_once);
  CHECK(read(1) == whole);
  return whole;
}

std::string compare(const std::string& a, const std::string& b) {
  // The first row is there so that the others meet the fast path.
  const std::string all =
      equalities<CsvReader>("time,a,b\n0,1,1\n1," + a + "," + b + "\n2," + b + "," + a + "\n");
  return all == "===" ? "equal" : all == "=//" ? "different" : all;
}

TEST_CASE("two signals are compared as numbers, truth values or texts") {
  using Pairs = std::vector<std::array<std::string, 2>>;
  for (const auto& [a, b] : Pairs{{"run", "run"},
                                  {"1", "1.0"},
                                  {"0x10", "16"},
                                  {"true", "TRUE"},
                                  {"yes", "true"},
                                  {"yes", "1"},
                                  {"off", "0.0"},
                                  {"t", "true"},
                                  {"f", "0"},
                                  {"N", "N"},
                                  {"1.2.3", "1.2.3"},
                                  {"inf", "1.#INF"},
                                  {"\"a,b\"", "\"a,b\""},
                                  {"gr\xC3\xBCn", "gr\xC3\xBCn"}}) {
    CAPTURE(a, b);
    CHECK(compare(a, b) == "equal");
  }
  const std::string long_text(300, 'x');
  for (const auto& [a, b] : Pairs{{"run", "idle"},
                                  {"run", "Run"},
                                  {"run", "1"},
                                  {"run", "0"},
                                  {"run", "true"},
                                  {"true", "false"},
                                  {"true", "2"},
                                  {"N", "F"},
                                  {"y", "no"},
                                  {long_text + "a", long_text + "b"}}) {
    CAPTURE(a, b);
    CHECK(compare(a, b) == "different");
  }
}

TEST_CASE("numbers that round to one double because of their size are told apart") {
  using Pairs = std::vector<std::array<std::string, 2>>;
  for (const auto& [a, b] : Pairs{{"12e45678", "98e76543"},
                                  {"12e456", "98e765"},
                                  {"1e999", "inf"},
                                  {"1e9999999999998", "1e9999999999999"},
                                  {"0e462097", "0e830400"},
                                  {"1e-400", "2e-400"},
                                  {"1e-400", "0"},
                                  {"5e-324", "6e-324"},
                                  {"9007199254740992", "9007199254740993"},
                                  {"-1234567890123456789", "-1234567890123456788"},
                                  {"-1234567890123456789", "1234567890123456789"},
                                  {"1000000000000000001", "1e18"},
                                  {"0xFFFFFFFFFFFFFFFE", "0xFFFFFFFFFFFFFFFF"},
                                  {"89014103211118510720123", "89014103211118510720124"}}) {
    CAPTURE(a, b);
    CHECK(compare(a, b) == "different");
    CHECK(compare(a, a) == "equal");
    CHECK(equalities<JsonlReader>(R"({"time":0,"a":")" + a + R"(","b":")" + b + "\"}\n") == "/");
  }
  for (const auto& [a, b] : Pairs{{"1e400", "10.0E+399"},
                                  {"-0.0", "0e0"},
                                  {"1e18", "1000000000000000000"},
                                  {"9007199254740993", "+09007199254740993.0"},
                                  {"0xFFFFFFFFFFFFFFFF", "18446744073709551615"},
                                  {"0.1", "0.10000000000000001"}}) {
    CAPTURE(a, b);
    CHECK(compare(a, b) == "equal");
  }
  CHECK(equalities<CsvReader>("time,a,b\n0,9007199254740993,1\n1,,9007199254740992\n"
                              "2,,9007199254740993\n",
                              equating(Missing::hold)) == "//=");
  CHECK(equalities<VcdReader>("$timescale 1s $end $var wire 64 ! a $end $var wire 64 # b $end\n"
                              "$enddefinitions $end\n#0\nb1" +
                              std::string(60, '0') + "1 !\nb1" + std::string(59, '0') +
                              "10 #\n#1\nb1" + std::string(60, '0') + "1 #\n") == "/=");
}

TEST_CASE("such a number is refused in a == b if its signal must also be a double") {
  const TraceOptions options = equating(Missing::error, "{a > 3}");
  CHECK(equalities<CsvReader>("time,a,b\n0,1e18,1e18\n1,1e18,1000000000000000001\n"
                              "2,1000000000000000001,1e18\n",
                              options)
            .starts_with("=/t:4: the value '1000000000000000001' of 'a' is beyond the precision"));
  CHECK(equalities<CsvReader>("time,a,b\n0,1000000000000000001,1e18\n",
                              using_names({"{= a - b == 0}"})) == "=");
}

TEST_CASE("a signal that is also calculated with, or has a threshold, must be a number") {
  for (const std::string use : {"{a > 3}", "{= a + 1 > b}", "{= a < b}", "{= a == prev(a)}"}) {
    CAPTURE(use);
    CHECK(equalities<CsvReader>("time,a,b\n0,1,1\n1,true,1\n", equating(Missing::error, use))
              .starts_with("=t:3: the value 'true' of 'a' is not a number"));
  }
  CHECK(equalities<CsvReader>("time,a,b\n0,1,yes\n1,1,run\n",
                              equating(Missing::error, "{a > 3}")) == "=/");
  CHECK(equalities<CsvReader>("time,a,b\n0,y,t\n1,no,yes\n", equating(Missing::error, "a")) ==
        "=/");
  TraceOptions hex = equating();
  hex.hex_columns = {"a"};
  CHECK(equalities<CsvReader>("time,a,b\n0,1F,31\n1,run,run\n", hex)
            .starts_with("=t:3: the value 'run' of 'a' is no hexadecimal"));
}

TEST_CASE("a gap equals nothing, and a word for one is a text only among texts") {
  const std::string gaps = "time,a,b\n0,run,run\n1,,\n2,idle,\n3,,idle\n";
  CHECK(equalities<CsvReader>(gaps).starts_with("=t:3: 'a' has no value"));
  CHECK(equalities<CsvReader>(gaps, equating(Missing::hold)) == "==/=");
  CHECK(equalities<CsvReader>(gaps, equating(Missing::assume_false)) == "=///");
  CHECK(equalities<CsvReader>("time,a,b\n0,1,1\n1,1,none\n", equating(Missing::hold)) == "==");
  CHECK(equalities<CsvReader>("time,a,b\n0,x,x\n1,x,NaN\n2,x,none\n3,none,none\n",
                              equating(Missing::hold)) == "==/=");
  CHECK(equalities<CsvReader>("time,a,b\n0,none,run\n",
                              equating(Missing::error, "{a == \"none\"}")) == "/");
  CHECK(read_all<CsvReader>(gaps, equating(Missing::assume_false)).warnings.empty());
}

TEST_CASE("every reader gives texts to a == b") {
  CHECK(equalities<JsonlReader>(R"({"time":0,"a":1,"b":1.0}
{"time":1,"a":true,"b":"yes"}
{"time":2,"a":false,"b":1}
{"time":3,"a":"r\u0075n","b":"run"}
{"time":4,"a":"idle","b":null}
{"time":5,"b":"idle"}
)",
                                equating(Missing::hold)) == "==/=/=");
  TraceOptions pattern = equating();
  pattern.pattern = R"((?P<time>\d+) (?P<a>\w+) (?P<b>\w+))";
  CHECK(equalities<PatternReader>("0 run run\n1 run idle\n", pattern) == "=/");
  CHECK(equalities<VcdReader>(
            "$timescale 1ns $end $var string 1 ! a $end $var string 1 # b $end $enddefinitions "
            "$end\n#0 srun ! srun #\n#1 sidle !\n#2 sidle #\n") == "=/=");
}

TEST_CASE("a first row of texts is no row of units, and a text is not cut at a separator") {
  TraceOptions counted = equating();
  counted.count_rows = true;
  CHECK(equalities<CsvReader>("a,b\nrun,idle\nrun,run\n", counted) == "/=");
  CHECK(equalities<CsvReader>("a,b\nrun,idle", counted) == "/");
  CHECK(equalities<CsvReader>("a,b\ntrue,false\n1,1\n", counted) == "/=");
  CHECK(equalities<CsvReader>("a,b\nV,mV\n1,1\n", counted) == "=");
  CHECK(equalities<CsvReader>("time,a,b\n,V,mV\n0,1,1\n") == "=");
  CHECK(equalities<CsvReader>("time,a,b\n0,x,x,y\n").find("quote the cells") != std::string::npos);
}

TEST_CASE("texts keep their identity while they are held for keys or wait to be sorted") {
  constexpr std::size_t rows = 6000;
  std::mt19937 random{5};
  std::map<std::string, std::array<std::string, 2>> held;
  std::vector<std::string> lines;
  std::string expected;
  for (std::size_t time = 0; time < rows; ++time) {
    const std::string key = "k" + std::to_string(random() % 150);
    std::array<std::string, 2>& values = held[key];
    std::array<std::string, 2> cells{"v" + std::to_string(time), "v" + std::to_string(time)};
    const std::size_t side = random() % 2;
    if (!values[0].empty()) cells[1 - side].clear();
    if (!values[0].empty() && random() % 3 == 0) cells[side] = values[1 - side];
    for (std::size_t k = 0; k < 2; ++k) values[k] = cells[k].empty() ? values[k] : cells[k];
    expected += values[0] == values[1] ? '=' : '/';
    lines.push_back(std::to_string(time) + "," + key + "," + cells[0] + "," + cells[1] + "\n");
  }
  TraceOptions options = equating(Missing::hold);
  options.key_column = "id";
  options.reorder = "100";
  std::string text = "time,id,a,b\n";
  for (std::size_t k = 0; k < rows; ++k) text += lines[k / 100 * 100 + 99 - k % 100];
  CHECK(equalities<CsvReader>(text, options) == expected);
}

TEST_CASE("the codes of texts take memory only for those in some slot") {
  detail::TextCodes codes;
  std::array<double, 2> row{detail::Symbol{codes.code_of("kept")}.as_slot(), 0};
  std::size_t most_bytes = 0;
  std::uint64_t largest_code = 0;
  for (int k = 0; k < 50'000; ++k) {
    const std::uint64_t code = codes.code_of(std::to_string(k));
    row[1] = detail::Symbol{code}.as_slot();
    if (codes.is_due()) codes.collect([&](const auto& visit) { visit(row); });
    most_bytes = std::max(most_bytes, codes.bytes());
    largest_code = std::max(largest_code, code);
  }
  CHECK(most_bytes < 20'000);
  CHECK(largest_code < 200);
  CHECK(detail::are_equal(row[0], detail::Symbol{codes.code_of("kept")}.as_slot()));
}

}  // namespace symbol_test
