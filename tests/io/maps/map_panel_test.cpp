#include "io/maps/map_panel.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace nearway::io {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// The world from (0, 0) to (10, 10), on a page of 200 pixels.
std::string drawn(auto draw) {
  Canvas canvas;
  MapPanel panel(canvas, {{0, 0}, {200, 200}}, {{0, 0}, {10, 10}});
  draw(panel);
  panel.finish();
  return canvas.svg(200, 200, "test");
}

TEST(MapPanelTest, NorthIsUpAndCornersSurviveSimplifying) {
  const std::array lines{Line{{1, 1}, {2, 1.001}, {3, 1}, {3, 9}}};
  EXPECT_THAT(drawn([&](MapPanel& panel) { panel.lines(lines, {}); }),
              HasSubstr(R"(d="M20.0,180.0 60.0,180.0 60.0,20.0")"));
}

TEST(MapPanelTest, SizeFollowsTheResolutionNotTheInput) {
  Ring circle;
  for (int i = 0; i < 100'000; ++i) {
    circle.push_back({5 + 4 * std::cos(i * 6.283e-5), 5 + 4 * std::sin(i * 6.283e-5)});
  }
  const std::string svg = drawn([&](MapPanel& panel) {
    panel.land({{circle}});
    panel.markers(circle, {});
  });
  EXPECT_LT(svg.size(), 20'000);
}

TEST(MapPanelTest, LabelsStayTextAndGiveWay) {
  const std::string svg = drawn([](MapPanel& panel) {
    panel.label({5, 8}, "<b>&", {});
    panel.keep_clear({5, 2}, 30);
    panel.label({5, 2}, "crowded", {});
  });
  EXPECT_THAT(svg, HasSubstr(">&#60;b&#62;&#38;</text>"));
  EXPECT_THAT(svg, Not(HasSubstr("crowded")));
}

TEST(MapPanelTest, LengthsAreRoundedForPeople) {
  EXPECT_EQ(length_text(78'912, Crs("EPSG:27700")), "79 km");
  EXPECT_EQ(length_text(1000, Crs("EPSG:2263")), "305 m");
  EXPECT_EQ(length_text(0.25, Crs()), "0.25");
}

}  // namespace
}  // namespace nearway::io
