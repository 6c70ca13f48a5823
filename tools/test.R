# Installs any missing test packages, builds the package and runs its tests.
#
#   Rscript tools/test.R [pattern of test files]

source("tools/common.R")
install_missing(test_packages)
install_copy()
pattern <- commandArgs(trailingOnly = TRUE)
status <- run_script("run-tests.R", pattern)
if (length(pattern) == 0L) {
  status <- max(status, run_script("client.R", .libPaths()[1L]))
}
quit(status = status)
