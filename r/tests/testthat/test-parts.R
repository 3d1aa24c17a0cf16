waters <- list(square(1100, 0, 10), square(0, 0, 1000), square(0, 2000, 100))
lakes <- nw_domain(waters)
ports <- data.frame(name = c("Oldquay", "Farhaven"), x = c(1090, 0), y = c(5, 900))

test_that("parts are numbered from the largest, and the smaller can be dropped", {
  points <- cbind(c(1, 1, 1101, -5, NA), c(1, 2001, 1, 0, 0))
  expect_warning(expect_identical(nw_part(lakes, points), c(1L, 2L, 3L, NA, NA)), "row 5")
  expect_equal(nw_info(nw_domain(waters, parts = 2))$area, 1010000)
  expect_silent(index <- nw_index(nw_domain(waters, parts = 1), ports, snap = 100))
  expect_equal(nw_nearest(index, c(900, 5))$distance, 100)
  expect_error(nw_domain(waters, parts = 0), "parts", class = "nearway_error")
})

test_that("points that are cut off are named", {
  calls <- alist(
    nw_distance(lakes, ports, snap = 100), nw_distance(lakes, c(1, 1), ports, snap = 100),
    nw_distance(lakes, c(1, 1), ports, TRUE, 100), nw_paths(lakes, ports, c(1, 1), 100),
    nw_index(lakes, ports, 100), nw_offline_index(lakes, ports, 0, snap = 100),
    nw_cells(lakes, ports, snap = 100), nw_nearest(nw_index(lakes, ports[1, ], 100), c(1, 1)),
    nw_nearest(nw_index(lakes, c(1, 1), 100), ports, within = 1),
    nw_nearest(nw_index(lakes, sf::st_linestring(cbind(1:2, 1)), 100), ports)
  )
  for (call in calls) {
    said <- warnings_of(eval(call))
    expect_named(said, "cut_off", label = deparse(call))
    expect_match(said, '2 groups.*1 is cut off from the rest: "Oldquay".*parts = 1')
  }
  expect_warning(nw_distance(lakes, cbind(1, c(1, 2001))), "from[2]", fixed = TRUE)
  apart <- cbind(1, c(1, 2001))
  expect_silent(nw_distance(lakes, apart, apart + 1, by_element = TRUE))
})

test_that("a query is cut off only while its part has no site", {
  index <- nw_index(lakes, c(1, 1))
  is_cut_off <- function() length(warnings_of(nw_nearest(index, c(50, 2050), within = 1))) > 0
  expect_true(is_cut_off())
  expect_warning(id <- nw_insert(index, c(1, 2001)), class = "nearway_cut_off")
  expect_false(is_cut_off())
  nw_remove(index, id)
  expect_true(is_cut_off())
  expect_silent(nw_nearest(nw_offline_index(lakes, c(1, 1), 5), c(2, 2), time = 1))
})

test_that("only what has parts takes the second format", {
  main <- nw_domain(waters, parts = 1)
  # format-2.rds is this list as nearway first stored it. It never changes, and must always open.
  objects <- list(domain = main, index = nw_index(main, ports, snap = 100))
  expect_equal(c(lakes$format, nw_index(lakes)$format, objects$index$format), c(1, 1, 2))
  for (stored in list(unserialize(serialize(objects, NULL)), readRDS(test_path("format-2.rds")))) {
    expect_equal(nw_info(stored$domain)$parts, 1)
    expect_equal(nw_nearest(stored$index, c(1090, 105))$distance, 100)
  }
})
