# Calls of the client package, and what R says to the same questions.

source("../../../tests/testthat/helper-data.R", local = TRUE)

client <- function(name, ...) {
  library <- getOption("mqsi.client", "mqsiclient")
  .Call(paste0("client_", name), ..., PACKAGE = library)
}

# The numbers are written out here, and not read from the header, so that a
# change to a released one fails.
statuses <- c(
  ok = 0L, not_loaded = 1L, null_argument = 2L, no_memory = 3L, not_a_fit = 4L,
  no_such_curve = 5L, bad_option = 6L, bad_length = 7L, not_finite = 8L,
  not_increasing = 9L, no_log = 10L, not_periodic = 11L, no_rate = 12L,
  overflow = 13L, bad_deriv = 14L, outside = 15L, no_integral = 16L,
  not_monotone = 17L, interrupted = 18L, not_a_surface = 19L
)
estimates <- c(facet = 0L, smooth = 1L, adaptive = 2L, steady = 3L)
rules <- c(
  linear = 0L, constant = 1L, quadratic = 2L, na = 3L, error = 4L,
  exponential = 5L, periodic = 6L, value = 7L
)
solutions <- c(only = 0L, first = 1L, last = 2L)

expect_status <- function(status, name) {
  testthat::expect_identical(unique(status), statuses[[name]])
}

take <- function(f, index = 0L) client("take", f, index)

fit_in_c <- function(x, y, estimate = "facet", convex = FALSE, ties = "none",
                     log = "", extrapolate = "linear", rate_points = 2L,
                     dy = NULL, d2y = NULL) {
  sides <- rep_len(as.list(extrapolate), 2L)
  rule <- vapply(sides, function(s) if (is.numeric(s)) "value" else s, "")
  beyond <- vapply(sides, function(s) if (is.numeric(s)) s else 0, 0)
  choices <- c(
    estimates[estimate], convex, ties == "ordered", grepl("x", log),
    grepl("y", log), rules[rule], rep_len(rate_points, 2L)
  )
  client(
    "fit", as.double(x), as.double(y), as.integer(choices), beyond, dy, d2y
  )
}

ask <- function(handle, what, at, choice = 0L, upper = at) {
  what <- match(what, c("value", "near", "derivative", "integral", "inverse"))
  client("ask", handle, what - 1L, as.double(at), as.double(upper), choice)
}

# R's answers, and which of them it refuses. `in_r` takes their positions.
answers_of_r <- function(in_r, count) {
  attempt <- function(k) {
    tryCatch(
      as.double(suppressWarnings(in_r(k))),
      mqsi_error = function(e) NULL
    )
  }
  all <- attempt(seq_len(count))
  if (!is.null(all)) return(list(values = all, refused = logical(count)))
  each <- lapply(seq_len(count), attempt)
  refused <- lengths(each) == 0L
  list(values = unlist(replace(each, refused, NA_real_)), refused = refused)
}

agrees <- function(in_c, in_r) {
  r <- answers_of_r(in_r, length(in_c$each))
  identical(in_c$each, r$values, num.eq = FALSE) &&
    identical(in_c$all, r$values, num.eq = FALSE) &&
    identical(in_c$statuses != 0L, r$refused) &&
    in_c$status == c(in_c$statuses[r$refused], 0L)[1L]
}

# Every kind of query, at the knots, among and beyond them, and at odd numbers.
expect_as_in_r <- function(handle, f, count = 40L) {
  fit <- saved(f)
  around <- function(knots) {
    ends <- range(knots[is.finite(knots)])
    ends <- ends + c(-0.2, 0.2) * max(diff(ends), 1)
    odd <- c(NA, NaN, -Inf, Inf, 0, -0, -1, 1e308)
    some <- knots[unique(round(seq(1, length(knots), length.out = count / 4)))]
    c(some, sort(runif(count, ends[1L], ends[2L])), odd)
  }
  x <- around(fit$x)
  y <- around(fit$y)
  upper <- c(sample(x), Inf)
  lower <- c(x, -Inf)
  # A question that R refuses outright needs only one point.
  turns <- inherits(try(spline_inverse(f, NA), silent = TRUE), "try-error")
  right <- c(
    value = agrees(ask(handle, "value", x), function(k) f(x[k])),
    near = agrees(ask(handle, "near", x, -1L), function(k) f(x[k])),
    vapply(c(first = 1L, second = 2L, third = 3L, ninth = 9L), function(deriv) {
      at <- if (deriv < 9L) x else x[1L]
      agrees(ask(handle, "derivative", at, deriv), function(k) f(at[k], deriv))
    }, NA),
    integral = agrees(
      ask(handle, "integral", lower, upper = upper),
      function(k) spline_integral(f, lower[k], upper[k])
    ),
    inverse = vapply(names(solutions), function(which) {
      at <- if (turns && which == "only") y[1L] else y
      agrees(
        ask(handle, "inverse", at, solutions[[which]]),
        function(k) spline_inverse(f, at[k], which)
      )
    }, NA)
  )
  testthat::expect_identical(
    names(which(!right)), character(),
    info = toString(c(fit$fitter, fit$method, fit$extrapolate))
  )
}
