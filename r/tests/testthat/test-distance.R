test_that("every kind of point is read alike", {
  skip_if_not_installed("terra")
  xy <- utm(rbind(c(2, 12), c(9, 3)))
  degrees <- sf::st_transform(as_sf(xy), 4326)
  lonlat <- sf::st_coordinates(degrees)
  forms <- list(
    xy, as_sf(xy), degrees, sf::st_geometry(degrees), terra::vect(degrees), sf::st_multipoint(xy),
    sf::st_cast(as_sf(xy), "MULTIPOINT"), cbind(Y = xy[, 2], X = xy[, 1]),
    data.frame(lat = lonlat[, 2], lon = lonlat[, 1]), as.data.frame(degrees),
    data.frame(x = factor(xy[, 1]), y = as.character(xy[, 2]))
  )
  for (points in forms) {
    expect_equal(nw_distance(mapped, points)[1, 2], metres(100 * (sqrt(65) + sqrt(37))))
  }
})

test_that("a matrix has a row for each start, and names from the ids", {
  from <- data.frame(name = c("a", "b"), x = c(3, 3), y = c(12, 0))
  to <- rbind(c(9, 4), c(3, 4), c(3, 1))
  expected <- rbind(a = c(14, 8, 11), b = c(sqrt(52), 4, 1))
  expect_equal(nw_distance(wood, from, to), expected)
  expect_equal(nw_distance(wood, from, to[1:2, ], by_element = TRUE), c(14, 4))
  expect_equal(nw_distance(wood, c(3, 12), to, by_element = TRUE), c(14, 8, 11))
  expect_equal(labels(as.dist(nw_distance(wood, from))), c("a", "b"))
  expect_equal(as.numeric(as.dist(nw_distance(mapped, utm(to)))), c(600, 100 * sqrt(45), 300))
  expect_equal(dim(nw_distance(wood, from[0, ], to)), c(0, 3))
})

test_that("what is missing is NA, and what is unreachable is Inf", {
  apart <- nw_domain(list(corners, corners + 100), lonlat = FALSE)
  to <- rbind(c(9, 4), c(101, 101), c(9, 9), c(NA, 1))
  said <- warnings_of(paths <- nw_paths(apart, c(3, 12), to))
  expect_named(said, c("unusable", "outside", "cut_off"))
  expect_match(said[["unusable"]], "row 4")
  expect_identical(paths$distance, c(14, Inf, NA, NA))
  expect_equal(paths$status, c("ok", "unreachable", "outside", "invalid"))
  expect_equal(unclass(paths$geometry[[1]]), rbind(c(3, 12), c(3, 4), c(9, 4)))
  expect_equal(sf::st_is_empty(paths), c(FALSE, TRUE, TRUE, TRUE))
})

test_that("a warning can stop the call, and says how to mend it", {
  caught <- tryCatch(nw_distance(mapped, utm(rbind(c(1, 1), c(4, 12)))), warning = identity)
  expect_s3_class(caught, "nearway_warning")
  expect_equal(caught[c("code", "place")], list(code = "outside", place = "from"))
  expect_match(conditionMessage(caught), "snap = 100")
  swapped <- sf::st_coordinates(sf::st_transform(as_sf(utm(c(1, 1))), 4326))
  expect_warning(
    nw_distance(mapped, c(lat = swapped[1], lon = swapped[2])), "swapped",
    class = "nearway_misread"
  )
})

test_that("legs follow each track in time", {
  xy <- utm(rbind(c(9, 4), c(3, 12), c(3, 0), c(3, 4), c(3, 1)))
  start <- as.POSIXct("2020-03-04 10:00", tz = "UTC")
  fixes <- data.frame(tag = 1e15 + c(1, 1, 2, 2, 1), x = xy[, 1], y = xy[, 2])
  fixes$time <- start + c(70, 0, 0, 100, 170)
  legs <- nw_legs(mapped, fixes, "tag", "time", paths = TRUE)
  expect_equal(legs$from, c(2, 1, 3))
  expect_equal(legs$total, metres(c(1400, 1400 + 100 * sqrt(45), 400)))
  expect_equal(legs$speed[c(1, 3)], units::set_units(c(20, 4), "m/s"))
  expect_equal(sf::st_length(legs), legs$distance)

  fixes$day <- "04/03/2020"
  fixes$hour <- format(fixes$time, "%H:%M:%S")
  expect_error(nw_legs(mapped, fixes, "tag", c("day", "hour")), "date_order")
  worded <- nw_legs(mapped, fixes, "tag", c("day", "hour"), date_order = "dmy")
  expect_equal(worded, sf::st_drop_geometry(legs))
  expect_warning(nw_legs(mapped, fixes, "tag"), "order = ", class = "nearway_warning")
  expect_error(nw_legs(mapped, fixes, "fish"), "tag", class = "nearway_error")
})

test_that("the Great Lakes' receivers have the command's matrix", {
  lakes <- shared("data/points/great_lakes_shoreline.zip")
  file <- shared("data/points/great_lakes_receivers.csv")
  skip_if_not(nzchar(Sys.which("nearway")), "the command is not here")
  receivers <- as_sf(utils::read.csv(file)[c("deploy_long", "deploy_lat")], 4326)
  water <- sf::read_sf(paste0("/vsizip/", lakes))
  found <- suppressWarnings(nw_distance(water, receivers, snap = 1000))
  rows <- system2("nearway", c("distance", lakes, file, "--matrix --wide --snap 1km"), TRUE, FALSE)
  expected <- as.matrix(utils::read.csv(text = rows)[-1])
  expect_equal(as.numeric(found), as.numeric(expected), tolerance = 1e-12)
})
