# The columns of the user's tables, carried into results.
#
# Each row of a result has one or two ends, such as a query and a site. An end has the `names` of
# its table's columns, and two functions. `column(name)` gives that column's value for each row of
# the result, and `moves()` how far each row's point was snapped, or NULL if none could be.

is_unasked <- function(keep) is.null(keep) || isFALSE(keep)

# `keep = character()` asks for no column of the user's, though it does for the moves.
keeps_columns <- function(keep) length(keep) > 0 && !isFALSE(keep)

# With `keep`, adds how far the ends moved, and their columns.
with_sources <- function(found, keep, ends, space) {
  if (is_unasked(keep)) found else with_kept(with_moves(found, ends, space), keep, ends)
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
  if (!keeps_columns(keep)) {
    return(found)
  }
  check_keep(keep, unique(unlist(lapply(ends, `[[`, "names"))))
  for (role in names(ends)) {
    own <- ends[[role]]$names
    chosen <- if (isTRUE(keep)) own else own[match(as_names(keep), as_names(own), 0)]
    for (name in unique(chosen)) {
      heading <- name
      while (heading %in% c(names(found), "geometry")) heading <- paste0(role, "_", heading)
      found[[heading]] <- ends[[role]]$column(name)
    }
  }
  found
}

check_keep <- function(keep, names) {
  if (isTRUE(keep)) {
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

# An index has one of `tables` for each call that added sites, until none of them is `live`, and in
# `firsts` the id of each one's first site. Its `headings` are all their columns, with no rows. The
# tables may differ, and an insert must not fail for that, so they are joined only where a result
# needs them.
#
# Sites that are no more than the index's own `x` and `y` need no table. `axes` says which of those
# two each of their columns is.
record_table <- function(index, first, given, rows = NULL) {
  columns <- table_of(given$source)
  fresh <- setdiff(names(columns), names(index$headings))
  if (length(fresh)) index$headings <- c(index$headings, lapply(columns[fresh], at_rows, 0))
  if (are_coordinates(columns, given) && !any(given$moves > 0, na.rm = TRUE)) {
    if (length(columns)) index$axes[given$columns] <- c("x", "y")
    return()
  }
  table <- list(columns = columns, moves = given$moves, live = sum(!is.na(given$xy[, 1])))
  if (!is.null(rows)) {
    table[c("columns", "moves")] <- list(lapply(columns, at_rows, rows), given$moves[rows])
  }
  position <- length(index$firsts) + 1
  set_in_place(index, "tables", position, list(table))
  set_in_place(index, "firsts", position, as.double(first))
}

# Whether the columns, if there are any, just repeat where the points are.
are_coordinates <- function(columns, given) {
  repeats <- function(axis) {
    column <- columns[[given$columns[axis]]]
    is.numeric(column) && !is.object(column) && all(column == given$xy[, axis], na.rm = TRUE)
  }
  !length(columns) || (length(columns) == 2 && !is.null(given$xy) && repeats(1) && repeats(2))
}

# The positions among `ids` of the sites of each table that has some. Each group has its `owner`,
# which is the table's position, or 0 for the sites that have none.
by_table <- function(index, ids) {
  owners <- replace(findInterval(ids, index$firsts), is.na(ids), 0L)
  seen <- unique(owners[owners > 0])
  sizes <- vapply(index$tables[seen], function(one) NROW(one$moves %||% one$columns[[1]]), 0)
  owners[which(ids >= (index$firsts[seen] + sizes)[match(owners, seen)])] <- 0L
  lapply(unname(split(seq_along(ids), owners)), function(at) list(owner = owners[at[1]], at = at))
}

# Drops the tables whose last sites are among those `ids`, which have just been removed.
release_rows <- function(index, ids) {
  for (group in if (length(index$tables)) by_table(index, ids)) {
    if (group$owner == 0) next
    table <- index$tables[[group$owner]]
    table$live <- table$live - length(group$at)
    set_in_place(index, "tables", group$owner, list(if (!identical(table$live, 0L)) table))
  }
}

# An end at the sites `ids` of an index.
rows_of_sites <- function(index, ids) {
  groups <- by_table(index, ids)
  # `of_bare` gives the values of sites that have no table. It and `column_of` may give NULL.
  gather <- function(name, empty, column_of, of_bare) {
    pieces <- lapply(groups, function(group) {
      own <- ids[group$at]
      piece <- if (group$owner == 0) {
        of_bare(own)
      } else {
        at_rows(column_of(index$tables[[group$owner]]), own - index$firsts[group$owner] + 1)
      }
      piece %||% at_rows(empty, rep(NA_integer_, length(own)))
    })
    places <- as.integer(unlist(lapply(groups, `[[`, "at")))
    at_rows(end_to_end(c(list(empty), pieces), name), order(places))
  }
  list(
    names = names(index$headings),
    column = function(name) {
      of_bare <- function(own) if (name %in% names(index$axes)) index[[index$axes[[name]]]][own]
      gather(name, index$headings[[name]], function(table) table$columns[[name]], of_bare)
    },
    moves = function() {
      if (!is.null(index$snap) && is.null(index$shapes)) {
        gather("snapped_by", double(), function(table) table$moves, function(own) 0 * own)
      }
    }
  )
}

# Pieces of the column `name` as one. If they are vectors of different kinds, it is text.
end_to_end <- function(pieces, name) {
  refuse <- function(why) {
    fail(
      "keep: the sites' tables differ in their column ", quoted(name), ", so it cannot be joined: ",
      why, ". Leave it out of keep, or insert it in one form"
    )
  }
  widths <- unique(lapply(pieces, function(piece) as.integer(dim(piece)[-1])))
  if (length(widths) > 1) refuse("it is not equally wide in all")
  is_plain <- !vapply(pieces, is.object, TRUE)
  is_alike <- all(is_plain) || length(unique(lapply(pieces, class))) == 1
  is_wide <- length(widths[[1]]) == 1
  if (!is_alike && !is_wide) pieces <- lapply(pieces, as_words)
  tryCatch(do.call(if (is_wide) rbind else c, pieces), error = function(error) {
    refuse(conditionMessage(error))
  })
}
