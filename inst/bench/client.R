# One query from C, beside GSL. It needs a compiler and gsl-config.

#' @param source String: the path of client.c.
#' @return The path of the compiled library.
compile_with_gsl <- function(source) {
  folder <- tempfile()
  dir.create(folder)
  file.copy(source, folder)
  home <- setwd(folder)
  on.exit(setwd(home))
  include <- shQuote(system.file("include", package = "mqsi"))
  writeLines(c(
    paste0("PKG_CPPFLAGS = `gsl-config --cflags` -I", include),
    "PKG_LIBS = `gsl-config --libs`"
  ), "Makevars")
  r <- file.path(R.home("bin"), "R")
  stopifnot(system2(r, "CMD SHLIB client.c", stdout = FALSE) == 0L)
  file.path(folder, paste0("client", .Platform$dynlib.ext))
}

#' @param n Number of knots.
#' @param kind String: "smooth" or "rough".
#' @param order String: "random" or "ascending".
client_row <- function(n, kind, order) {
  data <- if (kind == "smooth") smooth_data(n) else rough_data(n)
  at <- random_queries(data)
  if (order == "ascending") at <- sort(at)
  .Call("bench_open", mqsifun(data), data$x, data$y)
  on.exit(.Call("bench_close"))
  calls <- alist(
    "mqsi_value()" = .Call("bench_mqsi", at),
    "mqsi_value_near()" = .Call("bench_mqsi_near", at),
    gsl = .Call("bench_gsl", at, data$x, data$y)
  )
  seconds <- time_calls(calls, environment()) / length(at)
  ratios <- seconds[["gsl"]] / seconds[1:2]
  c(
    Work = paste0("One query from C, ", order, ", ", label(n), " knots"),
    Data = kind, "Peer's time" = format_time(seconds[["gsl"]]),
    stats::setNames(format_ratio(ratios), names(ratios))
  )
}

#' @param folder String: where the benchmark's files are.
bench_client <- function(folder) {
  if (!nzchar(Sys.which("gsl-config"))) return(invisible())
  compiled <- compile_with_gsl(file.path(folder, "client.c"))
  dyn.load(compiled)
  on.exit(dyn.unload(compiled))
  cases <- expand.grid(
    n = c(1e2, 1e4), order = c("random", "ascending"),
    kind = c("smooth", "rough"), stringsAsFactors = FALSE
  )
  print_markdown(
    "From C: times faster than GSL's steffen with its accelerator",
    Map(client_row, cases$n, cases$kind, cases$order)
  )
}
