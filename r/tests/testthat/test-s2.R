degrees <- function(text) sf::st_as_sfc(text, crs = 4326)
lonlat_box <- function(west, south, east, north, ...) {
  nw_domain(cbind(c(west, east, east, west), c(south, south, north, north)), lonlat = TRUE, ...)
}

# With great circles for edges, and with straight lines.
expect_valid <- function(shapes) {
  testthat::expect_true(all(sf::st_is_valid(shapes)))
  testthat::expect_true(all(sf::st_is_valid(sf::st_set_crs(shapes, NA))))
}

expect_area <- function(shapes, area) {
  found <- as.double(sum(sf::st_area(shapes)))
  testthat::expect_equal(found, as.double(sum(area)), tolerance = 1e-4)
}

test_that("outlines and cells are valid, and have their areas in s2", {
  bay <- rbind(c(5, 0), c(4, 3), c(6, 3))
  slit <- cbind(c(0, 2, 2, 1, 1, 1.9, 1.9, 0), c(59, 59, 60, 60, 60 + 1e-8, 60 + 1e-8, 61, 61))
  domains <- list(
    lonlat_box(0, 0, 10, 10, close = bay), lonlat_box(-60, 50, 0, 60), lonlat_box(170, 0, 190, 9),
    lonlat_box(-180, 80, 180, 90), lonlat_box(0, -90, 360, -80),
    suppressWarnings(nw_domain(slit, lonlat = TRUE), "nearway_gap")
  )
  for (domain in domains) {
    outline <- expect_silent(nw_outline(domain))
    expect_valid(outline)
    expect_area(outline, nw_info(domain)$area)
    corners <- sf::st_coordinates(outline)[, 1:2]
    cells <- nw_cells(domain, corners[round(nrow(corners) * c(0.1, 0.3)), ], snap = 1)
    expect_valid(cells)
    expect_area(cells, cells$area)
  }
})

test_that("the ocean is on the right side of its coast, or there is a warning", {
  sea <- nw_domain(world(), barrier = TRUE)
  probes <- degrees(c("POINT(-30 30)", "POINT(10 20)"))
  is_right <- function(shapes) identical(lengths(sf::st_intersects(probes, shapes)), c(1L, 0L))
  expect_true(tryCatch(is_right(nw_outline(sea)), nearway_guess = function(warning) TRUE))

  earlier <- options(s2_oriented = TRUE)
  on.exit(options(earlier))
  outline <- expect_silent(nw_outline(sea))
  expect_true(attr(outline, "oriented"))
  expect_true(is_right(outline))
  expect_valid(outline)
})

test_that("paths of no length are valid", {
  places <- rbind(c(1, 89), c(0, 90), c(180, 85))
  expect_valid(nw_paths(lonlat_box(-180, 80, 180, 90), places, rbind(places[1:2, ], c(-180, 85))))
})

test_that("long edges earn a warning where sf takes them as great circles", {
  wide <- degrees("POLYGON((-60 50, 0 50, 0 60, -60 60, -60 50))")
  expect_warning(area <- nw_domain(wide), "^shape: .*great circle", class = "nearway_guess")
  expect_identical(nw_contains(area, rbind(c(-30, 62), c(-30, 52))), c(FALSE, TRUE))
  expect_warning(lonlat_box(-70, 40, 10, 70, close = wide), "^close: ", class = "nearway_guess")
  expect_silent(nw_domain(nw_outline(area)))
  expect_silent(nw_domain(sf::st_bbox(wide)))

  suppressMessages(sf::sf_use_s2(FALSE))
  on.exit(suppressMessages(sf::sf_use_s2(TRUE)))
  expect_silent(nw_domain(wide))
})
