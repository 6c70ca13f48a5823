# Why the data of a curve cannot be smoothed as the user asked.

#' @param points List from `read_scatter()`.
#' @param j Integer vector of curves.
#' @noRd
name_curve <- function(points, j) {
  if (is.null(points$names)) paste("column", j) else points$names[j]
}

#' @inheritParams name_curve
#' @noRd
in_curve <- function(points, j) {
  if (!points$many) return(NULL)
  paste0(" in ", if (!is.null(points$keys)) "group ", name_curve(points, j))
}

#' @param settings List from `read_smooth_settings()`.
#' @param set List from `curve_set()`.
#' @return The least number of points, named after what needs them.
#' @noRd
fewest_points <- function(settings, set) {
  fewest <- c(
    smoothing = 3, "`robust`" = if (settings$robust) 5,
    "`tau`" = if (!is.null(settings$tau)) 10,
    "`variance`" = if (settings$spread_varies) 10,
    "`covariates`" = if (!is.null(set$covariates)) 4,
    "`subject`" = if (!is.null(set$subject)) 5
  )
  if (length(fewest) > 1L && settings$family != "gaussian") {
    stop_mqsi(
      names(fewest)[2L], " needs the gaussian family, not the ",
      settings$family, ". For counts with other terms, see the package scam."
    )
  }
  fewest[which.max(fewest)] + length(set$centre)
}

#' Whether a curve has too few points; any other obstacle is an error
#'
#' @param fewest Number from `fewest_points()`.
#' @inheritParams fewest_points
#' @inheritParams name_curve
#' @noRd
lacks_points <- function(set, fewest, settings, points, j) {
  if (fewest == 3 && settings$df == 0) return(FALSE) # C checks the rest.
  used <- is_used(set)
  if (fewest > 3 && sum(used) < fewest) return(TRUE)
  if (settings$df > 0) refuse_excess_df(set$x[used], settings, points, j)
  if (length(settings$tau)) warn_of_far_centiles(sum(used), settings, points, j)
  if (!is.null(set$covariates)) refuse_collinear(set, used, points, j)
  if (!is.null(set$subject)) refuse_lone_subjects(set, used, points, j)
  FALSE
}

#' @param x Double vector: the points that are used.
#' @inheritParams lacks_points
#' @noRd
refuse_excess_df <- function(x, settings, points, j) {
  distinct <- length(unique(c(x, settings$through[, 1L])))
  if (distinct < 2L || distinct >= settings$df) return(invisible())
  stop_mqsi(
    "`df` is ", settings$df, ", but the distinct values of `",
    points$called[1L], "` allow only ", distinct, in_curve(points, j), "."
  )
}

#' @param count Number of points that are used.
#' @inheritParams lacks_points
#' @noRd
warn_of_far_centiles <- function(count, settings, points, j) {
  needed <- ceiling(0.5 / min(settings$tau, 1 - settings$tau) - 1e-6)
  if (count >= needed) return(invisible())
  warn_mqsi(
    "`tau` asks for a centile beyond the most extreme of the ", count,
    " points", in_curve(points, j), ", so its curve will lie too near the ",
    "median. It needs ", needed, " points or more."
  )
}

#' The curve can follow a cubic in x, so a covariate must differ from one
#'
#' @param used Logical vector from `is_used()`.
#' @inheritParams lacks_points
#' @noRd
refuse_collinear <- function(set, used, points, j) {
  x <- set$x[used]
  if (isTRUE(points$log[1L])) x <- log(x)
  x <- (x - min(x)) / max(diff(range(x)), .Machine$double.xmin) - 0.5
  powers <- outer(x, 0:min(3L, length(x) - length(set$centre) - 3L), `^`)
  is_response <- colSums(t(set$covariates) != set$y & used) == 0
  if (any(is_response) && diff(range(set$y[used])) > 0) {
    stop_mqsi(
      "The covariate `", names(which(is_response))[1L], "` is the response ",
      "itself. Remove it from `covariates`."
    )
  }
  rows <- standardise(set$covariates[, used, drop = FALSE], set)
  factors <- qr(cbind(powers, t(rows)), tol = 1e-9)
  dependent <- factors$pivot[-seq_len(factors$rank)] - ncol(powers)
  if (!any(dependent > 0L)) return(invisible())
  stop_mqsi(
    "The covariates are collinear", in_curve(points, j), ": `",
    names(set$centre)[min(dependent[dependent > 0L])], "` is constant, or is ",
    "determined by `", points$called[1L], "` and the other covariates. Remove ",
    "it from `covariates`."
  )
}

#' @inheritParams refuse_collinear
#' @noRd
refuse_lone_subjects <- function(set, used, points, j) {
  subjects <- length(set$subjects)
  if (subjects < 2L) {
    stop_mqsi(
      "`subject` must have two or more subjects", in_curve(points, j),
      ", not ", subjects, "."
    )
  }
  if (sum(is_between_subjects(set)) >= subjects - 1L) {
    stop_mqsi(
      "The covariates and `subject` are collinear", in_curve(points, j),
      ": the covariates already give each subject its own level. Use only one."
    )
  }
  if (sum(used) - subjects < 2L) {
    stop_mqsi(
      "`subject` has ", subjects, " subjects for ", sum(used), " rows",
      in_curve(points, j), ", so their differences cannot be told from noise. ",
      "It is for repeated measures, with several rows per subject."
    )
  }
}

#' Says which curves could not be fitted
#'
#' @param smooths List of records from C, one per set.
#' @param sets List of lists from `curve_set()`.
#' @inheritParams lacks_points
#' @noRd
report_missing_smooths <- function(smooths, sets, fewest, points) {
  is_empty <- lengths(lapply(smooths, `[[`, "coef")) == 0L
  if (!any(is_empty)) return(invisible())
  missed <- which(is.infinite(from_smooths(smooths, "misfit")))
  if (length(missed) > 0L) {
    stop_mqsi(
      "No smooth curve with this `shape` and these `bounds` passes through ",
      "the points in `through`", in_curve(points, missed[1L]), "."
    )
  }
  first <- which(is_empty)[1L]
  count <- sum(is_used(sets[[first]]))
  name <- points$called[1L]
  cause <- if (count < fewest && smooths[[first]]$count < 3) {
    paste(
      names(fewest), "needs", fewest, "points without NA or a weight of zero,",
      "and there", if (count == 1) "is" else "are", count
    )
  } else if (diff(smooths[[first]]$x_range) == 0) {
    paste0("`", name, "` has only one distinct value")
  } else {
    paste0("the range of `", name, "` overflows double precision")
  }
  if (!points$many) stop_mqsi("There is no curve to fit: ", cause, ".")
  warn_mqsi(
    sum(is_empty), " of ", length(smooths), " curves cannot be fitted and ",
    "will give NA. The first is ", name_curve(points, first), ": ", cause, "."
  )
}

#' With more degrees of freedom than x can support, a curve follows the noise
#' between points that nearly coincide, and swings far beyond the data
#'
#' @param df Number.
#' @inheritParams report_missing_smooths
#' @noRd
refuse_wild_fits <- function(smooths, df, points) {
  widest <- 20 # times the range of y
  is_wild <- vapply(smooths, function(smooth) {
    length(smooth$coef) > 0L &&
      diff(range(smooth$coef)) > widest * diff(smooth$y_range) &&
      diff(smooth$y_range) > 0
  }, NA)
  if (!any(is_wild)) return(invisible())
  stop_mqsi(
    "`df` is ", df, ", which is more than the well separated values of `",
    points$called[1L], "` allow", in_curve(points, which(is_wild)[1L]),
    ": the curve would swing far beyond the data. Lower `df`, or leave it out."
  )
}
