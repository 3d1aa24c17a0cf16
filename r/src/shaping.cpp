// What shapes a domain: lines, seams and named passages.
#include "entries.h"
#include "frontend/masks.h"
#include "frontend/recipe.h"
#include "frontend/remake.h"
#include "land.h"
#include "nearway/passages.h"
#include "nearway/world.h"
#include "waiting.h"

namespace nearway::r {
namespace {

using Polygons = std::vector<Polygon>;

Passages passages_in(SEXP space) {
  return Passages(field<bool>(space, "lonlat"), setting_of(space));
}

/// Converts what `as_layer` in R/shapes.R makes. The layer's transform calls R.
frontend::Layer layer_of(SEXP given) {
  frontend::Layer layer{field<std::string>(given, "place"), field<Shapes>(given, "shapes"),
                        field<std::string>(given, "name"), field<bool>(given, "is_lonlat")};
  if (const auto to = field<std::optional<std::string>>(given, "to")) {
    const auto moving = [](const std::string& source, const std::string& target) {
      return [=](const Points& points) {
        return from_r<Points>(call("project", points, source, target));
      };
    };
    const auto from = field<std::string>(given, "from");
    layer.transform = moving(from, *to);
    if (field<bool>(given, "of_cells")) layer.inverse = moving(*to, from);
  }
  return layer;
}

std::vector<frontend::Layer> layers_of(SEXP given) {
  std::vector<frontend::Layer> layers;
  for (SEXP layer : from_r<std::vector<SEXP>>(given)) layers.push_back(layer_of(layer));
  return layers;
}

frontend::GivenShapes given_shapes(SEXP given) {
  return {.passages = field<Texts>(given, "passages"),
          .layers = layers_of(field<SEXP>(given, "layers")),
          .is_one_drawing = true};
}

Shapes bring_in(SEXP layer, bool has_crs) {
  return frontend::bring_in(layer_of(layer), {.spell = spell, .has_crs = has_crs});
}

/// `given` has the `space`, and may have a `width`, a `join` and a `clearance`.
frontend::Recipe recipe_of(SEXP given) {
  SEXP space = field<SEXP>(given, "space");
  return {spell,
          field<bool>(space, "lonlat"),
          field<SEXP>(space, "crs") != R_NilValue,
          field<std::optional<double>>(given, "width"),
          field<std::optional<double>>(given, "join"),
          field<std::optional<double>>(given, "clearance").value_or(0)};
}

Polygons make_outline(SEXP given, Shapes shapes) {
  return abandonable([recipe = recipe_of(given), own = std::move(shapes)](const Batch&) mutable {
    return frontend::make_outline(std::move(own), recipe);
  });
}

/// Gives the polygons that open, close and clip the outline. It warns too.
cpp11::sexp make_changes(SEXP recipe, const Polygons& outline, SEXP open, SEXP close, SEXP clip,
                         Points around, bool is_boundless) {
  frontend::GivenChanges given{given_shapes(open), given_shapes(close)};
  given.around = std::move(around);
  given.is_boundless = is_boundless;
  if (clip != R_NilValue) given.clip = layers_of(clip);
  if (!given.open.passages.empty() || !given.close.passages.empty())
    given.passages = passages_in(field<SEXP>(recipe, "space"));
  const frontend::Changes changes =
      frontend::make_changes(std::move(given), outline, recipe_of(recipe));
  for (const Warning& warning : changes.warnings) warn(warning);
  return record({{"open", changes.open}, {"close", changes.close}, {"clip", changes.clip}});
}

cpp11::sexp within_both(SEXP space, std::optional<Extent> extent, Polygons clip,
                        std::optional<Extent> later_extent, Polygons later_clip) {
  const frontend::Clipping both =
      frontend::within_both({extent, std::move(clip)}, {later_extent, std::move(later_clip)},
                            field<bool>(space, "lonlat"));
  return record({{"extent", both.extent}, {"clip", both.clip}});
}

void check_still_open(const Polygons& opened, const Held<Land>& earlier, const Held<Land>& later) {
  warn(frontend::check_still_open(opened, earlier->domain(), later->domain(), spell));
}

/// The cells of one layer that open or close a domain. It warns too.
std::vector<std::uint8_t> choose_cells(const Numbers& values, const std::string& place) {
  frontend::CellChooser chooser(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) chooser.add(i, values[i]);
  warn(chooser.check(place,
                     [&](const std::string& least) { return place + " = raster >= " + least; }));
  return chooser.marks();
}

/// Why the lines enclose nothing, or none if they all close.
std::optional<std::string> why_not_closed(std::vector<Line> lines, bool lonlat) {
  try {
    enclose({{}, std::move(lines)}, lonlat);
    return std::nullopt;
  } catch (const Error& error) {
    return error.what();
  }
}

bool fit_degrees(const Shapes& shapes) { return could_be_degrees(shapes); }

void warn_of_plane() { warn(taken_as_planar("domain", spell)); }

void check_unstated_shapes(const Shapes& shapes, const Polygons& domain, const std::string& place) {
  warn(check_unstated(shapes, domain, place));
}

void check_gate(const Held<Land>& land, SEXP space, const std::string& name,
                std::optional<double> width) {
  warn(passages_in(space).check_gate(land->domain(), name, width), "close");
}

std::vector<Texts> passages_along(const Held<Land>& land, SEXP space, const Points& from,
                                  const Points& to) {
  const Passages passages = passages_in(space);
  const Batch batch = interruptible();
  std::vector<Texts> names;
  for (std::size_t i = 0; i < from.size(); ++i) {
    names.push_back(passages.along(land->domain().path(from[i], to.at(i))));
    batch.progress(i);
  }
  return names;
}

cpp11::sexp passage_states(const Held<Land>& land, SEXP space) {
  std::vector<Named> states;
  for (const auto& [name, is_open] : passages_in(space).states(land->domain()))
    states.emplace_back(name, is_open);
  return record(states);
}

}  // namespace

void add_shaping(Entries& entries) {
  entries.add<bring_in>("bring_in");
  entries.add<make_outline>("make_outline");
  entries.add<make_changes>("make_changes");
  entries.add<within_both>("within_both");
  entries.add<check_still_open>("check_still_open");
  entries.add<choose_cells>("choose_cells");
  entries.add<world_land>("world_land");
  entries.add<why_not_closed>("why_not_closed");
  entries.add<fit_degrees>("could_be_degrees");
  entries.add<warn_of_plane>("warn_of_plane");
  entries.add<check_unstated_shapes>("check_unstated");
  entries.add<passage_names>("passage_names");
  entries.add<check_gate>("check_gate");
  entries.add<passages_along>("passages_along");
  entries.add<passage_states>("passage_states");
}

}  // namespace nearway::r
