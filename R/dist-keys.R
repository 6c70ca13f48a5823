# Keys: the values of the grouping variables that tell distributions apart.
# Each member holds its values in the attribute `key`. A factor is stored as its
# label, because its levels would otherwise be saved again with every member.

#' @param by Vector or list of vectors as the user gave it, or groups that were
#'   read already.
#' @inheritParams read_groups
#' @return A list from `new_groups()`.
#' @noRd
read_by <- function(by, rows, unused = TRUE, warn = TRUE) {
  if (inherits(by, "mqsi_groups")) return(by)
  by <- as_variables(by)
  if (length(by) == 0L) stop_mqsi("`by` is an empty list, so has no groups.")
  labels <- key_names(by)
  names(by) <- replace(labels, labels == "distribution", "by")
  groups <- read_groups(by, rows, unused, warn)
  names(groups$keys) <- labels
  adds_nothing <- identical(groups$keys, list(distribution = groups$names))
  if (adds_nothing) groups["keys"] <- list(NULL)
  groups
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
