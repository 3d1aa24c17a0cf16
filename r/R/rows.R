# Rows of a table that probably should not count. The library has the rules.

# Warns of rows that are marked as bad, and of a (0, 0) that stands for no position.
check_rows <- function(given) {
  table <- given$source
  tally <- function(column) {
    cells <- unique(table[[column]])
    counts <- tabulate(match(table[[column]], cells), length(cells))
    list(cells = as_words(cells), counts = as.double(counts))
  }
  if (is.data.frame(table)) .Call(C_check_flags, names(table), tally, given$place)
  if (given$is_lonlat) .Call(C_check_zeros, given$written, given$place)
}

# Warns if a climate's table has a place twice. The `variables` that count tell no rows apart.
check_repeats <- function(climate, places, variables) {
  compare <- function(earlier, later) {
    others <- Filter(is.atomic, as.list(climate$data)[-climate$columns[variables]])
    cells <- vapply(others, function(column) {
      both <- column[c(earlier, later)]
      # R reads a text that it compares with a time in the session's zone.
      if (inherits(both, "POSIXct")) format(both, tz = "") else as_words(both)
    }, c("", ""))
    differing <- which(cells[1, ] != cells[2, ])
    list(names = names(others)[differing], cells = cells[2, differing])
  }
  if (!climate$is_raster) .Call(C_check_repeats, places$unsnapped, compare, climate$place)
}

# The library's "visible!=false" or "year=2090" as a line of R. To leave rows out it uses %in%,
# which keeps those that are NA.
spell_subset <- function(table, condition) {
  parts <- regmatches(condition, regexec("^(.*?)(!?=)(.*)$", condition, perl = TRUE))[[1]]
  column <- deparse(as.name(parts[2]), backtick = TRUE)
  is_literal <- grepl("^(TRUE|FALSE|-?(0|[1-9][0-9]*)([.][0-9]*[1-9])?)$", parts[4])
  value <- if (is_literal) parts[4] else deparse(parts[4])
  form <- if (parts[3] == "=") "subset(%s, %s == %s)" else "subset(%s, !%s %%in%% %s)"
  sprintf(form, table, column, value)
}
