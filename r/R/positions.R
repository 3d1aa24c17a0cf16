#' Where animals or vessels were between their fixes
#'
#' Points on each track's route, from its first fix on, at a steady speed within each leg. The route
#' is that of [nw_legs()], so every point is inside the domain. The last fix is a position only if
#' it falls on a step, and a leg with no path has no positions.
#'
#' @inheritParams nw_legs
#' @param every The step. A time is a text such as `"30s"`, `"10min"`, `"1h"` or `"2d"`, a
#'   `difftime`, or `units`, and needs `order`. A day is always 24 hours. A length is a plain
#'   number, `units`, or a text such as `"5km"`.
#' @param order The name of the column of times, or two names such as `c("date", "time")`, or the
#'   values: dates, durations, text, or numbers, which count seconds. By default the rows are in
#'   order.
#' @param keep Columns to carry into the result, or `TRUE` for all. Each position has those of the
#'   fix that it is at, or has last left. See [nearway-package].
#' @return An sf object of points, sorted by track and then by time. It has each one's track, its
#'   `time` if there is an `order`, `x` and `y` in the domain's CRS, and the `total` length of the
#'   route so far.
#'
#'   Times are of the kind that was given, in the same zone or unit. Text becomes `POSIXct` in UTC,
#'   and so does a `Date` unless the step is of whole days.
#' @seealso [nw_density()] for the range that the positions cover.
#' @examples
#' lake <- nw_domain(cbind(c(0, 200, 200, 30, 30, 0), c(0, 0, 40, 40, 200, 200)))
#' fixes <- data.frame(
#'   fish = "a", x = c(190, 10), y = c(10, 190), time = c("2020-03-04 10:00", "2020-03-04 16:00")
#' )
#' hourly <- nw_positions(lake, fixes, "1h", by = "fish", order = "time")
#' hourly
#' plot(lake)
#' plot(sf::st_geometry(hourly), add = TRUE)
#' @export
nw_positions <- function(domain, fixes, every, by = NULL, order = NULL, snap = NULL,
                         date_order = NULL, keep = NULL) {
  domain <- as_domain(domain)
  space <- domain$space
  if (missing(every)) fail("give every, which is the step, as in every = \"1h\"")
  every <- step_as_text(every, space)
  fixes <- read_fixes(domain, fixes, by, order, snap, date_order, for_steps = TRUE)
  step <- .Call(C_read_every, every, isTRUE(fixes$times$are_seconds), metres_in(space))
  found <- .Call(C_positions, native(domain), fixes$for_library, step)
  check_stranded(domain, fixes$given, found$stranded)
  positions <- list2DF(c(
    track_column(by, fixes$tracks[found$fix], c("time", "x", "y", "total")),
    if (!is.null(order)) list(time = times_as_given(found$time, fixes$times, step$duration)),
    list(x = found$xy[, 1], y = found$xy[, 2], total = with_unit(found$total, space))
  ))
  sf::st_sf(
    with_kept(positions, keep, list(fix = rows_of(fixes$given$source, found$fix))),
    geometry = as_sf_points(found$xy, space)
  )
}

# The library reads every kind of step from text.
step_as_text <- function(every, space) {
  if (is.character(every) && length(every) == 1 && !is.na(every)) {
    return(every)
  }
  every <- as_quantity(every)
  if (!is_number(every)) fail("every must be one step, such as \"1h\", a difftime or a length")
  seconds <- if_in(every, "s")
  if (is.null(seconds)) as_words(as_length(every, space, "every")) else sprintf("%.15gs", seconds)
}
