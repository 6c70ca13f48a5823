# Errors for arguments that belong to other functions, with what to use instead.

splinefun_counterparts <- c(
  fmm = "cubicfun(x, y, monotone = FALSE, ends = \"not-a-knot\") is nearest",
  natural = "cubicfun(x, y, monotone = FALSE) is the same curve",
  periodic = paste(
    "cubicfun(x, y, monotone = FALSE, extrapolate = \"periodic\") is the same",
    "curve, and mqsifun(x, y, extrapolate = \"periodic\") keeps the shape"
  ),
  monoH.FC = paste(
    "mqsifun(x, y) keeps the shape with no such argument, and",
    "cubicfun(x, y, method = \"hermite\") is the nearest cubic"
  ),
  hyman = paste(
    "mqsifun(x, y) keeps the shape with no such argument, and cubicfun(x, y)",
    "is the nearest cubic"
  )
)

foreign_arguments <- c(
  method = "cubicfun() has one; vignette(\"methods\") compares the fitters.",
  formula = "Give the formula first, without a name.",
  by = "For a curve a group, write y ~ x | group.",
  group = "For a curve a group, write y ~ x | group.",
  na.rm = "Points with NA are always dropped.",
  na.action = "Points with NA are always dropped.",
  rule = "`extrapolate` says what happens beyond the data.",
  xout = "The fit is a function: call it on those points, or use mqsi().",
  n = "The fit is a function: call it on any points, or use mqsi().",
  weights = "The curve passes through every point; in ggplot2, use geom_mqsi()."
)

#' Stops if a value is a method of `splinefun()`
#'
#' @param value Any object.
#' @noRd
refuse_splinefun_method <- function(value) {
  if (!is.character(value) || length(value) != 1L) return(invisible())
  method <- names(splinefun_counterparts)[
    pmatch(value, names(splinefun_counterparts))
  ]
  if (is.na(method)) return(invisible())
  stop_mqsi(
    "\"", method, "\" is a method of splinefun(). Here ",
    splinefun_counterparts[[method]], "."
  )
}

#' `read_choice()` for the argument that stands where `splinefun()` has `method`
#'
#' @inheritParams read_choice
#' @noRd
read_method <- function(value, choices, name) {
  if (is.character(value) && anyNA(pmatch(value, choices))) {
    refuse_splinefun_method(value)
  }
  read_choice(value, choices, name)
}

#' @param .fitter String: the function that was called.
#' @param ... The arguments that it does not have; at least one.
#' @noRd
refuse_arguments <- function(.fitter, ...) {
  name <- c(names(substitute(list(...)))[-1L], "")[1L]
  if (name == "") stop_mqsi(.fitter, "() was given too many arguments.")
  if (name == "method") refuse_splinefun_method(..1)
  advice <- foreign_arguments[names(foreign_arguments) == name]
  stop_mqsi(
    .fitter, "() has no argument `", name, "`.", if (length(advice) > 0L) " ",
    advice
  )
}
