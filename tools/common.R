# What the scripts in tools/ share. They run from the package's root.

#' @param name String: "R" or "Rscript".
r_program <- function(name) {
  file.path(getOption("mqsi.tools.programs", R.home("bin")), name)
}

#' @param arguments Character vector.
#' @param ... Further arguments of `system2()`.
r_command <- function(arguments, ...) {
  system2(r_program("R"), arguments, ...)
}

#' From the user's repository or, if none is set, the first known mirror
#'
#' @param packages Character vector.
install_missing <- function(packages) {
  is_present <- vapply(
    packages, function(p) nzchar(system.file(package = p)), NA
  )
  if (all(is_present)) return(invisible())
  repos <- getOption("repos")
  repos <- repos[repos != "@CRAN@"]
  if (length(repos) == 0L) {
    repos <- utils::getCRANmirrors(local.only = TRUE)$URL[1L]
  }
  if (file.access(.libPaths()[1L], 2L) != 0L) {
    own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1L]][1L]
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
  }
  utils::install.packages(packages[!is_present], repos = repos, Ncpus = 2L)
}

#' Build a clean copy of the package into a temporary library, and use that
#'
#' @param makevars Character vector: lines that override R's compiler settings.
#' @return The folder that the copy was built in.
install_copy <- function(makevars = NULL) {
  copy <- file.path(tempfile(), "mqsi")
  library <- tempfile()
  dir.create(copy, recursive = TRUE)
  dir.create(library)
  parts <- c("DESCRIPTION", "LICENSE", "NAMESPACE", "R", "inst", "src")
  file.copy(parts, copy, recursive = TRUE)
  unlink(
    list.files(copy, "[.](o|so|dll)$", full.names = TRUE, recursive = TRUE)
  )
  if (!is.null(makevars)) {
    Sys.setenv(R_MAKEVARS_USER = tempfile())
    writeLines(makevars, Sys.getenv("R_MAKEVARS_USER"))
  }
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = "-j2 -s")
  log <- tempfile()
  arguments <- c("CMD INSTALL --no-test-load -l", shQuote(c(library, copy)))
  if (r_command(arguments, stdout = log, stderr = log) != 0L) {
    writeLines(readLines(log))
    stop("mqsi did not install.", call. = FALSE)
  }
  .libPaths(c(library, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  invisible(copy)
}

#' @param script String: a file in tools/.
#' @param ... Further arguments of `system2()`.
run_script <- function(script, arguments = character(), ...) {
  arguments <- c(file.path("tools", script), shQuote(arguments))
  system2(r_program("Rscript"), arguments, ...)
}

test_packages <- c("testthat", "jsonlite", "gmp", "bit64")
