/* The list of kernels. Include a lanes_*.h file first. */
#include "fit/kernel_search.h"
#include "fit/kernel_stencil.h"
#include "methods/mqsi/adaptive/kernel_confine.h"
#include "methods/mqsi/kernel_facet.h"
#include "query/kernel_derivative.h"
#include "query/kernel_evaluate.h"
#include "query/kernel_locate.h"
#include "query/kernel_solve.h"
