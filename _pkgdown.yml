# The web site. Rscript pkgdown/build.R writes it to site/.
destination: site

template:
  bootstrap: 5
  bslib:
    primary: "#0072B2"

news:
  cran_dates: false

reference:
  - title: Start here
    desc: >
      Fit a curve through points, as with `splinefun()`. The result is a
      function, called a fit, that never overshoots the data.
    contents:
      - mqsifun
      - mqsi-package
      - mqsi-input
  - title: Use a fit
    desc: These work on the result of every fitter of curves.
    contents:
      - mqsi_spline
      - predict.mqsi_spline
      - spline_integral
      - spline_extremes
      - mqsi_curves
      - c.mqsi_spline
  - title: Draw a fit
    contents:
      - plot.mqsi_spline
      - geom_mqsi
  - title: Smooth noisy data
    desc: >
      A curve near the points, not through them, that rises, bends or peaks as
      you know it must.
    contents:
      - smoothfun
      - smooth_intervals
      - summary.smoothfun
      - plot.smoothfun
  - title: Fill gaps in a series
    contents:
      - na_mqsi
  - title: Split grouped counts and averages
    desc: Age groups into single years, or months into days, keeping each total.
    contents:
      - averagefun
  - title: Build and score distributions
    desc: >
      A whole distribution from a few quantiles or from a sample, with density,
      probability, quantile and random functions.
    contents:
      - mqsidist
      - dmqsi
      - hmqsi
      - summary.mqsidist
      - plot.mqsidist
      - dist_sd
      - starts_with("mqsidist-")
  - title: Other kinds of spline
    desc: >
      They take the same input as `mqsifun()`. `vignette("methods")` says when
      each is the better choice.
    contents:
      - cubicfun
      - ratcubicfun
      - tensionfun
      - l1fun
  - title: For programmers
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
      - models
      - recipes
      - smoothing
      - distributions
      - bins
      - compiled
  - title: Background
    navbar: Background
    contents:
      - methods
      - comparison
