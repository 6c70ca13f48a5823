# The words for what a fit was told or inferred; see src/core/dist/inferred.h.

#' @param dist A distribution, or many.
#' @param form List: its saved form, whose `inferred` may be empty.
#' @return A character vector of lines, which may be empty.
#' @noRd
describe_inferred <- function(dist, form) {
  character()
}
