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

# A list of layers, each of `shapes`, their `crs`, and whether they state that they lie `in_plane`.
# The `space` is that of vertices which have no CRS.
read_layers <- function(shape, place, space) {
  shape <- from_other_packages(shape)
  if (inherits(shape, "bbox")) shape <- offline(sf::st_as_sfc(shape))
  if (inherits(shape, c("sf", "sfc", "sfg"))) {
    geometries <- sf::st_geometry(shape)
    shapes <- without_points(joined(lapply(geometries, shapes_of)), place)
    return(list(list(shapes = shapes, crs = crs_text(geometries), in_plane = is_plane(geometries))))
  }
  if (is.data.frame(shape) || is.matrix(shape)) {
    vertices <- as_written(shape, space, place)
    shapes <- list(polygons = polygons_in_table(vertices$written, shape, place), lines = list())
    return(list(list(shapes = shapes, crs = if (!is.null(vertices$crs)) crs_text(vertices$crs))))
  }
  if (!is.list(shape) && !is.null(shape)) {
    fail(place, " must be polygons or vertices. Read a file with sf::read_sf or terra::rast")
  }
  unlist(lapply(shape, read_layers, place, space), FALSE, FALSE)
}

without_points <- function(shapes, place) {
  is_point <- vapply(shapes$lines, nrow, 0L) == 1
  if (any(is_point)) {
    if (all(is_point) && !length(shapes$polygons)) fail(place, " must be polygons, not points")
    warn_left_out(place, sum(is_point), "point", "only polygons and lines can serve here")
  }
  list(polygons = shapes$polygons, lines = shapes$lines[!is_point])
}

# Beside polygons, lines that enclose nothing are scraps, such as an intersection leaves.
without_loose_lines <- function(shapes, lonlat, place) {
  is_mixed <- length(shapes$polygons) && length(shapes$lines)
  fault <- if (is_mixed) .Call(C_why_not_closed, shapes$lines, lonlat)
  if (is.null(fault)) {
    return(shapes)
  }
  advice <- if (place == "shape") ". Give rivers and walls a width"
  warn_left_out(place, length(shapes$lines), "line", paste0(fault, advice))
  list(polygons = shapes$polygons, lines = list())
}

warn_left_out <- function(place, count, noun, why) {
  verb <- if (count == 1) "is" else "are"
  warn("left_out", place, paste0(counted(count, noun), " ", verb, " left out: ", why, "."))
}

# Shapes in the CRS `from`, for a domain in the CRS `to`, as src/frontend/recipe.h takes them.
as_layer <- function(shapes, from, to, place, of_cells = FALSE) {
  list(
    place = place, shapes = shapes, name = if (is.null(from)) "" else crs_fact(from, "Name"),
    is_lonlat = is_in_degrees(from), from = from, of_cells = of_cells,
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
  # This is many times faster, but takes neither no points nor empty ones.
  if (nrow(xy) && !anyNA(xy)) {
    return(sf::st_geometry(sf::st_as_sf(as.data.frame(xy), coords = 1:2, crs = as_crs(space$crs))))
  }
  as_geometries(lapply(seq_len(nrow(xy)), function(row) xy[row, ]), "POINT", space)
}
