#' What the package makes of each kind of input
#'
#' Every fitter of points reads its data in the same way, and a class means the
#' same as data, as a query, as a limit of an integral and as a level.
#'
#' @section Where the points are:
#' | Given | x | y |
#' |---|---|---|
#' | `x, y` | `x` | `y` |
#' | `y ~ x, data = d`, or `d, y ~ x` | The right side | The left side |
#' | A list or data frame with `x` and `y` | `x` | `y` |
#' | Any other data frame, or a matrix | Column 1 | Column 2 |
#' | A `ts`, `zoo` or `xts` | Its time | Its values |
#' | A `table()` or `tapply()` by numbers or dates | Its names | Its values |
#' | A vector, or one column | 1, 2, ... | Its values |
#'
#' The row numbers that `write.csv()` puts before a column of dates are skipped.
#' Points may come in any order, and what `is.na()` calls missing is dropped.
#'
#' There is a warning where the rest of the input suggests that something else
#' was meant: a first column of row numbers, a matrix with a third column, a
#' list with a third vector, or a fitted model, whose `y` is its raw data.
#'
#' @section Formulas:
#' Each side is an ordinary R expression, so `log(y) ~ sqrt(x)` fits on those
#' scales. The fit is a function of the transformed x, while
#' [predict()][predict.mqsi_spline] takes the columns as they were.
#'
#' A term that would mean something else in a model formula is reported:
#'
#' | Term | Result |
#' |---|---|
#' | `a + b`, `a * b`, `x - 1`, `x + 0` | Arithmetic, with a warning |
#' | A matrix | One curve per column, with a warning |
#' | `offset()`, `cluster()`, `a:b`, a random effect | An error |
#' | A factor added to x; `s()`, `poly()`, `ns()`, `bs()` | An error |
#'
#' Arithmetic inside `I()` never gives a warning.
#'
#' `y ~ x | g` fits a curve for each value of `g` that occurs, and
#' `y ~ x | g + h` for each combination. The curves are named and ordered by the
#' levels. There is a warning for rows whose group is `NA`, which are dropped;
#' for labels that differ only by space, case, Unicode form or rounding, which
#' are separate groups; and for groups made by dplyr that the formula ignores.
#'
#' @section Many curves:
#' Besides groups, a matrix or data frame for `y`, for `x` or for both gives a
#' curve a column, as do `cbind(a, b) ~ x` and a series with several columns.
#' `NA` drops a point from its own curve only. A curve with no points gives
#' `NA`, with a warning. The fit acts as a [list of curves][mqsi_curves].
#'
#' @section Classes:
#' The unit is that of derivatives, integrals and queries in bare numbers.
#'
#' | Class | Unit | Results on the x axis |
#' |---|---|---|
#' | `Date`, `IDate`, text such as `"2024-01-31"` | Day | `Date` |
#' | `POSIXt`, text such as `"2024-01-31 09:30"` | Second | `POSIXct` |
#' | `yearmon`, `yearqtr`, the time of a `ts` | Year | Numbers |
#' | `difftime` | Its own | `difftime` |
#' | `hms`, `ITime`, text such as `"09:30"` | Second | `hms` |
#' | lubridate's `Duration`, `Interval`, `Period` | Second | `difftime` |
#' | `units` | Its own | Numbers |
#' | `integer64`, labelled numbers, numbers as text | None | Numbers |
#'
#' The first three rows convert to one another. So do the next three, and
#' `units` converts to any unit of the same dimension. Other mixtures are
#' refused, as are factors and a `Period` of months or years. On an axis of bare
#' numbers, a time stands for its own number, with a warning if that falls
#' outside the knots; `units`, a `Period` and dates as text are refused there.
#'
#' A class that is not listed here, and is not a subclass of one that is, gives
#' a warning, and only its numbers are used.
#'
#' A `Date` is midnight UTC, with a warning where it meets times in another
#' zone. In years, each month is a twelfth and starts on its
#' first day. A `ts` counts years if its frequency is 1, 4 or 12, it does not
#' start at 1, and it ends between 1000 and 3000; otherwise its time is bare
#' numbers.
#'
#' @section Text:
#' Dates and times are read in the forms of ISO 8601, with the year first:
#' `2024-01-31`, `2024-01`, `2024-W05-3`, `2024-01-31T09:30:00+01:00`, and also
#' `2024/1/31` and `2024-01-31 9:30`. A time that names no zone is in UTC as
#' data, and in the zone of the fit as a query. `31/01/2024` and `1,234` are
#' refused, since each could mean two things. Blanks, `NA` and `NaN` are
#' missing.
#' @examples
#' mqsifun(co2)("1980-06-15")
#'
#' f <- mqsifun(c("08:00", "09:30", "12:00"), c(0, 30, 45))
#' f(as.difftime(10, units = "hours"))
#'
#' mqsifun(tapply(ChickWeight$weight, ChickWeight$Time, mean))(11)
#' @name mqsi-input
NULL
