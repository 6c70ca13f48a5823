# R CMD check --as-cran on the built tarball. Any error, warning or note fails.
#
#   Rscript tools/check.R          with every suggested package
#   Rscript tools/check.R bare     with only testthat and the vignette builder
#   Rscript tools/check.R quick    no tests, and the vignettes built once

source("tools/common.R")

mode <- commandArgs(trailingOnly = TRUE)
is_bare <- identical(mode, "bare")
suggests <- strsplit(read.dcf("DESCRIPTION", "Suggests"), ",")[[1L]]
install_missing(sub("[ (].*", "", trimws(suggests)))

# These two need the network: CRAN's database of packages, and a time server.
Sys.setenv(
  "_R_CHECK_CRAN_INCOMING_REMOTE_" = "false",
  "_R_CHECK_SYSTEM_CLOCK_" = "false",
  "_R_CHECK_DEPENDS_ONLY_" = tolower(is_bare), MAKEFLAGS = "-j2",
  R_RD4PDF = "times,hyper" # The default font is in few LaTeX installations.
)
has_latex <- nzchar(Sys.which("pdflatex"))

# Over half of the installed size is the compiler's debugging symbols, which a
# package may not turn off. The size is checked without them.
Sys.setenv("_R_SHLIB_STRIP_" = "true", R_STRIP_SHARED_LIB = "strip -S")

root <- getwd()
folder <- tempfile()
dir.create(folder)
setwd(folder)
stopifnot(r_command(c("CMD build", shQuote(root))) == 0L)
status <- r_command(c(
  "CMD check --as-cran", if (!has_latex) "--no-manual",
  if (identical(mode, "quick")) "--no-tests --no-vignettes",
  Sys.glob("mqsi_*.tar.gz")
))
log <- readLines(file.path("mqsi.Rcheck", "00check.log"))
quit(status = as.integer(status != 0L || !"Status: OK" %in% log))
