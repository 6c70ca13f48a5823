# The legend of a plot.

#' Names a few curves, or explains the marks unless they speak for themselves
#'
#' @param where String: a position for `legend()`, or `"auto"`.
#' @param fit List: the saved form.
#' @param kinds Integer vector: rows of `mark_styles`.
#' @inheritParams draw_trace
#' @noRd
draw_legend <- function(where, trace, fit, kinds, style, deriv) {
  key <- if (length(fit$names) %in% seq_len(most_curves_named)) {
    list(
      legend = fit$names, col = style$col, lty = style$lty, lwd = 2,
      ncol = 1L + (length(fit$names) > length(okabe_ito)),
      title = if (!is.null(fit$model$keys)) toString(names(fit$model$keys))
    )
  } else if (length(kinds) > (deriv == 0L)) {
    list(
      legend = mark_styles$kind[kinds], pch = mark_styles$pch[kinds],
      pt.bg = style$fill[kinds], pt.lwd = 0.5,
      title = if (deriv > 0L) "The data are"
    )
  }
  if (is.null(key)) return(invisible())
  place <- function(...) do.call(graphics::legend, c(list(..., bty = "n"), key))
  if (identical(where, "auto")) where <- emptiest_corner(trace, place)
  place(where)
}

#' @param trace List from `trace_spline()`.
#' @param place Function that draws or measures the legend at a position.
#' @noRd
emptiest_corner <- function(trace, place) {
  box <- place("topleft", plot = FALSE)$rect
  limits <- graphics::par("usr")
  width <- abs(box$w / diff(limits[1:2]))
  height <- abs(box$h / diff(limits[3:4]))
  across <- graphics::grconvertX(trace$x, "user", "npc")
  up <- graphics::grconvertY(trace$y, "user", "npc")
  crowd <- function(side, level) sum(side & level, na.rm = TRUE)
  names(which.min(c(
    topleft = crowd(across < width, up > 1 - height),
    topright = crowd(across > 1 - width, up > 1 - height),
    bottomright = crowd(across > 1 - width, up < height),
    bottomleft = crowd(across < width, up < height)
  )))
}
