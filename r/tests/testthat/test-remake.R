pond <- nw_domain(square(0, 0, 100), lonlat = FALSE)
area_of <- function(...) as.double(nw_info(nw_domain(...))$area)

test_that("a clearance keeps travel off the shore", {
  narrow <- nw_domain(nw_outline(mapped), clearance = quantity(0.05, "km"))
  expect_equal(nw_contains(narrow, utm(cbind(c(0.49, 0.51), 9))), c(FALSE, TRUE))
  route <- nw_paths(narrow, utm(c(2, 12)), utm(c(9, 3)))
  gap <- sf::st_distance(route, sf::st_boundary(nw_outline(mapped)))
  expect_equal(as.double(gap), 50, tolerance = 0.01)
  expect_output(print(narrow), "clearance 50")
  expect_error(nw_domain(mapped, clearance = -1), "clearance", class = "nearway_error")
})

test_that("a channel is drawn wide enough for the clearance", {
  ponds <- list(square(0, 0, 100), square(200, 0, 100))
  canal <- sf::st_linestring(cbind(c(50, 250), 50))
  joined <- nw_domain(nw_domain(ponds, lonlat = FALSE, clearance = 5), open = canal)
  expect_equal(nw_distance(joined, c(50, 50), c(250, 50), TRUE), 200)
  said <- warnings_of(nw_domain(ponds, lonlat = FALSE, open = canal, width = 8, clearance = 5))
  expect_named(said, "too_narrow")
})

test_that("every distance follows the ellipsoid", {
  sphere <- nw_domain(square(-10, -10, 20), lonlat = TRUE)
  earth <- nw_domain(sphere, ellipsoid = TRUE)
  ends <- data.frame(lon = 0, lat = 0:1, heat = 1:2)
  later <- transform(ends, heat = 0:1)
  legs <- nw_legs(earth, ends)
  path <- nw_paths(earth, ends[1, ], ends[2, ])
  analogs <- nw_analogs(ends[1, ], later, 0, sphere, ellipsoid = TRUE)
  lengths <- c(
    nw_distance(earth, ends)[1, 2], nw_distance(earth, ends[1, ], ends[2, ], TRUE),
    legs$distance, legs$straight_distance, path$distance, path$straight_distance,
    analogs$distance, analogs$straight_distance, nw_analogs(ends[1, ], later, 0, earth)$distance,
    nw_nearest(nw_index(earth, ends[1, ]), ends[2, ])$distance,
    nw_nearest(nw_offline_index(earth, ends[1, ], 0), ends[2, ], time = 1)$distance
  )
  # The first degree of a meridian.
  expect_equal(lengths, metres(rep(110574.3886, 11)), tolerance = 1e-9)
  expect_equal(nw_distance(nw_domain(earth, ellipsoid = FALSE), ends), nw_distance(sphere, ends))
  expect_error(nw_domain(mapped, ellipsoid = TRUE), "longitude", class = "nearway_error")

  skip_if_not_installed("terra")
  past <- terra::rast(terra::ext(-1.5, 1.5, -0.5, 1.5), nrows = 2, ncols = 3, vals = 1:6)
  found <- nw_analogs(past, past + 3, 0, ellipsoid = TRUE)
  expect_equal(found$distance[5][[1]], 110574.3886, tolerance = 1e-9)
})

test_that("a domain made from another has the options of both", {
  wall <- square(40, 0, 10)
  first <- nw_domain(pond, close = wall, extent = c(0, 0, 80, 100), clearance = 1)
  second <- nw_domain(first, close = square(40, 90, 10), extent = square(10, -50, 200))
  together <- nw_domain(
    square(0, 0, 100),
    lonlat = FALSE, close = list(wall, square(40, 90, 10)), extent = c(10, 0, 80, 100),
    clearance = 1
  )
  expect_equal(nw_info(second), nw_info(together))
  expect_equal(area_of(second, clearance = 0), 6800)
  expect_equal(area_of(pond), 10000)

  filled <- nw_domain(pond, close = square(1, 1, 2), fill_holes = 5, parts = 1)
  expect_equal(mget(c("fill_holes", "parts"), nw_domain(filled)), list(fill_holes = 5, parts = 1))
  expect_equal(nw_outline(nw_domain(mapped)), nw_outline(mapped))
  expect_equal(area_of(comb(), close = sf::st_linestring(cbind(50, c(-9, 1009)))) + 2000,
               area_of(comb()))
  sea <- nw_domain(square(0, 0, 100), barrier = TRUE, lonlat = FALSE)
  expect_equal(area_of(sea, extent = c(0, 0, 300, 100)), 20000)
})

test_that("what would read the shape again is refused", {
  options <- list(barrier = TRUE, lonlat = TRUE, crs = 4326, inside = 1, join = 1, width = 1)
  for (name in names(options)) {
    expect_error(do.call(nw_domain, c(list(pond), options[name])), name, class = "nearway_error")
  }
  west <- nw_domain(pond, extent = c(0, 0, 10, 100))
  expect_error(nw_domain(west, extent = c(50, 0, 60, 100)), "beyond", class = "nearway_error")
})

test_that("a raster closes its cells with data, and a mask its true ones", {
  skip_if_not_installed("terra")
  cells <- function(values) {
    terra::rast(terra::ext(0, 20, 0, 20), nrows = 2, ncols = 2, crs = "", vals = values)
  }
  for (raster in list(cells(c(7, NA, NA, NA)), cells(1:4) < 2, cells(c(1, 0, 0, NA)))) {
    closed <- expect_silent(nw_domain(pond, close = raster))
    expect_equal(nw_contains(closed, cbind(5, c(5, 15))), c(TRUE, FALSE))
    expect_equal(nw_info(closed)$area, 9900)
  }
  expect_equal(area_of(pond, close = cells(1:4) > 9), 10000)
  expect_equal(area_of(pond, open = list(terra::shift(cells(1), -20), square(100, 0, 1))), 10401)
  for (values in list(1:4, c(0, 0, 0.8, NA))) {
    expect_warning(nw_domain(pond, close = cells(values)), ">=", class = "nearway_whole_grid")
  }

  middle <- sf::st_coordinates(sf::st_transform(as_sf(utm(c(10, 2))), 4326))
  box <- terra::ext(c(middle[1] + c(-1, 1) * 1e-3, middle[2] + c(-1, 1) * 1e-2))
  dam <- terra::rast(box, nrows = 1, ncols = 1, crs = "EPSG:4326", vals = TRUE)
  expect_equal(nw_info(nw_domain(mapped, close = dam))$parts, 2)

  north <- terra::init(terra::rast(nrows = 180, ncols = 360), "y") > 45
  field <- nw_domain(square(495000, 4900000, 2e5), crs = 32631)
  ends <- as_sf(cbind(3.5, c(44.99, 45.01)), 4326)
  expect_equal(nw_contains(expect_silent(nw_domain(field, close = north)), ends), c(TRUE, FALSE))
  expect_equal(nw_contains(nw_domain(field, close = !north), ends), c(FALSE, TRUE))
  outside <- nw_domain(nw_outline(field), TRUE, close = north)
  expect_equal(nw_contains(outside, cbind(49e4, c(49e5, 51e5, 6e6))), c(TRUE, FALSE, FALSE))
  sea <- nw_domain(nw_outline(mapped), TRUE, extent = nw_outline(field), close = north)
  expect_equal(nw_contains(sea, ends), c(TRUE, FALSE))

  # Ice round the pole, with a hole across the antimeridian.
  box <- terra::ext(c(-1, 1, -1, 1) * 2e6)
  ice <- terra::rast(box, nrows = 9, ncols = 9, crs = "EPSG:3995", vals = 1)
  ice[2, 5] <- 0
  arctic <- expect_silent(nw_domain(NULL, TRUE, TRUE, close = ice))
  expect_equal(nw_contains(arctic, cbind(c(180, 0, 0), c(78, 78, 60))), c(TRUE, FALSE, TRUE))
})

test_that("the world's coast is built in", {
  box <- c(30, 26, 36, 33)
  sea <- expect_silent(nw_ocean(extent = box, open = "suez"))
  places <- rbind(c(32, 32.5), c(31.2, 30))
  expect_equal(nw_contains(sea, places), c(TRUE, FALSE))
  expect_equal(nw_contains(nw_land(extent = box), places), c(FALSE, TRUE))
  expect_true(nw_passages(sea)[["suez"]])
  expect_equal(vapply(list(nw_domain(sea, parts = 1), pond), is_water, TRUE), c(TRUE, FALSE))
  expect_warning(nw_domain(sea, clearance = 500), "shuts", class = "nearway_too_narrow")
  expect_error(nw_ocean(crs = 3035), "crs", class = "nearway_error")
})

test_that("only a clearance or the ellipsoid takes the third format", {
  earth <- nw_domain(square(-10, -10, 20), lonlat = TRUE, ellipsoid = TRUE)
  # format-3.rds is this list as nearway first stored it. It never changes, and must always open.
  objects <- list(
    domain = nw_domain(pond, clearance = 10),
    index = nw_index(earth, data.frame(name = "Null Island", x = 0, y = 0))
  )
  plain <- nw_domain(earth, clearance = 0, ellipsoid = FALSE)
  expect_equal(c(plain$format, objects$domain$format, objects$index$format), c(1, 3, 3))
  for (stored in list(unserialize(serialize(objects, NULL)), readRDS(test_path("format-3.rds")))) {
    expect_equal(nw_info(stored$domain)$area, 6400, tolerance = 0.01)
    found <- nw_nearest(stored$index, c(0, 1), keep = "name")
    expect_equal(found$distance, metres(110574.3886))
    expect_equal(found$name, "Null Island")
  }
})
