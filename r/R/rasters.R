# SpatRasters: their grids, their values as decimals, and the domain that their cells make.

is_raster <- function(thing) inherits(thing, "SpatRaster")

is_netcdf <- function(source) grepl("^NETCDF:|\\.(nc4?|cdf)$", source, ignore.case = TRUE)

raster_crs <- function(raster) if (nzchar(terra::crs(raster))) crs_text(terra::crs(raster))

# GDAL gave its warnings when terra opened the file.
description_of <- function(source) trimws(suppressWarnings(terra::describe(source)))

# terra takes a NetCDF variable's last dimension for x, whatever the file says that it is.
check_axis_order <- function(source) {
  lines <- description_of(source)
  variable <- sub("^NETCDF_VARNAME=", "", grep("^NETCDF_VARNAME=", lines, value = TRUE)[1])
  if (is.na(variable)) {
    return()
  }
  file <- sub("^NETCDF:\"?(.*?)\"?:[^:]*$", "\\1", source)
  described <- sf::gdal_utils("mdiminfo", file, options = c("-array", variable), quiet = TRUE)
  axes <- regmatches(described, gregexpr("HORIZONTAL_[XY]", described))[[1]]
  if (identical(axes, c("HORIZONTAL_X", "HORIZONTAL_Y"))) {
    fail(
      file, " stores \"", variable, "\" by x and then y, so terra has swapped its axes. ",
      "Use the command, which reads it as it is, or reorder it with ncpdq"
    )
  }
}

grid_of <- function(raster, lonlat = is_in_degrees(raster_crs(raster))) {
  for (source in Filter(is_netcdf, unique(terra::sources(raster)))) check_axis_order(source)
  corner <- c(terra::xmin(raster), terra::ymax(raster))
  .Call(C_grid, ncol(raster), nrow(raster), corner, terra::res(raster), lonlat)
}

# How a layer is stored: whether it `is_float`, in how many `bytes`, and some CF `attributes` under
# their `keys`. terra applies a scale, but not all of NetCDF's marks for no data.
storage_of <- function(layer, values) {
  type <- terra::datatype(layer)
  # In memory the type is lost, but a float is still exactly a float.
  if (!nzchar(type)) type <- if (any(values != round(values), na.rm = TRUE)) "FLT4S" else "FLT8S"
  scaling <- terra::scoff(layer)
  attributes <- c(list(scale_factor = scaling[1], add_offset = scaling[2]), marks_of(layer))
  list(
    is_float = startsWith(type, "FLT"), bytes = as.double(substr(type, 4, 4)),
    keys = names(attributes), attributes = unname(attributes)
  )
}

marks_of <- function(layer) {
  source <- terra::sources(layer)
  if (!is_netcdf(source)) {
    return(list())
  }
  lines <- description_of(source)
  pattern <- "^(missing_value|valid_min|valid_max|valid_range)=\\{?([^}]*)\\}?$"
  # Only a band's own attributes lack the variable's name.
  found <- regmatches(lines, regexec(pattern, lines))
  found <- unique(found[lengths(found) > 0])
  numbers <- lapply(found, function(match) .Call(C_read_values, strsplit(match[3], ",")[[1]]))
  structure(numbers, names = vapply(found, `[`, "", 2))
}

# A layer's value in each cell, with NA for no data.
layer_values <- function(raster, position) {
  if (!terra::hasValues(raster)) fail("a raster has no values")
  layer <- raster[[position]]
  values <- as.double(terra::values(layer, mat = FALSE))
  .Call(C_mend, values, storage_of(layer, values))
}

cells_with_data <- function(raster) {
  marks <- FALSE
  for (layer in seq_len(terra::nlyr(raster))) marks <- marks | !is.na(layer_values(raster, layer))
  marks
}

as_range <- function(inside) {
  if (is.character(inside) && length(inside) == 1) {
    return(.Call(C_read_range, inside))
  }
  if (!is.numeric(inside) || !length(inside) %in% 1:2) {
    fail("inside must be a value, c(least, most), or a text such as \"-200..0\"")
  }
  ends <- rep_len(as.double(inside), 2)
  ifelse(is.na(ends), c(-Inf, Inf), ends)
}

# Some cells, which nw_domain takes as a shape.
marked_cells <- function(raster, marks) {
  structure(list(raster = raster, marks = marks), class = "nw_marked_cells")
}

cells_inside <- function(raster, inside) {
  if (terra::nlyr(raster) == 1) {
    range <- if (!is.null(inside)) as_range(inside)
    return(marked_cells(raster, .Call(C_mark_inside, layer_values(raster, 1), range)))
  }
  if (!is.null(inside)) fail("inside needs one layer of the raster, as in raster[[1]]")
  marked_cells(raster, cells_with_data(raster))
}

# The layer's values at some points.
values_at <- function(raster, position, xy, crs) {
  own <- raster_crs(raster)
  if (!is.null(own)) xy <- project(xy, crs, own)
  layer_values(raster, position)[.Call(C_cells_at, grid_of(raster), xy)]
}
