place <- function(value) data.frame(x = 1, y = seq_along(value), value = value)
analog <- function(past, present, tolerance, ...) {
  nw_analogs(place(past), place(present), tolerance, wood, ...)$analog # nolint: object_usage.
}
strip <- function(values, unit = "") {
  raster <- terra::rast(
    nrows = 1, ncols = 3, xmin = 5e5, xmax = 503000, ymin = 0, ymax = 1000, crs = "EPSG:32618",
    vals = values
  )
  terra::units(raster) <- unit
  raster
}
distances <- function(...) c(terra::values(nw_analogs(...)$distance))

test_that("climates and tolerances are converted to the past's unit", {
  rain <- quantity(100, "mm")
  expect_equal(analog(rain, quantity(c(100, 10), "cm"), 0), 2)
  expect_equal(analog(rain, quantity(c(111, 110, 100), "mm"), quantity(1, "cm")), 2)
  expect_equal(analog(quantity(1, "kg/m2/d"), quantity(c(1, 1000), "g/m2/d"), 0), 2)
  heat <- quantity(10, "degC")
  expect_equal(analog(heat, quantity(c(283.26, 283.25), "K"), quantity(0.1, "K")), 2)
  expect_equal(analog(heat, quantity(c(11.1, 11), "degC"), quantity(1.8, "degF")), 2)
  season <- as.difftime(2, units = "days")
  expect_equal(analog(season, as.difftime(c(2, 48), units = "hours"), c(value = 0)), 2)
  expect_equal(analog(season, season + c(2, 1), c(value = 1)), 2)
  expect_named(warnings_of(analog(season, 2, c(value = 0))), "units")
  past <- cbind(place(rain), spread = quantity(1, "cm"))
  found <- nw_analogs(past, place(quantity(c(120, 105), "mm")), c(value = "spread"), wood)
  expect_equal(found$analog, 2)
  expect_named(warnings_of(analog(rain, heat, 1)), "units")
  expect_named(warnings_of(analog(100, 100, quantity(1, "cm"))), "units")
})

test_that("a raster's unit earns a warning beside another's, and takes units objects", {
  skip_if_not_installed("terra")
  past <- strip(1:3 * 10, "mm")
  expect_named(warnings_of(nw_analogs(past, strip(1:3, "cm"), 0)), "units")
  expect_named(warnings_of(nw_analogs(past, past, strip(1, "cm"))), "units")
  expect_silent(found <- distances(past, strip(c(30, 50, 20), "millimetres"), quantity(1, "cm")))
  expect_equal(found, c(2000, 1000, 0))
  inside <- nw_domain(past, inside = quantity(c(2, 3), "cm"))
  expect_equal(as.numeric(nw_info(inside)$area), 2e6)
})

test_that("coordinates are converted to the domain's unit", {
  km <- function(xy) quantity(xy / 1000, "km")
  end <- utm(c(9, 4))
  forms <- list(km(end), km(c(x = end[1], y = end[2])), data.frame(x = km(end[1]), y = end[2]))
  for (to in forms) expect_equal(nw_distance(mapped, utm(c(3, 12)), to, TRUE), metres(1400))
  domain <- nw_domain(km(utm(corners)), crs = 32631, extent = km(c(t(utm(cbind(0:1, 0:1))))))
  expect_equal(as.numeric(nw_info(domain)$area), 1e4)
  globe <- nw_domain(square(0, 40, 10), lonlat = TRUE)
  expect_true(nw_contains(globe, quantity(c(lon = 0.1, lat = 0.8), "rad")))
  expect_named(warnings_of(nw_contains(wood, km(cbind(1, 1)))), "units")
})

test_that("dates, durations and numbers do not pass for each other", {
  index <- nw_offline_index(wood, c(1, 1), quantity(1, "d"), as.difftime(48, units = "hours"))
  site <- function(time) nw_nearest(index, cbind(2, rep(2, length(time))), time = time)$site
  expect_equal(site(quantity(c(1, 24, 48), "h")), c(NA, 1, NA))
  expect_named(warnings_of(site(1)), "units")
  expect_error(site(Sys.Date()), "durations", class = "nearway_error")
  years <- nw_offline_index(wood, c(1, 1), 1950)
  expect_error(nw_nearest(years, c(1, 1), time = Sys.Date() - Sys.Date()), "numbers")
  span <- as.Date("2020-01-01") - as.Date("1970-01-01")
  found <- nw_analogs(place(1), place(2:1), 0, wood, years = span)
  expect_equal(found$velocity, 1 / 50, tolerance = 1e-4)
  expect_error(analog(1, 1, 0, years = metres(1)), class = "nearway_error")
})

test_that("categories are compared by label", {
  now <- c("desert", "grass", "forest", NA, "")
  for (kind in list(factor, identity)) {
    found <- analog(kind(c("forest", "grass", "ice", "")), kind(now), 0)
    expect_equal(found, c(3, 2, NA, NA))
  }
  expect_equal(analog(factor(c("10", "20")), factor(c("20", "5", "10")), 0), c(3, 1))
  expect_equal(analog(c(TRUE, FALSE), c(0, 1), c(value = 0)), c(2, 1))
  zones <- function(labels) ordered(labels, c("low", "middle", "high"))
  expect_equal(analog(zones("low"), zones(c("high", "middle")), 1), 2)
  expect_named(warnings_of(analog(factor(now), factor(now), 1)), "units")
  expect_named(warnings_of(analog(factor("grass"), 1, c(value = 0))), "units")

  skip_if_not_installed("terra")
  past <- strip(c("forest", "grass", "grass"))
  expect_equal(distances(past, strip(now[1:3]), 0), c(2000, 0, 1000))
  table <- data.frame(x = 500500 + 0:2 * 1000, y = 500, cover = factor(now[1:3]))
  expect_equal(distances(past, table, 0), c(2000, 0, 1000))
  expect_named(warnings_of(nw_analogs(past, strip(1:3), 0)), "units")
  for (attribute in list(c(500, 200, 700), c("wood", "wood", "moor"))) {
    described <- strip(1:3)
    levels(described) <- data.frame(code = 1:3, attribute)
    expect_equal(distances(described, strip(3:1), 0), c(2000, 0, 2000))
  }
})

test_that("a compound CRS has its map's unit", {
  expected <- list(
    "EPSG:26918+6360" = "m", "EPSG:2263+5703" = "US_survey_foot",
    'LOCAL_CS["Site",UNIT["foot",0.3048]]' = "ft"
  )
  for (crs in names(expected)) {
    land <- nw_domain(square(5e5, 2e5, 2000), crs = crs)
    found <- nw_distance(land, c(5e5, 2e5), c(5e5, 201200), TRUE)
    expect_equal(found, quantity(1200, expected[[crs]]))
  }
})
