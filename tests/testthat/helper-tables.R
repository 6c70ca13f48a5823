# Forecasts by two models for two places, as a long table. Each is normal, with
# a standard deviation of 1 and the mean in `centre`.
forecast_table <- function() {
  long <- expand.grid(
    level = c(0.05, 0.25, 0.5, 0.75, 0.95), location = c("01", "02.b"),
    model = factor(c("v", "u"), c("v", "u")), stringsAsFactors = FALSE
  )
  long$week <- as.Date("2025-01-04")
  long$centre <- rep(c(10, 20, 12, 26), each = 5L)
  long$value <- long$centre + qnorm(long$level)
  long
}
