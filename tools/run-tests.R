# Runs the tests on whichever mqsi is first in the library path.
#
#   Rscript tools/run-tests.R [pattern of test files]

Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern) > 0L) pattern[1L],
  package = "mqsi", load_package = "installed", reporter = "check",
  stop_on_failure = FALSE
))
failed <- results$failed > 0L | results$error
cat(sum(!failed & !results$skipped), "passed,", sum(failed), "failed\n")
quit(status = as.integer(any(failed)))
