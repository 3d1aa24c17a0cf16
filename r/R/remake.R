# Checks on a domain that is made from another. src/frontend/remake.h has the rule.

# The arguments are the options that say how a shape is read, and are NULL unless they were given.
check_not_reread <- function(...) {
  given <- names(Filter(Negate(is.null), list(...)))
  if (length(given)) {
    fail(
      given[1], " says how to read a shape, but this domain's shape is read already. Give it to ",
      "nw_domain with the polygons themselves, which nw_outline gives"
    )
  }
}

check_width_serves <- function(width, changes) {
  if (!is.null(width) && !length(Filter(Negate(is.null), changes))) {
    fail(
      "the domain's channels and walls are drawn already, so width serves only for what this call ",
      "opens or closes"
    )
  }
}

check_still_open <- function(earlier, later) {
  if (length(earlier$open)) .Call(C_check_still_open, later$open, native(earlier), native(later))
}

# Barriers with no extent stand in a frame, which is no shore. This gives the domain in a frame that
# holds all within `reach` of the points `xy`, which is the domain itself if its own does.
reaching <- function(domain, xy, reach = 0) {
  is_chosen <- !length(c(domain$extent, domain$clip)) && !isTRUE(domain$only_around)
  beyond <- if (domain$barrier && is_chosen) .Call(C_beyond_frame, native(domain), xy, reach)
  if (!length(beyond)) {
    return(domain)
  }
  altered(domain, around = rbind(domain$around, beyond))
}
