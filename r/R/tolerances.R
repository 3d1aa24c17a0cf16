# The user's tolerances on their way to the library's pairing, and its matches as values.

# A list with a match for each variable that counts. A match has the variable's positions in the
# `past` and the `present`, its `amount` as given, and the `source` column or layer if there is one.
match_variables <- function(tolerance, pair, past, present) {
  if (!is.null(pair) && (!is.character(pair) || is.null(names(pair)))) {
    fail("pair names the past's variables and their partners, as in c(bio_2 = \"bio02\")")
  }
  is_named <- !is_raster(tolerance) && !is.null(names(tolerance))
  amounts <- if (is_named) lapply(seq_along(tolerance), function(i) tolerance[[i]])
  amounts <- amounts %||% list(tolerance)
  given <- lapply(seq_along(amounts), function(i) {
    given_tolerance(if (is_named) names(tolerance)[i], amounts[[i]], past)
  })
  matches <- .Call(
    C_match_variables, past, present, given,
    vapply(names(pair), library_name, "", past), vapply(pair, library_name, "", present)
  )
  lapply(matches, function(match) c(match, list(amount = amounts[[match$tolerance]])))
}

given_tolerance <- function(variable, amount, past) {
  list(
    variable = if (!is.null(variable)) library_name(variable, past),
    column = if (is.character(amount) && length(amount) == 1) library_name(amount, past),
    raster = if (is_raster(amount)) {
      list(place = "tolerance", is_raster = TRUE, names = band_names(amount))
    }
  )
}

tolerance_for_all <- function(match) if (is_number(match$amount)) as.double(match$amount) else 0

# A tolerance for each of the past's `places`, or NULL if one number serves for all.
tolerance_by_place <- function(match, past, places, space) {
  amount <- match$amount
  if (is_number(amount)) {
    return(NULL)
  }
  if (is_raster(amount)) {
    return(values_at(amount, match$source, places$unsnapped, space$crs))
  }
  if (!is.null(match$source)) {
    return(climate_values(match$source, past))
  }
  count <- if (past$is_raster) length(past$marks) else length(places$ids)
  if (!is.numeric(amount) || length(amount) != count) {
    fail("a tolerance is a number, a column's name, a raster, or a number for each past place")
  }
  as.double(amount)[places$ids]
}
