polygon <- function(...) sf::st_polygon(list(...))
area_of <- function(...) as.numeric(nw_info(nw_domain(...))$area)

test_that("shapes that cannot serve are left out", {
  rock <- polygon(cbind(c(400, 600, 600, 400, 400), c(300, 300, 700, 700, 300)))
  scene <- sf::st_sfc(sf::st_point(c(100, 500)), rock, sf::st_point(c(900, 500)))
  said <- warnings_of(found <- nw_distance(nw_domain(scene, TRUE, around = scene), scene))
  expect_named(said, rep("left_out", 3))
  expect_equal(found[1, ], c(0, NA, 921.1103), tolerance = 1e-7)

  scraps <- sf::st_geometrycollection(list(rock, sf::st_linestring(cbind(600, c(700, 900)))))
  expect_warning(expect_equal(area_of(scraps), 8e4), class = "nearway_left_out")
  expect_warning(expect_equal(area_of(square(0, 0, 900), extent = scraps), 8e4), "1 line is left")
  expect_silent(expect_equal(area_of(list(rock, sf::st_linestring(square(0, 0, 10)))), 80100))
})

test_that("a table's columns tell its rings apart", {
  islands <- sf::st_sfc(polygon(square(0, 0, 400), square(1, 1, 10)), polygon(square(500, 0, 10)))
  xy <- as.data.frame(sf::st_coordinates(islands))
  ring <- rep(1:3, each = 5)
  tables <- list(
    xy, sf::st_coordinates(sf::st_combine(islands)),
    cbind(xy[1:2], group = ring, hole = ring == 2), cbind(xy[1:2], group = xy$L2, subgroup = ring)
  )
  for (table in tables) expect_silent(expect_equal(area_of(table), 160000))
  expect_equal(area_of(cbind(xy[1:2], group = ring)[ring != 2, ]), 160100)
  expect_equal(area_of(cbind(xy[1:5, 1:2], id = 1:5)), 160000)
})

test_that("rings that do not close are a guess, and PBSmapping's holes count down", {
  shore <- data.frame(x = c(0, 5, 10, 10, 5, 0), y = c(0, -1, 0, 10, 11, 10)) * 100
  halves <- rep(1:2, each = 3)
  expect_warning(expect_equal(area_of(cbind(shore, id = halves)), 110e4), "as one ring")
  expect_warning(expect_equal(area_of(cbind(shore, group = halves)), 10e4), "taken so")
  xy <- rbind(square(0, 0, 1000)[1:4, ], square(10, 10, 500)[4:1, ])
  lake <- data.frame(PID = 1, SID = rep(1:2, each = 4), POS = c(1:4, 4:1), X = xy[, 1], Y = xy[, 2])
  expect_silent(expect_equal(area_of(lake), 75e4))
})

test_that("an extent may be a list", {
  rock <- sf::st_sfc(polygon(square(500, 500, 10)), crs = 3857)
  sheet <- sf::st_sfc(polygon(square(10, 0, 1000)), crs = 3857)
  extents <- list(
    list(xmin = 0, xmax = 10, ymin = 0, ymax = 10), list(sf::st_bbox(polygon(square(0, 0, 10))))
  )
  for (extent in extents) expect_silent(expect_equal(area_of(rock, TRUE, extent = extent), 100))
  expect_silent(expect_equal(area_of(rock, TRUE, extent = list(square(0, 0, 10), sheet)), 1e6))
  expect_warning(area_of(rock, TRUE, extent = list(square(-50, 0, 10), sheet)), "states no CRS")
})

test_that("a GeoPackage's undefined CRSs are planes", {
  room <- function(crs) sf::st_sfc(polygon(square(0, 0, 20)), crs = crs)
  plane <- room('LOCAL_CS["Undefined Cartesian SRS",UNIT["metre",1]]')
  expect_silent(expect_equal(nw_distance(plane, c(1, 1), c(4, 5)), matrix(5)))
  unknown <- room(paste0(
    'GEOGCS["Undefined geographic SRS",DATUM["unknown",SPHEROID["unknown",6378137,298.257223563]],',
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
  ))
  expect_warning(found <- nw_distance(unknown, c(1, 1), c(4, 5)), class = "nearway_no_crs")
  expect_equal(found, matrix(5))
})

test_that("points that cannot be transformed say so", {
  said <- warnings_of(nw_contains(mapped, data.frame(lon = c(3, 93), lat = c(45, 0))))
  expect_match(said[["unusable"]], "row 2: (93, 0) cannot be transformed", fixed = TRUE)
})

test_that("no grid is downloaded, though PROJ is allowed to", {
  britain <- nw_domain(square(4e5, 3e5, 1e5), crs = 27700)
  place <- function() sf::st_coordinates(nw_snap(britain, c(lon = -1.5, lat = 53)))
  expected <- place()
  # No protocol has this name, so nothing could connect.
  sf::sf_proj_network(TRUE, "nowhere://")
  on.exit(stay_offline())
  expect_identical(place(), expected)
  expect_true(sf::sf_proj_network())
})
