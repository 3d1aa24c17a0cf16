# What a NetCDF file says of its grid. terra knows only even grids, and makes one up for any other.

is_netcdf <- function(source) grepl("^NETCDF:|\\.(nc4?|cdf)$", source, ignore.case = TRUE)

# GDAL gave its warnings when terra opened the file.
description_of <- function(source) trimws(suppressWarnings(terra::describe(source)))

# GDAL's account of a file's arrays, as lists.
arrays_in <- function(file, options = character()) {
  text <- suppressWarnings(sf::gdal_utils("mdiminfo", file, options = options, quiet = TRUE))
  jsonlite::parse_json(iconv(text, "UTF-8", "UTF-8", sub = "?"))
}

# The values of an array, or with `limit` only those at its ends.
array_values <- function(file, name, limit = NULL) {
  options <- c("-array", name, "-detailed", if (!is.null(limit)) c("-limit", limit))
  values <- unlist(arrays_in(file, options)$values)
  suppressWarnings(as.double(values[values != "[...]"]))
}

# The file's variables, as src/grids.cpp takes them.
netcdf_variables <- function(file) {
  arrays <- arrays_in(file)$arrays
  unname(Map(names(arrays), arrays, f = function(name, array) {
    attributes <- Filter(length, lapply(c(array$attributes, units = array$unit), unlist))
    list(
      name = name, dimensions = basename(as.character(array$dimensions)),
      has_numbers = !identical(array$datatype, "String"), keys = names(attributes),
      attributes = lapply(attributes, function(value) if (is.character(value)) value else value + 0)
    )
  }))
}

# The CRS of a raster that has this source, and for which terra has the `crs`. It is an error if
# terra has misplaced the cells.
netcdf_crs <- function(source, raster, crs) {
  lines <- description_of(source)
  name <- sub("^NETCDF_VARNAME=", "", grep("^NETCDF_VARNAME=", lines, value = TRUE)[1])
  if (is.na(name)) {
    return(crs)
  }
  file <- sub("^NETCDF:\"?(.*?)\"?:[^:]*$", "\\1", source)
  check_axis_order(file, name)
  variables <- netcdf_variables(file)
  grid <- if (name %in% vapply(variables, `[[`, "", "name")) {
    # A grid that the library cannot place may have been placed by the user, with terra::ext.
    tryCatch(.Call(C_find_axes, variables, name), nearway_error = function(error) {
      if (is_counted(raster) || has_index_cells(raster)) refuse_grid(file, error)
    })
  }
  if (is.null(grid)) {
    return(crs)
  }
  axes <- lapply(grid$axes, array_values, file = file)
  if (grid$is_lonlat) {
    check_fields(file, grid$fields, axes)
    axes[[1]] <- axes[[1]][1] + cumsum(c(0, (diff(axes[[1]]) + 180) %% 360 - 180))
  }
  check_spacing(file, grid$axes, axes, raster)
  # terra guesses degrees from the size of the numbers, and not from their unit.
  if (grid$is_in_lengths && is_geographic(crs)) {
    return(NULL)
  }
  crs %||% if (grid$is_lonlat && spans_degrees(raster)) crs_text(wgs84)
}

# Whether the coordinates could be the indexes of a part that was cut from a larger grid.
has_index_cells <- function(raster) {
  all(terra::res(raster) == 1) && min(terra::xmin(raster), terra::ymin(raster)) >= -0.5
}

refuse_grid <- function(file, error) fail(file, ": ", conditionMessage(error))

# terra takes a NetCDF variable's last dimension for x, whatever the file says that it is.
check_axis_order <- function(file, name) {
  types <- unlist(lapply(arrays_in(file, c("-array", name))$dimensions, `[[`, "type"))
  if (identical(grep("^HORIZONTAL", types, value = TRUE), c("HORIZONTAL_X", "HORIZONTAL_Y"))) {
    fail(
      file, " stores \"", name, "\" by x and then y, so terra has swapped its axes. ",
      "Use the command, which reads it as it is, or reorder it with ncpdq"
    )
  }
}

# Ocean models give nominal axes beside `fields` of true positions. They must agree at the corners.
check_fields <- function(file, fields, axes) {
  ends <- lapply(axes, function(centres) centres[c(1, length(centres))])
  by_axis <- list(rep(ends[[1]], 2), rep(ends[[2]], each = 2))
  for (i in seq_along(fields)) {
    corners <- array_values(file, fields[i], limit = 2)
    corners[abs(corners) > 720] <- NA
    if (length(corners) != 4) next
    tryCatch(
      .Call(C_check_rectilinear, fields[i], corners, by_axis[[i]]),
      nearway_error = function(error) refuse_grid(file, error)
    )
  }
}

# `axes` has the centres of the columns and of the rows, in variables of these `names`.
check_spacing <- function(file, names, axes, raster) {
  cure <- "Regrid it first, as with \"cdo remapnn\", give its cells as a table, or use the command"
  # How far an even grid moves a centre, in cells.
  moves <- vapply(axes, function(centres) {
    even <- seq(centres[1], centres[length(centres)], length.out = length(centres))
    if (length(centres) > 2) max(abs(centres - even)) / abs(even[2] - even[1]) else 0
  }, 0)
  irregular <- paste0("the grid is irregular: \"", names[which.max(moves)], "\" is unevenly spaced")
  if (max(moves) > 0.25) fail(file, ": ", irregular, ", so terra has made up another. ", cure)
  first <- c(terra::xFromCol(raster, 1), terra::yFromRow(raster, nrow(raster)))
  is_at_origin <- terra::xmin(raster) == 0 && terra::ymin(raster) == 0
  is_elsewhere <- abs(first - vapply(axes, min, 0)) > terra::res(raster) / 4
  if (is_at_origin && is_counted(raster) && any(is_elsewhere)) {
    fail(file, ": terra could not place the cells, and has made up a grid. ", cure)
  }
  if (max(moves) > 0.01) {
    warn("guess", file, sprintf(
      "%s, and terra moves cells by up to %.0f%% of their size. %s.", irregular, 100 * max(moves), cure
    ))
  }
}
