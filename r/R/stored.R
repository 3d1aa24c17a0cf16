# Domains and indexes are environments of plain values, and a pointer to what is built from those.
# Serialising keeps all but the pointer. So the fields are a stored format: to change one, add a
# format here, migrate in `native`, and add a fixture beside tests/testthat/format-1.rds.
#
# An object has the first format that can hold it, so that earlier releases open all that they can.
# Format 2 adds a domain's `parts`. An index has the format of its domain. Its `labels` and
# `time_unit` are optional, and its `census` is taken afresh.
stored_formats <- 1:2

new_object <- function(class, format, ...) {
  fields <- list(format = format, ...)
  structure(list2env(fields, parent = emptyenv()), class = class)
}

check_object <- function(object, class, name) {
  if (!inherits(object, class) || !is.environment(object)) {
    fail(name, " must come from ", paste0(class, "()", collapse = " or "))
  }
  if (!isTRUE(object$format %in% stored_formats)) {
    fail(name, " was saved by a later release of nearway. Update the package")
  }
  object
}

native <- function(object) {
  if (!.Call(C_is_alive, object$pointer)) {
    object$census <- NULL
    object$pointer <- build(object)
  }
  object$pointer
}

build <- function(object) {
  if (inherits(object, "nw_domain")) {
    fields <- c("space", "polygons", "barrier", "extent", "around", "fill_holes")
    stored <- mget(c(fields, "open", "close", "clip"), object)
    # This field is optional: without it all of the domain is built, which gives the same answers.
    stored$only_around <- isTRUE(object$only_around)
    stored$parts <- object$parts
    return(.Call(C_build_domain, stored))
  }
  land <- native(object$domain)
  if (inherits(object, "nw_shape_index")) {
    return(.Call(C_build_shapes, land, object$shapes, object$snap, object$shortcut))
  }
  sites <- cbind(object$x, object$y)
  if (inherits(object, "nw_offline_index")) {
    return(.Call(C_build_offline, land, sites, object$born, object$died, object$shortcut))
  }
  .Call(C_build_index, land, sites, object$mode == "insert-only", object$shortcut)
}
