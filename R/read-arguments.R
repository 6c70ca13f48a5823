# The checks of arguments that are not data.

#' @param index Number: an index into `value`.
#' @param value Vector or matrix.
#' @noRd
position_in <- function(index, value) {
  whole <- function(number) format(number, scientific = FALSE)
  if (!is.matrix(value)) return(paste("position", whole(index)))
  cell <- arrayInd(index, dim(value))
  paste0("row ", whole(cell[1L]), " of column ", whole(cell[2L]))
}

#' Stop at the first element of an argument that fails a test
#'
#' @param bad Logical vector, one for each element; `NA` passes.
#' @param value Vector or matrix: the argument.
#' @param name String: its name.
#' @param demand String: what is asked of it, after "must".
#' @param advice String or `NULL`: a further sentence.
#' @noRd
refuse_first <- function(bad, value, name, demand, advice = NULL) {
  if (!any(bad, na.rm = TRUE)) return(invisible())
  first <- which(bad)[1L]
  shown <- if (is.character(value)) {
    encodeString(value[first], quote = "\"")
  } else {
    format(value[first], digits = 15L)
  }
  stop_mqsi(
    "`", name, "` must ", demand, ", but ", position_in(first, value), " is ",
    shown, ".", if (!is.null(advice)) " ", advice
  )
}

#' Like match.arg(), but quicker, and failing with an mqsi_error
#'
#' @param value Character vector: what the user gave.
#' @param choices Character vector; the first is the default.
#' @param name String: the argument's name.
#' @param sides Number: 2 if one choice for each side is allowed and returned.
#' @noRd
read_choice <- function(value, choices, name, sides = 1L) {
  if (sides == 1L && identical(value, choices)) return(choices[1L])
  if (sides == 2L) value <- read_sides(value, name)
  chosen <- if (is.character(value) && any(length(value) == c(1L, sides))) {
    pmatch(value, choices, duplicates.ok = TRUE)
  }
  if (is.null(chosen) || anyNA(chosen)) {
    stop_mqsi(
      "`", name, "` must be one of ", toString(dQuote(choices, FALSE)),
      if (sides == 2L) ", or two of them for left and right", "."
    )
  }
  rep_len(choices[chosen], sides)
}

#' A value for each side, with the left first even if it is named second
#'
#' @param value Vector or list, as the user gave it.
#' @param name String: the argument's name.
#' @noRd
read_sides <- function(value, name) {
  if (is.null(names(value))) return(value)
  side <- c(left = 1L, yleft = 1L, right = 2L, yright = 2L)[names(value)]
  if (length(side) == 1L && !is.na(side)) {
    warn_mqsi(
      "`", name, "` names one side, but holds on both. Give two values, for ",
      "left and right."
    )
  }
  unname(if (any(side != seq_along(side), na.rm = TRUE)) rev(value) else value)
}

#' @param value What the user gave for a logical flag.
#' @param name String: the argument's name.
#' @noRd
read_flag <- function(value, name) {
  if (!is.logical(value) || length(value) != 1L || is.na(value)) {
    stop_mqsi("`", name, "` must be TRUE or FALSE.")
  }
  value[[1L]]
}

#' @param value What the user gave for a count.
#' @param name String: the argument's name.
#' @param least Number: the smallest count allowed.
#' @noRd
read_count <- function(value, name, least) {
  count <- read_numbers(value, name)
  if (!isTRUE(count >= least & count <= 2^52)) {
    stop_mqsi("`", name, "` must be one number from ", least, " to 2^52.")
  }
  count
}

#' @param bounds What the user gave as the least and the greatest value.
#' @noRd
read_bounds <- function(bounds) {
  bounds <- read_numbers(bounds, "bounds")
  if (length(bounds) != 2L || !isTRUE(bounds[1L] < bounds[2L])) {
    stop_mqsi("`bounds` must be two numbers, the lower first.")
  }
  bounds
}

#' A parameter with one value, or one for each piece
#'
#' @param value Numeric vector.
#' @param name String: the argument's name.
#' @param points List from `read_points()`.
#' @param above Number: the exclusive lower limit.
#' @noRd
read_per_piece <- function(value, name, points, above) {
  value <- read_numbers(value, name)
  pieces <- diff(points$start) - 1L
  if (length(value) != 1L) {
    pieces <- pieces - diff(findInterval(points$start, repeated_knots(points)))
  }
  misfit <- pieces[pieces >= 0L & pieces != length(value)]
  if (length(value) != 1L && length(misfit) > 0L) {
    stop_mqsi(
      "`", name, "` must have one value, or one for each of the ", misfit[1L],
      " pieces, not ", length(value), "."
    )
  }
  bad <- !is.finite(value) | value <= above
  refuse_first(bad, value, name, paste("be finite and above", above))
  value
}

#' Recycle arguments to one length, as long as each length divides it
#'
#' @param arguments Named list of vectors.
#' @noRd
recycle <- function(arguments) {
  sizes <- lengths(arguments)
  size <- if (all(sizes > 0L)) max(sizes) else 0L
  misfit <- size > 0L & size %% sizes != 0L
  if (any(misfit)) {
    stop_mqsi(
      "`", names(arguments)[misfit][1L], "` has length ", sizes[misfit][1L],
      ", which cannot be recycled to ", size, "."
    )
  }
  lapply(arguments, function(v) if (length(v) == size) v else rep_len(v, size))
}
