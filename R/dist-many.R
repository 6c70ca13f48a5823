#' Many distributions in one object
#'
#' A result of [mqsidist()] behaves as a list of distributions. `dist[[j]]` is
#' one of them, which answers with vectors. `dist[i]` and `c()` hold any number,
#' and answer with a column for each.
#'
#' @param x A distribution, or many.
#' @param i Numeric, character or logical vector: which ones.
#' @param value The new names, as a character vector or `NULL`; or the new
#'   distributions.
#' @param ... For `c()`, distributions on one axis, perhaps named; otherwise not
#'   used.
#' @return A distribution or many; `length()`, `names()` and `as.list()` return
#'   what they do for a list.
#' @examples
#' p <- c(0.1, 0.5, 0.9)
#' teams <- mqsidist(cbind(a = c(3, 5, 9), b = c(4, 7, 11), c = 5:7), p)
#' names(teams)
#' teams[["b"]]
#' pmqsi(6:7, teams[-1])
#' mean(c(teams, pool = dist_pool(teams)))
#' @name mqsidist-many
#' @export
length.mqsidist <- function(x) {
  if (is.integer(x$first)) member_count(x) else 1L
}

#' @rdname mqsidist-many
#' @export
names.mqsidist <- function(x) {
  curve_names(x)
}

#' @rdname mqsidist-many
#' @export
`names<-.mqsidist` <- function(x, value) {
  form <- open_distribution(x, check = FALSE)
  if (!is.null(value) && length(value) != length(x)) {
    stop_mqsi("There must be ", length(x), " names, not ", length(value), ".")
  }
  names <- if (!is.null(value)) as.character(value)
  gather_members(list(form), seq_along(x), form$many, names)
}

#' @param forms List of saved forms, with one axis and all discrete or none.
#' @param which Vector of whole numbers: positions over all their members.
#' @inheritParams dist_labels
#' @param weights Double vector that sums to one, to pool them; or `NULL`.
#' @noRd
gather_members <- function(forms, which, many, names, weights = NULL) {
  labels <- dist_labels(forms[[1L]]$axis, many, names, forms[[1L]]$discrete)
  .Call(C_gather_distributions, forms, as.integer(which), weights, labels)
}

#' @inheritParams mqsidist-many
#' @return An integer vector.
#' @noRd
member_positions <- function(x, i) {
  positions <- stats::setNames(seq_along(x), names(x))
  chosen <- tryCatch(positions[i], error = function(e) NA)
  if (anyNA(chosen)) {
    stop_mqsi(
      "`i` must pick among the ", count_of(length(x), "distribution"),
      ", by position", if (!is.null(names(x))) " or by name", "."
    )
  }
  chosen
}

#' @rdname mqsidist-many
#' @export
`[.mqsidist` <- function(x, i) {
  if (missing(i)) return(x)
  chosen <- member_positions(x, i)
  form <- open_distribution(x, check = FALSE)
  gather_members(list(form), chosen, TRUE, names(chosen))
}

#' @rdname mqsidist-many
#' @export
`[[.mqsidist` <- function(x, i) {
  chosen <- member_positions(x, i)
  if (length(chosen) != 1L) stop_mqsi("`i` must pick one distribution.")
  gather_members(list(open_distribution(x, check = FALSE)), chosen, FALSE, NULL)
}

#' @rdname mqsidist-many
#' @export
`[<-.mqsidist` <- function(x, i, value) {
  if (!inherits(value, "mqsidist") && !missing(i) && is.character(i)) {
    return(NextMethod())
  }
  forms <- open_alike(list(x, value))
  chosen <- member_positions(x, if (missing(i)) TRUE else i)
  if (!length(value) %in% c(1L, length(chosen))) {
    stop_mqsi("`value` must have one distribution, or one for each `i`.")
  }
  which <- replace(seq_along(x), chosen, length(x) + seq_along(value))
  gather_members(forms, which, forms[[1L]]$many, names(x))
}

#' @rdname mqsidist-many
#' @export
`[[<-.mqsidist` <- function(x, i, value) {
  if (!inherits(value, "mqsidist") && is.character(i)) return(NextMethod())
  `[<-.mqsidist`(x, i, value)
}

#' @rdname mqsidist-many
#' @export
as.list.mqsidist <- function(x, ...) {
  form <- open_distribution(x, check = FALSE)
  labels <- dist_labels(form$axis, FALSE, NULL, form$discrete)
  stats::setNames(.Call(C_split_distributions, form, labels), curve_names(form))
}

#' @rdname mqsidist-many
#' @export
c.mqsidist <- function(...) {
  dists <- Filter(Negate(is.null), list(...))
  forms <- open_alike(dists)
  slots <- unlist(lapply(dists, function(dist) {
    stats::setNames(seq_along(dist), names(dist))
  }))
  gather_members(forms, seq_along(slots), TRUE, names(slots))
}

#' @param dists List of what the user gave as distributions to combine.
#' @return A list of their saved forms.
#' @noRd
open_alike <- function(dists) {
  forms <- lapply(unname(dists), open_distribution)
  for (form in forms) {
    if (!identical(form$axis, forms[[1L]]$axis)) {
      stop_mqsi(
        "Distributions of ", describe_axis(forms[[1L]]$axis), " and of ",
        describe_axis(form$axis), " cannot be combined: their class, unit or ",
        "time zone differs."
      )
    }
    if (form$discrete != forms[[1L]]$discrete) {
      stop_mqsi("Discrete and continuous distributions cannot be combined.")
    }
  }
  forms
}

#' @export
format.mqsidist <- function(x, ...) {
  stats::setNames(rep("<mqsidist>", length(x)), names(x))
}

#' @importFrom utils str
#' @export
str.mqsidist <- function(object, ...) {
  count <- count_of(length(object), "distribution")
  writeLines(paste(" 'mqsidist' with", count))
}
