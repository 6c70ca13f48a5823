# Speed beside R's own splines. A fit is timed together with its first value.

#' @param n Number of points.
#' @param kind String: "smooth" or "rough".
#' @param peer String: a method of splinefun().
fit_row <- function(n, kind, peer) {
  data <- if (kind == "smooth") smooth_data(n) else rough_data(n)
  x <- data$x
  y <- data$y
  versus(
    paste("Fit", label(n), kind, "points"), peer,
    mqsifun(x, y)(5), splinefun(x, y, method = peer)(5)
  )
}

option_rows <- function() {
  data <- rough_data(2e5)
  row <- function(name, ...) {
    versus(
      paste("Fit 2e5 rough points,", name), "hyman",
      mqsifun(data, ...)(5), hyman(data)(5)
    )
  }
  list(
    fit_row(2e5, "rough", "hyman"),
    row("smooth", estimate = "smooth"), row("adaptive", estimate = "adaptive"),
    row("steady", estimate = "steady"), row("convex", convex = TRUE)
  )
}

messy_rows <- function() {
  data <- rough_data(2e5)
  row <- function(kind, x, y) {
    versus(
      paste("Fit 2e5", kind, "points"), "hyman", mqsifun(x, y, ties = mean)(5),
      splinefun(x, y, method = "hyman", ties = mean)(5)
    )
  }
  shuffled <- sample.int(2e5)
  gappy <- replace(data$y, sample.int(2e5, 2e4), NA)
  list(
    row("shuffled", data$x[shuffled], data$y[shuffled]),
    row("tied", rep(data$x[c(TRUE, FALSE)], each = 2L), data$y),
    row("gappy", data$x, gappy)
  )
}

gap_rows <- function() {
  if (!requireNamespace("zoo", quietly = TRUE)) return(list())
  series <- replace(cumsum(rnorm(1e6)), 1L + sample.int(1e6 - 2L, 1e5), NA)
  list(versus(
    "na_mqsi() on a walk of 1e6, a tenth missing", "zoo::na.approx",
    na_mqsi(series), zoo::na.approx(series)
  ))
}

many_curves_row <- function() {
  x <- rough_data(23)$x
  y <- replicate(2000L, rough_data(23)$y)
  versus(
    "Fit 2,000 rough curves of 23 points", "apply() over hyman",
    mqsifun(x, y)(5),
    apply(y, 2L, function(column) splinefun(x, column, method = "hyman")(5))
  )
}

#' @param work String.
#' @param data List of `x` and `y`.
#' @param at Numeric vector of queries.
#' @param deriv Whole number.
query_row <- function(work, data, at, deriv = 0L) {
  f <- mqsifun(data)
  peer <- hyman(data)
  versus(work, "hyman", f(at, deriv), peer(at, deriv))
}

query_rows <- function() {
  rows <- lapply(c(1e2, 1e4, 1e6), function(n) {
    data <- smooth_data(n)
    at <- random_queries(data)
    work <- paste("1e6", c("random", "sorted"), "queries on", label(n), "knots")
    list(query_row(work[1L], data, at), query_row(work[2L], data, sort(at)))
  })
  x <- cumsum(sort(10^runif(1e4, -6, 3)))
  clustered <- list(x = x, y = sqrt(x))
  piece <- sample.int(1e4 - 1, 1e6, replace = TRUE)
  among <- x[piece] + runif(1e6) * diff(x)[piece]
  data <- smooth_data(1e4)
  at <- random_queries(data)
  f <- mqsifun(data)
  peer <- hyman(data)
  c(lapply(rows, `[[`, 1L), lapply(rows, `[[`, 2L), list(
    query_row("1e6 random queries, gaps of nine decades", clustered, among),
    query_row("1e6 random first derivatives on 1e4 knots", data, at, 1L),
    query_row("1e6 sorted first derivatives on 1e4 knots", data, sort(at), 1L),
    versus("1e6 random queries on 1e4 knots", "x + 1", f(at), at + 1)
  ))
}

#' A hundredth of the queries are outside the data, or missing
stray_rows <- function() {
  data <- smooth_data(1e4)
  f <- mqsifun(data)
  at <- random_queries(data)
  Map(function(kind, stray) {
    mixed <- replace(at, sample.int(1e6, 1e4), stray)
    ratios <- vapply(configurations, function(options) {
      calls <- alist(mixed = f(mixed), clean = f(at))
      both <- list(mixed = options, clean = options)
      seconds <- time_calls(calls, environment(), both)
      format_ratio(seconds[["clean"]] / seconds[["mixed"]])
    }, "")
    work <- paste("1e6 random queries on 1e4 knots, 1%", kind)
    c(Work = work, Peer = "the same with none", "Peer's time" = "", ratios)
  }, c("outside", "NA"), list(c(-1, 11), NA))
}

#' Two threads against one, while another process keeps a core busy
bench_busy <- function() {
  if (.Platform$OS.type != "unix") return(invisible())
  rival <- parallel::mcparallel(repeat NULL)
  on.exit(tools::pskill(rival$pid))
  threads <- list(one = list(mqsi.threads = 1), two = list(mqsi.threads = 2))
  rows <- lapply(c(5e4, 1e6), function(n) {
    data <- rough_data(n)
    f <- mqsifun(rough_data(1e4))
    at <- runif(n, 1, 9)
    ratio <- function(call) {
      calls <- list(one = call, two = call)
      seconds <- time_calls(calls, parent.frame(), threads, batch = 0.2)
      format_ratio(seconds[["one"]] / seconds[["two"]])
    }
    c(
      Points = label(n), "Random queries" = ratio(quote(f(at))),
      "Fit of rough data" = ratio(quote(mqsifun(data)(5)))
    )
  })
  print_markdown("Two threads over one, beside a busy process", rows)
}

call_rows <- function() {
  data <- smooth_data(100)
  f <- mqsifun(data)
  peer <- hyman(data)
  levels <- runif(1000L, min(data$y), max(data$y))
  invert <- function(y) uniroot(function(x) peer(x) - y, range(data$x))$root
  list(
    versus("One scalar call", "hyman", f(5), peer(5)),
    versus(
      "Invert 1,000 values", "uniroot() on hyman",
      spline_inverse(f, levels), vapply(levels, invert, 0)
    )
  )
}

distribution_rows <- function() {
  p <- hub_levels
  dist <- mqsidist(qgamma(p, 3), p)
  forecasts <- vapply(runif(2000L, 2, 20), function(shape) {
    signif(100 * qgamma(p, shape), 4L)
  }, p)
  sample <- rgamma(1e6, 3)
  small <- sample[1:200]
  list(
    versus(
      "2,000 distributions of 23 quantiles", "apply() over hyman",
      pmqsi(500, mqsidist(forecasts, p)),
      apply(forecasts, 2L, function(x) splinefun(x, p, method = "hyman")(500))
    ),
    versus(
      "Distribution from 200 values", "density(bw = \"SJ\")",
      mqsidist(small), density(small, bw = "SJ")
    ),
    versus(
      "Distribution from 1e6 values", "density(bw = \"SJ\")",
      mqsidist(sample), density(sample, bw = "SJ")
    ),
    versus(
      "dmqsi() at 1e6 points", "dgamma()",
      dmqsi(sample, dist), dgamma(sample, 3)
    ),
    versus("rmqsi(1e6)", "rnorm(1e6)", rmqsi(1e6, dist), rnorm(1e6))
  )
}

bench_speed <- function() {
  fits <- Map(
    fit_row, c(20, 20, 1e3, 1e3, 1e6, 1e6, 1e6),
    c("smooth", "smooth", "smooth", "rough", "smooth", "smooth", "rough"),
    c("hyman", "monoH.FC", "monoH.FC", "monoH.FC", "hyman", "monoH.FC", "hyman")
  )
  print_markdown("Times faster than the peer", c(
    fits, option_rows(), messy_rows(), gap_rows(), list(many_curves_row()),
    query_rows(), stray_rows(), call_rows(), distribution_rows()
  ))
}
