# Draws the README's figure with the installed package.
#
#   Rscript tools/readme-figure.R

library(mqsi)

methods <- list(
  "splinefun()" = splinefun,
  PCHIP = function(x, y) cubicfun(x, y, "pchip"),
  "mqsifun(estimate = \"adaptive\", convex = TRUE)" = function(x, y) {
    mqsifun(x, y, "adaptive", convex = TRUE)
  }
)
colours <- c("#E69F00", "#0072B2", "grey10")
widths <- c(1.6, 1.6, 2.6)

#' One panel: a derivative of every method's fit
#'
#' @param x,y Numeric vectors: the data.
#' @param deriv Number: the order of the derivative.
#' @param truth Function that draws what the fits should follow.
#' @param ... Arguments of `matplot()`.
draw_fits <- function(x, y, deriv, truth, ...) {
  at <- seq(min(x), max(x), length.out = 2001L)
  values <- vapply(methods, function(method) method(x, y)(at, deriv), at)
  matplot(at, values, type = "n", las = 1L, bty = "l", ylab = "", ...)
  truth()
  matlines(at, values, lty = 1L, col = colours, lwd = widths)
  if (deriv == 0L) points(x, y, pch = 21L, bg = "white", cex = 1.2)
}

png("man/figures/overview.png", 1640L, 460L, res = 130L)
par(
  mfrow = c(1L, 4L), mar = c(3, 3, 2, 0.8), oma = c(2, 0, 0, 0),
  mgp = c(1.8, 0.6, 0), cex = 0.75, cex.main = 1.05
)

draw_fits(
  c(0, 1, 2, 3, 4, 6, 8), c(0, 1, 3, 80, 95, 99, 100), 0L, invisible,
  main = "No overshoot and no false bend", xlab = "A steep rise"
)

# The United States life table of 2000, for men.
alive <- 100 * exp(-365.25 * cumsum(c(0, survival::survexp.us[, 1L, "2000"])))
ages <- seq(10, 110, by = 5)
draw_fits(
  ages, 100 - alive[ages + 1], 1L,
  function() lines(10:109 + 0.5, -diff(alive)[11:110], lwd = 9, col = "grey85"),
  main = "A smooth slope", xlim = c(65, 110),
  xlab = "Deaths by age (%), from every fifth year"
)

draw_fits(
  1:8, log(1:8), 2L,
  function() curve(-1 / x^2, add = TRUE, lwd = 9, col = "grey85"),
  main = "A continuous curvature", xlab = "Curvature of log(x), from 8 points",
  ylim = c(-0.6, 0.05)
)

plot(
  smoothfun(Ozone ~ Temp, airquality, "increasing"),
  main = "smoothfun(), for noisy data", xlab = "Ozone by temperature",
  ylab = "", las = 1L, bty = "l", lwd = widths[3L], col = "#009E73"
)

legend(
  grconvertX(0.375, "ndc"), grconvertY(0, "ndc"),
  paste0(c(names(methods), "truth"), "     "),
  col = c(colours, "grey85"), lwd = c(widths, 9), horiz = TRUE, xjust = 0.5,
  yjust = 0, xpd = NA, bty = "n", text.width = NA
)
invisible(dev.off())
