# The tests make over ten thousand checks. These two leave out the reports and
# backtraces that testthat prepares even for one that passes.
expect_identical <- function(object, expected, ...) {
  if (identical(object, expected)) return(testthat::succeed())
  testthat::expect_identical(object, expected, ...)
}

expect_refusal <- function(code, pattern) {
  outcome <- tryCatch(list(code), mqsi_error = identity)
  said <- if (inherits(outcome, "mqsi_error")) conditionMessage(outcome)
  testthat::expect(
    isTRUE(grepl(pattern, said)),
    paste0("No mqsi_error matched \"", pattern, "\". ", said)
  )
  invisible(outcome)
}

expect_caution <- function(code, pattern) {
  testthat::expect_warning(code, pattern, class = "mqsi_warning")
}

# Every error is within `tolerance` times `scale`.
expect_near <- function(actual, expected, tolerance, scale = max(abs(expected)),
                        label = NULL) {
  stopifnot(length(actual) > 0L, length(expected) %in% c(1L, length(actual)))
  excess <- abs(actual - expected) - tolerance * scale
  testthat::expect_lte(max(excess), 0, label = paste(label, "excess error"))
}

expect_relative <- function(actual, expected, tolerance, label = NULL) {
  expect_near(actual, expected, tolerance, abs(expected), label)
}

reference_cases <- function(name) {
  testthat::skip_if_not_installed("jsonlite")
  jsonlite::read_json(
    testthat::test_path("fixtures", paste0(name, ".json")),
    simplifyVector = TRUE, simplifyDataFrame = FALSE
  )
}

expect_references <- function(name) {
  for (case in reference_cases(name)) {
    args <- lapply(case$args, function(a) if (identical(a, "Inf")) Inf else a)
    f <- do.call(case$fitter, c(list(case$x, case$y), args))
    expect_near(
      f(case$at, case$deriv), case$value, case$tolerance, label = case$name
    )
  }
}

# Promises 2 and 3.
expect_shape_kept <- function(f, data, rational, label) {
  wide <- which(diff(data$x) > 0)
  at <- probes(unique(data$x))
  per_probe <- function(v) rep(v, each = nrow(at))
  y0 <- per_probe(data$y[wide])
  y1 <- per_probe(data$y[wide + 1L])
  # A jump or corner belongs to the piece after it.
  breaks <- c(data$x[duplicated(data$x)], data$corners)
  is_next <- at == per_probe(data$x[wide + 1L]) & at %in% breaks
  value <- matrix(ifelse(is_next, y1, f(at)), nrow(at))
  in_range <- all(value >= pmin(y0, y1) & value <= pmax(y0, y1))
  onward <- value * sign(y1 - y0)
  allowed <- if (rational) 4 * ulp(pmax(abs(y0), abs(y1))) else 0
  in_order <- all(apply(onward, 2L, cummax) - onward <= allowed)
  has_sign <- all(f(at, 1L) * sign(y1 - y0) >= 0 | is_next)
  testthat::expect_identical(
    c(in_range, in_order, has_sign), rep(TRUE, 3L), label = label
  )
}
