#' The world's ocean and land, with no file
#'
#' The coast is Natural Earth's at 1:10 million, which is in the public domain. It suits seas and
#' continents, but lacks small islands and narrow channels, and may be some kilometres off. So give
#' ports a `snap`.
#'
#' @param ... Options of [nw_domain()], by name, such as `open`, `extent`, `parts`, `clearance` and
#'   `ellipsoid`.
#' @return A domain in longitude and latitude. Its lengths are on a sphere, which is up to 0.56% off
#'   WGS84, unless `ellipsoid = TRUE`.
#' @seealso [nw_passages()] for the canals, which are shut unless they are opened.
#' @examples
#' sea <- nw_ocean(extent = c(-10, 20, 37, 60), ellipsoid = TRUE)
#' ports <- data.frame(name = c("Genoa", "Venice"), lon = c(8.9, 12.4), lat = c(44.3, 45.3))
#' route <- nw_paths(sea, ports[1, ], ports[2, ], keep = "name")
#' plot(sea, xlim = c(5, 20), ylim = c(36, 46))
#' plot(sf::st_geometry(route), add = TRUE)
#' @export
nw_ocean <- function(...) world_domain("ocean", ...)

#' @rdname nw_ocean
#' @export
nw_land <- function(...) world_domain("land", ...)

world_domain <- function(side, ...) {
  if (sum(nzchar(names(list(...)))) < ...length()) {
    fail("the options of nw_", side, " must be named, as in extent = c(20, 20, 45, 40)")
  }
  nw_domain(unbuilt_world(side), ...)
}

# Only what is made from this is built. That stores the coast, so no later release can move it.
unbuilt_world <- function(side) {
  new_domain(
    space = space_of(NULL, TRUE), polygons = .Call(C_world_land), barrier = side == "ocean",
    side = side
  )
}
