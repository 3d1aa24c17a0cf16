#include "nearway/checks.h"

#include <gmock/gmock.h>

#include <cmath>

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::HasSubstr;

std::string as_keyword(std::string_view option, std::string_view value) {
  return std::string(option) + "=" + std::string(value);
}

class Checks : public ::testing::Test {
 protected:
  std::optional<Warning> outside(std::vector<Point> points, Role role = {}) const {
    const Reading reading{points, "e", "n"};
    const std::vector<Placement> placements = strip_.snap(points, std::nullopt);
    Outsiders outsiders(checker_, role);
    for (std::size_t i = 0; i < points.size(); ++i)
      outsiders.add(points[i], placements[i], std::to_string(i));
    return outsiders.warning("here", reading);
  }

  Domain strip_{Ring{{0, 0}, {100, 0}, {100, 10}, {0, 10}}};
  Checker checker_{strip_, {as_keyword}};
};

TEST_F(Checks, SnappingMovesThoseWithinReach) {
  std::vector<Point> points{{5, 5}, {5, 12}, {5, 13}, {NAN, 0}};
  EXPECT_THAT(strip_.contains_each(points), ElementsAre(1, 0, 0, 0));
  EXPECT_THAT(strip_.snap(points, 2), ElementsAre(FieldsAre(true, 0), FieldsAre(true, 2),
                                                  FieldsAre(false, 3), FieldsAre(false, INFINITY)));
  EXPECT_EQ(points[1], (Point{5, 10}));
  EXPECT_EQ(points[2], (Point{5, 13}));
  EXPECT_THROW(std::ignore = strip_.snap(points, -1), Error);
}

TEST_F(Checks, AdviceIsInTheCallersOwnWords) {
  EXPECT_FALSE(outside({{5, 5}, {NAN, NAN}}));
  EXPECT_THAT(outside({{5, 5}, {6, 6}, {5, 11.5}, {5, 14}}, {"site", {}, true}).value(),
              FieldsAre(Warning::Code::kOutside, "here",
                        "2 of 4 sites lie outside the domain, by 1.5 to 4, and are left out: \"2\" "
                        "and \"3\". snap=2 would take in 1, and snap=5 them all."));
}

TEST_F(Checks, SwappedAxesAreRecognised) {
  const Warning warning = outside({{5, 50}, {6, 70}}).value();
  EXPECT_EQ(name_of(warning.code), "misread");
  EXPECT_THAT(warning.message, HasSubstr(R"(They would if "e" and "n" were swapped.)"));
}

TEST_F(Checks, DistortionIsMeasuredThroughTheCallersProjection) {
  const auto warnings_at = [&](double metres_per_degree) {
    const auto to_lonlat = [=](std::vector<Point> points) {
      for (Point& p : points) p = {p.x / metres_per_degree, p.y / metres_per_degree};
      return points;
    };
    const auto same = [](std::vector<Point> points, const std::string&) { return points; };
    return Checker(strip_, {as_keyword, false, "Flat", 1, to_lonlat, same}).check_domain("here");
  };
  EXPECT_EQ(warnings_at(111'195 * 1.04).size(), 0);
  EXPECT_THAT(warnings_at(111'195 * 1.2).at(0).message, HasSubstr("by up to 20%"));
  EXPECT_THROW(Checker(strip_, {as_keyword, false, "Flat"}), Error);
}

TEST_F(Checks, OnlyDetoursNearTheExtentCount) {
  const Domain sea(Ring{{4, -9}, {6, -9}, {6, 9.9}, {4, 9.9}},
                   {.barrier = true, .extent = Extent{{-50, -50}, {50, 10}}});
  const Checker checker(sea, {as_keyword, true});
  EdgeWatch watch(checker);
  const std::vector<Point> from{{3, -8}, {3, 9.95}, {5, 0}};
  const std::vector<Point> to{{7, -8}, {7, 9.95}, {7, 0}};
  watch.add(from, to, sea.distances(from, to));
  EXPECT_TRUE(watch.warnings().empty());
  watch.add({3, 5}, {7, 5}, sea.distance({3, 5}, {7, 5}).value());
  EXPECT_THAT(watch.warnings().at(0).message, HasSubstr("1 route runs along the edge"));
}

}  // namespace
}  // namespace nearway
