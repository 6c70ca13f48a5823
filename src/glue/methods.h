#ifndef MQSI_GLUE_METHODS_H
#define MQSI_GLUE_METHODS_H

#include "fit/fit.h"
#include "glue/glue.h"

const Method *find_method(SEXP name);

/* The settings of the problem's method, from a named list or NULL. They last
 * until .Call() returns. */
const void *read_settings(SEXP list, const Problem *problem);

#endif
