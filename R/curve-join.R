#' Join, rename and replace curves
#'
#' `c()` joins several fitted curves into one fit with [many
#' curves][mqsi_curves]. The curves of such a fit can be renamed and replaced
#' like the elements of a list.
#'
#' The curves must have been fitted by the same function, with the same kind of
#' polynomial, `extrapolate`, `log` and class of `x`. Otherwise `c()` returns a
#' plain list, and replacing a curve is an error. The formula and groups are
#' kept if all the fits share them.
#'
#' @param ... [Fits][mqsi_spline], optionally named.
#' @param x A fit.
#' @param i The positions or names of curves. A new name, or the position after
#'   the last, adds a curve.
#' @param value For `names<-`, a character vector or `NULL`. Otherwise a fit
#'   with either one curve or one per element of `i`, or `NULL` to remove those
#'   curves.
#' @return A fit.
#' @examples
#' f <- c(men = mqsifun(mdeaths), women = mqsifun(fdeaths))
#' f[["all"]] <- mqsifun(ldeaths)
#' names(f) <- toupper(names(f))
#' f(1975.5)
#' @export
c.mqsi_spline <- function(...) {
  given <- Filter(Negate(is.null), list(...))
  if (!all(vapply(given, inherits, NA, "mqsi_spline"))) return(NextMethod())
  fits <- lapply(given, function(f) open_spline(f)$fit)
  if (!is.null(unlike_field(fits))) return(NextMethod())
  labels <- unlist(lapply(fits, function(fit) {
    stats::setNames(seq_len(curve_count(fit)), fit$names)
  }))
  join_fits(fits, names(labels), join_models(fits))
}

#' @rdname c.mqsi_spline
#' @export
`names<-.mqsi_spline` <- function(x, value) {
  fit <- open_spline(x)$fit
  if (!is.null(value) && (is.list(value) || length(value) != length(x))) {
    stop_mqsi(
      "`value` must have a name for each of the ", count_of(length(x), "curve"),
      ", not ", length(value), "."
    )
  }
  if (!is.null(value)) value <- as.character(value)
  join_fits(list(fit), value, fit$model, fit$many)
}

#' @rdname c.mqsi_spline
#' @export
`[[<-.mqsi_spline` <- function(x, i, value) {
  is_one <- !missing(i) && length(i) == 1L && !is.logical(i)
  if (!is_one || (is.numeric(i) && isTRUE(i < 1))) {
    stop_mqsi("`i` must be one name or one position.")
  }
  x[i] <- value
  x
}

#' @rdname c.mqsi_spline
#' @export
`[<-.mqsi_spline` <- function(x, i, value) {
  fit <- open_spline(x)$fit
  places <- stats::setNames(seq_len(length(x)), fit$names)
  if (missing(i)) i <- TRUE
  if (is.factor(i)) i <- as.character(i)
  if (is.logical(i) && length(i) > length(x)) i <- which(i)
  j <- find_curves(i, fit, as_vector = TRUE, extend = TRUE)
  if (is.null(value)) return(x[!places %in% j])
  new <- read_new_curves(value, fit, length(j))
  if (!isTRUE(max(j, length(x)) == length(union(places, j)))) {
    stop_mqsi("`i` must not leave a gap after the last curve, ", length(x), ".")
  }
  places[if (is.character(i)) i else j] <- length(x) + seq_len(curve_count(new))
  both <- join_fits(list(fit, new), NULL, join_models(list(fit, new)))
  kept <- open_spline(both[unname(places)])$fit
  model <- kept$model
  if (length(places) == length(x) && fit$many) {
    reading <- intersect(reading_fields, names(fit$model))
    model[reading] <- fit$model[reading]
  }
  join_fits(list(kept), names(places), model, fit$many || length(places) > 1L)
}

#' @param value What the user gave as curves to put into a fit.
#' @param fit List: that fit's saved form.
#' @param count Number of curves to be replaced.
#' @return The saved form of `value`.
#' @noRd
read_new_curves <- function(value, fit, count) {
  if (!inherits(value, "mqsi_spline") || !length(value) %in% c(1L, count)) {
    stop_mqsi(
      "`value` must be a fit with one curve",
      if (count > 1L) paste(" or", count), "."
    )
  }
  new <- open_spline(value)$fit
  unlike <- unlike_field(list(fit, new))
  if (!is.null(unlike)) {
    stop_mqsi("`value` cannot join these curves: it differs in ", unlike, ".")
  }
  new
}

#' @param fits List of saved forms.
#' @return A description of the first property on which they differ, or `NULL`.
#' @noRd
unlike_field <- function(fits) {
  traits <- lapply(fits, function(fit) {
    list(
      "its fitter" = fit$fitter,
      "its kind of piece" = fit[c("form", "shape", "basis_knots")],
      "`extrapolate`" = fit[c("extrapolate", "beyond")],
      "`log`" = c(is.null(fit$log_x), is.null(fit$log_y)),
      "the class of `x`" = fit$axis, "the class of `y`" = fit$model$y_axis,
      "`family`" = fit$method[names(fit$method) == "family"]
    )
  })
  differs <- function(name) length(unique(lapply(traits, `[[`, name))) > 1L
  Find(differs, names(traits[[1L]]))
}

#' @inheritParams unlike_field
#' @param names Character vector or `NULL`: the names of the curves.
#' @param model List or `NULL`: the result's field of that name.
#' @param many Logical: whether the result gives matrices.
#' @noRd
join_fits <- function(fits, names, model, many = TRUE) {
  method <- fits[[1L]]$method
  for (other in unique(lapply(fits, `[[`, "method"))) {
    method[which(method != other[names(method)])] <- "various"
  }
  own <- list(
    many = many, names = names, model = model, method = method,
    smoothness = min(vapply(fits, `[[`, 0L, "smoothness"))
  )
  new_spline(.Call(C_join_curves, unname(fits), own))
}
