# Checks, on Linux, that an interrupt or a failed allocation leaks nothing: the
# process must not grow over many of each.
#
#   Rscript tools/leaks.R

source("tools/common.R")
install_copy()
library(mqsi)

megabytes <- function() {
  gc()
  gc()
  line <- grep("VmSize", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) / 1024
}

#' @param name String.
#' @param attempt Function that is cut short, and returns `TRUE` if it was.
expect_no_growth <- function(name, attempt) {
  stopifnot(attempt(), attempt())
  before <- megabytes()
  stopifnot(replicate(10L, attempt()))
  growth <- megabytes() - before
  cat(name, ": grew by ", round(growth), " MB in 10 attempts\n", sep = "")
  stopifnot(growth < 30)
}

#' @param fit A slow call, which is evaluated here.
#' @param delay Number of seconds before the interrupt.
is_interrupted <- function(fit, delay) {
  system(sprintf("(sleep %s; kill -INT %d)", delay, Sys.getpid()), wait = FALSE)
  tryCatch(is.null(fit), interrupt = function(e) TRUE)
}

# Each of these would leak 40 MB or more a time.
y <- sin(seq_len(5e4))
expect_no_growth("Interrupt", function() {
  is_interrupted(l1fun(y, window = Inf), 0.2)
})

# This one has a draft of its knots, as well as scratch.
rates <- 2 + sin(seq_len(5e5))
expect_no_growth("Interrupt of bins", function() {
  is_interrupted(averagefun(0:5e5, rates, method = "log"), 0.5)
})

heights <- matrix(rates, 1000L)
expect_no_growth("Interrupt of a surface", function() {
  is_interrupted(surfacefun(heights), 0.2)
})

x <- as.double(seq_len(2e6)) + 0
invisible(mem.maxVSize(gc()[2L, 4L] + 150))
expect_no_growth("Failed allocation", function() {
  is_memory <- function(e) !inherits(e, "mqsi_error")
  tryCatch(is.null(mqsifun(x, x)(x)), error = is_memory)
})
