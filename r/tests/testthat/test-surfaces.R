skip_if_not_installed("terra")

cells_of <- function(raster) terra::values(raster, mat = FALSE)
centres_of <- function(raster) terra::xyFromCell(raster, seq_len(terra::ncell(raster)))
mass_of <- function(raster) {
  unname(colSums(terra::values(raster), na.rm = TRUE)) * prod(terra::res(raster))
}

test_that("surfaces agree with a matrix of distances", {
  set.seed(6)
  domain <- comb()
  sites <- places(9)
  surface <- nw_surface(domain, sites, cell = 50)
  lengths <- nw_distance(domain, centres_of(surface), sites)
  expect_named(surface, c("distance", "site"))
  expect_equal(cells_of(surface), c(apply(lengths, 1, min), apply(lengths, 1, which.min)))

  weights <- (t(apply(lengths, 1, rank)) <= 3) / lengths
  means <- c(weights %*% sites$heat) / rowSums(weights)
  expect_equal(cells_of(nw_interpolate(domain, sites, "heat", 50, k = 3, power = 1)), means)
  at <- centres_of(surface)
  expect_equal(nw_interpolate(domain, sites, sites$heat, k = 3, power = 1, at = at)$value, means)

  near <- nw_surface(nw_index(domain, sites), grid = surface, within = 100)
  expect_equal(is.na(cells_of(near$site)), cells_of(surface$distance) > 100)
})

test_that("a density holds its weights, stays on its side of a wall, and may have groups", {
  domain <- comb()
  sites <- data.frame(x = c(150, 850, 860), y = 500, fish = c("b", "a", "a"), hours = c(2, 3, 4))
  whole <- expect_silent(nw_density(domain, sites, 30, cell = 10, weight = "hours"))
  expect_equal(mass_of(whole), 9, tolerance = 0.01)
  expect_equal(terra::extract(whole, cbind(c(95, 205), 505))$density, c(0, 0))
  each <- nw_density(domain, sites, 30, cell = 10, weight = sites$hours, by = "fish")
  expect_named(each, c("b", "a"))
  expect_equal(mass_of(each), c(2, 7), tolerance = 0.01)
  expect_equal(cells_of(sum(each)), cells_of(whole))
})

test_that("results have the domain's CRS, and the cells that were asked for", {
  site <- as_sf(utm(c(3, 0)))
  made <- nw_surface(mapped, sf::st_transform(site, 4326), quantity(0.1, "km"), snap = 1)
  expect_equal(c(dim(made), terra::res(made)), c(20, 20, 2, 100, 100))
  expect_true(sf::st_crs(terra::crs(made)) == sf::st_crs(32631))
  own <- terra::rast(terra::ext(499950, 501000, 5000000, 5000700), nrows = 20, ncols = 30, crs = "")
  expect_equal(centres_of(nw_density(mapped, site, 200, grid = own)), centres_of(own))
  expect_true(terra::compareGeom(nw_surface(nw_domain(made, parts = 1), site), made))

  sea <- nw_domain(square(170, 0, 20), lonlat = TRUE)
  across <- nw_surface(sea, c(-175.5, 0.5), quantity(1, "degree"))
  expect_equal(unname(as.vector(terra::ext(across))), c(170, 190, 0, 20))
  expect_equal(terra::extract(across, cbind(184.5, 0.5))$distance, 0)
  expect_true(terra::compareGeom(nw_surface(sea, c(175, 1), "1deg"), across))
  expect_equal(terra::res(nw_surface(mapped, site, "0.5 km")), c(500, 500))
  expect_warning(nw_surface(sea, c(175, 1), 0.5), "degrees", class = "nearway_guess")
  globe <- nw_surface(sea, c(175, 1), grid = terra::rast(nrows = 18, ncols = 36))
  expect_equal(sum(!is.na(cells_of(globe$site))), 4)
})

test_that("the frame round a barrier is no shore", {
  sea <- nw_domain(square(0, 0, 100), barrier = TRUE, lonlat = FALSE)
  open <- nw_domain(sea, extent = c(-900, -900, 900, 900))
  grid <- terra::rast(terra::ext(-400, 400, -400, 400), nrows = 40, ncols = 40, crs = "")
  same <- function(make, ...) {
    expect_equal(cells_of(make(sea, c(-1, 50), ...)), cells_of(make(open, c(-1, 50), ...)))
  }
  same(nw_surface, grid = grid)
  same(function(...) nw_surface(nw_index(...), grid = grid))
  same(nw_interpolate, 7, grid = grid)
  same(nw_density, 150, grid = grid)
})

test_that("sites beyond the frame round a barrier count where they are", {
  sea <- nw_domain(square(0, 0, 100), barrier = TRUE, lonlat = FALSE)
  open <- nw_domain(sea, extent = c(-2000, -2000, 2000, 2000))
  grid <- terra::rast(terra::ext(-400, 400, -400, 400), nrows = 20, ncols = 20, crs = "")
  sites <- cbind(c(-1, 600), 50)
  for (snap in list(NULL, Inf)) {
    same <- function(make, ..., values = cells_of) {
      found <- expect_silent(make(sea, sites, ..., snap = snap))
      expect_equal(values(found), values(make(open, sites, ..., snap = snap)))
    }
    same(nw_surface, grid = grid)
    same(nw_interpolate, 1:2, grid = grid)
    same(nw_interpolate, 1:2, at = c(-900, 0), values = identity)
    same(nw_density, 150, grid = grid)
  }
})

test_that("sites in several parts earn a warning only after a snap", {
  ponds <- nw_domain(list(square(0, 0, 10), square(20, 0, 9)), lonlat = FALSE)
  sites <- cbind(c(5, 25), 5)
  expect_silent(nw_density(ponds, sites, 2, 1))
  expect_silent(nw_interpolate(ponds, sites, 1:2, 1))
  expect_named(warnings_of(nw_density(ponds, sites, 2, 1, snap = 1)), "cut_off")
  expect_named(warnings_of(nw_interpolate(ponds, sites, 1:2, 1, snap = 1)), "cut_off")
})

test_that("one weight serves for all, and an infinite value is left out", {
  sites <- data.frame(x = c(1, 3), y = 1, depth = c(2, Inf))
  expect_equal(mass_of(nw_density(wood, sites, 2, 0.25, weight = 3)), 6, tolerance = 0.01)
  said <- warnings_of(found <- nw_interpolate(wood, sites, "depth", at = c(3, 1)))
  expect_named(said, "not_a_number")
  expect_match(said, 'row 2.*"depth"')
  expect_equal(found$value, 2)
})

test_that("a raster that comes in several pieces is whole, in memory and on disk", {
  index <- nw_index(wood, rbind(c(9, 4), c(1, 18)))
  on.exit(terra::terraOptions(todisk = FALSE))
  for (is_on_disk in c(FALSE, TRUE)) {
    terra::terraOptions(todisk = is_on_disk)
    found <- nw_surface(index, cell = 0.018)
    expect_equal(terra::inMemory(found), !is_on_disk)
    cells <- terra::cellFromXY(found, cbind(c(1, 1, 19), c(19, 0.1, 0.1)))
    expected <- nw_nearest(index, terra::xyFromCell(found, cells))
    expect_equal(found[cells], expected[c("distance", "site")], tolerance = 1e-12)
  }
})

test_that("lines and polygons are sites of a surface", {
  shapes <- sf::st_sfc(sf::st_linestring(cbind(9, c(-1, 9))), sf::st_polygon(list(square(0, 9, 3))))
  found <- terra::extract(nw_surface(wood, shapes, 1), rbind(c(15.5, 0.5), c(1.5, 10.5)))
  expect_equal(found, data.frame(distance = c(6.5, 0), site = 1:2))
})

test_that("points get values with their units and columns", {
  sites <- data.frame(x = c(1, 3), y = 1, depth = metres(c(2, 4)))
  nests <- data.frame(name = "Top", x = 2, y = -1)
  expect_equal(
    nw_interpolate(wood, sites, "depth", at = nests, snap = 1, keep = "name"),
    data.frame(query = 1L, value = metres(3), snapped_by = 1, name = "Top")
  )
})

test_that("sites that cannot serve are named by their rows", {
  sites <- data.frame(x = c(1, 50, 3), y = 1, v = c(2, 9, NA))
  said <- warnings_of(found <- nw_interpolate(wood, sites, "v", cell = 1))
  expect_named(said, c("outside", "not_a_number"))
  expect_match(said[2], "row 3")
  expect_equal(range(cells_of(found), na.rm = TRUE), c(2, 2))
  expect_named(warnings_of(nw_density(wood, sites[0, ], 2, cell = 1)), "no_sites")
  expect_named(warnings_of(nw_surface(wood, sites[0, ], cell = 1)), "no_sites")
  far <- terra::rast(terra::ext(900, 910, 0, 10), crs = "")
  expect_named(warnings_of(nw_surface(wood, sites[1, ], grid = far)), "outside")
})

test_that("bad arguments are refused", {
  site <- data.frame(x = 1, y = 1, kind = factor("oak"))
  refusals <- alist(
    "give cell" = nw_surface(wood, site), "not both" = nw_surface(wood, site, 1, terra::rast()),
    "no CRS" = nw_surface(wood, site, grid = terra::rast()),
    "terra::project" = nw_surface(mapped, utm(c(1, 1)), grid = terra::rast()),
    "500m" = nw_surface(wood, site, "fine"),
    "limit" = nw_surface(wood, site, 1e-6), "categories" = nw_interpolate(wood, site, "kind", 1),
    '"kind"' = nw_interpolate(wood, rbind(site, site), "knd", 1),
    "row 1" = nw_density(wood, site, 1, 1, weight = -1), "bandwidth" = nw_density(wood, site, 0, 1)
  )
  for (words in names(refusals)) {
    expect_error(eval(refusals[[words]]), words, class = "nearway_error")
  }
})

test_that("progress is shown on request", {
  said <- capture_messages(nw_density(wood, c(1, 1), 2, cell = 1, progress = TRUE))
  expect_match(said, "100%", all = FALSE)
})
