#include "nearway/results.h"

#include <gmock/gmock.h>

#include <cmath>

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::IsNan;

TEST(ResultsTest, AChangeIsFromThePastToThePresentInEitherDirection) {
  const std::vector<double> past{0, 0.3};
  const std::vector<double> present{0.4};
  const AnalogColumns columns({"heat"}, {{past, present}}, {.backward = true}, 7);
  EXPECT_EQ(columns.names()[AnalogColumns::kChanges], "heat_change");
  std::vector<double> row(columns.names().size());
  const auto target = [](std::size_t i) { return Point{static_cast<double>(i), 4}; };
  columns.fill(row, 0, {Analog::Status::kOk, 1, 14, 10, 90}, {3, 12}, target);
  EXPECT_THAT(row, ElementsAre(0, 1, 3, 12, 1, 4, 14, 10, 90, 2, 0.1, 0));
  columns.fill(row, 0, {Analog::Status::kInvalid}, {3, 12}, target);
  EXPECT_THAT(row[AnalogColumns::kDistance], IsNan());
  EXPECT_EQ(name_of(static_cast<Status>(static_cast<int>(row.back()))), "invalid");
  EXPECT_THROW(AnalogColumns({}, {{past, present}}, {}, 7), Error);
}

TEST(ResultsTest, AStatusSaysWhyThereIsNoDistance) {
  EXPECT_EQ(name_of(status_of_pair({}, {NAN, NAN}, NAN)), "invalid");
  EXPECT_EQ(name_of(status_of_pair({}, {}, NAN)), "outside");
  EXPECT_EQ(name_of(status_of_pair({}, {}, INFINITY)), "unreachable");
  EXPECT_EQ(name_of(status_of_query({}, true, 0)), "no_match");
  EXPECT_EQ(name_of(status_of_query({}, true, 2)), "ok");
}

}  // namespace
}  // namespace nearway
