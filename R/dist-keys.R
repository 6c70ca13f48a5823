# Keys: the values of the grouping variables that tell distributions apart.
# A member holds its own in the attribute `key`. That of a factor is its label,
# since the levels would be saved again with every member.

#' Groups, and their names and keys
#'
#' A lone factor keeps its unused levels, as it does in split(), unless the
#' list has the attribute `occurring`.
#'
#' @param by Vector, or list of vectors, as the user gave it.
#' @param rows Number of values in each.
#' @return A list of the `group` of each row, and the `count`, `names` and
#'   `keys` of the groups.
#' @noRd
read_by <- function(by, rows) {
  by <- as_variables(by)
  labels <- key_names(by)
  keeps_levels <- length(by) == 1L && is.null(attr(by, "occurring"))
  by <- Map(read_group, unname(by), "by", rows)
  Map(function(value, name) {
    warn_of_near_labels(unique(value), if (name == "distribution") "by" else name)
  }, by, labels)
  if (keeps_levels && is.factor(by[[1L]])) {
    group <- as.integer(by[[1L]])
    names <- levels(by[[1L]])
    keys <- list(structure(seq_along(names), levels = names))
    oldClass(keys[[1L]]) <- oldClass(by[[1L]])
  } else {
    group <- group_codes(by)
    first <- match(seq_len(max(group, 0L, na.rm = TRUE)), group)
    keys <- lapply(by, function(value) unname(value[first]))
    names <- make.unique(do.call(paste, c(lapply(keys, as.character), sep = ".")))
  }
  if (length(names) == 0L) stop_mqsi("`by` has no groups.")
  names(keys) <- labels
  if (identical(keys, list(distribution = names))) keys <- NULL
  list(group = group, count = length(names), names = names, keys = keys)
}

#' @inheritParams read_by
#' @return A plain list of vectors.
#' @noRd
as_variables <- function(by) {
  if (!is.list(by) || inherits(by, "POSIXlt")) list(by) else as.list(by)
}

#' @param by List of grouping variables, perhaps named.
#' @noRd
key_names <- function(by) {
  labels <- if (length(by) == 1L) "distribution" else paste0("group", seq_along(by))
  is_named <- nzchar(names(by)) & !is.na(names(by))
  labels[is_named] <- names(by)[is_named]
  make.unique(labels[seq_along(by)])
}

#' @inheritParams new_distributions
#' @return A list of an empty factor for each key that is one, or `NULL`.
#' @noRd
key_factors <- function(keys) {
  factors <- lapply(Filter(is.factor, keys), `[`, 0L)
  if (length(factors) > 0L) factors
}

#' @param empty Factor with no values.
#' @param labels Character vector: the levels that it must have, beyond its own.
#' @noRd
with_levels <- function(empty, labels) {
  attr(empty, "levels") <- union(levels(empty), labels)
  empty
}

#' @param members Plain list of distributions.
#' @inheritParams new_distributions
#' @noRd
attach_keys <- function(members, keys) {
  if (length(keys) == 0L) return(members)
  # Members with the same value share one copy of it.
  cells <- lapply(keys, function(key) {
    if (is.factor(key)) key <- as.character(key)
    code <- group_codes(list(key))
    lapply(match(seq_len(max(code)), code), function(k) key[k])[code]
  })
  Map(`attr<-`, members, "key", .mapply(list, cells, NULL))
}

#' @param x One or many distributions.
#' @return A named list of vectors, which are `NA` where a member lacks the key.
#' @noRd
keys_of <- function(x) {
  if (is_form(x)) return(list())
  own <- lapply(unname(members_of(x)), attr, "key")
  factors <- kind_of(x)$factors
  labels <- unique(unlist(lapply(own, names)))
  lapply(stats::setNames(nm = as.character(labels)), function(name) {
    cells <- lapply(own, `[[`, name)
    has_key <- !vapply(cells, is.null, NA)
    key <- bind_cells(cells[has_key])
    if (!is.null(factors[[name]])) key <- as_factor_like(key, factors[[name]])
    key[ifelse(has_key, cumsum(has_key), NA_integer_)]
  })
}

#' One vector from its values; text, if their classes differ
#'
#' @param cells List of vectors of length one.
#' @noRd
bind_cells <- function(cells) {
  classes <- unique(lapply(cells, attributes))
  if (length(classes) == 1L) return(`attributes<-`(unlist(cells), classes[[1L]]))
  if (length(unique(lapply(cells, oldClass))) == 1L) return(do.call(c, cells))
  vapply(cells, as.character, "")
}

#' @param key Vector.
#' @inheritParams with_levels
#' @noRd
as_factor_like <- function(key, empty) {
  key <- as.character(key)
  empty <- with_levels(empty, key[!is.na(key)])
  `attributes<-`(match(key, levels(empty)), attributes(empty))
}
