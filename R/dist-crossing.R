# Putting quantiles in order, and suggesting why they were not.

#' @param data List from `read_groups_of()`.
#' @param crossing String: `"error"` or `"sort"`.
#' @param is_typed Logical: whether the user gave the levels. Those of a
#'   survival curve repeat at every censoring time.
#' @noRd
arrange_quantiles <- function(data, crossing, is_typed) {
  x <- data$x
  group <- if (data$many) data$group else integer(length(x))
  rows <- order(group, data$p, c(x), na.last = NA, method = "radix")
  data <- take_rows(data, rows)
  clash <- .Call(C_first_crossing, data)
  advice <- if (is_typed) order_warning(data, group[rows], clash)
  if (clash > 0 && crossing == "error") {
    at <- clash + 0:1
    places <- vapply(rows[at], position_in, "", x)
    pair <- paste0(places, " has ", data$x[at], " at p = ", data$p[at])
    stop_mqsi(
      "The quantiles `x` cross: ", pair[1L], ", but ", pair[2L], ". ",
      if (!is.null(advice)) paste0(advice, " "),
      "To put them in order, pass crossing = \"sort\"."
    )
  }
  if (!is.null(advice)) warn_mqsi(advice)
  if (is.unsorted(data$x)) data$x <- data$x[order(group[rows], data$x)]
  data
}

#' A sign that the quantiles are not those of one distribution
#'
#' @param data List from `take_rows()`, in the order of groups, `p` and `x`.
#' @param group Integer vector: the group of each row.
#' @param clash Number: the first row that the next lies below, or 0.
#' @return A string, or `NULL`.
#' @noRd
order_warning <- function(data, group, clash) {
  crossed <- if (clash > 0) group == group[clash]
  if (looks_merged(data, group, crossed)) {
    paste(
      "The levels `p` repeat, as if several distributions had been merged.",
      "Tell them apart with `by`."
    )
  } else if (sum(crossed) > 2L && !is.unsorted(rev(data$x[crossed]))) {
    paste(
      "`x` only falls as `p` rises. If `p` is the probability above each `x`,",
      "pass 1 - p."
    )
  }
}

#' Whether a group repeats every level, or repeats one and crosses
#'
#' A level that repeats alone is just an interval with no probability.
#'
#' @inheritParams order_warning
#' @param crossed Logical vector or `NULL`: the rows of a group that crosses.
#' @noRd
looks_merged <- function(data, group, crossed) {
  repeats <- diff(data$p) == 0
  if (!any(repeats)) return(FALSE)
  repeats <- repeats & diff(group) == 0L
  differs <- c(repeats & diff(data$x) != 0, FALSE)
  is_alone <- !c(repeats, FALSE) & !c(FALSE, repeats)
  has_levels <- c(diff(data$p) > 0 & diff(group) == 0L, FALSE)
  suspects <- intersect(group[differs], group[has_levels])
  any(differs & crossed) || !all(suspects %in% group[is_alone])
}
