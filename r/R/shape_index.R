# Lines and polygons as sites.

has_shapes <- function(sites) {
  if (!inherits(sites, c("sf", "sfc", "sfg")) || inherits(sites, "MULTIPOINT")) {
    return(FALSE)
  }
  shapes <- sf::st_geometry(sites)
  !inherits(shapes, "sfc_POINT") && !all(vapply(shapes, is_lone_point, TRUE))
}

shape_index <- function(domain, sites, snap, shortcut) {
  geometries <- sf::st_geometry(sites)
  .Call(C_check_whole, native(domain))
  crs <- crs_text(geometries)
  shapes <- lapply(geometries, shapes_of)
  if (is.null(crs)) {
    .Call(C_check_unstated, joined(shapes), .Call(C_outline, native(domain)), "sites")
  } else if (!is_same_crs(crs, domain$space$crs)) {
    shapes <- lapply(shapes, move_shapes, crs, domain$space$crs, "sites")
  }
  index <- new_object(
    c("nw_shape_index", "nw_index"), domain$format,
    domain = domain, shapes = shapes, snap = snap, shortcut = shortcut
  )
  record_table(index, 1L, list(source = sites))
  .Call(C_check_shapes, native(index))
  index
}

# A geometry collection for each site.
collections <- function(sites, space) {
  as_line <- function(xy) if (nrow(xy) == 1) sf::st_point(xy[1, ]) else sf::st_linestring(xy)
  members <- lapply(sites, function(shapes) {
    c(lapply(shapes$polygons, sf::st_polygon), lapply(shapes$lines, as_line))
  })
  sf::st_sfc(lapply(members, sf::st_geometrycollection), crs = as_crs(space$crs))
}
