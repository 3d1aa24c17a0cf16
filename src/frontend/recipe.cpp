#include "frontend/recipe.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "diagnostics/about.h"
#include "frontend/wide_layers.h"
#include "geometry/point.h"
#include "mesh/sphere/strip.h"
#include "nearway/error.h"

namespace nearway::frontend {
namespace {

template <typename T>
void append(std::vector<T>& all, std::vector<T> more) {
  std::ranges::move(more, std::back_inserter(all));
}

std::vector<Polygon> enclosed(Shapes shapes, bool lonlat, const std::string& advice = {}) {
  if (shapes.lines.empty()) return std::move(shapes.polygons);
  try {
    return enclose(std::move(shapes), lonlat);
  } catch (const Error& error) {
    throw Error(fmt::format(
        "this is a LineString, but a domain is made of polygons, or of lines that close: {}{}",
        error.what(), advice));
  }
}

/// Turns layers and passages into polygons in the domain's CRS, and gathers the warnings.
struct ChangeMaker {
  std::span<const Polygon> outline;
  const Recipe& recipe;
  const std::optional<Passages>& passages;
  Box held;  ///< Round all that the domain may hold, as far as the layers so far show.
  std::vector<Warning> warnings = {};
  bool has_cut = false;  ///< Whether a layer has been cut to the `surroundings`.

  void hold(std::span<const Point> points) {
    for (const Point point : points) {
      if (is_finite(point)) held.add(point);
    }
  }

  void hold(std::span<const Polygon> polygons) {
    for (const Polygon& polygon : polygons) hold(polygon.outer);
  }

  [[nodiscard]] Box surroundings() const {
    constexpr double kLeastMargin = 1000;  // In the CRS's unit.
    return held.grown(std::max(held.longer_side() / 10, kLeastMargin) + 2 * recipe.clearance);
  }

  Shapes checked_in(Layer layer) {
    if (layer.inverse && recipe.lonlat && !layer.is_lonlat)
      return {cells_in_degrees(std::move(layer), recipe)};
    if (layer.inverse && !recipe.lonlat && layer.is_lonlat)
      has_cut |= cut_to_surroundings(layer, surroundings());
    const std::string place = layer.place;
    const bool is_empty = layer.shapes.polygons.empty() && layer.shapes.lines.empty();
    if (layer.crs.empty() && !is_empty) {
      if (auto warning = check_unstated(layer.shapes, outline, place)) warnings.push_back(*warning);
    }
    Shapes shapes = bring_in(std::move(layer), recipe);
    // The domain would refuse unsound degrees too, but could not name their layer.
    if (recipe.lonlat) about(place, [&] { return unwrapped(shapes.polygons); });
    return shapes;
  }

  /// `part` is a passage's channel or its gate.
  std::vector<Polygon> widened(GivenShapes given, decltype(&Passages::gate) part,
                               std::optional<double> width) {
    std::vector<Polygon> all;
    for (const std::string& name : given.passages)
      append(all, about({}, [&] { return (passages.value().*part)(name, width); }));
    Shapes drawing;
    for (Layer& layer : given.layers) {
      const std::string place = layer.place;
      const bool is_last = &layer == &given.layers.back();
      Shapes shapes = checked_in(std::move(layer));
      append(drawing.polygons, std::move(shapes.polygons));
      append(drawing.lines, std::move(shapes.lines));
      if (given.is_one_drawing && !is_last) continue;
      append(all,
             about(place, [&] { return widen(std::exchange(drawing, {}), width, recipe.lonlat); }));
    }
    return all;
  }

  std::vector<Polygon> opened(GivenShapes given) {
    const auto has_lines = [](const Layer& layer) { return !layer.shapes.lines.empty(); };
    const bool has_channels =
        !given.passages.empty() || std::ranges::any_of(given.layers, has_lines);
    if (has_channels && recipe.width && *recipe.width <= 2 * recipe.clearance) {
      warnings.push_back(
          {Warning::Code::kTooNarrow,
           {},
           fmt::format("the channels that open are no wider than twice the clearance, which shuts "
                       "them again. Give a greater {}, or none.",
                       recipe.spell("width", {}))});
    }
    // Twice the clearance, and room for the rounding of a channel's bends.
    constexpr double kChannelInClearances = 2.2;
    if (recipe.width || !(recipe.clearance > 0))
      return widened(std::move(given), &Passages::channel, recipe.width);
    // A passage is never narrower than it usually is.
    std::vector<Polygon> all = widened({given.passages}, &Passages::channel, {});
    append(all,
           widened(std::move(given), &Passages::channel, kChannelInClearances * recipe.clearance));
    return all;
  }

  /// Lines are enclosed before they are transformed, while their ends still meet exactly.
  std::vector<Polygon> clip(std::vector<Layer> layers) {
    std::vector<Polygon> all;
    for (Layer& layer : layers) {
      const bool lonlat = layer.crs.empty() ? recipe.lonlat : layer.is_lonlat;
      layer.shapes =
          Shapes{about(layer.place, [&] { return enclosed(std::move(layer.shapes), lonlat); })};
      append(all, checked_in(std::move(layer)).polygons);
    }
    if (all.empty()) throw Error("the extent has no polygons.");
    return all;
  }
};

}  // namespace

std::vector<Polygon> make_outline(Shapes shapes, const Recipe& recipe) {
  std::vector<Polygon> polygons = recipe.width
                                      ? widen(std::move(shapes), recipe.width, recipe.lonlat)
                                      : enclosed(std::move(shapes), recipe.lonlat,
                                                 ". Give rivers a " + recipe.spell("width", {}));
  if (recipe.join) return join(std::move(polygons), *recipe.join, recipe.lonlat);
  return polygons;
}

Spelling on_known_side(Spelling spell) {
  return [usual = std::move(spell)](std::string_view option, std::string_view value) {
    return option == "barrier" ? "" : usual(option, value);
  };
}

Shapes bring_in(Layer layer, const Recipe& recipe) {
  if (!layer.crs.empty() && !recipe.has_crs) {
    throw Error(fmt::format(
        "{}: it is in {}, but the domain has no CRS to bring it into. Name that with {}.",
        layer.place, layer.crs, recipe.spell("crs", {})));
  }
  if (!layer.transform) return std::move(layer.shapes);
  return about(layer.place, [&] {
    return transform_shapes(std::move(layer.shapes), layer.is_lonlat, layer.transform);
  });
}

Changes make_changes(GivenChanges given, std::span<const Polygon> outline, const Recipe& recipe) {
  ChangeMaker maker{outline, recipe, given.passages, bounds(outline)};
  maker.hold(given.around);
  // Closing comes last, since the others may let the domain hold more.
  Changes changes;
  if (given.clip) maker.hold(changes.clip = maker.clip(std::move(*given.clip)));
  maker.hold(changes.open = maker.opened(std::move(given.open)));
  changes.close = maker.widened(std::move(given.close), &Passages::gate, recipe.width);
  // Beyond the barriers all is open, so routes would go round the edge of what was cut.
  if (maker.has_cut && given.is_boundless && !given.clip)
    changes.clip = {{maker.surroundings().ring()}};
  changes.warnings = std::move(maker.warnings);
  return changes;
}

}  // namespace nearway::frontend
