# Opening distributions, for C to query or for R to read their fields.
# docs/distribution-format.md describes the saved form.

#' The fields of the saved form that R chooses
#'
#' @param axis List from `axis_of()`, or `NULL`.
#' @param many Logical: whether answers have a column for each distribution.
#' @param names Character vector, or `NULL`.
#' @param discrete Logical: whether the distributions are on the whole numbers.
#' @noRd
dist_labels <- function(axis, many, names, discrete) {
  list(axis = axis, many = many, names = names, discrete = discrete)
}

#' Distributions as a query takes them, at the same cost however many they are
#'
#' @param dist What the user gave as one or many distributions.
#' @return A list of the fields of `dist_labels()`, the `count`, and the
#'   `members`, which C checks as it reads them.
#' @noRd
open_members <- function(dist) {
  if (missing(dist)) refuse_missing(dist = TRUE)
  if (!is_distribution(dist)) dist <- read_distributions(dist)
  if (is_form(dist)) dist <- current_form(dist)
  .Call(C_open_members, dist)
}

#' @inheritParams open_members
#' @return One checked form with the numbers of all the members end to end,
#'   without its class.
#' @noRd
open_distribution <- function(dist) {
  form <- if (is_form(dist)) current_form(dist) else join_members(dist)
  .Call(C_check_distribution, form)
  form
}

#' Whether a list holds saved fields, as all did up to format 2, or members
#'
#' @param x Any object.
#' @noRd
is_form <- function(x) {
  .Call(C_is_form, x)
}

#' @param x A vector of distributions.
#' @noRd
join_members <- function(x) {
  opened <- open_members(x)
  unclass(.Call(C_join_distributions, opened$members, opened, NULL, NULL))
}

#' @param old List: a saved form of any format.
#' @return The same in the current format, without its class.
#' @noRd
current_form <- function(old) {
  old <- unclass(old)
  if (identical(old$format, 3L)) return(old)
  if (identical(old$format, 2L)) {
    return(c(list(format = 3L), old[-1L], list(inferred = double())))
  }
  is_whole <- identical(old$format, 1L) &&
    inherits(old$cdf, "mqsi_spline") && inherits(old$mirror, "mqsi_spline")
  if (!is_whole) refuse_form(old)
  cdf <- open_spline(old$cdf)
  labels <- dist_labels(old$axis, FALSE, NULL, FALSE)
  unclass(.Call(C_upgrade_distribution, old, cdf$fit, cdf$cache, labels))
}

#' @param form Any object, where a saved form should be.
#' @noRd
refuse_form <- function(form) {
  format <- if (is_form(form)) .subset2(form, 1L)
  if (isTRUE(format > 3)) {
    stop_mqsi(
      "`dist` has format ", format, ", and this version of mqsi reads ",
      "format 3. Update the package."
    )
  }
  stop_mqsi("`dist` is damaged: a field is missing or malformed.")
}

#' Which distributions had no data
#'
#' @param form List: the saved form.
#' @noRd
lacks_data <- function(form) {
  diff(form$first) == 0L
}

#' @param form List: the saved form.
#' @return A list of the `x` and `probability` of the point masses, in order,
#'   and the `member` that each belongs to.
#' @noRd
point_masses <- function(form) {
  part <- rep(seq_along(form$weight), diff(form$start))
  jump <- diff(form$below)
  at <- which(diff(form$x) == 0 & jump > 0 & diff(part) == 0L & !form$discrete)
  member <- rep(seq_along(form$first[-1L]), diff(form$first))[part[at]]
  rank <- order(member, form$x[at])
  at <- at[rank]
  member <- member[rank]
  # The parts of a pool may have masses in one place.
  is_new <- c(TRUE, diff(member) > 0L | diff(form$x[at]) > 0)[seq_along(at)]
  list(
    member = member[is_new], x = form$x[at][is_new],
    probability = c(rowsum(jump[at] * form$weight[part[at]], cumsum(is_new)))
  )
}
