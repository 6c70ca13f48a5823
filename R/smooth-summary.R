#' Summarise a smooth
#'
#' Gives, for each curve of a fit from [smoothfun()], how flexible it is, how
#' far the data lie from it, and whether they contradict its shape.
#'
#' The effective degrees of freedom are those of the curve before its shape is
#' imposed. They include the doubt about the amount of smoothing, so straight
#' data have a little over 2.
#'
#' The check of the shape takes the distance, in standard errors, between the
#' curves with and without the shape and the bounds. Its square is referred to
#' an F distribution with those degrees of freedom, which errs towards accepting
#' the shape. The data are said to contradict it at a p-value below 0.001.
#'
#' @param object A fit from [smoothfun()].
#' @param ... Not used.
#' @return `summary()` gives a list whose data frame `curves` has a row a curve:
#'   its groups, its `shape`, the number of points `n`, the effective degrees of
#'   freedom `df`, the residual standard deviation `sigma`, and the check's
#'   `p_shape`. `sigma()` gives that one column. As for [lm()], it is that of a
#'   point of weight 1; for counts it is the root of the dispersion, and near 1
#'   if they vary as their family says.
#' @seealso [residuals()][predict.mqsi_spline]
#' @examples
#' summary(smoothfun(density ~ conc | Run, data = DNase))
#' summary(smoothfun(conc ~ Time, data = Theoph, shape = "increasing"))
#' @export
summary.smoothfun <- function(object, ...) {
  fit <- open_spline(object)$fit
  smooths <- fit$model$smooths
  number <- function(name) {
    ifelse(diff(fit$start) > 0L, from_smooths(smooths, name), NA)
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
  structure(
    list(
      method = describe_method(fit), extent = describe_extent(fit),
      model = describe_model(fit), choices = describe_smooth_choices(fit),
      family = fit$method[["family"]], curves = curves
    ),
    class = "summary.smoothfun"
  )
}

#' @param smooth List: an element of the model's `smooths`.
#' @noRd
describe_shape <- function(smooth) {
  if (length(smooth$coef) == 0L) return(NA_character_)
  bend <- c("concave", "none", "convex")[2 + smooth$bend]
  words <- setdiff(c(smooth$order, bend), "none")
  if (length(words) == 0L) "none" else paste(words, collapse = " and ")
}

#' @rdname summary.smoothfun
#' @importFrom stats sigma
#' @export
sigma.smoothfun <- function(object, ...) {
  fit <- open_spline(object)$fit
  root <- function(smooth) {
    if (length(smooth$coef) == 0L) return(NA_real_)
    smooth$sigma * sqrt(smooth$mean_weight)
  }
  stats::setNames(vapply(fit$model$smooths, root, 0), curve_names(fit))
}

#' @export
print.summary.smoothfun <- function(x, ...) {
  writeLines(c(x$method, x$model, x$extent, x$choices))
  curves <- x$curves
  shown <- function(numbers) format(signif(numbers, 3L))
  if (nrow(curves) > 1L) {
    table <- curves[names(curves) != "p_shape"]
    table[c("df", "sigma")] <- lapply(table[c("df", "sigma")], signif, 3L)
    print_table(
      "Effective degrees of freedom and residual standard deviations:", table
    )
  } else {
    writeLines(c(
      paste("Points:", format(curves$n, big.mark = ",", scientific = 12L)),
      paste("Effective degrees of freedom:", shown(curves$df)),
      paste0(
        "Residual standard deviation",
        if (x$family != "gaussian") ", over that of the family", ": ",
        shown(curves$sigma)
      )
    ))
  }
  plainly <- 0.001 # so that many curves seldom raise a false alarm
  wrong <- which(curves$p_shape < plainly)
  if (length(wrong) > 0L) {
    where <- if (nrow(curves) == 1L) {
      paste0("(p-value ", format.pval(curves$p_shape, 1L), ")")
    } else {
      paste("in rows", toString(wrong, width = 40L), "of the table")
    }
    cat("The data contradict the shape or the bounds ", where, ".\n", sep = "")
  }
  invisible(x)
}
