#' Summarise a smoothed curve
#'
#' For each curve of a fit from [smoothfun()], this tells how flexible the curve
#' is, how far the data lie from it, and whether they contradict its shape or
#' the assumptions about the noise. It also gives the effects of any covariates.
#'
#' The effective degrees of freedom are those of the curve before its shape is
#' imposed. They include the uncertainty in the amount of smoothing, so straight
#' data have a little over 2.
#'
#' The check of the shape takes the distance, in standard errors, between the
#' curves with and without the shape and the bounds. Its square is referred to
#' an F distribution with those degrees of freedom, which errs towards accepting
#' the shape. The data are said to contradict it at a p-value below 0.001.
#'
#' For the gaussian family and 10 or more points, there are three checks of the
#' residuals. Unequal spread is found from the ranks of their sizes, outliers
#' from the largest of them, and correlation from the ranks of neighbours along
#' `x` or in the order of the rows. A check is reported if its p-value is below
#' 0.01 divided by the number of curves, with the option that would help.
#'
#' @param object A fit from [smoothfun()].
#' @param ... Not used.
#' @return A list with these elements, among others.
#' * `curves`: a data frame with one row per curve. It has the curve's groups,
#'   its `shape`, the number of points `n`, the effective degrees of freedom
#'   `df`, the residual standard deviation [`sigma`][smooth_model], and the
#'   p-value `p_shape`. With subjects, `subject_sd` is the standard deviation of
#'   their intercepts.
#' * `coefficients`: the effects of the covariates, in a matrix as from
#'   [summary.lm()]; for groups, a named list of such matrices.
#' * `checks`: a matrix of the p-values of the checks of the residuals, with one
#'   row per set of data. A check that does not apply is `NA`.
#' @seealso [smooth_model]
#' @examples
#' summary(smoothfun(density ~ conc | Run, data = DNase))
#' summary(smoothfun(conc ~ Time, data = Theoph, shape = "increasing"))
#' summary(smoothfun(mpg ~ hp, data = mtcars, covariates = ~ wt + factor(am)))
#' @export
summary.smoothfun <- function(object, ...) {
  check_dots(..., .routine = c("digits", "maxsum"))
  fit <- open_spline(object)$fit
  smooths <- fit$model$smooths
  number <- function(name) {
    unname(per_smooth(object, function(smooth, ...) c(smooth[[name]], NA)[1L]))
  }
  df <- number("df")
  curves <- list2DF(c(curve_keys(fit), list(
    shape = vapply(smooths, describe_shape, ""),
    n = from_smooths(smooths, "count"), df = df,
    sigma = unname(stats::sigma(object)),
    p_shape = stats::pf(
      number("misfit") / df, df, number("residual_df"),
      lower.tail = FALSE
    )
  )))
  names(curves) <- rev(make.unique(rev(names(curves))))
  subject_sd <- number("subject_sd")
  if (!all(is.na(subject_sd))) curves$subject_sd <- subject_sd
  sets <- one_curve_per_set(object)
  own <- open_spline(sets)$fit
  tables <- lapply(own$model$smooths, coefficient_table)
  tables <- if (any(lengths(tables) > 0L)) as_curve_results(tables, own)
  checks <- vapply(seq_len(length(sets)), check_residuals, no_checks, f = sets)
  structure(
    list(
      method = describe_method(fit), extent = describe_extent(fit),
      model = describe_model(fit), choices = describe_smooth_choices(fit),
      family = fit$method[["family"]], curves = curves,
      coefficients = tables, checks = `rownames<-`(t(checks), curve_names(own))
    ),
    class = "summary.smoothfun"
  )
}

#' @param smooth List: a record.
#' @noRd
describe_shape <- function(smooth) {
  if (length(smooth$coef) == 0L) return(NA_character_)
  bend <- c("concave", "none", "convex")[2 + smooth$bend]
  words <- setdiff(c(smooth$order, bend), "none")
  if (length(words) == 0L) "none" else paste(words, collapse = " and ")
}

#' @export
print.summary.smoothfun <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(c(x$method, x$model, x$extent, x$choices))
  print_smooth_curves(x$curves, x$family)
  tables <- x$coefficients
  if (is.matrix(tables)) tables <- list(tables)
  for (k in which(lengths(tables) > 0L)) {
    group <- if (!is.null(names(tables))) paste(" in", names(tables)[k])
    cat("Coefficients", group, ":\n", sep = "")
    stats::printCoefmat(tables[[k]], digits = 3L, signif.stars = FALSE)
  }
  # The small p-values keep false alarms rare, even among many curves.
  say_if_small(
    "The data contradict the shape or the bounds%s.", x$curves$p_shape, 0.001
  )
  for (check in colnames(x$checks)) {
    p <- x$checks[, check]
    has_subjects <- !is.null(x$curves$subject_sd)
    if (check == "correlation" && has_subjects) check <- "within_subjects"
    say_if_small(residual_advice[[check]], p, 0.01 / length(p))
  }
  invisible(x)
}

#' @param curves Data frame from `summary.smoothfun()`.
#' @param family String.
#' @noRd
print_smooth_curves <- function(curves, family) {
  rounded <- intersect(c("df", "sigma", "subject_sd"), names(curves))
  curves[rounded] <- lapply(curves[rounded], signif, 3L)
  if (nrow(curves) > 1L) {
    return(print_table(
      "Effective degrees of freedom and residual standard deviations:",
      curves[names(curves) != "p_shape"]
    ))
  }
  writeLines(c(
    paste("Points:", format(curves$n, big.mark = ",", scientific = 12L)),
    paste("Effective degrees of freedom:", format(curves$df)),
    paste0(
      "Residual standard deviation",
      if (family != "gaussian") ", over that of the family", ": ",
      format(curves$sigma)
    ),
    if (!is.null(curves$subject_sd)) {
      paste("Standard deviation between subjects:", format(curves$subject_sd))
    }
  ))
}

#' @param sentence String with a `%s` for where the check failed.
#' @param p Double vector: one p-value per curve.
#' @param least Number: the p-value below which to speak.
#' @noRd
say_if_small <- function(sentence, p, least) {
  wrong <- which(p < least)
  if (length(wrong) == 0L) return(invisible())
  where <- if (length(p) == 1L) {
    paste0(" (p-value ", format.pval(p, 1L), ")")
  } else {
    paste(" in rows", toString(wrong, width = 40L), "of the table")
  }
  writeLines(strwrap(sprintf(sentence, where)))
}
