#' Rasters that respect the shore
#'
#' Each cell gets the value at its centre, by travel inside the domain. `nw_surface` finds the
#' nearest site. `nw_interpolate` takes the mean of the `k` nearest sites' values, weighted by
#' distance to the minus `power`. `nw_density` sums Gaussian kernels of the distance, such as an
#' animal's range is made of. Each kernel is scaled so that its site's whole weight lies in the
#' domain.
#'
#' Rasters need the package terra, which keeps a result in a temporary file if memory is short.
#' In degrees, interpolation and densities are on a sphere, which is up to 0.56% off WGS84, whatever
#' the domain's `ellipsoid` is.
#'
#' @param domain From [nw_domain()], or a shape that it takes. `nw_surface` also takes an
#'   [nw_index()], with no `sites`.
#' @param sites Points: see [nearway-package]. Those that stay outside, or lack their value, weight
#'   or group, are left out with a warning. `nw_surface` also takes lines and polygons.
#' @param cell The size of square cells that cover the domain: a length, `units` of degrees, or a
#'   text such as `"500m"` or `"0.05deg"`.
#' @param grid In place of `cell`, a SpatRaster in the domain's CRS, whose cells to use. With
#'   neither, a domain that was made of a raster has that raster's cells.
#' @param within Look no farther than this.
#' @param snap Sites, and the points `at`, that are up to this far outside are moved to the nearest
#'   point of the domain. The centres of cells never are.
#' @param progress Show how far the work has come, as messages.
#' @param value,weight The name of a column of `sites`, or a number for each. `weight` may be
#'   one number for all, and by default is 1.
#' @param k How many sites count for each place. `Inf` takes all that are `within` reach.
#' @param power The greater it is, the more the nearest site counts.
#' @param at In place of cells, the points to interpolate at.
#' @param keep Columns of `at` to carry into the result, or `TRUE` for all.
#' @param bandwidth The kernels' standard deviation. They are cut at four times that.
#' @param by The name of a column that tells groups of sites apart, such as animals; several names;
#'   or its values. Each group gets a layer of its own.
#' @return A SpatRaster with the domain's CRS, which is `NA` outside the domain.
#'
#'   `nw_surface` has the layers `distance`, in the domain's unit, and `site`, which is a row of
#'   `sites`. `nw_interpolate` has the layer `value`. Both are `NA` where no site is within reach.
#'   With `at`, it gives a data frame of `query` and `value`, and with `snap` of `snapped_by`.
#'
#'   `nw_density` has the layer `density`, or one named for each group. It is the weight per square
#'   unit of the domain, so in degrees per square metre.
#' @examplesIf requireNamespace("terra", quietly = TRUE)
#' wood <- nw_domain(cbind(c(0, 20, 20, 3, 3, 0), c(0, 0, 4, 4, 20, 20)), lonlat = FALSE)
#' ponds <- data.frame(x = c(9, 18, 1), y = c(3, 1, 15), newts = c(12, 3, 40))
#' nw_interpolate(wood, ponds, "newts", at = c(3, 8))
#' terra::plot(c(
#'   nw_surface(wood, ponds, cell = 0.25),
#'   nw_interpolate(wood, ponds, "newts", cell = 0.25),
#'   nw_density(wood, ponds, bandwidth = 3, cell = 0.25, weight = "newts")
#' ))
#' @export
nw_surface <- function(domain, sites, cell = NULL, grid = NULL, within = Inf, snap = NULL,
                       progress = FALSE) {
  is_index <- inherits(domain, "nw_index")
  if (is_index != missing(sites)) fail("give a domain and sites, or only an index")
  if (is_index && !is.null(snap)) fail("an index's sites are placed already, so give it the snap")
  index <- if (is_index) check_object(domain, "nw_index", "the index")
  domain <- if (is_index) index$domain else as_domain(domain)
  within <- as_length(within %||% Inf, domain$space, "within")
  if (!is_index) {
    sites <- from_other_packages(sites)
    if (!has_shapes(sites)) {
      sites <- unplaced_points(domain, sites, "sites")
      domain <- reaching(domain, sites$xy)
    }
  }
  canvas <- canvas_of(domain, cell, grid, layers = 2)
  index <- index %||% nw_index(canvas$domain, sites, snap)
  if (!identical(index$domain, canvas$domain)) index <- altered(index, domain = canvas$domain)
  if (!has_sites(index)) .Call(C_warn_of_no_sites)
  task <- task_of("Searching", progress)
  found <- fill_raster(canvas, c("distance", "site"), task, function(output) {
    if (inherits(index, "nw_shape_index")) {
      .Call(C_surface_of_shapes, native(index), within, output)
    } else {
      .Call(C_surface, native(index), within, output)
    }
  })
  checked_raster(found, has_sites(index))
}

#' @rdname nw_surface
#' @export
nw_interpolate <- function(domain, sites, value, cell = NULL, grid = NULL, k = 12, power = 2,
                           within = Inf, at = NULL, snap = NULL, keep = NULL, progress = FALSE) {
  domain <- as_domain(domain)
  if (missing(value) || is.null(value)) fail("give value, as a column's name or a number each")
  options <- interpolation_options(k, power, within, domain$space)
  task <- task_of("Interpolating", progress)
  if (!is.null(at) && !is.null(cell %||% grid)) fail("give points as at, or cells, but not both")
  if (is.null(at) && keeps_columns(keep)) fail("keep is for the columns of the points at")
  sites <- unplaced_points(domain, sites, "sites")
  if (!is.null(at)) at <- unplaced_points(domain, at, "at")
  domain <- reaching(domain, rbind(sites$xy, at$xy))
  known <- sites_with_numbers(domain, sites, snap, value, "value")
  if (!is.null(at)) {
    return(interpolate_at(domain, known, options, at, snap, keep, task))
  }
  check_snapped_groups(domain, known)
  canvas <- canvas_of(domain, cell, grid)
  found <- fill_raster(canvas, "value", task, function(output) {
    .Call(C_interpolate_cells, native(canvas$domain), known$xy, known$numbers, options, output)
  })
  checked_raster(found, length(known$rows) > 0)
}

#' @rdname nw_surface
#' @export
nw_density <- function(domain, sites, bandwidth, cell = NULL, grid = NULL, weight = NULL, by = NULL,
                       snap = NULL, progress = FALSE) {
  domain <- as_domain(domain)
  bandwidth <- if (!missing(bandwidth)) as_length(bandwidth, domain$space, "bandwidth")
  if (!isTRUE(bandwidth > 0 & bandwidth < Inf)) fail("give bandwidth, as a length above 0")
  sites <- unplaced_points(domain, sites, "sites")
  domain <- reaching(domain, sites$xy, 4 * bandwidth)
  if (is_number(weight)) weight <- rep(weight, nrow(sites$xy))
  known <- sites_with_numbers(domain, sites, snap, weight, "weight", least = 0)
  check_snapped_groups(domain, known)
  # A snap moves the kernels too.
  canvas <- canvas_of(reaching(domain, known$xy, 4 * bandwidth), cell, grid)
  layer_of <- function(rows, name) {
    place <- if (is.null(by)) "sites" else paste("sites of", quoted(name))
    fill_raster(canvas, name, task_of(paste("Spreading", place), progress), function(output) {
      xy <- known$xy[rows, , drop = FALSE]
      .Call(C_density, native(canvas$domain), xy, known$numbers[rows], bandwidth, output, place)
    })
  }
  groups <- groups_of(known, by) %||% list(density = seq_along(known$rows))
  layers <- unname(Map(layer_of, groups, names(groups)))
  checked_raster(do.call(c, layers), length(known$rows) > 0)
}

# A raster's sites may well lie in several parts. But a snap may have moved one into a pond.
check_snapped_groups <- function(domain, known) {
  if (!is.null(known$given$moves)) {
    check_groups(domain, list(named(known$given, known$rows)), "sites")
  }
}

task_of <- function(name, progress) if (as_flag(progress, "progress")) name

interpolation_options <- function(k, power, within, space) {
  if (!is_number(power)) fail("power must be one number")
  list(
    k = as_count(k, "k"), power = as.double(power),
    within = as_length(within %||% Inf, space, "within")
  )
}

interpolate_at <- function(domain, known, options, at, snap, keep, task) {
  given <- checked_points(domain, at, "at", snap)
  values <- .Call(
    C_interpolate_at, native(domain), known$xy, known$numbers, options, given$xy, task
  )
  if (!is.null(task)) message()
  sets <- list(named(known$given, known$rows), named(given, which(is.na(values))))
  check_groups(domain, sets, "sites and at")
  if (!is.null(known$unit)) values <- units::as_units(values, known$unit)
  found <- data.frame(query = seq_along(values), value = values)
  ends <- list(query = rows_of_points(given, found$query))
  with_kept(with_moves(found, ends, domain$space), keep, ends)
}

# The sites that can serve: their `rows` among those `given`, their points as `xy`, and the
# `numbers` of any column `what`, with its `unit`.
sites_with_numbers <- function(domain, sites, snap, what, option, least = -Inf) {
  given <- sites_inside(domain, sites, snap, "skip")
  column <- read_numbers(given, what, option, least)
  rows <- setdiff(which(!is.na(given$xy[, 1])), which(is.na(column$values)))
  if (!length(rows)) .Call(C_warn_of_no_sites)
  list(
    given = given, rows = rows, xy = given$xy[rows, , drop = FALSE],
    numbers = column$values[rows], unit = column$unit
  )
}

# As `column_variable` gives them, with a warning of those that are missing.
read_numbers <- function(given, what, option, least) {
  if (is.null(what)) {
    return(NULL)
  }
  columns <- columns_of(table_of(given$source), what, nrow(given$xy), option, "site")
  if (length(columns) > 1) fail(option, " must be one column")
  column <- column_variable(columns[[1]], FALSE)
  if (length(column$labels)) fail(option, " must be numbers, and these are categories")
  name <- if (is.character(what) && length(what) == 1) what else option
  values <- column$values <- replace(column$values, is.infinite(column$values), NA)
  .Call(C_check_values, name, values, column$texts, "sites, row")
  row <- which(values < least)[1]
  if (!is.na(row)) fail("sites, row ", row, ": the ", option, " ", values[row], " is negative")
  check_missing(is.na(values), "not_a_number", paste("number in", quoted(name)))
  column
}

check_missing <- function(is_missing, code, what) {
  rows <- which(is_missing)
  if (length(rows)) {
    if (all(is_missing)) fail("sites: no row has a ", what)
    warn(code, paste0("sites, row ", rows[1]), paste0(
      "it has no ", what, ", and is left out. That holds for ", counted(length(rows), "row"), "."
    ))
  }
}

# For each group that `by` makes, in the order that they first appear, its positions among the
# `known` sites. NULL if there are no groups.
groups_of <- function(known, by) {
  given <- known$given
  tracks <- read_tracks(columns_of(table_of(given$source), by, nrow(given$xy), "by", "site"))
  keys <- replace(tracks$keys, tracks$keys %in% "", NA)
  check_missing(is.na(keys), "unusable", "group")
  firsts <- which(!duplicated(keys) & !is.na(keys))
  if (length(firsts)) {
    groups <- split(seq_along(known$rows), factor(keys[known$rows], keys[firsts]))
    structure(groups, names = as_words(tracks$values[firsts]))
  }
}
