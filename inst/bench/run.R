# The benchmark of the installed package, as Markdown tables.
#
#   Rscript inst/bench/run.R [SECTION ...] [FORECASTS.csv]
#
# The sections are named below. The file has a row for each forecast: a name,
# then the 23 quantiles that forecast hubs collect.

library(mqsi)

script <- sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- if (length(script) == 1L && basename(script) == "run.R") {
  dirname(script)
} else {
  system.file("bench", package = "mqsi")
}
for (part in setdiff(list.files(folder, "[.]R$"), "run.R")) {
  source(file.path(folder, part))
}

arguments <- commandArgs(trailingOnly = TRUE)
is_file <- endsWith(arguments, ".csv")
sections <- list(
  speed = bench_speed, busy = bench_busy, fitters = bench_fitters,
  l1 = bench_l1,
  memory = bench_memory, peers = function() bench_peers(folder),
  client = function() bench_client(folder),
  curves = bench_curves, steadiness = bench_steadiness,
  accuracy = bench_accuracy,
  quantiles = function() bench_distributions(arguments[is_file]),
  samples = bench_samples, censored = bench_censored,
  bins = bench_bins, resampling = bench_resampling,
  surfaces = bench_surface_accuracy,
  surfacespeed = function() bench_surface_speed(folder),
  smoothing = bench_smoothing, smoothspeed = bench_smoothing_speed
)
wanted <- if (all(is_file)) names(sections) else arguments[!is_file]

runtime <- mqsi_runtime()
cat(
  R.version.string, "; back end ", runtime$backend, ", ", runtime$threads,
  " threads\n\n",
  sep = ""
)
for (name in match.arg(wanted, names(sections), several.ok = TRUE)) {
  set.seed(1L)
  sections[[name]]()
}
