# Checks that other builds make the plain build's fits, to the bit. The builds
# are those of tools/builds.R; arm64 must come last.
#
#   Rscript tools/same-fits.R fma [clang] [clang-fma] [arm64]

source("tools/builds.R")

# The first run saves the data, as R's own arithmetic differs between machines.
data_file <- tempfile()

#' @param build String: its name.
fits_of <- function(build) {
  use_build(build)
  file <- tempfile()
  stopifnot(run_script("write-fits.R", c(data_file, file)) == 0L)
  readRDS(file)
}

plain <- fits_of("plain")
differing <- vapply(commandArgs(trailingOnly = TRUE), function(build) {
  is_same <- mapply(identical, fits_of(build), plain)
  cat(build, ":", sum(is_same), "of", length(plain), "fits are the same\n")
  writeLines(utils::head(names(plain)[!is_same], 20L))
  sum(!is_same)
}, 0L)
quit(status = as.integer(any(differing > 0L)))
