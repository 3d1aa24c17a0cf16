test_that("every kind of shape makes the same domain", {
  skip_if_not_installed("terra")
  polygon <- sf::st_polygon(list(corners))
  shapes <- list(
    polygon, sf::st_sfc(polygon), sf::st_sf(a = 1, sf::st_sfc(polygon, sf::st_polygon())),
    sf::st_zm(polygon, drop = FALSE, what = "Z"), sf::st_multipolygon(list(polygon)),
    sf::st_geometrycollection(list(polygon)), sf::st_linestring(corners),
    terra::vect(sf::st_as_text(polygon)), data.frame(y = corners[, 2], x = corners[, 1]),
    matrix(as.integer(corners), ncol = 2), list(corners[c(1:4, 1), ], polygon)
  )
  for (shape in shapes) {
    domain <- nw_domain(shape, lonlat = FALSE)
    expect_equal(nw_distance(domain, c(3, 12), c(9, 4)), matrix(14))
    expect_equal(nw_info(domain)$area, 128)
  }
})

test_that("lengths carry the unit of the CRS, and may be given in any", {
  expect_equal(nw_info(mapped)$area, units::set_units(1280000, "m^2"))
  outside <- utm(c(4, 12))
  expect_equal(nw_snap(mapped, outside, units::set_units(0.1, "km"))$snapped_by, metres(100))
  expect_equal(nw_snap(mapped, outside, 99)$snapped_by, metres(NA_real_))
  feet <- nw_domain(corners + 1e6, crs = 2263)
  length <- nw_distance(feet, c(3, 12) + 1e6, c(9, 4) + 1e6, by_element = TRUE)
  expect_equal(units::set_units(length, "m"), metres(14 * 1200 / 3937))
  expect_error(nw_snap(wood, c(0, 0), metres(1)), "no CRS", class = "nearway_error")
  expect_error(nw_snap(mapped, outside, units::set_units(1, "s")), class = "nearway_error")
})

test_that("an extent is read by its names, or in its own CRS", {
  skip_if_not_installed("terra")
  island <- sf::st_buffer(as_sf(utm(c(5, 5))), 100, endCapStyle = "SQUARE")
  box <- sf::st_bbox(as_sf(utm(cbind(c(0, 20), c(0, 10)))))
  extents <- list(
    box, as.numeric(box), terra::ext(as.numeric(box)[c(1, 3, 2, 4)]),
    sf::st_transform(sf::st_as_sfc(box), 4326)
  )
  for (extent in extents) {
    area <- nw_info(nw_domain(island, barrier = TRUE, extent = extent))$area
    expect_equal(as.numeric(area), 2e6 - 4e4, tolerance = 1e-4)
  }
  wide <- nw_domain(island, barrier = TRUE, around = utm(c(90, 90)))
  expect_true(nw_contains(wide, utm(c(90, 90))))
})

test_that("an extent's lines may close only together, and a CRS needs one to go into", {
  half <- function(x, y) sf::st_sfc(sf::st_linestring(utm(cbind(x, y))), crs = 32631)
  halves <- list(half(c(0, 2, 2), c(0, 0, 2)), half(c(0, 0, 2), c(0, 2, 2)))
  clipped <- nw_domain(utm(corners), crs = 32631, extent = halves)
  expect_equal(as.numeric(nw_info(clipped)$area), 40000)
  expect_error(nw_domain(utm(corners), close = halves), "close: it is in WGS 84 / UTM zone 31N")
})

test_that("the hairlines of a list take one width from their whole extent", {
  line <- function(x, y, ...) sf::st_sfc(sf::st_linestring(utm(cbind(x, y))), ...)
  area <- function(close) {
    as.numeric(nw_info(nw_domain(utm(corners), crs = 32631, close = close))$area)
  }
  wall <- line(c(1, 1), c(-1, 2), crs = 32631)
  far <- line(c(1000, 1001), c(1000, 1000), crs = 32631)
  together <- area(c(wall, far))
  expect_lt(together, area(wall) - 1)
  for (other in list(far, sf::st_transform(far, 4326))) {
    expect_equal(area(list(wall, other)), together, tolerance = 1e-9)
  }
  in_degrees <- sf::st_sfc(sf::st_linestring(cbind(c(3, 3), c(44, 46))))
  expect_warning(area(list(line(c(1, 1), c(-1, 2)), in_degrees)), "states no CRS")
})

test_that("the ocean's passages open and close", {
  ends <- rbind(c(-12, 37), c(65, 15))
  open <- nw_domain(world(), barrier = TRUE, open = c("suez", "panama"))
  shut <- nw_domain(world(), barrier = TRUE, close = "northeast")
  passed <- nw_passages(open, ends[1, ], ends[2, ])
  expect_equal(passed[[1]], c("gibraltar", "suez", "bab-el-mandeb"))
  expect_equal(unname(c(nw_passages(open)["suez"], nw_passages(shut)["suez"])), c(TRUE, FALSE))
  expect_gt(as.numeric(nw_distance(shut, ends)[1, 2] / nw_distance(open, ends)[1, 2]), 1.8)
  expect_true("kiel" %in% nw_passages())
  expect_error(nw_domain(world(), barrier = TRUE, open = "sewez"), "suez", class = "nearway_error")
})

test_that("repairs are warned of and listed, and small holes may be filled", {
  bow <- cbind(c(0, 1000, 1000, 0), c(0, 1000, 0, 1000))
  expect_warning(domain <- nw_domain(bow), class = "nearway_repaired")
  expect_equal(unlist(nw_info(domain)$repairs[c("x", "y")]), c(x = 500, y = 500))
  expect_equal(sum(sf::st_area(nw_outline(domain))), 5e5)
  pond <- sf::st_polygon(list(corners * 100, cbind(c(1, 2, 1, 1), c(1, 1, 2, 1))))
  expect_equal(nw_info(nw_domain(pond))$holes, 1)
  expect_equal(nw_info(nw_domain(pond, fill_holes = 1))$holes, 0)
})

test_that("bad input is an error of the package's own class", {
  calls <- alist(
    nw_domain("coast.shp"), nw_domain(corners * NA, lonlat = FALSE), nw_domain(list()),
    nw_domain(sf::st_point(1:2)), nw_domain(corners, barrier = NA), nw_domain(corners, crs = "?"),
    nw_domain(corners, lonlat = FALSE, inside = 1), nw_domain(corners, lonlat = FALSE, extent = 1),
    nw_domain(corners, lonlat = FALSE, open = "suez"), nw_domain(utm(corners), TRUE, TRUE, 32631),
    nw_domain(sf::st_linestring(corners[1:3, ]), lonlat = FALSE), nw_domain(corners, crs = 4807),
    nw_distance(wood, 1:3), nw_distance(wood, "here"), nw_distance(wood, data.frame(a = 1, b = 2)),
    nw_distance(wood, as_sf(cbind(1, 1))), nw_distance(wood, sf::st_linestring(corners)),
    nw_paths(wood, corners[1:2, ], corners[1:3, ]), nw_distance(wood, c(1, 1), snap = -1)
  )
  for (call in calls) expect_error(eval(call), class = "nearway_error", label = deparse(call))
})

test_that("objects print and plot", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_output(print(mapped), "1 part, 0 holes, 6 vertices, in WGS 84 / UTM zone 31N")
  ocean <- nw_domain(world(), barrier = TRUE)
  indexes <- list(
    dynamic = nw_index(ocean, c(170, 30)),
    shapes = nw_index(ocean, sf::st_sfc(sf::st_linestring(cbind(170, 30:31)), crs = 4326)),
    offline = nw_offline_index(ocean, c(170, 30), 0)
  )
  for (kind in names(indexes)) {
    expect_output(print(indexes[[kind]]), paste("1 site:", kind))
    expect_silent(plot(indexes[[kind]], rbind(c(-170, 30), c(20, 10)), if (kind == "offline") 1))
    expect_gt(diff(graphics::par("usr")[1:2]), 359)
  }
})

test_that("a domain that names a passage is water, and the built-in coast's options have names", {
  expect_true(is_water(nw_domain(world(), TRUE, extent = c(20, 20, 45, 40), open = "suez")))
  expect_error(nw_ocean(c(20, 20, 45, 40)), "must be named", class = "nearway_error")
})
