// Canals and straits by name. Their lines are approximate, and model-drawn.
//
//   const nearway::Passages passages(true);
//   const nearway::Openings suez{.open = passages.channel("suez")};
//   const auto sea = nearway::make_domain(land, {.lonlat = true, .barrier = true}, suez);
//   passages.along(sea.path({14.5, 35.5}, {65, 15}));  // "suez" and "bab-el-mandeb"
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/checks.h"
#include "nearway/domain.h"

namespace nearway {

/// The names of all the passages. Later releases may add some.
std::vector<std::string> passage_names();

/// A name's position among `passage_names`, in any letter case. Throws Error, with the list, if the
/// name is not there.
std::size_t find_passage(std::string_view name);

/// Polygons that open and close a domain, such as a passage's channel or widened lines. They are
/// held by value, so a function's result may be stored here. `DomainOptions` only views its own:
///
///   const DomainOptions options{.open = passages.channel("suez")};  // Dangles after this line.
///   const Openings openings{.open = passages.channel("suez")};      // Safe.
struct Openings {
  std::vector<Polygon> open = {};
  std::vector<Polygon> close = {};
};

/// As `Domain(polygons, options)`, with the openings added to `options.open` and `options.close`.
Domain make_domain(const std::vector<Polygon>& polygons, DomainOptions options, Openings openings);

struct PassageState {
  std::string name;
  bool is_open = false;
};

/// The named passages, in one domain's coordinates. Any thread may use it.
class Passages {
 public:
  /// Uses only the setting's `crs`, `metres_per_unit` and `from_crs`. With `lonlat` no setting is
  /// needed. Otherwise it throws Error if there is no CRS.
  explicit Passages(bool lonlat, const Setting& setting = {});
  Passages(const Passages&);
  Passages& operator=(const Passages&);
  ~Passages();

  /// A channel is for `Openings::open`, and a gate for `Openings::close`. The width is as for
  /// `widen`, but 200 m by default. Both throw Error for an unknown name, and if the CRS cannot
  /// hold the whole of the line.
  [[nodiscard]] std::vector<Polygon> channel(std::string_view name,
                                             std::optional<double> width = {}) const;
  [[nodiscard]] std::vector<Polygon> gate(std::string_view name,
                                          std::optional<double> width = {}) const;

  /// For a domain that was closed with the named gate: a warning if there is a way round an end of
  /// the gate, as on a very coarse map.
  [[nodiscard]] std::optional<Warning> check_gate(const Domain& domain, std::string_view name,
                                                  std::optional<double> width = {}) const;

  /// The passages that a `Domain::path` goes through, in its order. One counts if the path ends on
  /// the other side of its gate.
  [[nodiscard]] std::vector<std::string> along(std::span<const Point> path) const;

  /// For each passage whose two ends the domain reaches: whether a way near by leads through it.
  [[nodiscard]] std::vector<PassageState> states(const Domain& domain) const;

 private:
  struct Placed;

  [[nodiscard]] std::vector<Polygon> widened(std::string_view name, const Line& line,
                                             std::optional<double> width) const;

  bool lonlat_;
  std::string crs_;
  double metres_per_unit_;
  std::vector<Placed> placed_;
};

}  // namespace nearway
