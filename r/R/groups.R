# Points that cannot reach each other, because they lie in different parts of the domain.

# Warns unless the sets of points, each as `named` gives it, all lie in one part.
check_groups <- function(domain, sets, place = "") {
  .Call(C_check_groups, native(domain), sets, place)
}

# Some `rows` of `placed_points`, or all, with a function that gives the `name_of` one.
named <- function(given, rows = NULL) {
  xy <- if (is.null(rows)) given$xy else given$xy[rows, , drop = FALSE]
  name_of <- function(i) point_name(ids_of(given$source), given$place, rows[i] %||% i)
  list(xy = xy, name_of = name_of)
}

# A point's id, or else its position.
point_name <- function(ids, place, row) {
  id <- as_words(ids[row])
  if (length(id) && !id %in% c(NA, "")) id else paste0(place, "[", as_words(row), "]")
}

# Warns of those `rows` of the queries, all unanswered, that lie in a part with no site.
check_unanswered <- function(index, given, rows, within) {
  # A shape may cross a part without a vertex there, so only a search with no limit shows that.
  if (inherits(index, "nw_shape_index") && within < Inf) {
    return()
  }
  census <- census_of(index)
  if (all(census$counts > 0) || all(census$counts == 0)) {
    return()
  }
  parts <- .Call(C_part, native(index$domain), given$xy[rows, , drop = FALSE])
  rows <- rows[which(census$counts[parts] == 0)]
  if (length(rows)) {
    if (is.null(census$witnesses)) census$witnesses <- witnesses_of(index)
    sites <- census$witnesses
    sites$name_of <- function(i) point_name(index$labels, "sites", sites$ids[i])
    check_groups(index$domain, list(sites, named(given, rows)), given$place)
  }
}

# Warns if an insert has given a first site to a part, and others have sites too.
check_new_parts <- function(index, had_sites) {
  has_sites <- index$census$counts > 0
  if (any(has_sites & !had_sites) && any(had_sites)) {
    sites <- site_points(index)
    sites$name_of <- function(i) point_name(index$labels, "sites", i)
    check_groups(index$domain, list(sites), "sites")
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

# The sites that stand for all in a warning, as `site_points` gives them. One in the largest part
# will do, since a warning names only what is cut off from that.
witnesses_of <- function(index) {
  sites <- site_points(index)
  parts <- .Call(C_part, native(index$domain), sites$xy)
  rows <- rev(if (1 %in% parts) which(parts == 1) else which(!is.na(parts)))
  rows <- rows[!duplicated(sites$ids[rows])]
  rows <- rev(rows[seq_len(min(length(rows), if (1 %in% parts) 1 else 1000))])
  list(ids = sites$ids[rows], xy = sites$xy[rows, , drop = FALSE])
}

# Called before the sites `ids` move to `x` and `y`, which are NA for those that are removed.
update_census <- function(index, ids, x, y) {
  census <- index$census
  if (is.null(census)) {
    return()
  }
  count <- function(x, y) {
    if (all(is.na(x))) {
      return(0L)
    }
    tabulate(.Call(C_part, native(index$domain), cbind(x, y)), length(census$counts))
  }
  counts <- census$counts - count(index$x[ids], index$y[ids]) + count(x, y)
  if (any(ids %in% census$witnesses$ids) || any((counts > 0) != (census$counts > 0))) {
    census$witnesses <- NULL
  }
  census$counts <- counts
}
