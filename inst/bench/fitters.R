# Every fitter's speed and growth, the L1 programs, and memory.

fitters <- alist(
  "mqsifun()" = mqsifun(data),
  "mqsifun(), smooth" = mqsifun(data, estimate = "smooth"),
  "mqsifun(), adaptive" = mqsifun(data, estimate = "adaptive"),
  "mqsifun(), steady" = mqsifun(data, estimate = "steady"),
  "mqsifun(), convex" = mqsifun(data, convex = TRUE),
  "mqsifun(), published" = mqsifun(data, check = "published"),
  "cubicfun()" = cubicfun(data),
  "cubicfun(), hermite" = cubicfun(data, method = "hermite"),
  "cubicfun(), pchip" = cubicfun(data, method = "pchip"),
  "ratcubicfun()" = ratcubicfun(data),
  "tensionfun()" = tensionfun(data),
  "tensionfun(), given" = tensionfun(data, tension = 5),
  "l1fun()" = l1fun(data)
)

#' @param data List of `x` and `y`.
#' @return Seconds for each fitter, and last for hyman.
time_fits <- function(data) {
  calls <- c(fitters, quote(hyman(data)))
  names(calls)[length(calls)] <- "hyman"
  time_calls(lapply(calls, function(fit) as.call(list(fit, 5))), environment())
}

bench_fitters <- function() {
  sizes <- c(1e4, 1e5, 1e6)
  fits <- do.call(cbind, lapply(sizes, function(n) time_fits(rough_data(n))))
  data <- rough_data(1e4)
  at <- random_queries(data)
  splines <- c(lapply(fitters, eval, environment()), hyman = hyman(data))
  calls <- lapply(splines, function(f) as.call(list(f, quote(at))))
  queries <- time_calls(calls, environment())
  rows <- lapply(names(splines), function(name) {
    c(
      Fitter = name,
      setNames(
        format_time(fits[name, ] / sizes),
        paste("Per point of", vapply(sizes, label, ""))
      ),
      "Fit of 1e6" = format_ratio(fits["hyman", 3L] / fits[name, 3L]),
      "Random queries" = format_ratio(queries[["hyman"]] / queries[[name]])
    )
  })
  print_markdown("Every fitter on rough data: time, and speed over hyman", rows)
}

bench_l1 <- function() {
  rows <- lapply(c(1e3, 1e4, 1e5), function(n) {
    rough <- rough_data(n)
    smooth <- smooth_data(n)
    calls <- alist(
      rough = l1fun(rough, window = Inf), smooth = l1fun(smooth, window = Inf)
    )
    if (n < 1e5) {
      calls <- c(calls, alist(
        windows = l1fun(rough, algorithm = "lp"), analytic = l1fun(rough)
      ))
    }
    seconds <- time_calls(calls, environment())
    c(
      Points = label(n),
      "Global, rough" = format_time(seconds[["rough"]] / n),
      "Global, smooth" = format_time(seconds[["smooth"]] / n),
      "Analytic over 5-point program" = if (n < 1e5) {
        format_ratio(seconds[["windows"]] / seconds[["analytic"]])
      } else {
        "not run"
      }
    )
  })
  print_markdown("The L1 linear program: time per point", rows)
}

#' How far the process's resident memory rises during a call
#'
#' @param call A call.
#' @param data List: what the call knows as `data`.
resident_rise <- function(call, data) {
  bytes <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    1024 * as.double(gsub("[^0-9]", "", line))
  }
  gc()
  writeLines("5", "/proc/self/clear_refs")
  before <- bytes("VmRSS")
  eval(call)
  bytes("VmHWM") - before
}

#' The same in a new process, which has no freed memory to reuse; NA off Linux
#'
#' @inheritParams resident_rise
peak_bytes <- function(call, data) {
  if (file.access("/proc/self/clear_refs", 2L) != 0L) return(NA)
  in_new_session(resident_rise, call, data)
}

#' Seconds for a fit just after a collection has returned memory to the system
#'
#' @param data List of `x` and `y`.
cold_seconds <- function(data) {
  median(replicate(3L, system.time(mqsifun(data)(5))[["elapsed"]]))
}

#' @param call Call: a fit of `data`, which here holds more than `x` and `y`.
on_points <- function(call) replace(call, 2L, list(quote(data[c("x", "y")])))

growing <- c(lapply(fitters[1:5], on_points), alist(
  "averagefun()" = averagefun(data$x, data$rate),
  "averagefun(), log" = averagefun(data$x, data$rate, method = "log"),
  "na_mqsi()" = na_mqsi(data$gappy),
  "mqsidist(), a sample" = mqsidist(data$rate)
))

bench_growth <- function() {
  sets <- lapply(c(1e5, 1e6), function(n) {
    data <- rough_data(n)
    gappy <- replace(data$y, sample.int(n, n / 10), NA)
    c(data, list(rate = rgamma(n - 1, 20), gappy = gappy))
  })
  rows <- Map(function(call, name) {
    seconds <- vapply(sets, function(data) {
      time_calls(list(fit = call), environment())
    }, 0)
    each <- seconds / c(1e5, 1e6)
    c(
      Fitter = name, "Per point of 1e5" = format_time(each[1L]),
      "Per point of 1e6" = format_time(each[2L]),
      "Peak bytes per point of 1e6" = round(peak_bytes(call, sets[[2L]]) / 1e6)
    )
  }, growing, names(growing))
  print_markdown("Growth on rough data", rows)
}

bench_memory <- function() {
  bench_growth()
  rows <- Map(function(make, kind) {
    small <- make(1e6)
    large <- make(1e7)
    peak <- peak_bytes(quote(mqsifun(data)(5)), large)
    bytes <- length(serialize(mqsifun(large), NULL))
    cold <- cold_seconds(large) / cold_seconds(small)
    looped <- time_calls(
      alist(small = mqsifun(small)(5), large = mqsifun(large)(5)), environment()
    )
    c(
      Data = kind, "Peak bytes per point" = round(peak / 1e7),
      "Saved bytes per point" = round(bytes / 1e7),
      "Time per point over that of 1e6, after gc()" = format_ratio(cold / 10),
      "In a loop" = format_ratio(looped[["large"]] / looped[["small"]] / 10)
    )
  }, list(smooth_data, rough_data), c("smooth", "rough"))
  print_markdown("A fit of 1e7 points", rows)
}
