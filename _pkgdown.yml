# The web site. Rscript pkgdown/build.R writes it to site/.
destination: site

template:
  bootstrap: 5
  bslib:
    primary: "#0072B2"

news:
  cran_dates: false

reference:
  - title: Interpolate
    desc: >
      Draw a curve through points, as with `splinefun()`, without overshooting
      them. The curve is returned as a function, called a fit.
    contents:
      - mqsifun
      - resample_mqsi
      - na_mqsi
      - mqsi
      - geom_mqsi
  - title: Use a fit
    desc: These work on every kind of curve that the package fits.
    contents:
      - predict.mqsi_spline
      - plot.mqsi_spline
      - spline_integral
      - spline_extremes
      - mqsi_spline
      - formula.mqsi_spline
      - mqsi_curves
      - c.mqsi_spline
  - title: Smooth noisy data
    desc: >
      Fit a monotone, convex or single-peaked curve that passes near the points,
      with confidence limits.
    contents:
      - smoothfun
      - smooth_intervals
      - spline_draws
      - summary.smoothfun
      - smooth_model
      - plot.smoothfun
  - title: Build and score distributions
    desc: >
      Estimate a whole distribution from a few quantiles, a sample or censored
      data, and use it like one of R's own.
    contents:
      - mqsidist
      - dmqsi
      - hmqsi
      - summary.mqsidist
      - plot.mqsidist
      - dist_sd
      - starts_with("mqsidist-")
  - title: Split grouped counts and averages
    desc: >
      Turn age groups into single years, or months into days, keeping each
      total.
    contents:
      - averagefun
  - title: Interpolate a table with two inputs
    desc: >
      Fit a smooth surface on a grid that keeps the table's shape in both
      directions.
    contents:
      - surfacefun
      - surface_slice
      - mqsi_surface
  - title: Input, options and guarantees
    contents:
      - mqsi-input
      - mqsi-options
      - mqsi-package
  - title: Other published splines
    desc: >
      These take the same input as `mqsifun()`. `vignette("methods")` says when
      to choose each.
    contents:
      - cubicfun
      - ratcubicfun
      - tensionfun
      - l1fun
  - title: Building blocks for programmers
    contents:
      - mqsi-c
      - as_bspline
      - is_monotone_quintic
      - mqsi_runtime

articles:
  - title: By task
    navbar: ~
    contents:
      - mqsi
      - methods
      - models
      - smoothing
      - distributions
      - bins
      - surfaces
      - recipes
  - title: Further topics
    navbar: Further topics
    contents:
      - comparison
      - compiled
