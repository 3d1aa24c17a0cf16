#' The nearest sites, while sites come and go
#'
#' An index is a reference, as an environment is: `nw_insert` and `nw_remove` change it in place,
#' and every copy sees that.
#'
#' @inheritParams nw_info
#' @param sites Points, whose positions are their ids: see [nearway-package]. `nw_index` also takes
#'   lines and polygons, such as reserves, and then cannot be changed.
#' @param snap Sites and queries up to this far outside are moved to the nearest point of the
#'   domain. [nw_nearest()] may have a `snap` of its own.
#' @param mode `"dynamic"`, or `"insert-only"`, which cannot remove.
#' @param outside What becomes of a point that stays outside, or has no coordinates: `"skip"` leaves
#'   it out with a warning, and `"error"` changes nothing.
#' @param shortcut Try straight lines first. Turning this off changes no distance.
#' @param index From `nw_index`. `nw_sites` also takes one from [nw_offline_index()].
#' @param ids Of live sites. If one is not, none is removed.
#' @param keep Columns of the sites to carry into the result, or `TRUE` for all. See
#'   [nearway-package].
#' @return `nw_index` gives the index. `nw_insert` gives the new ids, which were never used before,
#'   with `NA` for a point that is left out. `nw_remove` gives the index, invisibly. `nw_sites`
#'   gives an sf object of the live sites, with their ids in `site`.
#' @seealso [nw_nearest()], [nw_cells()].
#' @examples
#' wood <- nw_domain(cbind(c(0, 20, 20, 3, 3, 0), c(0, 0, 4, 4, 20, 20)), lonlat = FALSE)
#' ponds <- nw_index(wood, rbind(c(9, 4), c(3, 0)))
#' nw_nearest(ponds, c(3, 12))
#' nw_remove(ponds, 2)
#' nw_insert(ponds, c(20, 0))
#' nw_nearest(ponds, c(3, 12))
#' nw_sites(ponds)
#' @export
nw_index <- function(domain, sites = NULL, snap = NULL, mode = "dynamic", outside = "skip",
                     shortcut = TRUE) {
  domain <- as_domain(domain)
  snap <- as_length(snap, domain$space, "snap")
  mode <- as_choice(mode, c("dynamic", "insert-only"), "mode")
  shortcut <- as_flag(shortcut, "shortcut")
  sites <- from_other_packages(sites)
  if (has_shapes(sites)) {
    return(shape_index(domain, sites, snap, shortcut))
  }
  given <- first_sites(domain, sites, snap, outside)
  xy <- given$xy
  index <- new_object(
    "nw_index", domain$format,
    domain = domain, x = xy[, 1], y = xy[, 2], snap = snap, mode = mode, shortcut = shortcut,
    labels = given$labels
  )
  record_table(index, 1L, given)
  native(index)
  index
}

#' @rdname nw_index
#' @export
nw_insert <- function(index, points, outside = "skip") {
  check_changeable(index)
  given <- sites_inside(index$domain, points, index$snap, outside)
  xy <- given$xy
  kept <- !is.na(xy[, 1])
  ids <- rep(NA_integer_, nrow(xy))
  pointer <- native(index)
  had_sites <- census_of(index)$counts > 0
  suspendInterrupts({
    ids[kept] <- .Call(C_insert, pointer, xy[kept, , drop = FALSE])
    record_sites(index, ids[kept], xy[kept, 1], xy[kept, 2])
    if (any(kept)) record_table(index, ids[kept][1], given, which(kept))
  })
  check_new_parts(index, had_sites)
  ids
}

#' @rdname nw_index
#' @export
nw_remove <- function(index, ids) {
  check_changeable(index)
  if (!is.numeric(ids)) fail("ids must be numbers")
  ids <- as.double(ids)
  is_live <- is.finite(ids) & ids >= 1 & ids == floor(ids)
  is_live[is_live] <- !is.na(index$x[ids[is_live]])
  # The library checks this too, but its message counts from 0.
  if (!all(is_live)) fail("there is no live site with the id ", as_words(ids[!is_live][1]))
  if (anyDuplicated(ids)) fail("the id ", as_words(ids[anyDuplicated(ids)]), " is given twice")
  pointer <- native(index)
  suspendInterrupts({
    .Call(C_remove, pointer, as.integer(ids))
    record_sites(index, ids, NA_real_, NA_real_)
    release_rows(index, ids)
  })
  invisible(index)
}

#' @rdname nw_index
#' @export
nw_sites <- function(index, keep = NULL) {
  check_object(index, any_index, "index")
  space <- index$domain$space
  if (inherits(index, "nw_shape_index")) {
    ids <- seq_along(index$shapes)
    geometry <- collections(index$shapes, space)
  } else {
    ids <- which(!is.na(index$x))
    geometry <- as_sf_points(cbind(index$x[ids], index$y[ids]), space)
  }
  sites <- with_sources(data.frame(site = ids), keep, list(site = rows_of_sites(index, ids)), space)
  sf::st_sf(sites, geometry = geometry)
}

any_index <- c("nw_index", "nw_offline_index")

# An update suspends interrupts, so that the library and R's record of the sites change together.
# The library calls this at points from which it can still undo the update.
heed_interrupt <- function() allowInterrupts(Sys.sleep(0))

check_changeable <- function(index) {
  check_object(index, "nw_index", "index")
  if (inherits(index, "nw_shape_index")) fail("the sites must be points, and these are shapes")
}

# The sites as `placed_points` gives them, with NA for those that are left out.
sites_inside <- function(domain, sites, snap, outside) {
  refuse <- function(warning) {
    if (outside == "error") fail(sub(", and (is|are) left out", "", conditionMessage(warning)))
  }
  outside <- as_choice(outside, c("skip", "error"), "outside")
  withCallingHandlers(
    {
      given <- placed_points(domain, sites, "sites", snap)
      is_outside <- !.Call(C_contains, native(domain), given$xy)
      check_points(domain, given, c("site", ""), is_outside, is_left_out = TRUE)
    },
    nearway_outside = refuse, nearway_misread = refuse, nearway_unusable = refuse,
    nearway_left_out = refuse
  )
  given$xy[is_outside, ] <- NA
  given
}

# The sites that an index starts with, and any `labels` for later warnings to call them by.
first_sites <- function(domain, sites, snap, outside) {
  given <- sites_inside(domain, sites, snap, outside)
  check_groups(domain, list(named(given)), "sites")
  c(given, list(labels = ids_of(given$source)))
}

# Keeps the stored form up to date.
record_sites <- function(index, ids, x, y) {
  update_census(index, ids, x, y)
  set_in_place(index, "x", ids, x)
  set_in_place(index, "y", ids, y)
}

# Taken out of the index, a vector changes without being copied.
set_in_place <- function(index, field, positions, new) {
  values <- index[[field]]
  assign(field, NULL, index)
  values[positions] <- new
  assign(field, values, index)
}
