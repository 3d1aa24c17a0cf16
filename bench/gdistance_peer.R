# The first rows of a matrix of distances on a grid, by gdistance. The benchmark runs it.
#
# It takes a coast's file, the size of a cell and the number of rows. It prints the seconds to build
# the graph and the seconds for each row, and leaves the rows in a file.
arguments <- commandArgs(TRUE)
sea <- terra::vect(arguments[1])
cell <- as.double(arguments[2])
rows <- seq_len(as.integer(arguments[3]))
file <- "build/bench-sites"
sites <- matrix(readBin(file, "double", file.size(file) / 8), ncol = 2, byrow = TRUE)

# Drawing the grid is not timed. Every point's own cell is open, as a user would make it.
grid <- terra::rasterize(sea, terra::rast(terra::ext(sea) + cell, resolution = cell))
grid[terra::cellFromXY(grid, sites)] <- 1
terra::crs(grid) <- terra::crs(sea)
grid <- raster::raster(grid)
invisible(loadNamespace("gdistance"))

seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])
building <- seconds(
  graph <- gdistance::geoCorrection(gdistance::transition(grid, mean, directions = 16))
)
searching <- seconds(distances <- gdistance::costDistance(graph, sites[rows, ], sites))
cat(building, searching / length(rows), "\n")
writeBin(as.double(t(distances)), "build/bench-distances")
