# The past and the present, as tables or rasters.
#
# A climate has its `data`, its `place` for messages, whether it `is_raster`, and the `names` of its
# variables. A raster has its `grid`, and `marks` for the cells that have data.

# A column of text is a variable only if it is `named`, or if no other could be.
read_climate <- function(data, place, named) {
  data <- from_other_packages(data)
  if (is_raster(data)) {
    return(list(
      data = data, place = place, is_raster = TRUE, names = band_names(data),
      grid = grid_of(data), marks = cells_with_data(data)
    ))
  }
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is.data.frame(data)) fail(place, " must be a SpatRaster, a data frame or an sf object")
  taken <- lapply(coordinate_pairs(names(data)), `[[`, "columns")
  others <- as.list(data)[setdiff(seq_along(data), c(unlist(taken), .Call(C_find_id, names(data))))]
  is_text <- vapply(others, function(cells) is.character(cells) || is.factor(cells), TRUE)
  is_named <- tolower(names(others)) %in% tolower(named)
  is_variable <- vapply(others, is.numeric, TRUE) | is_named
  names <- names(others)[if (any(is_variable)) is_variable else is_text]
  list(data = data, place = place, is_raster = FALSE, names = as.character(names))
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

# Users may call a layer as terra does, but the library knows only the climate's `names`.
library_name <- function(name, climate) {
  layer <- if (climate$is_raster) which(names(climate$data) == name)
  if (length(layer) == 1) climate$names[layer] else name
}

# A variable's value at each place.
climate_values <- function(variable, climate) {
  name <- climate$names[variable]
  cells <- if (climate$is_raster) layer_values(climate$data, variable) else climate$data[[name]]
  texts <- if (!is.numeric(cells)) as.character(cells)
  values <- if (is.null(texts)) as.double(cells) else .Call(C_read_values, texts)
  place <- paste0(climate$place, if (climate$is_raster) ", cell" else ", row")
  .Call(C_check_values, name, values, texts, place)
  if (climate$is_raster) values[climate$marks] else values
}

# A climate's places, as `placed_points` gives them, with their `ids`.
climate_places <- function(climate, domain, snap) {
  if (climate$is_raster) {
    ids <- which(climate$marks)
    centres <- .Call(C_centres, climate$grid, ids)
    centres <- written(centres, raster_crs(climate$data), is_bare = TRUE)
    given <- snapped(domain, bring_in(centres, domain$space, climate$place), snap)
  } else {
    given <- placed_points(domain, climate$data, climate$place, snap)
    ids <- seq_len(nrow(given$xy))
  }
  check_points(domain, given, c("place", ""), !.Call(C_contains, native(domain), given$xy))
  c(given, list(ids = ids))
}

# The cells that have data, in either of two rasters on one grid.
domain_of_cells <- function(past, present) {
  rasters <- Filter(function(climate) climate$is_raster, list(past, present))
  if (!length(rasters)) fail("a domain is needed, unless the past or the present is a raster")
  first <- rasters[[1]]
  for (other in rasters[-1]) {
    if (is_same_crs(raster_crs(first$data), raster_crs(other$data))) {
      first$marks <- .Call(C_unite, first$grid, first$marks, other$grid, other$marks)
    }
  }
  nw_domain(marked_cells(first$data, first$marks))
}
