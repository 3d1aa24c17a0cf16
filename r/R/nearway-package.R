#' Exact nearest neighbours, where travel stays inside a polygon
#'
#' Make a domain with [nw_domain()]. Then measure with [nw_distance()], [nw_paths()] or
#' [nw_legs()]; find the nearest sites with [nw_index()] and [nw_nearest()]; draw their cells with
#' [nw_cells()]; or match climates with [nw_analogs()].
#'
#' @section Points:
#' Points are an sf object, a terra vector, a data frame, an Arrow table, a matrix of two columns,
#' or `c(x, y)`. Those that state a CRS are transformed to the domain's. Columns are found by name,
#' such as `x` and `y`, or `deploy_long` and `deploy_lat`, which are degrees. Other numbers are
#' taken to be in the domain's CRS.
#'
#' Every row counts. Rows that are marked as bad earn a warning, as does a (0, 0) far from the other
#' points. Leave them out first: `subset(fixes, !visible %in% FALSE)`.
#'
#' Positions count from 1, and what is missing is `NA`.
#'
#' @section Lengths:
#' Results carry the units of the domain's CRS, or metres if that is in degrees. With no CRS they
#' are plain numbers. An argument may have any units of length, as `units::set_units(5, km)` has.
#' A plain number is in the domain's unit. Coordinates that have units are converted too.
#'
#' @section Conditions:
#' Errors have the class `nearway_error`. Warnings have the class `nearway_warning`, and one for
#' their `code`, such as `nearway_outside`. Codes never change, though messages may.
#'
#' @section Saving, and threads:
#' Domains and indexes survive [saveRDS()] and travel to parallel workers. They are built again at
#' their first use there, and later releases will open them.
#'
#' Work uses all cores, or as many as `options(nearway.threads = 1)` says. That changes no result.
#'
#' @examples
#' wood <- nw_domain(cbind(c(0, 20, 20, 3, 3, 0), c(0, 0, 4, 4, 20, 20)), lonlat = FALSE)
#' withCallingHandlers(
#'   nw_distance(wood, c(3, 12), rbind(c(9, 4), c(9, 9))),
#'   nearway_outside = function(warning) invokeRestart("muffleWarning")
#' )
#' @author The nearway project
#' @useDynLib nearway, .registration = TRUE, .fixes = "C_"
#' @keywords internal
"_PACKAGE"
