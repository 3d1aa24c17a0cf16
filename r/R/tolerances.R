# Which variables count, what each is compared with, and how near it must be.

# A list of the tolerances, each under a name that the past knows.
by_variable <- function(tolerance, past, present, paired) {
  if (is_raster(tolerance) && terra::nlyr(tolerance) > 1 && past$is_raster) {
    return(structure(rep(list(tolerance), length(past$names)), names = past$names))
  }
  if (!is_raster(tolerance) && !is.null(names(tolerance))) {
    amounts <- lapply(seq_along(tolerance), function(i) tolerance[[i]])
    return(structure(amounts, names = names(tolerance)))
  }
  only <- if (length(paired) == 1) paired else only_variable(tolerance, past, present)
  structure(list(tolerance), names = past$names[only])
}

only_variable <- function(tolerance, past, present) {
  column <- if (is.character(tolerance)) tolerance[1] else ""
  shared <- .Call(C_shared_variables, past, present, column)
  if (!length(shared)) {
    fail(
      "the past and the present share no variable. They have ", quoted(past$names), ", and ",
      quoted(present$names)
    )
  }
  if (length(shared) > 1) {
    fail(
      "the tolerance could be for ", quoted(past$names[shared]), ". Name one, as in c(",
      quoted(past$names[shared[1]]), " = 0.25)"
    )
  }
  shared
}

# The `variables` of the past, their `partners` in the present, and their `amounts`.
match_variables <- function(tolerance, pair, past, present) {
  if (!is.null(pair) && (!is.character(pair) || is.null(names(pair)))) {
    fail("pair names the past's variables and their partners, as in c(bio_2 = \"bio02\")")
  }
  positions <- function(names, climate) unname(vapply(names, find_variable, 0L, climate = climate))
  paired <- positions(names(pair), past)
  amounts <- by_variable(tolerance, past, present, paired)
  variables <- positions(names(amounts), past)
  if (anyDuplicated(variables)) fail("a variable has two tolerances. Give it one")
  used <- c(variables, positions(unlist(Filter(is.character, amounts)), past))
  partners <- vapply(variables, function(variable) {
    own <- match(variable, paired)
    if (is.na(own)) find_partner(past, used, variable, present) else positions(pair[own], present)
  }, 0L)
  list(variables = variables, partners = partners, amounts = unname(amounts), used = used)
}

tolerance_for_all <- function(amount) if (is_number(amount)) as.double(amount) else 0

# One for each of the past's `places`, or NULL if one number serves for all.
tolerance_by_place <- function(amount, variable, used, past, places, space) {
  if (is_number(amount)) {
    return(NULL)
  }
  if (is.character(amount) && length(amount) == 1) {
    return(climate_values(find_variable(past, amount), past))
  }
  if (is_raster(amount)) {
    spread <- list(place = "tolerance", is_raster = TRUE, names = band_names(amount))
    layer <- if (length(spread$names) == 1) 1 else find_partner(past, used, variable, spread)
    return(values_at(amount, layer, places$unsnapped, space$crs))
  }
  count <- if (past$is_raster) length(past$marks) else length(places$ids)
  if (!is.numeric(amount) || length(amount) != count) {
    fail("a tolerance is a number, a column's name, a raster, or a number for each past place")
  }
  as.double(amount)[places$ids]
}
