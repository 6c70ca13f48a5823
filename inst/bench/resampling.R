# resample_mqsi() beside the usual ways to do its job with splinefun().

bench_resampling <- function() {
  old <- options(mqsi.threads = 1L)
  on.exit(options(old))
  env <- new.env(parent = globalenv())
  env$monotone <- function(x, y) splinefun(x, y, method = "monoH.FC")
  env$depth <- cumsum(runif(40L, 0.5, 1.5))
  env$levels <- seq(env$depth[1L], env$depth[40L], length.out = 40L)
  env$ocean <- array(rnorm(360 * 180 * 40), c(360L, 180L, 40L))
  jobs <- list("360 x 180 x 40 array, beside apply()" = alist(
    ours = resample_mqsi(depth, ocean, xout = levels, along = 3L),
    peer = apply(ocean, 1:2, function(y) monotone(depth, y)(levels))
  ))
  if (requireNamespace("data.table", quietly = TRUE)) {
    threads <- data.table::setDTthreads(1L)
    on.exit(data.table::setDTthreads(threads), add = TRUE)
    env$long <- data.table::data.table(
      id = rep(1:1000, each = 1000L), y = cumsum(rnorm(1e6)),
      x = c(replicate(1000L, cumsum(runif(1000L, 0.5, 1.5))))
    )
    env$on_grid <- function(x, y) {
      grid <- seq(ceiling(x[1L]), x[length(x)])
      list(x = grid, y = env$monotone(x, y)(grid))
    }
    jobs[["1e6 rows in 1,000 groups, beside data.table"]] <- alist(
      ours = resample_mqsi(y ~ x | id, long, by = 1),
      peer = long[, on_grid(x, y), by = id]
    )
  }
  rows <- Map(function(calls, job) {
    times <- time_calls(calls, env)
    c(
      Job = job, Time = format_time(times[["ours"]]),
      "Times faster" = format_ratio(times[["peer"]] / times[["ours"]])
    )
  }, jobs, names(jobs))
  print_markdown("Resampling on one thread, beside monoH.FC", rows)
}
