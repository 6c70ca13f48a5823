# Builds the web site into site/, and fails if a link within it is broken.
#
#   Rscript pkgdown/build.R            builds mqsi first
#   Rscript pkgdown/build.R LIBRARY    uses the mqsi there

source("tools/common.R")
install_missing("pkgdown")
given <- commandArgs(trailingOnly = TRUE)
if (length(given) == 0L) install_copy()
.libPaths(c(given, .libPaths()))
Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))

# pkgdown makes pages only of the Markdown at a package's root. So it gets a
# copy that has the pages of docs/ there, with the links changed to match.
copy <- file.path(tempfile(), "mqsi")
dir.create(copy, recursive = TRUE)
parts <- c(
  "DESCRIPTION", "LICENSE", "NAMESPACE", "_pkgdown.yml", "inst", "man",
  "pkgdown", "vignettes"
)
stopifnot(file.copy(parts, copy, recursive = TRUE))
for (page in Sys.glob(c("*.md", "docs/*.md"))) {
  text <- gsub("\\]\\(([.][.]/|docs/)", "](", readLines(page))
  text <- gsub("\\]\\(vignettes/(\\w+)[.]Rmd", "](articles/\\1.html", text)
  text <- gsub("](NEWS.md", "](news/index.html", text, fixed = TRUE)
  text <- gsub("(\\]\\(\\w+)[.]md", "\\1.html", text)
  writeLines(text, file.path(copy, basename(page)))
}

site <- file.path(getwd(), "site")
unlink(site, recursive = TRUE)
options(pkgdown.internet = FALSE) # It would look for the package on CRAN.
pkgdown::check_pkgdown(copy)
pkgdown::build_site(
  copy,
  override = list(destination = site), install = FALSE, new_process = FALSE,
  preview = FALSE
)

#' @param page String: the path of an HTML file.
#' @return Its links and images that lead to no file.
broken_links <- function(page) {
  nodes <- xml2::xml_find_all(xml2::read_html(page), "//a/@href | //img/@src")
  links <- sub("#.*", "", xml2::xml_text(nodes))
  links <- links[!grepl(":", links, fixed = TRUE)]
  sprintf("%s: %s", page, links[!file.exists(file.path(dirname(page), links))])
}

pages <- list.files(site, "[.]html$", full.names = TRUE, recursive = TRUE)
broken <- unlist(lapply(pages, broken_links))
writeLines(broken)
quit(status = as.integer(length(broken) > 0L))
