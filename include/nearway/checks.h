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

/// The warning for polygons that could be in degrees, but state no CRS and so are measured in the
/// plane.
Warning taken_as_planar(std::string place, const Spelling& spell);

/// The warning for queries of an index that never had a site.
Warning no_sites(std::string place);

/// The warning for `count` sites that have no cell. `id` names the first.
Warning no_cell(std::string place, std::string_view id, std::size_t count);

/// The warning for `count` of `all` lines or polygons that are sites, and lie wholly outside.
Warning shapes_outside(std::string place, std::string_view id, std::size_t count, std::size_t all,
                       const Spelling& spell);

/// What only the caller knows about a domain. The library has no projections, so it borrows them.
struct Setting {
  Spelling spell;           ///< Required.
  bool is_barrier = false;  ///< As in `DomainOptions`.
  /// The name of the domain's CRS, for people. If it is given, so must the unit and both transforms
  /// be.
  std::string crs = {};
  double metres_per_unit = 1;  ///< The metres in one unit of the domain's lengths.
  /// `to_lonlat` takes points from the domain's CRS to degrees. `from_crs` takes them to the
  /// domain's CRS from another, such as "EPSG:3857". A point that cannot be transformed becomes
  /// infinite.
  std::function<std::vector<Point>(std::vector<Point>)> to_lonlat = {};
  std::function<std::vector<Point>(std::vector<Point>, const std::string& crs)> from_crs = {};
  std::vector<Polygon> closed = {};  ///< As `DomainOptions::close`.
};

/// How some points were read, which is what may have been mistaken.
struct Reading {
  std::vector<Point> sample = {};  ///< Some hundreds of the usable points, as they were written.
  std::string x_column = {};       ///< Empty unless the points came from two columns.
  std::string y_column = {};
  /// The CRS that the points were taken in, as `Setting::from_crs` takes it. Empty for the
  /// domain's.
  std::string crs = {};
  bool is_lonlat = false;
  std::string stated_crs = {};      ///< The CRS's name for people, if the points state it.
  std::optional<double> snap = {};  ///< The reach that the points were snapped with.
};

/// A domain with its setting, which every check needs.
class Checker {
 public:
  Checker(Domain domain, Setting setting);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Setting& setting() const { return setting_; }

  /// The box round the domain's outline.
  [[nodiscard]] const Extent& bounds() const { return bounds_; }

  /// The warnings about repairs, a hairline gap, and a projection that distorts.
  [[nodiscard]] std::vector<Warning> check_domain(const std::string& place) const;

 private:
  Domain domain_;
  Setting setting_;
  Extent bounds_;
};

/// What some points are to the user.
struct Role {
  std::string_view noun = "point";
  std::string_view plural = {};  ///< Empty if the plural only adds an s.
  /// Whether points outside get no row in the results, so that the warning must name them.
  bool is_left_out = false;
};

/// Counts the points of one table that lie outside. The checker and the role's words must outlive
/// it.
class Outsiders {
 public:
  Outsiders(const Checker& checker, Role role) : checker_(checker), role_(role) {}

  /// Takes every row, as `Domain::snap` leaves it. A point that is NaN is not outside, only
  /// unusable. An infinite gap means that the gap is not known.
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
  std::size_t beyond_ = 0;        ///< How many of the points outside lie beyond the extent.
  std::size_t among_ = 0;         ///< How many of the others lie among the polygons.
  std::vector<Point> sample_;     ///< The first points that lie among the polygons.
  std::vector<std::string> ids_;  ///< The ids of the first few points outside.
  double nearest_ = std::numeric_limits<double>::infinity();
  double farthest_ = 0;
  std::map<double, std::size_t> within_;  ///< How many more each round length would take in.
};

/// The warning of `Outsiders` for a whole list of points as they were given, named by their
/// positions from `first`. Only points marked in `suspects` can be outside, or any if that list is
/// empty. If very many are outside, their gaps are not measured.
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

  /// Counts a route, from any thread. A route with no finite distance does not count.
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
