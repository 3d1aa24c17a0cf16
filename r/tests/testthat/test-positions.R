# The route goes round the corner at (3, 4), and is 14 long.
ends <- cbind(x = c(3, 9), y = c(12, 4))
xy_of <- function(positions) unname(sf::st_coordinates(positions))

test_that("positions follow each track round the shore", {
  fixes <- data.frame(fish = factor(c("b", "a", "b")), ends[c(2, 1, 1), ], time = c(70, 5, 0))
  found <- expect_silent(nw_positions(wood, fixes, "25s", by = "fish", order = "time"))
  expect_s3_class(found, "sf")
  expect_equal(
    sf::st_drop_geometry(found),
    data.frame(
      fish = factor(c("b", "b", "b", "a")), time = c(0, 25, 50, 5), x = c(3, 3, 5, 3),
      y = c(12, 7, 4, 12), total = c(0, 5, 10, 0)
    )
  )
  expect_equal(xy_of(found), cbind(c(3, 3, 5, 3), c(12, 7, 4, 12)))
  expect_equal(nw_positions(wood, fixes, 5, by = "fish", order = "time"), found)
  kept <- nw_positions(wood, ends, 7, keep = TRUE)
  expect_named(kept, c("x", "y", "total", "fix_x", "fix_y", "geometry"))
  expect_equal(c(kept$y, kept$fix_y), c(12, 5, 4, 12, 12, 4))
  expect_equal(nrow(nw_positions(wood, fixes[0, ], 5, "fish", "time")), 0)
})

test_that("a step may be text, a duration or a length", {
  fixes <- as_sf(utm(ends))
  fixes$time <- .POSIXct(c(0, 7 * 3600), "UTC")
  hourly <- nw_positions(mapped, fixes, "1h", order = "time")
  expect_equal(hourly$total, metres(0:7 * 200))
  expect_true(sf::st_crs(hourly) == sf::st_crs(32631))
  steps <- list(
    as.difftime(60, units = "mins"), quantity(1, "h"), 200, quantity(0.2, "km"), "0.2km"
  )
  for (step in steps) expect_equal(nw_positions(mapped, fixes, step, order = "time"), hourly)
  for (step in list("soon", 0, -1, NA, 1:2, quantity(1, "kg"))) {
    expect_error(nw_positions(mapped, fixes, step, order = "time"), class = "nearway_error")
  }
  expect_error(nw_positions(mapped, utm(ends), "1h"), "order", class = "nearway_error")
})

test_that("times come back as they were given", {
  middle <- function(times, every = "1d") nw_positions(wood, ends, every, order = times)$time[2]
  noon <- as.POSIXct("2020-06-01 12:00", tz = "America/Detroit")
  starts <- list(
    noon, as.Date("2020-06-01"), as.difftime(3, units = "hours"), quantity(3, "h"),
    quantity(3, "days since 2000-01-01")
  )
  days <- list(86400, 1, 24, quantity(1, "d"), quantity(1, "days since 2000-01-01"))
  for (i in seq_along(starts)) {
    times <- starts[[i]] + days[[i]] * 0:2
    expect_equal(middle(times[-2]), times[2])
  }
  expect_equal(middle(as.POSIXlt(noon + c(0, 2e5))), noon + 86400)
  utc <- as.POSIXct("2020-06-01 06:00", tz = "UTC")
  expect_equal(middle(as.Date("2020-06-01") + 0:1, "6h"), utc)
  expect_equal(middle(c("1 Jun 2020", "2 Jun 2020"), "6h"), utc)
  expect_equal(middle(data.frame("2020-06-01", c("05:00", "09:00")), "1h"), utc)
  expect_warning(clock <- middle(c("05:00", "09:00"), "1h"), "no dates")
  expect_equal(clock, as.difftime(6 * 3600, units = "secs"))
  expect_warning(expect_equal(middle(20200601 + 0:1, "6h"), utc), class = "nearway_guess")
  expect_equal(middle(quantity(c(2, 4), "km"), 7), quantity(3, "km"))
})

test_that("positions are inside, and go into the other functions", {
  set.seed(8)
  domain <- comb()
  fixes <- data.frame(places(40), tag = 1:2, time = .POSIXct(sample(1e5, 40), "UTC"))
  found <- nw_positions(domain, fixes, "1min", "tag", "time", keep = "heat")
  expect_true(all(nw_contains(domain, found)))
  legs <- expect_silent(nw_legs(domain, found, "tag", "time"))
  expect_true(all(legs$distance <= found$total[legs$to] - found$total[legs$from] + 1e-6))
  for (track in split(found, found$tag)) {
    own <- fixes[fixes$tag == track$tag[1], ]
    own <- own[order(own$time), ]
    expect_equal(track$heat, own$heat[findInterval(track$time, own$time)])
  }
})

test_that("a leg with no path is named", {
  ponds <- nw_domain(list(square(0, 0, 10), square(20, 0, 10)), lonlat = FALSE)
  said <- warnings_of(nw_positions(ponds, cbind(c(1, 9, 21), 1), 2))
  expect_named(said, c("no_path", "cut_off"))
})
