// The picture of a result: who goes where, and where the straight line would mislead.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/maps/canvas.h"
#include "io/points.h"
#include "nearway/domain.h"

namespace nearway::io {

class RouteMap {
 public:
  /// The nouns of the legend.
  struct Words {
    std::string_view origin;
    std::string_view target;
    std::string_view route;
  };

  RouteMap(Domain domain, Crs crs, std::optional<bool> is_water, Words words);

  void add_target(const Record& target);
  /// Adds a target that is not a point.
  void add_target(const Shapes& shapes);

  /// A point that routes start from. If it has none, it is marked as such.
  void add_origin(const Record& origin, bool answered);
  void add_route(Point from, Point to);

  /// Serves for `add_origin` and `add_route` where the straight line names another site.
  void add_misled(const Record& query, const Record& nearest, double distance,
                  const Record& straight);

  [[nodiscard]] std::string svg(std::string_view credit) const;

 private:
  class Drawing;

  struct Trip {
    Point from;
    Point to;
    Point straight = {};
  };

  /// The query for which following the straight line would cost the most.
  struct Worst {
    Trip trip;
    std::string query;
    std::string nearest;
    std::string straight;
    double distance = 0;
    double distance_to_straight = 0;
  };

  void name_origin(const Record& origin);

  Domain domain_;
  Crs crs_;
  std::optional<bool> is_water_;
  Words words_;
  std::vector<Point> targets_;
  std::vector<std::string> names_;  // of the targets, while they are few enough to label
  std::vector<Shapes> shapes_;
  std::vector<Point> origins_;
  std::vector<std::pair<Point, std::string>> origin_names_;  // of the first few
  std::vector<Point> unanswered_;
  std::vector<Trip> routes_;
  std::vector<Trip> misled_;
  std::optional<Worst> worst_;
};

}  // namespace nearway::io
