# A vector of distributions is a list of members, each of which is a complete
# distribution. Loops and data.table extract elements without calling a method,
# so each member carries its own keys, and the attribute `kind` holds only what
# is true of every subset.

#' @param members List of distributions, each by itself, or `NULL` if missing.
#' @param kind List of their `axis`, whether they are `discrete`, and the
#'   `keys`, each as an empty vector of its type.
#' @noRd
new_many <- function(members, kind) {
  is_gap <- !vapply(members, is.list, NA)
  if (any(is_gap)) members[is_gap] <- list(new_missing(kind))
  attributes(members) <- list(
    names = names(members), kind = kind, class = "mqsidist"
  )
  members
}

#' @inheritParams new_many
#' @noRd
new_missing <- function(kind) {
  labels <- dist_labels(kind$axis, FALSE, NULL, kind$discrete)
  form <- .Call(C_join_distributions, list(NULL), labels, NULL, NULL)
  .Call(C_new_member, form)
}

#' What the user gets, from the form that C made
#'
#' @param form List: the saved form of one distribution or of many.
#' @param keys Named list with each key's value for each member, or `NULL`.
#' @noRd
new_distributions <- function(form, keys = NULL) {
  class(form) <- "mqsidist"
  members <- members_of(form)
  if (!is_many(form)) return(members[[1L]])
  kind <- kind_of(form)
  kind$keys <- if (length(keys) > 0L) subset_each(keys, 0L)
  new_many(attach_keys(members, keys), kind)
}

#' Whether answers have a column for each member, even if there is just one
#'
#' @param x One or many distributions.
#' @noRd
is_many <- function(x) {
  open_members(x)$many
}

#' @inheritParams is_many
#' @return A list; see `new_many()`.
#' @noRd
kind_of <- function(x) {
  kind <- attr(x, "kind")
  if (is.list(kind)) return(kind)
  open_members(x)[c("axis", "discrete")]
}

#' @inheritParams is_many
#' @param which Integer vector of positions, perhaps `NA`.
#' @return A plain list of those members, with their names.
#' @noRd
members_of <- function(x, which = seq_along(x)) {
  if (is_form(x)) {
    form <- current_form(x)
    labels <- dist_labels(form$axis, FALSE, NULL, form$discrete)
    members <- .Call(C_split_distributions, form, which, labels)
    names(members) <- form$names[which]
  } else if (is_many(x)) {
    members <- .subset(x, which)
  } else {
    members <- stats::setNames(list(unname(x)), names(x))[which]
  }
  if (anyNA(which) && !is.null(names(members))) {
    names(members)[is.na(which)] <- ""
  }
  members
}

#' Members as if each had been fitted alone, so with no keys
#'
#' @inheritParams members_of
#' @noRd
bare_members <- function(x, which = seq_along(x)) {
  members <- members_of(x, which)
  members[] <- lapply(.Call(C_member_forms, members), function(form) {
    if (is.null(form)) new_missing(kind_of(x)) else .Call(C_new_member, form)
  })
  members
}

#' @param dist What the user gave: distributions, or a list of them.
#' @return An object of class mqsidist.
#' @noRd
read_distributions <- function(dist) {
  if (is_distribution(dist)) return(dist)
  if (!is.list(dist) || is.data.frame(dist) || length(dist) == 0L) {
    refuse_distribution()
  }
  bind_distributions(lapply(dist, identity))
}

#' @param value Any object.
#' @noRd
is_distribution <- function(value) {
  inherits(value, "mqsidist") && is.list(value)
}

#' @noRd
refuse_distribution <- function() {
  stop_mqsi("`dist` must be a distribution from mqsidist(), or a list of them.")
}

#' @param dists List of distributions, in which `NULL` or `NA` is a missing one.
#' @noRd
bind_distributions <- function(dists) {
  is_dist <- vapply(dists, is_distribution, NA)
  if (!any(is_dist) || !all(vapply(dists[!is_dist], is_placeholder, NA))) {
    refuse_distribution()
  }
  # Most are members just as they are, and a list may have thousands.
  is_member <- is_dist & lengths(lapply(dists, attributes)) == 1L &
    lengths(dists) == 1L
  forms <- .Call(C_member_forms, dists[is_member])
  kinds <- lapply(Filter(is.list, forms), .subset, c("axis", "discrete"))
  others <- dists[is_dist & !is_member]
  kinds <- unique(c(kinds, lapply(others, kind_of)))
  if (length(kinds) == 0L) kinds <- list(list(axis = NULL, discrete = FALSE))
  dists[!is_dist] <- list(list(NULL))
  dists[is_member] <- lapply(dists[is_member], list)
  dists[is_dist & !is_member] <- lapply(others, members_of)
  new_many(unlist(dists, recursive = FALSE), Reduce(common_kind, kinds))
}

#' @param value Any object.
#' @noRd
is_placeholder <- function(value) {
  is.null(value) || (is.logical(value) && length(value) == 1L && is.na(value))
}

#' @param one,other Lists from `kind_of()`.
#' @noRd
common_kind <- function(one, other) {
  check_alike(one, other)
  for (name in names(other$keys)) {
    key <- c(one$keys, other$keys)[[name]]
    if (is.factor(key)) key <- with_levels(key, levels(other$keys[[name]]))
    one$keys[name] <- list(key)
  }
  one
}

#' @param one,other Lists with an `axis` and `discrete`.
#' @noRd
check_alike <- function(one, other) {
  axes <- list(.subset2(one, "axis"), .subset2(other, "axis"))
  if (!identical(axes[[1L]], axes[[2L]])) {
    stop_mqsi(
      "Distributions of ", describe_axis(axes[[1L]]), " and of ",
      describe_axis(axes[[2L]]), " cannot be combined: their class, unit or ",
      "time zone differs."
    )
  }
  if (!identical(.subset2(one, "discrete"), .subset2(other, "discrete"))) {
    stop_mqsi("Discrete and continuous distributions cannot be combined.")
  }
}
