# Line coverage of the R and the C code, which must each reach 95%.
#
#   Rscript tools/coverage.R

source("tools/common.R")
install_missing(c(test_packages, "covr"))

r_lines <- function() {
  copy <- install_copy()
  file.copy("tests", copy, recursive = TRUE)
  options(covr.gcov = "", covr.flags = c(CFLAGS = "-O2"))
  lines <- covr::tally_coverage(covr::package_coverage(copy), by = "line")
  data.frame(file = lines$filename, line = lines$line, run = lines$value > 0)
}

# gcov reports a header's lines once for each file that includes it.
c_lines <- function() {
  copy <- install_copy(c("CFLAGS = -O0 --coverage", "LDFLAGS = --coverage"))
  # Two threads fight over gcov's counters, so the parallel loop is not counted.
  stopifnot(run_script("run-tests.R", env = "OMP_THREAD_LIMIT=1") == 0L)
  stopifnot(run_script("client.R", .libPaths()[1L]) == 0L)
  old <- setwd(file.path(copy, "src"))
  on.exit(setwd(old))
  counts <- list.files(pattern = "[.]gcda$", recursive = TRUE)
  report <- system2(
    "gcov", c("--stdout --relative-only", counts), stdout = TRUE
  )
  starts <- grepl(":Source:", report, fixed = TRUE)
  fields <- strsplit(report, ":", fixed = TRUE)
  count <- trimws(vapply(fields, `[`, "", 1L))
  files <- paste0("src/", sub(".*:Source:", "", report[starts]))
  lines <- data.frame(
    file = files[cumsum(starts)],
    line = trimws(vapply(fields, `[`, "", 2L)), run = count != "#####"
  )
  aggregate(run ~ line + file, lines[grepl("^([0-9]+[*]?|#+)$", count), ], any)
}

shares <- vapply(list(R = r_lines(), C = c_lines()), function(lines) {
  missed <- lines[!lines$run, ]
  cat(sprintf("Not run: %s:%s\n", missed$file, missed$line), sep = "")
  100 * mean(lines$run)
}, 0)
cat(sprintf("%s: %.1f%% of lines\n", names(shares), shares), sep = "")
quit(status = as.integer(any(shares < 95)))
