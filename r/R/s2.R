# In degrees, sf works with s2. To that, edges are great circles, and the inside of a ring is its
# smaller side.

# Polygons from C++ as geometries. `found` has their `shapes`, and whether one `needs_orientation`.
as_areas <- function(found, type, space, place) {
  areas <- as_geometries(found$shapes, type, space)
  if (found$needs_orientation) {
    attr(areas, "oriented") <- TRUE
    if (sf::sf_use_s2() && !offline(heeds_orientation())) .Call(C_warn_of_orientation, place)
  }
  areas
}

# Whether this sf, with today's options, takes a clockwise ring that is marked "oriented" as all of
# the globe that lies outside it.
heeds_orientation <- function() {
  ring <- sf::st_as_sfc("POLYGON((0 0, 0 1, 1 0, 0 0))", crs = wgs84)
  far <- sf::st_as_sfc("POINT(90 45)", crs = wgs84)
  lengths(sf::st_intersects(structure(ring, oriented = TRUE), far)) > 0
}

# Warns of each argument whose edges are so long that s2 sees another shape than the domain does.
check_long_edges <- function(...) {
  given <- if (sf::sf_use_s2()) list(...)
  for (place in names(given)) {
    for (item in as_items(given[[place]])) {
      if (inherits(item, c("sf", "sfc")) && is_in_degrees(crs_text(item))) {
        .Call(C_check_long_edges, joined(lapply(sf::st_geometry(item), shapes_of)), place)
      }
    }
  }
}
