#' Many distributions as a vector
#'
#' A result of [mqsidist()] is a vector of distributions. Subset, bind, repeat
#' and loop over it as you would a list, or make it a column of a data frame,
#' tibble or data.table.
#'
#' `dist[[j]]` is one distribution, as if it had been fitted alone, and answers
#' with vectors. `dist[i]` and `c()` hold any number, keep their names and
#' [keys][mqsidist-tables], and answer with a column for each. `dist$name` is
#' the member of that name, or else the values of the key of that name. A plain
#' list of distributions is taken wherever many are. One call for them all is
#' much quicker than a loop.
#'
#' A distribution is missing if its group had no data, or if an index of `NA` or
#' a join left a gap. `is.na()` finds those, and they answer `NA`. The members
#' of a vector are all discrete or all continuous, and share their class of
#' time or unit.
#'
#' The d, p, q and h functions and `quantile()` ask every distribution at every
#' point. For one answer a distribution, as a column of a table needs, pass
#' `paired = TRUE`.
#'
#' `format()` shows the median, and the quartiles in brackets. `unique()`,
#' `duplicated()` and `match()` compare the distributions, whatever their names
#' and keys.
#'
#' Distributions that mqsi 0.2 saved have all these methods. But `for`,
#' data.table and assignment to rows of a tibble bypass them, so pass such an
#' object through `c()` first.
#'
#' Within `by` groups, data.table replaces `mean()` and `median()` with versions
#' of its own for numbers, so write `base::mean()` or `stats::median()` there.
#'
#' @param x A distribution, or many.
#' @param i Numeric, character or logical vector: which ones.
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
  x[rep(seq_along(x), ...)]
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

# The others only say where it came from.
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
