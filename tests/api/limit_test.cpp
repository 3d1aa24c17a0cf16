// A search within a distance that any call has reported finds that site again.
#include <gmock/gmock.h>

#include <cmath>

#include "api/degrees.h"
#include "nearway/analogs.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

/// A ragged star, in the plane or in degrees, with or without a hole.
class ReportedDistance : public ::testing::TestWithParam<std::tuple<bool, bool>> {
 protected:
  Domain make_domain() {
    Polygon star;
    for (int i = 0; i < 60; ++i) {
      const double radius = random_.uniform(1, 5);
      star.outer.push_back({radius * std::cos(i / 9.55), 50 + radius * std::sin(i / 9.55)});
    }
    if (std::get<1>(GetParam())) star.holes.push_back(box(-0.6, 49.4, 0.6, 50.6));
    return Domain({star}, {.lonlat = std::get<0>(GetParam())});
  }

  std::vector<Point> draw(std::size_t count) {
    std::vector<Point> points;
    while (points.size() < count) {
      const Point point{random_.uniform(-5, 5), random_.uniform(45, 55)};
      if (domain_.contains(point)) points.push_back(point);
    }
    return points;
  }

  /// `search(query, limit)` gives the distances that it finds to `site_`.
  void expect_round_trips(auto search) {
    for (const Point query : draw(60)) {
      const double distance = domain_.distance(site_[0], query).value();
      EXPECT_THAT(search(query, distance), ::testing::ElementsAre(::testing::Le(distance)));
      EXPECT_THAT(search(query, distance * (1 - 1e-10) - 1e-6), ::testing::IsEmpty());
    }
  }

  static std::vector<double> distances_of(const auto& found) {
    std::vector<double> distances;
    for (const auto& one : found) {
      if (std::isfinite(one.distance)) distances.push_back(one.distance);
    }
    return distances;
  }

  Random random_{7};
  Domain domain_ = make_domain();
  std::vector<Point> site_ = draw(1);
};

TEST_P(ReportedDistance, FindsTheSiteInEachIndex) {
  const Index index(domain_, site_);
  const OfflineIndex offline(domain_, site_, std::vector{0.0}, std::vector{2.0});
  const ShapeIndex shapes(domain_, std::vector{Shapes{.lines = {site_}}});
  for (const std::size_t k : {std::size_t{1}, Wanted::kAll}) {
    expect_round_trips([&](Point query, double limit) {
      return distances_of(index.query(query, {k, limit}));
    });
    expect_round_trips([&](Point query, double limit) {
      return distances_of(index.query(std::vector{query}, {k, limit})[0]);
    });
    expect_round_trips([&](Point query, double limit) {
      return distances_of(offline.query(query, 1, {k, limit}));
    });
    expect_round_trips([&](Point query, double limit) {
      return distances_of(offline.query(std::vector{query}, std::vector{1.0}, {k, limit})[0]);
    });
    expect_round_trips([&](Point query, double limit) {
      return distances_of(shapes.query(std::vector{query}, {k, limit})[0]);
    });
  }
}

TEST_P(ReportedDistance, FindsTheAnalog) {
  const std::vector values{1.0};
  expect_round_trips([&](Point query, double limit) {
    std::vector<Analog> found = find_analogs(domain_, std::vector{query}, site_,
                                             {{values, values, 1}}, {.max_distance = limit});
    std::erase_if(found, [](const Analog& one) { return one.status != Analog::Status::kOk; });
    return distances_of(found);
  });
}

INSTANTIATE_TEST_SUITE_P(Limit, ReportedDistance,
                         ::testing::Combine(::testing::Bool(), ::testing::Bool()));

}  // namespace
}  // namespace nearway::testing
