# Times: dates, durations and plain numbers, which never pass for each other in silence.

is_date <- function(times) inherits(times, c("Date", "POSIXt"))

# Dates as seconds since 1970, and other times as their own numbers.
as_seconds <- function(times) as.double(times) * if (inherits(times, "Date")) 86400 else 1

# How an offline index counts time: whether it `has_dates`, or else any `time_unit`.
time_scale <- function(born, died) {
  ends <- lapply(list(born, died), function(times) as_quantity(from_other_packages(times)))
  has_dates <- is_date(ends[[1]]) || is_date(ends[[2]])
  list(has_dates = has_dates, time_unit = unit_of(ends[[1]]) %||% unit_of(ends[[2]]))
}

# So many times, as numbers on a `time_scale`.
as_times <- function(times, count, scale, name) {
  times <- from_other_packages(times)
  if (!length(times) %in% c(1, count)) fail(name, " must have one time, or one for each point")
  if (all(is.na(times)) || (is.numeric(times) && !any(is.finite(times)))) {
    return(rep_len(as.double(times), count))
  }
  if (!is.null(scale$time_unit)) times <- as_quantity(times)
  if (!(if (scale$has_dates) is_date(times) else is.numeric(times))) {
    kind <- if (scale$has_dates) "dates" else "numbers"
    if (!is.null(scale$time_unit)) kind <- "durations"
    fail(name, " must be ", kind, ", as the index's times are")
  }
  rep_len(in_time_unit(times, scale$time_unit, name), count)
}

in_time_unit <- function(times, time_unit, name) {
  unit <- unit_of(as_quantity(times))
  if (!is.null(unit)) {
    return(converted(as.double(times), unit, time_unit, name))
  }
  if (!is.null(time_unit)) {
    warn("units", name, paste0(
      "it has plain numbers, but the other times are durations. They are taken to be in ",
      time_unit, ", so give them units."
    ))
  }
  as_seconds(times)
}

# The times of fixes, from a list of columns, as numeric `values` and whether those `are_seconds`.
# Times that are `for_steps` count seconds even if they are plain numbers, and have a `model` of the
# kind that they were given in.
read_times <- function(columns, date_order, for_steps = FALSE) {
  if (is.null(columns)) {
    return(NULL)
  }
  if (length(columns) > 1) {
    words <- c(list(as_words(columns[[1]])), lapply(columns[-1], as_clock))
    return(times_in_text(pasted(words, " "), date_order, for_steps))
  }
  times <- as_quantity(columns[[1]])
  if (inherits(times, "units")) {
    return(c(times_with_unit(times), list(model = columns[[1]])))
  }
  if (is_date(times)) {
    return(list(values = as_seconds(times), are_seconds = TRUE, model = times))
  }
  if (!is.numeric(times)) {
    return(times_in_text(as_words(times), date_order, for_steps))
  }
  if (for_steps) {
    return(with_model(.Call(C_numbers_in_seconds, as.double(times))))
  }
  list(values = .Call(C_count_evenly, as.double(times)), are_seconds = FALSE)
}

times_in_text <- function(cells, date_order, for_steps) {
  if (for_steps) {
    return(with_model(.Call(C_text_in_seconds, cells, date_order)))
  }
  values <- .Call(C_read_times, cells, date_order)
  list(values = values, are_seconds = !any(values == .Call(C_read_values, cells), na.rm = TRUE))
}

# Completes times that the library has read, by the `kind` that it found.
with_model <- function(times) {
  models <- list(numbers = 0, dates = .POSIXct(0, "UTC"), clock = .difftime(0, "secs"))
  list(values = times$values, are_seconds = TRUE, model = models[[times$kind]])
}

# A duration, or a count such as "days since 1970-01-01". Fixes may also be ordered by any other
# quantity, such as the kilometres along a river. The values are in the `unit`.
times_with_unit <- function(times) {
  for (unit in c("s", "seconds since 1970-01-01")) {
    seconds <- if_in(times, unit)
    if (!is.null(seconds)) {
      return(list(values = seconds, are_seconds = TRUE, unit = unit))
    }
  }
  list(values = as.double(times), are_seconds = FALSE, unit = unit_of(times))
}

# The reverse of `read_times`, for values that are `duration` apart, or uneven if that is 0.
times_as_given <- function(values, times, duration) {
  model <- times$model
  if (inherits(model, "Date")) {
    are_days <- duration > 0 & duration %% 86400 == 0
    return(if (are_days) .Date(values / 86400) else .POSIXct(values, "UTC"))
  }
  if (inherits(model, "POSIXt")) {
    return(.POSIXct(values, attr(model, "tzone")[1]))
  }
  if (inherits(model, "difftime")) {
    return(`units<-`(.difftime(values, "secs"), units(model)))
  }
  if (is.null(times$unit)) {
    return(values)
  }
  `units<-`(units::as_units(values, times$unit), units(as_quantity(model)))
}

# As text, a column that follows a date. A time of day may be a duration, or as spreadsheets have
# it, a time on a day in 1899 or 1904.
as_clock <- function(times) {
  times <- as_quantity(times)
  if (inherits(times, "POSIXt")) {
    fields <- as.POSIXlt(times)
    seconds <- fields$hour * 3600 + fields$min * 60 + fields$sec
    if (!any(seconds > 0 | fields$year <= 4, na.rm = TRUE)) {
      return(as_words(times))
    }
  } else if (inherits(times, "units")) {
    seconds <- strictly_in(times, "s", "order")
  } else {
    return(as_words(times))
  }
  seconds <- round(seconds, 6)
  clock <- sprintf("%02.0f:%02.0f:%09.6f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
  replace(clock, is.na(seconds), NA)
}
