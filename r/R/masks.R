# Rasters that open or close a domain.

# The chosen cells, as a layer of `read_layers`. The domain holds the points `held`.
layer_of_cells <- function(raster, place, space, held) {
  crs <- raster_crs(raster)
  marks <- FALSE
  for (layer in seq_len(terra::nlyr(raster))) {
    marks <- marks | chosen_cells(layer_values(raster, layer), place)
  }
  # No projection holds the whole Earth.
  is_wide <- is_in_degrees(crs) && terra::xmax(raster) - terra::xmin(raster) > 90
  if (is_wide && !is.null(space$crs) && !is_geographic(space$crs) && length(held)) {
    marks <- marks & cells_near(raster, degrees_round(held, space$crs, crs))
  }
  grid <- grid_of(raster, lonlat = if (is.null(crs)) space$lonlat else is_in_degrees(crs))
  list(shapes = list(polygons = .Call(C_trace, grid, marks), lines = list()), crs = crs)
}

# A mask may have lost its type, as in a file, so its values show what it is.
chosen_cells <- function(values, place) {
  if (all(values %in% c(0, 1, NA))) {
    return(values %in% 1)
  }
  known <- values[!is.na(values)]
  # A map of ice has many zeros, and a field such as depth has no gaps.
  if (mean(known == 0) >= 0.05 || (length(known) == length(values) && any(known != known[1]))) {
    warn("whole_grid", place, paste0(
      "every cell with data counts, whatever its value. To choose some, give a mask, as in ",
      place, " = raster > ", format(mean(range(known))), "."
    ))
  }
  !is.na(values)
}

# A box of longitudes and latitudes, well clear of the box round some projected points.
degrees_round <- function(xy, from, to) {
  steps <- function(axis) {
    ends <- range(xy[, axis], finite = TRUE)
    ends[1] + diff(ends) * seq(-0.25, 1.25, length.out = 33)
  }
  lattice <- unname(as.matrix(expand.grid(steps(1), steps(2))))
  .Call(C_frame_round, project(lattice, from, to))
}

# Marks the cells that may touch a box of longitudes and latitudes.
cells_near <- function(raster, box) {
  box <- box + c(-terra::res(raster), terra::res(raster))
  x <- terra::xFromCol(raster, seq_len(ncol(raster)))
  y <- terra::yFromRow(raster, seq_len(nrow(raster)))
  is_near_row <- y >= box[2] & y <= box[4]
  rep(is_near_row, each = length(x)) & (x - box[1]) %% 360 <= box[3] - box[1]
}
