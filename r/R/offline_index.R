#' The nearest sites at any time
#'
#' For sites whose coming and going is known in advance. A site is live while
#' `born <= time < died`. Ask with the `time` of [nw_nearest()].
#'
#' @inheritParams nw_index
#' @param sites Points, whose positions are their ids.
#' @param born,died A time for each site, or one for all: numbers, durations such as a
#'   `difftime`, or dates of class `Date` or `POSIXct`. A `Date` is midnight in UTC. In `died`, `NA`
#'   is never.
#' @return An object of class `nw_offline_index`.
#' @examples
#' wood <- nw_domain(cbind(c(0, 20, 20, 3, 3, 0), c(0, 0, 4, 4, 20, 20)), lonlat = FALSE)
#' ponds <- nw_offline_index(wood, rbind(c(9, 4), c(3, 0)), c(1950, 1970), c(NA, 1990))
#' nw_nearest(ponds, cbind(3, c(12, 12, 12)), time = c(1940, 1980, 2000))
#' @export
nw_offline_index <- function(domain, sites, born, died = NA, snap = NULL, outside = "skip",
                             shortcut = TRUE) {
  domain <- as_domain(domain)
  snap <- as_length(snap, domain$space, "snap")
  given <- first_sites(domain, sites, snap, outside)
  xy <- given$xy
  scale <- time_scale(born, died)
  born <- as_times(born, nrow(xy), scale, "born")
  died <- as_times(died, nrow(xy), scale, "died")
  died[is.na(died)] <- Inf
  # The library checks this too, but its message counts from 0.
  unsound <- which(!is.na(xy[, 1]) & (is.na(born) | died < born))
  if (length(unsound)) fail("site ", unsound[1], " has no time of birth, or dies before it")
  index <- new_object(
    "nw_offline_index", domain$format,
    domain = domain, x = xy[, 1], y = xy[, 2], born = born, died = died,
    has_dates = scale$has_dates, time_unit = scale$time_unit, labels = given$labels,
    snap = snap, shortcut = as_flag(shortcut, "shortcut")
  )
  record_table(index, 1L, given)
  native(index)
  index
}
