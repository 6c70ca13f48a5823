# Opening distributions: one form with the numbers of all the members end to
# end, which C reads. docs/distribution-format.md describes it.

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

#' @param dist What the user gave as one or many distributions.
#' @param check Logical: `FALSE` if C will check the fields before R reads them.
#' @return The current saved form, without its class.
#' @noRd
open_distribution <- function(dist, check = TRUE) {
  if (missing(dist)) refuse_missing(dist = TRUE)
  dist <- read_distributions(dist)
  form <- if (is_form(dist)) current_form(dist) else join_members(dist)
  if (check) .Call(C_check_distribution, form)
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
  is_bare <- length(attributes(x)) == 1L && length(x) == 1L
  form <- if (is_bare) .Call(C_member_forms, x)[[1L]]
  if (is.null(form)) {
    kind <- kind_of(x)
    labels <- dist_labels(kind$axis, is_many(x), names(x), kind$discrete)
    form <- .Call(C_join_distributions, x, labels, NULL, NULL)
  }
  unclass(form)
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

#' @param form List: the saved form.
#' @noRd
member_count <- function(form) {
  length(form$first) - 1L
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
  member <- rep(seq_len(member_count(form)), diff(form$first))[part[at]]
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
