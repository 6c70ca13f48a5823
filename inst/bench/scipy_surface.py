"""Prints the seconds that SciPy takes to interpolate a table of n by n nodes.

Usage: scipy_surface.py FILE N, where FILE holds the two axes, the table with
its first axis varying fastest, and the two coordinates of the queries, as
doubles. The first time is for all the queries on a bicubic spline. For a small
table, the second is for fitting PCHIP and evaluating it at 10,000 of them.
"""
import sys
import timeit

import numpy
from scipy.interpolate import RectBivariateSpline, RegularGridInterpolator

n = int(sys.argv[2])
x, y, z, queries = numpy.split(
    numpy.fromfile(sys.argv[1]), [n, 2 * n, 2 * n + n * n]
)
z = numpy.ascontiguousarray(z.reshape(n, n).T)
u, v = numpy.split(queries, 2)

spline = RectBivariateSpline(x, y, z)
print(min(timeit.repeat(lambda: spline.ev(u, v), number=1, repeat=3)))

if n <= 100:
    few = numpy.column_stack([u[:10000], v[:10000]])
    print(min(timeit.repeat(
        lambda: RegularGridInterpolator((x, y), z, method="pchip")(few),
        number=1, repeat=3,
    )))
