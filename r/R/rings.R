# The polygons in a table of vertices, as ggplot2, sf, terra and PBSmapping write them.

ring_columns <- c(
  "group", "subgroup", "id", "piece", "ring", "polygon", "l1", "l2", "l3", "geom", "part", "hole",
  "pid", "sid"
)

# `xy` has the table's points.
polygons_in_table <- function(xy, table, place) {
  keys <- as.list(as.data.frame(table))
  names(keys) <- tolower(names(keys))
  positions <- keys[["pos"]]
  # A column that has too many values for each to be a ring numbers the vertices.
  could_be_rings <- function(cells) is.atomic(cells) && 3 * length(unique(cells)) <= nrow(xy)
  keys <- Filter(could_be_rings, keys[names(keys) %in% ring_columns])
  if (!length(keys)) {
    return(list(list(xy)))
  }
  ring <- do.call(paste, c(unname(lapply(keys, as_words)), sep = "\t"))
  rows <- unname(split(seq_along(ring), match(ring, ring)))
  rings <- lapply(rows, function(own) xy[own, , drop = FALSE])
  if (length(rings) > 1 && !are_rings(rings, names(keys), place)) {
    return(list(list(xy)))
  }
  is_hole <- if (!is.null(keys[["pid"]]) && !is.null(positions)) {
    # In PBSmapping, a hole's vertices count down.
    vapply(rows, function(own) isTRUE(positions[own[1]] > positions[own[2]]), TRUE)
  } else {
    are_holes(lapply(keys, `[`, !duplicated(ring)))
  }
  unname(split(rings, if (length(is_hole)) cumsum(!is_hole) else seq_along(rings)))
}

# Pieces that do not close may be only stretches of one shore, if their column could name anything.
are_rings <- function(pieces, columns, place) {
  is_closed <- function(xy) isTRUE(all(xy[1, ] == xy[nrow(xy), ]))
  if (!all(columns %in% c("id", "part", "group")) || all(vapply(pieces, is_closed, TRUE))) {
    return(TRUE)
  }
  is_split <- "group" %in% columns
  warn("guess", place, paste0(
    quoted(columns), " could tell rings apart, though they do not close. The vertices are taken ",
    if (is_split) "so. If they are one ring, drop" else "as one ring. If they are several, rename",
    " that column", if (!is_split) " \"ring\"", "."
  ))
  is_split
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
