#' Summaries of a distribution
#'
#' Methods for the result of [mqsidist()].
#'
#' @param x,object A distribution from [mqsidist()], or many.
#' @param probs Numeric vector of probabilities, or for many distributions a
#'   matrix with a column for each.
#' @param names Logical: whether to name the quantiles by their percentages.
#' @param na.rm Logical; not used.
#' @param digits Number of significant digits in those names.
#' @param ... Not used.
#' @inheritParams dmqsi
#' @return `mean()` and `median()` give a value for each distribution, and
#'   `quantile()` a column. The mean is infinite with one Cauchy tail, and `NA`,
#'   with a warning, with two. `summary()` returns a list of the `support`, the
#'   `quartiles`, the `mean`, the point `masses` and the `sd`.
#' @examples
#' rain <- mqsidist(c(0, 0, 1, 4, 12), c(0.1, 0.4, 0.5, 0.75, 0.95), c(0, Inf))
#' summary(rain)
#' quantile(rain, c(0.3, 0.99))
#'
#' summary(mqsidist(chickwts$weight, by = chickwts$feed))
#' @export
summary.mqsidist <- function(object, ...) {
  # summary() of a data frame passes `maxsum`, and has room for a few counts.
  if ("maxsum" %in% ...names()) {
    return(c(Distributions = length(object), "NA's" = sum(is.na(object))))
  }
  form <- open_distribution(object)
  masses <- point_masses(form)
  labels <- masses$member
  if (!is.null(form$names)) labels <- form$names[labels]
  title <- describe_distribution(object)
  structure(
    list(
      # The table of masses replaces their line.
      title = title[!startsWith(title, "Masses at")],
      support = qmqsi(0:1, object),
      quartiles = quantile(object, 1:3 / 4),
      mean = suppressWarnings(mean(object)),
      masses = list2DF(c(
        if (form$many) list(distribution = labels),
        list(x = on_axis(masses$x, form$axis), probability = masses$probability)
      )),
      sd = dist_sd(object)
    ),
    class = "summary.mqsidist"
  )
}

#' @export
print.summary.mqsidist <- function(x, ...) {
  writeLines(x$title)
  if (is.matrix(x$quartiles)) {
    print_members(x$quartiles, list(mean = x$mean, sd = x$sd))
  } else {
    writeLines(c("", paste("Mean:", format(x$mean))))
    if (!is.null(x$sd)) writeLines(paste("Standard deviation:", format(x$sd)))
    writeLines("Quartiles:")
    print(x$quartiles)
  }
  print_table("Point masses:", x$masses)
  invisible(x)
}

#' @param quantiles Matrix with a column for each distribution.
#' @param more Named list of vectors with a value for each.
#' @param labels Named list of vectors that tell them apart, or `NULL`.
#' @noRd
print_members <- function(quantiles, more = NULL, labels = NULL) {
  if (is.null(labels)) {
    labels <- list(distribution = colnames(quantiles))
    if (is.null(labels[[1L]])) labels[[1L]] <- seq_len(ncol(quantiles))
  }
  rows <- stats::setNames(seq_len(nrow(quantiles)), rownames(quantiles))
  columns <- c(labels, lapply(rows, function(k) quantiles[k, ]), more)
  print_table("Members:", list2DF(lapply(columns, unname)))
}

#' @rdname summary.mqsidist
#' @export
print.mqsidist <- function(x, ...) {
  writeLines(describe_distribution(x))
  if (is_many(x)) print_members(quantile(x, 1:3 / 4), labels = identifiers(x))
  invisible(x)
}

#' @param dist A distribution, or many.
#' @noRd
describe_distribution <- function(dist) {
  form <- open_distribution(dist)
  noun <- paste0(
    "quintic distribution", if (form$many && length(dist) != 1L) "s",
    if (form$discrete) " on the whole numbers"
  )
  if (form$many) {
    count <- format(length(dist), big.mark = ",")
    return(c(paste(count, "monotone", noun), describe_inferred(dist, form)))
  }
  if (lacks_data(form)) return("Distribution of a group with no data")
  masses <- length(point_masses(form)$x)
  ends <- describe_ends(dist, form)
  c(
    paste("Monotone", noun, describe_source(form)),
    paste0(
      "Left: ", ends[1L], "; right: ", ends[2L],
      if (masses > 0L) paste0("; point masses: ", masses)
    ),
    describe_inferred(dist, form)
  )
}

#' @param form List: the saved form of one distribution.
#' @noRd
describe_source <- function(form) {
  parts <- length(form$weight)
  if (parts > 1L) return(paste("pooled from", count_of(parts, "member")))
  size <- form$sample_size
  knots <- form$x[form$given > 0L | form$discrete | !is.na(size)]
  paste0(
    "from ", if (is.na(size)) "quantiles" else count_of(size, "value"),
    ", with ", count_of(length(unique(knots)), "knot")
  )
}

#' The tail of a pool is the heaviest of its members'
#'
#' @param dist A distribution.
#' @param form List: its saved form.
#' @noRd
describe_ends <- function(dist, form) {
  bounds <- qmqsi(0:1, dist)
  rank <- match(form$tails, tail_families) * is.infinite(form$support)
  heaviest <- tail_families[pmax(apply(matrix(rank, 2L), 1L, max), 1L)]
  ifelse(
    is.finite(bounds), paste("bound at", trimws(format(bounds))),
    paste(heaviest, "tail")
  )
}

#' @rdname summary.mqsidist
#' @export
mean.mqsidist <- function(x, ...) {
  opened <- open_members(x)
  mean <- refuse_overflow(.Call(C_moment, opened, FALSE), "mean")
  if (anyNA(mean) && any(is.na(mean) & !is.na(x))) {
    warn_mqsi("A distribution with two Cauchy tails has no mean.")
  }
  on_axis(one_each(mean, opened), opened$axis)
}

#' @rdname summary.mqsidist
#' @export
quantile.mqsidist <- function(x, probs = seq(0, 1, 0.25), names = TRUE,
                              digits = 7L, ..., paired = FALSE) {
  levels <- read_numbers(probs, "probs")
  fuzz <- 100 * .Machine$double.eps
  outside <- levels < -fuzz | levels > 1 + fuzz
  refuse_first(outside, levels, "probs", "lie between 0 and 1")
  levels <- pmax(0, pmin(1, levels))
  if (is_many(x) && is.matrix(probs)) {
    levels <- array(levels, dim(probs), list(NULL, colnames(probs)))
  } else if (read_flag(paired, "paired") && is_many(x)) {
    names(levels) <- names(probs)
  } else if (read_switch(names, "names")) {
    digits <- read_count(digits, "digits", least = 1)
    names(levels) <- names(quantile(0, levels, digits = min(digits, 15)))
  }
  qmqsi(levels, x, paired = paired)
}

#' @rdname summary.mqsidist
#' @export
median.mqsidist <- function(x, na.rm, ...) { # nolint: object_name_linter.
  qmqsi(0.5, x, paired = TRUE)
}
