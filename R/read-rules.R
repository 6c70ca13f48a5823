# What happens beyond the data: `extrapolate` and `rate_points`.

#' @inheritParams fit_kind
#' @return A character vector: the left and right rule, `"value"` for a number.
#' @noRd
read_rules <- function(extrapolate, fitter) {
  names <- c(
    "linear", "constant", "quadratic", "na", "error", "exponential", "periodic"
  )
  rules <- if (is.character(extrapolate) && any(length(extrapolate) == 1:2)) {
    rep_len(names[pmatch(extrapolate, names, duplicates.ok = TRUE)], 2L)
  }
  if (is.null(rules) || anyNA(rules)) {
    rules <- vapply(each_side(extrapolate), read_rule, "", names)
  }
  if (!any(rules == "periodic")) return(rules)
  if (!isTRUE(about_fitter(list(fitter = fitter))$periodic)) {
    stop_mqsi(
      "`extrapolate` cannot be \"periodic\" in ", fitter, "(). Use mqsifun() ",
      "or cubicfun()."
    )
  }
  if (rules[1L] != rules[2L]) {
    stop_mqsi("`extrapolate` must be \"periodic\" on both sides or neither.")
  }
  rules
}

#' @inheritParams fit_kind
#' @return A list of what was given for the left and the right, if anything was.
#' @noRd
each_side <- function(extrapolate) {
  count <- length(extrapolate)
  is_vector <- is.list(extrapolate) || is.atomic(extrapolate)
  if (!is_vector || !count %in% 1:2) return(list(NULL))
  if (is.list(extrapolate)) return(unname(extrapolate[c(1L, count)]))
  list(extrapolate[1L], extrapolate[count])
}

#' @param side Any object: one element of `extrapolate`.
#' @param names Character vector: the rules.
#' @noRd
read_rule <- function(side, names) {
  if (is.atomic(side) && length(side) == 1L) {
    if (is.na(side)) return("na")
    if (holds_numbers(side)) return("value")
    if (is.character(side)) {
      # c(0, "linear") makes text of its number.
      if (!is.na(suppressWarnings(as.double(side)))) return("value")
      # "e" meant "error" before it was ambiguous.
      rule <- if (side == "e") "error" else names[pmatch(side, names)]
      if (!is.na(rule)) return(rule)
    }
  }
  stop_mqsi(
    "`extrapolate` must be one of ", toString(dQuote(names, FALSE)),
    " or a number, or two of them for left and right."
  )
}

#' @inheritParams fit_kind
#' @param axis List from `axis_of()`, or `NULL`: that of y.
#' @return A double vector: the left and right number, `NA` for any other rule.
#' @noRd
read_beyond <- function(extrapolate, axis) {
  vapply(each_side(extrapolate), function(side) {
    if (is.character(side)) return(suppressWarnings(as.double(side)))
    read_positions(side, "extrapolate", axis)
  }, 0)
}

#' @param rate_points What the user gave.
#' @param rules Character vector from `read_rules()`.
#' @return A double vector: the left and right count.
#' @noRd
read_rate_points <- function(rate_points, rules) {
  count <- read_numbers(read_sides(rate_points, "rate_points"), "rate_points")
  is_count <- isTRUE(all(count >= 2 & count == round(count)))
  if (!is_count || !length(count) %in% 1:2) {
    stop_mqsi(
      "`rate_points` must be a whole number, 2 or more, or two of them for ",
      "left and right."
    )
  }
  if (any(count != 2) && !any(rules == "exponential")) {
    warn_mqsi(
      "`rate_points` is ignored, since `extrapolate` is not \"exponential\"."
    )
  }
  rep_len(count, 2L)
}
