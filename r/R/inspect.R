#' What a domain is, and what lies in it
#'
#' @param domain From [nw_domain()], or a shape that it takes.
#' @param points See [nearway-package].
#' @param distance Points up to this far outside are moved.
#' @param keep Columns of the points to carry into the result, or `TRUE` for all. See
#'   [nearway-package].
#' @return `nw_info` gives a list of the `parts` that no path joins, `holes`, `vertices`, `area`,
#'   and a data frame of the `repairs` that the outline needed.
#'
#'   `nw_outline` gives the polygons after union and repair.
#'
#'   `nw_contains` says whether each point is inside or on the boundary.
#'
#'   `nw_part` gives the part that holds each point, from 1 for the largest, or `NA` outside. A
#'   path joins two points exactly if they are in one part.
#'
#'   `nw_snap` gives an sf object of the points, each moved to the nearest point of the domain.
#'   Its column `snapped_by` is `NA` for one that stays outside.
#' @examples
#' wood <- nw_domain(cbind(c(0, 9, 0), c(0, 0, 9)), lonlat = FALSE)
#' nw_info(wood)$area
#' nw_outline(wood)
#' nw_contains(wood, rbind(c(1, 2), c(-1, 2)))
#' nw_part(wood, rbind(c(1, 2), c(-1, 2)))
#' nw_snap(wood, rbind(c(-1, 2), c(-5, 2)), 2)
#' @export
nw_info <- function(domain) {
  domain <- as_domain(domain)
  info <- .Call(C_describe, native(domain))
  c(info[c("parts", "holes", "vertices")], list(
    area = with_unit(info$area, domain$space, "^2"),
    repairs = data.frame(x = info$places[, 1], y = info$places[, 2], what = info$faults)
  ))
}

#' @rdname nw_info
#' @export
nw_outline <- function(domain) {
  domain <- as_domain(domain)
  as_areas(.Call(C_outline_for_sf, native(domain)), "POLYGON", domain$space, "outline")
}

#' @rdname nw_info
#' @export
nw_contains <- function(domain, points) {
  domain <- as_domain(domain)
  .Call(C_contains, native(domain), placed_points(domain, points, "points", NULL)$xy)
}

#' @rdname nw_info
#' @export
nw_part <- function(domain, points) {
  domain <- as_domain(domain)
  .Call(C_part, native(domain), placed_points(domain, points, "points", NULL)$xy)
}

#' @rdname nw_info
#' @export
nw_snap <- function(domain, points, distance = Inf, keep = NULL) {
  domain <- as_domain(domain)
  given <- placed_points(domain, points, "points", distance %||% Inf)
  moves <- data.frame(snapped_by = with_unit(given$moves, domain$space))
  sf::st_sf(
    with_kept(moves, keep, list(point = rows_of(given$source, seq_len(nrow(moves))))),
    geometry = as_sf_points(given$xy, domain$space)
  )
}
