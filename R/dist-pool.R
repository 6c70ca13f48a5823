# The linear pool, F = sum(w[j] * F[j]), of all members or within groups.

#' @rdname dist_sd
#' @export
dist_pool <- function(dist, weights = NULL, by = NULL) {
  refuse_missing(dist = missing(dist))
  if (is.list(dist) && !is.object(dist) && is.null(by)) {
    # As in c(), a NULL is no member, unless the weights count it.
    if (length(weights) %in% c(0L, sum(lengths(dist)))) {
      dist <- Filter(Negate(is.null), dist)
    }
  }
  dist <- read_distributions(dist)
  form <- open_distribution(dist)
  weights <- read_pool_weights(weights, dist)
  groups <- if (is.null(by)) {
    new_groups(rep(1L, length(dist)), 1L)
  } else {
    read_by(pool_groups(by, dist), length(dist), unused = FALSE, warn = FALSE)
  }
  kept <- pooled_members(form, weights, groups)
  group <- groups$group[kept]
  pools <- .Call(
    C_join_distributions, members_of(dist, kept),
    dist_labels(form$axis, !is.null(by), groups$names, form$discrete),
    c(0L, cumsum(tabulate(group, groups$count))),
    unlist(lapply(split(weights[kept], group), shares_of), use.names = FALSE)
  )
  new_distributions(pools, groups$keys)
}

#' @param form List: the saved form of the members.
#' @param weights Double vector with a weight for each.
#' @param groups List from `new_groups()`.
#' @return The positions of those that count, in the order of their groups.
#' @noRd
pooled_members <- function(form, weights, groups) {
  group <- groups$group
  is_lacking <- (lacks_data(form) | is.na(group)) & weights > 0
  kept <- which(weights > 0 & !is_lacking)
  if (length(kept) == 0L) {
    stop_mqsi("A pool needs a distribution with data and a positive weight.")
  }
  empty <- groups$names[-group[kept]]
  notes <- c(
    if (any(is_lacking)) {
      paste0(
        "The pool leaves out ", count_of(sum(is_lacking), "distribution"),
        " with no data", if (anyNA(group)) " or no group", "."
      )
    },
    if (length(empty) > 0L) {
      paste0("Nothing is left to pool for ", toString(empty, width = 60L), ".")
    }
  )
  if (length(notes) > 0L) warn_mqsi(paste(notes, collapse = " "))
  kept[order(group[kept])]
}

#' @param weights Positive double vector, whose sum may overflow.
#' @noRd
shares_of <- function(weights) {
  weights <- weights / max(weights)
  weights / sum(weights)
}

#' @inheritParams dist_pool
#' @return The value of each grouping variable for each member, for `read_by()`.
#' @noRd
pool_groups <- function(by, dist) {
  if (is.list(by)) return(by)
  keys <- keys_of(dist)
  columns <- named_columns(by, list2DF(keys))
  if (!is.null(columns)) return(columns)
  is_misspelt <- is.character(by) && any(by %in% names(keys))
  if (is_misspelt || length(by) != length(dist)) {
    refuse_pool_groups(keys, length(dist))
  }
  pair_with_members(by, "by", length(dist), names(dist), "distribution")
}

#' @param keys List from `keys_of()`.
#' @param count Number of members.
#' @noRd
refuse_pool_groups <- function(keys, count) {
  stop_mqsi(
    "`by` must name keys of `dist`, or give each of its ", count, " members a ",
    "group. ", if (length(keys) == 0L) "It has no keys" else "Its keys are ",
    toString(names(keys)), "."
  )
}

#' @inheritParams dist_pool
#' @return A double vector with a weight for each member.
#' @noRd
read_pool_weights <- function(weights, dist) {
  if (is.null(weights)) return(rep(1, length(dist)))
  if (inherits(weights, "formula") ||
    (is.character(weights) && any(weights %in% names(kind_of(dist)$keys)))) {
    stop_mqsi("The second argument is `weights`; name the groups with `by = `.")
  }
  given <- names(weights)
  numbers <- read_weights(read_complete(weights, "weights"), length(weights))
  labels <- names(dist)
  if (!is.null(given) && (is.null(labels) || !all(labels %in% given))) {
    keys <- lapply(keys_of(dist), as.character)
    named <- Filter(function(key) all(key %in% given), keys)
    if (length(named) == 1L) labels <- named[[1L]]
  }
  position <- match_names(given, labels, "weights", "distribution")
  if (!is.null(position)) numbers <- numbers[position]
  read_weights(numbers, length(dist))
}
