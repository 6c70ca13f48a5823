# Printing and summarising fits.

spline_titles <- c(
  mqsifun = "Monotone quintic spline", cubicfun = "Cubic spline",
  ratcubicfun = "Rational cubic spline", tensionfun = "Rational tension spline",
  l1fun = "L1 spline", averagefun = "Average-preserving spline",
  bsplinefun = "B-spline"
)

#' @param fit List: the saved form.
#' @noRd
describe_method <- function(fit) {
  settings <- toString(paste0(names(fit$method), ": ", fit$method))
  paste0(spline_titles[fit$fitter], " (", settings, ")")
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
  losses <- smoothness_losses(curve, repaired)
  structure(
    list(
      method = describe_method(curve), extent = describe_extent(curve),
      smoothness = curve$smoothness - (length(losses) > 0L),
      monotone = curve$shape == "monotone", runs = data_runs(curve),
      repairs = list2DF(list(
        knot = repaired, x = on_axis(curve$x[repaired], curve$axis),
        kept = as.double(curve$kept[repaired])
      )),
      notes = c(losses, overridden_ends(curve, repaired))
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

#' Why a spline that gets its smoothness from a linear system has less
#'
#' @param curve List: the saved form of one curve.
#' @param repaired Integer vector of knots.
#' @noRd
smoothness_losses <- function(curve, repaired) {
  n <- length(curve$x)
  by_repair <- curve$form %in% c("cubic", "quadratic means")
  is_solved <- curve$form == "quadratic means" ||
    (curve$smoothness == 2L && curve$form != "quintic")
  if (!is_solved || n < 3L) return(character())
  lost <- paste0("C", curve$smoothness, " continuity.")
  c(
    character(),
    if (by_repair && length(repaired) > 0L) paste("The repair cost", lost),
    if (any(curve$given[-c(1L, n)] != 0)) paste("An inner `dy` cost", lost)
  )
}

#' @inheritParams smoothness_losses
#' @noRd
overridden_ends <- function(curve, repaired) {
  if (curve$fitter != "cubicfun") return(character())
  n <- length(curve$x)
  notes <- Map(function(side, end) {
    given <- if (is.null(curve$given)) 0L else as.integer(curve$given[end])
    condition <- c(curve$method[[side]], "given slope", "given curvature")
    condition <- condition[given + 1L]
    # How many knots, from the end inwards, the condition involves.
    reach <- switch(condition, "given slope" = 1L, "not-a-knot" = 3L, 2L)
    is_pchips <- curve$method[["method"]] == "pchip" && condition == "natural"
    if (!is_pchips && any(abs(repaired - end) < reach)) {
      paste0(
        "The repair overrode the ", side, " end condition (", condition, ")."
      )
    }
  }, c("left", "right"), c(1L, n))
  as.character(unlist(notes))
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
