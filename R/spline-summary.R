# Printing and summarising fits.

#' What a fitter says of its fits, in a list `about_<fitter>` beside it
#'
#' @param fit List: the saved form.
#' @return A list of a `title` and perhaps of `losses` and `notes`: functions of
#'   a curve and its repaired knots that give sentences for `summary()`.
#' @noRd
about_fitter <- function(fit) {
  get0(paste0("about_", fit$fitter), topenv(), "list", inherits = FALSE)
}

#' @param fit List: the saved form.
#' @noRd
describe_method <- function(fit) {
  settings <- toString(paste0(names(fit$method), ": ", fit$method))
  paste0(about_fitter(fit)$title, " (", settings, ")")
}

#' @param count Number.
#' @param noun String, in the singular.
#' @noRd
count_of <- function(count, noun) {
  paste0(format(count, big.mark = ","), " ", noun, if (count != 1) "s")
}

#' @param fit List: the saved form.
#' @noRd
describe_extent <- function(fit) {
  knots <- count_of(length(fit$x), "knot")
  if (fit$many) {
    knots <- paste(count_of(curve_count(fit), "curve"), "with", knots)
  }
  if (length(fit$x) == 0L) return(knots)
  ends <- trimws(format(on_axis(range(fit$x), fit$axis)))
  paste0(
    knots, " from ", ends[1L], " to ", ends[2L], "; extrapolation: ",
    toString(unique(fit$extrapolate))
  )
}

#' @rdname mqsi_spline
#' @export
print.mqsi_spline <- function(x, ...) {
  fit <- open_spline(x)$fit
  writeLines(c(describe_method(fit), describe_extent(fit)))
  invisible(x)
}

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
  structure(
    list(
      method = describe_method(curve), extent = describe_extent(curve),
      smoothness = curve$smoothness - (length(losses) > 0L),
      monotone = curve$shape == "monotone", runs = data_runs(curve),
      repairs = list2DF(list(
        knot = repaired, x = on_axis(curve$x[repaired], curve$axis),
        kept = as.double(curve$kept[repaired])
      )),
      notes = c(losses, remarks("notes"))
    ),
    class = "summary.mqsi_spline"
  )
}

#' Bins stand at their middles
#'
#' @param curve List: the saved form of one curve.
#' @noRd
curve_data <- function(curve) {
  if (is.null(curve$average)) return(curve[c("x", "y")])
  bin <- seq_along(curve$x[-1L])
  list(x = curve$x[bin] + diff(curve$x) / 2, y = curve$average[bin])
}

#' @param curve List: the saved form of one curve.
#' @noRd
data_runs <- function(curve) {
  data <- curve_data(curve)
  runs <- rle(sign(diff(data$y)))
  last <- cumsum(runs$lengths) + 1L
  list2DF(list(
    direction = c("falling", "flat", "rising")[runs$values + 2],
    from = on_axis(data$x[last - runs$lengths], curve$axis),
    to = on_axis(data$x[last], curve$axis), pieces = runs$lengths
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
  invisible(x)
}

#' @export
print.summary.mqsi_curves <- function(x, ...) {
  writeLines(x[[1L]]$method)
  count <- function(measure) vapply(x, measure, 0, USE.NAMES = FALSE)
  runs <- function(way) count(function(s) sum(s$runs$direction == way))
  print_table("Runs in the data and repaired knots:", data.frame(
    curve = if (is.null(names(x))) seq_along(x) else names(x),
    smoothness = paste0("C", count(function(s) s$smoothness)),
    rising = runs("rising"), falling = runs("falling"), flat = runs("flat"),
    repaired = count(function(s) nrow(s$repairs))
  ))
  invisible(x)
}
