# lintr does not see the helpers.
# nolint start: object_usage_linter.

# format-1.rds is this list as nearway first stored it. It never changes, and must always open.
stored_objects <- function() {
  wall <- sf::st_linestring(utm(cbind(15, c(-1, 5))))
  domain <- nw_domain(nw_outline(mapped), close = wall, width = 2)
  index <- nw_index(domain, utm(rbind(c(9, 4), c(3, 0))), snap = 100)
  nw_insert(index, utm(c(3, 11)))
  nw_remove(index, 2:3)
  list(
    domain = domain, index = index,
    offline = nw_offline_index(domain, utm(rbind(c(9, 4), c(3, 0))), c(1950, 1970), c(NA, 1990)),
    shapes = nw_index(domain, sf::st_sfc(sf::st_linestring(utm(cbind(9, c(-1, 30)))), crs = 32631)),
    sea = nw_domain(corners, barrier = TRUE, lonlat = TRUE, extent = c(-5, -5, 25, 25))
  )
}

expect_whole <- function(stored) {
  start <- utm(c(3, 12))
  ends <- utm(rbind(c(9, 4), c(19, 1)))
  testthat::expect_warning(
    testthat::expect_equal(nw_distance(stored$domain, start, ends, TRUE), metres(c(1400, Inf))),
    class = "nearway_cut_off"
  )
  testthat::expect_equal(nw_nearest(stored$index, utm(c(4, 12)))$distance, metres(1400))
  testthat::expect_equal(nw_insert(stored$index, start), 4)
  testthat::expect_equal(nw_nearest(stored$offline, start, time = 1980)$site, 2)
  testthat::expect_equal(nw_nearest(stored$shapes, start)$distance, metres(1400))
  testthat::expect_equal(nw_contains(stored$sea, cbind(c(1, 9, 30), 9)), c(FALSE, TRUE, FALSE))
}
# nolint end

test_that("objects survive saveRDS", {
  file <- tempfile()
  saveRDS(stored_objects(), file)
  expect_whole(readRDS(file))
})

test_that("the first format opens", {
  expect_whole(readRDS(test_path("format-1.rds")))
})

test_that("a later format is refused", {
  stored <- readRDS(test_path("format-1.rds"))
  stored$index$format <- max(stored_formats) + 1L
  expect_error(nw_nearest(stored$index, c(0, 0)), "later release", class = "nearway_error")
})

test_that("objects work in parallel workers", {
  set.seed(4)
  index <- nw_index(comb(), scatter(2000))
  batches <- list(scatter(5000), scatter(5000))
  expected <- lapply(batches, nw_nearest, index = index)
  cluster <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(cluster))
  expect_equal(parallel::parLapply(cluster, batches, nw_nearest, index = index), expected)
  skip_on_os("windows")
  expect_equal(parallel::mclapply(batches, nw_nearest, index = index, mc.cores = 2), expected)
})
