#' Formulas, groups, dates and other forms of input
#'
#' The functions that fit curves to points all read their data in the same way.
#' This page lists the forms and classes that they accept.
#'
#' @section Ways to give the points:
#' | Input | x | y |
#' |---|---|---|
#' | `x, y` | `x` | `y` |
#' | `y ~ x, data = d`, or `d, y ~ x` | Right-hand side | Left-hand side |
#' | A list or data frame with `x` and `y` | `x` | `y` |
#' | Any other data frame, or a matrix | Column 1 | Column 2 |
#' | A `ts`, `zoo` or `xts` | Its times | Its values |
#' | A `table()` or `tapply()` by numbers or dates | Its names | Its values |
#' | A vector, or one column | 1, 2, ... | Its values |
#'
#' The points may be in any order, and those with a missing value are dropped.
#'
#' There is a warning if the input suggests that you meant something else: a
#' first column of row numbers, a matrix with a third column, a list with a
#' third vector, or a fitted model, whose `y` is its raw data. Row numbers
#' written by `write.csv()` are skipped if the next column holds dates.
#'
#' @section Formulas:
#' Each side of a formula is an ordinary R expression, so `log(y) ~ sqrt(x)`
#' fits a curve on those scales. The fit is then a function of `sqrt(x)`,
#' whereas [predict()][predict.mqsi_spline] takes the original column `x`.
#'
#' There can be only one predictor. Terms that have a special meaning in
#' [stats::lm()] and similar functions are treated as follows:
#'
#' | Term | Result |
#' |---|---|
#' | `a + b`, `a * b`, `x - 1`, `x + 0` | Arithmetic, with a warning |
#' | A matrix | One curve per column, with a warning |
#' | `offset()`, `cluster()`, `a:b`, a random effect | An error |
#' | A factor added to x; `s()`, `poly()`, `ns()`, `bs()` | An error |
#'
#' Arithmetic inside `I()` gives no warning.
#'
#' @section Many curves:
#' `y ~ x | g` fits one curve per value of `g`, and `y ~ x | g + h` one per
#' combination that occurs. The curves are named and ordered by the levels. Rows
#' whose group is `NA` are dropped with a warning. There is also a warning if
#' two labels differ only by spaces, case, Unicode form or rounding, or if the
#' formula ignores groups made by dplyr.
#'
#' A matrix or data frame for `y`, for `x` or for both gives one curve per
#' column. So do `cbind(a, b) ~ x` and a series with several columns. A missing
#' value is dropped only from its own curve, and a curve with no points gives
#' `NA` with a warning. The result acts as a [list of curves][mqsi_curves].
#'
#' @section Dates, times and units:
#' These classes are understood in the data, in points to evaluate, in limits of
#' integration and in levels. Derivatives and integrals are expressed in the
#' unit shown, and plain numbers are taken to be in that unit.
#'
#' | Class of x | Unit | Class of positions returned |
#' |---|---|---|
#' | `Date`, `IDate`, text such as `"2024-01-31"` | Day | `Date` |
#' | `POSIXt`, text such as `"2024-01-31 09:30"` | Second | `POSIXct` |
#' | `yearmon`, `yearqtr`, the time of a `ts` | Year | Numeric |
#' | `difftime` | Its own | `difftime` |
#' | `hms`, `ITime`, text such as `"09:30"` | Second | `hms` |
#' | lubridate's `Duration`, `Interval`, `Period` | Second | `difftime` |
#' | `units` | Its own | Numeric |
#' | `integer64`, labelled numbers, numbers as text | None | Numeric |
#'
#' The classes in the first three rows are converted to one another as needed,
#' and so are those in the next three. A `units` value is converted to any unit
#' of the same dimension. Other combinations are errors, as are factors and a
#' `Period` of months or years. For a class that is not listed and does not
#' inherit from one that is, only the numbers are used, with a warning.
#'
#' If the fit's `x` was plain numbers, a date or time is read as its underlying
#' number, with a warning if that lies outside the data. In that case, `units`,
#' a `Period` and dates as text are errors.
#'
#' A `Date` means midnight UTC, and there is a warning if it is combined with
#' times in another zone. On a scale of years, each month is a twelfth. The time
#' of a `ts` is taken to be in years if its frequency is 1, 4 or 12, it does not
#' start at 1, and it ends between 1000 and 3000.
#'
#' @section Dates and numbers as text:
#' Dates and times must have the year first, as in ISO 8601: `2024-01-31`,
#' `2024-01`, `2024-W05-3`, `2024-01-31T09:30:00+01:00`, `2024/1/31` or
#' `2024-01-31 9:30`. A time without a zone is in UTC if it is data, and in the
#' fit's zone otherwise. `31/01/2024` and `1,234` are errors, because each is
#' ambiguous. Empty strings, `NA` and `NaN` are missing values.
#'
#' @section Time steps:
#' The arguments `by` and `maxgap` accept a duration such as a `difftime`, or
#' text as in [seq.POSIXt()], such as `"10 min"`, `"2 weeks"` or `"quarter"`. On
#' dates, a step shorter than a day gives times in UTC. In a `ts`, a year has
#' 365.25 days.
#'
#' In [mqsi()] and in `maxgap`, a `"day"` is 24 hours, whereas a `"DSTday"` or a
#' lubridate `Period` follows the clock across daylight saving. Monthly steps
#' from the last day of a month stay on last days. The grid of [resample_mqsi()]
#' always follows the clock.
#' @examples
#' mqsifun(co2)("1980-06-15")
#'
#' f <- mqsifun(c("08:00", "09:30", "12:00"), c(0, 30, 45))
#' f(as.difftime(10, units = "hours"))
#'
#' mqsifun(tapply(ChickWeight$weight, ChickWeight$Time, mean))(11)
#' @name mqsi-input
NULL
