# The past and the present, as tables or rasters.
#
# A climate has its `data`, its `place` for messages, whether it `is_raster`, and the `names` of its
# variables. A table has the `columns` that hold them. A raster has its `crs` and `grid`, the
# `units` that it states, and `marks` for the cells that have data.

# A column of text is a variable only if it is `named`, or if no other could be.
read_climate <- function(data, place, named) {
  data <- from_other_packages(data)
  if (is_raster(data)) {
    climate <- raster_variables(data, place)
    return(c(climate, list(grid = grid_of(data, climate$crs), marks = cells_with_data(data))))
  }
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is.data.frame(data)) fail(place, " must be a SpatRaster, a data frame or an sf object")
  taken <- lapply(coordinate_pairs(names(data)), `[[`, "columns")
  columns <- setdiff(seq_along(data), c(unlist(taken), .Call(C_find_id, names(data))))
  others <- as.list(data)[columns]
  is_text <- vapply(others, function(cells) is.character(cells) || is.factor(cells), TRUE)
  is_named <- tolower(as_names(names(others))) %in% tolower(as_names(named))
  is_variable <- vapply(others, is.numeric, TRUE) | is_named
  columns <- columns[if (any(is_variable)) is_variable else is_text]
  names <- names(data)[columns]
  list(data = data, place = place, is_raster = FALSE, names = names, columns = columns)
}

raster_variables <- function(raster, place) {
  list(
    data = raster, place = place, is_raster = TRUE, names = band_names(raster),
    units = terra::units(raster), crs = raster_crs(raster)
  )
}

# terra calls a band that has no name after its file, or "lyr.1".
band_names <- function(raster) {
  names <- names(raster)
  files <- terra::sources(raster, bands = TRUE)$source
  stems <- sub("\\.[^.]*$", "", basename(files))
  is_numbered <- names == paste0(stems, "_", seq_along(names))
  is_after_file <- (is_numbered | (names == stems & length(names) == 1)) & !is_netcdf(files)
  is_made_up <- is_after_file | grepl("^lyr\\.?[0-9]+$", names)
  .Call(C_name_bands, replace(names, is_made_up, ""))
}

# The layers bio_1 and bio_2 of bio.tif look as if terra had named them. They keep those names if
# the `other` climate has them too.
with_shared_names <- function(climate, other) {
  if (climate$is_raster && length(climate$names) > 1) {
    own <- names(climate$data)
    is_shared <- tolower(own) %in% tolower(other$names) & !own %in% own[duplicated(own)]
    climate$names[is_shared] <- own[is_shared]
  }
  climate
}

# Users may call a layer as terra does, but the library knows only the climate's `names`.
library_name <- function(name, climate) {
  layer <- if (climate$is_raster) which(as_names(names(climate$data)) == as_names(name))
  as_names(if (length(layer) == 1) climate$names[layer] else name)
}

# A raster's CRS. One that only its file's axes imply does not keep it from a space that has none.
crs_beside <- function(climate, space) {
  if (!is.null(space$crs) || nzchar(terra::crs(climate$data))) climate$crs
}

# A climate's places, as `placed_points` gives them, with their `ids`.
climate_places <- function(climate, domain, snap) {
  if (climate$is_raster) {
    ids <- which(climate$marks)
    centres <- .Call(C_centres, climate$grid, ids)
    centres <- written(centres, crs_beside(climate, domain$space), is_bare = TRUE)
    given <- snapped(domain, bring_in(centres, domain$space, climate$place), snap)
  } else {
    given <- placed_points(domain, climate$data, climate$place, snap)
    ids <- seq_len(nrow(given$xy))
  }
  check_points(domain, given, c("place", ""), !.Call(C_contains, native(domain), given$xy))
  c(given, list(ids = ids))
}

# The cells that have data, in either of two rasters on one grid.
cells_of_climates <- function(past, present) {
  rasters <- Filter(function(climate) climate$is_raster, list(past, present))
  if (!length(rasters)) fail("a domain is needed, unless the past or the present is a raster")
  first <- rasters[[1]]
  for (other in rasters[-1]) {
    if (is_same_crs(first$crs, other$crs) || terra::crs(first$data) == terra::crs(other$data)) {
      first$marks <- .Call(C_unite, first$grid, first$marks, other$grid, other$marks)
    }
  }
  marked_cells(first$data, first$crs, first$marks)
}
