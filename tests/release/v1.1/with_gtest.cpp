#include <gtest/gtest.h>

#include <timon/harness/gtest.hpp>

namespace release_v1_1 {

TEST(Release11, TheMatcherForGoogleTest) {
  int speed = 3;
  timon::Checker checker = timon::Checker::of_text("slow: G speed < 5");
  checker.bind("speed", speed).sample(0);
  EXPECT_THAT(checker, timon::gtest::Holds());
  speed = 5;
  checker.sample(1);
  EXPECT_THAT(checker, testing::Not(timon::gtest::Holds()));
}

}  // namespace release_v1_1
