# The order of the layers in R/, which tools/lint.R checks. A file belongs to
# the layer that its name starts with, and may use its own and lower ones.

r_layers <- c(
  base = 1L, table = 2L, curve = 3L, fit = 4L,
  smooth = 5L, dist = 5L, surface = 5L, mqsi = 6L
)

#' @param folder String: the path of the R sources.
#' @return A line for each use of a name from a higher or a sibling layer.
upward_references <- function(folder) {
  files <- list.files(folder, "[.]R$", full.names = TRUE)
  layer <- sub("-.*", "", basename(files))
  stopifnot("Every file must name a layer" = layer %in% names(r_layers))
  code <- lapply(files, function(file) as.list(parse(file)))
  defined <- lapply(code, function(calls) {
    vapply(Filter(is.call, calls), function(call) deparse1(call[[2L]]), "")
  })
  home <- stats::setNames(rep(layer, lengths(defined)), unlist(defined))
  twice <- names(home)[duplicated(names(home))]
  if (length(twice) > 0L) stop("Defined twice: ", toString(twice))
  unlist(Map(function(file, calls, own) {
    whole <- as.function(list(as.call(c(as.name("{"), calls))))
    used <- home[intersect(codetools::findGlobals(whole), names(home))]
    used <- used[used != own & r_layers[used] >= r_layers[[own]]]
    sprintf("%s uses %s, from the layer %s", file, names(used), used)
  }, files, code, layer), use.names = FALSE)
}
