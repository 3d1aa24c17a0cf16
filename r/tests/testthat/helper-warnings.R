# The messages of nearway's warnings, named by their codes.
warnings_of <- function(code) {
  said <- character()
  withCallingHandlers(code, nearway_warning = function(warning) {
    said <<- c(said, structure(conditionMessage(warning), names = warning$code))
    invokeRestart("muffleWarning")
  })
  said
}

quantity <- function(values, unit) units::set_units(values, unit, mode = "standard")
square <- function(x, y, side) cbind(x + c(0, side, side, 0, 0), y + c(0, 0, side, side, 0))
