# Speed beside other packages, where they are installed.

#' @param data List of `x` and `y`.
#' @param at Numeric vector of queries.
r_peer_rows <- function(data, at) {
  f <- mqsifun(data)
  few <- at[1:1e4]
  rows <- list()
  if (requireNamespace("schumaker", quietly = TRUE)) {
    peer <- schumaker::Schumaker(data$x, data$y)$Spline
    rows <- list(
      versus(
        "Fit 1e3 points", "schumaker",
        mqsifun(data)(5), schumaker::Schumaker(data$x, data$y)$Spline(5)
      ),
      versus("1e6 random queries on them", "schumaker", f(at), peer(at))
    )
  }
  if (requireNamespace("pracma", quietly = TRUE)) {
    rows <- c(rows, list(versus(
      "Fit 1e3 points and query 1e4", "pracma::pchip",
      mqsifun(data)(few), pracma::pchip(data$x, data$y, few)
    )))
  }
  rows
}

#' @return The path of a Python that has SciPy, or `NULL`.
find_scipy <- function() {
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep)[[1L]]
  has_scipy <- function(python) {
    file.exists(python) &&
      system2(python, c("-c", shQuote("import scipy")), stderr = FALSE) == 0L
  }
  Find(has_scipy, file.path(folders, "python3"))
}

#' Seconds per fit in a loop, including the garbage collections that it causes
#'
#' Their cost depends on what else the session holds, so this is meant to run in
#' a new session.
#'
#' @param data List of `x` and `y`.
#' @param megabytes Number: how much other data the session holds.
#' @param options List of the options to set.
looped_fit_seconds <- function(data, megabytes, options) {
  base::options(options)
  other <- numeric(megabytes * 1e6 / 8)
  loop <- function(times) for (i in seq_len(times)) mqsifun(data$x, data$y)(5)
  loop(5L)
  seconds <- replicate(3L, system.time(loop(10L), FALSE)[["elapsed"]])
  rm(other)
  stats::median(seconds) / 10
}

#' @param data List of `x` and `y`.
#' @param seconds Number: the time of SciPy's fit.
large_fit_rows <- function(data, seconds) {
  Map(function(setting, megabytes) {
    times <- vapply(configurations, function(options) {
      in_new_session(looped_fit_seconds, data, megabytes, options)
    }, 0)
    work <- paste("Fit", label(as.double(length(data$x))), "points,", setting)
    ratio_row(work, "SciPy PCHIP", seconds, times)
  }, c("in a fresh session", "beside 100 MB of other data"), c(0, 100))
}

#' SciPy times itself on the same numbers, so starting Python does not count
#'
#' @param python String: the path of Python.
#' @param script String: the path of scipy_pchip.py.
#' @param n Number of points.
scipy_rows <- function(python, script, n) {
  data <- rough_data(n)
  at <- random_queries(data)
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(c(data$x, data$y, at), file)
  arguments <- c(shQuote(c(script, file)), format(n, scientific = FALSE))
  seconds <- as.double(system2(python, arguments, stdout = TRUE))
  f <- mqsifun(data)
  fits <- if (n >= 1e6) {
    large_fit_rows(data, seconds[1L])
  } else {
    work <- paste("Fit", label(n), "points")
    list(versus(
      work, "SciPy PCHIP", mqsifun(data$x, data$y)(5), seconds = seconds[1L]
    ))
  }
  c(fits, list(versus(
    "1e6 random queries on them", "SciPy PCHIP", f(at), seconds = seconds[2L]
  )))
}

#' @param folder String: where the benchmark's files are.
bench_peers <- function(folder) {
  data <- rough_data(1e3)
  rows <- r_peer_rows(data, random_queries(data))
  python <- find_scipy()
  script <- file.path(folder, "scipy_pchip.py")
  for (n in if (!is.null(python)) c(1e3, 1e6)) {
    rows <- c(rows, scipy_rows(python, script, n))
  }
  if (length(rows) > 0L) {
    print_markdown(
      "mqsifun() on rough data: times faster than other packages", rows
    )
  }
}
