# Rasters that open or close a domain.

# The chosen cells, as a layer of `read_layers`.
layer_of_cells <- function(raster, place, space) {
  crs <- raster_crs(raster)
  marks <- FALSE
  for (layer in seq_len(terra::nlyr(raster))) {
    marks <- marks | .Call(C_choose_cells, as.double(layer_values(raster, layer)), place)
  }
  lonlat <- if (is.null(crs)) space$lonlat else is_in_degrees(crs)
  shapes <- list(polygons = .Call(C_trace, grid_of(raster, lonlat = lonlat), marks), lines = list())
  list(shapes = shapes, crs = crs, of_cells = TRUE)
}
