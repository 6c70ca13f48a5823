# Replacing, adding and removing the members of a vector of distributions.

#' @rdname mqsidist-many
#' @export
`[<-.mqsidist` <- function(x, i, value) {
  if (missing(i)) i <- seq_along(x)
  chosen <- member_positions(x, i, extend = TRUE)
  if (is.null(value)) return(x[!seq_along(x) %in% chosen])
  added <- max(0L, chosen - length(x), na.rm = TRUE)
  if (added > 0L) {
    new <- x[rep(NA_integer_, added)]
    if (!is.numeric(i)) names(new) <- unique(i[which(chosen > length(x))])
    x <- c(x, new)
  }
  value <- read_replacement(value, x)
  if (!length(value) %in% c(1L, length(chosen))) {
    stop_mqsi("`value` must have one distribution, or one for each `i`.")
  }
  if (!is_many(x)) {
    many <- `[<-.mqsidist`(c(x), chosen, value)
    return(stats::setNames(many[[1L]], names(many)))
  }
  new <- value[rep_len(seq_along(value), length(chosen))[!is.na(chosen)]]
  put_members(x, chosen[!is.na(chosen)], new)
}

#' Replaces members without visiting the others
#'
#' @param x,new Many distributions.
#' @param which Integer vector: where in `x` each of `new` goes.
#' @noRd
put_members <- function(x, which, new) {
  if (is_form(x)) x <- new_distributions(x)
  kind <- common_kind(kind_of(x), kind_of(new))
  members <- unclass(x)
  members[which] <- Map(inherit_key, members_of(new), members[which])
  attr(members, "kind") <- kind
  `oldClass<-`(members, oldClass(x))
}

#' @inheritParams mqsidist-many
#' @noRd
read_replacement <- function(value, x) {
  if (is.logical(value) && all(is.na(value))) return(x[NA_integer_])
  if (!is.list(value)) {
    stop_mqsi("`value` must be a distribution from mqsidist(), or NA.")
  }
  read_distributions(value)
}

#' @param new,old Elements of vectors of distributions.
#' @noRd
inherit_key <- function(new, old) {
  key <- attr(old, "key")
  if (is.null(key) || !is.null(attr(new, "key"))) return(new)
  `attr<-`(new, "key", key)
}

#' @rdname mqsidist-many
#' @export
`[[<-.mqsidist` <- function(x, i, value) {
  if (length(i) != 1L) stop_mqsi("`i` must pick one distribution.")
  `[<-.mqsidist`(x, i, value)
}

#' @export
`$<-.mqsidist` <- function(x, name, value) { # nolint: object_name_linter.
  `[<-.mqsidist`(x, name, value)
}

#' @export
`length<-.mqsidist` <- function(x, value) {
  value <- read_count(value, "value", least = 0)
  check_request(value)
  x[`length<-`(seq_along(x), value)]
}
