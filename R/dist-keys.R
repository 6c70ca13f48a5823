# Keys: the values of the grouping variables that tell distributions apart.
# A member holds its own in the attribute `key`. That of a factor is its label,
# since the levels would be saved again with every member.

#' @param group Integer vector: the group of each row, or `NA`.
#' @param count Number of groups.
#' @param names Character vector that names them, or `NULL`.
#' @param keys Named list with each key's value for each group, or `NULL`.
#' @noRd
new_groups <- function(group, count, names = NULL, keys = NULL) {
  groups <- list(group = group, count = count, names = names, keys = keys)
  structure(groups, class = "mqsi_groups")
}

#' A lone factor keeps its unused levels, as it does in split()
#'
#' @param by Vector, or list of vectors, as the user gave it.
#' @param rows Number of values in each.
#' @return A list from `new_groups()`.
#' @noRd
read_by <- function(by, rows) {
  if (inherits(by, "mqsi_groups")) return(by)
  by <- as_variables(by)
  labels <- key_names(by)
  keeps_levels <- length(by) == 1L && is.null(attr(by, "only_occurring"))
  by <- lapply(unname(by), read_group, "by", rows)
  called <- replace(labels, labels == "distribution", "by")
  Map(warn_of_near_labels, lapply(by, unique), called)
  if (keeps_levels && is.factor(by[[1L]])) {
    group <- as.integer(by[[1L]])
    names <- levels(by[[1L]])
    keys <- list(as_factor_like(names, unname(by[[1L]][0L])))
  } else {
    group <- group_codes(by)
    first <- match(seq_len(max(group, 0L, na.rm = TRUE)), group)
    keys <- lapply(by, function(value) unname(value[first]))
    text <- lapply(keys, as.character)
    names <- make.unique(do.call(paste, c(text, sep = ".")))
  }
  if (length(names) == 0L) stop_mqsi("`by` has no groups.")
  names(keys) <- labels
  adds_to_names <- !identical(keys, list(distribution = names))
  new_groups(group, length(names), names, if (adds_to_names) keys)
}

#' The grouping variables that a formula or a character vector names
#'
#' @param by What the user gave.
#' @param table List of columns.
#' @return A named list, or `NULL` if `by` is not of that kind.
#' @noRd
named_columns <- function(by, table) {
  if (inherits(by, "formula")) {
    terms <- group_terms(by[[length(by)]])
    values <- lapply(terms, evaluate_term, table, environment(by))
    return(stats::setNames(values, vapply(terms, term_label, "")))
  }
  is_names <- is.character(by) && length(by) > 0L && !anyDuplicated(by)
  if (is_names && all(by %in% names(table))) as.list(table)[by]
}

#' Marks variables whose unused levels are no groups
#'
#' @inheritParams read_by
#' @noRd
only_occurring <- function(by) {
  structure(as_variables(by), only_occurring = TRUE)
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
  labels <- sprintf("group%d", seq_along(by))
  if (length(by) == 1L) labels <- "distribution"
  is_named <- nzchar(names(by)) & !is.na(names(by))
  labels[is_named] <- names(by)[is_named]
  make.unique(labels)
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
    first <- match(seq_len(max(code, 0L, na.rm = TRUE)), code)
    lapply(first, function(k) key[k])[code]
  })
  Map(`attr<-`, members, "key", .mapply(list, cells, NULL))
}

#' @param x One or many distributions.
#' @return A named list of vectors, which are `NA` where a member lacks the key.
#' @noRd
keys_of <- function(x) {
  if (is_form(x)) return(list())
  own <- lapply(unname(members_of(x)), attr, "key")
  types <- kind_of(x)$keys
  labels <- unique(c(names(types), unlist(lapply(own, names)), character()))
  lapply(stats::setNames(nm = labels), function(name) {
    cells <- lapply(own, `[[`, name)
    has_key <- !vapply(cells, is.null, NA)
    key <- if (any(has_key)) bind_cells(cells[has_key]) else types[[name]]
    if (is.factor(types[[name]])) key <- as_factor_like(key, types[[name]])
    key[replace(cumsum(has_key), !has_key, NA)]
  })
}

#' One vector from its values; text, if their classes differ
#'
#' @param cells List of vectors of length one.
#' @noRd
bind_cells <- function(cells) {
  types <- unique(lapply(cells, attributes))
  if (length(types) == 1L) return(`attributes<-`(unlist(cells), types[[1L]]))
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
