# Polygons and lines from whatever the user holds, as list(polygons, lines), and back to sf.

joined <- function(parts) {
  gather <- function(kind) unlist(lapply(parts, `[[`, kind), FALSE, FALSE) %||% list()
  list(polygons = gather("polygons"), lines = gather("lines"))
}

# The polygons and lines of an sf geometry. A point is a line of one vertex.
shapes_of <- function(shape) {
  plain <- rapply(list(unclass(shape)), function(xy) xy + 0, how = "replace")[[1]]
  found <- switch(class(shape)[2],
    POLYGON = list(polygons = list(plain)),
    MULTIPOLYGON = list(polygons = plain),
    LINESTRING = list(lines = list(plain)),
    MULTILINESTRING = list(lines = plain),
    POINT = list(lines = if (!anyNA(plain[1:2])) list(t(plain))),
    MULTIPOINT = list(lines = lapply(asplit(plain, 1), t)),
    GEOMETRYCOLLECTION = joined(lapply(shape, shapes_of)),
    fail("a ", class(shape)[2], " cannot be read. Convert it with sf::st_cast")
  )
  lapply(joined(list(found)), function(items) items[lengths(items) > 0])
}

# A list of layers, each of `shapes` and their `crs`.
read_layers <- function(shape, place) {
  shape <- from_other_packages(shape)
  if (inherits(shape, "bbox")) shape <- sf::st_as_sfc(shape)
  if (inherits(shape, c("sf", "sfc", "sfg"))) {
    shapes <- joined(lapply(sf::st_geometry(shape), shapes_of))
    if (any(vapply(shapes$lines, nrow, 0L) == 1)) fail(place, " must be polygons, not points")
    return(list(list(shapes = shapes, crs = crs_text(sf::st_geometry(shape)))))
  }
  if (is.data.frame(shape) || is.matrix(shape)) {
    ring <- as_written(shape, FALSE, place)
    shapes <- list(polygons = list(list(ring$written)), lines = list())
    return(list(list(shapes = shapes, crs = if (!is.null(ring$crs)) crs_text(ring$crs))))
  }
  if (!is.list(shape) && !is.null(shape)) {
    fail(place, " must be polygons or vertices. Read a file with sf::read_sf or terra::rast")
  }
  unlist(lapply(shape, read_layers, place), FALSE, FALSE)
}

# Shapes in the CRS `from`, for a domain in the CRS `to`, as src/frontend/recipe.h takes them.
as_layer <- function(shapes, from, to, place) {
  list(
    place = place, shapes = shapes, name = if (is.null(from)) "" else as_crs(from)$Name,
    is_lonlat = is_in_degrees(from), from = from,
    to = if (!is.null(from) && !is_same_crs(from, to)) to
  )
}

move_shapes <- function(shapes, from, to, place) {
  if (is.null(from) || is_same_crs(from, to)) {
    return(shapes)
  }
  .Call(C_bring_in, as_layer(shapes, from, to, place), !is.null(to))
}

as_geometries <- function(items, type, space) {
  shapes <- lapply(items, structure, class = c("XY", type, "sfg"))
  sf::st_sfc(shapes, crs = as_crs(space$crs))
}

as_sf_points <- function(xy, space) {
  as_geometries(lapply(seq_len(nrow(xy)), function(row) xy[row, ]), "POINT", space)
}
