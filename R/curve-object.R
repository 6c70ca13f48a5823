# The fit object. docs/format.md describes what it holds.

#' @param fit List: the saved form.
#' @noRd
new_spline <- function(fit) {
  fit <- fit # A value, not a promise: nothing of the caller's may be saved.
  cache <- .Call(C_new_cache, fit) # nolint: object_usage_linter.
  # Saved fits carry this body, so every name in it belongs to the format.
  `class<-`(
    function(x, deriv = 0L) .Call(C_evaluate, fit, cache, x, deriv),
    c(fit$fitter, "mqsi_spline", "function")
  )
}

#' The checked contents of a fit
#'
#' @param f What the user gave as a fit.
#' @return A list of `fit` and `cache`.
#' @noRd
open_spline <- function(f) {
  if (missing(f)) refuse_missing(f = TRUE)
  if (!inherits(f, "mqsi_spline") || typeof(f) != "closure") {
    stop_mqsi(
      "`f` must be a fit from mqsifun() or another fitter of mqsi, not of ",
      "class ", class(f)[1L], "."
    )
  }
  home <- environment(f)
  list(fit = .Call(C_check_fit, home$fit, home$cache), cache = home$cache)
}

#' The descriptor of a fit's fitter: the list `about_<fitter>` beside it
#'
#' Shared code learns from it all that is special to a fitter. Only `title` is
#' required.
#'
#' * `periodic`: whether the fitter can join the ends of a curve.
#' * `choices(fit)` gives lines for `print()`. `losses(curve, repaired)` and
#'   `notes(curve, repaired)` give sentences for `summary()`.
#' * `per_curve` names the elements of the model that are lists with one element
#'   per curve, and `per_fit` those that joined fits keep only if they agree.
#' * `limits` marks a statistical model, whose knots are not its data. It holds
#'   the functions `integral`, `extremes` and `inverse`; see `with_limits()`.
#'
#' @param fit List: the saved form, or any list with the name of a `fitter`.
#' @noRd
about_fitter <- function(fit) {
  get0(paste0("about_", fit$fitter), topenv(), "list", inherits = FALSE)
}

#' Some curves of a fit, as a fit
#'
#' @param s List from `open_spline()`.
#' @param j Vector of whole numbers: the curves.
#' @param many Logical: whether the result gives matrices.
#' @param model List or `NULL`: the result's field of that name.
#' @noRd
pick_curves <- function(s, j, many, model = s$fit$model) {
  new_spline(.Call(C_pick_curves, s$fit, s$cache, as.integer(j), many, model))
}

#' @param fit List: the saved form.
#' @noRd
curve_count <- function(fit) {
  length(fit$start) - 1L
}

#' A result for each curve: a named list if there are many, else the one
#'
#' @param fit List: the saved form.
#' @param action Function of the saved form of one curve.
#' @noRd
per_curve <- function(fit, action) {
  as_curve_results(lapply(.Call(C_split_curves, fit), action), fit)
}

#' @param results List with one element per curve.
#' @param fit List: the saved form.
#' @noRd
as_curve_results <- function(results, fit) {
  if (fit$many) stats::setNames(results, curve_names(fit)) else results[[1L]]
}

#' The names of the curves, copied since data.table may modify them in place
#'
#' @param fit List: the saved form.
#' @noRd
curve_names <- function(fit) {
  fit$names[seq_along(fit$names)]
}

knot_flags <- c(hidden = 1L, convex = 2L, concave = 4L, excused = 8L)

#' @param fit List: the saved form.
#' @param flag String: a name in `knot_flags`.
#' @return A logical vector with one element per knot.
#' @noRd
has_flag <- function(fit, flag) {
  if (is.null(fit$flags)) return(logical(length(fit$x)))
  bitwAnd(as.integer(fit$flags), knot_flags[[flag]]) > 0L
}
