ponds <- data.frame(name = c("Mill", "Dew"), x = c(9, 3), y = c(5, 0), kind = factor(c("a", "b")))
newts <- data.frame(name = c("Tom", "Ann", "Lost"), x = c(4, 19, 50), y = c(12, 1, 50), age = 1:3)

test_that("the nearest sites come with the columns of both tables, and their moves", {
  index <- nw_index(wood, ponds, snap = 2)
  expect_named(nw_nearest(index, newts[1:2, ]), c("query", "site", "distance"))
  expect_warning(found <- nw_nearest(index, newts, keep = c("name", "kind")), "outside")
  expect_equal(found[-3], data.frame(
    query = 1:3, site = c(2L, 1L, NA), snapped_by = c(1, 0, NA), site_snapped_by = c(0, 1, NA),
    name = newts$name, site_name = c("Dew", "Mill", NA), kind = ponds$kind[c(2, 1, NA)]
  ))
  all <- nw_nearest(nw_index(wood, ponds[2, ]), newts[2, ], keep = TRUE)
  expect_named(all[-(1:3)], c(names(newts), "site_name", "site_x", "site_y", "kind"))
  expect_equal(nrow(nw_nearest(index, newts[0, ], keep = TRUE)), 0)
  expect_error(nw_nearest(index, newts[1, ], keep = "nam"), '"name"', class = "nearway_error")
  expect_error(nw_nearest(index, newts[1, ], keep = 1), "keep", class = "nearway_error")
})

test_that("queries may have a snap of their own", {
  snapping <- nw_index(wood, ponds, snap = 2)
  expect_warning(found <- nw_nearest(snapping, newts[1, ], snap = 0), class = "nearway_outside")
  expect_equal(found$site, NA_integer_)
  expect_equal(nw_nearest(snapping, newts[2, ], snap = 0)$site_snapped_by, 1)
  expect_equal(nw_nearest(nw_index(wood, c(3, 0)), newts[1, ], snap = 1)$distance, 12)
})

test_that("the columns of sites follow inserts, whatever those hold", {
  index <- nw_index(wood, ponds, snap = 2)
  nw_insert(index, c(1, 1))
  more <- data.frame(x = c(99, 2), y = 2, kind = c("lost", "c"), dug = as.Date("2020-01-01") + 0:1)
  expect_warning(nw_insert(index, more), class = "nearway_outside")
  nw_remove(index, 2)
  sites <- nw_sites(unserialize(serialize(index, NULL)), keep = c("name", "kind", "dug"))
  expect_equal(sf::st_drop_geometry(sites), data.frame(
    site = c(1L, 3L, 4L), snapped_by = c(1, 0, 0), name = c("Mill", NA, NA), kind = c("a", NA, "c"),
    dug = as.Date(c(NA, NA, "2020-01-02"))
  ))
})

test_that("an index holds no table that it can do without", {
  tables <- function() sum(lengths(index$tables) > 0)
  index <- nw_index(wood, data.frame(x = 1:2, y = 1), snap = 2)
  expect_equal(tables(), 0)
  named <- nw_insert(index, ponds)
  plain <- nw_insert(index, cbind(y = 2, x = 7))
  nw_insert(index, cbind(x = 8, y = -1))
  expect_equal(tables(), 2)
  nw_remove(index, c(named[1], 1))
  expect_equal(sf::st_drop_geometry(nw_sites(index, keep = c("x", "y", "name"))), data.frame(
    site = c(2L, 4:6), snapped_by = c(0, 0, 0, 1), x = c(2, 3, 7, 8), y = c(1, 0, 2, -1),
    name = c(NA, "Dew", NA, NA)
  ))
  nw_remove(index, plain)
  expect_equal(tables(), 2)
  nw_remove(index, named[2])
  expect_equal(tables(), 1)
  nw_insert(index, c(5, 1))
  nw_remove(index, 6)
  expect_equal(tables(), 0)
  expect_equal(nw_sites(index, keep = "x")$x, c(2, 5))
})

test_that("columns that cannot be joined are named", {
  first <- data.frame(x = 1, y = 1, size = metres(1), pair = I(cbind(1, 2)))
  index <- nw_index(wood, first)
  nw_insert(index, data.frame(x = 2, y = 1, size = quantity(1, "s"), pair = 3))
  for (name in c("size", "pair")) {
    expect_error(nw_sites(index, keep = name), name, class = "nearway_error")
  }
})

test_that("to keep nothing changes nothing", {
  plain <- nw_distance(wood, ponds, snap = 1)
  for (none in list(FALSE, character())) {
    expect_equal(nw_distance(wood, ponds, snap = 1, keep = none), plain)
    expect_equal(nw_distance(wood, c(1, 1), c(2, 1), TRUE, keep = none), 1)
  }
  index <- nw_index(wood, ponds, snap = 1)
  expect_equal(nw_nearest(index, c(1, 1), keep = FALSE), nw_nearest(index, c(1, 1)))
  expect_equal(nw_sites(index, keep = FALSE), nw_sites(index))
})

test_that("every kind of index keeps columns", {
  lines <- sf::st_sf(name = "Ditch", geometry = sf::st_sfc(sf::st_linestring(cbind(9, c(0, 4)))))
  expect_equal(nw_nearest(nw_index(wood, lines), c(1, 1), keep = TRUE)$name, "Ditch")
  offline <- nw_offline_index(wood, ponds, 0:1, snap = 1)
  expect_equal(nw_nearest(offline, c(1, 1), time = 0, keep = "name")$name, "Mill")
  named <- nw_index(wood, rbind(near = c(1, 1), far = c(9, 1)))
  expect_equal(nw_nearest(named, c(1, 2), k = 2, keep = "id")$id, c("near", "far"))
})

test_that("pairs, legs, cells, analogs and snapped points keep columns", {
  pairs <- nw_distance(wood, newts[1:2, ], ponds, snap = 1, keep = "name")
  expect_equal(pairs$distance, c(t(nw_distance(wood, newts[1:2, ], ponds, snap = 1))))
  expect_equal(paste(pairs$name, pairs$to_name), c("Tom Mill", "Tom Dew", "Ann Mill", "Ann Dew"))
  expect_equal(pairs$snapped_by + 2 * pairs$to_snapped_by, c(3, 1, 2, 0))
  paths <- nw_paths(wood, newts[1, ], ponds, snap = 1, keep = "name")
  expect_equal(sf::st_drop_geometry(paths), pairs[1:2, ], ignore_attr = TRUE)
  expect_equal(nw_distance(wood, newts[1, ], ponds, TRUE, 1, "name"), pairs[1:2, ])
  expect_false("snapped_by" %in% names(nw_paths(wood, newts[1, ], ponds, snap = 1)))

  expect_equal(nw_legs(wood, ponds, snap = 1, keep = "kind")$to_kind, ponds$kind[2])
  expect_equal(nw_cells(wood, ponds, snap = 1, keep = "name")$name, ponds$name)
  expect_named(nw_snap(wood, newts, keep = TRUE), c("snapped_by", names(newts), "geometry"))
  analogs <- nw_analogs(newts[2, ], cbind(ponds, age = 1:2), 0, wood, snap = 1, keep = "name")
  expect_equal(c(analogs$name, analogs$analog_name), c("Ann", "Dew"))
})
