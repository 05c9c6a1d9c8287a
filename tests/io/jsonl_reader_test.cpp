#include <string>

#include "support/catch.hpp"
#include "timon/io/jsonl.hpp"
#include "trace_checks.hpp"

namespace jsonl_reader_test {

using namespace timon;
using namespace timon::test;
using Jsonl = TraceChecks<JsonlReader>;

const std::string first = "{\"time\":0,\"a\":true,\"b\":false}\n";

TEST_CASE("Objects may differ in order, spacing and spelling") {
  CHECK(Jsonl::read(first + R"({"time": 1, "a": false, "b": true}

  { "b" : 1, "x": {"a": [true]}, "\u0061": "no", "time": "2.5e0" }
{"time":1790000061.000000001,"a":1.0,"b":0,"x":NaN,"y":[1,{}]})") ==
        "0 a; 1 b; 2.5 b; 1790000061.000000001 a");
}

TEST_CASE("The time of an object may be a date or an interval") {
  CHECK(Jsonl::read(R"({"Timestamp":"1970-01-01T00:01:00Z","event":"a"})") == "60s a");
  CHECK(Jsonl::read("{\"t\":[1, 2.5],\"event\":\"a\"}\n{\"t\":\"[3,4]\",\"event\":\"b\"}") ==
        "[1,2.5] a; [3,4] b");
}

TEST_CASE("An event key names any number of labels") {
  CHECK(Jsonl::read(R"({"t":0,"event":"c"}
{"t":1,"event":"a"}
{"t":2,"event":["a","b","c"]}
{"t":3,"event":null}
{"t":4,"event":"a","b":true})") == "0 ?c; 1 a; 2 a b ?c; 3 -; 4 a b");
  Jsonl::refuses("{\"t\":0,\"event\":\"a\"}\n{\"t\":1}\n", {"t:2:", "Missing::hold"});
}

TEST_CASE("An absent key means what the options say") {
  const std::string text = first + "{\"time\":1}\n{\"time\":2,\"b\":true}\n{\"time\":3,\"a\":null}";
  Jsonl::refuses(text, {"t:2:", "Missing::hold"});
  CHECK(Jsonl::read(text, using_names({"a", "b"}, Missing::hold)) == "0 a; 1 a; 2 a b; 3 a b");
  CHECK(Jsonl::read(text, using_names({"a", "b"}, Missing::assume_false)) == "0 a; 1 -; 2 b; 3 -");
  Jsonl::refuses(R"({"t":0,"A":true})", {"'A'", "case"}, using_names({"a"}, Missing::hold));
}

TEST_CASE("Dotted names reach into nested objects") {
  TraceOptions options = using_names({"motor.on", "{motor.rpm >= 100}"}, Missing::hold);
  options.key_column = "id";
  CHECK(Jsonl::read(R"({"motor":{"on":true,"rpm":1e2},"t":0,"id":7}
{"t":1,"id":"x","motor.rpm":-5}
{"t":2,"id":7})",
                    options) ==
        "0 <7> motor.on {motor.rpm >= 100}; 1 <x> -; 2 <7> motor.on {motor.rpm >= 100}");
  Jsonl::refuses(R"({"t":0})", {"TraceOptions::key_column"}, options);
}

TEST_CASE("A bad object is refused at its line") {
  Jsonl::refuses(first + R"({"time":1,"a":true,"b":fa)", {"t:2:", "cut off"});
  Jsonl::refuses(first + R"({"time":1,"a":true,"b":true,"x":{"y":1})", {"t:2:", "cut off"});
  Jsonl::refuses(first + R"({"time":1,"a":true,"b":true}{"time":2})", {"t:2:", "one JSON object"});
  Jsonl::refuses(first + R"({"time":1,"a":true,"b":tru})", {"t:2:", "tru"});
  Jsonl::refuses(first + "{\"time\":1,\"a\":true,\"b\":true,\"a\":false}\n", {"t:2:", "twice"});
  Jsonl::refuses(first + "{\"time\":1,\"a\":true,\"b\":true,\"time\":2}\n", {"t:2:", "twice"});
  Jsonl::refuses(first + "{\"a\":true,\"b\":true}\n", {"t:2:", "TraceOptions::time_column"});
  Jsonl::refuses(first + R"({"time":1,"a":[true],"b":true})", {"t:2:", "'a'", "list"});
  Jsonl::refuses(first + R"({"time":-1,"a":true,"b":true})", {"t:2:", "negative"});
  Jsonl::refuses(first + "[1]\n", {"t:2:", "array"});
}

TEST_CASE("The fast path for objects agrees with the general one") {
  Jsonl::paths_agree(first, R"({"time": 1, "a": false, "b": true}
{"time": 2.5, "x": "y", "b": 1, "n": -3, "a": true}
{"a":0,"time":3,"event":"b","z":null}
{"time": 4}
)");
}

TEST_CASE("Half of a surrogate pair is read as U+FFFD") {
  const auto label = [](const std::string& text) {
    return Jsonl::read(R"({"t":1,"\udc00":0,"event":")" + text + "\"}");
  };
  CHECK(label(R"(x\ud83d)") == "1 ?x\uFFFD");
  CHECK(label(R"(\uDE00\uD83Dx)") == "1 ?\uFFFD\uFFFDx");
  CHECK(label(R"(\ud83d\ud83d\ude00\u0041)") == "1 ?\uFFFD\U0001F600A");
  CHECK(label(R"(\\ud83d)") == R"(1 ?\ud83d)");
}

TEST_CASE("A name in braces that looks like arithmetic and is no key gets one warning") {
  const auto warnings = [](const std::string& name) {
    return read_all<JsonlReader>(R"({"t":0,"want":5,"got":1,"a - b":0})"
                                 "\n"
                                 R"({"t":1,"want":5})",
                                 using_names({"{" + name + " > 1}"}, Missing::assume_false))
        .warnings;
  };
  for (const std::string name : {"want - got", "want-got", "abs(want)", "2*got", "x / y"}) {
    CHECK(warnings(name).starts_with("t:1: warning: '" + name + "'"));
    CHECK(warnings(name).find("t:2:") == std::string::npos);
  }
  CHECK(warnings("a - b").empty());
  for (const std::string name : {"rx-errors", "Load (N)"})
    CHECK(warnings(name).starts_with("t: warning: '" + name + "' never had a value"));
}

TEST_CASE("a slip in a hexadecimal key gets a warning, and labels after the first line none") {
  TraceOptions options = using_names({"a"}, Missing::assume_false);
  const std::string text = "{\"time\":0}\n{\"time\":1,\"event\":\"a\"}\n";
  CHECK(read_every_way<JsonlReader>(text, options).warnings.empty());
  options.hex_columns = {"idd"};
  CHECK(read_all<JsonlReader>(text, options).warnings.starts_with("t:1: warning: 'idd'"));
}

}  // namespace jsonl_reader_test
