# Errors for arguments that belong to other functions, with what to use instead.

splinefun_counterparts <- c(
  fmm = "cubicfun(x, y, monotone = FALSE, ends = \"not-a-knot\") is nearest",
  natural = "cubicfun(x, y, monotone = FALSE) is the same curve",
  periodic = paste(
    "cubicfun(x, y, monotone = FALSE, extrapolate = \"periodic\") is the same",
    "curve, and mqsifun(x, y, extrapolate = \"periodic\") keeps the shape"
  ),
  monoH.FC = paste(
    "mqsifun(x, y) always keeps the shape, and",
    "cubicfun(x, y, method = \"hermite\") is the closest cubic spline"
  ),
  hyman = paste(
    "mqsifun(x, y) always keeps the shape, and cubicfun(x, y) is the closest",
    "cubic spline"
  )
)

# Advice for arguments that similar functions have, such as approx().
foreign_arguments <- c(
  formula = "Give the formula first, without a name.",
  by = "For groups, write y ~ x | group; for a grid, use resample_mqsi().",
  group = "For one curve per group, write y ~ x | group.",
  subset = "Take the subset of the data first.",
  maxgap = "The fit bridges every gap. Use mqsi() or na_mqsi() to leave some.",
  yleft = "`extrapolate` takes a number, or one for each side.",
  yright = "`extrapolate` takes a number, or one for each side.",
  rule = "`extrapolate` sets the values beyond the data.",
  na.rm = "Points with NA are always dropped.",
  na.action = "Points with NA are always dropped.",
  xout = "The fit is a function: call it on those points.",
  n = "The fit is a function: call it on any points."
)

interpolator_arguments <- c(
  foreign_arguments,
  method = "cubicfun() has one, for cubics; approx() draws straight lines.",
  weights = paste(
    "The curve passes through every point; smoothfun() takes weights, and in",
    "ggplot2, geom_mqsi() interpolates."
  )
)

smoother_arguments <- c(
  foreign_arguments,
  ties = "Repeated x are replicates, and all of them are used.",
  spar = "`df` sets the smoothness.", span = "`df` sets the smoothness.",
  k = "`df` sets the smoothness.", lambda = "`df` sets the smoothness."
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

#' `read_choice()`, with advice if the value is a method of `splinefun()`
#'
#' @inheritParams read_choice
#' @noRd
read_method <- function(value, choices, name) {
  if (is.character(value) && anyNA(pmatch(value, choices))) {
    refuse_splinefun_method(value)
  }
  read_choice(value, choices, name)
}

gap_arguments <- c(
  na.rm = "Missing values at the ends stay, unless `extrapolate` fills them.",
  rule = "`extrapolate` sets the values at the ends.",
  method = "Choose the curve with `fitter`, as in fitter = cubicfun.",
  by = "To fill within groups, use ave() or a data frame grouped by dplyr."
)

#' @param ... Arguments that the function does not have; at least one.
#' @noRd
refuse_arguments <- function(...) {
  called <- user_function()
  name <- c(names(substitute(list(...)))[-1L], "")[1L]
  if (name == "") stop_mqsi(called, "() was given too many arguments.")
  advice <- switch(called,
    na_mqsi = gap_arguments, smoothfun = smoother_arguments,
    mqsi = , mqsifun = , cubicfun = , ratcubicfun = , tensionfun = ,
    l1fun = interpolator_arguments,
    resample_mqsi = c(gap_arguments["method"], foreign_arguments["subset"]),
    mqsidist = foreign_arguments[c("subset", "na.rm", "na.action")]
  )
  is_interpolator <- called == "geom_mqsi" ||
    identical(advice, interpolator_arguments)
  if (name == "method" && is_interpolator) refuse_splinefun_method(..1)
  if (endsWith(called, "_mqsi") && name %in% names(formals(called))) {
    stop_mqsi(
      "`fitter` has no argument `", name, "`, which ", called, "() passes on."
    )
  }
  stop_mqsi(
    called, "() has no argument `", name, "`",
    if (endsWith(called, "_mqsi")) ", nor has its `fitter`", ".",
    if (name %in% names(advice)) paste0(" ", advice[[name]])
  )
}

#' Warns of arguments that have no effect on this call
#'
#' @param given Named logical vector: whether the user gave each argument.
#' @param reason String: why they have none.
#' @noRd
warn_ignored <- function(given, reason) {
  if (!any(given)) return(NULL)
  warn_mqsi(
    paste0("`", names(which(given)), "`", collapse = " and "),
    if (sum(given) > 1L) " are" else " is", " ignored, because ", reason, "."
  )
  NULL
}

#' Warns of arguments that a method does not have, without evaluating them
#'
#' @param ... The method's own `...`.
#' @param .routine Character vector: arguments that R's generics pass to every
#'   method, and that need no warning.
#' @noRd
check_dots <- function(..., .routine = NULL) {
  if (...length() == 0L) return(invisible())
  names <- c(names(substitute(list(...)))[-1L], character(...length()))
  names <- unique(names[seq_len(...length())])
  is_routine <- names %in% .routine | !is.na(pmatch(names, .routine, NA, TRUE))
  names <- names[!is_routine]
  if (length(names) == 0L) return(invisible())
  shown <- ifelse(nzchar(names), paste0("`", names, "`"), "without a name")
  warn_mqsi(
    user_function(), "() ignores the argument", if (length(names) > 1L) "s",
    " ", paste(shown, collapse = " and "), " for this kind of object."
  )
}

# What print() of a list, format() of a data frame and data.frame() pass on.
print_arguments <- c(
  "digits", "quote", "na.print", "print.gap", "right", "max", "width",
  "useSource"
)
format_arguments <- c(names(formals(format.default))[-1L], "timezone")
frame_arguments <- c("stringsAsFactors", "check.names", "fix.empty.names")
