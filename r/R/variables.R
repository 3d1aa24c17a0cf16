# A variable of two climates, in numbers that can be compared.
#
# A variable that is read has its `place` and `name`, and its `values` at each place. It may have
# the `unit` of a `units` object, or one that is only `stated` by a raster; or `labels` for its
# `codes`.

# What the library needs for one match: the `name`, the values `before` and `after`, and a
# `tolerance` for all or one `by_place`.
compared_variable <- function(match, past, present, places, space) {
  tolerance <- read_tolerance(match, past, places, space)
  is_for_all <- is_number(match$amount)
  asks_equality <- is_for_all && tolerance$values == 0
  before <- read_variable(past, match$past, asks_equality)
  after <- read_variable(present, match$present, asks_equality)
  if (length(c(before$labels, after$labels))) {
    codes <- .Call(C_recode, before, after, max(0, tolerance$values, na.rm = TRUE))
    before$values <- recoded(before$values, before$codes, codes[[1]])
    after$values <- recoded(after$values, after$codes, codes[[2]])
  }
  check_durations(before, after)
  check_durations(after, before)
  model <- if (is.null(own_unit(before))) after else before
  amounts <- in_unit_of(tolerance, model, "tolerance", are_differences = TRUE)
  list(
    name = before$name, before = before$values,
    after = in_unit_of(after, model, paste0('present, "', after$name, '"')),
    tolerance = if (is_for_all) amounts else 0, by_place = if (!is_for_all) amounts
  )
}

own_unit <- function(variable) variable$unit %||% variable$stated

# A variable's values in the unit of the `model`. Between units that are both only stated, the
# library's pairing has warned if it should.
in_unit_of <- function(variable, model, place, are_differences = FALSE) {
  if (is.null(variable$unit %||% model$unit) || is.null(own_unit(variable))) {
    return(variable$values)
  }
  converted(variable$values, own_unit(variable), own_unit(model), place, are_differences)
}

# Text is taken for categories only if the tolerance `asks_equality`.
read_variable <- function(climate, position, asks_equality = FALSE) {
  found <- if (climate$is_raster) {
    c(layer_variable(climate$data, position), list(stated = stated_unit(climate$units[position])))
  } else {
    column_variable(climate$data[[climate$columns[position]]], asks_equality)
  }
  name <- climate$names[position]
  place <- paste0(climate$place, if (climate$is_raster) ", cell" else ", row")
  .Call(C_check_values, name, found$values, found$texts, place)
  if (climate$is_raster) found$values <- found$values[climate$marks]
  c(found, list(place = climate$place, name = name))
}

column_variable <- function(cells, asks_equality) {
  cells <- as_quantity(cells)
  if (is.numeric(cells) || is.logical(cells)) {
    return(list(values = as.double(cells), unit = unit_of(cells)))
  }
  texts <- as.character(cells)
  if (is.factor(cells) || (is.character(cells) && asks_equality)) {
    labels <- setdiff(levels(cells) %||% texts, c(NA, ""))
    if (are_categories(labels)) {
      return(list(
        values = as.double(match(texts, labels)), codes = as.double(seq_along(labels)),
        labels = as_names(labels), is_ordered = is.ordered(cells)
      ))
    }
  }
  list(values = .Call(C_read_values, texts), texts = texts)
}

layer_variable <- function(raster, position) {
  values <- layer_values(raster, position)
  table <- if (terra::is.factor(raster)[position]) terra::levels(raster[[position]])[[1]]
  labels <- as.character(if (!is.numeric(table[[2]])) table[[2]])
  has_label <- !labels %in% c(NA, "")
  # An attribute table may also give counts, colours or groups of the codes, which are no labels.
  if (anyDuplicated(labels[has_label]) || !are_categories(labels[has_label])) {
    return(list(values = values))
  }
  codes <- as.double(table[[1]])[has_label]
  list(values = values, codes = codes, labels = as_names(labels[has_label]))
}

# Numbers that were read as a factor or as text are still numbers, even with a stray word.
are_categories <- function(labels) {
  sum(.Call(C_are_words, labels)) > sum(!is.na(.Call(C_read_values, labels)))
}

check_durations <- function(variable, other) {
  is_duration <- !is.null(variable$unit) && units::ud_are_convertible(variable$unit, "s")
  if (is_duration && is.null(own_unit(other))) {
    warn("units", other$place, paste0(
      quoted(other$name), " has plain numbers, but ", quoted(variable$name), " of ", variable$place,
      " has durations. They are taken to be in ", variable$unit, ", so give them units."
    ))
  }
}

recoded <- function(values, from, to) {
  positions <- match(values, from)
  known <- which(!is.na(positions))
  replace(values, known, to[positions[known]])
}
