test_that("sites come and go, and agree with the matrix", {
  set.seed(1)
  domain <- comb()
  queries <- scatter(50)
  for (shortcut in c(TRUE, FALSE)) {
    sites <- scatter(30)
    index <- nw_index(domain, sites, shortcut = shortcut)
    live <- 1:30
    for (round in 1:5) {
      gone <- sample(live, 7)
      nw_remove(index, gone)
      added <- scatter(6)
      expect_equal(nw_insert(index, added), nrow(sites) + 1:6)
      live <- c(setdiff(live, gone), nrow(sites) + 1:6)
      sites <- rbind(sites, added)
      lengths <- nw_distance(domain, queries, sites[live, ])
      found <- nw_nearest(index, queries, k = 3)
      expect_equal(found$query, rep(1:50, each = 3))
      expect_equal(found$site, live[apply(lengths, 1, order)[1:3, ]])
      expect_equal(found$distance, c(apply(lengths, 1, sort)[1:3, ]))
    }
    expect_equal(nw_sites(index)$site, live)
  }
})

test_that("a query that finds nothing has a row of NA", {
  index <- nw_index(mapped, utm(rbind(c(9, 4), c(3, 0))))
  found <- nw_nearest(index, utm(rbind(c(3, 12), c(3, 20), c(3, 4))), Inf, metres(1200))
  expected <- data.frame(query = c(1:3, 3L), site = c(2L, NA, 2L, 1L))
  expected$distance <- metres(c(1200, NA, 400, 600))
  expect_identical(found, expected)
  expect_equal(nrow(nw_nearest(index, NULL)), 0)
  expect_warning(nw_nearest(nw_index(wood), c(1, 1)), class = "nearway_no_sites")
})

test_that("a site outside is left out, or refused", {
  sites <- rbind(c(9, 9), c(9, 4))
  expect_warning(index <- nw_index(wood, sites), "left out: .?1", class = "nearway_outside")
  expect_warning(expect_identical(nw_insert(index, sites), c(NA, 3L)), class = "nearway_outside")
  expect_error(nw_insert(index, sites, outside = "error"), "outside", class = "nearway_error")
  expect_equal(nw_sites(index)$site, 2:3)
  expect_equal(nw_nearest(nw_index(wood, c(9, 5), snap = 1), c(4, 12))$distance, 14)
})

test_that("a bad update changes nothing", {
  index <- nw_index(wood, rbind(c(9, 4), c(3, 0)))
  for (ids in list(c(1, 3), c(1, 1), 0, -1, 1.5, NA_real_, Inf, 1e12, "1")) {
    expect_error(nw_remove(index, ids), class = "nearway_error")
  }
  expect_equal(nw_nearest(index, c(3, 12), 2)$site, 2:1)
  growing <- nw_index(wood, c(1, 1), mode = "insert-only")
  expect_error(nw_remove(growing, 1), class = "nearway_error")
  expect_equal(nw_sites(growing)$site, 1)
  calls <- alist(
    nw_nearest(wood, c(1, 1)), nw_nearest(index, c(1, 1), 0), nw_nearest(index, c(1, 1), time = 1),
    nw_nearest(index, c(1, 1), within = NA), nw_index(wood, mode = "static"), nw_cells(wood)
  )
  for (call in calls) expect_error(eval(call), class = "nearway_error", label = deparse(call))
})

test_that("an offline index goes by numbers or by dates", {
  sites <- rbind(c(9, 4), c(3, 0))
  queries <- cbind(3, rep(12, 4))
  index <- nw_offline_index(wood, sites, c(1950, 1970), c(NA, 1990))
  expect_equal(nw_nearest(index, queries, time = c(1949, 1970, 1989, 1990))$site, c(NA, 2, 2, 1))
  day <- as.Date("2020-03-04")
  index <- nw_offline_index(wood, sites, day + 0:1, c(day + NA, day + 2))
  times <- as.POSIXct("2020-03-04", tz = "UTC") + c(-1, 86400, 172799, 172800)
  expect_equal(nw_nearest(index, queries, time = times)$site, c(NA, 2, 2, 1))
  expect_error(nw_nearest(index, queries, time = 2020), "dates", class = "nearway_error")
  expect_error(nw_offline_index(wood, sites, 1:2, 1), "site 2", class = "nearway_error")
})

test_that("lines and polygons are sites", {
  shapes <- sf::st_sfc(
    sf::st_linestring(utm(cbind(9, c(-1, 30)))), sf::st_buffer(sf::st_point(c(utm(c(19, 2)))), 50),
    crs = 32631
  )
  for (sites in list(shapes, sf::st_transform(shapes, 4326))) {
    found <- nw_nearest(nw_index(mapped, sites), utm(rbind(c(3, 12), c(19, 2))))
    expect_equal(found$site, 1:2)
    expect_equal(found$distance, metres(c(1400, 0)), tolerance = 1e-4)
    expect_equal(c(found$site_x[1], found$site_y[1]), c(utm(c(9, 4))))
  }
  expect_error(nw_insert(nw_index(mapped, shapes), utm(c(1, 1))), class = "nearway_error")
})

test_that("cells fill the domain, and hold the points that are nearest", {
  set.seed(2)
  index <- nw_index(comb(), scatter(20))
  cells <- nw_cells(index)
  expect_true(all(sf::st_is_valid(cells)))
  expect_equal(sum(cells$area), nw_info(comb())$area)
  points <- scatter(300)
  holders <- unlist(sf::st_within(as_sf(points, NA), cells))
  expect_equal(cells$site[holders], nw_nearest(index, points)$site)
  buffer <- nw_cells(mapped, utm(c(10, 2)), within = units::set_units(0.1, "km"))
  expect_equal(buffer$area, units::set_units(pi * 1e4, "m^2"), tolerance = 1e-3)
  expect_equal(sf::st_crs(buffer)$epsg, 32631)
})
