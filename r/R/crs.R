# Coordinate systems. A CRS is kept as a text that sf takes, or NULL.
#
# A domain's `space` has its `crs`; whether it is `lonlat`; the `unit` of its lengths and the
# `metres` in that; and a `name` for people, which is empty unless it is a map of the Earth.

wgs84 <- "EPSG:4326"

# Takes a step with PROJ's network off. Its environment may have turned that on, and so does loading
# terra 1.9. PROJ then asks for grids even when sf only describes a CRS.
offline <- function(step) {
  if (suppressWarnings(sf::sf_proj_network())) {
    sf::sf_proj_network(FALSE)
    on.exit(sf::sf_proj_network(TRUE))
  }
  step
}

crs_text <- function(crs) {
  force(crs)
  crs <- tryCatch(offline(sf::st_crs(crs)), error = function(error) fail(conditionMessage(error)))
  # A GeoPackage with no CRS states an "Undefined geographic SRS", or a Cartesian one.
  if (is.na(crs) || grepl("^[A-Z_]+\\[\"(GCS_)?Undefined", crs$wkt)) NULL else crs$wkt
}

is_plane <- function(shapes) identical(crs_fact(shapes, "Name"), "Undefined Cartesian SRS")

as_crs <- function(text) if (is.null(text)) sf::NA_crs_ else offline(sf::st_crs(text))

crs_fact <- function(crs, name) offline(do.call(`$`, list(sf::st_crs(crs), name)))

is_geographic <- function(crs) !is.null(crs) && isTRUE(crs_fact(crs, "IsGeographic"))

is_in_degrees <- function(crs) {
  is_geographic(crs) && grepl("^deg", crs_fact(crs, "units_gdal"), ignore.case = TRUE)
}

is_rotated <- function(crs) is_geographic(crs) && grepl("DERIVINGCONVERSION", crs)

space_of <- function(crs, lonlat) {
  if (lonlat %||% is_geographic(crs)) {
    return(sphere_of(crs %||% crs_text(wgs84)))
  }
  if (is.null(crs) || is_geographic(crs)) {
    return(list(crs = crs, lonlat = FALSE, unit = NULL, metres = 1, name = ""))
  }
  # sf gives metres for Clarke's feet, and for any unit of a local CRS. So the number of the first
  # axis decides. A compound CRS lists its map's axes before the height.
  first_unit <- "(?s).*?\\bCS\\[.*?LENGTHUNIT\\[\"[^\"]*\",([^],]+).*"
  metres <- as.double(sub(first_unit, "\\1", crs, perl = TRUE))
  known <- c(m = 1, km = 1000, ft = 0.3048, US_survey_foot = 1200 / 3937, mi = 1609.344)
  unit <- names(known)[which(abs(known / metres - 1) < 1e-10)]
  name <- if (grepl("PROJCRS", crs)) crs_fact(crs, "Name") else ""
  list(crs = crs, lonlat = FALSE, unit = if (length(unit)) unit, metres = metres, name = name)
}

sphere_of <- function(crs) {
  if (!is_in_degrees(crs)) {
    fail("the shape's CRS is not in degrees. Transform it with sf::st_transform(shape, 4326)")
  }
  list(crs = crs, lonlat = TRUE, unit = "m", metres = 1, name = "longitude and latitude")
}

# The metres in the unit of a space's lengths, or NULL if that is not known.
metres_in <- function(space) {
  if (space$lonlat || (!is.null(space$crs) && !is_geographic(space$crs))) space$metres
}

# To parse a unit takes longer than most queries.
parsed_units <- new.env()

with_unit <- function(values, space, suffix = "") {
  if (is.null(space$unit)) {
    return(values)
  }
  name <- paste0(space$unit, suffix)
  if (is.null(parsed_units[[name]])) parsed_units[[name]] <- units(units::as_units(name))
  units(values) <- parsed_units[[name]]
  values
}

is_same_crs <- function(one, other) {
  identical(one, other) ||
    (!is.null(one) && !is.null(other) && offline(as_crs(one) == as_crs(other)))
}

# A point that cannot be transformed becomes infinite.
project <- function(xy, from, to) {
  if (is.null(from) || is_same_crs(from, to)) {
    return(xy)
  }
  if (is.null(to)) {
    fail(
      "the points have a CRS, or are longitudes and latitudes, but the domain has no CRS to ",
      "bring them into. Give it crs or lonlat = TRUE, or give the points as a plain matrix"
    )
  }
  known <- which(!is.na(xy[, 1]))
  if (length(known)) {
    moved <- offline(sf::sf_project(
      as_crs(from), as_crs(to), xy[known, , drop = FALSE],
      keep = TRUE, warn = FALSE, authority_compliant = FALSE
    ))
    xy[known, ] <- replace(moved, is.na(moved), Inf)
  }
  xy
}

# As `project`, but a failure gives infinite points, since the library's checks only advise.
try_projecting <- function(xy, from, to) {
  tryCatch(suppressWarnings(project(xy, from, to)), error = function(error) xy * 0 + Inf)
}

# Where north is: the true pole of a rotated grid, or the directions of a map's first two axes.
compass_of <- function(crs) {
  if (is_rotated(crs)) {
    return(project(cbind(0, 90), wgs84, crs))
  }
  if (is.null(crs) || is_geographic(crs)) {
    return(NULL)
  }
  sub(".*,", "", regmatches(crs, gregexpr("AXIS\\[\"[^\"]*\",[A-Za-z]+", crs))[[1]])
}
