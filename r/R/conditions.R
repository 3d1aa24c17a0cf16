# Errors and warnings, which the C++ code raises through these functions too.

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "nearway_error"))
}

warn <- function(code, place, message) {
  text <- if (nzchar(place)) paste0(place, ": ", message) else message
  classes <- c(paste0("nearway_", code), "nearway_warning")
  warning(warningCondition(text, code = code, place = place, class = classes))
}

show_progress <- function(line) {
  message("\r", formatC(line, width = -72), appendLF = FALSE)
}

quoted <- function(words) {
  if (length(words)) paste0('"', words, '"', collapse = ", ") else "none"
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
