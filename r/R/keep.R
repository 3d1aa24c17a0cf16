# The columns of the user's tables, carried into results.
#
# Each row of a result has one or two ends, such as a query and a site. An end has the `names` of
# its table's columns, and two functions. `column(name)` gives that column's value for each row of
# the result, and `moves()` how far each row's point was snapped, or NULL if none could be.

# With `keep`, adds how far the ends moved, and their columns.
with_sources <- function(found, keep, ends, space) {
  if (is.null(keep)) found else with_kept(with_moves(found, ends, space), keep, ends)
}

with_moves <- function(found, ends, space) {
  names <- c("snapped_by", paste0(names(ends)[-1], "_snapped_by"))
  for (i in seq_along(ends)) {
    moves <- ends[[i]]$moves()
    if (!is.null(moves)) found[[names[i]]] <- with_unit(moves, space)
  }
  found
}

with_kept <- function(found, keep, ends) {
  if (is.null(keep)) {
    return(found)
  }
  check_keep(keep, unique(unlist(lapply(ends, `[[`, "names"))))
  for (role in names(ends)) {
    own <- ends[[role]]$names
    chosen <- if (is.logical(keep)) own[keep] else own[match(as_names(keep), as_names(own), 0)]
    for (name in unique(chosen)) {
      heading <- name
      while (heading %in% c(names(found), "geometry")) heading <- paste0(role, "_", heading)
      found[[heading]] <- ends[[role]]$column(name)
    }
  }
  found
}

check_keep <- function(keep, names) {
  if (isTRUE(keep) || isFALSE(keep)) {
    return()
  }
  if (!is.character(keep)) fail("keep must be names of columns, or TRUE for all")
  unknown <- keep[!as_names(keep) %in% as_names(names)]
  if (length(unknown)) {
    fail("keep: there is no column ", quoted(unknown[1]), ". The columns are ", quoted(names))
  }
}

# The columns of some points as a list, without geometries. Names of rows become a column `id`.
table_of <- function(points) {
  is_table <- is.data.frame(points) || (is.matrix(points) && !is.null(colnames(points)))
  columns <- if (is_table) as.list(as.data.frame(points))
  columns <- columns[!vapply(columns, inherits, TRUE, "sfc") & !names(columns) %in% c("", NA)]
  if (!length(.Call(C_find_id, names(columns)))) columns <- c(list(id = ids_of(points)), columns)
  Filter(Negate(is.null), columns)
}

# A column may be a matrix or a table itself.
at_rows <- function(column, rows) {
  if (length(dim(column)) == 2) column[rows, , drop = FALSE] else column[rows]
}

# An end at some `rows` of the user's points.
rows_of <- function(points, rows, moves = NULL) {
  table <- table_of(points)
  list(
    names = names(table), column = function(name) at_rows(table[[name]], rows),
    moves = function() moves[rows]
  )
}

# The same for what `placed_points` gives.
rows_of_points <- function(given, rows) rows_of(given$source, rows, given$moves)

# An index has one of `tables` for each call that added sites, and in `firsts` the id of each one's
# first site. Its `headings` are all their columns, with no rows. The tables may differ, and an
# insert must not fail for that, so they are joined only where a result needs them.
record_table <- function(index, first, given, rows = NULL) {
  table <- list(columns = table_of(given$source), moves = given$moves)
  if (!length(table$columns) && is.null(table$moves)) {
    return()
  }
  if (!is.null(rows)) {
    table <- list(columns = lapply(table$columns, at_rows, rows), moves = table$moves[rows])
  }
  position <- length(index$firsts) + 1
  set_in_place(index, "tables", position, list(table))
  set_in_place(index, "firsts", position, first)
  fresh <- setdiff(names(table$columns), names(index$headings))
  index$headings <- c(index$headings, lapply(table$columns[fresh], at_rows, 0))
}

# An end at the sites `ids` of an index.
rows_of_sites <- function(index, ids) {
  owners <- replace(findInterval(ids, index$firsts), is.na(ids), 0L)
  groups <- unname(split(seq_along(ids), owners))
  gather <- function(empty, column_of) {
    pieces <- lapply(groups, function(rows) {
      owner <- owners[rows[1]]
      column <- if (owner > 0) column_of(index$tables[[owner]])
      own <- if (is.null(column)) rep(1L, length(rows)) else ids[rows] - index$firsts[owner] + 1L
      at_rows(column %||% empty, replace(own, own > NROW(column), NA))
    })
    at_rows(end_to_end(c(list(empty), pieces)), order(as.integer(unlist(groups))))
  }
  list(
    names = names(index$headings),
    column = function(name) gather(index$headings[[name]], function(table) table$columns[[name]]),
    moves = function() {
      if (!is.null(index$snap) && is.null(index$shapes)) gather(double(), function(one) one$moves)
    }
  )
}

# Pieces of a column as one. If they are of different kinds, it is text.
end_to_end <- function(pieces) {
  if (length(dim(pieces[[1]])) == 2) {
    return(do.call(rbind, pieces))
  }
  is_plain <- !vapply(pieces, is.object, TRUE)
  is_alike <- all(is_plain) || length(unique(lapply(pieces, class))) == 1
  do.call(c, if (is_alike) pieces else lapply(pieces, as_words))
}
