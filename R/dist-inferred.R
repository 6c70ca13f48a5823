# The words for what a fit was told or inferred; see src/core/dist/inferred.h.

#' @param form List: the saved form of one distribution, or of many.
#' @return A character vector of lines, which may be empty.
#' @noRd
describe_inferred <- function(form) {
  character()
}
