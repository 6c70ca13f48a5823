#' The formula and the number of observations of a fit
#'
#' `formula()` and `nobs()` work on any fitted curve. Other generic functions
#' for models, such as `vcov()` and `AIC()`, give an error, except for those
#' that [smoothfun()] supports.
#'
#' @param x,object A [fit][mqsi_spline].
#' @param ... Not used.
#' @return `formula()` returns the formula, including any groups. If the fit was
#'   not made with one, it is built from the column names, or is `y ~ x`. Its
#'   environment is that of the caller, because a fit does not save one.
#'
#'   `nobs()` returns the number of rows that have both `x` and `y`, or the
#'   number of finite bins, summed over all the curves.
#' @examples
#' f <- mqsifun(Ozone ~ Day | Month, data = airquality)
#' formula(f)
#' nobs(f)
#' @importFrom stats formula nobs
#' @export
formula.mqsi_spline <- function(x, ...) {
  check_dots(..., .routine = "env")
  model <- open_spline(x)$fit$model
  formula <- model[["formula"]]
  if (is.null(formula)) {
    # Fits saved before format 4 have only the text of the response.
    label <- c(model$labels, "x", "y")[2L]
    y <- tryCatch(str2lang(label), error = function(e) as.name(label))
    formula <- call("~", y, predictor_of(model))
  }
  if (!is.null(model$groups)) {
    groups <- Reduce(function(a, b) call("+", a, b), model$groups)
    formula[[3L]] <- call("|", formula[[3L]], groups)
  }
  stats::as.formula(formula, parent.frame())
}

#' @rdname formula.mqsi_spline
#' @export
nobs.mqsi_spline <- function(object, ...) {
  check_dots(..., .routine = "use.fallback")
  rows <- own_rows(open_spline(object)$fit)
  sum(!is.na(rows$x) & !is.na(c(rows$y, if (is.null(rows$y)) 0)))
}

# The default methods would return NULL, or fail with a message about closures.
model_generics <- c(
  "AIC", "anova", "BIC", "case.names", "confint", "deviance", "df.residual",
  "family", "getCall", "hatvalues", "logLik", "model.frame", "model.matrix",
  "na.action", "rstandard", "sigma", "simulate", "terms", "update",
  "variable.names", "vcov", "weights"
)

#' @param ... The arguments of the generic.
#' @evalNamespace sprintf(
#'   "S3method(stats::%s, %s, refuse_generic)",
#'   c(
#'     rep(model_generics, 2L), "coef", "fitted", "formula", "nobs", "residuals"
#'   ),
#'   rep(c("mqsi_spline", "mqsidist"), length(model_generics) + c(0L, 5L))
#' )
#' @noRd
refuse_generic <- function(...) {
  generic <- get(".Generic")
  stop(errorCondition(
    paste0(
      generic, "() does not apply to an object of class ", class(..1)[1L],
      ". summary() describes it."
    ),
    class = "mqsi_error", call = call(generic)
  ))
}
