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

#' @param df What the user gave.
#' @param points List from `read_scatter()`.
#' @return A number; 0 if the data decide.
#' @noRd
read_df <- function(df, points) {
  if (is.null(df)) return(0)
  df <- read_numbers(df, "df")
  most <- 256 # pieces in the finest basis
  if (!isTRUE(df >= 2 & df <= most)) {
    stop_mqsi("`df` must be NULL, or one number from 2 to ", most, ".")
  }
  curve <- rep.int(seq_along(points$start[-1L]), diff(points$start))
  is_used <- !is.na(points$x + points$y)
  if (!is.null(points$weights)) is_used <- which(is_used & points$weights > 0)
  distinct <- lengths(lapply(split(points$x[is_used], curve[is_used]), unique))
  short <- which(distinct > 1L & distinct < df)[1L]
  if (!is.na(short)) {
    stop_mqsi(
      "`df` is ", df, ", but the distinct values of `", points$called[1L],
      "` allow only ", distinct[short],
      if (points$many) paste(" in", name_curve(points, names(short))), "."
    )
  }
  df
}

#' @inheritParams read_df
#' @param j Number of a curve, or that as a string.
#' @noRd
name_curve <- function(points, j) {
  if (is.null(points$names)) paste("column", j) else points$names[as.integer(j)]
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
  bounds <- read_bounds(read_positions(bounds, "bounds", points$model$y_axis))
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
