#' Many distributions as a vector
#'
#' The result of [mqsidist()] is a vector of distributions. You can subset,
#' combine, repeat and loop over it as you would a list, or make it a column of
#' a data frame, tibble or data.table.
#'
#' `dist[[j]]` is a single distribution, as if it had been fitted alone, and
#' functions of it return vectors. `dist[i]` and `c()` give vectors of
#' distributions, which keep their names and [keys][mqsidist-tables], and
#' functions of them return one column per distribution. `dist$name` is the
#' member with that name, or otherwise the values of the key with that name. A
#' plain list of distributions is accepted wherever a vector is. One call for
#' all the members is much faster than a loop.
#'
#' A distribution is missing if its group had no data, or if it comes from an
#' `NA` index or an unmatched row of a join. `is.na()` finds missing
#' distributions, and their results are `NA`. The members of a vector must be
#' all discrete or all continuous, and have the same class of time or unit.
#'
#' [dmqsi()], [pmqsi()], [qmqsi()], [hmqsi()] and `quantile()` evaluate every
#' distribution at every point. To get one value per distribution, as a column
#' of a table needs, pass `paired = TRUE`.
#'
#' `format()` shows the median, with the quartiles in brackets. `unique()`,
#' `duplicated()` and `match()` compare the distributions themselves, and ignore
#' their names and keys.
#'
#' Distributions saved by mqsi 0.2 have all these methods. However, `for` loops,
#' data.table and assignment to the rows of a tibble bypass the methods, so pass
#' such an object through `c()` first.
#'
#' Within `by` groups, data.table replaces `mean()` and `median()` with its own
#' versions, which accept only numbers. Put the name in parentheses to prevent
#' that, as in `DT[, (mean)(d), by = g]`.
#'
#' @param x A distribution, or many.
#' @param i Numeric, character or logical vector: the members to select.
#' @param value The new names, as a character vector or `NULL`; or the new
#'   distributions, `NA` for missing ones, or `NULL` to remove some. A new
#'   member with no keys takes those of the one it replaces.
#' @param ... For `c()`, distributions, perhaps named. For `rep()`, `unique()`
#'   and `duplicated()`, the arguments of their default methods.
#' @return A distribution or many; `length()`, `names()`, `as.list()`,
#'   `is.na()` and `duplicated()` return what they do for a list.
#' @examples
#' p <- c(0.1, 0.5, 0.9)
#' teams <- mqsidist(cbind(a = c(3, 5, 9), b = c(4, 7, 11), c = 5:7), p)
#' teams[["b"]]
#' pmqsi(6:8, teams[-1])
#' mean(c(teams, pool = dist_pool(teams)))
#' for (team in teams) print(dist_sd(team))
#'
#' table <- data.frame(forecast = teams, seen = c(4, 12, 6))
#' transform(table, crps = dist_crps(forecast, seen))
#' @name mqsidist-many
#' @order 1
#' @export
length.mqsidist <- function(x) {
  .Call(C_count_distributions, x)
}

#' @rdname mqsidist-many
#' @export
names.mqsidist <- function(x) {
  labels <- stored_names(x)
  # A copy, since data.table changes vectors in place.
  labels[seq_along(labels)]
}

#' @inheritParams mqsidist-many
#' @noRd
stored_names <- function(x) {
  if (is_form(x)) .subset2(x, "names") else attr(x, "names")
}

#' @rdname mqsidist-many
#' @export
`names<-.mqsidist` <- function(x, value) {
  if (!is.null(value) && length(value) != length(x)) {
    stop_mqsi("There must be ", length(x), " names, not ", length(value), ".")
  }
  if (is_form(x)) x <- new_distributions(x)
  `attr<-`(x, "names", if (!is.null(value)) as.character(value)[seq_along(x)])
}

#' @inheritParams mqsidist-many
#' @inheritParams find_members
#' @noRd
member_positions <- function(x, i, extend = FALSE) {
  find_members(i, length(x), stored_names(x), "distribution", TRUE, extend)
}

#' @rdname mqsidist-many
#' @export
`[.mqsidist` <- function(x, i, ...) {
  check_one_index(..., .what = "Distributions take one index, as in dist[i].")
  if (missing(i)) return(x)
  new_many(members_of(x, member_positions(x, i)), kind_of(x))
}

#' @rdname mqsidist-many
#' @export
`[[.mqsidist` <- function(x, i, ...) {
  check_dots(..., .routine = "exact")
  chosen <- member_positions(x, i)
  if (length(chosen) != 1L) stop_mqsi("`i` must pick one distribution.")
  bare_members(x, chosen)[[1L]]
}

# A name gives that member, or else that key, or else the saved field, as it did
# up to format 2.
#' @export
`$.mqsidist` <- function(x, name) {
  if (!is.na(find_names(name, stored_names(x)))) return(x[[name]])
  if (is_form(x)) return(.subset2(x, name))
  if (name %in% names(attr(x, "kind")$keys)) return(keys_of(x)[[name]])
  if (name %in% names(join_members(x[0L]))) join_members(x)[[name]]
}

#' @rdname mqsidist-many
#' @export
as.list.mqsidist <- function(x, ...) {
  check_dots(...)
  bare_members(x)
}

#' @rdname mqsidist-many
#' @export
c.mqsidist <- function(...) {
  dists <- Filter(Negate(is.null), list(...))
  is_list <- vapply(dists, is.list, NA)
  dists[is_list] <- lapply(dists[is_list], read_distributions)
  bind_distributions(dists)
}

#' @rdname mqsidist-many
#' @export
rep.mqsidist <- function(x, ...) {
  check_dots(..., .routine = c("", "times", "each", "length.out"))
  check_request(repeated_length(length(x), ...))
  x[rep(seq_along(x), ...)]
}

#' The length of the result of `rep()`, or 0 if its arguments are not valid
#'
#' @param count Number of elements that are repeated.
#' @param times,length.out,each,... The arguments of `rep()`.
#' @noRd
repeated_length <- function(count, times = 1,
                            length.out = NA, # nolint: object_name_linter.
                            each = 1, ...) {
  if (!is.numeric(c(times, length.out, each))) return(0)
  if (isTRUE(length.out[1L] >= 0)) return(length.out[1L])
  if (length(times) == 1L) times <- as.double(times) * count * each[1L]
  sum(as.double(times), na.rm = TRUE)
}

#' What is compared of each member: its numbers, or `NULL` if it is missing
#'
#' @inheritParams mqsidist-many
#' @noRd
member_forms <- function(x) {
  lapply(.Call(C_member_forms, members_of(x)), function(form) {
    if (length(.subset2(form, "weight")) > 0L) .subset(form, defining_fields)
  })
}

# The other fields only record where a distribution came from.
defining_fields <- c(
  "axis", "discrete", "weight", "tails", "support", "exponents", "start", "x",
  "below", "above", "density", "slope"
)

#' @rdname mqsidist-many
#' @export
is.na.mqsidist <- function(x) {
  stats::setNames(vapply(member_forms(x), is.null, NA), names(x))
}

#' @export
anyNA.mqsidist <- function(x, recursive = FALSE) {
  any(is.na(x))
}

#' @importFrom stats na.omit
#' @export
na.omit.mqsidist <- function(object, ...) {
  check_dots(...)
  object[!is.na(object)]
}

#' @rdname mqsidist-many
#' @export
duplicated.mqsidist <- function(x, ...) {
  check_dots(..., .routine = c("", names(formals(duplicated.default))))
  duplicated(member_forms(x), ...)
}

#' @export
anyDuplicated.mqsidist <- function(x, ...) {
  check_dots(..., .routine = c("", names(formals(duplicated.default))))
  anyDuplicated(member_forms(x), ...)
}

#' @rdname mqsidist-many
#' @export
unique.mqsidist <- function(x, ...) {
  x[!duplicated(x, ...)]
}

#' @rawNamespace if (getRversion() >= "4.2") S3method(mtfrm, mqsidist)
mtfrm.mqsidist <- function(x) { # nolint: object_name_linter.
  member_forms(x)
}
