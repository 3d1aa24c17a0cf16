# Whether Ctrl-C, pressed after a moment, stops work that would take minutes.
is_stopped <- function(work) {
  system(sprintf("(sleep 0.5; kill -INT %d)", Sys.getpid()), wait = FALSE)
  tryCatch(is.function(work), interrupt = function(condition) TRUE)
}

test_that("Ctrl-C stops long work, and the objects go on working", {
  skip_on_os("windows")
  set.seed(5)
  domain <- comb()
  sites <- scatter(200000)
  index <- nw_index(domain, sites[1:20000, ])
  climate <- data.frame(x = sites[, 1], y = sites[, 2], heat = sites[, 1] + sites[, 2])
  expect_true(is_stopped(nw_distance(domain, sites[1:6000, ], sites[6001:12000, ])))
  expect_true(is_stopped(nw_analogs(climate, climate[1:20000, ], 10, domain, k = 40)))
  expect_equal(nw_nearest(index, sites[7, ])$site, 7)
  skip_if_not_installed("terra")
  expect_true(is_stopped(nw_interpolate(domain, sites[1:999, ], 1:999, cell = 0.3, k = 200)))
})

test_that("heed_interrupt hears of Ctrl-C while interrupts are suspended", {
  skip_on_os("windows")
  expect_true(is_stopped(suspendInterrupts({
    start <- Sys.time()
    while (Sys.time() < start + 2) NULL
    heed_interrupt()
    stop("it went on")
  })))
})
