/* The list of kernels. Include a lanes_*.h file first. */
#include "fit/kernel_search.h"
#include "fit/kernel_stencil.h"
#include "methods/mqsi/kernel_facet.h"
#include "query/kernel_solve.h"
#include "query/kernel_value.h"
