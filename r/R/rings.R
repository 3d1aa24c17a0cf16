# The polygons in a table of vertices, as ggplot2, sf, terra and PBSmapping write them.

ring_columns <- c(
  "group", "subgroup", "id", "piece", "ring", "polygon", "l1", "l2", "l3", "geom", "part", "hole",
  "pid", "sid"
)

# `xy` has the table's points.
polygons_in_table <- function(xy, table) {
  keys <- as.list(as.data.frame(table))
  names(keys) <- tolower(names(keys))
  # A column that has too many values for each to be a ring numbers the vertices.
  could_be_rings <- function(cells) is.atomic(cells) && 3 * length(unique(cells)) <= nrow(xy)
  keys <- Filter(could_be_rings, keys[names(keys) %in% ring_columns])
  if (!length(keys)) {
    return(list(list(xy)))
  }
  ring <- do.call(paste, c(unname(lapply(keys, as_words)), sep = "\t"))
  rows <- unname(split(seq_along(ring), match(ring, ring)))
  is_hole <- are_holes(lapply(keys, `[`, !duplicated(ring)))
  rings <- lapply(rows, function(own) xy[own, , drop = FALSE])
  unname(split(rings, if (length(is_hole)) cumsum(!is_hole) else seq_along(rings)))
}

# Which rings are holes in the polygon before, given the keys of each. NULL if the keys do not say.
are_holes <- function(keys) {
  if (!is.null(keys[["hole"]])) {
    return(!as_words(keys[["hole"]]) %in% c("0", "FALSE", NA))
  }
  if (!is.null(keys[["subgroup"]])) {
    return(duplicated(keys[["group"]] %||% keys[["id"]] %||% rep(1, length(keys[["subgroup"]]))))
  }
  if (!is.null(keys[["l2"]])) keys[["l1"]] > 1
}
