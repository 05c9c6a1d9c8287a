#include "timon/core/text.hpp"

#include <string_view>
#include <type_traits>

#include "support/catch.hpp"

namespace text_test {

using timon::Text;

TEST_CASE("a part of a temporary text outlives it") {
  const auto part = Text{"long enough to be overwritten"}.substr(5, 6);
  STATIC_REQUIRE(std::is_same_v<decltype(part), const Text>);
  CHECK(std::string_view{part} == "enough");
  const Text whole = "abc";
  STATIC_REQUIRE(std::is_same_v<decltype(whole.substr(1)), std::string_view>);
}

TEST_CASE("a text can be appended to itself") {
  Text text = "ab";
  for (int k = 0; k < 3; ++k) text += text;
  text += text.substr(0, 1);
  CHECK(std::string_view{text.c_str()} == "ababababababababa");
}

}  // namespace text_test
