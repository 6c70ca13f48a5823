# A fitter that is itself an argument.

#' @param fitter What the user gave as a function or its name.
#' @param arguments List of further arguments for it.
#' @return A function of `x` and `y` that returns a curve.
#' @noRd
read_fitter <- function(fitter, arguments) {
  fitter <- find_fitter(fitter)
  check_fitter_arguments(arguments, names(formals(fitter)))
  function(x, y, ...) {
    f <- do.call(fitter, c(list(x, y, ...), arguments), quote = TRUE)
    if (!is.function(f)) {
      stop_mqsi("`fitter` must return a function, as mqsifun() does.")
    }
    f
  }
}

#' @inheritParams read_fitter
#' @noRd
find_fitter <- function(fitter) {
  if (is.character(fitter) && length(fitter) == 1L && nzchar(fitter)) {
    fitter <- get0(fitter, topenv(), mode = "function")
  }
  known <- if (is.function(fitter)) names(formals(fitter))
  if (length(known) < 2L && !identical(known, "...")) {
    stop_mqsi("`fitter` must be a function such as mqsifun or cubicfun.")
  }
  fitter
}

#' @param fitter Function.
#' @return Its descriptor, or `NULL` unless it is one of the package's fitters
#'   of points.
#' @noRd
about_function <- function(fitter) {
  if ("data" %in% names(formals(fitter))) {
    about_fitter(list(fitter = public_name(fitter, NULL)))
  }
}

#' Refuses an argument now, since there may be nothing to fit, and ggplot2 would
#' turn a later error into a warning
#'
#' @param given List of arguments.
#' @param known Character vector: those that the fitter has.
#' @noRd
check_fitter_arguments <- function(given, known) {
  # The package's own fitters have `...` only to refuse what is in it.
  takes_any <- "..." %in% known && !all(c("extrapolate", "data") %in% known)
  if (takes_any || is.null(names(given))) return(invisible())
  unknown <- nzchar(names(given)) & is.na(charmatch(names(given), known))
  if (any(unknown)) do.call(refuse_arguments, given[unknown], quote = TRUE)
}

#' Centiles make several curves of one response, and counts one curve of two
#'
#' @param f What a fitter returned.
#' @param count Number of curves that are needed.
#' @return `f`.
#' @noRd
check_curve_count <- function(f, count) {
  if (length(f) == count) return(f)
  stop_mqsi(
    "`fitter` made ", count_of(length(f), "curve"), " where ", count,
    if (count == 1L) " was" else " were", " needed. Give one `tau` at a time, ",
    "and one binomial response: a proportion, with its trials as `weights`."
  )
}
