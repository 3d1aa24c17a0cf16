#include "frontend/simple_features.h"

#include "entries.h"
#include "land.h"

namespace nearway::r {
namespace {

void warn_of_long_edges(const Shapes& shapes, const std::string& place) {
  warn(frontend::check_long_edges(shapes.polygons, place));
}

void warn_of_orientation(const std::string& place) { warn(frontend::taken_inside_out(place)); }

}  // namespace

void add_simple_features(Entries& entries) {
  entries.add<warn_of_long_edges>("check_long_edges");
  entries.add<warn_of_orientation>("warn_of_orientation");
}

}  // namespace nearway::r
