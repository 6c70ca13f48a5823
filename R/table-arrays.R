# Arrays as sets of profiles: the vectors that run along one dimension.

#' @param along What the user gave: the number or name of a dimension.
#' @param value Vector, array, series or data frame.
#' @noRd
read_along <- function(along, value) {
  is_table <- is.data.frame(value) || is_series(value)
  count <- if (is_table) 1L else max(length(dim(value)), 1L)
  if (is.character(along)) along <- match(along, names(dimnames(value)))
  if (!is.numeric(along) || !isTRUE(along %in% seq_len(count))) {
    stop_mqsi(
      "`along` must be ",
      if (count == 1L) "1 here" else paste("a dimension's name or 1 to", count),
      ". `x` says where each value lies."
    )
  }
  as.integer(along)
}

#' @param x Vector or array: the positions along the dimension.
#' @param name String: what `value` is called.
#' @inheritParams read_along
#' @noRd
check_levels <- function(x, value, along, name) {
  size <- c(dim(value), length(value))[along]
  is_alike <- is.array(value) && identical(dim(x), dim(value))
  if (length(x) != size && !is_alike) {
    stop_mqsi(
      "`x` must have one value for each of the ", size, " in `", name, "`",
      if (length(dim(value)) > 1L && is.array(value)) {
        paste0(" along dimension ", along, ", or the same dimensions")
      }, ", not ", length(x), "."
    )
  }
}

#' @param along Whole number, or `NULL` for all the values as one profile.
#' @inheritParams read_numbers
#' @noRd
read_profiles <- function(value, name, along) {
  # read_numbers() would copy a bare array just to drop its dimensions.
  is_bare <- is.double(value) && !is.object(value)
  numbers <- if (is_bare) value else read_numbers(value, name)
  check_finite(numbers, value, name)
  if (is.null(along) || !is.array(value)) return(matrix(numbers))
  as_profiles(numbers, dim(value), along)
}

#' @param values Vector or array: the elements of an array.
#' @param dims Integer vector: its dimensions.
#' @param along Whole number.
#' @return A matrix with one column per profile.
#' @noRd
as_profiles <- function(values, dims, along) {
  others <- seq_along(dims)[-along]
  is_outer <- along %in% c(1L, length(dims))
  if (!is_outer) values <- aperm(array(values, dims), c(along, others))
  matrix(values, dims[along], prod(dims[others]), is_outer && along > 1L)
}

#' The inverse of `as_profiles()`
#'
#' @inheritParams as_profiles
#' @noRd
from_profiles <- function(values, dims, along) {
  order <- c(along, seq_along(dims)[-along])
  if (along < length(dims)) {
    return(aperm(array(values, dims[order]), order(order)))
  }
  values <- matrix(values, prod(dims[-along]), dims[along], byrow = TRUE)
  dim(values) <- dims
  values
}
