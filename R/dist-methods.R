#' Summaries of a distribution
#'
#' The mean, the quantiles and a printed description of the result of
#' [mqsidist()].
#'
#' For censored data, `print()` and `summary()` put a star on each quartile that
#' lies beyond the end of the follow-up, where the distribution is extrapolated.
#' The mean always depends on that extrapolation, but the restricted mean up to
#' the end of the follow-up does not.
#'
#' @param x,object A distribution from [mqsidist()], or many.
#' @param probs Numeric vector of probabilities, or for many distributions a
#'   matrix with one column per distribution.
#' @param names Logical: whether to name the quantiles by their percentages.
#' @param na.rm Logical; it has no effect.
#' @param digits Number of significant digits in the names of the quantiles.
#' @param rmean Number or time: the upper limit of a restricted mean, which is
#'   the mean of `pmin(X, rmean)`. Many distributions take one limit, or one
#'   each. As in the survival package, `"common"` is the latest end of follow-up
#'   among them, and `"individual"` is each one's own. `NULL` or `"none"` gives
#'   the ordinary mean.
#' @param ... Other arguments are ignored, with a warning.
#' @inheritParams dmqsi
#' @return `mean()` and `median()` give one value per distribution, and
#'   `quantile()` gives one column. The mean is infinite if one tail is a Cauchy
#'   tail, and `NA`, with a warning, if both are. `summary()` returns a list of
#'   the `support`, the `quartiles`, the `mean`, the point `masses`, the `sd`,
#'   and whether each quartile is `extrapolated` beyond the follow-up.
#' @examples
#' rain <- mqsidist(c(0, 0, 1, 4, 12), c(0.1, 0.4, 0.5, 0.75, 0.95), c(0, Inf))
#' summary(rain)
#' quantile(rain, c(0.3, 0.99))
#'
#' summary(mqsidist(chickwts$weight, by = chickwts$feed))
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' lung <- mqsidist(survival::Surv(time, status) ~ sex, data = survival::lung)
#' mean(lung, rmean = 730) # days lived in the first two years
#' @export
summary.mqsidist <- function(object, ...) {
  # summary() of a data frame passes `maxsum`, and has room for a few counts.
  if ("maxsum" %in% ...names()) {
    return(c(Distributions = length(object), "NA's" = sum(is.na(object))))
  }
  check_dots(..., .routine = c("digits", "quantile.type"))
  form <- open_distribution(object)
  quartiles <- quantile(object, 1:3 / 4)
  masses <- point_masses(form)
  labels <- masses$member
  if (!is.null(form$names)) labels <- form$names[labels]
  title <- describe_distribution(object)
  structure(
    list(
      # The table of masses replaces their line.
      title = title[!startsWith(title, "Masses at")],
      support = qmqsi(0:1, object),
      quartiles = quartiles,
      mean = suppressWarnings(mean(object)),
      masses = list2DF(c(
        if (form$many) list(distribution = labels),
        list(x = on_axis(masses$x, form$axis), probability = masses$probability)
      )),
      sd = dist_sd(object), extrapolated = is_extrapolated(quartiles, form)
    ),
    class = "summary.mqsidist"
  )
}

#' @export
print.summary.mqsidist <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(x$title)
  if (is.matrix(x$quartiles)) {
    print_members(x$quartiles, x$extrapolated, list(mean = x$mean, sd = x$sd))
  } else {
    writeLines(c("", paste("Mean:", format(x$mean))))
    if (!is.null(x$sd)) writeLines(paste("Standard deviation:", format(x$sd)))
    print_quartiles(x$quartiles, x$extrapolated)
  }
  print_table("Point masses:", x$masses)
  invisible(x)
}

#' @param quantiles Vector, or matrix with one column per distribution.
#' @param form List: the saved form.
#' @return Whether each lies beyond the follow-up, in the same shape.
#' @noRd
is_extrapolated <- function(quantiles, form) {
  ends <- rep(follow_up_of(form), each = NROW(quantiles))
  is_beyond <- (as.double(quantiles) > ends) %in% TRUE
  structure(is_beyond, dim = dim(quantiles))
}

#' @param values Vector of quantiles.
#' @param is_beyond Logical vector or matrix from `is_extrapolated()`.
#' @noRd
with_stars <- function(values, is_beyond) {
  if (!any(is_beyond)) return(values)
  stars <- ifelse(is_beyond, "*", " ")
  noquote(stats::setNames(paste0(format(values), stars), names(values)))
}

#' @inheritParams with_stars
#' @noRd
explain_stars <- function(is_beyond) {
  if (any(is_beyond)) writeLines("* Extrapolated beyond the follow-up")
}

#' @inheritParams with_stars
#' @noRd
print_quartiles <- function(values, is_beyond) {
  writeLines("Quartiles:")
  print(with_stars(values, is_beyond))
  explain_stars(is_beyond)
}

#' @param quantiles Matrix with one column per distribution.
#' @inheritParams with_stars
#' @param more Named list of vectors with one value per distribution.
#' @param labels Named list of vectors that tell them apart, or `NULL`.
#' @noRd
print_members <- function(quantiles, is_beyond, more = NULL, labels = NULL) {
  if (is.null(labels)) {
    labels <- list(distribution = colnames(quantiles))
    if (is.null(labels[[1L]])) labels[[1L]] <- seq_len(ncol(quantiles))
  }
  rows <- stats::setNames(seq_len(nrow(quantiles)), rownames(quantiles))
  cells <- lapply(rows, function(k) with_stars(quantiles[k, ], is_beyond[k, ]))
  print_table("Members:", list2DF(lapply(c(labels, cells, more), unname)))
  explain_stars(is_beyond)
}

#' @rdname summary.mqsidist
#' @export
print.mqsidist <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(describe_distribution(x))
  quartiles <- quantile(x, 1:3 / 4)
  is_beyond <- is_extrapolated(quartiles, open_distribution(x))
  if (is_many(x)) {
    print_members(quartiles, is_beyond, labels = identifiers(x))
  } else if (any(is_beyond)) {
    print_quartiles(quartiles, is_beyond)
  }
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
  knots <- form$x[form$given == 1L | form$discrete | !is.na(size)]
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
  outer <- rbind(form$start[-length(form$start)] + 1L, form$start[-1L])
  is_fitted <- apply(matrix(form$given[outer] == 2L, 2L), 1L, all)
  heaviest[heaviest == "normal" & is_fitted] <- "fitted"
  ifelse(
    is.finite(bounds), paste("bound at", trimws(format(bounds))),
    paste(heaviest, "tail")
  )
}

#' @rdname summary.mqsidist
#' @export
mean.mqsidist <- function(x, ..., rmean = NULL) {
  check_dots(..., .routine = "na.rm")
  opened <- open_members(x)
  if (is.character(rmean) && any(rmean %in% named_limits)) {
    rmean <- named_restriction(rmean, x)
  }
  if (is.null(rmean)) rmean <- Inf
  mean <- ask_members(opened, rmean, "rmean", TRUE, function(limit, rows) {
    limit <- read_positions(limit, "rmean", opened$axis)
    refuse_first(is.na(limit), limit, "rmean", "not be missing")
    refuse_overflow(.Call(C_restricted_mean, opened, limit, rows), "mean")
  })
  if (anyNA(mean) && any(is.na(mean) & !is.na(x))) {
    warn_mqsi("A distribution with two Cauchy tails has no mean.")
  }
  on_axis(mean, opened$axis)
}

named_limits <- c("none", "common", "individual")

#' @inheritParams summary.mqsidist
#' @return The limit that a word for `rmean` stands for.
#' @noRd
named_restriction <- function(rmean, x) {
  rmean <- read_choice(rmean, named_limits, "rmean")
  if (rmean == "none") return(Inf)
  ends <- follow_up_of(open_distribution(x))
  if (!any(is.finite(ends))) {
    stop_mqsi("`rmean` must be a number, because no value is right-censored.")
  }
  if (rmean == "common") max(ends[is.finite(ends)]) else ends
}

#' @rdname summary.mqsidist
#' @export
quantile.mqsidist <- function(x, probs = seq(0, 1, 0.25), names = TRUE,
                              digits = 7L, ..., paired = FALSE) {
  check_dots(..., .routine = "na.rm")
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
    check_request(as.double(length(levels)) * length(x))
    digits <- read_count(digits, "digits", least = 1)
    names(levels) <- names(quantile(0, levels, digits = min(digits, 15)))
  }
  qmqsi(levels, x, paired = paired)
}

#' @rdname summary.mqsidist
#' @export
median.mqsidist <- function(x, na.rm, ...) { # nolint: object_name_linter.
  check_dots(...)
  qmqsi(0.5, x, paired = TRUE)
}
