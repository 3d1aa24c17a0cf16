# Points from whatever the user holds. Whatever has names is read by name.
#
# The result has the points as they were `written`, with their `crs`, `crs_name`, `columns` and
# whether that `is_lonlat`; the argument's name as the `place`; and in the domain's CRS the points
# `unsnapped`, and as `xy` once the reach `snap` has made its `moves`.

read_points <- function(points, space, place) {
  bring_in(as_written(from_other_packages(points), space$lonlat, place), space, place)
}

bring_in <- function(given, space, place) {
  xy <- given$written
  given$is_lonlat <- if (is.null(given$crs)) space$lonlat else is_in_degrees(given$crs)
  # A plain matrix may run on past 360 degrees, as a path's longitudes do.
  unusable <- .Call(C_unusable, xy, given$is_lonlat && !given$is_bare, place)
  if (length(unusable)) xy[unusable, ] <- NA
  xy <- project(xy, given$crs, space$crs)
  c(given, list(place = place, unsnapped = xy, xy = xy))
}

placed_points <- function(domain, points, place, snap) {
  given <- read_points(points, domain$space, place)
  if (isTRUE(domain$only_around)) .Call(C_check_promised, native(domain), given$xy, place)
  snapped(domain, given, snap)
}

snapped <- function(domain, given, snap) {
  snap <- as_length(snap, domain$space, "snap")
  if (!is.null(snap)) {
    given[c("xy", "moves", "snap")] <- c(.Call(C_snap, native(domain), given$xy, snap), snap)
  }
  given
}

# Warns of points that stay outside. Only the `suspects` are tested, which by default are all.
check_points <- function(domain, given, nouns, suspects = NULL, is_left_out = FALSE) {
  if (is.null(suspects) || any(suspects)) {
    .Call(C_check_points, native(domain), given, suspects, nouns, is_left_out)
  }
}

from_other_packages <- function(thing) {
  if (inherits(thing, c("SpatVector", "Spatial"))) {
    return(sf::st_as_sf(thing))
  }
  if (inherits(thing, c("Raster", "stars"))) terra::rast(thing) else thing
}

written <- function(xy, crs = NULL, columns = c("", ""), is_bare = FALSE, is_stated = TRUE) {
  crs_name <- if (is_stated && !is.null(crs)) as_crs(crs)$Name else ""
  if (!is.double(xy)) storage.mode(xy) <- "double"
  list(written = xy, crs = crs, crs_name = crs_name, columns = columns, is_bare = is_bare)
}

as_written <- function(points, lonlat, place) {
  if (inherits(points, c("sf", "sfc", "sfg"))) {
    return(from_geometries(points, place))
  }
  if (is.numeric(points) && is.null(dim(points))) points <- t(points)
  if (is.data.frame(points) || length(coordinate_pairs(colnames(points)))) {
    return(from_table(as.data.frame(points), lonlat, place))
  }
  from_matrix(points %||% matrix(0, 0, 2), place)
}

from_matrix <- function(points, place) {
  if (!is.matrix(points) || !is.numeric(points) || ncol(points) != 2) {
    fail(place, " must be points: sf, a SpatVector, a data frame, or a matrix of two columns")
  }
  written(if (is.null(dimnames(points))) points else unname(points), is_bare = TRUE)
}

from_geometries <- function(points, place) {
  if (inherits(points, "MULTIPOINT")) {
    return(written(unclass(points)[, 1:2, drop = FALSE]))
  }
  shapes <- sf::st_geometry(points)
  xy <- if (inherits(shapes, "sfc_POINT") && length(shapes)) {
    sf::st_coordinates(shapes)[, 1:2, drop = FALSE]
  } else {
    t(vapply(shapes, lone_point, c(0, 0), place))
  }
  written(unname(xy), crs_text(shapes))
}

is_lone_point <- function(shape) {
  !length(shape) || inherits(shape, "POINT") || (inherits(shape, "MULTIPOINT") && nrow(shape) == 1)
}

lone_point <- function(shape, place) {
  if (!is_lone_point(shape)) {
    fail(place, ": points are needed here, and this has a ", class(shape)[2])
  }
  if (length(shape)) as.double(unclass(shape)[1:2]) else c(NA_real_, NA_real_)
}

coordinate_pairs <- function(names, is_filled = NULL) .Call(C_find_coordinates, names, is_filled)

choose_axes <- function(table, place) {
  pairs <- coordinate_pairs(names(table), function(column) {
    cells <- table[[column]]
    if (is.numeric(cells)) !all(is.na(cells)) else any(grepl("[0-9]", cells))
  })
  if (!length(pairs)) {
    fail(
      place, ": there are no coordinates among the columns ", quoted(names(table)),
      ". Name them x and y, or lon and lat"
    )
  }
  if (length(pairs) == 1) {
    return(pairs[[1]])
  }
  describe <- function(pair) paste0('"', names(table)[pair$columns], '"', collapse = " and ")
  choices <- paste(vapply(pairs, describe, ""), collapse = ", or ")
  doubt <- paste("the coordinates could be", choices)
  usual <- Filter(function(pair) pair$is_usual, pairs)
  if (length(usual) != 1) fail(place, ": ", doubt, ". Give only one pair")
  warn("guess", place, paste0(doubt, ", and are taken from ", describe(usual[[1]]), "."))
  usual[[1]]
}

from_table <- function(table, lonlat, place) {
  axes <- choose_axes(table, place)
  if (axes$columns[1] == axes$columns[2]) {
    return(from_one_column(table[[axes$columns[1]]], place))
  }
  read <- function(axis) {
    cells <- table[[axes$columns[axis]]]
    if (is.numeric(cells)) {
      return(as.double(cells))
    }
    .Call(C_read_coordinates, as.character(cells), axes$is_lonlat || lonlat, axis == 1)
  }
  crs <- if (axes$is_lonlat) wgs84
  written(cbind(read(1), read(2)), crs, names(table)[axes$columns], is_stated = FALSE)
}

from_one_column <- function(cells, place) {
  if (inherits(cells, "sfc")) {
    return(from_geometries(cells, place))
  }
  found <- .Call(C_read_wkt_points, as.character(cells))
  codes <- unique(found$srids[found$srids > 0])
  crs <- if (length(codes)) paste0("EPSG:", codes[1])
  for (code in codes[-1]) {
    rows <- found$srids == code
    found$xy[rows, ] <- project(found$xy[rows, , drop = FALSE], paste0("EPSG:", code), crs)
  }
  written(found$xy, crs)
}

# The column `id` or `name`, or else names of rows that are words. NULL if there are neither.
ids_of <- function(points) {
  points <- from_other_packages(points)
  if (!is.data.frame(points)) {
    return(if (is.matrix(points)) rownames(points))
  }
  column <- .Call(C_find_id, names(points))
  if (length(column)) {
    return(points[[column]])
  }
  labels <- attr(points, "row.names")
  if (is.character(labels) && !all(grepl("^[0-9.]+$", labels))) labels
}
