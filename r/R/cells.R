#' The places to which each site is nearest
#'
#' The Voronoi diagram by travel inside the domain: each port's waters, or with `within`, buffers
#' that go round obstacles.
#'
#' @inheritParams nw_index
#' @param domain From [nw_domain()], or a shape that it takes; or an [nw_index()] of points, with
#'   no `sites`.
#' @param sites Points. Those that stay outside are left out, with a warning.
#' @param within Each cell is cut to what is at most this far from its site.
#' @param tolerance How far a border may stray from its true curve. By default it is about a
#'   millionth of the domain's size.
#' @return An sf object of `site`, `area` and multipolygons. Its attribute `tolerance` is the one
#'   that was given or chosen.
#' @examples
#' wood <- nw_domain(cbind(c(0, 20, 20, 3, 3, 0), c(0, 0, 4, 4, 20, 20)), lonlat = FALSE)
#' plot(nw_cells(wood, rbind(c(9, 4), c(1, 18)), within = 10)["site"])
#' @export
nw_cells <- function(domain, sites, within = Inf, tolerance = NULL, snap = NULL, keep = NULL) {
  is_index <- inherits(domain, "nw_index")
  if (is_index != missing(sites)) fail("give a domain and sites, or only an index")
  index <- if (is_index) domain else nw_index(domain, sites, snap)
  check_changeable(index)
  space <- index$domain$space
  within <- as_length(within %||% Inf, space, "within")
  .Call(C_check_whole, native(index$domain))
  found <- .Call(C_cells, native(index), within, as_length(tolerance, space, "tolerance"))
  cells <- data.frame(site = found$site, area = with_unit(found$area, space, "^2"))
  cells <- sf::st_sf(
    with_sources(cells, keep, list(site = rows_of_sites(index, found$site)), space),
    geometry = as_areas(found, "MULTIPOLYGON", space, "cells")
  )
  attr(cells, "tolerance") <- with_unit(found$tolerance, space)
  cells
}
