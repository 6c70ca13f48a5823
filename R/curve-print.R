# Describing a fit in a few lines.

#' @param fit List: the saved form.
#' @noRd
describe_method <- function(fit) {
  settings <- toString(paste0(names(fit$method), ": ", fit$method))
  paste0(about_fitter(fit)$title, " (", settings, ")")
}

#' @param fit List: the saved form.
#' @return A string such as "y ~ x | g", or `NULL` if the data had no names.
#' @noRd
describe_model <- function(fit) {
  labels <- fit$model$labels
  if (is.null(labels)) return(NULL)
  groups <- paste(names(fit$model$keys), collapse = " + ")
  paste0(labels[2L], " ~ ", labels[1L], if (nzchar(groups)) " | ", groups)
}

#' @param fit List: the saved form.
#' @noRd
describe_extent <- function(fit) {
  x <- fit$x[data_knots(fit)]
  knots <- count_of(length(x), "knot")
  if (fit$many) {
    knots <- paste(count_of(curve_count(fit), "curve"), "with", knots)
  }
  if (length(x) == 0L) return(knots)
  ends <- format_on_axis(range(x), fit$axis)
  is_open <- open_ends(fit)
  beyond <- replace(fit$extrapolate, is_open, "open bin")
  for (side in which(beyond == "value")) {
    beyond[side] <- format_on_axis(fit$beyond[side], fit$model$y_axis)
  }
  paste0(
    knots, " from ", ends[1L], " to ", ends[2L], "; extrapolation: ",
    toString(unique(beyond))
  )
}

#' @param fit List: the saved form.
#' @return A line for its jumps and one for its corners, if it has any.
#' @noRd
describe_breaks <- function(fit) {
  describe <- function(knots, noun) {
    if (length(knots) == 0L) return(NULL)
    at <- sort(unique(fit$x[knots]))
    shown <- format_on_axis(utils::head(at, 5L), fit$axis)
    paste(
      count_of(length(knots), noun), "at",
      toString(c(shown, if (length(at) > 5L) "..."))
    )
  }
  c(describe(jump_knots(fit), "jump"), describe(corner_knots(fit), "corner"))
}

#' @param bounds Double vector that starts with the lower and the upper.
#' @noRd
describe_bounds <- function(bounds) {
  paste("Bounds:", format(bounds[1L]), "and", format(bounds[2L]))
}

#' @rdname mqsi_spline
#' @export
print.mqsi_spline <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  fit <- open_spline(x)$fit
  choices <- about_fitter(fit)$choices
  writeLines(c(
    describe_method(fit), describe_model(fit), describe_extent(fit),
    describe_breaks(fit), if (!is.null(choices)) choices(fit)
  ))
  invisible(x)
}
