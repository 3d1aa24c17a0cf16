# From (3, 12), it is 14 round the corner to (9, 4), and 12 to (3, 0).
corners <- cbind(c(0, 20, 20, 3, 3, 0, 0), c(0, 0, 4, 4, 20, 20, 0))
wood <- nw_domain(corners, lonlat = FALSE)

# The same in hundreds of metres, on a map.
utm <- function(xy) sweep(rbind(xy) * 100, 2, c(500000, 5000000), `+`)
mapped <- nw_domain(sf::st_sfc(sf::st_polygon(list(utm(corners))), crs = 32631))
as_sf <- function(xy, crs = 32631) sf::st_as_sf(as.data.frame(xy), coords = 1:2, crs = crs)
metres <- function(values) units::set_units(values, "m", mode = "standard")

extdata <- function(file) system.file("extdata", file, package = "nearway")
world <- function() sf::read_sf(paste0("/vsizip/", extdata("ne_110m_land.zip")))

# A file of the data that is not in the repository.
shared <- function(name) {
  path <- file.path(Sys.getenv("NEARWAY_DATA"), name)
  testthat::skip_if_not(file.exists(path), "the shared data is not here")
  path
}

# The outline of a square with a comb of walls, and points in it.
comb <- function() {
  walls <- lapply(1:9, function(i) sf::st_linestring(cbind(i * 100, c(0, 800) + i %% 2 * 200)))
  nw_domain(cbind(c(0, 1000, 1000, 0), c(0, 0, 1000, 1000)), close = walls, width = 2)
}
scatter <- function(count) {
  cbind(100 * sample(0:9, count, TRUE) + stats::runif(count, 5, 95), stats::runif(count, 0, 1000))
}
places <- function(count) {
  xy <- scatter(count)
  draw <- function(most) sample(most, count, TRUE)
  data.frame(x = xy[, 1], y = xy[, 2], heat = draw(20), rain = draw(5))
}
