#' Where travel is allowed
#'
#' A domain is the union of some polygons, boundary included. It never changes.
#'
#' @param shape Polygons from sf or terra, a matrix or data frame of vertices, or a list of those.
#'   Of a SpatRaster, the cells that have data.
#' @param barrier The polygons are what cannot be crossed, as land is for a fish, and the domain is
#'   the rest of the extent. With the world's land, that is the whole ocean.
#' @param lonlat Coordinates are degrees, and lengths are metres on the sphere. By default the CRS
#'   decides. A shape with none is planar, with a warning if it could be in degrees.
#' @param crs In place of the shape's own: anything that [sf::st_crs()] takes.
#' @param extent What clips the domain: `c(xmin, ymin, xmax, ymax)`, a bounding box, or polygons.
#' @param around With `barrier` and no extent: points that the domain must reach.
#' @param fill_holes Holes of a smaller area count as inside.
#' @param inside Of a raster, only the cells with these values: `1`, `c(-200, 0)` or `c(-Inf, -50)`.
#'   The ends are included.
#' @param open,close What to add to the domain, and to take from it: polygons and lines, names from
#'   [nw_passages()], or a list of those. Closing wins.
#' @param width Lines, such as rivers, are channels or walls this wide. By default those of `shape`
#'   must close, those that open or close are hairlines, and named passages are 200 m wide.
#' @param join Gaps between the polygons that are narrower than this are closed.
#' @param only_around All the points that you will ask about. Of a map of the world, only the region
#'   that they need is then built, if that is small. Asking about other points earns a warning.
#' @return An object of class `nw_domain`.
#' @seealso [nearway-package] for points, units and conditions; [nw_info()].
#' @examples
#' coast <- sf::read_sf(system.file("extdata", "britain.fgb", package = "nearway"))
#' land <- nw_domain(coast)
#' land
#'
#' # The world's ocean, with the Suez Canal.
#' file <- system.file("extdata", "ne_110m_land.zip", package = "nearway")
#' ocean <- nw_domain(sf::read_sf(paste0("/vsizip/", file)), barrier = TRUE, open = "suez")
#' plot(ocean)
#' @export
nw_domain <- function(shape, barrier = FALSE, lonlat = NULL, crs = NULL, extent = NULL,
                      around = NULL, fill_holes = 0, inside = NULL, open = NULL, close = NULL,
                      width = NULL, join = NULL, only_around = NULL) {
  barrier <- as_flag(barrier, "barrier")
  if (!is.null(lonlat)) lonlat <- as_flag(lonlat, "lonlat")
  found <- read_outline(from_other_packages(shape), lonlat, crs, inside)
  space <- found$space
  if (is.null(lonlat) && is.null(space$crs)) .Call(C_check_planar, found$shapes)
  width <- as_length(width, space, "width")
  box <- box_of(extent, space)
  made <- .Call(
    C_follow_recipe, space, found$shapes, width, as_length(join, space, "join"),
    read_opening(open, "open", space), read_opening(close, "close", space),
    if (!is.null(extent) && is.null(box)) read_clip(extent, space)
  )
  domain <- new_object(
    "nw_domain",
    space = space, polygons = made$polygons, barrier = barrier, extent = box,
    around = rbind(
      read_points(around, space, "around")$xy, read_points(only_around, space, "only_around")$xy,
      if (barrier) found$centres
    ),
    only_around = !is.null(only_around),
    fill_holes = as_length(fill_holes %||% 0, space, "fill_holes", 2),
    open = made$open, close = made$close, clip = made$clip
  )
  .Call(C_check_domain, native(domain))
  if (space$lonlat) check_long_edges(shape = shape, extent = extent, open = open, close = close)
  for (name in names_among(close)) .Call(C_check_gate, native(domain), space, name, width)
  domain
}

as_domain <- function(domain) {
  if (inherits(domain, "nw_domain")) {
    check_object(domain, "nw_domain", "the domain")
  } else {
    nw_domain(domain)
  }
}

# The outline's `shapes` and their `space`, and for a raster the `centres` of some cells.
read_outline <- function(shape, lonlat, crs, inside) {
  if (is_raster(shape)) {
    shape <- cells_inside(shape, inside)
  } else if (!is.null(inside)) {
    fail("inside chooses among a raster's cells, and the shape is not a raster")
  }
  if (!is.null(crs)) crs <- crs_text(crs)
  if (inherits(shape, "nw_marked_cells")) {
    space <- space_of(crs %||% raster_crs(shape$raster), lonlat)
    grid <- grid_of(shape$raster, space$lonlat)
    shapes <- list(polygons = .Call(C_trace, grid, shape$marks), lines = list())
    return(list(shapes = shapes, space = space, centres = .Call(C_points_over, grid)))
  }
  layers <- read_layers(shape, "shape")
  stated <- unlist(lapply(layers, `[[`, "crs"))[1]
  shapes <- lapply(layers, function(layer) {
    move_shapes(layer$shapes, if (is.null(crs)) layer$crs, stated, "shape")
  })
  list(shapes = joined(shapes), space = space_of(crs %||% stated, lonlat))
}

# The four numbers of an extent, or NULL if it is a shape.
box_of <- function(extent, space) {
  if (inherits(extent, "SpatExtent")) extent <- as.vector(extent)
  if (!is.numeric(extent) || is.matrix(extent)) {
    return(NULL)
  }
  if (inherits(extent, "bbox") && !is_same_crs(crs_text(extent) %||% space$crs, space$crs)) {
    return(NULL)
  }
  sides <- c("xmin", "ymin", "xmax", "ymax")
  if (length(extent) != 4) fail("an extent is c(xmin, ymin, xmax, ymax)")
  as.double(if (setequal(names(extent), sides)) unclass(extent)[sides] else extent)
}

# The extent as a layer for each CRS, since the lines of several objects may close only together.
read_clip <- function(extent, space) {
  layers <- read_layers(extent, "extent")
  lapply(unique(lapply(layers, `[[`, "crs")), function(crs) {
    alike <- Filter(function(layer) identical(layer$crs, crs), layers)
    as_layer(joined(lapply(alike, `[[`, "shapes")), crs, space$crs, "extent")
  })
}

as_items <- function(what) if (identical(class(what), "list")) what else list(what)

names_among <- function(what) sort(unlist(Filter(is.character, as_items(what))))

read_opening <- function(what, place, space) {
  layers <- read_layers(Filter(Negate(is.character), as_items(what)), place)
  list(
    passages = names_among(what),
    layers = lapply(layers, function(layer) as_layer(layer$shapes, layer$crs, space$crs, place))
  )
}
