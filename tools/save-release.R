# Saves fits, distributions and surfaces of the installed mqsi with their
# answers, as a fixture for test-saved.R. Run it with the commit of a release
# installed; what that release cannot fit or answer is left out.
#
#   Rscript tools/save-release.R tests/testthat/fixtures/release-COMMIT.rds

library(mqsi)

data <- list(
  x = c(0, 1, 2.5, 4, 7, 10), y = c(1, 2, 2.5, 5, 4, 1),
  p = c(0.05, 0.25, 0.5, 0.75, 0.95), two = cbind(a = 1:5, b = 2^(1:5))
)
fits <- alist(
  mqsifun(x, y), mqsifun(x, cbind(a = y, b = -y), "smooth"),
  mqsifun(x, y, "adaptive", convex = TRUE),
  mqsifun(x, y, extrapolate = c("linear", "exponential")),
  mqsifun(x, y, extrapolate = "periodic"), cubicfun(x, y), ratcubicfun(x, y),
  tensionfun(x, y), l1fun(x, y), averagefun(x, y[-1L]),
  averagefun(x, y[-1L], method = "quadratic"),
  averagefun(c(x, Inf), totals = y, method = "log"),
  averagefun(x, y[-1L], bounds = c(0, 6)), mqsifun(x, y, "steady", log = "y"),
  mqsifun(c(x, 10), c(y, 3), ties = "ordered", corners = 4, extrapolate = 0),
  mqsifun(rev(x), cbind(a = y, b = c(NA, y[-1L]))),
  mqsifun(conc ~ sqrt(Time) | Subject, Theoph[1:22, ]), smoothfun(cars),
  smoothfun(rate ~ conc | state, Puromycin, c("increasing", "concave")),
  smoothfun(am ~ wt, mtcars, family = "binomial", log = "x")
)
distributions <- alist(
  mqsidist(qgamma(p, 3), p), mqsidist(c(0, 0, 1, 2, 5), p, c(0, Inf)),
  mqsidist(precip / 10), mqsidist(two, p), dist_pool(mqsidist(two, p)),
  mqsidist(c(discoveries), discrete = TRUE),
  mqsidist(~ I(len / 3) | supp, ToothGrowth),
  mqsidist(survival::Surv(time / 10, status) ~ x, survival::aml)
)

#' @param call Call.
#' @param values List of the values of its names.
attempt <- function(call, values) {
  tryCatch(eval(call, values), error = function(e) NULL)
}

#' @param calls List of calls that make an object.
#' @param questions List of calls on that `object`.
cases <- function(calls, questions) {
  objects <- Filter(Negate(is.null), lapply(calls, attempt, data))
  lapply(objects, function(object) {
    answers <- lapply(questions, attempt, list(object = object))
    known <- lengths(answers) > 0L
    list(
      object = object, questions = questions[known], answers = answers[known]
    )
  })
}

saveRDS(c(
  cases(fits, alist(
    object(-1:11), object(-1:11, 2L), spline_integral(object, 1, 9),
    spline_roots(object, 3), knots(object), fitted(object), residuals(object)
  )),
  cases(distributions, alist(
    pmqsi(-1:11, object), dmqsi(-1:11, object), qmqsi(1:9 / 10, object),
    mean(object), dist_crps(object, 2), as.data.frame(object)
  )),
  cases(alist(surfacefun(x, x, outer(y, x, pmax))), alist(
    object(-1:11, 3), object(-1:11, 3, 1:2), surface_slice(object, 2)(-1:11)
  ))
), commandArgs(trailingOnly = TRUE), compress = "xz", version = 2L)
