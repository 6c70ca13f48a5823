# The input of smoothfun(): points with replicates and weights, and what is
# known of their curve and their noise.

#' @param shape What the user gave.
#' @return A list of the `order` and the `bend` (1 convex, -1 concave), as C
#'   takes them, and the shape's `name`.
#' @noRd
read_shape <- function(shape) {
  directions <- c("monotone", "increasing", "decreasing")
  bends <- c(convex = 1, concave = -1)
  choices <- c(directions, names(bends), "peak", "trough", "none")
  chosen <- if (is.character(shape)) {
    unique(choices[pmatch(shape, choices, duplicates.ok = TRUE)])
  }
  is_bend <- chosen %in% names(bends)
  is_pair <- sum(is_bend) == 1L && sum(chosen %in% directions) == 1L
  if (anyNA(chosen) || length(chosen) != 1L + is_pair) {
    stop_mqsi(
      "`shape` must be one of ", toString(dQuote(choices, FALSE)), "; or a ",
      "direction and a bend, as in c(\"increasing\", \"concave\")."
    )
  }
  list(
    order = c(chosen[!is_bend], "none")[1L], bend = sum(bends[chosen[is_bend]]),
    name = paste(chosen[order(is_bend)], collapse = " and ")
  )
}

#' @param family What the user gave: a string, or a family as `glm()` takes it.
#' @noRd
read_family <- function(family) {
  families <- c("gaussian", "binomial", "poisson")
  if (identical(family, families)) return(families[1L])
  if (is.function(family)) family <- tryCatch(family(), error = identity)
  link <- if (inherits(family, "family")) family$link
  if (inherits(family, "family")) family <- family$family
  family <- read_choice(
    family, c(families, paste0("quasi", families[-1L])), "family"
  )
  # The default link comes with the family, so the user did not ask for it.
  default <- getExportedValue("stats", family)()$link
  if (!all(link %in% c(default, "identity"))) {
    warn_mqsi(
      "The ", link, " link is ignored: the curve is the mean of y itself.",
      if (family == "gaussian" && link == "log") {
        " To smooth the logarithm of y, pass log = \"y\"."
      }
    )
  }
  family
}

#' @param options List of the arguments of `smoothfun()`, as the user gave them.
#' @param points List from `read_scatter()`.
#' @return A list of what C needs besides the data, in the user's units.
#' @noRd
read_smooth_settings <- function(options, points) {
  family <- options$family
  tau <- read_tau(options$tau)
  variances <- c("constant", "varying")
  variance <- read_choice(options$variance, variances, "variance")
  if (!is.null(tau) && identical(variance, "constant")) {
    is_given <- !identical(options$variance, variances)
    warn_ignored(c(variance = is_given), "centiles imply a varying spread")
  }
  c(read_shape(options$shape), list(
    family = sub("quasi", "", family, fixed = TRUE),
    are_counts = are_counts(points, family),
    bounds = read_smooth_bounds(options$bounds, family, points),
    df = read_df(options$df), through = read_through(options$through, points),
    robust = read_flag(options$robust, "robust"),
    spread_varies = variance == "varying" || !is.null(tau), tau = tau
  ))
}

#' @param df What the user gave.
#' @return A number; 0 if the data decide.
#' @noRd
read_df <- function(df) {
  if (is.null(df)) return(0)
  df <- read_numbers(df, "df")
  most <- 256 # pieces in the finest basis
  if (!isTRUE(df >= 2 & df <= most)) {
    stop_mqsi("`df` must be NULL, or one number from 2 to ", most, ".")
  }
  df
}

#' @param tau What the user gave.
#' @noRd
read_tau <- function(tau) {
  if (is.null(tau)) return(NULL)
  tau <- read_numbers(tau, "tau")
  if (length(tau) == 0L) stop_mqsi("`tau` must have at least one probability.")
  refuse_first(
    is.na(tau) | tau <= 0 | tau >= 1, tau, "tau",
    "lie strictly between 0 and 1", "For the 90th centile, use 0.9."
  )
  refuse_first(duplicated(tau), tau, "tau", "not repeat a value")
  tau
}

#' @param through What the user gave.
#' @inheritParams read_smooth_settings
#' @return `NULL`, or a matrix of x and y that is sorted by x.
#' @noRd
read_through <- function(through, points) {
  if (is.null(through)) return(NULL)
  through <- through_columns(through, points$called)
  through <- cbind(
    read_positions(through[[1L]], "through", points$axis),
    read_positions(through[[2L]], "through", points$y_axis)
  )
  refuse_first(!is.finite(through), through, "through", "be finite")
  if (!is.null(points$log)) {
    lacks_log <- through <= 0 & points$log[col(through)]
    refuse_first(lacks_log, through, "through", "be positive on a log scale")
  }
  through <- unique(through)
  x <- through[, 1L]
  refuse_first(duplicated(x), x, "through", "have only one y at each x")
  through[order(x), , drop = FALSE]
}

#' @param called Character vector: the names of x and y.
#' @inheritParams read_through
#' @return A list of the x and the y.
#' @noRd
through_columns <- function(through, called) {
  if (is.matrix(through)) through <- as.data.frame(through)
  is_table <- holds_columns(through) || is.numeric(through)
  sizes <- if (is_table && length(through) == 2L) unique(lengths(through))
  most <- 16L # as in smooth.h
  if (!isTRUE(sizes %in% 1:most)) {
    stop_mqsi(
      "`through` must be a matrix or data frame with two columns, x and y, ",
      "and 1 to ", most, " rows. For the origin, use cbind(0, 0)."
    )
  }
  names <- names(through)
  if (!any(called %in% names)) called <- c("x", "y")
  is_swapped <- any(names == rev(called)) && !any(names == called)
  as.list(through)[if (isTRUE(is_swapped)) 2:1 else 1:2]
}

#' @param family String from `read_family()`.
#' @return The least and the greatest mean that the family allows.
#' @noRd
family_range <- function(family) {
  switch(sub("quasi", "", family),
    gaussian = c(-Inf, Inf), binomial = c(0, 1), poisson = c(0, Inf)
  )
}

#' @param bounds What the user gave.
#' @param points List from `read_scatter()`.
#' @inheritParams family_range
#' @noRd
read_smooth_bounds <- function(bounds, family, points) {
  allowed <- family_range(family)
  if (is.null(bounds)) return(allowed)
  bounds <- read_bounds(read_positions(bounds, "bounds", points$y_axis))
  bounds <- c(max(bounds[1L], allowed[1L]), min(bounds[2L], allowed[2L]))
  if (isTRUE(points$log[2L]) && bounds[2L] <= 0) {
    stop_mqsi("The upper of `bounds` must be positive with y on a log scale.")
  }
  if (bounds[1L] >= bounds[2L]) {
    stop_mqsi(
      "`bounds` must overlap the means that the ", family, " family allows, ",
      allowed[1L], " to ", allowed[2L], "."
    )
  }
  bounds
}

#' A binomial response as proportions, and the trials if it states them
#'
#' @param y What the user gave as the response.
#' @param name String: what it is called.
#' @noRd
read_successes <- function(y, name) {
  if (is.factor(y) || (is.character(y) && any(parse_text(y)$bad))) {
    outcome <- if (is.factor(y) && nlevels(y) == 2L) y else factor(y)
    if (nlevels(outcome) != 2L) {
      stop_mqsi(
        "`", name, "` must have two levels, a failure and then a success, not ",
        nlevels(outcome), "."
      )
    }
    return(list(y = as.integer(outcome) - 1))
  }
  if (NCOL(y) != 2L) return(list(y = y))
  y <- as_columns(y, name)
  counts <- array_like(read_finite(y, name), y)
  refuse_first(
    counts < 0, counts, name, "hold counts of successes and of failures"
  )
  trials <- counts[, 1L] + counts[, 2L]
  list(y = counts[, 1L] / trials, trials = trials)
}

#' @param points List from `lay_end_to_end()`.
#' @inheritParams family_range
#' @noRd
check_response <- function(points, family) {
  if (family != "gaussian" && isTRUE(points$log[2L])) {
    stop_mqsi("`log` can only be \"x\" for the ", family, " family.")
  }
  if (family == "gaussian") return(invisible())
  allowed <- family_range(family)
  is_share <- allowed[2L] == 1
  refuse_first(
    points$y < allowed[1L] | points$y > allowed[2L], points$y,
    points$called[2L],
    paste(
      if (is_share) "lie between 0 and 1" else "not be negative", "for the",
      family, "family"
    ),
    if (is_share) "Give counts as cbind(successes, failures)."
  )
  if (is_share) warn_of_crowded_scores(points)
}

#' Predicted probabilities often span many decades next to both 0 and 1, and no
#' axis of the smoother stretches both ends that far
#'
#' @inheritParams check_response
#' @noRd
warn_of_crowded_scores <- function(points) {
  ends <- range(points$x, 0, 1, na.rm = TRUE)
  if (!identical(ends, c(0, 1)) || !is.null(points$log)) return(invisible())
  x <- points$x[points$x > 0 & points$x < 1]
  crowded <- sum(pmin(x, 1 - x) < 1e-4, na.rm = TRUE) / length(points$x)
  if (crowded < 0.2) return(invisible())
  name <- points$called[1L]
  warn_mqsi(
    round(100 * crowded), "% of `", name, "` lies within 0.0001 of 0 or 1, ",
    "where the curve cannot tell its values apart. If they are probabilities, ",
    "smooth against qlogis(pmin(pmax(", name, ", 1e-300), 1 - 1e-16))."
  )
}

#' @param pair List from `find_pair()`.
#' @inheritParams read_table
#' @inheritParams family_range
#' @return A list as from `read_table()`, with the `model`.
#' @noRd
read_scatter <- function(pair, weights, family, log) {
  response <- list(y = pair$y)
  if (endsWith(family, "binomial")) {
    response <- read_successes(pair$y, pair$called[2L])
  }
  pair$y <- response$y
  if (!is.null(response$trials)) {
    if (!is.null(weights)) weights <- read_weights(weights, length(pair$y))
    weights <- response$trials * if (is.null(weights)) 1 else weights
    if (!is.null(pair$labels)) pair$labels[2L] <- "proportion"
  }
  points <- read_table(pair, weights, log, function(points) {
    check_response(points, family)
  })
  points$model <- new_model(pair, points)
  points
}

#' @inheritParams family_range
#' @noRd
has_whole_counts <- function(family) family %in% c("binomial", "poisson")

#' Whether the successes or events are whole, so that their variance is known
#'
#' @param points List from `read_scatter()`.
#' @inheritParams family_range
#' @noRd
are_counts <- function(points, family) {
  if (!has_whole_counts(family)) return(FALSE)
  counts <- if (is.null(points$weights)) points$y else points$y * points$weights
  # As glm() allows; less where every value is small, since none is then a
  # count.
  slack <- 0.001 * min(1, max(0, counts, na.rm = TRUE))
  all(abs(counts - round(counts)) <= slack, na.rm = TRUE)
}
