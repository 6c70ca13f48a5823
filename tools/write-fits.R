# Saves the fits that the installed package makes, for tools/same-fits.R.
#
#   Rscript tools/write-fits.R DATA_FILE FITS_FILE

library(mqsi)
source("tests/testthat/helper-data.R")
files <- commandArgs(trailingOnly = TRUE)

if (!file.exists(files[1L])) {
  set.seed(1L)
  decimal <- function(n) {
    list(x = 1:n / 10, y = cumsum(sample(0:6, n, TRUE)) / 10)
  }
  makers <- rep(c(shapes, rep(list(decimal = decimal), 4L)), 2L)
  sizes <- rep(c(5L, 40L), each = length(makers) / 2L)
  saveRDS(Map(function(make, n) make(n), makers, sizes), files[1L])
}

#' @param data List of `x` and `y`.
fits_to <- function(data) {
  positive <- abs(data$y) + 0.1
  closed <- replace(data$y, length(data$y), data$y[1L])
  bins <- lapply(eval(formals(averagefun)$method), function(method) {
    averagefun(data$x, positive[-1L], method = method)
  })
  c(
    lapply(fitters, function(entry) entry$fit(data)), bins = bins,
    decay = mqsifun(data$x, positive, extrapolate = "exponential"),
    cycle = mqsifun(data$x, closed, extrapolate = "periodic")
  )
}

fits <- unlist(lapply(readRDS(files[1L]), fits_to))
surfaces <- lapply(list(volcano, crimtab), function(table) {
  environment(surfacefun(table))$surface
})
saveRDS(c(lapply(fits, saved), surfaces), files[2L])
