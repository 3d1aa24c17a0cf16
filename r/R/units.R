# Numbers that come with units. A unit is kept as a text that the package units takes, or NULL.

unit_of <- function(values) if (inherits(values, "units")) as.character(units(values))

# terra states an empty text for a layer that has no unit.
stated_unit <- function(text) if (length(text) && nzchar(text)) text

# Durations of any class as `units`, and other values as they are.
as_quantity <- function(values) {
  if (inherits(values, "difftime")) {
    names <- c(secs = "s", mins = "min", hours = "h", days = "d", weeks = "week")
    return(units::as_units(as.double(values), names[[units(values)]]))
  }
  counts_seconds <- inherits(values, c("ITime", "Duration", "Period"))
  if (counts_seconds) units::as_units(as.double(values), "s") else values
}

# A `units` object as plain numbers in another unit, or an error.
strictly_in <- function(values, unit, name) {
  tryCatch(
    as.double(units::set_units(values, unit, mode = "standard")),
    error = function(error) fail(name, ": ", conditionMessage(error))
  )
}

# The same, but NULL if the values have no units of that kind.
if_in <- function(values, unit) {
  if (inherits(values, "units")) tryCatch(strictly_in(values, unit, ""), error = function(e) NULL)
}

# Numbers in another unit. If there is none, or no way to it, they stay as they are with a warning.
# Between `differences`, such as tolerances, a kelvin is a degree Celsius.
converted <- function(numbers, from, to, place, are_differences = FALSE) {
  if (identical(from, to)) {
    return(numbers)
  }
  convert <- function(numbers) strictly_in(units::as_units(numbers, from), to, place)
  zero <- if (!is.null(to)) tryCatch(convert(0), error = function(error) NULL)
  if (is.null(zero)) {
    why <- if (is.null(to)) "what it goes with has no unit" else paste("that is no kind of", to)
    warn("units", place, paste0(
      "it is in ", from, ", but ", why, ", so its numbers are taken as they are. ",
      "If that is right, drop its units."
    ))
    return(numbers)
  }
  # Values are judged as decimals, so the conversion's rounding is taken out.
  moved <- convert(as.double(numbers))
  digits <- 14 - ceiling(log10(abs(moved) + abs(zero)))
  if (are_differences) moved <- moved - zero
  numbers[] <- ifelse(is.finite(digits), round(moved, digits), moved)
  numbers
}

# Coordinates that are in `unit`, in that of the space's axes.
in_axis_unit <- function(numbers, unit, space, place) {
  if (is.null(unit)) {
    return(numbers)
  }
  has_angles <- space$lonlat || is_geographic(space$crs)
  converted(numbers, unit, if (has_angles) "degree" else space$unit, place)
}
