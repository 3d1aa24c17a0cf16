# Rasters that open or close a domain.

# The chosen cells, as a layer of `read_layers`. `held()` gives points that span the domain.
layer_of_cells <- function(raster, place, space, held) {
  crs <- raster_crs(raster)
  marks <- FALSE
  for (layer in seq_len(terra::nlyr(raster))) {
    marks <- marks | chosen_cells(layer_values(raster, layer), place)
  }
  if (is_too_wide(raster, crs, space)) {
    marks <- marks & cells_near(raster, degrees_round(held(), space$crs, crs))
  }
  lonlat <- if (is.null(crs)) space$lonlat else is_in_degrees(crs)
  shapes <- list(polygons = .Call(C_trace, grid_of(raster, lonlat = lonlat), marks), lines = list())
  if (space$lonlat && !lonlat && any(marks)) {
    shapes$polygons <- .Call(C_united, move_shapes(shapes, crs, space$crs, place)$polygons)
    crs <- space$crs
  }
  list(shapes = shapes, crs = crs)
}

# No projection holds the whole Earth.
is_too_wide <- function(raster, crs, space) {
  is_projected <- !is.null(space$crs) && !is_geographic(space$crs)
  is_projected && is_in_degrees(crs) && terra::xmax(raster) - terra::xmin(raster) > 90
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

# Points that span a domain, given any `box` or `clip` that is new to it. Past the barriers all is
# open, so without an extent routes would go round the edge where a raster is cut.
points_held <- function(base, box, clip) {
  boxes <- as.double(c(box, base$extent))
  clips <- lapply(clip, function(layer) .Call(C_bring_in, layer, TRUE))
  bounds <- joined(c(clips, list(list(polygons = base$clip))))
  if (base$barrier && !length(c(boxes, bounds$polygons, bounds$lines))) {
    fail("a raster of much of the Earth must be cut to fit a projected domain, so give an extent")
  }
  rings <- lapply(c(base$polygons, base$open, bounds$polygons), `[[`, 1)
  do.call(rbind, c(rings, bounds$lines, list(t(matrix(boxes, 2)))))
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
