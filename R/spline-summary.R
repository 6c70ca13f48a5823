# Summarising fits.

#' @rdname mqsi_spline
#' @export
summary.mqsi_spline <- function(object, ...) {
  fit <- open_spline(object)$fit
  summaries <- per_curve(fit, summarise_curve)
  if (fit$many) class(summaries) <- "summary.mqsi_curves"
  summaries
}

#' @param curve List: the saved form of one curve.
#' @noRd
summarise_curve <- function(curve) {
  repaired <- which(curve$kept < 1)
  remarks <- function(kind) {
    remark <- about_fitter(curve)[[kind]]
    as.character(if (!is.null(remark)) remark(curve, repaired))
  }
  losses <- remarks("losses")
  shown <- data_knots(curve)
  listed <- intersect(repaired, shown)
  structure(
    list(
      method = describe_method(curve), extent = describe_extent(curve),
      smoothness = curve$smoothness - (length(losses) > 0L),
      monotone = curve$shape == "monotone", runs = data_runs(curve),
      repairs = list2DF(list(
        knot = match(listed, shown), x = on_axis(curve$x[listed], curve$axis),
        kept = as.double(curve$kept[listed])
      )),
      notes = c(losses, remarks("notes")), excused = excused_pieces(curve)
    ),
    class = "summary.mqsi_spline"
  )
}

#' @param curve List: the saved form of one curve.
#' @noRd
data_runs <- function(curve) {
  data <- curve_data(curve)
  step <- diff(data$y)
  if (!is.null(curve$average)) {
    # The average of a divided bin is a sum, and rounded.
    heights <- abs(data$y) + if (curve$signed) max(abs(curve$y)) else 0
    step[abs(step) <= 2^-46 * heights[-1L]] <- 0
  }
  runs <- rle(sign(step))
  last <- cumsum(runs$lengths) + 1L
  list2DF(list(
    direction = c("falling", "flat", "rising")[runs$values + 2],
    from = on_axis(data$x[last - runs$lengths], curve$axis),
    to = on_axis(data$x[last], curve$axis), pieces = runs$lengths
  ))
}

#' The pieces of the data on which the curve may bend more often than they do
#'
#' @param curve List: the saved form of one curve.
#' @noRd
excused_pieces <- function(curve) {
  x <- curve$x[data_knots(curve)]
  piece <- unique(findInterval(curve$x[has_flag(curve, "excused")], x))
  piece <- piece[piece >= 1L & piece < length(x)]
  list2DF(list(
    from = on_axis(x[piece], curve$axis),
    to = on_axis(x[piece + 1L], curve$axis)
  ))
}

#' A spline that gets its smoothness from a linear system loses it to a repair
#'
#' @param curve List: the saved form of one curve.
#' @param repaired Integer vector of knots.
#' @noRd
loss_by_repair <- function(curve, repaired) {
  if (length(repaired) > 0L && length(curve$x) > 2L) {
    paste0("The repair cost C", curve$smoothness, " continuity.")
  }
}

#' @inheritParams loss_by_repair
#' @noRd
loss_by_given <- function(curve) {
  if (any(curve$given[-c(1L, length(curve$x))] != 0)) {
    paste0("An inner `dy` cost C", curve$smoothness, " continuity.")
  }
}

#' @param title String.
#' @param table Data frame, of which only the first rows are shown.
#' @noRd
print_table <- function(title, table) {
  most <- 12L
  cat("\n", title, if (nrow(table) == 0L) " none", "\n", sep = "")
  if (nrow(table) > 0L) print(utils::head(table, most), row.names = FALSE)
  if (nrow(table) > most) cat("... and", nrow(table) - most, "more\n")
}

#' @export
print.summary.mqsi_spline <- function(x, ...) {
  smoothness <- if (x$smoothness < 0L) "jumps" else paste0("C", x$smoothness)
  writeLines(c(
    x$method, x$extent,
    paste0(
      "Smoothness: ", smoothness, if (x$monotone) "; every piece monotone"
    ),
    x$notes
  ))
  print_table("Runs in the data:", x$runs)
  print_table(
    "Repaired knots, with the share of the derivatives kept:", x$repairs
  )
  if (NROW(x$excused) > 0L) {
    print_table("Pieces that must bend or turn more than the data:", x$excused)
  }
  invisible(x)
}

#' @export
print.summary.mqsi_curves <- function(x, ...) {
  writeLines(x[[1L]]$method)
  count <- function(measure) vapply(x, measure, 0, USE.NAMES = FALSE)
  runs <- function(way) count(function(s) sum(s$runs$direction == way))
  table <- data.frame(
    curve = if (is.null(names(x))) seq_along(x) else names(x),
    smoothness = paste0("C", count(function(s) s$smoothness)),
    rising = runs("rising"), falling = runs("falling"), flat = runs("flat"),
    repaired = count(function(s) nrow(s$repairs))
  )
  excused <- count(function(s) NROW(s$excused))
  if (any(excused > 0)) table$excused <- excused
  print_table("Runs in the data and repaired knots:", table)
  invisible(x)
}
