# On either side of Cornwall, and just ashore in Brittany.
ports <- data.frame(lon = c(-4.2, -5, -3.5), lat = c(50.1, 51, 48.7))
region <- nw_domain(world(), barrier = TRUE, only_around = ports)

test_that("a region gives the distances of the whole, also once it has been saved", {
  whole <- nw_domain(world(), barrier = TRUE)
  right <- nw_distance(whole, ports, snap = 50e3)
  for (sea in list(region, unserialize(serialize(region, NULL)))) {
    expect_lt(nw_info(sea)$vertices, nw_info(whole)$vertices / 10)
    expect_equal(expect_silent(nw_distance(sea, ports, snap = 50e3)), right, tolerance = 1e-6)
  }
})

test_that("other points earn a warning", {
  other <- c(-4.3, 50.1)
  expect_warning(nw_distance(region, ports[1, ], other), "to: 1 point is not among")
  expect_warning(nw_nearest(nw_index(region, ports[1:2, ]), other), "1 point is not among")
  expect_warning(nw_contains(region, other), "1 point is not among")
})

test_that("so do cells, shapes and rasters", {
  line <- sf::st_sfc(sf::st_linestring(as.matrix(ports[1:2, ])), crs = 4326)
  grid <- terra::rast(terra::ext(-7, -6, 49, 50), nrows = 2, ncols = 2, crs = "EPSG:4326", vals = 0)
  expect_warning(nw_cells(region, ports[1:2, ]), "Leave out only_around")
  expect_warning(nw_index(region, line), "Leave out only_around")
  expect_warning(nw_analogs(grid, grid, 1, region), "Leave out only_around")
})
