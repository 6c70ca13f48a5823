# What vctrs needs to treat distributions as a vector, and so tibble, dplyr,
# tidyr and purrr. The methods are registered only if it is loaded.

# nolint start: object_name_linter, object_length_linter. They are S3 methods.

#' @exportS3Method vctrs::vec_proxy
vec_proxy.mqsidist <- function(x, ...) {
  # Unless its proxy is a data frame, vctrs takes the names of an object of
  # format 1 or 2, which are those of its fields, for those of its members.
  # list2DF() would drop the members' names in R 4.1.
  if (is_form(x)) return(vctrs::new_data_frame(list(members = members_of(x))))
  if (is_many(x)) x else members_of(x)
}

#' @exportS3Method vctrs::vec_restore
vec_restore.mqsidist <- function(x, to, ...) {
  new_many(if (is.data.frame(x)) x$members else unclass(x), kind_of(to))
}

#' @exportS3Method vctrs::vec_proxy_equal
vec_proxy_equal.mqsidist <- function(x, ...) {
  member_forms(x)
}

#' @exportS3Method vctrs::vec_proxy_compare
vec_proxy_compare.mqsidist <- function(x, ...) {
  xtfrm(x)
}

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.mqsidist.mqsidist <- function(x, y, ...) {
  new_many(list(), common_kind(kind_of(x), kind_of(y)))
}

#' @exportS3Method vctrs::vec_cast
vec_cast.mqsidist.mqsidist <- function(x, to, ...) {
  new_many(members_of(x), common_kind(kind_of(to), kind_of(x)))
}

#' @exportS3Method vctrs::vec_ptype_abbr
vec_ptype_abbr.mqsidist <- function(x, ...) {
  "dist"
}

# nolint end
