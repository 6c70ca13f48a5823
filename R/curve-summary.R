# Summarising fits.

#' @rdname mqsi_spline
#' @export
summary.mqsi_spline <- function(object, ...) {
  check_dots(...)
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
  corners <- corner_knots(curve)
  kept <- as.double(curve$kept)
  kept[corners] <- pmin(kept[corners], kept[corners + 1L])
  listed <- intersect(which(kept < 1), shown)
  smoothness <- min(
    curve$smoothness - (length(losses) > 0L), if (length(corners) > 0L) 0L,
    if (length(jump_knots(curve)) > 0L) -1L
  )
  structure(
    list(
      method = describe_method(curve), extent = describe_extent(curve),
      smoothness = smoothness,
      monotone = curve$shape == "monotone", runs = data_runs(curve),
      repairs = list2DF(list(
        knot = match(listed, shown), x = on_axis(curve$x[listed], curve$axis),
        kept = kept[listed]
      )),
      notes = c(describe_breaks(curve), losses, remarks("notes")),
      excused = excused_pieces(curve)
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
  runs <- rle(replace(sign(step), diff(data$x) == 0, 2))
  last <- cumsum(runs$lengths) + 1L
  list2DF(list(
    direction = c("falling", "flat", "rising", "jump")[runs$values + 2],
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

#' Notes that a repair reduces the smoothness that a linear system had given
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
  last <- c(0L, repeated_knots(curve), length(curve$x))
  if (any(curve$given[-c(last, last + 1L)] != 0)) {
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

#' @param smoothness Numeric vector: counts of continuous derivatives.
#' @noRd
format_smoothness <- function(smoothness) {
  ifelse(smoothness < 0L, "jumps", paste0("C", smoothness))
}

#' @export
print.summary.mqsi_spline <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  smoothness <- format_smoothness(x$smoothness)
  writeLines(c(
    x$method, x$extent,
    paste0(
      "Smoothness: ", smoothness, if (x$monotone) "; every piece monotone"
    ),
    x$notes
  ))
  print_table("Runs in the data:", x$runs)
  print_table(
    "Repaired knots, with the fraction of the derivatives kept:", x$repairs
  )
  if (NROW(x$excused) > 0L) {
    print_table("Pieces that must bend or turn more than the data:", x$excused)
  }
  invisible(x)
}

#' @export
print.summary.mqsi_curves <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(x[[1L]]$method)
  count <- function(measure) vapply(x, measure, 0, USE.NAMES = FALSE)
  runs <- function(way) count(function(s) sum(s$runs$direction == way))
  table <- data.frame(
    curve = if (is.null(names(x))) seq_along(x) else names(x),
    smoothness = format_smoothness(count(function(s) s$smoothness)),
    rising = runs("rising"), falling = runs("falling"), flat = runs("flat"),
    repaired = count(function(s) nrow(s$repairs))
  )
  excused <- count(function(s) NROW(s$excused))
  if (any(excused > 0)) table$excused <- excused
  print_table("Runs in the data and repaired knots:", table)
  invisible(x)
}
