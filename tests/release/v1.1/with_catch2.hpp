#pragma once

#include <timon/harness/catch2.hpp>

#include "support/catch.hpp"

namespace release_v1_1 {

TEST_CASE("release 1.1: the matcher for Catch2") {
  int speed = 3;
  timon::Checker checker = timon::Checker::of_text("slow: G speed < 5");
  checker.bind("speed", speed).sample(0);
  CHECK_THAT(checker, timon::catch2::Holds());
  speed = 5;
  checker.sample(1);
  CHECK_THAT(checker, !timon::catch2::Holds());
}

}  // namespace release_v1_1
