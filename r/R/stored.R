# Domains and indexes are environments of plain values, and a pointer to what is built from those.
# Serialising keeps all but the pointer. So the fields are a stored format: to change one, add a
# format here, migrate in `native`, and add a fixture beside tests/testthat/format-1.rds.
#
# An object has the first format that can hold it, so that earlier releases open all that they can.
# Format 2 adds a domain's `parts`, and format 3 its `clearance` and `ellipsoid`. An index has the
# format of its domain.
#
# Fields that change no answer of an earlier release are optional: a domain's `width`, `grid` and
# `side`, and an index's `labels`, `time_unit`, `tables`, `firsts`, `headings` and `axes`. Its
# `census` is taken afresh.
stored_formats <- 1:3

new_object <- function(class, format, ...) {
  fields <- list(format = format, ...)
  structure(list2env(fields, parent = emptyenv()), class = class)
}

new_domain <- function(...) {
  domain <- new_object("nw_domain", 1L, ...)
  if (!is.null(domain$parts)) domain$format <- 2L
  if (isTRUE(domain$clearance > 0) || isTRUE(domain$ellipsoid)) domain$format <- 3L
  domain
}

# A copy with some other fields, which is built at its first use.
altered <- function(object, ...) {
  fields <- as.list.environment(object)
  fields[c("pointer", "census")] <- NULL
  structure(list2env(list(...), list2env(fields, parent = emptyenv())), class = class(object))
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
    stored$knows_side <- isTRUE(object$side %in% c("ocean", "land"))
    stored$parts <- object$parts
    stored$clearance <- object$clearance %||% 0
    stored$ellipsoid <- isTRUE(object$ellipsoid)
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
