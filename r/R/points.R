# Points from whatever the user holds. Whatever has names is read by name.
#
# The result has their `source`, and whether that `is_table`; the points as they were `written`,
# with their `crs`, `crs_name`, `columns` and whether that `is_lonlat`; the argument's name as the
# `place`; and in the domain's CRS the points `unsnapped`, and as `xy` once the reach `snap` has
# made its `moves`.

read_points <- function(points, space, place) {
  points <- from_other_packages(points)
  given <- bring_in(as_written(points, space, place), space, place)
  if (!is.null(given$crs)) check_transformed(given, space)
  c(given, list(source = points, is_table = is.data.frame(points) || inherits(points, "sfc")))
}

bring_in <- function(given, space, place) {
  given$is_lonlat <- if (is.null(given$crs)) space$lonlat else is_in_degrees(given$crs)
  # Shapes that were left out have had their warning.
  xy <- given$written
  if (length(given$left_out)) xy[given$left_out, ] <- 0
  # A plain matrix may run on past 360 degrees, as a path's longitudes do.
  unusable <- .Call(C_unusable, xy, given$is_lonlat && !given$is_bare, place)
  if (length(unusable)) given$written[unusable, ] <- NA
  xy <- project(given$written, given$crs, space$crs)
  c(given, list(place = place, unsnapped = xy, xy = xy))
}

check_transformed <- function(given, space) {
  lost <- which(is.infinite(given$xy[, 1]))
  if (length(lost)) {
    warn("unusable", paste0(given$place, ", row ", lost[1]), paste0(
      "(", toString(as_words(given$written[lost[1], ])), ") cannot be transformed from ",
      crs_fact(given$crs, "Name"), " to the domain's CRS, ", crs_fact(space$crs, "Name"),
      ". That holds for ", format(length(lost), big.mark = ","), " of ",
      counted(nrow(given$xy), "row"), ". Make sure of both CRSs, and that x and y are not swapped."
    ))
  }
}

# Points that are read and checked, but not yet snapped. Given such points, it says nothing twice.
unplaced_points <- function(domain, points, place) {
  if (inherits(points, "nw_unplaced_points")) {
    return(points)
  }
  given <- read_points(points, domain$space, place)
  if (given$is_table) check_rows(given)
  if (isTRUE(domain$only_around)) .Call(C_check_promised, native(domain), given$xy, place)
  structure(given, class = "nw_unplaced_points")
}

placed_points <- function(domain, points, place, snap) {
  snapped(domain, unclass(unplaced_points(domain, points, place)), snap)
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

written <- function(xy, crs = NULL, columns = c("", ""), is_bare = FALSE, is_stated = TRUE) {
  crs_name <- if (is_stated && !is.null(crs)) crs_fact(crs, "Name") else ""
  if (!is.double(xy)) storage.mode(xy) <- "double"
  list(written = xy, crs = crs, crs_name = crs_name, columns = columns, is_bare = is_bare)
}

# Coordinates with units are brought into the unit of their CRS, or else of the `space`.
as_written <- function(points, space, place) {
  if (inherits(points, c("sf", "sfc", "sfg"))) {
    return(from_geometries(points, place))
  }
  if (is.data.frame(points)) {
    return(from_table(as.data.frame(points), space, place))
  }
  unit <- unit_of(points)
  if (is.numeric(points)) points <- as_plain_matrix(points)
  if (length(coordinate_pairs(colnames(points)))) {
    return(from_table(as.data.frame(points), space, place, unit))
  }
  from_matrix(points %||% matrix(0, 0, 2), space, place, unit)
}

from_matrix <- function(points, space, place, unit) {
  if (!is.matrix(points) || !is.numeric(points) || ncol(points) != 2) {
    fail(place, " must be points: sf, a SpatVector, a data frame, or a matrix of two columns")
  }
  if (!is.null(dimnames(points))) points <- unname(points)
  written(in_axis_unit(points, unit, space, place), is_bare = TRUE)
}

# A vector becomes one row.
as_plain_matrix <- function(numbers) {
  if (is.null(dim(numbers))) numbers <- t(numbers)
  if (is.object(numbers)) array(as.double(numbers), dim(numbers), dimnames(numbers)) else numbers
}

from_geometries <- function(points, place) {
  if (inherits(points, "MULTIPOINT")) {
    return(written(unclass(points)[, 1:2, drop = FALSE]))
  }
  shapes <- sf::st_geometry(points)
  if (inherits(shapes, "sfc_POINT") && length(shapes)) {
    return(written(unname(sf::st_coordinates(shapes)[, 1:2, drop = FALSE]), crs_text(shapes)))
  }
  others <- which(!vapply(shapes, is_lone_point, TRUE))
  if (length(others)) {
    kind <- class(shapes[[others[1]]])[2]
    why <- paste0("points are needed here, and row ", others[1], " has a ", kind)
    if (all(lengths(shapes)[-others] == 0)) fail(place, ": ", why)
    warn_left_out(place, length(others), "shape", why)
  }
  xy <- t(vapply(shapes, lone_point, c(0, 0)))
  c(written(unname(xy), crs_text(shapes)), list(left_out = others))
}

is_lone_point <- function(shape) {
  !length(shape) || inherits(shape, "POINT") || (inherits(shape, "MULTIPOINT") && nrow(shape) == 1)
}

lone_point <- function(shape) {
  if (length(shape) && is_lone_point(shape)) as.double(unclass(shape)[1:2]) else rep(NA_real_, 2)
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

# `unit` is that of columns which have none of their own.
from_table <- function(table, space, place, unit = NULL) {
  axes <- choose_axes(table, place)
  if (axes$columns[1] == axes$columns[2]) {
    return(from_one_column(table[[axes$columns[1]]], place))
  }
  if (axes$is_lonlat) space <- list(lonlat = TRUE)
  read <- function(axis) {
    cells <- table[[axes$columns[axis]]]
    if (is.numeric(cells)) {
      return(in_axis_unit(as.double(cells), unit_of(cells) %||% unit, space, place))
    }
    .Call(C_read_coordinates, as.character(cells), space$lonlat, axis == 1)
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
