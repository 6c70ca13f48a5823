# Finding the members of a long vector by name.

#' As `match()`, but a few names cost the same however many `labels` there are
#'
#' @param wanted Character vector.
#' @param labels Character vector or `NULL`. It is indexed on its first use, so
#'   pass the stored vector rather than a copy.
#' @noRd
find_names <- function(wanted, labels) {
  found <- .Call(C_find_names, wanted, labels)
  # The index misses a name that is in another encoding.
  if (anyNA(found)) match(wanted, labels) else found
}
