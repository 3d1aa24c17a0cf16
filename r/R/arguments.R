# Single values, checked.

is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

as_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) fail(name, " must be TRUE or FALSE")
  isTRUE(value)
}

as_count <- function(value, name, least = 1) {
  if (!is_number(value) || value < least || value != floor(value)) {
    fail(name, " must be a whole number, and at least ", least)
  }
  as.double(value)
}

as_choice <- function(value, choices, name) {
  if (!is.character(value) || length(value) != 1 || !value %in% choices) {
    fail(name, " must be one of ", quoted(choices))
  }
  value
}

# A length in the domain's unit, or with a `power` of 2 an area in its square. NULL stays NULL.
as_length <- function(value, space, name, power = 1) {
  if (is.null(value)) {
    return(NULL)
  }
  if (!is_number(value) || as.double(value) < 0) fail(name, " must be one number, and not negative")
  if (!inherits(value, "units")) {
    return(as.double(value))
  }
  if (is.null(space$unit)) fail(name, " has units, but the domain has no CRS to give it any")
  strictly_in(value, paste0(space$unit, "^", power), name)
}

threads <- function() {
  # CRAN's checks set this variable, and allow two cores.
  is_limited <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  count <- getOption("nearway.threads", if (is_limited) 2 else 0)
  min(as_count(count, "the option nearway.threads", 0), 4096)
}
