# Points that cannot reach each other, because they lie in different parts of the domain.

# Warns unless the sets of points, each as `named` gives it, all lie in one part.
check_groups <- function(domain, sets, place = "") {
  .Call(C_check_groups, native(domain), sets, place)
}

# Some `rows` of `placed_points`, or all, with a function that gives the id of one or else its row.
named <- function(given, rows = NULL) {
  delayedAssign("ids", ids_of(given$source))
  name_of <- function(i) {
    row <- if (is.null(rows)) i else rows[i]
    if (length(ids) && !ids[row] %in% c(NA, "")) ids[row] else row_name(given$place, row)
  }
  list(xy = if (is.null(rows)) given$xy else given$xy[rows, , drop = FALSE], name_of = name_of)
}

row_name <- function(place, row) paste0(place, "[", as_words(row), "]")

# Warns of those `rows` of the queries, all unanswered, that lie in a part with no site.
check_unanswered <- function(index, given, rows, within) {
  parts <- .Call(C_part, native(index$domain), given$xy[rows, , drop = FALSE])
  # A shape may cross a part without a vertex there, so only a search with no limit shows that.
  if (all(is.na(parts)) || (inherits(index, "nw_shape_index") && within < Inf)) {
    return()
  }
  census <- census_of(index)
  rows <- rows[which(census$counts[parts] == 0)]
  if (length(rows) && any(census$counts > 0)) {
    if (is.null(census$witnesses)) census$witnesses <- witnesses_of(index)
    check_groups(index$domain, list(census$witnesses, named(given, rows)), given$place)
  }
}

# An index's census has the `counts` of its sites in each part, and once a warning has needed them
# some `witnesses`. It is taken at the first need and kept up to date, so that a query does not pay
# for all the sites.
census_of <- function(index) {
  if (is.null(index$census)) {
    parts <- .Call(C_part, native(index$domain), site_points(index)$xy)
    counts <- tabulate(parts, nw_info(index$domain)$parts)
    index$census <- list2env(list(counts = counts), parent = emptyenv())
  }
  index$census
}

# The sites' `ids` and their points as `xy`. A shape has a row for each vertex.
site_points <- function(index) {
  if (!inherits(index, "nw_shape_index")) {
    return(list(ids = seq_along(index$x), xy = cbind(index$x, index$y)))
  }
  vertices <- lapply(index$shapes, function(shapes) {
    lines <- c(unlist(shapes$polygons, FALSE), shapes$lines)
    do.call(rbind, lapply(lines, function(line) line[, 1:2, drop = FALSE]))
  })
  list(ids = rep(seq_along(vertices), lengths(vertices) / 2), xy = do.call(rbind, vertices))
}

# The sites that stand for all in a warning, as `named` gives points. One in the largest part will
# do, since a warning names only what is cut off from that.
witnesses_of <- function(index) {
  sites <- site_points(index)
  parts <- .Call(C_part, native(index$domain), sites$xy)
  rows <- rev(if (1 %in% parts) which(parts == 1) else which(!is.na(parts)))
  rows <- rows[!duplicated(sites$ids[rows])]
  rows <- rev(rows[seq_len(min(length(rows), if (1 %in% parts) 1 else 1000))])
  ids <- sites$ids[rows]
  list(xy = sites$xy[rows, , drop = FALSE], ids = ids, name_of = site_namer(ids))
}

# A function of its own, so that the census does not hold on to all the sites.
site_namer <- function(ids) {
  force(ids)
  function(i) row_name("sites", ids[i])
}

# Called before the sites `ids` move to `x` and `y`, which are NA for those that are removed.
update_census <- function(index, ids, x, y) {
  census <- index$census
  if (is.null(census)) {
    return()
  }
  count <- function(xy) tabulate(.Call(C_part, native(index$domain), xy), length(census$counts))
  counts <- census$counts - count(cbind(index$x[ids], index$y[ids])) + count(cbind(x, y))
  if (any(ids %in% census$witnesses$ids) || any((counts > 0) != (census$counts > 0))) {
    census$witnesses <- NULL
  }
  census$counts <- counts
}
