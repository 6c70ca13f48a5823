# Runs the tests on the package built in another way; see tools/builds.R.
#
#   Rscript tools/test-build.R BUILD [pattern of test files]

source("tools/builds.R")

arguments <- commandArgs(trailingOnly = TRUE)
install_missing(test_packages)
use_build(arguments[1L])
status <- run_script("run-tests.R", arguments[-1L])
if (length(arguments) == 1L && arguments != "arm64") {
  status <- max(status, run_script("client.R", .libPaths()[1L]))
}
quit(status = status)
