# The objects that stand for a sample or for quantiles.

#' @param given List of `x`, `p`, `weights` and `by`, as the user gave them.
#' @return The same with an object in `x` taken apart. It may add the default
#'   `bounds`, the `size` of the sample, that `x` holds the edges of bins, that
#'   it `is_table`, or the columns of a `censored` sample and its `exact`
#'   values.
#' @noRd
unpack_object <- function(given) {
  x <- given$x
  given$binned <- FALSE
  kind <- Find(function(class) inherits(x, class), names(object_readers))
  if (is.null(kind) || (kind == "table" && !is.null(given$p))) return(given)
  extra <- !vapply(given[c("p", "weights", "by")], is.null, NA)
  if (kind == "Surv") extra <- extra["p"]
  if (any(extra)) {
    stop_mqsi(
      "`", names(which(extra))[1L], "` cannot go with an `x` of class ", kind,
      "."
    )
  }
  parts <- object_readers[[kind]](x)
  given[names(parts)] <- parts
  given
}

#' The probabilities in names such as "2.5%"
#'
#' @param x Any object.
#' @return A double vector, or `NULL` unless all the names are such.
#' @noRd
levels_in_names <- function(x) {
  labels <- if (is.atomic(x)) names(x)
  if (length(dim(x)) == 2L) labels <- rownames(x)
  percent <- "^ *[0-9]+([.,][0-9]*)?(e-[0-9]+)? ?%$"
  is_named <- length(labels) > 0L && grepl(percent, labels[1L], useBytes = TRUE)
  if (!is_named || !all(grepl(percent, labels, useBytes = TRUE))) return(NULL)
  # Moving the point in the text gives the very double that 0.025 would.
  number <- chartr(",", ".", sub(" ?%", "", labels))
  shifted <- as.double(paste0(sub("e.*", "", number), "e-2"))
  ifelse(grepl("e", number, fixed = TRUE), as.double(number) / 100, shifted)
}

#' @param x Object of class histogram.
#' @noRd
histogram_as_sample <- function(x) {
  breaks <- read_numbers(x$breaks, "x$breaks")
  if (length(breaks) < 2L || !isFALSE(is.unsorted(breaks, strictly = TRUE))) {
    stop_mqsi("The `breaks` of the histogram `x` must increase.")
  }
  counts <- read_complete(x$counts, "x$counts")
  list(x = breaks, weights = counts, size = sum(counts), binned = TRUE)
}

#' @param x Table.
#' @noRd
read_count_table <- function(x) {
  if (length(dim(x)) != 1L || is.null(names(x))) {
    stop_mqsi("A table `x` must have one dimension, named by the values.")
  }
  values <- read_text(names(x), "names(x)")
  counts <- read_complete(x, "x")
  size <- sum(counts[!is.na(values$numbers)])
  list(
    x = values$numbers, axis = values$axis, weights = counts,
    size = if (all(counts == round(counts))) size, is_table = TRUE
  )
}

#' @param x Function of class ecdf.
#' @noRd
read_ecdf <- function(x) {
  values <- stats::knots(x)
  size <- environment(x)$nobs
  shares <- diff(c(0, x(values)))
  counts <- if (is.null(size)) shares else round(size * shares)
  list(x = values, weights = counts, size = size, is_table = TRUE)
}

#' @param x List of vectors.
#' @noRd
read_sample_list <- function(x) {
  if (length(x) == 0L) stop_mqsi("The list `x` has no samples.")
  # paste() makes a name of NA, which factor() would drop.
  labels <- if (is.null(names(x))) seq_along(x) else names(x)
  labels <- make.unique(paste(labels))
  groups <- function(sizes) list(by = factor(rep(labels, sizes), labels))
  if (any(vapply(x, inherits, NA, "Surv"))) {
    times <- read_censored_times(bind_censored_times(x))
    return(c(times, groups(vapply(x, nrow, 0L))))
  }
  axis <- axis_of(x[[1L]])
  places <- paste0("x[[", seq_along(x), "]]")
  values <- Map(read_positions, x, places, list(axis))
  c(
    list(x = unlist(values, use.names = FALSE), axis = axis),
    list(p = levels_in_list(x)),
    groups(lengths(values))
  )
}

#' @param x Object of class coxph.
#' @noRd
refuse_cox_model <- function(x) {
  stop_mqsi(
    "A Cox model `x` has one distribution per subject. Pass their curves, ",
    "survival::survfit(x, newdata)."
  )
}

object_readers <- list(
  histogram = histogram_as_sample, table = read_count_table, ecdf = read_ecdf,
  Surv = read_censored_times, survfit = read_survival_curves,
  coxph = refuse_cox_model, list = read_sample_list
)
