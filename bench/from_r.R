# Prints the microseconds for each query of a first batch from R. The benchmark runs it.
library(nearway)
options(nearway.threads = 1)

read_dump <- function(name) {
  file <- paste0("build/bench-", name)
  matrix(readBin(file, "double", file.size(file) / 8), ncol = 2, byrow = TRUE)
}

coast <- sf::read_sf(commandArgs(TRUE)[1])
sites <- read_dump("sites")
queries <- read_dump("queries")

measure <- function() {
  index <- nw_index(nw_domain(coast), sites)
  1e6 * sum(system.time(nw_nearest(index, queries))[c("user.self", "sys.self")]) / nrow(queries)
}

cat(median(replicate(3, measure())), "\n")
