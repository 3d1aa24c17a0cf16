sea <- nw_domain(square(-60, -10, 70), lonlat = TRUE)
fixes <- data.frame(lon = -30, lat = c(40, 22, 41))
degree <- 111195.08

# Runs the line of R that a warning advises, where `name` is the table.
follow <- function(said, name, table) {
  eval(str2lang(sub(".*(subset\\(.*\\))\\.$", "\\1", said)), structure(list(table), names = name))
}

test_that("rows that are marked as bad earn advice that leaves them out", {
  marks <- list(
    visible = c("true", "false", "true"), "manually-marked-outlier" = c(NA, TRUE, NA),
    lc = factor(c("A", "Z", "3")), position_qc = c(1, 4, 1)
  )
  for (name in names(marks)) {
    table <- replace(fixes, name, marks[name])
    for (points in list(table, sf::st_as_sf(table, coords = 1:2, crs = 4326))) {
      said <- warnings_of(nw_legs(sea, points))
      expect_named(said, "suspect_rows")
      expect_silent(legs <- nw_legs(sea, follow(said, "fixes", points)))
      expect_equal(as.numeric(legs$distance), degree, tolerance = 1e-7)
    }
  }
})

test_that("a lone (0, 0) is suspect in degrees, but not as a bare point", {
  fixes[2, ] <- 0
  expect_named(warnings_of(nw_index(sea, fixes)), "suspect_rows")
  expect_named(warnings_of(nw_distance(sea, as_sf(fixes, 4326))), "suspect_rows")
  expect_named(warnings_of(nw_legs(sea, unname(as.matrix(fixes)))), "suspect_rows")
  expect_silent(nw_distance(sea, unname(as.matrix(fixes))))
  expect_silent(nw_distance(wood, data.frame(x = c(0, 9), y = c(0, 3))))
})

test_that("places that repeat in a climate earn advice that chooses a period", {
  past <- data.frame(lon = -30, lat = 40:41, sst = c(20, 19))
  days <- c("2020-01-01", "2090-01-01")
  for (periods in list(c(2020, 2090), days, as.Date(days), as.POSIXct(days, "Asia/Tokyo"))) {
    future <- data.frame(lon = -30, lat = 40:41, sst = c(20, 19, 21, 20))
    future$time <- rep(periods, each = 2)
    said <- warnings_of(nw_analogs(past, future, c(sst = 0.1), sea))
    expect_named(said, "suspect_rows")
    expect_equal(follow(said, "present", future)$sst, c(21, 20))
  }
})

test_that("ids keep their digits", {
  ids <- function(id) rownames(nw_distance(wood, data.frame(id = id, x = 1, y = 1:2)))
  expect_equal(ids(c(1e5, 1e15)), c("100000", "1000000000000000"))
  expect_equal(ids(c(150.1, NA)), c("150.1", NA))
  expect_equal(ids(factor(c("b", "a"))), c("b", "a"))
  skip_if_not_installed("bit64")
  long <- c("982000123456789012", "982000123456789013")
  expect_equal(ids(bit64::as.integer64(long)), long)
  expect_equal(nrow(nw_legs(wood, cbind(1, 1:4), bit64::as.integer64(rep(long, 2)))), 2)
  expect_equal(c(nw_distance(wood, bit64::as.integer64(c(3, 12)), c(9, 4))), 14)
})

test_that("tracks are told apart by all of their columns", {
  table <- data.frame(x = 1, y = 1:4, kind = "cod", tag = c(1e5, 1e5, NA, NA))
  expect_warning(legs <- nw_legs(wood, table, c("kind", "tag")), "no track")
  expect_equal(legs$track, "cod 100000")
  table[c("kind", "tag")] <- list(c("a b", "a"), c("c", "b c"))
  expect_equal(nw_legs(wood, table, table[c("kind", "tag")])$to, 3:4)
  expect_warning(nw_legs(wood, table[1:2], 2^60 + 1:4), "too long", class = "nearway_guess")
})

test_that("a name is one in any Unicode form and encoding", {
  forms <- c("Zo\u00e9", "Zoe\u0301", iconv("Zo\u00e9", "UTF-8", "latin1"))
  table <- structure(cbind(fixes, forms), names = c("lon", "lat", forms[2]))
  expect_equal(nrow(nw_legs(sea, table, forms[1])), 2)
  expect_equal(nrow(nw_legs(sea, fixes, factor(forms))), 2)
  expect_equal(nrow(nw_legs(sea, fixes, rep(rawToChar(as.raw(c(90, 233))), 3))), 2)
  climate <- function(name) structure(cbind(fixes, 1:3, 0), names = c("lon", "lat", name, "other"))
  found <- nw_analogs(climate(forms[2]), climate(forms[1]), structure(0, names = forms[3]), sea)
  expect_equal(found$analog, 1:3)
})

test_that("every kind of time gives seconds", {
  days <- c("2019-12-31", "2020-01-01")
  clocks <- as.POSIXct(c("1899-12-31 10:00", "1899-12-31 09:00"), "UTC")
  forms <- list(
    data.frame(as.POSIXct(days, "UTC"), clocks), data.frame(as.Date(days), clocks),
    data.frame(days, as.difftime(c(10, 9), units = "hours")), quantity(c(1, 24), "h"),
    quantity(c(1, 24), "hours since 2020-01-01")
  )
  duration <- function(order) nw_legs(wood, cbind(1, 1:2), order = order)$duration
  for (order in forms) expect_equal(duration(order), quantity(82800, "s"))
  expect_equal(duration(c("20191231", "20200101")), quantity(86400, "s"))
  for (order in list(c(20191231L, 20200101L), c(2019365, 2020001), c("2019365", "2020001"))) {
    expect_warning(expect_identical(duration(order), 1), "in days", class = "nearway_guess")
  }
  expect_identical(duration(c(1577836800, 1577836860)), 60)
})
