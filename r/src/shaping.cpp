// What shapes a domain: lines, seams and named passages.
#include "entries.h"
#include "land.h"
#include "nearway/passages.h"
#include "waiting.h"

namespace nearway::r {
namespace {

using Polygons = std::vector<Polygon>;

Polygons joined(Polygons polygons, double width, bool lonlat) {
  return abandonable([width, lonlat, own = std::move(polygons)](const Batch&) mutable {
    return join(std::move(own), width, lonlat);
  });
}

Shapes transformed(Shapes shapes, bool lonlat, const std::string& from, const std::string& to) {
  return transform_shapes(std::move(shapes), lonlat, [&](const Points& points) {
    return from_r<Points>(call("project", points, from, to));
  });
}

void check_planar(const Shapes& shapes) {
  if (could_be_degrees(shapes)) warn(taken_as_planar("domain", spell));
}

void check_unstated_shapes(const Shapes& shapes, const Polygons& domain, const std::string& place) {
  warn(check_unstated(shapes, domain, place));
}

Passages passages_in(SEXP space) {
  return Passages(field<bool>(space, "lonlat"), setting_of(space));
}

Polygons passage(SEXP space, const std::string& name, bool opens, std::optional<double> width) {
  const Passages passages = passages_in(space);
  return opens ? passages.channel(name, width) : passages.gate(name, width);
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
  entries.add<widen>("widen");
  entries.add<enclose>("enclose");
  entries.add<joined>("join");
  entries.add<transformed>("transform_shapes");
  entries.add<check_planar>("check_planar");
  entries.add<check_unstated_shapes>("check_unstated");
  entries.add<passage_names>("passage_names");
  entries.add<passage>("passage");
  entries.add<check_gate>("check_gate");
  entries.add<passages_along>("passages_along");
  entries.add<passage_states>("passage_states");
}

}  // namespace nearway::r
