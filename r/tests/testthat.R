library(testthat)
library(nearway)

test_check("nearway")
