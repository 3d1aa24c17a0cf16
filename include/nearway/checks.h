// What earns a warning, about a domain, the points that should lie in it, and the routes found.
//
//   const nearway::Checker checker(land, {.spell = spell});
//   nearway::Outsiders outsiders(checker, {"town"});
//   const auto placements = land.snap(towns, std::nullopt);
//   for (std::size_t i = 0; i < towns.size(); ++i) outsiders.add(towns[i], placements[i]);
//   if (const auto warning = outsiders.warning("towns.csv")) show(*warning);
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/domain.h"
#include "nearway/warning.h"

namespace nearway {

/// Whether the coordinates would fit longitude and latitude.
bool could_be_degrees(std::span<const Polygon> polygons);

/// For polygons that could, but state no CRS and so are measured in the plane.
Warning taken_as_planar(std::string place, const Spelling& spell);

/// For queries of an index that never had a site.
Warning no_sites(std::string place);

/// For `count` sites that have no cell, of which the first has that id.
Warning no_cell(std::string place, std::string_view id, std::size_t count);

/// For `count` lines or polygons that are sites, and lie wholly outside.
Warning shapes_outside(std::string place, std::string_view id, std::size_t count, std::size_t all,
                       const Spelling& spell);

/// What only the caller knows about a domain. The library has no projections, so it borrows them.
struct Setting {
  Spelling spell;           ///< Required.
  bool is_barrier = false;  ///< As in `DomainOptions`.
  /// The name of the domain's CRS, for people. If there is one, the rest are required too.
  std::string crs = {};
  double metres_per_unit = 1;  ///< Of the domain's lengths.
  /// From that CRS to degrees, and to it from another, such as "EPSG:3857". A point that cannot be
  /// transformed becomes infinite.
  std::function<std::vector<Point>(std::vector<Point>)> to_lonlat = {};
  std::function<std::vector<Point>(std::vector<Point>, const std::string& crs)> from_crs = {};
  std::vector<Polygon> closed = {};  ///< As `DomainOptions::close`.
};

/// How some points were read, which is what may have been mistaken.
struct Reading {
  std::vector<Point> sample = {};  ///< Some hundreds of the usable ones, as they were written.
  std::string x_column = {};       ///< Empty unless they came from two columns.
  std::string y_column = {};
  /// The CRS that they were taken in, as `Setting::from_crs` takes it. Empty for the domain's.
  std::string crs = {};
  bool is_lonlat = false;
  std::string stated_crs = {};      ///< Its name for people, if the points themselves state it.
  std::optional<double> snap = {};  ///< The reach that they were snapped with.
};

class Checker {
 public:
  Checker(Domain domain, Setting setting);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Setting& setting() const { return setting_; }

  /// The box round the domain's outline.
  [[nodiscard]] const Extent& bounds() const { return bounds_; }

  /// Of repairs, a hairline gap, and a projection that distorts.
  [[nodiscard]] std::vector<Warning> check_domain(const std::string& place) const;

 private:
  Domain domain_;
  Setting setting_;
  Extent bounds_;
};

/// What some points are to the user.
struct Role {
  std::string_view noun = "point";
  std::string_view plural = {};  ///< If it is not regular.
  /// Whether those outside get no row in the results, so that the warning must name them.
  bool is_left_out = false;
};

/// Counts the points of one table that lie outside. The checker and the role's words must outlive
/// it.
class Outsiders {
 public:
  Outsiders(const Checker& checker, Role role) : checker_(checker), role_(role) {}

  /// For every row, as `Domain::snap` leaves it. One that is NaN is not outside, only unusable.
  /// An infinite gap stands for one that is not known.
  void add(Point point, Placement placement, std::string_view id = {});

  [[nodiscard]] std::size_t count() const { return outside_; }

  /// How many lie outside, how far, and what would bring them in. None if none does.
  [[nodiscard]] std::optional<Warning> warning(std::string place,
                                               const Reading& reading = {}) const;

 private:
  [[nodiscard]] std::string whereabouts() const;
  [[nodiscard]] std::string snap_advice() const;
  [[nodiscard]] std::string barrier_advice() const;

  const Checker& checker_;
  Role role_;
  std::size_t rows_ = 0;
  std::size_t usable_ = 0;
  std::size_t outside_ = 0;
  std::size_t beyond_ = 0;        ///< Of those outside: beyond the extent,
  std::size_t among_ = 0;         ///< or else among the polygons,
  std::vector<Point> sample_;     ///< and the first of these.
  std::vector<std::string> ids_;  ///< Of the first few outside.
  double nearest_ = std::numeric_limits<double>::infinity();
  double farthest_ = 0;
  std::map<double, std::size_t> within_;  ///< How many more each round length would take in.
};

/// The same for a list of points as they were given, named by their positions from `first`. Only
/// the `suspects` can be outside, or if there are none any. Of very many, gaps are not measured.
std::optional<Warning> check_points(const Checker& checker, std::span<const Point> points,
                                    std::span<const std::uint8_t> suspects, Role role,
                                    std::string place, const Reading& reading,
                                    std::size_t first = 0, const Batch& batch = {});

/// Counts the routes that a given extent may have lengthened, and those that go round the cut edge
/// of a map of barriers. The checker must outlive it.
class EdgeWatch {
 public:
  explicit EdgeWatch(const Checker& checker);

  /// False if the domain has no such edge, so that routes need not be added.
  [[nodiscard]] bool is_needed() const;

  /// From any thread. A route with no finite distance does not count.
  void add(Point from, Point to, double distance);
  /// Throws Error if the lists differ in length.
  void add(std::span<const Point> from, std::span<const Point> to,
           std::span<const double> distances, const Batch& batch = {});

  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  struct Edges;

  const Checker& checker_;
  std::shared_ptr<const Edges> edges_;
  std::atomic<std::size_t> by_extent_ = 0;
  std::vector<std::atomic<std::size_t>> by_cut_;
};

}  // namespace nearway
