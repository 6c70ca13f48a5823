# Tests the C interface: compiles mqsi.h in each dialect, then builds the
# package in tools/client/ against an installed mqsi and runs its tests. Part of
# it is also built with the released header of version 1, which must not change.
#
#   Rscript tools/client.R            builds mqsi first
#   Rscript tools/client.R LIBRARY    uses the mqsi there, even a sanitized one

source("tools/common.R")
install_missing(c("testthat", "Rcpp"))

given <- commandArgs(trailingOnly = TRUE)
if (length(given) == 0L) install_copy()
client_library <- tempfile()
dir.create(client_library)
.libPaths(c(client_library, given, .libPaths()))
Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))

#' @param standard String such as "c99" or "c++11".
#' @param headers Character vector: what to include, in order.
#' @param flags Character vector: more arguments of the compiler.
compiles <- function(standard, headers = "mqsi.h", flags = NULL) {
  is_cpp <- startsWith(standard, "c++")
  file <- tempfile(fileext = if (is_cpp) ".cpp" else ".c")
  writeLines(sprintf("#include <%s>", headers), file)
  others <- c(R.home("include"), system.file("include", package = "Rcpp"))
  system2(if (is_cpp) "c++" else "cc", c(
    "-fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror",
    paste0("-std=", standard), flags, paste("-isystem", shQuote(others)),
    "-I", shQuote(system.file("include", package = "mqsi")), file
  )) == 0L
}

# The sanitizers have nothing to add to these.
preloaded <- Sys.getenv("LD_PRELOAD")
if (!nzchar(preloaded)) {
  standards <- c("c99", "c11", "c2x", "c++11", "c++17")
  stopifnot(
    vapply(standards, compiles, NA),
    vapply(standards, compiles, NA, c("R.h", "mqsi.h"), "-DR_NO_REMAP"),
    compiles("c++11", c("Rinternals.h", "mqsi.h", "mqsi.h")),
    compiles("c++17", c("mqsi.h", "Rcpp.h"))
  )
}

#' @param folder String: where to run the command.
#' @param arguments Character vector: the arguments of R.
build_in <- function(folder, arguments) {
  log <- tempfile()
  home <- setwd(folder)
  on.exit(setwd(home))
  if (r_command(arguments, stdout = log, stderr = log) != 0L) {
    writeLines(readLines(log))
    stop("The client did not build.", call. = FALSE)
  }
}

copy <- tempfile()
dir.create(copy)
stopifnot(file.copy("tools/client", copy, recursive = TRUE))
old <- file.path(copy, "client", "version-1")
sources <- c("handles.c", "queries.c")
stopifnot(file.copy(file.path("tools/client/src", sources), old))
writeLines("PKG_CPPFLAGS = -I.", file.path(old, "Makevars"))
old_client <- file.path(old, paste0("oldclient", .Platform$dynlib.ext))

Sys.unsetenv("LD_PRELOAD") # It would only slow the compilers.
build_in(old, c("CMD SHLIB -o", basename(old_client), sources))
build_in(
  copy, c("CMD INSTALL --no-test-load -l", shQuote(client_library), "client")
)
Sys.setenv(LD_PRELOAD = preloaded)

library(mqsi)
library(mqsiclient)
dyn.load(old_client)
testthat::test_dir("tools/client/tests", reporter = "summary")
