# Timing for the benchmark. Contenders take turns, so that drift in the
# machine's speed falls on all of them alike.

#' Seconds per call, as the median of several batches
#'
#' @param calls Named list of calls.
#' @param env Environment to evaluate them in.
#' @param options Named list: the options to set for some of the calls.
#' @param batch Number of seconds that a batch should take.
time_calls <- function(calls, env, options = list(), batch = 0.03) {
  loops <- lapply(calls, function(call) {
    loop <- eval(bquote(function(times) for (i in seq_len(times)) .(call)), env)
    compiler::cmpfun(loop)
  })
  once <- function(name, times) {
    old <- base::options(as.list(options[[name]]))
    on.exit(base::options(old))
    start <- Sys.time()
    loops[[name]](times)
    as.double(Sys.time() - start, units = "secs") / times
  }
  first <- vapply(names(calls), function(name) {
    count <- 1
    while (once(name, count) * count < batch / 4) count <- count * 4
    once(name, count)
  }, 0)
  rounds <- replicate(
    min(max(floor(3 / sum(first)), 3L), 11L),
    mapply(once, names(calls), ceiling(batch / first)),
    simplify = FALSE
  )
  apply(do.call(cbind, rounds), 1L, stats::median)
}

#' @param seconds Numeric vector.
format_time <- function(seconds) {
  unit <- pmin(pmax(ceiling(-log10(seconds) / 3), 0), 3)
  paste(signif(seconds * 1000^unit, 3L), c("s", "ms", "us", "ns")[unit + 1])
}

#' @param ratio Numeric vector.
format_ratio <- function(ratio) {
  digits <- ifelse(ratio < 100, 2L, 3L)
  paste0(vapply(signif(ratio, digits), format, "", big.mark = ","), "x")
}

#' Print rows as a Markdown table
#'
#' @param title String.
#' @param rows List of named character vectors.
print_markdown <- function(title, rows) {
  line <- function(cells) paste("|", paste(cells, collapse = " | "), "|")
  header <- names(rows[[1L]])
  writeLines(c(
    paste("###", title), "", line(header), line(rep("---", length(header))),
    vapply(rows, line, ""), ""
  ))
}

#' @inheritParams print_markdown
#' @param scores Numeric matrix with a named row for each method.
#' @param formats Character vector for `sprintf()`: one, or one per column.
print_scores <- function(title, scores, formats = "%.2f") {
  print_markdown(title, lapply(rownames(scores), function(method) {
    cells <- sprintf(formats, scores[method, ])
    c(Method = method, stats::setNames(cells, colnames(scores)))
  }))
}

configurations <- list(
  Default = list(),
  "One thread" = list(mqsi.threads = 1),
  "simd128, one thread" = list(mqsi.backend = "simd128", mqsi.threads = 1),
  Portable = list(mqsi.backend = "portable")
)

#' One row: how many times faster mqsi is than a peer, in each configuration
#'
#' @param work,peer Strings that label the row.
#' @param ours,theirs Expressions to time.
#' @param seconds Number: the peer's time, if it was taken outside R.
versus <- function(work, peer, ours, theirs, seconds = NULL) {
  ours <- substitute(ours)
  calls <- lapply(configurations, function(options) ours)
  if (is.null(seconds)) calls$peer <- substitute(theirs)
  times <- time_calls(calls, parent.frame(), configurations)
  if (is.null(seconds)) seconds <- times[["peer"]]
  ratio_row(work, peer, seconds, times)
}

#' @inheritParams versus
#' @param times Named numeric vector: mqsi's seconds in each configuration.
ratio_row <- function(work, peer, seconds, times) {
  ratios <- format_ratio(seconds / times[names(configurations)])
  c(
    Work = work, Peer = peer, "Peer's time" = format_time(seconds),
    stats::setNames(ratios, names(configurations))
  )
}

#' Call a function in a new R session that has loaded only mqsi
#'
#' @param fun Function that returns a numeric vector.
#' @param ... Its arguments.
in_new_session <- function(fun, ...) {
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(list(fun, list(...)), file, compress = FALSE)
  code <- paste(
    "library(mqsi); job <- readRDS(commandArgs(TRUE));",
    "cat(do.call(job[[1]], job[[2]], quote = TRUE), fill = 1)"
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  as.double(system2(rscript, c("-e", shQuote(c(code, file))), stdout = TRUE))
}

#' @param n Number of points.
smooth_data <- function(n) {
  x <- 10 * (seq_len(n) + stats::runif(n, -0.3, 0.3)) / n
  list(x = x, y = x + 0.1 * sin(7 * x))
}

#' @param n Number of points.
rough_data <- function(n) {
  x <- cumsum(stats::runif(n, 0.1, 1))
  list(x = 10 * x / x[n], y = cumsum(stats::rexp(n)^2 + 1e-3))
}

#' @param data List of `x` and `y`.
hyman <- function(data) {
  stats::splinefun(data$x, data$y, method = "hyman")
}

#' @param data List of `x` and `y`.
random_queries <- function(data) {
  stats::runif(1e6, min(data$x), max(data$x))
}

#' @param n Number.
label <- function(n) {
  if (n < 100) format(n) else sub("e[+]0?", "e", format(n, scientific = TRUE))
}
