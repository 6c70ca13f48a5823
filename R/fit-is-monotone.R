#' Test whether a quintic polynomial is monotone
#'
#' Tests whether the polynomial of degree five that has the given values, first
#' derivatives and second derivatives at the two ends of an interval is monotone
#' on that interval.
#'
#' The `"sharp"` test is exact for the floating-point numbers given: it switches
#' to exact arithmetic whenever rounding could affect the answer. A polynomial
#' whose slope only touches zero counts as monotone. The `"published"` test is
#' Algorithm 2 of the paper, with two misprints corrected. It never accepts a
#' polynomial that is not monotone, but it rejects many that are.
#'
#' @param x0,x1 Numeric or time vectors: the ends, with `x0 < x1`.
#' @param y0,y1,dy0,dy1,d2y0,d2y1 Numeric vectors: the values, first derivatives
#'   and second derivatives there. All eight are recycled to one length.
#' @param check String: which test to apply.
#' @return A logical vector, with `NA` where any argument is missing.
#' @inherit mqsifun references
#' @examples
#' is_monotone_quintic(0, 1, 0, 1, dy0 = 1:3, dy1 = 1:3, 0, 0)
#'
#' # The fifth power is monotone, but only the sharp check says so.
#' is_monotone_quintic(-1, 1, -1, 1, 5, 5, -20, 20)
#' is_monotone_quintic(-1, 1, -1, 1, 5, 5, -20, 20, check = "published")
#' @export
is_monotone_quintic <- function(x0, x1, y0, y1, dy0, dy1, d2y0, d2y1,
                                check = c("sharp", "published")) {
  refuse_missing(
    x0 = missing(x0), x1 = missing(x1), y0 = missing(y0), y1 = missing(y1),
    dy0 = missing(dy0), dy1 = missing(dy1), d2y0 = missing(d2y0),
    d2y1 = missing(d2y1)
  )
  check <- read_choice(check, c("sharp", "published"), "check")
  pieces <- list(
    x0 = x0, x1 = read_positions(x1, "x1", axis_of(x0)), y0 = y0, y1 = y1,
    dy0 = dy0, dy1 = dy1, d2y0 = d2y0, d2y1 = d2y1
  )
  pieces <- recycle(Map(read_finite, pieces, names(pieces)))
  refuse_first(pieces$x1 <= pieces$x0, pieces$x1, "x1", "be above `x0`")
  .Call(C_is_monotone, pieces, check == "published")
}
