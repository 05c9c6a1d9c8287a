#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>

#include "support/catch.hpp"
#include "timon/zone/print.hpp"

namespace zone_test {

using Bound = timon::Bound<>;
using Zone = timon::Dbm<>;

Zone range(std::int64_t from, std::int64_t to) {
  return Zone::universe(1)
      .constrain(0, 1, Bound::at_most(-from))
      .constrain(1, 0, Bound::less_than(to));
}

static_assert(timon::Dbm<std::int32_t, 2>::origin().future().at(1, 2) ==
              timon::Bound<std::int32_t>::at_most(0));
static_assert(std::is_trivially_copyable_v<timon::Dbm<std::int32_t, 2>>);

TEST_CASE("bounds order and add by tightness") {
  CHECK(Bound::less_than(3) < Bound::at_most(3));
  CHECK(Bound::at_most(-4) < Bound::less_than(-3));
  CHECK(Bound::at_most(2) + Bound::less_than(-5) == Bound::less_than(-3));
  CHECK((Bound::infinity() + Bound::at_most(-5)).is_infinite());
  CHECK((Bound::at_most(Bound::max_value) + Bound::at_most(1) + Bound::at_most(-9)).out_of_range());
}

TEST_CASE("a zone that would overflow or is misused becomes invalid") {
  Zone zone = Zone::origin(1);
  for (int k = 0; k < 40; ++k) zone.delay(Bound::max_value / 2, Bound::max_value / 2);
  CHECK(zone.invalid());
  CHECK_FALSE(zone.empty());
  CHECK_FALSE(zone == Zone{zone});
  CHECK(timon::Federation<>{zone}.invalid());
  CHECK(Zone::universe(1)
            .constrain(1, 0, Bound::at_most(std::numeric_limits<std::int64_t>::max()))
            .invalid());
  CHECK(Zone::universe(1).reset(2).invalid());
  CHECK(Zone::universe(1).delay(3, 2).invalid());
  CHECK(Zone::universe(1).intersect(Zone::universe(2)).invalid());
}

TEST_CASE("many small steps do not count as overflow") {
  Zone zone = Zone::origin(2);
  for (int k = 0; k < 1000; ++k) zone.future().constrain(1, 0, Bound::at_most(5)).reset(1);
  CHECK(zone.at(2, 0) == Bound::at_most(5000));
}

TEST_CASE("inclusion of federations is exact, and a convex union reduces to one zone") {
  timon::Federation<> halves{range(0, 2)};
  halves.add(range(2, 4));
  CHECK(halves == timon::Federation<>{range(0, 4)});
  CHECK(halves.reduce().zones().size() == 1);
  CHECK(halves.add(range(5, 6)).reduce().zones().size() == 2);
}

TEST_CASE("the check for canonical form finds a path that is tighter than its cell") {
  using timon::detail::raw::at_most;
  std::array<std::int64_t, 9> cells{};
  const timon::detail::Matrix<std::int64_t> matrix{cells.data(), 3};
  matrix.make_universe();
  matrix(1, 2) = matrix(2, 0) = at_most<std::int64_t>(3);
  CHECK_FALSE(matrix.is_closed_through(2));
  matrix.close();
  CHECK(matrix(1, 0) == at_most<std::int64_t>(6));
  for (std::size_t via = 0; via < 3; ++via) CHECK(matrix.is_closed_through(via));
}

TEST_CASE("zones print as constraints") {
  const std::array<std::string, 2> names{"x", "y"};
  CHECK(to_string(range(1, 3), names) == "1 <= x < 3");
  CHECK(to_string(Zone::universe(2)) == "true");
  CHECK(to_string(range(3, 3)) == "false");
  CHECK(to_string(Zone::origin(2).delay(5, 5).reset(2), names) == "x == 5 && y == 0");
  CHECK(to_string(Zone::universe(2).constrain(2, 1, Bound::less_than(-2)), names) == "x - y > 2");
  CHECK(to_string(timon::Federation<>{range(0, 1)}.add(range(2, 3))) ==
        "(x1 < 1) || (2 <= x1 < 3)");
}

}  // namespace zone_test
