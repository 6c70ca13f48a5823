# Real data sets from R's own packages. Each is reduced to a table: a list of
# distinct, sorted `x` and their `y`.

#' The first 80 points that have a value and a distinct `x`, sorted by `x`
#'
#' @param x,y Numeric vectors.
table_of <- function(x, y) {
  points <- data.frame(x = as.double(x), y = as.double(y))
  points <- utils::head(points[!is.na(points$y) & !duplicated(points$x), ], 80L)
  as.list(points[order(points$x), ])
}

#' @param values Numeric vector or time series.
series_table <- function(values) table_of(stats::time(values), values)

#' The mean response at each value of the predictor
#'
#' @param formula Formula `y ~ x`.
#' @param data Data frame.
#' @param rows Expression in its columns: the rows to use.
mean_table <- function(formula, data, rows = TRUE) {
  means <- stats::aggregate(formula, data[eval(substitute(rows), data), ], mean)
  table_of(means[[1L]], means[[2L]])
}

#' A sample's distribution function at 23 quantiles
#'
#' @param sample Numeric vector.
quantile_table <- function(sample) {
  p <- c(0.01, 0.025, 1:19 / 20, 0.975, 0.99)
  table_of(stats::quantile(sample, p, na.rm = TRUE), p)
}

#' @param daily Numeric vector: the daily hazard at each year of age.
#' @param column String: `"hazard"`, `"alive"` or `"deaths"`.
life_table <- function(daily, column) {
  hazard <- 365.25 * unname(daily)
  alive <- exp(-cumsum(c(0, hazard)))
  values <- list(hazard = hazard, alive = alive, deaths = -diff(alive))
  ages <- seq(0, 105, by = 5)
  table_of(ages, values[[column]][ages + 1])
}

#' @param data Data frame with `time` and `status`.
#' @param days Numeric vector: when to read the Kaplan-Meier curve.
survival_table <- function(data, days) {
  fit <- survival::survfit(survival::Surv(time, status) ~ 1, data)
  table_of(days, summary(fit, times = days, extend = TRUE)$surv)
}

# nolint start: object_usage_linter. The names are those of data sets.

# The tables on which the adaptive and steady estimates were tuned.
design_tables <- function() {
  men <- survival::survexp.us[, "male", "2000"]
  series <- list(
    uspop = uspop, co2 = co2, nottem = nottem, lynx = lynx,
    sunspot.year = sunspot.year, airmiles = airmiles, austres = austres,
    LakeHuron = LakeHuron, BJsales = BJsales, WWWusage = WWWusage,
    DAX = EuStockMarkets[, "DAX"], ldeaths = ldeaths, beaver2 = beaver2$temp,
    volcano = volcano[, 30L], GNP = longley$GNP
  )
  c(lapply(series, series_table), list(
    pressure = mean_table(pressure ~ temperature, pressure),
    women = mean_table(weight ~ height, women),
    "Theoph 1" = mean_table(conc ~ Time, Theoph, Subject == 1),
    "Theoph 5" = mean_table(conc ~ Time, Theoph, Subject == 5),
    "Indometh 1" = mean_table(conc ~ time, Indometh, Subject == 1),
    "ChickWeight 1" = mean_table(weight ~ Time, ChickWeight, Chick == 1),
    DNase = mean_table(density ~ conc, DNase),
    Loblolly = mean_table(height ~ age, Loblolly),
    CO2 = mean_table(uptake ~ conc, CO2),
    wtloss = mean_table(Weight ~ Days, MASS::wtloss),
    menarche = mean_table(Menarche / Total ~ Age, MASS::menarche),
    GAGurine = mean_table(GAG ~ round(Age), MASS::GAGurine),
    survivors = life_table(men, "alive"), hazard = life_table(men, "hazard"),
    quakes = quantile_table(quakes$depth), rivers = quantile_table(rivers)
  ))
}

further_series <- function() {
  lapply(list(
    UKDriverDeaths = UKDriverDeaths, fdeaths = fdeaths, treering = treering,
    sunspot.month = sunspot.month, SMI = EuStockMarkets[, "SMI"],
    presidents = presidents, petrol = Seatbelts[, "PetrolPrice"],
    temperature = airquality$Temp, "volcano 60" = volcano[60L, ],
    "volcano 10" = volcano[, 10L], deflator = longley$GNP.deflator,
    forces = longley$Armed.Forces, phones = MASS::phones$calls,
    beav2 = MASS::beav2$temp[30:100]
  ), series_table)
}

further_responses <- function() {
  list(
    "Theoph 2" = mean_table(conc ~ Time, Theoph, Subject == 2),
    "Theoph 11" = mean_table(conc ~ Time, Theoph, Subject == 11),
    Indometh = mean_table(conc ~ time, Indometh),
    "ChickWeight 21" = mean_table(weight ~ Time, ChickWeight, Chick == 21),
    "Orange 4" = mean_table(circumference ~ age, Orange, Tree == 4),
    "Loblolly 329" = mean_table(height ~ age, Loblolly, Seed == 329),
    Puromycin = mean_table(rate ~ conc, Puromycin, state == "untreated"),
    Mississippi = mean_table(uptake ~ conc, CO2, Type == "Mississippi"),
    trees = mean_table(Volume ~ round(Girth), trees),
    forbes = mean_table(pres ~ bp, MASS::forbes),
    Ovary = mean_table(follicles ~ round(10 * Time), nlme::Ovary),
    PBG = mean_table(deltaBP ~ dose, nlme::PBG),
    Fatigue = mean_table(relLength ~ cycles, nlme::Fatigue, Path == 1),
    Wafer = mean_table(current ~ voltage, nlme::Wafer),
    Remifentanil = mean_table(conc ~ Time, nlme::Remifentanil, ID == 1),
    Glucose = mean_table(conc ~ Time, nlme::Glucose),
    Relaxin = mean_table(cAMP ~ conc, nlme::Relaxin),
    Pixel = mean_table(pixel ~ day, nlme::Pixel)
  )
}

# Other tables, as a check that the estimates are not overfitted to the first.
further_tables <- function() {
  years <- seq(1851, 1961, by = 5)
  visits <- c(0, 7, 14, 30, 60, 90, 180, 270, 365, 540, 730)
  c(further_series(), further_responses(), list(
    WorldPhones = table_of(rownames(WorldPhones), WorldPhones[, "Europe"]),
    Minnesota = life_table(survival::survexp.mn[, 1L, 1L], "hazard"),
    deaths = life_table(survival::survexp.us[, "female", "2010"], "deaths"),
    veteran = survival_table(survival::veteran, visits),
    colon = survival_table(survival::colon, 0:16 * 180),
    ozone = quantile_table(airquality$Ozone), islands = quantile_table(islands),
    galaxies = quantile_table(MASS::galaxies),
    Lorenz = table_of(0:10, c(0, cumsum(sort(state.area))[1:10 * 5])),
    coal = table_of(years, stats::ecdf(boot::coal$date)(years))
  ))
}

# nolint end
