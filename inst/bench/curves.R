# How well each method predicts real data, how many inflections it adds, and how
# sensitive it is to a small change in the data.

#' @param estimate String: as in `mqsifun()`.
#' @param convex Flag: as in `mqsifun()`.
quintic_method <- function(estimate, convex = FALSE) {
  function(x, y) mqsifun(x, y, estimate, convex = convex)
}

#' Schumaker's spline as a function of `x` and `deriv`
#'
#' @param x,y Numeric vectors.
schumaker_method <- function(x, y) {
  derivatives <- schumaker::Schumaker(x, y)
  function(x, deriv = 0L) c(derivatives[[deriv + 1L]](x))
}

# The "hyman" spline is left out, because it accepts only monotone data.
curve_methods <- function() {
  methods <- list(
    facet = quintic_method("facet"), smooth = quintic_method("smooth"),
    adaptive = quintic_method("adaptive"), steady = quintic_method("steady"),
    "facet, convex" = quintic_method("facet", TRUE),
    "adaptive, convex" = quintic_method("adaptive", TRUE),
    "steady, convex" = quintic_method("steady", TRUE),
    PCHIP = function(x, y) cubicfun(x, y, "pchip"),
    monoH.FC = function(x, y) stats::splinefun(x, y, "monoH.FC"),
    "splinefun()" = stats::splinefun
  )
  if (requireNamespace("schumaker", quietly = TRUE)) {
    methods$schumaker <- schumaker_method
  }
  methods
}

#' The root mean square error in predicting points that were left out
#'
#' The odd interior points are left out together, and then the even ones.
#'
#' @param table List of `x` and `y`.
#' @param method Function of `x` and `y` that returns a fit.
left_out_error <- function(table, method) {
  inner <- seq_along(table$x)[-c(1L, length(table$x))]
  errors <- lapply(split(inner, inner %% 2L), function(out) {
    method(table$x[-out], table$y[-out])(table$x[out]) - table$y[out]
  })
  sqrt(mean(unlist(errors)^2))
}

#' @param values Numeric vector.
#' @param negligible Number: values below this fraction of the largest are
#'   ignored.
count_sign_changes <- function(values, negligible) {
  values <- values[is.finite(values)]
  length(rle(values[abs(values) > negligible * max(abs(values))] > 0)$values) -
    1L
}

#' The number of inflections in a fit, and in its data
#'
#' @inheritParams left_out_error
count_inflections <- function(table, method) {
  gaps <- diff(table$x)
  at <- outer((1:40 - 0.5) / 40, gaps) +
    rep(table$x[-length(table$x)], each = 40L)
  c(
    fit = count_sign_changes(method(table$x, table$y)(c(at), 2L), 1e-7),
    data = count_sign_changes(diff(diff(table$y) / gaps), 1e-9)
  )
}

#' Errors relative to PCHIP, with one row per table and one column per method
#'
#' @param tables,methods Named lists.
error_ratios <- function(tables, methods) {
  errors <- vapply(methods, function(method) {
    vapply(tables, left_out_error, 0, method)
  }, numeric(length(tables)))
  errors / errors[, "PCHIP"]
}

#' The scores of each method, with one row per method
#'
#' A table on which a method returns `NaN` is left out of its errors, and
#' counted as undefined.
#'
#' @inheritParams error_ratios
#' @param ratios Matrix from `error_ratios()`.
curve_scores <- function(tables, methods = curve_methods(),
                         ratios = error_ratios(tables, methods)) {
  inflections <- vapply(methods, function(method) {
    counts <- rowSums(vapply(tables, count_inflections, numeric(2L), method))
    counts[["fit"]] / counts[["data"]]
  }, 0)
  cbind(
    Error = exp(colMeans(log(ratios), na.rm = TRUE)),
    Best = apply(ratios, 2L, min, na.rm = TRUE),
    Worst = apply(ratios, 2L, max, na.rm = TRUE),
    Inflections = inflections, Undefined = colSums(is.na(ratios))
  )
}

#' The largest change in a curve, per unit change in one data value
#'
#' @inheritParams left_out_error
sensitivity <- function(table, method) {
  at <- stats::approx(table$x, n = 8L * length(table$x) - 7L)$y
  before <- method(table$x, table$y)(at)
  steps <- c(1e-7, -1e-5, 1e-3) * diff(range(table$y))
  changes <- lapply(steps, function(step) {
    vapply(seq_along(table$y), function(i) {
      perturbed <- replace(table$y, i, table$y[i] + step)
      max(abs(method(table$x, perturbed)(at) - before)) / abs(step)
    }, 0)
  })
  max(unlist(changes))
}

bench_steadiness <- function() {
  on_bins <- function(x, y) {
    averagefun(c(x, 2 * max(x) - rev(x)[2L]), y, nonnegative = FALSE)
  }
  methods <- c(curve_methods(), "averagefun()" = on_bins)
  methods$schumaker <- NULL
  tables <- further_tables()
  scores <- t(vapply(methods, function(method) {
    changes <- vapply(tables, sensitivity, 0, method)
    c(
      Median = median(changes), Worst = max(changes),
      "Above 100" = sum(changes > 100)
    )
  }, numeric(3L)))
  title <- paste(length(tables), "further data sets: sensitivity to one value")
  print_scores(title, scores, c("%.1f", "%.1f", "%.0f"))
}

bench_curves <- function() {
  sets <- list(design = design_tables(), further = further_tables())
  for (set in names(sets)) {
    title <- paste(
      length(sets[[set]]), set, "data sets: error relative to PCHIP,",
      "and inflections relative to the data"
    )
    formats <- c(rep("%.2f", 4L), "%.0f")
    print_scores(title, curve_scores(sets[[set]]), formats)
  }
}
